"""What each form of the language means, one value at a time.

Here each number is put in as soon as it is met. `Symbolic` takes the same steps with symbols.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Protocol, assert_never, cast

from tariff_engine.core import calendar_functions, typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.calendar_functions import MOST_TICKS, OUT_OF_RANGE, CalendarError
from tariff_engine.core.function_forms import POSITIVE_STEP, Need
from tariff_engine.core.powers import digits
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.vectors import ARITHMETIC, COMPARISONS
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import Site, find_row
from tariff_engine.evaluation.look_back import Carrier
from tariff_engine.evaluation.symbolic.scans import Scanner, key_of
from tariff_engine.evaluation.symbolic.shares import apportion, reaching_caps
from tariff_engine.evaluation.symbolic.working import Event, Key, Term, Working
from tariff_engine.support.limits import MOST_POWER_DIGITS
from tariff_engine.tables.totals import exact_sum
from tariff_engine.values.types import Value

OPERATORS: dict[str, Callable[..., Any]] = {**ARITHMETIC, **COMPARISONS}
_Plain = typed.Leaf | typed.Operation | typed.Step | typed.Exists | typed.Logic | typed.Cases


class RuleValues(Protocol):
    """Where a formula's lookups of other rules are answered."""

    def has(self, rule: Rule, key: Sequence[int]) -> bool: ...
    def value(self, rule: Rule, key: Sequence[int]) -> Value | None: ...
    def members(self, rule: Rule) -> Iterable[Key]: ...


