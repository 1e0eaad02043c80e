"""From a rulebook to a program: check each edition in force, apply settings, and weave them together."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from tariff_engine.compiler.amendments import dated_like, declarations_in_force
from tariff_engine.compiler.checks.edition import Edition, check_edition
from tariff_engine.compiler.checks.manifests import check_manifest, family_calendar
from tariff_engine.compiler.checks.memory import Memory
from tariff_engine.compiler.checks.outputs import check_outputs, check_roles
from tariff_engine.compiler.weaver import weave
from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import Layers, Stretch, timeline
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any, suggest
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type, Written
from tariff_engine.values.units import parse_unit


def link(
    book: Book,
    *,
    known_on: date | None = None,
    version: str | None = None,
    up_to: str | None = None,
    settings: Mapping[str, str] | None = None,
) -> Program:
    return _link(_Linker(book), timeline(book, known_on, version, up_to), known_on, settings or {})


def _link(
    linker: _Linker, stretches: Sequence[Stretch], known_on: date | None, settings: Mapping[str, str]
) -> Program:
    book = linker.book
    editions = linker.editions(stretches)
    raise_if_any(linker.collector.problems)
    if not stretches:
        when = f", as known on {known_on}" if known_on else ""
        remedy = (
            "Give a later --known-on day."
            if known_on
            else "Correct its effective dates, or those of its imports."
        )
        raise TariffError(Problem(f"no version of {book.name} is in force on any day{when}", remedy))
    editions = _with_settings(editions, settings, linker.calendar)
    program = weave(stretches, editions, list(book.manifest.outputs), linker.calendar)
    check_roles(book, program)
    return program


def check_book(book: Book, memory: Memory | None = None, *, to_run: bool = True) -> Program:
    """Check every version alone, and every combination that was or will be in force. Gives the last.

    With `memory`, what an earlier check found sound is reused. Then, or without `to_run`, the program is
    not fit to run.
    """
    if memory:
        memory.start()
    linker = _Linker(book, memory)
    filings = {version.filed for member in book.family for version in member.manifest.versions}
    timelines = [timeline(book, known_on) for known_on in (None, *sorted(day for day in filings if day))]
    timelines += [timeline(book, version=version.id) for version in book.manifest.versions]
    woven = {}
    for stretches in filter(None, dict.fromkeys(timelines)):
        editions = linker.editions(stretches)
        if not linker.collector.failed:
            with linker.collector.step():
                outputs = list(book.manifest.outputs)
                woven[stretches] = weave(stretches, editions, outputs, linker.calendar, to_run=False)
                check_roles(book, woven[stretches])
    raise_if_any(linker.collector.problems)
    if (memory or not to_run) and len(timelines[-1]) == 1:  # planning one edition finds no further mistake
        return woven[timelines[-1]]
    return _link(linker, timelines[-1], None, {})


class _Linker:
    def __init__(self, book: Book, memory: Memory | None = None) -> None:
        self.book, self.memory = book, memory
        self._editions: dict[tuple[Layers, tuple[Declaration, ...]], Edition] = {}
        self.collector = Collector()
        with self.collector.step():
            self.calendar = family_calendar(book)
        for member in book.family:
            check_manifest(member, self.collector)
        unsound = self.collector.failed  # with a wrong calendar or dates, further messages would mislead
        for member in book.family:
            self.collector.problems += member.problems
            check_outputs(member, self.collector)
        if unsound:
            raise_if_any(self.collector.problems)
        self.collector.failed = bool(self.collector.problems)

    def editions(self, stretches: Sequence[Stretch]) -> list[Edition]:
        """A rule that has no time of its own is dated in all its wordings, if any of them has the line."""
        editions = [self._edition(stretch.layers, ()) for stretch in stretches]
        dated = {name: d for each in editions for name, d in each.declarations.items() if d.dated}
        for number, edition in enumerate(editions):
            parts = edition.parts
            if lent := tuple(d for name, d in dated.items() if name in parts and parts[name].dated is None):
                editions[number] = self._edition(stretches[number].layers, lent)
        return editions

    def _edition(self, layers: Layers, lent: tuple[Declaration, ...]) -> Edition:
        if (layers, lent) not in self._editions:
            dated = {each.name.name: each for each in lent}
            declared = [
                dated_like(d, dated[d.name.name]) if d.name.name in dated else d
                for book, versions in layers
                for d in declarations_in_force(book, versions, self.collector)
            ]
            versions = tuple((book.name, each.id) for book, versions in layers for each in versions)
            memory = self.memory.of((versions, *dated)) if self.memory else None
            self._editions[layers, lent] = check_edition(
                self.book.family, declared, self.calendar, self.collector, memory
            )
        return self._editions[layers, lent]


def _with_settings(editions: list[Edition], settings: Mapping[str, str], calendar: Calendar) -> list[Edition]:
    types = {
        name: [edition.types[name] for edition in editions if name in edition.types]
        for edition in editions
        for name, part in edition.parts.items()
        if part.declaration.kind == "parameter"
    }
    values, collector = {}, Collector()
    for name, text in settings.items():
        with collector.step():
            if name not in types:
                remedy = suggest(name, types, f"The parameters are: {listing(sorted(types))}.")
                raise TariffError(Problem(f"there is no parameter `{name}` to set", remedy))
            values[name] = _setting(name, text, types[name][-1], calendar)
    collector.finish()
    changed = []
    for edition in editions:
        parts = dict(edition.parts)
        for name in values.keys() & parts.keys():
            body = typed.Constant(edition.types[name], parts[name].body.span, values[name])
            parts[name] = replace(parts[name], body=body, overridden=True)
        changed.append(replace(edition, parts=parts))
    return changed


def _setting(name: str, text: str, of: Type, calendar: Calendar) -> Written:
    """A bare number is in the parameter's own unit; another unit may follow it after a space."""
    number, _, unit = text.strip().partition(" ")
    if of.kind == "number" and unit and unit != of.unit.name:
        stated = Type("number", parse_unit(unit))
        if not stated.matches(of):
            raise TariffError(Problem(f"`{name}` is in {of}, not {unit}", f"Give it in {of}."))
        of = stated
    try:
        return parse_value(number if of.kind == "number" else text, of, calendar)
    except CellError as error:
        raise TariffError(Problem(f"cannot set `{name}`: {error.cause}", error.remedy)) from None
