"""The language over unknown data. Each value comes with the condition that working it out does not fail."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import assert_never, cast

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs import values as v
from tariff_engine.analysis.proofs.data import Data
from tariff_engine.analysis.proofs.effort import UndecidedError
from tariff_engine.analysis.proofs.scans import Indices, Outcome, Scanner
from tariff_engine.analysis.proofs.shares import limited_shares
from tariff_engine.analysis.proofs.terms import ONE, ZERO, Number, Truth
from tariff_engine.analysis.proofs.values import Key, Unknown
from tariff_engine.core import calendar_functions, typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.function_forms import NoFormError
from tariff_engine.core.program import Rule

_ARITHMETIC = {"+": t.plus, "-": t.minus, "*": t.times, "/": t.over}
_Other = (
    typed.Constant
    | typed.Given
    | typed.PeriodEdge
    | typed.Fail
    | typed.Lookup
    | typed.Exists
    | typed.Cases
    | typed.Aggregate
    | typed.Allocate
    | typed.Logic
)
Found = tuple[Truth, Unknown, Truth]  # whether there is a value, the value, and that nothing fails


class Evaluator:
    """The division or cases in `excused` never fail, which tells their failure from any other."""

    def __init__(self, data: Data, excused: typed.Expr | None = None) -> None:
        self.scanner = Scanner(data, self.evaluate)
        self.facts: list[Truth] = []  # true for all data, but slow for z3 to find
        self._data, self._context, self._excused = data, data.scope.context, excused
        self._values: dict[tuple[Rule, Key], Found] = {}
        self._outcomes: dict[object, Outcome] = {}
        self._shares: dict[object, list[Number]] = {}

    def table(self, rule: Rule) -> tuple[list[Found], Truth]:
        """Each row that a rule may have, and that listing them does not fail."""
        rows, listed = self.scanner.rows(rule)
        return [self._value(rule, key) for key in dict.fromkeys(key for _, key, _ in rows)], listed

    def evaluate(self, node: typed.Expr, indices: Indices) -> Outcome:
        self._data.effort.tick()
        node = cast(typed.Form, node)
        if isinstance(node, typed.Variable):
            return v.known(indices[node.name], node.type.kind), True
        if isinstance(node, typed.Step):
            return self.evaluate(node.value, indices)
        used = indices if isinstance(node, typed.Allocate) else node.variables
        identity = (node, *((name, indices.get(name)) for name in used))
        if identity not in self._outcomes:
            self._outcomes[identity] = self._work_out(node, indices)
        return self._outcomes[identity]

    def _work_out(self, node: typed.Operation | _Other, indices: Indices) -> Outcome:
        match node:
            case typed.Constant():
                return v.known(self._context.dataset.encode(node.value), node.type.kind), True
            case typed.Given():
                return self._data.given(node.target), True
            case typed.PeriodEdge():
                return {self._context.period_edge(node): True}, True
            case typed.Fail():
                return v.merged(node.type.kind, []), False
            case typed.Lookup() | typed.Exists():
                return self._lookup(node, indices)
            case typed.Cases():
                return self._cases(node, indices)
            case typed.Aggregate():
                return self._aggregate(node, indices)
            case typed.Allocate():
                return self._allocate(node, indices)
            case typed.Logic():
                left, fine = self.evaluate(node.left, indices)
                goes_on = left if node.operator == "and" else t.negated(left)
                right, also = (False, True) if goes_on is False else self.evaluate(node.right, indices)
                join = t.both if node.operator == "and" else t.either
                return join(left, right), t.both(fine, t.implies(goes_on, also))
        operands = [self.evaluate(child, indices) for child in node.children if isinstance(child, typed.Expr)]
        value, fine = self._operation(node, [value for value, _ in operands])
        return value, t.both(fine, *(each for _, each in operands))

    def _operation(self, node: typed.Operation, operands: Sequence[Unknown]) -> Outcome:
        first, last = operands[0], operands[-1]
        match node:
            case typed.Unary(operator="-"):
                return t.minus(ZERO, first), True
            case typed.Unary():
                return t.negated(first), True
            case typed.Arithmetic():
                safe = node.operator != "/" or node is self._excused or t.negated(t.equal(last, ZERO))
                return _ARITHMETIC[node.operator](first, last), safe  # type: ignore[operator]
            case typed.Compare():
                return v.compared(node.operator, node.left.type.kind, first, last), True
            case typed.Call():
                return _call(node, operands)
            case typed.Measure():
                return v.merged("number", [(when, count * node.tick) for count, when in first.items()]), True
            case typed.Ticks():
                if not isinstance(first, Fraction):
                    what = "a key is a value" if node.type.kind == "whole" else "a time is moved by an amount"
                    raise UndecidedError(f"{what} that depends on the data, at {node.span.place}")
                ticks = first / node.tick
                fits = ticks.denominator == 1 and abs(ticks) <= calendar_functions.MOST_TICKS
                return {int(ticks): True} if fits else {}, fits
            case typed.CalendarCall():
                return self._calendar(node, operands)
        assert_never(node)

    def _calendar(self, node: typed.CalendarCall, operands: Sequence[Unknown]) -> Outcome:
        calendar, kinds = self._context.program.calendar, (node.type.kind, node.operands[0].type.kind)
        results, defined = [], []
        for values, when in v.combinations(operands):
            self._data.effort.tick()
            try:
                results.append((calendar_functions.call(calendar, node.function, *kinds, values), when))
            except calendar_functions.CalendarError:
                defined.append(t.negated(when))
        return v.gathered(results), t.both(*defined)

    def _cases(self, node: typed.Cases, indices: Indices) -> Outcome:
        open_: Truth = True
        branches, defined = [], []
        for condition, then in (*node.branches, (None, node.otherwise)):
            if then is None or open_ is False:
                break
            holds, fine = self.evaluate(condition, indices) if condition else (True, True)
            defined.append(t.implies(open_, fine))
            taken, open_ = t.both(open_, holds), t.both(open_, t.negated(holds))
            if taken is not False:
                value, fine = self.evaluate(then, indices)
                branches.append((taken, value))
                defined.append(t.implies(taken, fine))
        return v.merged(node.type.kind, branches), t.both(*defined, node is self._excused or t.negated(open_))

    def _value(self, rule: Rule, key: Key) -> Found:
        if (rule, key) not in self._values:
            rows, listed = self.scanner.rows(rule, tuple(enumerate(key)))
            branches, defined = [], [listed]
            for part, _, there in rows:
                value, fine = self.evaluate(
                    part.body, {i.name: at for i, at in zip(part.indices, key, strict=True)}
                )
                branches.append((there, value))
                defined.append(t.implies(there, fine))
            there = t.either(*(there for there, _ in branches))
            self._values[rule, key] = there, v.merged(rule.type.kind, branches), t.both(*defined)
        return self._values[rule, key]

    def _find(self, node: typed.Lookup | typed.Exists, key: Key) -> Found:
        rule = self._context.program.rules.get(node.target)
        if rule and isinstance(node, typed.Lookup):
            return self._value(rule, key)
        if rule:
            members, fine = self.scanner.members(rule, tuple(enumerate(key)))
            return members.get(key, False), None, fine
        readable = self._data.readable(node.target)
        if node.column is None:
            return self._data.row(node.target, key), None, readable
        return *self._data.cell(node.target, key, node.column), readable

    def _lookup(self, node: typed.Lookup | typed.Exists, indices: Indices) -> Outcome:
        keys = [self.evaluate(part, indices) for part in node.key]
        branches, defined = [], [fine for _, fine in keys]
        for key, when in v.combinations([value for value, _ in keys]):
            self._data.effort.tick()
            there, value, fine = self._find(node, key)
            branches.append((t.both(when, there), value))
            defined.append(t.implies(when, fine))
        found = t.either(*(there for there, _ in branches))
        if isinstance(node, typed.Exists):
            return found, t.both(*defined)
        if node.fallback is None or found is True:
            return v.merged(node.type.kind, branches), t.both(found, *defined)
        value, fine = self.evaluate(node.fallback, indices)
        branches.append((t.negated(found), value))
        return v.merged(node.type.kind, branches), t.both(t.either(found, fine), *defined)

    def _each(
        self, clauses: Sequence[typed.Clause], body: typed.Expr, indices: Indices
    ) -> tuple[list[Indices], list[tuple[Truth, Unknown]], Truth]:
        rows, listed = self.scanner.expand(clauses, indices)
        outcomes = [(there, *self.evaluate(body, row)) for row, there in rows]
        defined = t.both(listed, *(t.implies(there, fine) for there, _, fine in outcomes))
        return [row for row, _ in rows], [(there, value) for there, value, _ in outcomes], defined

    def _aggregate(self, node: typed.Aggregate, indices: Indices) -> Outcome:
        _, rows, defined = self._each(node.clauses, node.body, indices)
        if AGGREGATES[node.operator].needs_rows:
            defined = t.both(defined, t.either(*(there for there, _ in rows)))
        match node.operator:
            case "any":
                return t.either(*(t.both(*row) for row in rows)), defined
            case "all":
                return t.both(*(t.implies(*row) for row in rows)), defined
            case "count":
                return v.total((t.both(*row), ONE) for row in rows), defined
            case "min" | "max":
                return v.extreme(node.operator, node.type.kind, rows), defined
            case "sum":
                return v.total(rows), defined
            case "mean":
                return t.over(v.total(rows), v.total((there, ONE) for there, _ in rows)), defined
            case "product":
                return reduce(t.times, [ONE, *(t.pick(there, value, ONE) for there, value in rows)]), defined
        raise _beyond(node.operator, node)

    def _allocate(self, node: typed.Allocate, indices: Indices) -> Outcome:
        (step, step_fine), (amount, fine) = (self.evaluate(each, indices) for each in (node.step, node.total))
        among = [index.name for index in node.among]
        others = {name: value for name, value in indices.items() if name not in among}
        rows, weights, listed = self._each((node.peers,), node.weight, others)
        by_key = {tuple(row[name] for name in among): each for row, each in zip(rows, weights, strict=True)}
        keys, total = sorted(by_key), t.over(amount, step)
        peers = tuple(by_key[key] for key in keys)
        if node.is_plain:
            shares, possible = self._plain_shares(total, peers)
        else:
            caps = None
            if node.cap:
                rows, amounts, caps_fine = self._each((node.peers,), node.cap, others)
                of = {tuple(row[n] for n in among): cap for row, (_, cap) in zip(rows, amounts, strict=True)}
                caps, listed = [t.over(of[key], step) for key in keys], t.both(listed, caps_fine)
            shares, possible, known = limited_shares(total, peers, caps, node.down, self._data.effort.tick)
            self.facts.append(t.implies(possible, known))
        share = dict(zip(keys, shares, strict=True)).get(tuple(indices[n] for n in among), ZERO)
        return t.times(share, step), t.both(step_fine, fine, listed, t.below(ZERO, step), possible)

    def _plain_shares(
        self, total: Number, peers: tuple[tuple[Truth, Number], ...]
    ) -> tuple[list[Number], Truth]:
        weightless = t.equal(v.total(peers), ZERO)
        possible = t.both(v.is_whole(total), t.implies(weightless, t.equal(total, ZERO)))
        if (total, peers) not in self._shares:
            shares = self._shares[total, peers] = v.apportioned(total, peers, self._data.effort.tick)
            paid = v.total((there, share) for (there, _), share in zip(peers, shares, strict=True))
            self.facts.append(t.implies(possible, t.equal(paid, total)))
        return self._shares[total, peers], possible


def _call(node: typed.Call, operands: Sequence[Unknown]) -> Outcome:
    if node.function.has_faults and all(isinstance(each, Fraction) for each in operands):
        return (ZERO, False) if node.function.fault(*operands) else (node.function.exact(*operands), True)
    met = [
        v.compared(">=" if need.may_be_zero else ">", "number", operands[need.position], ZERO)
        for need in node.function.needs
    ]
    try:
        return node.function.solver(v.Algebra(node.type.kind), *operands), t.both(*met)
    except NoFormError:
        raise _beyond(node.function.name, node) from None


def _beyond(name: str, node: typed.Expr) -> UndecidedError:
    return UndecidedError(f"the search cannot reason about `{name}`, at {node.span.place}")
