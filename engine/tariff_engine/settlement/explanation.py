"""How one value came about, down to source rows. No trace is stored: the value is worked out again."""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import cast

from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import disagreement, find_row
from tariff_engine.evaluation.index_values import find_rule, parse_key
from tariff_engine.evaluation.symbolic.batched import Batched
from tariff_engine.evaluation.symbolic.working import Event, Key, Working
from tariff_engine.evaluation.symbolic.working_text import Reading, as_written
from tariff_engine.rulebooks.timeline import version_records
from tariff_engine.settlement.explanation_records import Explanation, Step, Sum, Term
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.schema import plain_name
from tariff_engine.tables.table import Dataset
from tariff_engine.tables.totals import exact_sum
from tariff_engine.values.calendars import Period
from tariff_engine.values.text import decimal_places, decimal_text, least_places
from tariff_engine.values.types import Type, Value

_DEEPEST_BY_DEFAULT = 12


def explain(
    program: Program,
    dataset: Dataset,
    period: Period | None,
    rule: str,
    key: Mapping[str, str],
    *,
    depth: int | None = None,
    terms: int = 5,
) -> Explanation:
    """`depth` counts levels of rules. Without it all levels open, but a sum opens only its first term,
    and only if that is a rule which has not been shown yet.
    """
    found = find_rule(program, rule)
    return Explainer(Context(program, dataset, period), depth, terms).explain(
        found, parse_key(found, key, dataset)
    )


def no_value(rule: Rule, key: Mapping[str, str], period: Period | None) -> TariffError:
    named = ", ".join(f"{index}={text}" for index, text in key.items())
    cause = f"`{rule.name}` has no value" + (f" for {named}" if named else "")
    remedy = f"It has values for [{rule.declaration.header}]" + (
        f", in the period {period}." if period else "."
    )
    return TariffError(Problem(cause, remedy, rule.declaration.name.span))


