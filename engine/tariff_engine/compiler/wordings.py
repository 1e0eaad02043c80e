"""Which editions word a name alike, and the name under which a program holds each wording."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import groupby

from tariff_engine.compiler.checks.edition import Edition
from tariff_engine.compiler.checks.timing import On
from tariff_engine.core import typed
from tariff_engine.core.program import Days
from tariff_engine.rulebooks.timeline import Stretch
from tariff_engine.support.closure import closure


def undated_uses(root: typed.Node) -> list[typed.Reference]:
    """The references that no `on` dates."""
    found = closure([root], lambda node: (node.time,) if isinstance(node, On) else node.children)
    return [node for node in found if isinstance(node, typed.Reference)]


class Wordings:
    """An edition goes by its number, which is that of its stretch."""

    def __init__(self, stretches: Sequence[Stretch], editions: Sequence[Edition]) -> None:
        self.stretches, self.editions = stretches, editions
        self._wordings: dict[str, list[int | None]] = {}

    def of(self, name: str) -> list[int | None]:
        """Equal for two editions when `name`, and all that it uses which has no time, is the same in both."""
        if name not in self._wordings:
            numbers: dict[Hashable, int] = {}
            self._wordings[name] = [
                numbers.setdefault(self._basis(name, number), len(numbers) + 1)
                if name in edition.declarations
                else None
                for number, edition in enumerate(self.editions)
            ]
        return self._wordings[name]

    def varies(self, name: str, number: int) -> bool:
        """Whether it has no time, and is not the same in every edition."""
        return self._is_timeless(name, number) and len(set(self.of(name))) > 1

    def held_name(self, name: str, number: int) -> str:
        return f"{name}@{self.of(name)[number]}" if self.varies(name, number) else name

    def runs(self, wordings: Sequence[Hashable]) -> list[tuple[int, Days]]:
        """Unbroken days with one wording, each with the number of an edition that has it."""
        runs: list[tuple[int, Days]] = []
        for _, group in groupby(range(len(wordings)), key=wordings.__getitem__):
            numbers = list(group)
            runs.append((numbers[0], (self.stretches[numbers[0]].first, self.stretches[numbers[-1]].last)))
        return runs

    def fits(self, use: typed.Reference, own: int, other: int) -> bool:
        """Whether a reference that was checked in one edition can read another."""
        mine, theirs = self.editions[own], self.editions[other]
        if use.target in mine.parts:
            return use.target in theirs.parts and self._is_timeless(use.target, other)
        table, then = mine.schemas[use.target], theirs.schemas.get(use.target)
        columns = use.columns if isinstance(use, typed.TableRows) else [getattr(use, "column", None)]
        return (
            then is not None
            and then.key == table.key
            and all(
                name in then.columns and then.columns[name].type.matches(table.columns[name].type)
                for name in (*table.key, *columns)
                if name
            )
        )

    def _is_timeless(self, name: str, number: int) -> bool:
        edition = self.editions[number]
        return name in edition.declarations and (
            name not in edition.parts or edition.parts[name].dated is None
        )

    def _basis(self, name: str, number: int) -> Hashable:
        """`name`, and what it reaches through things with no time; over seasons those may form a loop."""
        edition = self.editions[number]
        if len(self.editions) == 1:
            return edition.declarations[name]

        def timeless_uses(user: str) -> list[str]:
            uses = undated_uses(edition.parts[user]) if user in edition.parts else []
            return [use.target for use in uses if self._is_timeless(use.target, number)]

        found = closure([name], timeless_uses)
        parts = [edition.parts[each] for each in found if each in edition.parts]
        return frozenset(edition.declarations[each] for each in found).union(typed.inlined_in(*parts))
