"""Point a formula at the wordings that apply to it: its own edition's, or under `on` those of that time."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from tariff_engine.compiler.checks.timing import On
from tariff_engine.compiler.checks.user_functions import Apply
from tariff_engine.compiler.guards import by_version, overlaps
from tariff_engine.compiler.inlining import inlined, planned_for
from tariff_engine.compiler.wordings import Wordings, undated_uses
from tariff_engine.core import typed
from tariff_engine.core.rewriting import with_children


@dataclass(frozen=True, eq=False)
class SupposedOn(On):
    """An `on` that the author did not write. Any other wording that is in force within its time applies."""


class Placement:
    """For formulas that were checked in the edition `own`."""

    def __init__(self, wordings: Wordings, own: int) -> None:
        self._wordings, self._own = wordings, own
        self._done: dict[tuple[typed.Node, int], Any] = {}
        self.met_on = False

    def place(self, root: typed.N) -> typed.N:
        return self._under(root, self._own)

    def _under(self, node: typed.N, number: int) -> typed.N:
        if (node, number) not in self._done:
            placed: typed.Node
            if isinstance(node, On):
                self.met_on = True
                placed = self._lower(node, number)
            else:
                placed = with_children(node, lambda child: self._under(child, number))
            if isinstance(placed, Apply):
                placed = self._inline(placed, number)
            if isinstance(placed, typed.Reference) and self._wordings.varies(placed.target, number):
                placed = replace(placed, target=self._wordings.held_name(placed.target, number))
            self._done[node, number] = placed
        result: typed.N = self._done[node, number]
        return result

    def _inline(self, call: Apply, number: int) -> typed.Expr:
        """The function was checked in the edition whose wording applies, which may not be the caller's."""
        within = Placement(self._wordings, number)
        function = within.place(planned_for(call, self._wordings.editions[number]))
        self.met_on |= within.met_on
        return inlined(call, function, f"/{len(self._done)}")

    def _lower(self, node: On, around: int) -> typed.Expr:
        wordings, span = self._wordings, node.span
        uses = [use for use in undated_uses(node.value) if wordings.varies(use.target, self._own)]
        if not uses:
            only = self._under(node.value, self._own)
            # Cases are told from a call such as previous(...) by their span, so that one must stay.
            is_cases = isinstance(only, typed.Cases)
            return typed.Cases(node.type, span, (), only) if is_cases else replace(only, span=span)

        def value(number: int) -> typed.Expr:
            for use in uses:
                if not wordings.fits(use, self._own, number):
                    cause = f"`{use.target}` is not in force at this time, or lacks a column that is read"
                    remedy = f"Keep `{node.time.span.text}` to days on which it is, with `where` or `if`."
                    return typed.Fail(node.type, span, cause, remedy)
            return self._under(node.value, number)

        kinds = list(zip(*(wordings.of(use.target) for use in uses), strict=True))
        time, runs = replace(self._under(node.time, around), span=span), wordings.runs(kinds)
        if isinstance(node, SupposedOn):
            others = ((n, days) for n, days in runs if kinds[n] != kinds[self._own])
            branches = tuple((overlaps(time, [days]), value(number)) for number, days in others)
            return typed.Cases(node.type, span, branches, value(self._own))
        remedy = f"Sum over days, or name one day, as in `on first_day({node.time.span.text})`."
        return by_version(node.type, span, time, [(days, value(number)) for number, days in runs], remedy)
