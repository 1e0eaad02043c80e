"""Warnings that only the typed tables can give: cells that cannot be used, and days that seem shifted."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from posixpath import commonpath

from tariff.inputs.read_settings import Reading, flag
from tariff_engine.support.phrases import counted
from tariff_engine.tables.raw import MOST_PROBLEMS
from tariff_engine.tables.shifts import ENDING, IN_UTC, Shift, likely_shifts
from tariff_engine.tables.table import Dataset
from tariff_engine.values.calendars import Calendar


def table_warnings(dataset: Dataset, reading: Reading) -> list[str]:
    shifts = (shift for table in dataset.tables.values() for shift in likely_shifts(table, dataset.calendar))
    alike: dict[object, list[Shift]] = {}
    for shift in shifts:
        stated = reading.of(shift.files[0])
        if not any(getattr(stated, name) for name, _ in shift.settings):
            alike.setdefault(shift.settings, []).append(shift)
    return [*_unusable(dataset), *(_shifted(each, dataset.calendar) for each in alike.values())]


def _unusable(dataset: Dataset) -> Iterator[str]:
    for table in dataset.tables.values():
        found = (problem for rows in table.unusable.values() for problem in rows.values())
        problems = sorted(dict.fromkeys(found), key=lambda each: (each.file, each.line))
        for problem in problems[:MOST_PROBLEMS]:
            yield f"{problem.file}:{problem.line}: {problem.cause}; no result may use it"
        if (rest := len(problems) - MOST_PROBLEMS) > 0:
            yield f"`{table.schema.name}` has {counted(rest, 'more cell')} that no result may use"


def _shifted(shifts: Sequence[Shift], calendar: Calendar) -> str:
    files = list(dict.fromkeys(file for shift in shifts for file in shift.files))
    others = f" (and {counted(len(files) - 1, 'more file')})" if len(files) > 1 else ""
    scope = commonpath(files)
    add = " ".join(flag(name, value, scope) for name, value in shifts[0].settings)
    as_read = {IN_UTC: calendar.time_zone, ENDING: "beginning"}
    keep = flag(shifts[0].settings[0][0], as_read[shifts[0].settings[0]], scope)
    return f"{files[0]}{others}: {shifts[0].describe(calendar)}. If so, add {add}; if not, {keep}"