class Explainer:
    def __init__(self, context: Context, depth: int | None, terms: int) -> None:
        self._context, self._depth, self._terms = context, depth, terms
        self._columnar = Columnar(context)
        self._symbolic = Batched(context, self._columnar)
        self._explained: set[tuple[Rule, Key]] = set()

    def explain(self, rule: Rule, key: Key) -> Explanation:
        self._explained.clear()
        if not self._columnar.has(rule, key):
            raise no_value(rule, self._context.shown_key(rule.indices, key), self._context.period)
        return self._rule(rule, key, _DEEPEST_BY_DEFAULT if self._depth is None else max(self._depth, 1))

    def _head(
        self, name: str, key: dict[str, str], value: Value, of: Type, place: tuple[str, int]
    ) -> Explanation:
        shown = text = self._context.dataset.show(value, of)
        exact = unit = None
        if isinstance(value, Fraction):
            number, unit = value / of.unit.scale, of.unit.name
            text, exact = (
                decimal_text(number, least_places(of)),
                str(number) if decimal_places(number) is None else None,
            )
        elif of.is_time:
            text = of.grain.iso(self._context.program.calendar, value)
        return Explanation(plain_name(name), key, None, text, exact, unit, shown, *place)

    def _authority(self, head: Explanation, declared: Declaration) -> Explanation:
        version = version_records(self._context.program.timeline)[declared.book, declared.version]
        del version["temporary"]
        return replace(
            head,
            about=declared.about,
            citations=declared.citations,
            assumptions=declared.assumptions,
            version=version,
        )

    def _rule(self, rule: Rule, key: Key, levels: int) -> Explanation:
        part = self._columnar.part(rule, key)
        if levels > 0 and (rule, key) not in self._explained:
            self._columnar.require_explainable(part, key)
        value = self._columnar.value(rule, key)
        assert value is not None
        place = (part.declaration.span.source.name, part.declaration.span.line)
        head = self._head(rule.name, self._context.shown_key(rule.indices, key), value, rule.type, place)
        if (rule, key) in self._explained or (levels < 1 and rule.kind != "parameter"):
            return replace(head, folded="shown above" if (rule, key) in self._explained else "not opened")
        self._explained.add((rule, key))
        derived = self._symbolic.derive(rule, key)
        if derived is None or self._symbolic.substitute(derived[1]) != value:
            raise disagreement(rule.name, part.declaration.name.span)
        head, reading = (
            self._authority(head, part.declaration),
            Reading(self._context, self._symbolic, derived[0]),
        )
        if part.overridden:
            return replace(head, notes=[f"set for this run; the rulebook says {part.body.span.one_line}"])
        if rule.kind == "set":
            head = replace(head, formula=part.declaration.header)
        else:
            head = replace(
                head, formula=as_written(part.body.span), with_values=reading.with_values(part.body)
            )
        sums, uses = self._below(derived[0], levels - 1)
        return replace(head, steps=_steps(reading), notes=reading.notes(), sums=sums, uses=uses)

    def _below(
        self, working: Working, levels: int, is_term: bool = False
    ) -> tuple[list[Sum], list[Explanation]]:
        """Direct uses open before sums do, so that the value's own story is told first."""
        uses: dict[object, Explanation] = {}
        opened = {rule.name for rule, _ in self._explained} if is_term and self._depth is None else set()
        for event in working.events:
            node = event.node
            if isinstance(node, typed.Lookup) and event.key is not None:
                identity = (node.target, node.column, event.key)
                if identity not in uses:
                    uses[identity] = self._use(node, event.key, 0 if node.target in opened else levels)
        events = {event.node: event for event in working.events}
        sums = [
            self._sum(node, event, working, levels)
            for node, event in events.items()
            if isinstance(node, typed.Aggregate | typed.Allocate)
            and not (isinstance(node, typed.Aggregate) and node.role == "")
            and node.span != working.part.declaration.name.span  # where the guards on versions are placed
        ]
        return sums, list(uses.values())

    def _use(self, node: typed.Lookup, key: Key, levels: int) -> Explanation:
        if node.column is None:
            # A carried balance would otherwise unroll every period before it.
            levels = min(levels, 1) if node.lagged and self._depth is None else levels
            return self._rule(self._context.program.rules[node.target], key, levels)
        table = self._context.table(node.target)
        row, columns = find_row(table, key) or 0, table.schema.columns
        named = {
            n: self._context.dataset.show(part, columns[n].type)
            for n, part in zip(table.schema.key, key, strict=True)
        }
        value, column = table.cell(node.column, row), columns[node.column]
        head = replace(
            self._head(node.target, named, value, column.type, table.origin(row)),
            column=column.name,
            found_in=table.found_in(column.name, row),
        )
        declared = self._context.program.tables.get(node.target)
        return self._authority(head, declared) if declared else head

    def _sum(self, node: typed.Aggregate | typed.Allocate, event: Event, outer: Working, levels: int) -> Sum:
        operator, body = (
            (node.operator, node.body) if isinstance(node, typed.Aggregate) else ("allocate", node.weight)
        )
        among = {index.name for index in node.among} if isinstance(node, typed.Allocate) else set()
        rows = [(working, self._symbolic.substitute(term)) for working, term in event.terms]

        def order(row: tuple[Working, Value]) -> tuple[bool, Value]:
            """The weight of the row being explained comes first."""
            is_other = bool(among) and any(
                row[0].indices[name][1] != outer.indices[name][1] for name in among
            )
            return is_other, _rank(operator, row[1])

        leading = heapq.nsmallest(self._terms, rows, key=order)
        show, terms = self._context.dataset.show, []
        for position, (working, value) in enumerate(leading):
            reading = Reading(self._context, self._symbolic, working)
            own = [
                index
                for name, (index, _) in working.indices.items()
                if name in among or name not in outer.indices
            ]
            inner, uses = self._below(
                working, levels if position == 0 or self._depth is not None else 0, is_term=True
            )
            for use in (use for each in inner for term in each.terms for use in term.uses):
                if use not in uses:
                    uses.append(use)
            terms.append(
                Term(
                    reading.key(own), show(value, body.type), reading.with_values(body), reading.notes(), uses
                )
            )
        adds = operator in ("sum", "mean", "allocate") and len(rows) > len(terms)
        rest = show(_total(rows) - _total(leading), body.type) if adds else None
        shown = show(self._symbolic.substitute(event.term), node.type)
        role = node.role if isinstance(node, typed.Aggregate) else None
        return Sum(operator, role or node.span.one_line, shown, len(rows), terms, rest)


def _total(rows: Sequence[tuple[Working, Value]]) -> Fraction:
    return exact_sum([cast(Fraction, value) for _, value in rows])


def _rank(operator: str, term: Value) -> Value:
    """The terms that decide the result come first."""
    return term if operator in ("min", "all") else -term if operator == "max" or term > 0 else term


def _steps(reading: Reading) -> list[Step]:
    used = {
        event.node.name: event.node
        for event in reading.working.events
        if isinstance(event.node, typed.Step) and event.node.is_written
    }
    return [
        Step(name, as_written(step.value.span), reading.with_values(step.value), reading.value(step))
        for name, step in used.items()
    ]
