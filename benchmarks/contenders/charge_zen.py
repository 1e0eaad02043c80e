"""The incentive's charge in ZEN, as one compiled expression that is called for each row."""

import sys
from pathlib import Path

import zen

from benchmarks.contenders import read_rows, timed, write_rows

CHARGE = """round(
    max([min([average_uol - average_schedule, 0]), -icap_mw * (1 - aeford)])
    * price * 1000 * min([days_counted / 5, 1]), 2)"""


def main(data: Path, out: Path) -> None:
    keys, contexts = [], []
    for row in read_rows(data / "unit_months.csv"):
        keys.append((row.pop("unit"), row.pop("month")))
        contexts.append({name: float(text) for name, text in row.items()})
    expression = zen.compile_expression(" ".join(CHARGE.split()))
    with timed():
        charges = [expression.evaluate(context) for context in contexts]
    rows = ((*key, f"{charge:.2f}") for key, charge in zip(keys, charges, strict=True))
    write_rows(out / "charge.csv", "unit,month,value", rows)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
