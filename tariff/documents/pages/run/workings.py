"""Every value behind the results, and how each came about, as plain data for the page's script.

value    [rule, index values, shown, working or None if it is left out]
working  {part, text: the formula with values, uses, from, tests, steps, notes, sums, exact, set};
             empty keys are absent
sum      {site, body, shown, terms, filtered, total, note, periods: {index, levels} as in periods.py}
term     [index values by name, shown, working]
use      [site, shown, link]; a site is a place in a formula
link     a value's number, or for source row `n` the number `-1 - n`, or None
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, cast

import numpy as np

from tariff.documents.pages.run.formulas import Formulas
from tariff.documents.pages.run.periods import grouped, subtotals
from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.traces import Exhausted, Tracer
from tariff_engine.evaluation.symbolic.working import Event, Key, Working
from tariff_engine.evaluation.symbolic.working_text import Reading
from tariff_engine.settlement.outputs import Result
from tariff_engine.tables.exact import Array
from tariff_engine.tables.totals import exact_sum
from tariff_engine.values import grains
from tariff_engine.values.text import decimal_places
from tariff_engine.values.types import Value

Entry = dict[str, Any]


class Workings:
    def __init__(self, context: Context, tracer: Tracer) -> None:
        self._context, self._tracer = context, tracer
        self._show = context.dataset.show
        self._numbers: dict[tuple[Rule, Key], int] = {}
        self._keys: list[tuple[Rule, Key]] = []
        self._linked: list[int] = []  # by the working being described
        self._days: dict[int, list[tuple[int, Fraction]]] = {}  # of a value that only adds dated terms
        self._addends: dict[int, list[int]] = {}  # of one that only adds other values
        self.matched: int | None = None  # rows of results that were asked for, if not all are added
        self.formulas = Formulas()
        self.values: list[list[Any]] = []
        self.rows: dict[tuple[str, int], int] = {}

    def add(self, rule: Rule, key: Key, value: Value) -> int:
        if (rule, key) not in self._numbers:
            self._numbers[rule, key] = len(self.values)
            self._keys.append((rule, key))
            labels = [self._show(part, index.type) for part, index in zip(key, rule.indices, strict=True)]
            self.values.append([rule.name, labels, self._show(value, rule.type), None])
        return self._numbers[rule, key]

    def add_rows(self, result: Result, rows: Array) -> list[int]:
        """They are added in the file's order, and their numbers given in the order of `rows`."""
        numbers = {
            row: self.add(
                result.rule,
                tuple(int(part[row]) for part in result.keys),
                cast(Value, result.values.item(row)),
            )
            for row in np.sort(rows).tolist()
        }
        return [numbers[row] for row in rows.tolist()]

    def work(self, number: int) -> list[int]:
        """Work out one value, if the effort allows, and give the values that it uses."""
        self._linked = []
        try:
            self.values[number][3] = self._whole(number)
        except Exhausted:
            return []
        return self._linked

    def days_of(self, rule: Rule, key: Key) -> list[tuple[int, Fraction]] | None:
        """A value's amounts by day, if it was worked out and is nothing but sums of dated terms."""
        pending, found = [self._numbers.get((rule, key), -1)], []
        for number in pending:
            if number in self._days:
                found += self._days[number]
            elif number in self._addends:
                pending += self._addends[number]
            else:
                return None
        return found

    def open(self, first: Iterable[int]) -> None:
        """Work out `first` and what they use, a level at a time, until done or out of effort.

        The first value met of each rule goes ahead, so that even a cut report has paths to source rows.
        """
        pending, met = deque(first), set()
        tried: set[int] = set()
        while pending and not self._tracer.spent:
            number = pending.popleft()
            if number in tried:
                continue
            tried.add(number)
            for used in self.work(number):
                rule = self._keys[used][0]
                (pending.append if rule in met else pending.appendleft)(used)
                met.add(rule)

    def _whole(self, number: int) -> Entry:
        rule, key = self._keys[number]
        working = self._tracer.trace(rule, key)
        part = working.part
        entry = self._describe(working, None if rule.kind == "set" else part.body, part.clauses)
        if part.overridden:
            entry = {"set": True}
        elif isinstance(part.body, typed.Aggregate) and part.body.operator == "sum":
            self._note_addends(number, part.body, working)
        if exact := _fraction(self._tracer.values.value(rule, key), rule):
            entry["exact"] = exact
        return entry | {"part": self.formulas.part(part)}

    def _note_addends(self, number: int, node: typed.Aggregate, working: Working) -> None:
        event = next(each for each in working.events if each.node is node)
        dated, body = self._dated(event, working), node.body
        if dated and not dated[0].type.grain.spans_days:
            index, codes, amounts = dated
            if (grain := index.type.grain).has_clock:
                codes = grains.DAY.first_of_each(self._context.dataset.calendar, grain, codes)
            days = grouped(zip(codes.tolist(), amounts, strict=True))
            self._days[number] = [(day, exact_sum(each)) for day, each in days.items()]
        elif isinstance(body, typed.Lookup) and (rule := self._context.program.rules.get(body.target)):
            keys = (next(each.key for each in row.events if each.node is body) for row, _ in event.terms)
            self._addends[number] = [
                -1 if key is None else self._numbers.get((rule, key), -1) for key in keys
            ]
        elif not event.terms:
            self._addends[number] = []

    def _dated(self, event: Event, outer: Working) -> tuple[typed.Variable, Array, list[Fraction]] | None:
        """The time that a sum runs over, if it has just one, with each term's time and amount."""
        own = event.terms[0][0].indices.items() if event.terms else ()
        times = [index for name, (index, _) in own if name not in outer.indices and index.type.is_time]
        if len(times) != 1:
            return None
        codes = np.array([row.value(times[0]) for row, _ in event.terms], dtype=np.int64)
        return times[0], codes, [Fraction(self._tracer.substitute(term)) for _, term in event.terms]

    def _describe(self, working: Working, body: typed.Expr | None, clauses: Sequence[typed.Clause]) -> Entry:
        reading = Reading(self._context, self._tracer, working)
        events = {event.node: event for event in working.events}
        steps = {node.name: node for node in events if isinstance(node, typed.Step) and node.is_written}
        conditions = [clause.condition for clause in clauses if isinstance(clause, typed.Filter)]
        tests = [each for each in conditions if each in events and _is_written(each, working)]
        roots = [*([body] if body else []), *tests, *(step.value for step in steps.values())]
        leaves = {leaf for root in roots for leaf in reading.leaves(root)}
        entry = {
            "text": body and reading.with_values(body),
            "uses": [
                self._use(event, events, working)
                for node, event in events.items()
                if (node in leaves or isinstance(node, typed.Lookup | typed.Exists))
                and _is_written(node, working)
            ],
            "from": list(dict.fromkeys(self._origins(clauses, working, events))),
            "tests": [[self.formulas.site(t), reading.with_values(t), reading.value(t)] for t in tests],
            "steps": [
                [self.formulas.site(step.value), name, reading.with_values(step.value), reading.value(step)]
                for name, step in steps.items()
            ],
            "notes": reading.notes(),
            "sums": [
                self._sum(node, event, working, reading)
                for node, event in events.items()
                if isinstance(node, typed.Aggregate | typed.Allocate) and _is_written(node, working)
            ],
        }
        return {name: part for name, part in entry.items() if part}

    def _use(self, event: Event, events: dict[typed.Expr, Event], working: Working) -> list[Any]:
        node, value, link = event.node, self._tracer.substitute(event.term), None
        if isinstance(node, typed.Lookup) and event.key is not None:
            link = self._link(node.target, event.key, value)
        elif isinstance(node, typed.Exists) and value:
            link = self._member(node.target, tuple(events[part].term for part in node.key))
        return [self.formulas.site(node, working.part), self._show(value, node.type), link]

    def _link(self, target: str, key: Key, value: Value) -> int | None:
        if rule := self._context.program.rules.get(target):
            self._linked.append(self.add(rule, key, value))
            return self._linked[-1]
        row = self._tracer.row(target, key)
        return None if row is None else -1 - self.rows.setdefault((target, row), len(self.rows))

    def _member(self, target: str, key: Key) -> int | None:
        """A table's row or a set's member. A rule's value may never have been needed, and could fail."""
        rule = self._context.program.rules.get(target)
        if rule and (rule.kind != "set" or not self._tracer.values.has(rule, key)):
            return None
        return self._link(target, key, True)

    def _origins(
        self, clauses: Sequence[typed.Clause], working: Working, events: dict[typed.Expr, Event]
    ) -> Iterator[int]:
        """The rows and members that the indices came from."""
        for scan in (clause for clause in clauses if isinstance(clause, typed.Scan)):
            slots = [_slot_value(slot, working, events) for slot in scan.slots]
            for source in scan.sources:
                if isinstance(source, typed.Range):
                    continue
                wanted = slots
                if isinstance(source, typed.TableRows):
                    named = dict(zip(source.columns, slots, strict=True))
                    wanted = [named.get(name) for name in self._context.program.schemas[source.target].key]
                key = tuple(part for part in wanted if part is not None)
                if len(key) == len(wanted) and (link := self._member(source.target, key)) is not None:
                    yield link

    def _sum(
        self, node: typed.Aggregate | typed.Allocate, event: Event, outer: Working, reading: Reading
    ) -> Entry:
        body, clauses = (node.body, node.clauses) if isinstance(node, typed.Aggregate) else (node.weight, ())
        among = {index.name for index in node.among} if isinstance(node, typed.Allocate) else set()

        def key(row: Working) -> dict[str, str]:
            own = (pair for name, pair in row.indices.items() if name in among or name not in outer.indices)
            return {index.label: self._show(value, index.type) for index, value in own}

        entry: Entry = {
            "site": self.formulas.site(node, outer.part),
            "body": self.formulas.site(body, outer.part),
            "shown": reading.value(node),
            "terms": [
                [key(row), reading.show(term, body.type), self._describe(row, body, clauses)]
                for row, term in event.terms
            ],
            "filtered": [
                [key(row), "", self._describe(row, None, clauses)] for row in self._tracer.filtered_out(event)
            ],
        }
        if isinstance(node, typed.Allocate) or node.operator == "mean":
            entry["total"] = reading.show(sum(term for _, term in event.terms), body.type)
        elif node.operator == "sum" and (dated := self._dated(event, outer)):
            index, codes, amounts = dated
            if found := subtotals(index.type.grain, codes, amounts, node.type, self._context.dataset):
                entry["periods"] = {"index": index.label, "levels": found}
        if isinstance(node, typed.Allocate):
            entry["note"] = _allocation(node, event, outer, reading)
        return entry


