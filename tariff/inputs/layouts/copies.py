"""What only several files together can show. Rows that share a key are compared later, with any table's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from tariff.inputs.layouts.awards import Awards
from tariff.inputs.layouts.stamps import HOUR, problem_at
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Problem
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.raw import Cells, RawTable, capped
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import fold

_KEEP_ONE = "Keep the copy that is right, and remove the other."
_CONSTRAINTS = {"nyiso/day-ahead-constraints": ("hour", HOUR), "nyiso/real-time-constraints": ("time", 1)}


def differing_copies(raws: Sequence[RawTable], program: Program) -> list[Problem]:
    """In lists of awards or constraints, a row that one copy lacks is a difference too."""
    problems = list(_differing_rounds([raw for raw in raws if isinstance(raw, Awards)]))
    for name, schema in program.schemas.items():
        if schema.reader in _CONSTRAINTS:
            column, seconds = _CONSTRAINTS[schema.reader]
            posted = [raw for raw in raws if raw.table == name and _is_posted(raw, column)]
            problems += _differing_days(posted, column, seconds, program.calendar)
    return capped(problems)


def _differing_rounds(files: Sequence[Awards]) -> Iterator[Problem]:
    for one, other in combinations(files, 2):
        if bool(one.round) != bool(other.round):
            untitled, titled = (other, one) if one.round else (one, other)
            if {each[1:3] for each in one.contents} & {each[1:3] for each in other.contents}:
                cause = f"no title says which round these awards are from, so they may repeat {titled.file}"
                remedy = "Keep the title lines above the headings, as NYISO posts them."
                yield Problem(cause, remedy, file=untitled.file, line=untitled.heading_line)
        elif fold(one.round) == fold(other.round):
            for has, lacks in ((one, other), (other, one)):
                if extra := Counter(has.contents) - Counter(lacks.contents):
                    cause = f"this award is not in {lacks.file}, which seems to be a copy of the same round"
                    remedy = _KEEP_ONE if one.round else "Keep the title lines, which tell rounds apart."
                    yield problem_at(has, has.contents.index(next(iter(extra))), cause, remedy)
                    break


def _is_posted(raw: RawTable, column: str) -> bool:
    """A layout gives its times typed. A user's own table may be split among files in any way."""
    return {"facility", "contingency"} <= raw.columns.keys() and hasattr(raw.columns.get(column), "dtype")


def _differing_days(raws: Sequence[RawTable], column: str, seconds: int, calendar: Calendar) -> list[Problem]:
    days: dict[int, dict[int, dict[tuple[str, str, int], int]]] = {}  # by day and file, each key's row
    for file, raw in enumerate(raws):
        instants = (raw.columns[column] * seconds).tolist()
        day_of = {instant: grains.DAY.containing(calendar, instant) for instant in set(instants)}
        names = (_folded(raw.columns[name]) for name in ("facility", "contingency"))
        for row, (facility, contingency, instant) in enumerate(zip(*names, instants, strict=True)):
            day = day_of[instant]
            if seconds == HOUR or instant != grains.DAY.start(calendar, day):  # either day's file may have it
                days.setdefault(day, {}).setdefault(file, {})[facility, contingency, instant] = row
    problems = []
    for day, files in sorted(days.items()):
        for pair in combinations(files, 2):
            for has, lacks in (pair, pair[::-1]):
                if extra := files[has].keys() - files[lacks].keys():
                    shown = grains.DAY.label(calendar, day)
                    cause = f"this constraint is not in {raws[lacks].file}, which also lists those of {shown}"
                    problems.append(
                        problem_at(raws[has], min(map(files[has].__getitem__, extra)), cause, _KEEP_ONE)
                    )
                    break
    return problems


def _folded(cells: Cells) -> list[str]:
    return [fold(text) for text in cells.to_pylist()]


def located(raw: RawTable, raws: Sequence[RawTable], program: Program) -> RawTable:
    """An award's PTID gives way to its name where only prices without PTIDs, as gridstatus's, have it."""
    if not isinstance(raw, Awards):
        return raw
    schema, columns = program.schemas[raw.table], dict(raw.columns)
    for end in {"poi", "pow"} & columns.keys():
        if (target := schema.columns[end].references) is None:
            continue
        prices = [each.columns for each in raws if each.table == target[0] and target[1] in each.columns]
        names = {
            name for each in prices if "ptid" not in each for name in _folded(distinct(each[target[1]])[0])
        }
        if names:
            ptids = {ptid for each in prices if "ptid" in each for ptid in _folded(distinct(each["ptid"])[0])}
            known = {
                ptid: name for ptid, name in raw.names.items() if ptid not in ptids and fold(name) in names
            }
            columns[end] = _renamed(columns[end], known)
    return replace(raw, columns=columns)


def _renamed(cells: Cells, names: dict[str, str]) -> Cells:
    return arrow_texts([names.get(text, text) for text in cells.to_pylist()])
