"""Every program that `run` can make of a rulebook, and which of them differ in what a rule rests on."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby, product

from tariff_engine.compiler.linker import link
from tariff_engine.core import typed
from tariff_engine.core.needs import reach
from tariff_engine.core.program import Days, Program, Rule
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import Stretch, timeline
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.schema import plain_name

Options = tuple[str | None, date | None]  # `run`'s version, and the day as known on which it settles


@dataclass(frozen=True, eq=False)
class DatedProgram:
    """A program, with the options of `run` that make it."""

    program: Program
    version: str | None
    known_on: date | None
    settings: Mapping[str, str]

    @cached_property
    def _guarding(self) -> frozenset[str]:
        guards = self.program.of_kind("precondition")
        return frozenset(name for guard in guards for name in reach(self.program, guard.name))

    def _names(self, rule: Rule) -> frozenset[str]:
        return self._guarding.union(reach(self.program, rule.name))

    def combinations(self, rule: Rule) -> dict[Days, Hashable]:
        """The runs of days over which the same versions word the rule, what it uses and the preconditions."""
        names = {plain_name(name) for name in self._names(rule)}
        names |= {each.name.name for each in typed.inlined_in(*self.program.parts(self._names(rule)))}

        def bearing(stretch: Stretch) -> Hashable:
            return tuple(
                (book.name, version.id)
                for book, versions in stretch.layers
                for version in versions
                if any(each.name.name in names for each in book.declarations[version.id])
            )

        found: dict[Days, Hashable] = {}
        for versions, group in groupby(self.program.timeline, bearing):
            stretches = list(group)
            found[stretches[0].first, stretches[-1].last] = versions
        return found

    def meaning(self, rule: Rule) -> Hashable:
        """Equal for two programs only if what is proved of the rule in one holds in the other."""
        names, combinations = self._names(rule), self.combinations(rule)
        nodes = typed.walk(*self.program.parts(names))
        held_to_days = len(combinations) > 1 or any(isinstance(node, typed.Fail) for node in nodes)
        return names, *(combinations.items() if held_to_days else combinations.values())


def dated_programs(book: Book, settings: Mapping[str, str]) -> list[DatedProgram]:
    """First that of a plain run; then as known on each filing day, and held at each version."""
    filed = {version.filed for member in book.family for version in member.manifest.versions}
    days = [None, *sorted(filter(None, filed), reverse=True)]
    options: dict[tuple[Stretch, ...], Options] = {}
    for version, day in product([None, *(each.id for each in book.manifest.versions)], days):
        if stretches := timeline(book, day, version):
            options.setdefault(stretches, (version, day))
    return programs_with(book, options.values(), settings)


def programs_with(book: Book, options: Iterable[Options], settings: Mapping[str, str]) -> list[DatedProgram]:
    """A parameter may belong to some of them only. One that none has is left in, for `link` to refuse."""
    names = {
        (version, day): {name for each in timeline(book, day, version) for name in each.wordings}
        for version, day in options
    }
    programs = []
    for (version, day), own in names.items():
        elsewhere = set().union(*names.values()) - own
        used = {name: text for name, text in settings.items() if name not in elsewhere}
        try:
            program = link(book, version=version, known_on=day, settings=used)
        except TariffError:
            if version and day:  # it needs an import's later filing, so `run` refuses it too
                continue
            raise
        programs.append(DatedProgram(program, version, day, used))
    return programs
