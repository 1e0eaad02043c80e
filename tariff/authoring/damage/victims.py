"""Choosing which day, party or name a kind of damage falls on. The choice rests on the data alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from tariff.authoring.damage.edits import negated, respelled, without_rows
from tariff.authoring.damage.kinds import Kind
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Dataset, Table, Words
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period

_MOST_VICTIMS = 6  # days, parties or names, for one kind of damage to one table


@dataclass(frozen=True)
class Victim:
    text: str  # what was done
    names: tuple[str, ...]  # a warning names the trouble if it has one of these
    damaged: Callable[[], Dataset]  # raises `TariffError` if a run would refuse the data


def victims(dataset: Dataset, period: Period | None, name: str, kind: Kind) -> Iterator[Victim]:
    table, column = dataset.tables[name], kind.column
    if kind.action == "drop table":
        everything = np.ones(len(table), dtype=bool)
        yield Victim(
            "without the table", (name,), partial(without_rows, dataset, name, everything, given=False)
        )
    elif kind.action == "negate":
        numbers = table.columns[column]
        if isinstance(numbers, Exact) and numbers.signs().any():
            yield Victim(f"with every {column} negated", (), partial(negated, dataset, name, column))
    elif kind.action == "drop day":
        yield from _days(dataset, period, name, column)
    else:
        for code in _spread(np.unique(table.codes(column)[_filled(table, column)]).tolist()):
            rows, word = _filled(table, column) & (table.codes(column) == code), dataset.words.spellings[code]
            if kind.action == "drop party":
                yield Victim(f"without {word}", (word,), partial(without_rows, dataset, name, rows))
            elif not table.schema.columns[column].type.choices:  # any other word is refused
                yield from _misspellings(dataset, name, column, rows, word)


def _days(dataset: Dataset, period: Period | None, name: str, column: str) -> Iterator[Victim]:
    """A table of months or seasons loses the one that holds the day."""
    table, calendar = dataset.tables[name], dataset.calendar
    of = table.schema.columns[column].type.grain
    unit = of if of.spans_days else grains.DAY
    filled = _filled(table, column)
    days = unit.first_of_each(calendar, of, table.codes(column))
    first, last = unit.within(calendar, period) if period else unit.limits(calendar)
    listed = np.unique(days[filled]).tolist()
    inside = [day for day in listed if first <= day <= last]
    outside = [day for day in listed if not first <= day <= last]
    for day in [*_spread(inside), *_spread(outside)][:_MOST_VICTIMS]:
        label = unit.label(calendar, day)
        yield Victim(
            f"without {label}", (label,), partial(without_rows, dataset, name, filled & (days == day))
        )


def _misspellings(dataset: Dataset, name: str, column: str, rows: Array, word: str) -> Iterator[Victim]:
    """In all of a name's rows, and in one alone."""
    typo, places = misspelling(word, dataset.words), np.flatnonzero(rows).tolist()
    choices = [(f"all {len(places)} of its rows", rows)] if len(places) > 1 else []
    for row in dict.fromkeys([places[0], places[len(places) // 2]]):
        file, line = dataset.tables[name].origin(row)
        choices.append((f"{file}:{line}", np.arange(len(rows)) == row))
    for where, marked in choices:
        damaged = partial(respelled, dataset, name, column, marked, typo)
        yield Victim(f"with {typo} for {word} in {where}", (typo, word), damaged)


def misspelling(word: str, words: Words) -> str:
    """The word with its last letter doubled, or else its last character, until it is a new one."""
    at = max((place for place, sign in enumerate(word) if sign.isalpha()), default=len(word) - 1)
    while words.code(word) is not None:
        word = word[: at + 1] + word[at:]
    return word


def _filled(table: Table, column: str) -> Array:
    return ~table.blank[column] if column in table.blank else np.ones(len(table), dtype=bool)


def _spread(values: Sequence[int]) -> list[int]:
    """A few of them, evenly spaced from the first to the last."""
    if len(values) <= _MOST_VICTIMS:
        return list(values)
    return [values[step * (len(values) - 1) // (_MOST_VICTIMS - 1)] for step in range(_MOST_VICTIMS)]
