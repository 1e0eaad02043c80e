"""The cells made so far, and the limits on their number and length."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import FAILED, FALSE, SCALED, TRUE, Cell, Row, Sheet, Term, cell_scale
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.evaluation.context import Context
from tariff_engine.values.types import BOOLEAN, Type

MOST_CELLS = 500_000  # so no sheet can reach Excel's 1,048,576 rows
MOST_CANDIDATES = 2_000_000  # rows that filters look at
MOST_COLUMNS = 16_000
# Excel allows 8,192 characters, 64 levels and 255 arguments. A formula joins at most six pieces of this size.
_LONGEST_PIECE, _MOST_BRACKETS, _LONGEST_ADDRESS = 1200, 24, 55


class TooLargeError(Exception):
    pass


class Ledger:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.cells: list[Cell] = []
        self.sheets: dict[Hashable, Sheet] = {}
        self.fixed: dict[Part, dict[typed.Node, str]] = defaultdict(dict)  # what stays as the run chose it
        self.parameters: dict[Row, Part] = {}
        self._candidates = 0

    def look_at(self, candidates: int) -> None:
        self._candidates += candidates
        if self._candidates > MOST_CANDIDATES:
            raise TooLargeError

    def literal(self, value: Any, of: Type) -> Term:
        if of.kind == "number":
            return formulas.number(value)
        if of.kind == "boolean":
            return TRUE if value else FALSE
        if of.kind in ("count", "whole"):
            return Term(value, str(value))
        return Term(value, formulas.text(self.context.dataset.show(value, of)))

    def add(self, row: Row, heading: str, of: Type, term: Term) -> Cell:
        """A cell of `row` that holds `term` in the unit of `of`."""
        if (scale := cell_scale(of)) != 1:
            term = term._replace(formula=formulas.times(term.formula, 1 / Fraction(scale)))
        free, copy = heading, 1
        while free in row.cells:
            if row.cells[free].term == term:
                return row.cells[free]
            copy += 1
            free = f"{heading} ({copy})"
        if len(self.cells) >= MOST_CELLS or len(row.cells) >= MOST_COLUMNS:
            raise TooLargeError
        cell = row.cells[free] = Cell(len(self.cells), row, free, of, term)
        self.cells.append(cell)
        return cell

    def use(self, cell: Cell) -> Term:
        """A reference to the cell, in base units."""
        exact, _, live, size, noise = cell.term
        if (scale := cell_scale(cell.of)) == 1:
            return Term(exact, cell.reference, live, size, noise)
        return Term(exact, formulas.times(cell.reference, scale), live, size, max(noise, SCALED))

    def column(self, row: Row, heading: str, of: Type, term: Term) -> Term:
        return self.use(self.add(row, heading, of, term))

    def short(self, row: Row, of: Type, term: Term) -> Term:
        """`term`, moved to a cell of its own if it is too long to be part of a formula."""
        if _length(term) > _LONGEST_PIECE or term.formula.count("(") > _MOST_BRACKETS:
            return self.column(row, "part of a long formula", of, term)
        return term

    def call(
        self, row: Row, of: Type, function: str, compute: Callable[[list[Any]], Any], terms: Sequence[Term]
    ) -> Term:
        """MIN, MAX or AND of any number of terms."""
        held: list[Term] = []
        for term in terms:
            if len(held) > 1 and (len(held) == 200 or sum(map(_length, held)) > _LONGEST_PIECE):
                held = [
                    self.column(row, "part of a long formula", of, formulas.call(function, compute, held))
                ]
            held.append(term)
        return self.short(row, of, formulas.call(function, compute, held))

    def guarded(self, row: Row, guards: Sequence[Term], term: Term) -> Term:
        """`term` while all that was fixed still holds, and an error once it does not."""
        if not guards:
            return term
        guards = list(dict.fromkeys(guards))
        holds = guards[0] if len(guards) == 1 else self.call(row, BOOLEAN, "AND", all, guards)
        return formulas.choose(holds, term, FAILED)


def _length(term: Term) -> int:
    return len(term.formula) + _LONGEST_ADDRESS * term.formula.count("\x01")