class Direct:
    """With `others`, a faster evaluator supplies the rules that a formula uses."""

    def __init__(self, context: Context, others: RuleValues | None = None) -> None:
        self._context = context
        self._others: RuleValues = others or self
        self._scanner = Scanner(context, self.term, self._others.members)
        self._carrier = Carrier()
        self._values: dict[tuple[Rule, Key], Value | None] = {}
        self._latest: dict[typed.Expr, tuple[Key, Term]] = {}

    def members(self, rule: Rule) -> list[Key]:
        return sorted(map(key_of, self._scanner.workings(rule, {})))

    def has(self, rule: Rule, key: Sequence[int]) -> bool:
        return bool(self._scanner.keys(rule, dict(enumerate(key))))

    def value(self, rule: Rule, key: Sequence[int]) -> Value | None:
        if (rule, tuple(key)) not in self._values:
            derived = self.derive(rule, key)
            self._values[rule, tuple(key)] = self.substitute(derived[1]) if derived else None
        return self._values[rule, tuple(key)]

    def derive(self, rule: Rule, key: Sequence[int]) -> tuple[Working, Term] | None:
        """One value as an expression, and how it came about; None if the rule has no such value."""
        for working in self._scanner.workings(rule, dict(enumerate(key))):
            return working, self.term(working.part.body, working)
        return None

    def substitute(self, term: Term) -> Value:
        return term if isinstance(term, int) else self._number(term)

    def term(self, node: typed.Expr, working: Working) -> Term:
        node = cast(typed.Form, node)
        if isinstance(node, typed.Lookup):
            event = self._lookup(node, working)
        elif isinstance(node, typed.Aggregate) and node.role == "":
            event = Event(node, self._unexplained(node, working))
        elif isinstance(node, typed.Aggregate):
            event = self._aggregate(node, working)
        elif isinstance(node, typed.Allocate):
            event = self._allocate(node, working)
        else:
            event = Event(node, self._operation(node, working))
        working.events.append(event)
        return event.term

    def _number(self, term: Term) -> Fraction:
        return cast(Fraction, term)

    def _term_of(self, number: Fraction) -> Term:
        return number

    def _symbol(self, node: typed.Lookup, key: Key, value: Fraction) -> Term:
        return value

    def _total(self, terms: Sequence[Term]) -> Term:
        return exact_sum(terms)

    def _applied(self, name: str, compute: Callable[..., Any], terms: Sequence[Term]) -> Term:
        return compute(*terms)

    def _site(self, working: Working) -> Site:
        return Site(self._context, working.part, list(working.indices.values()))

    def _operation(self, node: _Plain, working: Working) -> Term:
        def term(operand: typed.Expr) -> Term:
            return self.term(operand, working)

        match node:
            case typed.Variable():
                return working.value(node)
            case typed.Constant(value=Fraction() as number):
                return self._term_of(number)
            case typed.Constant():
                return self._context.dataset.encode(node.value)
            case typed.Step():
                if node.value not in working.steps:
                    working.steps[node.value] = term(node.value)
                return working.steps[node.value]
            case typed.Exists():
                key, rule = tuple(map(term, node.key)), self._context.program.rules.get(node.target)
                return self._others.has(rule, key) if rule else self._row(node, key) is not None
            case typed.Given():
                return self._context.dataset.tables[node.target].given
            case typed.PeriodEdge():
                return self._context.period_edge(node)
            case typed.Unary():
                return -term(node.operand) if node.operator == "-" else not term(node.operand)
            case typed.Arithmetic():
                left, right = term(node.left), term(node.right)
                if node.operator == "/" and self._number(right) == 0:  # before sympy can cancel x / x
                    raise self._site(working).zero_divisor(node)
                return OPERATORS[node.operator](left, right)
            case typed.Compare():
                return OPERATORS[node.operator](
                    self.substitute(term(node.left)), self.substitute(term(node.right))
                )
            case typed.Logic(operator="and"):
                return term(node.left) and term(node.right)
            case typed.Logic():
                return term(node.left) or term(node.right)
            case typed.Cases():
                taken = next((then for when, then in node.branches if term(when)), node.otherwise)
                if taken is None:
                    raise self._site(working).no_case(node)
                return term(taken)
            case typed.Call(function=function):
                terms = [term(operand) for operand in node.operands]
                for need in function.needs:
                    self._require(need, node.operands[need.position], terms[need.position], working)
                if function.has_faults and (fault := function.fault(*map(self._number, terms))):
                    raise self._site(working).unmet(fault, node.operands[fault.position])
                return self._applied(function.symbol, function.exact, terms)
            case typed.CalendarCall():
                kinds, operands = (
                    (node.type.kind, node.operands[0].type.kind),
                    [term(each) for each in node.operands],
                )
                try:
                    return calendar_functions.call(
                        self._context.program.calendar, node.function, *kinds, operands
                    )
                except CalendarError as error:
                    raise self._site(working).no_such_time(node, str(error)) from None
            case typed.Ticks():
                ticks = self._number(term(node.value)) / node.tick
                if ticks.denominator != 1:
                    raise self._site(working).uneven_move(node)
                if abs(ticks) > MOST_TICKS:
                    raise self._site(working).no_such_time(node, OUT_OF_RANGE)
                return int(ticks)
            case typed.Measure():
                return self._term_of(term(node.value) * node.tick)
            case typed.Fail():
                raise self._site(working).error(node.span, node.cause, node.remedy)
        assert_never(node)

    def _require(self, need: Need, operand: typed.Expr, term: Term, working: Working) -> None:
        if need.is_broken_by(self._number(term)):
            raise self._site(working).unmet(need, operand)

    def _row(self, node: typed.Lookup | typed.Exists, key: Key) -> int | None:
        table = self._context.table(node.target)
        self._context.require_usable(node, key, 1)
        row = self._find_row(node.target, key)
        return None if row is None or table.is_blank(node.column or "", row) else row

    def _find_row(self, target: str, key: Key) -> int | None:
        return find_row(self._context.table(target), key)

    def _lookup(self, node: typed.Lookup, working: Working) -> Event:
        key, value = tuple(self.term(part, working) for part in node.key), None
        if node.column is not None:
            if (row := self._row(node, key)) is not None:
                value = self._context.table(node.target).cell(node.column, row)
        elif node.lagged:
            rule = self._context.program.rules[node.target]
            value = self._carrier.look_back(
                (rule, key), lambda: self._others.value(rule, key), lambda: self._site(working).circular(node)
            )
        else:
            value = self._others.value(self._context.program.rules[node.target], key)
        if value is None:
            if node.fallback is None:
                raise self._site(working).missing(node, key)
            return Event(node, self.term(node.fallback, working))
        return Event(node, self._symbol(node, key, value) if isinstance(value, Fraction) else value, key)

    def _rows_of(self, node: typed.Aggregate, working: Working) -> Iterable[Working]:
        return self._scanner.expand(node.clauses, working.afresh())

    def _aggregate(self, node: typed.Aggregate, working: Working) -> Event:
        rows = tuple((row, self.term(node.body, row)) for row in self._rows_of(node, working))
        terms, entry = [term for _, term in rows], AGGREGATES[node.operator]
        if not terms and entry.needs_rows:
            raise self._site(working).empty(node)
        if entry.multiplies and digits(map(self._number, terms)) > MOST_POWER_DIGITS:
            raise self._site(working).long_product(node)
        if node.operator in ("sum", "mean"):  # left open, so that sympy can collect the terms
            total = self._total(terms) / (len(terms) if node.operator == "mean" else 1)
        else:
            total = self._applied(node.operator, lambda *values: entry.exact(values), terms)
        return Event(node, total, terms=rows)

    def _unexplained(self, node: typed.Aggregate, working: Working) -> Term:
        """Its terms are never shown, so the rows of a sum that all ask for it can share one working."""
        key = tuple(value for name, (_, value) in sorted(working.indices.items()) if name in node.variables)
        if node not in self._latest or self._latest[node][0] != key:
            value = self.substitute(self._aggregate(node, working).term)
            self._latest[node] = key, self._term_of(value) if isinstance(value, Fraction) else value
        return self._latest[node][1]

    def _allocate(self, node: typed.Allocate, working: Working) -> Event:
        step = self.term(node.step, working)
        self._require(POSITIVE_STEP, node.step, step, working)
        total = self._number(self.term(node.total, working) / step)
        if total.denominator != 1 and not node.down:
            raise self._site(working).uneven_total(node)
        peers = self._scanner.expand((node.peers,), working.afresh(without=node.among))
        by_key = {tuple(map(peer.value, node.among)): peer for peer in peers}
        keys = sorted(by_key)
        rows = tuple((by_key[key], self.term(node.weight, by_key[key])) for key in keys)
        weights = [self._number(weight) for _, weight in rows]
        caps = [self._number(self.term(node.cap, peer)) for peer, _ in rows] if node.cap else []
        for operand, values in zip(() if node.is_plain else node.of_each_peer, (weights, caps), strict=False):
            for (peer, _), value in zip(rows, values, strict=True):
                if value < 0:
                    raise self._site(peer).negative_in_share(node, operand)
        if total and sum(weights) == 0:
            raise self._site(working).no_weight(node)
        limits, sign = [cap // self._number(step) for cap in caps], -1 if total < 0 else 1
        reached = reaching_caps(abs(total), weights, limits) if node.cap else {}
        left = abs(total) - sum(reached.values())
        free = [Fraction(0) if at in reached else weight for at, weight in enumerate(weights)]
        if left and sum(free) == 0:
            raise self._site(working).caps_too_low(node)
        own = keys.index(tuple(map(working.value, node.among)))
        share = left * free[own] // sum(free) if node.down and left else apportion(int(left), free)[own]
        capped = tuple((rows[at][0], sign * cap * step) for at, cap in sorted(reached.items()))
        return Event(node, sign * reached.get(own, share) * step, terms=rows, capped=capped)
