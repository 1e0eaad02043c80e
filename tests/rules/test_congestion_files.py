"""nyiso/congestion on the files that NYISO posts."""

import csv
import io
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).resolve().parents[2]


def posted(paths):
    for path in paths:
        with ZipFile(path) as archive:
            for name in sorted(archive.namelist()):
                yield from csv.DictReader(io.StringIO(archive.read(name).decode()))


def written(name):
    with Path("run", f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))
    values = [Fraction(row.pop("exact", "") or row["value"]) for row in rows]
    return {tuple(row.values())[:-1]: value for row, value in zip(rows, values, strict=True)}


@pytest.mark.slow
def test_zonal_rents_of_2017_equal_a_calculation_in_decimals(cli, shared):
    prices = sorted(shared.glob("nyiso/damlbmp_zone/2017*"))
    loads = sorted(shared.glob("nyiso/palIntegrated/2017*"))
    assert cli("run", "nyiso/congestion", *prices, *loads, "--out", "run").status == 0

    # Each zone's rows are in order of time in both kinds of file, so they pair up with no calendar.
    price_rows = {}
    for row in posted(prices):
        price_rows.setdefault(row["Name"], []).append(row)
    price_rows = {zone: iter(rows) for zone, rows in price_rows.items()}
    hourly = {}
    for row in posted(loads):
        zone, stamp = row["Name"], row["Time Stamp"]
        price = next(price_rows[zone])
        assert stamp.startswith(price["Time Stamp"])
        offset = {"EDT": "-04:00", "EST": "-05:00"}[row["Time Zone"]]
        rent = -Decimal(price["Marginal Cost Congestion ($/MWHr)"]) * Decimal(row["Integrated Load"])
        hourly[zone, f"2017-{stamp[:2]}-{stamp[3:5]}T{stamp[11:]}{offset}"] = rent
    assert len(hourly) == 11 * 8760
    assert written("hourly_zonal_rent") == hourly

    for name, key in {
        "monthly_zonal_rent": lambda zone, hour: (zone, hour[:7]),
        "zonal_rent": lambda zone, hour: (zone,),
        "monthly_total_zonal_rent": lambda zone, hour: (hour[:7],),
        "total_zonal_rent": lambda zone, hour: (),
    }.items():
        totals = Counter()
        for (zone, hour), rent in hourly.items():
            totals[key(zone, hour)] += rent
        assert written(name) == totals


def test_a_zone_that_lacks_an_hour_is_named(cli):
    data = ROOT / "fixtures/nyiso/congestion"
    lines = (data / "made-up-20241105palIntegrated.csv").read_text().splitlines(keepends=True)
    Path("load.csv").write_text("".join(lines[:-1]))
    said = cli("run", "nyiso/congestion", *data.glob("*damlbmp*"), "load.csv", "--out", "run")
    assert said.status == 2
    assert "WEST" in said.err
    assert "2024-11-05 23:00 EST" in said.err


def test_the_tables_printed_in_2003_are_read_as_they_stand(cli, shared):
    lines = next(shared.glob("sources/004_*")).read_text().replace("\\$", "$").splitlines()
    for name, tabs in (("one.txt", 3), ("other.txt", 4)):
        Path(name).write_text("\n".join(line for line in lines if line.count("\t") == tabs))
    assert cli("run", "nyiso/congestion", "one.txt", "other.txt", "--out", "run").status == 0
    hours = written("day_ahead_hours_bound")
    assert (len(hours), sum(hours.values()), hours["(none)", "ACTIVE DNI"]) == (12, 115, 4)
    assert written("day_ahead_constraint_cost") == {}
    assert written("real_time_constraint_cost")["AST EAST/CORONA/JAMAICA", "N"] == Fraction("180.44") / 60
