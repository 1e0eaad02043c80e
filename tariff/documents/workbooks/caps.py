"""The caps of an `allocate` as live formulas. One test for each row stands for any number of rounds."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import SUMMED, Cell, Term, cell_range
from tariff.documents.workbooks.ledger import Ledger
from tariff.documents.workbooks.totals import ZERO
from tariff_engine.values.types import BOOLEAN, PLAIN_NUMBER


def capped(ledger: Ledger, size: Term, weights: Sequence[Cell], caps: Sequence[Cell]) -> list[Term]:
    """Whether each row reaches its cap. `size` and `caps` are in steps."""
    rates = []
    for weight, cap in zip(weights, caps, strict=True):
        has_weight = formulas.compare(">", ledger.use(weight), ZERO)
        ratio = formulas.choose(
            has_weight, formulas.arithmetic("/", ledger.use(cap), ledger.use(weight)), ZERO
        )
        rates.append(ledger.add(weight.row, "Cap per weight", PLAIN_NUMBER, ratio))
    every_rate, every_cap, every_weight = (cell_range(each[0], each[-1]) for each in (rates, caps, weights))
    costs, tests = _costs(rates, weights, caps), []
    for rate, weight in zip(rates, weights, strict=True):
        own, exact = rate.reference, costs.get(rate.term.exact)
        formula = f"SUMPRODUCT(({every_rate}<={own})*({every_weight}>0)*{every_cap})"
        formula += f"+{own}*SUMPRODUCT(({every_rate}>{own})*{every_weight})"
        cost = Term(exact, formula, True, float(exact or 0), SUMMED)
        cost = ledger.column(rate.row, "Steps paid at that rate", PLAIN_NUMBER, cost)
        test = formulas.both(
            formulas.compare(">", ledger.use(weight), ZERO), formulas.compare("<=", cost, size)
        )
        tests.append(ledger.column(rate.row, "Capped", BOOLEAN, test))
    return tests


def _costs(*columns: Sequence[Cell]) -> dict[Fraction, Fraction]:
    """What all rows would take at each of their rates, from the columns of rates, weights and caps."""
    rows = [[cell.term.exact for cell in cells] for cells in zip(*columns, strict=True)]
    if any(None in row for row in rows):
        return {}
    costs, paid, free = {}, Fraction(0), sum(weight for _, weight, _ in rows)
    for rate, weight, cap in sorted(rows):
        paid, free = paid + (cap if weight else 0), free - weight
        costs[rate] = paid + rate * free
    return costs
