"""The rows of a run's result file, for whatever reads them as text and not as a frame."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from tariff.runs.folder import Run, stored_result
from tariff.storage.formula_guards import unguard_text


class StoredRow(NamedTuple):
    """Text is as the user wrote it, with no guard."""

    key: tuple[str, ...]
    value: str
    exact: str  # a fraction, if `value` is a decimal that was cut
    line: int

    @property
    def whole(self) -> str:
        return self.exact or self.value


def stored_rows(run: Run, name: str, indices: Iterable[str] | None = None) -> Iterator[StoredRow]:
    """A key has the output's own indices, or else `indices`."""
    output = run.record["outputs"][name]
    reader = csv.reader(io.StringIO(stored_result(run, output["file"]).decode(), newline=""))
    headings, plain = next(reader), cache(unguard_text)  # index values repeat
    places = [headings.index(index) for index in indices or output["indices"]]
    value, has_exact = headings.index("value"), "exact" in headings
    for cells in filter(None, reader):
        key = tuple([plain(cells[at]) for at in places])
        yield StoredRow(key, unguard_text(cells[value]), cells[-1] if has_exact else "", reader.line_num)
