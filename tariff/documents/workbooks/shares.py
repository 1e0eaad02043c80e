"""`allocate` as live formulas: quotas, remainders and their ranks."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.caps import capped
from tariff.documents.workbooks.cells import (
    FAILED,
    TRUE,
    Cell,
    Key,
    Row,
    Scope,
    Term,
    cell_range,
)
from tariff.documents.workbooks.scans import Candidate, Scanner
from tariff.documents.workbooks.totals import ZERO, block, step, total_of
from tariff.documents.workbooks.writer import Writer
from tariff_engine.core import typed
from tariff_engine.evaluation.symbolic.shares import apportion
from tariff_engine.values.rounding import FLOOR
from tariff_engine.values.types import PLAIN_NUMBER

_ONE = formulas.number(Fraction(1))


def allocate(scanner: Scanner, node: typed.Allocate, scope: Scope) -> Term:
    shares, among = scanner.writer.shares, {index.name for index in node.among}
    others = {name: pair for name, pair in scope.indices.items() if name not in among}
    identity = (scope.part, node, *(value for _, value in others.values()))
    if identity not in shares:
        shares[identity] = _shares(scanner, node, scope, scanner.scope(scope.part, node, others, None))
    return shares[identity].get(scope.values(node.among), FAILED)


def _shares(scanner: Scanner, node: typed.Allocate, own: Scope, group: Scope) -> dict[Key, Term]:
    """A first row for the whole, and then one for each share, in the order that breaks ties."""
    writer = scanner.writer
    ledger, guards, head = writer.ledger, list[Term](), group.row
    found = list(scanner.expand((node.peers,), Candidate(group, TRUE, ()), guards))
    found.sort(key=lambda each: each.scope.values(node.among))
    rows = block(writer, node, found)
    head.sheet, head.block = rows[0].sheet, [head, *rows]
    whole = Scope(own.part, own.indices, head)
    total = ledger.guarded(head, guards, writer.term(node.total, whole, whole=True))
    total, unit = ledger.column(head, "To share", node.type, total), step(writer, node.step, whole)
    weights, caps = list[Cell](), list[Cell]()
    for inner, included, reads in found:
        inner.row.block = head.block
        inner.row.reads += reads
        for heading, operand, cells in (("Weight", node.weight, weights), ("Cap", node.cap, caps)):
            if operand:
                term = writer.branch(included.exact, partial(writer.term, operand, inner, whole=True))
                cells.append(
                    ledger.add(inner.row, heading, operand.type, formulas.choose(included, term, ZERO))
                )
    all_weight = ledger.column(head, "Weight", node.weight.type, total_of("sum", weights))
    steps = formulas.arithmetic("/", total, unit)
    if node.is_plain:
        shares = _largest_remainder(writer, head, weights, steps, all_weight)
    else:
        shares = _limited(writer, node, head, weights, caps, steps, unit)
    for row, share in zip(rows, shares, strict=True):
        row.result = ledger.add(row, "Share", node.type, formulas.arithmetic("*", share, unit))
    return {each.scope.values(node.among): ledger.use(each.scope.row.cells["Share"]) for each in found}


def _limited(
    writer: Writer,
    node: typed.Allocate,
    head: Row,
    weights: Sequence[Cell],
    caps: Sequence[Cell],
    steps: Term,
    unit: Term,
) -> list[Term]:
    """Shares in steps, where they are capped or rounded down."""
    ledger = writer.ledger

    def column(heading: str, terms: Iterable[Term]) -> list[Cell]:
        pairs = zip(weights, terms, strict=True)
        return [ledger.add(weight.row, heading, PLAIN_NUMBER, term) for weight, term in pairs]

    def not_negative(cell: Cell) -> Term:
        return formulas.choose(formulas.compare("<", ledger.use(cell), ZERO), FAILED, ledger.use(cell))

    def signed(term: Term) -> Term:
        return formulas.choose(formulas.compare("<", steps, ZERO), formulas.arithmetic("-", ZERO, term), term)

    left = ledger.column(head, "Size in steps", PLAIN_NUMBER, signed(steps))
    free, at_caps = column("Weight, if not negative", map(not_negative, weights)), [ZERO] * len(weights)
    if caps:
        limits = column(
            "Cap in steps", (_down(formulas.arithmetic("/", not_negative(c), unit)) for c in caps)
        )
        rows = list(zip(capped(ledger, left, free, limits), limits, free, strict=True))
        taken = column(
            "Steps at cap", (formulas.choose(full, ledger.use(cap), ZERO) for full, cap, _ in rows)
        )
        free = column("Free weight", (formulas.choose(full, ZERO, ledger.use(own)) for full, _, own in rows))
        rest = formulas.arithmetic("-", left, total_of("sum", taken))
        left, at_caps = ledger.column(head, "Steps left", PLAIN_NUMBER, rest), list(map(ledger.use, taken))
    all_free = ledger.column(head, free[0].heading, PLAIN_NUMBER, total_of("sum", free))
    if node.down:
        nothing = formulas.compare("==", left, ZERO)
        parts = (formulas.arithmetic("*", left, ledger.use(weight)) for weight in free)
        quotas = (formulas.choose(nothing, ZERO, formulas.arithmetic("/", part, all_free)) for part in parts)
        shares = [_down(ledger.use(quota)) for quota in column("Steps", quotas)]
    else:
        shares = _largest_remainder(writer, head, free, left, all_free)
    sizes = column("Whole steps", map(partial(formulas.arithmetic, "+"), at_caps, shares))
    return [signed(ledger.use(size)) for size in sizes]


def _down(steps: Term) -> Term:
    return formulas.rounded(steps, _ONE, FLOOR)


def _largest_remainder(
    writer: Writer, head: Row, weights: Sequence[Cell], steps: Term, all_weight: Term
) -> list[Term]:
    def put(row: Row, heading: str, exact: Any, formula: str) -> Cell:
        term = Term(None if exact is None else Fraction(exact), formula, True, abs(float(exact or 0)))
        return writer.ledger.add(row, heading, PLAIN_NUMBER, term)

    cleared = f"ROUND({steps.formula},{formulas.step_places(steps)})"
    count = steps.exact if steps.exact is not None and steps.exact.denominator == 1 else None
    whole = put(head, "Steps", count, f"IF({cleared}=INT({cleared}),{cleared},NA())").reference
    size = Term(count and abs(count), f"ABS({whole})", True, abs(float(count or 0)))
    is_zero = Term(None if count is None else count == 0, f"{whole}=0", True)
    parts = [formulas.arithmetic("*", size, writer.ledger.use(weight)) for weight in weights]
    quotas = [formulas.choose(is_zero, ZERO, formulas.arithmetic("/", part, all_weight)) for part in parts]
    works = all(quota.exact is not None for quota in quotas)
    rests = [quota.exact % 1 if works else None for quota in quotas]
    distinct = sorted({0, 1, *(rests if works else ())})
    closest = Fraction(min(high - low for low, high in pairwise(distinct)))
    digits = max(1, formulas.places(max(quota.size for quota in quotas), 9, closest / 2))
    floors, remainders = [], []
    for weight, quota, rest in zip(weights, quotas, rests, strict=True):
        due = put(weight.row, "Steps", quota.exact, quota.formula).reference
        exact = math.floor(quota.exact) if works else None
        floors.append(put(weight.row, "Rounded down", exact, f"INT(ROUND({due},{digits}))"))
        remainders.append(put(weight.row, "Remainder", rest, f"{due}-{floors[-1].reference}"))
    spare = abs(count or 0) - sum(cell.term.exact for cell in floors) if works else None
    left = put(head, "Remainder", spare, f"ABS({whole})-SUM({cell_range(floors[0], floors[-1])})").reference
    order = sorted(range(len(rests)), key=lambda at: -(rests[at] or 0))
    ranks = {at: rank for rank, at in enumerate(order, 1)}
    exacts = (
        apportion(int(count or 0), [Fraction(weight.term.exact or 0) for weight in weights]) if works else []
    )
    shares, every = [], cell_range(remainders[0], remainders[-1])
    for at, (floor, own) in enumerate(zip(floors, remainders, strict=True)):
        larger = f"SUMPRODUCT(--({every}-{own.reference}>1E-{digits}))"
        tied = f"SUMPRODUCT(--(ABS({cell_range(remainders[0], own)}-{own.reference})<=1E-{digits}))"
        rank = put(own.row, "Rank", ranks[at] if works else None, f"{larger}+{tied}").reference
        formula = f"SIGN({whole})*({floor.reference}+IF({rank}<={left},1,0))"
        exact = Fraction(exacts[at]) if works else None
        shares.append(Term(exact, formula, True, abs(float(exact or 0))))
    return shares
