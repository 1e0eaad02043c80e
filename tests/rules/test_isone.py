"""ISO-NE's statements, read by YAML alone, against the amounts that they print."""

import csv
from fractions import Fraction

import pytest

import tariff

ENERGY = {
    "energy_charge": "Day Ahead Energy Charge / Credit",
    "congestion_charge": "Day Ahead Congestion Charge / Credit",
    "loss_charge": "Day Ahead Loss Charge / Credit",
}
ANCILLARY = {"product_credit": "Product Credit", "close_out_charge": "Product Close-Out Charge"}


def first_table(path):
    rows = list(csv.reader(path.read_text().splitlines()))
    starts = [at for at, row in enumerate(rows) if row[0] == "H"]
    return [dict(zip(rows[starts[0]], row, strict=False)) for row in rows[starts[1] + 1 : starts[2]]]


@pytest.mark.parametrize(
    ("name", "report", "day", "keys", "amounts", "count"),
    [
        ("energy", "sr_dalocsum", "2016-06-03T{:02}:00:00-04:00", ["Location ID"], ENERGY, 472),
        (
            "ancillary",
            "sd_daasdt",
            "2024-11-15T{:02}:00:00-05:00",
            ["Asset ID", "Product Type"],
            ANCILLARY,
            44,
        ),
    ],
)
def test_every_printed_amount_is_reproduced(shared, name, report, day, keys, amounts, count):
    (path,) = (shared / "other-markets/isone").glob(f"{report}*")
    run = tariff.run(f"isone/day-ahead-{name}", path)
    for rule, heading in amounts.items():
        printed = {
            (*(row[key] for key in keys), day.format(int(row["Trading Interval"]) - 1)): Fraction(
                row[heading]
            )
            for row in first_table(path)
            if row[heading]
        }
        _, *rows = csv.reader(run.read(f"{rule}.csv").decode().splitlines())
        assert len(printed) == count
        assert {tuple(row[: len(keys) + 1]): Fraction(row[len(keys) + 1]) for row in rows} == printed
