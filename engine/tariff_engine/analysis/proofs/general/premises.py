"""Which rules to unfold, and which preconditions may be assumed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice, product
from typing import Any

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.terms import Term
from tariff_engine.analysis.proofs.general.translation import Place, Translator
from tariff_engine.core import typed
from tariff_engine.core.needs import asked_about, inputs_needed, reach
from tariff_engine.core.program import Part, Program, Rule
from tariff_engine.support.closure import closure


def rules_used(program: Program, rule: Rule) -> list[Rule]:
    """Directly or not; each comes after those that it uses, except in a cycle."""
    seen, found = {rule.name}, []

    def visit(user: Rule) -> None:
        for name in _referred(program, [user.name]):
            if name not in seen:
                seen.add(name)
                visit(program.rules[name])
                found.append(program.rules[name])

    visit(rule)
    return found


def is_plain(rule: Rule) -> bool:
    """A formula with no sum in it."""
    nodes = typed.walk(*(part.body for part in rule.parts))
    return rule.kind != "set" and not any(
        isinstance(n, typed.Aggregate) and n.operator != "any" for n in nodes
    )


def unfoldings(
    program: Program, rule: Rule, wanted: Callable[[Rule], bool] = bool
) -> Iterator[frozenset[str]]:
    """No rules; then those that `rule` names; then those that they name too; and so on."""
    found: frozenset[str] = frozenset()
    latest = {rule.name}
    while latest:
        yield found
        latest = {name for name in _referred(program, latest) if wanted(program.rules[name])} - found
        found |= latest


def through_first_sums(program: Program, rule: Rule) -> frozenset[str]:
    """The plain rules near `rule`, and the rules with sums that those name."""
    near = [*islice(unfoldings(program, rule, is_plain), 2)][-1]
    nodes = typed.walk(*program.parts([rule.name, *near]))
    named = {node.target for node in nodes if isinstance(node, typed.Lookup)}
    return frozenset(named & program.rules.keys())


def totals(program: Program, rule: Rule) -> frozenset[str]:
    """The rules that `rule` names, and the totals behind them: rules with no more indices than it has."""

    def coarse(name: str) -> list[str]:
        return [n for n in _named(program, name) if len(program.rules[n].indices) <= len(rule.indices)]

    return frozenset(closure(_named(program, rule.name), coarse))


def connecting(program: Program, rule: Rule) -> frozenset[str]:
    """The fewest rules that relate those which `rule` names to one another."""
    named = _named(program, rule.name)
    if len(named) == 1 and is_plain(program.rules[named[0]]):
        return connecting(program, program.rules[named[0]]) | {named[0]}
    found: set[str] = set()
    for source in named:
        paths: dict[str, tuple[str, ...]] = {source: ()}
        for name in (pending := [source]):
            for used in _named(program, name):
                if used not in paths:
                    paths[used] = (*paths[name], name)
                    pending.append(used)
        found.update(*(paths.get(target, ()) for target in named))
    return frozenset(found)


def widening(program: Program, rule: Rule) -> Iterator[frozenset[str]]:
    """The connecting rules; then also the sets and plain rules that they name; and one level more."""
    found = connecting(program, rule)
    for _ in range(3):
        yield found
        named = (program.rules[name] for name in _referred(program, [rule.name, *found]))
        found |= {each.name for each in named if each.kind == "set" or is_plain(each)}


def down_to_shared(program: Program, rule: Rule) -> frozenset[str]:
    """The sets that `rule` names, and each rule that only one of the rules which it names rests on."""
    below = [{name, *reach(program, name)} for name in _named(program, rule.name)]
    own = {each.name for each in rules_used(program, rule) if sum(each.name in one for one in below) == 1}
    return frozenset(own | {n for n in _referred(program, [rule.name]) if program.rules[n].kind == "set"})


def formulas(program: Program, rule: Rule) -> frozenset[str]:
    """The plain rules that `rule` reaches without passing through a sum."""
    return [*unfoldings(program, rule, is_plain)][-1]


def _referred(program: Program, names: Iterable[str]) -> list[str]:
    """The rules that these rules name, in any way."""
    targets = (node.target for part in program.parts(names) for node in part.references)
    return [name for name in dict.fromkeys(targets) if name in program.rules]


def _named(program: Program, name: str) -> list[str]:
    """The rules with a number for a value that its formula looks up, parameters and `previous` aside."""
    nodes = typed.walk(*(part.body for part in program.rules[name].parts))
    names = dict.fromkeys(n.target for n in nodes if isinstance(n, typed.Lookup) and not n.lagged)
    rules = (program.rules[each] for each in names if each in program.rules)
    return [rule.name for rule in rules if rule.kind == "rule" and rule.type.kind == "number"]


def preconditions(program: Program, rule: Rule, tick: Callable[[], None]) -> list[Rule]:
    """Those that every run which can work out `rule` checks first: it skips one that lacks an input."""
    guards = program.of_kind("precondition")
    translator = Translator(program, program.rules, tick, {})
    asked = sorted(asked_about(program, reach(program, rule.name)))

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