def _fraction(value: Value | None, rule: Rule) -> str | None:
    """Where the decimal never ends, and the fraction is short enough to read."""
    if not isinstance(value, Fraction):
        return None
    number = value / rule.type.unit.scale
    return str(number) if number.denominator < 10**60 and decimal_places(number) is None else None


def _is_written(node: typed.Expr, working: Working) -> bool:
    """The guards that keep a version to its days are placed at the rule's name."""
    if isinstance(node, typed.Aggregate) and node.role == "":
        return False
    name = working.part.declaration.name.span
    return node.span.start != name.start or node.span != name  # whole spans are slow to compare


def _slot_value(slot: typed.Expr | None, working: Working, events: dict[typed.Expr, Event]) -> int | None:
    if isinstance(slot, typed.Variable) and slot.name in working.indices:
        return working.value(slot)
    return events[slot].term if slot in events else None


def _allocation(node: typed.Allocate, event: Event, outer: Working, reading: Reading) -> str:
    rule = f"Each share is rounded down in size to {reading.value(node.step)}. What that leaves " + (
        "is not shared."
        if node.down
        else "goes a step at a time to the largest remainders, and on a tie to the earlier row."
    )
    row, own = next(
        pair for pair in event.terms if all(pair[0].value(i) == outer.value(i) for i in node.among)
    )
    if row in dict(event.capped):
        return f"This share reaches its cap, and is {reading.value(node)}."
    total = next(each.term for each in outer.events if each.node is node.total)
    left, all_weight = total - sum(share for _, share in event.capped), event.free_weight()
    if reading.is_zero(all_weight):
        if event.capped:
            return "The capped shares take the whole total."
        return f"There is nothing to share: `{node.total.span.one_line}` is {reading.value(node.total)}."
    return ("The capped shares are taken out first. " if event.capped else "") + (
        f"{reading.show(left, node.type)} \N{MULTIPLICATION SIGN} {reading.show(own, node.weight.type)} "
        f"/ {reading.show(all_weight, node.weight.type)} = "
        f"{reading.show(left * own / all_weight, node.type)} before rounding. {rule}"
    )
