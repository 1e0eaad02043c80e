"""Rules as terms.

If a formula evaluates without error, then its term has that value and the facts noted on the way are true.
Nothing else is promised, so a fact carries the conditions under which the evaluator would get to it.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import assert_never, cast

from tariff_engine.analysis.proofs.general import cells, times
from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.arithmetic import Algebra
from tariff_engine.analysis.proofs.general.cells import sort_of
from tariff_engine.analysis.proofs.general.stand_ins import OR_ELSE, extreme_or_else
from tariff_engine.analysis.proofs.general.sums import count, exists, for_all, total
from tariff_engine.analysis.proofs.general.terms import FALSE, ONE, TRUE, ZERO, Term
from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.function_forms import NoFormError
from tariff_engine.core.program import Part, Program, Rule

Key = tuple[Term, ...]
Summed = Callable[[Sequence[Term], Term, Term], Term]  # the form that a `sum` is put in
Limits = Mapping[str, Sequence[tuple[str, Term]]]  # how every value of a rule compares with a constant


@dataclass(frozen=True)
class Fact:
    """For all `variables`, if `condition` then `claim`; or else evaluation fails at `origin`."""

    claim: Term
    origin: typed.Node | None = None
    condition: Term = TRUE
    variables: Key = ()


@dataclass(frozen=True)
class Place:
    """Where a formula is being read: the indices' values, and what must hold to get there."""

    values: Mapping[str, Term]
    facts: list[Fact]
    condition: Term = TRUE
    variables: Key = ()

    def given(self, condition: Term) -> Place:
        return replace(self, condition=t.both(self.condition, condition))

    def ranging(self, new: Mapping[str, Term]) -> Place:
        return replace(self, values={**self.values, **new}, variables=(*self.variables, *new.values()))

    def among_peers(self, node: typed.Allocate) -> Place:
        """Without the indices in which the peers differ."""
        among = {index.name for index in node.among}
        return replace(self, values={name: value for name, value in self.values.items() if name not in among})

    def note(self, *facts: Fact) -> None:
        for fact in facts:
            condition = t.both(self.condition, fact.condition)
            self.facts.append(Fact(fact.claim, fact.origin, condition, self.variables + fact.variables))


def place_of(part: Part, key: Sequence[Term], facts: list[Fact]) -> Place:
    return Place({index.name: value for index, value in zip(part.indices, key, strict=True)}, facts)


