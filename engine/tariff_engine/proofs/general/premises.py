"""Which rules to unfold, and which preconditions may be assumed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from typing import Any

from tariff_engine import typed
from tariff_engine.needs import inputs_needed, reach
from tariff_engine.program import Part, Program, Rule
from tariff_engine.proofs.general import terms as t
from tariff_engine.proofs.general.terms import Term
from tariff_engine.proofs.general.translation import Place, Translator


def unfoldings(program: Program, rule: Rule) -> Iterator[frozenset[str]]:
    """No rules; then those that `rule` names; then those that they name too; and so on."""
    found: frozenset[str] = frozenset()
    latest = {rule.name}
    while latest:
        yield found
        nodes = typed.walk(*(part for name in latest for part in program.rules[name].parts))
        named = {node.target for node in nodes if isinstance(node, typed.Reference)}
        latest = (named & program.rules.keys()) - found
        found |= latest


def preconditions(program: Program, rule: Rule, tick: Callable[[], None]) -> list[Rule]:
    """Those that every run which can work out `rule` checks first: it skips one that lacks an input."""
    guards = [each for name, each in program.rules.items() if each.kind == "precondition" and "@" not in name]
    translator = Translator(program, program.rules, tick, {})
    used = [program.rules[name] for name in reach(program, rule.name) if name in program.rules]
    nodes = typed.walk(*(part for each in used for part in each.parts))
    asked = sorted({node.target for node in nodes if isinstance(node, typed.Given)})

    def needed(name: str, given: Mapping[Term, Term], strict: bool) -> set[str]:
        def decide(condition: typed.Expr, _: Part) -> Any:
            value = t.substitute(translator.term(condition, Place({}, [])), given)
            if value.op != "const" and strict:
                raise LookupError
            return bool(value.label) if value.op == "const" else None  # None keeps both branches

        return set(inputs_needed(program, name, decide))

    for answers in product((t.TRUE, t.FALSE), repeat=len(asked)):
        tick()
        given = {
            t.apply(("given", name), "bool"): answer for name, answer in zip(asked, answers, strict=True)
        }
        try:
            certain = needed(rule.name, given, strict=True)
        except LookupError:
            certain = set()
        certain |= {name for name, answer in zip(asked, answers, strict=True) if answer is t.TRUE}
        guards = [guard for guard in guards if needed(guard.name, given, strict=False) <= certain]
    return guards
