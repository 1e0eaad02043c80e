"""Compare two folders' outputs, value by value."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from heapq import merge
from itertools import groupby
from pathlib import Path

from benchmarks.measuring import Failed


@dataclass(frozen=True)
class Gap:
    rows: int
    differing: int
    largest: Decimal
    net: Decimal

    def __str__(self) -> str:
        if not self.differing:
            return f"all {self.rows:,} values are equal"
        return (
            f"{self.differing:,} of {self.rows:,} values differ ({self.differing / self.rows:.1%}), "
            f"by up to ${self.largest:,.2f}, and their total by ${abs(self.net):,.2f}"
        )


def gap(one: Path, other: Path, output: str) -> Gap:
    """A row that one side lacks counts as zero: SQL writes none for a holder with no contract in a month."""
    rows = differing = 0
    largest = net = Decimal(0)
    both = merge(_values(one / f"{output}.csv", 1), _values(other / f"{output}.csv", -1))
    for _, values in groupby(both, lambda row: row[0]):
        difference = sum((value for _, value in values), Decimal(0))
        rows, differing = rows + 1, differing + bool(difference)
        largest, net = max(largest, abs(difference)), net + difference
    return Gap(rows, differing, largest, net)


def require_equal(ours: Path, theirs: Path, who: str, *outputs: str) -> str:
    gaps = {output: gap(ours, theirs, output) for output in outputs}
    text = f"Against {who}: " + "; ".join(f"in `{output}`, {found}" for output, found in gaps.items()) + "."
    if any(found.differing or not found.rows for found in gaps.values()):
        raise Failed(text)
    return text


def _values(path: Path, sign: int) -> Iterator[tuple[list[str], Decimal]]:
    """Rows come sorted by key, so no file is held in memory."""
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.reader(file)
        next(rows)
        for *key, value in rows:
            yield key, sign * Decimal(value)