class Translator:
    """Rules in `unfolded`, and parameters, are replaced by their formulas; others stay unknown functions.

    A subclass may note more by extending `term`, `scan`, `rule_value` and `allocate`.
    """

    def __init__(
        self,
        program: Program,
        unfolded: Collection[str],
        tick: Callable[[], None],
        limits: Limits,
        summed: Summed = total,
        regroups: bool = False,
    ) -> None:
        self.program, self.unfolded, self._tick = program, unfolded, tick
        self._limits, self._summed, self._regroups = limits, summed, regroups
        self._values: dict[tuple[Rule, Key, bool], tuple[Term, list[Fact]]] = {}
        self._rows: dict[tuple[Part, Key], Term] = {}
        self._looking_back = False

    def has(self, rule: Rule, key: Key) -> Term:
        if rule.kind == "set" and rule.name not in self.unfolded:
            return t.apply(("has", rule.name), "bool", *key)
        return t.either(*(self._row(part, key) for part in rule.parts))

    def formula(self, rule: Rule, key: Key) -> tuple[Term, list[Fact]]:
        """The value at a key that the rule has."""
        held = (rule, key, self._looking_back)
        if held not in self._values:
            facts: list[Fact] = []
            rows = [self._row(part, key) if len(rule.parts) > 1 else TRUE for part in rule.parts]
            values = [
                self.term(part.body, place_of(part, key, facts).given(row))
                for part, row in zip(rule.parts, rows, strict=True)
            ]
            self._values[held] = _first(rows[:-1], values), list(dict.fromkeys(facts))
        return self._values[held]

    def is_kept(self, condition: Rule, key: Key, variables: Key = ()) -> Fact:
        """That the condition is true at the key, if it has that row."""
        return Fact(self.formula(condition, key)[0], None, self.has(condition, key), variables)

    def clauses(self, clauses: Sequence[typed.Clause], at: Place) -> tuple[list[Term], Term, Place]:
        """The variables that they bring in, which values of those they allow, and the place after them."""
        known, guards = len(at.variables), []
        for clause in clauses:
            if isinstance(clause, typed.Filter):
                guards.append(self.term(clause.condition, at))
            else:
                names = [s.name for s in clause.slots if isinstance(s, typed.Variable)]
                new = {name: t.fresh() for name in names if name not in at.values}
                guards.append(self.scan(clause, new, at))
                at = at.ranging(new)
            at = at.given(guards[-1])
        return list(at.variables[known:]), t.both(*guards), at

    def term(self, node: typed.Expr, at: Place) -> Term:
        self._tick()
        node, sort = cast(typed.Form, node), sort_of(node.type)
        match node:
            case typed.Constant():
                return cells.literal(node.value, node.type)
            case typed.Variable():
                return at.values[node.name]
            case typed.Step():
                return self.term(node.value, at)
            case typed.Lookup():
                return self._lookup(node, at)
            case typed.Exists():
                return self._is_there(node, tuple(self.term(part, at) for part in node.key))
            case typed.Given():
                return t.apply(("given", node.target), "bool")
            case typed.PeriodEdge():
                return times.period_edge(node.type.kind, node.last)
            case typed.Logic():
                left, is_and = self.term(node.left, at), node.operator == "and"
                right = self.term(node.right, at.given(left if is_and else t.negate(left)))
                return t.both(left, right) if is_and else t.either(left, right)
            case typed.Cases():
                return self._cases(node, at)
            case typed.Aggregate():
                return self._aggregate(node, at)
            case typed.Allocate():
                return self.allocate(node, at)
            case typed.Fail():
                at.note(Fact(FALSE, node))
                return t.constant(0, sort)
        operands = [self.term(child, at) for child in node.children if isinstance(child, typed.Expr)]
        if isinstance(node, typed.Arithmetic) and node.operator == "/":
            at.note(Fact(t.compare(operands[1], "!=", ZERO), node))
        return _operation(node, operands)

    def _row(self, part: Part, key: Key) -> Term:
        # Asking for one row does not run the clauses for the others, so their facts are dropped.
        if (part, key) not in self._rows:
            self._rows[part, key] = exists(*self.clauses(part.clauses, place_of(part, key, []))[:2])
        return self._rows[part, key]

    def scan(self, scan: typed.Scan, new: Mapping[str, Term], at: Place) -> Term:
        ignored = {position: t.fresh() for position, slot in enumerate(scan.slots) if slot is None}
        inner = replace(at, values={**at.values, **new})
        key = tuple(self.term(slot, inner) if slot else ignored[n] for n, slot in enumerate(scan.slots))
        return t.either(
            *(exists(list(ignored.values()), self._among(rows, key, at)) for rows in scan.sources)
        )

    def _among(self, rows: typed.Rows, key: Key, at: Place) -> Term:
        if isinstance(rows, typed.RuleRows):
            return self.has(self.program.rules[rows.target], key)
        if isinstance(rows, typed.TableRows):
            return cells.scanned(self.program.schemas[rows.target], rows.columns, key, rows.extent != "all")
        first, last = self.term(rows.first, at), self.term(rows.last, at)
        if first is last:
            return t.compare(key[0], "==", first)
        if self._regroups and (held := times.hours_by_holder(self.program.calendar, first, last, key[0])):
            return held
        return t.both(t.compare(first, "<=", key[0]), t.compare(key[0], "<=", last))

    def _is_there(self, node: typed.Lookup | typed.Exists, key: Key) -> Term:
        if rule := self.program.rules.get(node.target):
            return self.has(rule, key)
        return cells.present(self.program.schemas[node.target], node.column, key)

    def _lookup(self, node: typed.Lookup, at: Place) -> Term:
        key = tuple(self.term(part, at) for part in node.key)
        there = self._is_there(node, key)
        if node.column is not None:
            value = cells.cell(self.program.schemas[node.target], node.column, key)
        else:
            value = self.rule_value(node, key, at.given(there) if node.fallback else at)
        if node.fallback:
            return t.choose(there, value, self.term(node.fallback, at.given(t.negate(there))))
        at.note(Fact(there, node))
        return value

    def rule_value(self, node: typed.Lookup, key: Key, at: Place) -> Term:
        rule = self.program.rules[node.target]
        unknown = t.apply(("rule", rule.name), sort_of(rule.type), *key)
        limits = self._limits.get(rule.name, ())
        for op, end in limits:
            unknown = t.make("max" if op == ">=" else "min", "real", [end, unknown])
        if (rule.name not in self.unfolded and rule.kind != "parameter") or (
            node.lagged and self._looking_back
        ):
            return unknown
        before, self._looking_back = self._looking_back, self._looking_back or node.lagged
        value, facts = self.formula(rule, key)
        self._looking_back = before
        at.note(*facts, *(Fact(t.compare(value, op, end)) for op, end in limits))
        if node.lagged:
            at.note(Fact(t.compare(unknown, "==", value)))
        return unknown if node.lagged else value

    def _cases(self, node: typed.Cases, at: Place) -> Term:
        if found := extreme_or_else(node):
            return self._extreme_or_else(*found, at)
        conditions, values = [], []
        for when, then in node.branches:
            conditions.append(self.term(when, at))
            values.append(self.term(then, at.given(conditions[-1])))
            at = at.given(t.negate(conditions[-1]))
        if node.otherwise:
            return _first(conditions, [*values, self.term(node.otherwise, at)])
        at.note(Fact(FALSE, node))
        return _first(conditions[:-1], values)

    def _extreme_or_else(self, node: typed.Aggregate, default: typed.Expr, at: Place) -> Term:
        """One unknown value. As a choice, it would hide a statement about every row inside a number."""
        variables, guard, inner = self.clauses(node.clauses, at)
        body, empty = self.term(node.body, inner), t.negate(exists(variables, guard))
        stand_in, shape = self.term(default, at.given(empty)), t.bind(node.operator, variables, guard, body)
        result = t.apply((node.operator, shape.label, OR_ELSE), sort_of(node.type), *shape.args, stand_in)
        inner.note(Fact(t.compare(result, "<=" if node.operator == "min" else ">=", body)))
        reached = exists(variables, t.both(guard, t.compare(body, "==", result)))
        at.note(Fact(t.either(reached, t.both(empty, t.compare(result, "==", stand_in)))))
        return result

    def _aggregate(self, node: typed.Aggregate, at: Place) -> Term:
        variables, guard, inner = self.clauses(node.clauses, at)
        body = self.term(node.body, inner)
        match node.operator:
            case "any":
                return exists(variables, t.both(guard, body))
            case "all":
                return for_all(variables, guard, body)
            case "count":
                return count(variables, guard, body)
            case "sum":
                return self._summed(variables, guard, body)
            case "mean":
                at.note(Fact(exists(variables, guard), node))
                return t.multiply(total(variables, guard, body), t.inverse(total(variables, guard, ONE)))
        shape = t.bind(node.operator, variables, guard, body)
        result = t.apply((node.operator, shape.label), sort_of(node.type), *shape.args)
        if node.operator in ("min", "max"):
            inner.note(Fact(t.compare(result, "<=" if node.operator == "min" else ">=", body)))
            at.note(Fact(exists(variables, t.both(guard, t.compare(body, "==", result))), node))
        elif AGGREGATES[node.operator].needs_rows:
            at.note(Fact(exists(variables, guard), node))
        return result

    def allocate(self, node: typed.Allocate, at: Place) -> Term:
        variables, peers, inner = self.clauses([node.peers], at.among_peers(node))
        self.term(node.weight, inner)  # for its facts
        step, amount = self.term(node.step, at), self.term(node.total, at)

        def share(place: Place) -> Term:
            return t.apply(node, "real", *(place.values[name] for name in sorted(at.values)))

        paid = total(variables, peers, share(inner))
        if not node.down:
            at.note(Fact(t.compare(paid, "==", amount), node))
        if node.is_plain:
            return share(at)
        caps = (self.term(node.cap, at), self.term(node.cap, inner)) if node.cap else None
        for op, signed in ((">=", lambda term: term), ("<=", t.minus)):
            claims = [t.compare(signed(share(at)), ">=", ZERO)]
            claims += [t.compare(signed(share(at)), "<=", caps[0])] if caps else []
            sharing = at.given(t.compare(amount, op, ZERO))
            sharing.note(Fact(t.both(*claims), node))
            if node.down:  # only a row that is under its cap loses anything, and less than a step
                under = count(
                    variables, peers, t.compare(signed(share(inner)), "<", caps[1]) if caps else TRUE
                )
                left = signed(t.add(amount, t.minus(paid)))
                small = t.both(t.compare(left, ">", ZERO), t.compare(left, "<", t.multiply(under, step)))
                small = t.either(t.compare(left, "==", ZERO), small)
                sharing.note(Fact(t.both(small, t.compare(signed(paid), ">=", ZERO)), node))
        return share(at)


