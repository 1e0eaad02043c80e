"""The constants of a workbook: cells of tables, and parameters."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from tariff.documents.workbooks.cells import Cell, Key, Row, Sheet, Term
from tariff.documents.workbooks.ledger import Ledger
from tariff_engine.core.program import Part
from tariff_engine.evaluation.failures import find_row
from tariff_engine.values.types import Type


class Inputs:
    """Numbers and booleans are live. Text and times choose rows, so they are fixed."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._rows: dict[tuple[str, Key], tuple[Row, int] | None] = {}

    def has(self, name: str, key: Key) -> bool:
        return self._row(name, key) is not None

    def cell(self, name: str, key: Key, column: str) -> Cell | None:
        """None if the table has no such row, or a bad number there. A blank cell's exact value is None."""
        if (found := self._row(name, key)) is None:
            return None
        row, position = found
        if column not in row.cells:
            table = self._ledger.context.table(name)
            if table.is_unusable(column, position):  # only a branch that the run did not take can ask
                return None
            value = None if table.is_blank(column, position) else table.cell(column, position)
            declared = table.schema.columns[column]
            self._given(row, column, declared.type, value).optional = column in table.blank
        return row.cells[column]

    def parameter(self, part: Part, of: Type, value: Any) -> Cell:
        sheet = self._ledger.sheets.setdefault(None, Sheet("parameters", "Parameters"))
        span = part.declaration.span
        row = Row(sheet, (len(self._ledger.cells),), source=(span.source.name, span.line))
        self._ledger.parameters[row] = part
        return self._given(row, "Value", of, value)

    def _given(self, row: Row, heading: str, of: Type, value: Any) -> Cell:
        size = abs(float(value)) if isinstance(value, Fraction) else 0.0
        cell = self._ledger.add(row, heading, of, Term(value, "", of.kind in ("number", "boolean"), size))
        cell.given = True
        return cell

    def _row(self, name: str, key: Key) -> tuple[Row, int] | None:
        if (name, key) not in self._rows:
            table = self._ledger.context.table(name)
            if name not in self._ledger.sheets:
                indices = tuple((each, table.schema.columns[each].type) for each in table.schema.key)
                self._ledger.sheets[name] = Sheet("input", name, indices=indices)
            at = find_row(table, key)
            self._rows[name, key] = (
                None if at is None else (Row(self._ledger.sheets[name], key, source=table.origin(at)), at)
            )
        return self._rows[name, key]
