"""Settling the two sides of a comparison over one period."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from tariff.inputs.files.originals import Data
from tariff.inputs.loader import Inputs, files_for, shared_with
from tariff.inputs.read_settings import Reading
from tariff.inputs.recipe import recipe
from tariff.runs.contents import KeptTables, Request, held_run, keep_tables, run_contents
from tariff.runs.earlier_data import read_data
from tariff.runs.folder import Run
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program
from tariff_engine.evaluation.index_values import find_rule
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import find_version, in_filing_order, timeline
from tariff_engine.settlement.outputs import choose_period, settle
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.values.calendars import Period

_ADVICE_TO_HOLD = re.compile(r"choose (?:one|a version) with --version")


@dataclass(frozen=True)
class Side:
    book: Book
    version: str | None
    known_on: date | None = None
    every_day: bool = False
    settings: Mapping[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.book.name + (f" {self.version}" if self.version else "")

    def program(self) -> Program:
        held = (self.version or self._latest()) if self.every_day else None
        return link(
            self.book, known_on=self.known_on, version=held, up_to=self.version, settings=self.settings
        )

    def versions(self) -> list[dict[str, Any]]:
        """Those that the comparison covers: all, unless the side is one version."""
        pairs = [(book, each) for book in self.book.family for each in book.manifest.versions]
        if self.version:
            held = timeline(self.book, self.known_on, self.version)
            used = {(book, each) for days in held for book, layers in days.layers for each in layers}
            pairs = [pair for pair in pairs if pair in used]
        return [book.version_record(version) for book, version in pairs]

    def _latest(self) -> str:
        ordered = in_filing_order(self.book)
        filed = [
            each
            for each in ordered
            if each.status != "proposed" and (each.filed or date.min) <= (self.known_on or date.max)
        ]
        return (filed or ordered[:1])[-1].id


def settle_both(
    sides: Sequence[Side],
    data: Data,
    reading: Reading,
    first: date | None,
    last: date | None,
    extra: Sequence[str],
    accept_gaps: Sequence[str],
) -> tuple[list[Run], list[str]]:
    """The two runs, and a note for each version that the comparison is about but that settled no day."""
    programs = [side.program() for side in sides]
    for name in extra:
        if name not in programs[0].rules:
            find_rule(programs[1], name)
    inputs, tables = zip(*_read_for_both(programs, data, reading), strict=True)
    dated = [each.dataset for each in inputs if each.dataset.span()] or [inputs[0].dataset]
    periods = [period for dataset in dated if (period := choose_period(dataset, first, last))]
    period = Period(min(p.first for p in periods), max(p.last for p in periods)) if periods else None
    runs = []
    for which, side, program, given, kept in zip(
        ("old", "new"), sides, programs, inputs, tables, strict=True
    ):
        outputs = [*program.outputs, *(name for name in extra if name in program.rules)]
        try:
            settled = settle(program, given.dataset, period, outputs, accept_gaps=accept_gaps)
        except TariffError as error:
            raise TariffError(*(_on_side(problem, which, side) for problem in error.problems)) from None
        request = Request(side.known_on, None, side.settings, tuple(accept_gaps))
        runs.append(held_run(run_contents(request, side.book, program, given, period, settled, kept), given))
    applied = {version.id for stretch in settled.stretches for version in stretch.layers[-1][1]}
    return runs, list(_idle_versions(sides[0], sides[1], applied))


def _read_for_both(
    programs: Sequence[Program], data: Data, reading: Reading
) -> Iterator[tuple[Inputs, KeptTables]]:
    """Once, if both sides make the same tables of it."""
    made: dict[str, tuple[Inputs, KeptTables]] = {}
    for program in programs:
        if alike := made.get(key := recipe(program, reading)):
            yield shared_with(alike[0], program), alike[1]
        else:
            inputs, stored = read_data(program, data, files_for(program, data), reading)
            made[key] = inputs, stored or keep_tables(inputs)
            yield made[key]


def _on_side(problem: Problem, which: str, side: Side) -> Problem:
    """Advice meant for `run` is put in the flags of `diff`, which holds a version with --every-day."""
    remedy = _ADVICE_TO_HOLD.sub("add --every-day", problem.remedy).replace("--version", "--every-day")
    notes = (*problem.notes, f"on the {which} side, {side.name}")
    return replace(problem, remedy=remedy, notes=notes)


def _idle_versions(old: Side, new: Side, applied: set[str]) -> Iterator[str]:
    def written(book: Book, wanted: str) -> object:
        return [
            (each, [book.files[file] for file in each.files])
            for each in book.manifest.versions
            if each.id == wanted
        ]

    edited = [v for v in new.book.manifest.versions if written(old.book, v.id) != written(new.book, v.id)]
    for version in [find_version(new.book, new.version)] if new.version else edited:
        if version.id in applied:
            continue
        by_id = f"To price it, compare versions: tariff diff {new.book.name} OLD {version.id} DATA"
        if version.status == "proposed":
            yield f"Version {version.id} is a proposal, so the impact leaves it out. {by_id}"
        elif new.every_day:
            yield f"Version {version.id} is not part of the one held, so the impact leaves it out. {by_id}"
        else:
            known = f" as known on {new.known_on}" if new.known_on else ""
            yield (
                f"Version {version.id} is in force on no day of the period{known}, so it has no impact here. "
                "For a what-if on this data, add --every-day."
            )