def _first(conditions: Sequence[Term], values: Sequence[Term]) -> Term:
    """The value of the first condition that holds, or else the one value left over."""
    result = values[-1]
    for condition, value in reversed(list(zip(conditions, values[:-1], strict=True))):
        result = t.choose(condition, value, result)
    return result


def _operation(node: typed.Operation, operands: Sequence[Term]) -> Term:
    first, last = operands[0], operands[-1]
    match node:
        case typed.Unary():
            return t.negate(first) if node.operator == "not" else t.minus(first)
        case typed.Arithmetic(operator="+" | "-"):
            return t.add(first, last if node.operator == "+" else t.minus(last))
        case typed.Arithmetic():
            return t.multiply(first, last if node.operator == "*" else t.inverse(last))
        case typed.Compare():
            return t.compare(first, node.operator, last)
        case typed.Call(function=function):
            try:
                return cast(Term, function.solver(Algebra(), *operands))
            except NoFormError:
                unknown = t.apply(function.symbol, sort_of(node.type), *operands)
                return t.make("max", "real", [ZERO, unknown]) if function.never_negative else unknown
        case typed.CalendarCall():
            return times.call(node, operands)
        case typed.Measure():
            return t.multiply(t.constant(node.tick), t.make("real", "real", operands))
        case typed.Ticks():
            if first.op == "const" and first.label % node.tick == 0:
                return t.constant(first.label // node.tick, "int")
            return t.apply(("ticks", node.tick), "int", first)
    assert_never(node)
