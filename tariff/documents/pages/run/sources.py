"""Source rows: their cells as they were read, and their lines as the files have them."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from tariff.inputs.archives import members
from tariff.inputs.encodings import as_utf8
from tariff.inputs.originals import TEXT_SUFFIXES, InputFile, suffix
from tariff.inputs.read_settings import Reading
from tariff.runs.folder import Run
from tariff_engine.tables.table import Dataset

Place = tuple[str, int]
_MOST_LINES_OF_A_ROW = 20


def source_rows(run: Run, dataset: Dataset, rows: Iterable[tuple[str, int]]) -> dict[str, Any]:
    """`rows` as [table, file, line, cells, line as written], and the first line of each file."""
    show, found = dataset.show, []
    for name, row in rows:
        table = dataset.tables[name]
        cells = [
            None
            if table.is_blank(column.name, row)
            else show(table.columns[column.name].item(row), column.type)
            for column in table.schema.columns.values()
        ]
        found.append((name, table.origin(row), cells))
    wanted: dict[str, set[int]] = defaultdict(lambda: {1})
    for _, (file, line), _ in found:
        wanted[file].add(line)
    written = dict(_written(run, wanted))
    return {
        "rows": [[name, *place, cells, written.get(place)] for name, place, cells in found],
        "tops": [[file, written.get((file, 1))] for file in wanted],
    }


def _written(run: Run, wanted: Mapping[str, set[int]]) -> Iterator[tuple[Place, str]]:
    reading = Reading.checked(run.record.get("read"))
    for given in run.record["inputs"]:
        if any(name == given["name"] or name.startswith(given["name"] + "/") for name in wanted):
            for file in members(InputFile(given["name"], run.read(given["file"]))):
                if file.name in wanted and suffix(file.name) in TEXT_SUFFIXES:
                    yield from _lines(file, wanted[file.name], reading.of(file.name).encoding)


def _lines(file: InputFile, wanted: set[int], code_page: str) -> Iterator[tuple[Place, str]]:
    text = io.TextIOWrapper(
        io.BytesIO(as_utf8(file.content, code_page)[0]), encoding="utf-8", errors="replace"
    )
    start, record, last = 0, "", max(wanted)
    for number, line in enumerate(text, 1):
        if number in wanted:
            if record:
                yield (file.name, start), record.rstrip("\n")
            start, record = number, line
        elif record.count('"') % 2 and number - start < _MOST_LINES_OF_A_ROW:  # a cell holds a line break
            record += line
        elif number > last:
            break
    yield (file.name, start), record.rstrip("\n")
