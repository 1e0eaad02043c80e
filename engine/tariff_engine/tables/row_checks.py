"""Checks across cells: limits, references and keys."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from tariff_engine.support.problems import suggest
from tariff_engine.tables.draft import Draft
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import looked_up, present, widened
from tariff_engine.tables.schema import Column
from tariff_engine.tables.table import Vector, Words
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.text import show_value
from tariff_engine.values.types import Value


def check_limits(draft: Draft, column: Column, words: Words) -> None:
    for limit, side in ((column.minimum, -1), (column.maximum, 1)):
        if limit is not None:
            _check_limit(draft, column, limit, side, words)


def _check_limit(draft: Draft, column: Column, limit: Value | str, side: int, words: Words) -> None:
    filled = draft.filled[column.name]
    if isinstance(limit, str):
        bound, filled = _exact(draft.columns[limit]), filled & draft.filled[limit]
    else:
        bound = Exact.constant(Fraction(limit), len(draft))
    beyond = (("before", "after") if column.type.is_time else ("below", "above"))[side > 0]

    def describe(row: int) -> tuple[str, str]:
        cause = f"`{column.name}` is {_shown(draft, column.name, row, words)}, which is {beyond}"
        if isinstance(limit, str):
            return f"{cause} `{limit}`, {_shown(draft, limit, row, words)}", "Correct one of the two."
        shown = show_value(limit, column.type, draft.calendar)
        return f"{cause} its {'maximum' if side > 0 else 'minimum'}, {shown}", "Correct the value."

    draft.refuse_values(
        column.name, filled & ((_exact(draft.columns[column.name]) - bound).signs() == side), describe
    )


def check_reference(draft: Draft, column: Column, drafts: Iterable[Draft], words: Words) -> None:
    if column.references is None:
        return
    table, name = column.references
    editions = [other for other in drafts if other.name == table and other.given and name in other.columns]
    if not editions or any(name in other.faulty for other in editions):
        return
    known = np.concatenate([_filled_codes(other, name) for other in editions])
    codes = draft.codes(column.name)
    wrong = draft.filled[column.name] & ~_among(codes, known, column, words)
    if not wrong.any():
        return
    names = [words.spellings[code] for code in np.unique(known)] if column.type.kind == "text" else []

    def describe(row: int) -> tuple[str, str]:
        shown = _shown(draft, column.name, row, words)
        cause = f"in the column `{column.name}`, {quoted(shown)} is not a `{name}` in `{table}`"
        return cause, suggest(shown, names, f"Correct it, or add it to `{table}`.")

    draft.refuse(wrong, describe)


def index_by_key(draft: Draft, words: Words) -> KeyIndex:
    """Rows that share a key must agree."""
    key = draft.schema.key
    index = KeyIndex([draft.codes(name) for name in key], len(draft))
    if index.count == len(draft):
        return index
    first = index.first.take(index.groups)
    differs = {
        name: _unequal(draft.columns[name], first) | _unequal(draft.filled[name], first)
        for name in draft.schema.value_columns
    }
    wrong = np.zeros(len(draft), dtype=bool)
    aliases = {column.alias for column in draft.schema.columns.values()}
    for name, marks in differs.items():
        if name in aliases:  # a copy that leaves out an id says nothing against it
            marks &= draft.filled[name] & draft.filled[name].take(first)
        if name in draft.faulty:
            marks &= ~(draft.faulty[name] | draft.faulty[name].take(first))
        wrong |= marks
    for name in key:
        wrong &= draft.filled[name] & draft.filled[name].take(first)

    def describe(row: int) -> tuple[str, str]:
        name = next(name for name, marks in differs.items() if marks[row])
        which = ", ".join(f"{part} {_shown(draft, part, row, words)}" for part in key)
        here, there = (_shown(draft, name, at, words) for at in (row, first[row]))
        subject = f"`{draft.name}` has two rows for {which}" if key else f"`{draft.name}` takes only one row"
        cause = f"{subject}: `{name}` is {here} here, but {there} at {draft.place(first[row])}"
        return cause, "Keep the row that is right, and remove the other."

    draft.refuse(wrong, describe)
    return index


def _filled_codes(draft: Draft, name: str) -> Array:
    return draft.codes(name) if draft.filled[name].all() else draft.codes(name)[draft.filled[name]]


def _among(codes: Array, known: Array, column: Column, words: Words) -> Array:
    if column.type.kind != "text":
        return np.isin(codes, known)
    # A blank is code 0 even if there are no words.
    return looked_up(present(known, len(words.spellings) + 1), codes)


def _exact(vector: Vector) -> Exact:
    wide = widened(vector)
    return wide if isinstance(wide, Exact) else Exact.scaled(wide)


def _unequal(vector: Vector, others: Array) -> Array:
    unequal: Array = (
        (_exact(vector) - _exact(vector.take(others))).signs() != 0
        if isinstance(vector, Exact)
        else vector != vector.take(others)
    )
    return unequal


def _shown(draft: Draft, name: str, row: int, words: Words) -> str:
    if not draft.filled[name][row]:
        return "blank"
    of = draft.schema.columns[name].type
    return show_value(draft.columns[name].item(row), of, draft.calendar, words.spellings)
