"""What the formulas in a loop through `previous` read, and what they are sure to work out."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program, Rule
from tariff_engine.support.closure import closure


class Loops:
    """If `watched`, someone notes the branches that are taken or the cells that are read."""

    def __init__(self, program: Program, watched: bool) -> None:
        self._program, self._watched = program, watched
        self._noted = {each.part for each in program.open_dates}
        self._below = cache(self._walk)

    def reads(self, node: typed.Node, rule: Rule) -> bool:
        """Whether it may need a value of `rule`."""
        return any(self._looked_up(each) is rule for each in self._below(node))

    def is_harmless(self, node: typed.Node) -> bool:
        """Whether working it out for rows that do not need it costs little, and leaves no trace."""
        below = self._below(node)
        rules = list(filter(None, map(self._looked_up, below)))
        return not (
            self._watched
            or any(isinstance(each, typed.Aggregate | typed.Allocate) for each in below)
            or any(rule.carried_along is not None or self._noted.intersection(rule.parts) for rule in rules)
        )

    def has_plain_rows(self, rule: Rule) -> bool:
        return all(self.is_harmless(clause) for part in rule.parts for clause in part.clauses)

    def needs_every_period(self, rule: Rule) -> bool:
        """Whether each row but the first of its series is sure to need the one before."""
        return self.has_plain_rows(rule) and all(
            any(self._is_own_previous(node, rule, part) for node in certain_nodes(part.body))
            for part in rule.parts
        )

    def _is_own_previous(self, node: typed.Node, rule: Rule, part: Part) -> bool:
        # With a second branch, the series may open again after its first row.
        earlier = node.otherwise if isinstance(node, typed.Cases) and len(node.branches) == 1 else None
        if (
            not isinstance(earlier, typed.Lookup)
            or not earlier.lagged
            or self._looked_up(earlier) is not rule
        ):
            return False
        now = [key.children[0] if at == rule.carried_along else key for at, key in enumerate(earlier.key)]
        return [isinstance(key, typed.Variable) and key.name for key in now] == [
            index.name for index in part.indices
        ]

    def _looked_up(self, node: typed.Node) -> Rule | None:
        return self._program.rules.get(node.target) if isinstance(node, typed.Lookup) else None

    def _walk(self, root: typed.Node) -> set[typed.Node]:
        """Its nodes, and those of the rules that it uses. To test a key needs no formula."""
        return set(closure([root], self._following))

    def _following(self, node: typed.Node) -> Iterator[typed.Node]:
        yield from node.children
        if isinstance(node, typed.Reference) and (rule := self._program.rules.get(node.target)):
            for part in rule.parts:
                yield from part.clauses
                if isinstance(node, typed.Lookup):
                    yield part.body


def certain_nodes(body: typed.Node) -> set[typed.Node]:
    """Those that are worked out for every row, whatever its conditions."""
    return set(closure([body], _certain_operands))


def _certain_operands(node: typed.Node) -> Iterator[typed.Node]:
    match node:
        case typed.Cases(branches=((condition, _), *_)):
            yield condition
        case typed.Cases(otherwise=typed.Expr() as only):
            yield only
        case typed.Logic():
            yield node.left
        case typed.Lookup() | typed.Exists():
            yield from node.key
        case typed.Arithmetic() | typed.Compare() | typed.Call() | typed.Unary() | typed.Step():
            yield from node.children
