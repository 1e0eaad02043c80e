"""Keep an `allocate` whole when the rows that share in it fall under different versions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tariff_engine.compiler.guards import overlaps
from tariff_engine.core import typed
from tariff_engine.core.program import Days, Part
from tariff_engine.core.rewriting import rewritten
from tariff_engine.values.calendars import day_date
from tariff_engine.values.types import BOOLEAN


def with_shares_whole(part: Part, own: Days, others: Sequence[tuple[Days, Part]]) -> Part:
    """A share stands only if the wordings of its fellow rows would give it too. Then the shares add up."""
    dated = part.dated

    def checked(node: typed.Node) -> typed.Node:
        if not (dated and isinstance(node, typed.Allocate)):
            return node
        if not any(index.name in dated.variables for index in node.among):
            return node
        span = part.declaration.name.span
        branches: list[tuple[typed.Expr, typed.Expr]] = []
        for days, other in others:
            clash = _has_peer_within(node, dated, days, part)
            if twin := _twin(node, other):
                differs = typed.Compare(BOOLEAN, span, "!=", node, replace(twin, span=span))
                clash = typed.Logic(BOOLEAN, span, "and", clash, differs)
            change = max(day for day in (own[0], days[0]) if day is not None)
            cause = "this allocation spans two versions, so its shares would not add up: "
            cause += f"the rule, or something that it uses, changes on {day_date(change)}"
            remedy = "Say whose version applies to all the shares, with a line such as `dated period_start`. "
            remedy += (
                f"If only a weight changes, date each one instead, as in `by rate on {dated.span.text}`."
            )
            branches.append((replace(clash, span=node.span), typed.Fail(node.type, node.span, cause, remedy)))
        return typed.Cases(node.type, node.span, tuple(branches), node) if branches else node

    return replace(part, body=rewritten(part.body, checked))


def _twin(node: typed.Allocate, other: Part) -> typed.Allocate | None:
    """The same words in another wording, where they may have other values."""
    for each in typed.walk(other.body):
        if isinstance(each, typed.Allocate) and _words(each) == _words(node):
            return each
    return None


def _words(node: typed.Allocate) -> tuple[list[str], frozenset[str]]:
    """With the indices of any sum around it, which the other wording must number alike."""
    scans = (each for each in typed.walk(node) if isinstance(each, typed.Scan) and each is not node.peers)
    own = {slot.name for scan in scans for slot in scan.slots if isinstance(slot, typed.Variable)}
    return node.span.text.split(), node.variables - own


def _has_peer_within(node: typed.Allocate, dated: typed.Expr, days: Days, part: Part) -> typed.Expr:
    among, span = {index.name for index in node.among}, part.declaration.name.span

    def of_peer(each: typed.Node) -> typed.Node:
        if isinstance(each, typed.Variable) and each.name in among:
            return replace(each, name=f"{each.name}#peer")
        return each.value if isinstance(each, typed.Step) else each  # a step is worked out for this row

    within = overlaps(rewritten(dated, of_peer), [days])
    return typed.Aggregate(BOOLEAN, span, "any", (rewritten(node.peers, of_peer),), within)
