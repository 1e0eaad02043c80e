"""Source rows: their cells as they were read, and their lines as the files have them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from tariff.inputs.files.originals import InputFile
from tariff.inputs.read_settings import Reading
from tariff.inputs.source_lines import source_lines
from tariff.runs.folder import Run
from tariff_engine.tables.table import Dataset


def source_rows(
    run: Run, dataset: Dataset, rows: Iterable[tuple[str, int]], quoted: bool = True
) -> dict[str, Any]:
    """`rows` as [table, file, line, cells, line as written, cells' places], and each file's first line.

    Lines as written need the original files to be read again, and are given only if `quoted`.
    """
    show, found = dataset.show, []
    for name, row in rows:
        table = dataset.tables[name]
        cells = [
            None
            if table.is_blank(column.name, row) or table.is_unusable(column.name, row)
            else show(table.cell(column.name, row), column.type)
            for column in table.schema.columns.values()
        ]
        places = [table.found_in(column, row) for column in table.schema.columns] if table.headings else None
        found.append((name, table.origin(row), cells, places))
    wanted: dict[str, set[int]] = defaultdict(lambda: {1})
    for _, (file, line), *_ in found:
        wanted[file].add(line)
    written = dict(_written(run, wanted)) if quoted else {}
    return {
        "rows": [[name, *place, cells, written.get(place), places] for name, place, cells, places in found],
        "tops": [[file, written.get((file, 1))] for file in wanted],
    }


def _written(run: Run, wanted: Mapping[str, set[int]]) -> Iterator[tuple[tuple[str, int], str]]:
    reading = Reading.checked(run.record.get("read"))
    for given in run.record["inputs"]:
        if any(name == given["name"] or name.startswith(given["name"] + "/") for name in wanted):
            yield from source_lines(InputFile(given["name"], run.read(given["file"])), wanted, reading)
