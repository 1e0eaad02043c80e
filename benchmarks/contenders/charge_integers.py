"""The incentive's charge in Python's integers, against which the others are checked."""

import sys
from decimal import Decimal
from pathlib import Path

from benchmarks.contenders import read_rows, write_rows


def charge(row: dict[str, str]) -> Decimal:
    icap, aeford, uol, schedule, price = (
        int(Decimal(row[name]) * 10**4)
        for name in ("icap_mw", "aeford", "average_uol", "average_schedule", "price")
    )
    short = min(max(schedule - uol, 0) * 10**4, icap * (10**4 - aeford))  # in MW / 10**8
    fifths = min(int(row["days_counted"]), 5)
    numerator, denominator = short * price * 1_000 * fifths * 100, 10**8 * 10**4 * 5
    return Decimal(-((2 * numerator + denominator) // (2 * denominator))) / 100


if __name__ == "__main__":
    data, out = map(Path, sys.argv[1:])
    rows = ((row["unit"], row["month"], charge(row)) for row in read_rows(data / "unit_months.csv"))
    write_rows(out / "charge.csv", "unit,month,value", rows)
