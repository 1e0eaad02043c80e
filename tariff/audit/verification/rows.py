"""Results and stored tables against those of the replay, row by row."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from tariff.audit.verification.outcome import Difference, unlike
from tariff.runs.folder import Run
from tariff.runs.stored_tables import WORDS, load_table, load_words
from tariff_engine.core.program import Program
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.table import Table, Vector, Words
from tariff_engine.values.text import decimal_places, show_value

Row = tuple[Any, ...]
Pair = tuple[Row, Row | None, Row | None]  # a key, and the rest of the stored and of the replayed row


def result_differences(path: str, indices: int, stored: bytes, replayed: bytes) -> Iterator[Difference]:
    if stored == replayed:
        return
    try:
        (old_heading, *old), (heading, *new) = _cells(stored), _cells(replayed)
    except (csv.Error, ValueError):
        yield Difference("replay", path, "this is not a table of results")
        return
    if old_heading != heading:
        yield unlike(path, "headings", ",".join(old_heading), ",".join(heading))

    def value(cells: Row | None) -> str | None:
        return None if cells is None else " = ".join(filter(None, cells))

    pairs = list(_unequal(old, new, indices))
    for key, was, now in pairs:
        yield unlike(path, _named(heading, key), value(was), value(now))
    if not pairs and old_heading == heading:
        cause = "it has the replay's rows, but in another order, or with other quotes or line ends"
        yield Difference("replay", path, cause)


def _cells(content: bytes) -> list[Row]:
    text = io.StringIO(content.decode("utf-8-sig", "replace"), newline="")
    return [tuple(row) for row in csv.reader(text) if row]


def _unequal(stored: Iterable[Row], replayed: Iterable[Row], width: int) -> Iterator[Pair]:
    """Rows are paired by their first `width` cells. Only stored rows can repeat a key."""
    left = {row[:width]: row[width:] for row in replayed}
    for row in stored:
        if (now := left.pop(row[:width], None)) != row[width:]:
            yield row[:width], row[width:], now
    yield from ((key, None, now) for key, now in left.items())


def _named(names: Iterable[str], cells: Iterable[str]) -> str:
    return ", ".join(f"{name}={cell}" for name, cell in zip(names, cells, strict=False)) or "value"


def table_differences(program: Program, stored: Run, replayed: Run) -> Iterator[Difference]:
    """By content, as `explain` reads it: Parquet bytes vary with the release of pyarrow."""
    hashes, words = stored.record["sha256"], load_words(replayed.read)
    if WORDS not in hashes:
        return
    try:
        old_words = load_words(stored.read)
    except TariffError as error:
        yield Difference("replay", WORDS, error.problems[0].cause)
        return
    same_words = old_words.spellings == words.spellings
    for code, (was, now) in enumerate(zip_longest(old_words.spellings, words.spellings)):
        if was != now:
            yield unlike(WORDS, f"word {code}", was, now)
    for name, entry in replayed.record["tables"].items():
        path, schema = entry["file"], program.schemas[name]
        if path not in hashes or (same_words and hashes[path] == replayed.record["sha256"][path]):
            continue
        try:
            old = load_table(
                schema, stored.record["tables"].get(name, entry) | {"file": path}, old_words, stored.read
            )
        except TariffError as error:
            yield Difference("replay", path, error.problems[0].cause)
            continue
        new = load_table(schema, entry, words, replayed.read)
        if not (same_words and _is_same(old, new)):
            rows = list(_table_rows(path, program, (old, old_words), (new, words)))
            if same_words and not rows and list(old.files) == list(new.files):
                rows.append(
                    Difference("replay", path, "it has the replay's rows, but ordered or stored otherwise")
                )
            yield from rows


def _is_same(old: Table, new: Table) -> bool:
    def vectors(table: Table) -> list[Vector]:
        return [table.file, table.line, *table.columns.values(), *table.blank.values()]

    def equal(was: Vector, now: Vector) -> bool:
        if isinstance(was, Exact) or isinstance(now, Exact):
            return isinstance(was, Exact) and isinstance(now, Exact) and not (was - now).signs().any()
        return (was.dtype == bool) == (now.dtype == bool) and np.array_equal(was, now)

    same_shape = len(old) == len(new) and old.blank.keys() == new.blank.keys()
    return same_shape and old.unusable == new.unusable and all(map(equal, vectors(old), vectors(new)))


def _table_rows(
    path: str, program: Program, old: tuple[Table, Words], new: tuple[Table, Words]
) -> Iterator[Difference]:
    schema = new[0].schema
    names, others = [*schema.key, *schema.value_columns], [*schema.value_columns, "(source)"]

    def show(name: str, value: Any) -> str:
        if value is None or name not in schema.columns:
            return value or "(blank)"
        of = schema.columns[name].type
        if of.kind == "number" and decimal_places(value / of.unit.scale) is None:
            return f"{value / of.unit.scale} {of.unit.name}"
        try:
            return show_value(value, of, program.calendar)
        except (ValueError, OverflowError, OSError, LookupError):  # no time of the calendar
            return str(value)

    def some_cells(row: Row | None, places: Sequence[int]) -> str | None:
        if row is None:
            return None
        return ", ".join(f"{others[at]}={show(others[at], row[at])}" for at in places)

    for key, was, now in _unequal(_rows(*old, names), _rows(*new, names), len(schema.key)):
        places = [at for at in range(len(others)) if was is None or now is None or was[at] != now[at]]
        at = _named(schema.key, map(show, schema.key, key))
        yield unlike(path, at, some_cells(was, places), some_cells(now, places))


def _rows(table: Table, words: Words, names: Sequence[str]) -> Iterator[Row]:
    """Text is spelt out, and a blank is None. Last comes the row's file and line."""
    columns = []
    for name in names:
        values: list[Any] = table.columns[name].tolist()
        for row in [*np.flatnonzero(table.blank.get(name, ())).tolist(), *table.unusable.get(name, ())]:
            values[row] = None
        if table.schema.columns[name].type.kind == "text":
            values = [None if code is None else words.spellings[code] for code in values]
        columns.append(values)
    origins = ("{}:{}".format(*table.origin(row)) for row in range(len(table)))
    return zip(*columns, origins, strict=True)
