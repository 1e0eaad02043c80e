"""What files leave open, as questions whose answers are settings of `--read`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from tariff.inputs.files.originals import Unused
from tariff.inputs.read_settings import HEADING, flags_in
from tariff.inputs.recognition.choice import UNKNOWN, TablesAlike
from tariff.inputs.recognition.stated_headings import ColumnNotFound
from tariff_engine.support.problems import Problem

_MOST_APART = 3  # files that are each asked the same question; more are asked together
_ASKED = {
    "dates": (
        "Which comes first in a date?",
        {
            "month-first": "The month: 01/02/2024 is 2 January",
            "day-first": "The day: 01/02/2024 is 1 February",
        },
    ),
    "decimal": (
        "Which is the decimal mark?",
        {"point": "The point: 1,234 is over a thousand", "comma": "The comma: 1,234 is a little over one"},
    ),
    "totals": (
        "Is a row that says Total a total?",
        {"skip": "Yes: leave it out", "data": "No: read it as data"},
    ),
    "hours": (
        "Does a time name the start or the end of its hour or interval?",
        {
            "beginning": "The start: a day's first hour is 00:00",
            "ending": "The end: a day's first hour is 01:00",
        },
    ),
    "encoding": (
        "In which alphabet was it saved?",
        {
            "cp1252": "Western European (Windows)",
            "mac-roman": "Western European (older Mac)",
            "cp1250": "Central European",
            "cp1251": "Cyrillic",
            "cp932": "Japanese",
            "gbk": "Simplified Chinese",
        },
    ),
}


@dataclass(frozen=True)
class Question:
    """`choices` gives words for each value of `setting`. A `blocking` one stops a run until it is answered.

    A file of "" stands for all that are not as a publisher posted them.
    """

    setting: str
    text: str
    why: str
    files: tuple[str, ...]
    choices: dict[str, str] = field(hash=False)
    blocking: bool = False

    def read(self, value: str) -> dict[str, str]:
        """The answer, as `run` takes it."""
        return {f"{file}:{self.setting}".removeprefix(":"): value for file in self.files}


def from_problem(problem: Problem, zone: str) -> list[Question]:
    file = problem.file or ""
    if isinstance(problem, ColumnNotFound) and problem.spare:
        text = f"Which heading gives `{problem.column}`{problem.about and ', '}{problem.about}?"
        choices = {each: each for each in problem.spare}
        return [Question(HEADING + problem.column, text, problem.cause, (file,), choices, True)]
    if isinstance(problem, TablesAlike):
        return [replace(_which_table(file, problem.cause, problem.tables), blocking=True)]
    asked = _named(problem.remedy, problem.cause, file, zone)
    return [replace(question, blocking=True) for question in asked]


def from_warning(warning: str, zone: str) -> list[Question]:
    """It reads `file: doubt`, and then names the settings that end the doubt."""
    file, _, rest = warning.partition(": ")
    doubt = re.fullmatch(r"(.+)[.;] .*", rest.partition("--read ")[0])
    return list(_named(rest, doubt[1], file, zone)) if doubt else []


def from_unused(unused: Unused, lacking: Sequence[str]) -> list[Question]:
    """A file that fits no table may be one of those that are lacking."""
    return [_which_table(unused.name, unused.reason, lacking)] if unused.reason == UNKNOWN and lacking else []


def together(questions: Iterable[Question]) -> list[Question]:
    """Each once, and a year of daily files as one."""
    alike: dict[object, dict[tuple[str, ...], Question]] = {}
    for each in sorted(questions, key=lambda each: not each.blocking):
        alike.setdefault((each.setting, *each.choices), {}).setdefault(each.files, each)
    merged: list[Question] = []
    for first, *rest in (by_file.values() for by_file in alike.values()):
        if len(rest) < _MOST_APART or first.setting == "table":
            merged += [first, *rest]
        else:
            merged.append(replace(first, files=tuple(file for each in (first, *rest) for file in each.files)))
    return merged


def _named(advice: str, why: str, file: str, zone: str) -> Iterator[Question]:
    """A setting without a file is for the file that the message is about."""
    zones = {zone: f"The rulebook's own, {zone}", "UTC": "UTC (GMT)"}
    asked = _ASKED | {"zone": ("In which time zone are its times?", zones)}
    for scope, name in dict.fromkeys(flags_in(advice)):
        if name in asked and scope != "FILE":
            is_several = bool(re.search(r" \(and [\d,]+ more files?\)$", file))
            text, choices = asked[name]
            yield Question(name, text, why, (scope or ("" if is_several else file),), choices)


def _which_table(file: str, why: str, tables: Sequence[str]) -> Question:
    return Question("table", "Which table does it fill?", why, (file,), {each: each for each in tables})
