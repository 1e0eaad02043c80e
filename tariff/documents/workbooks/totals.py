"""Sums and other totals. Each gets a block of rows, so that a formula of any size is one range."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import (
    FAILED,
    SCALED,
    SUMMED,
    TRUE,
    Cell,
    Row,
    Scope,
    Sheet,
    Term,
    UnavailableError,
    cell_range,
    cell_scale,
)
from tariff.documents.workbooks.ledger import MOST_CELLS, TooLargeError
from tariff.documents.workbooks.scans import Candidate, Scanner
from tariff.documents.workbooks.writer import Writer
from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.values.types import BOOLEAN, PLAIN_NUMBER

LEFT_OUT = "left out"
ZERO, _ONE = formulas.number(Fraction(0)), formulas.number(Fraction(1))


def step(writer: Writer, node: typed.Expr, scope: Scope) -> Term:
    """The step of a rounding, which fails unless it is above zero."""
    term = writer.term(node, scope)
    if not term.live:
        return term if term.exact > 0 else FAILED
    positive = formulas.choose(formulas.compare(">", term, ZERO), term, FAILED)
    return writer.ledger.column(scope.row, "rounding step", node.type, positive)


def aggregate(scanner: Scanner, node: typed.Aggregate, scope: Scope, guards: list[Term]) -> Term:
    writer, entry = scanner.writer, AGGREGATES[node.operator]
    start = Scope(scope.part, scope.indices, scope.row, scope.home or scope)
    found = list(scanner.expand(node.clauses, Candidate(start, TRUE, ()), guards))
    for each in found:
        scope.row.reads += each.reads
    if node.body.type.kind not in ("number", "boolean"):
        return _first_or_last(writer, node, found, guards)
    if not found:
        return FAILED if entry.needs_rows else writer.ledger.literal(entry.exact([]), node.type)
    of = node.body.type if node.body.type.kind == "number" else PLAIN_NUMBER
    cells, sizes = [], []
    for (inner, included, _), row in zip(found, block(writer, node, found), strict=True):
        term = writer.branch(included.exact, partial(writer.term, node.body, inner, whole=True))
        if node.body.type.kind == "boolean":
            term = formulas.choose(term, _ONE, ZERO)
        if included.live:
            included = writer.ledger.column(row, "Included", BOOLEAN, included)
        row.result = cell = writer.ledger.add(row, "Term", of, term)
        # After the change of unit, as text cannot be multiplied. Totals pass over text.
        cell.term = formulas.choose(included, cell.term, Term(Fraction(0), f'"{LEFT_OUT}"'))
        cell.left_out = included.exact is False
        cells.append(cell)
        scope.row.reads += row.reads
        sizes.append(len(writer.ledger.cells))
        _look_ahead(sizes, len(found))
    return total_of(node.operator, cells)


def _look_ahead(sizes: Sequence[int], terms: int) -> None:
    """Give up early if the later half of the terms so far shows that the rest will be far too many."""
    half = len(sizes) // 2
    grown = sizes[-1] - sizes[-1 - half]
    if half >= 4 and grown > MOST_CELLS / 25 and grown / half * (terms - len(sizes)) > 2 * MOST_CELLS:
        raise TooLargeError


def block(writer: Writer, node: typed.Aggregate | typed.Allocate, found: Sequence[Candidate]) -> list[Row]:
    rows = [each.scope.row for each in found]
    old = rows[0].sheet
    kind: Any = "terms" if isinstance(node, typed.Aggregate) else "shares"
    sheet = Sheet(kind, old.name, old.part, node, old.indices)
    sheet = writer.ledger.sheets.setdefault((old.part, node, old.indices), sheet)
    for row in rows:
        row.sheet, row.block = sheet, rows
    return rows


def total_of(operator: str, cells: Sequence[Cell]) -> Term:
    span, values = cell_range(cells[0], cells[-1]), [cell.term.exact for cell in cells if not cell.left_out]
    entry = AGGREGATES[operator]
    fails = any(value is None for value in values) or (not values and entry.needs_rows)
    exact, formula = None if fails else entry.exact(values), entry.excel.format(span)
    live, sizes = any(cell.term.live for cell in cells), [cell.term.size for cell in cells]
    if entry.takes == "conditions" and not entry.gives:
        return Term(exact, formula, live)
    if operator in ("sum", "mean", "count"):
        size = sum(sizes) / (max(len(values), 1) if operator == "mean" else 1)
        noise = 0 if operator == "count" else SUMMED
    else:
        size = max(*sizes, abs(float(exact or 0)))
        noise = max(SCALED, *(cell.term.noise for cell in cells)) if operator in ("min", "max") else SUMMED
        if any("Included" in cell.row.cells for cell in cells):  # Excel's least of nothing is zero
            nothing = FAILED if entry.needs_rows else formulas.number(entry.exact([]))
            formula = f"IF(COUNT({span})=0,{nothing.formula},{formula})"
    return Term(exact, formulas.times(formula, cell_scale(cells[0].of)), live, size, noise)


def _first_or_last(
    writer: Writer, node: typed.Aggregate, found: Sequence[Candidate], guards: list[Term]
) -> Term:
    guards += [writer.pin(each.included, BOOLEAN) for each in found if each.included.live]
    times = [writer.fix(node.body, each.scope, guards) for each in found if each.included.exact]
    if not times:
        raise UnavailableError
    for inner, _, _ in found:
        (inner.home or inner).row.reads += inner.row.reads
    writer.ledger.fixed[found[0].scope.part][node] = "guarded"
    return writer.ledger.literal(AGGREGATES[node.operator].exact(times), node.type)
