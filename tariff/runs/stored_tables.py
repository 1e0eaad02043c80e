"""Typed tables as Parquet, so that a run is explained without reading its inputs again."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from threading import Event
from typing import Any

import numpy as np
import pyarrow as pa

from tariff.runs.folder import RESTORE
from tariff.runs.stored_columns import Packed, pack
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.threads import side_by_side
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.narrow import NarrowColumns, as_held
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.table import Dataset, Table, Vector, Words
from tariff_engine.tables.whole import Whole

WORDS = "tables/all-words.parquet"  # no table's name has a hyphen
_PROBLEM = ("file", "line", "cause", "remedy")


def store_dataset(
    dataset: Dataset, abandoned: Event | None = None
) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Each table's entry in run.json, and the files."""
    files = {WORDS: pack({"spelling": np.array(dataset.words.spellings, dtype=object)})}
    entries = {}
    for name, table in sorted(dataset.tables.items()):
        path = f"tables/{name}.parquet"
        varied = [each.name for each in table.schema.columns.values() if each.type.kind != "text"]
        files[path] = pack(_stored_columns(table), abandoned, varied)
        entries[name] = {"file": path, "given": table.given, "rows": len(table), "sources": list(table.files)}
        if table.headings:
            entries[name]["headings"] = list(table.headings)
        if table.unusable:
            entries[name]["unusable"] = [
                {"column": column, "row": row} | {part: getattr(problem, part) for part in _PROBLEM}
                for column, rows in table.unusable.items()
                for row, problem in rows.items()
            ]
    return entries, files


def load_dataset(program: Program, entries: Mapping[str, Any], read: Callable[[str], bytes]) -> Dataset:
    words = load_words(read)
    tables = {name: load_table(program.schemas[name], entry, words, read) for name, entry in entries.items()}
    return Dataset(tables, words, program.calendar)


def load_words(read: Callable[[str], bytes]) -> Words:
    content = read(WORDS)
    with _refusing_damage(WORDS):
        spellings = Packed(content).texts("spelling")
        if not all(isinstance(spelling, str) for spelling in spellings):
            raise ValueError
        return Words(spellings)


def load_table(schema: Schema, entry: Mapping[str, Any], words: Words, read: Callable[[str], bytes]) -> Table:
    content = read(entry["file"])
    with _refusing_damage(entry["file"]):
        table = _table(schema, entry, Packed(content))
        _require_positions(table.file, len(table.files))
        for name, column in schema.columns.items():
            if column.type.kind == "text":
                filled = (
                    ~table.blank[name] if name in table.blank and table.blank[name].any() else slice(None)
                )
                _require_positions(table.held_codes(name)[filled], len(words.spellings))
        return table


@contextmanager
def _refusing_damage(path: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError):
        cause = "this is not the table that the run stored, or it is damaged"
        raise TariffError(Problem(cause, RESTORE, file=path)) from None


def _require_positions(positions: Array, size: int) -> None:
    if positions.dtype.kind != "i" or (len(positions) and not 0 <= positions.min() <= positions.max() < size):
        raise ValueError


def _stored_columns(table: Table) -> dict[str, Array]:
    def each_row(whole: Whole) -> Array:
        return np.broadcast_to(whole.array(1), len(table)) if whole.shared else whole.array(len(table))

    stored = {":file": table.file, ":line": table.line}
    for name in table.columns:
        vector = table.held(name)
        if isinstance(vector, Exact):
            stored[name], stored[f"{name}:denominator"] = (
                each_row(vector.numerator),
                each_row(vector.denominator),
            )
        else:
            stored[name] = vector
    for name, rows in table.unusable.items():
        stored[f"{name}:unusable"] = np.isin(np.arange(len(table)), list(rows))
    return stored | {f"{name}:blank": blank for name, blank in table.blank.items()}


def _table(schema: Schema, entry: Mapping[str, Any], stored: Packed) -> Table:
    arrays = dict(zip(stored.names, side_by_side(stored.integers, stored.names, stored.rows), strict=True))
    columns: dict[str, Vector] = {}
    for name, column in schema.columns.items():
        is_number = column.type.kind == "number"
        columns[name] = _numbers(arrays[name], arrays[f"{name}:denominator"]) if is_number else arrays[name]
    blank = {name: arrays[f"{name}:blank"] for name in schema.columns if f"{name}:blank" in arrays}
    files, headings = entry["sources"], [dict(each) for each in entry.get("headings", ())]
    if headings and len(headings) != len(files):
        raise ValueError
    file, line = arrays[":file"], arrays[":line"]
    return Table(
        schema,
        NarrowColumns(columns),
        blank,
        files,
        file,
        line,
        entry["given"],
        headings=headings,
        unusable=_unusable(entry, arrays),
    )


def _unusable(entry: Mapping[str, Any], arrays: Mapping[str, Array]) -> dict[str, dict[int, Problem]]:
    """The marks are in the table, which a hash covers; run.json only words them."""
    worded = {(each["column"], each["row"]): each for each in entry.get("unusable", ())}
    marks = {name.partition(":")[0]: rows for name, rows in arrays.items() if name.endswith(":unusable")}
    return {
        name: {
            row: Problem(**{part: worded[name, row][part] for part in _PROBLEM})
            for row in np.flatnonzero(rows).tolist()
        }
        for name, rows in marks.items()
    }


def _numbers(numerators: Array, denominators: Array) -> Exact:
    if not denominators.strides[0]:  # one value stands for all
        denominators = denominators[:1]
    if (denominators <= 0).any():
        raise ValueError
    if (denominators == denominators[:1]).all():
        shared = Whole.of(int(denominators[0]) if len(denominators) else 1)
        return Exact(as_held(numerators), shared, len(numerators))
    return Exact(Whole.of(numerators), Whole.of(denominators), len(numerators))
