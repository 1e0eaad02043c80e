"""Which rules are quicker to work out again than to remember."""

from __future__ import annotations

from math import inf

from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule

_CHEAP = 200  # operations; a rule up to this size is worked out again at each use, and never stored


class Costs:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._watched = {each.rule for each in program.open_dates}  # the run must see their rows one by one
        self._costs: dict[tuple[Rule, bool], float] = {}

    def is_cheap(self, rule: Rule) -> bool:
        return rule.name not in self._watched and self._cost(rule, values=True) <= _CHEAP

    def has_cheap_keys(self, rule: Rule) -> bool:
        return self._cost(rule, values=False) <= _CHEAP

    def _cost(self, rule: Rule, values: bool) -> float:
        """Operations for one value (or for one test of a key), with those of the unstored rules it uses."""
        if (rule, values) not in self._costs:
            self._costs[rule, values] = inf  # ends the walk round a loop
            roots = [root for part in rule.parts for root in ((part.body,) if values else part.clauses)]
            cost: float = (
                inf if values and rule.carried_along is not None else sum(root.size for root in roots)
            )
            for node in typed.walk(*roots):
                if isinstance(node, typed.Aggregate | typed.Allocate):
                    cost = inf
                elif isinstance(node, typed.Reference) and (used := self._program.rules.get(node.target)):
                    below = [
                        self._cost(used, False),
                        self._cost(used, True) if isinstance(node, typed.Lookup) else 0,
                    ]
                    cost += sum(each for each in below if each <= _CHEAP)
            self._costs[rule, values] = cost
        return self._costs[rule, values]
