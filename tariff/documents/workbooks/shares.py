"""`allocate` as live formulas: quotas, remainders and their ranks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from tariff.documents.workbooks import formulas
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
from tariff_engine.evaluation.symbolic.algebra import apportion
from tariff_engine.values.types import PLAIN_NUMBER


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
    weights = []
    for inner, included, reads in found:
        inner.row.block = head.block
        inner.row.reads += reads
        weight = writer.branch(included.exact, partial(writer.term, node.weight, inner, whole=True))
        weights.append(
            ledger.add(inner.row, "Weight", node.weight.type, formulas.choose(included, weight, ZERO))
        )
    all_weight = ledger.column(head, "Weight", node.weight.type, total_of("sum", weights))
    shares = _largest_remainder(writer, head, weights, formulas.arithmetic("/", total, unit), all_weight)
    for row, share in zip(rows, shares, strict=True):
        row.result = ledger.add(row, "Share", node.type, formulas.arithmetic("*", share, unit))
    return {each.scope.values(node.among): ledger.use(each.scope.row.cells["Share"]) for each in found}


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
