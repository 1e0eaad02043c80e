"""The ways in which a value can fail. Both evaluators word them here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.function_forms import Fault, Need
from tariff_engine.core.program import Part
from tariff_engine.evaluation.context import Context
from tariff_engine.support.limits import MOST_POWER_DIGITS
from tariff_engine.support.problems import Problem, Span, TariffError
from tariff_engine.tables.schema import plain_name
from tariff_engine.tables.shifts import clock_column, likely_shifts
from tariff_engine.tables.table import Table
from tariff_engine.values.types import Type, Value

ZERO_DIVISOR, NO_CASE = "this divisor is zero", "none of these cases applies"


def disagreement(name: str, span: Span) -> TariffError:
    cause = f"the two evaluators disagree on `{name}`, which is a fault in tariff itself"
    return TariffError(Problem(cause, "Do not rely on this value; report it.", span))


def find_row(table: Table, key: Sequence[int]) -> int | None:
    row = int(table.index(table.schema.key).find_rows([np.array([part]) for part in key], 1)[0])
    return None if row < 0 else row


@dataclass(frozen=True)
class Site:
    """Where an evaluation stands: the rule, and the value of each index so far."""

    context: Context
    part: Part
    indices: Sequence[tuple[typed.Variable, int]]

    def error(self, span: Span, cause: str, remedy: str, *notes: str) -> TariffError:
        values = self._pairs((index.label, index.type, value) for index, value in self.indices)
        where = f"in `{self.part.declaration.name.name}`" + (f", for {values}" if values else "")
        rows = [self._row_note(table, row) for table, row in self.index_rows()]
        if self.part.dated and span == self.part.dated.span:
            rows.append("this day chooses the version of the rule, so every row needs it")
        return TariffError(Problem(cause, remedy, span, notes=(where, *dict.fromkeys([*rows, *notes]))))

    def missing(self, node: typed.Lookup, key: Sequence[int]) -> TariffError:
        name, remedy = (
            plain_name(node.target),
            "Supply it, or state in the rule what stands in, with if_missing(...).",
        )
        if node.column is None:
            rule = self.context.program.rules[node.target]
            named = self._pairs(
                (index.label, index.type, part) for index, part in zip(rule.indices, key, strict=True)
            )
            notes = [
                f"`{name}` has values only for [{rule.declaration.header}], at {rule.declaration.span.place}"
            ]
            if table := self._table_behind(rule.parts[-1]):
                notes += self._beside(table, key)
            return self.error(node.span, f"`{name}` has no value for {named or 'this time'}", remedy, *notes)
        table = self.context.table(node.target)
        named = self._table_key(table, key)
        if (row := find_row(table, key)) is not None:
            note = self._row_note(table, row)
            return self.error(node.span, f"`{name}` has no `{node.column}` for {named}", remedy, note)
        return self.error(node.span, f"`{name}` has no row for {named}", remedy, *self._beside(table, key))

    def zero_divisor(self, node: typed.Arithmetic) -> TariffError:
        remedy = "Correct the data, or say what applies then: if divisor == 0 then ... else ..."
        return self.error(node.right.span, ZERO_DIVISOR, remedy)

    def no_case(self, node: typed.Cases) -> TariffError:
        return self.error(node.span, NO_CASE, "Add a case, or end with `otherwise ...`.")

    def empty(self, node: typed.Aggregate) -> TariffError:
        remedy = (
            f"Supply the rows, or say what applies when there are none: if_empty({node.operator}(...), 0)."
        )
        return self.error(node.span, f"there is nothing to take the {node.operator} of", remedy)

    def unmet(self, need: Need | Fault, operand: typed.Expr) -> TariffError:
        return self.error(operand.span, need.cause, need.remedy)

    def uneven_move(self, node: typed.Ticks) -> TariffError:
        if node.type.kind == "whole":
            cause = "this is not a whole number, so it cannot be a key or an index"
            return self.error(node.span, cause, "Correct the data, or round(...) it first.")
        cause = "this is not a whole number of steps on the calendar"
        return self.error(
            node.span,
            cause,
            "Use whole days, months, hours or intervals, as the time needs; round(...) it first.",
        )

    def no_such_time(self, node: typed.Expr, cause: str) -> TariffError:
        cause = "this is too large to be a key or an index" if node.type.kind == "whole" else cause
        return self.error(node.span, cause, "Correct the data or the rule.")

    def uneven_total(self, node: typed.Allocate) -> TariffError:
        cause = "this total is not a multiple of the rounding step, so shares cannot add up to it"
        return self.error(node.total.span, cause, "Round the total first.")

    def no_weight(self, node: typed.Allocate) -> TariffError:
        cause = "the weights add up to zero, so there is no way to share the total"
        return self.error(node.weight.span, cause, "Correct the data, or say with `if` what applies then.")

    def negative_in_share(self, node: typed.Allocate, operand: typed.Expr) -> TariffError:
        if operand is node.cap:
            remedy = (
                "A cap limits the size of a share, even of a negative total. Correct the data or the rule."
            )
            return self.error(operand.span, "a cap cannot be negative", remedy)
        cause = "a weight cannot be negative where shares are capped or rounded down"
        return self.error(operand.span, cause, "Correct the data, or write max(..., 0) to give it no share.")

    def caps_too_low(self, node: typed.Allocate) -> TariffError:
        cause = "the caps of the rows that have a weight add up to less than the total, in whole steps"
        remedy = "Share no more than the caps allow, with min(...), or say with `if` what applies then."
        return self.error((node.cap or node).span, cause, remedy)

    def too_long(self, node: typed.Expr, limit: str) -> TariffError:
        remedy = (
            "Look for a value that is multiplied by itself over and over, and round(...) what is carried on."
        )
        return self.error(node.span, f"the numbers here have grown past {limit}", remedy)

    def long_product(self, node: typed.Aggregate) -> TariffError:
        cause = f"the factors of this product have over {MOST_POWER_DIGITS:,} digits together"
        return self.error(node.span, cause, "Multiply fewer rows, or round(...) each factor.")

    def circular(self, node: typed.Lookup) -> TariffError:
        cause = f"`{plain_name(node.target)}` depends on itself, through a later period"
        return self.error(
            node.span, cause, "Where `previous` closes a loop, no rule on the loop may look ahead."
        )

    def _pairs(self, values: Iterable[tuple[str, Type, Value]]) -> str:
        return ", ".join(f"{name}={self.context.dataset.show(value, of)}" for name, of, value in values)

    def _table_key(self, table: Table, key: Sequence[int]) -> str:
        columns = [table.schema.columns[name] for name in table.schema.key]
        return self._pairs(
            (column.name, column.type, part) for column, part in zip(columns, key, strict=True)
        )

    def _row_note(self, table: Table, row: int) -> str:
        key = [int(table.codes(column)[row]) for column in table.schema.key]
        return "{} is at {}:{}".format(self._table_key(table, key), *table.origin(row))

    def index_rows(self) -> Iterable[tuple[Table, int]]:
        """The source row of each table that the rule's indices range over."""
        values = {index.name: value for index, value in self.indices}
        for scan in typed.walk(self.part):
            if isinstance(scan, typed.Scan) and isinstance(rows := scan.sources[0], typed.TableRows):
                table = self.context.dataset.tables[rows.target]
                size = len(table.schema.key)
                key = [
                    values[s.name]
                    for s in scan.slots[:size]
                    if isinstance(s, typed.Variable) and s.name in values
                ]
                whole_key = len(key) == size and rows.columns[:size] == table.schema.key
                if whole_key and (row := find_row(table, key)) is not None:
                    yield table, row

    def _table_behind(self, part: Part) -> Table | None:
        scan = part.clauses[0] if part.clauses else None
        if isinstance(scan, typed.Scan) and isinstance(rows := scan.sources[0], typed.TableRows):
            table = self.context.dataset.tables[rows.target]
            if rows.columns == table.schema.key and scan.slots == part.indices:
                return table
        return None

    def _beside(self, table: Table, key: Sequence[int]) -> list[str]:
        """Where a missing row would be expected."""
        name = plain_name(table.schema.name)
        if not len(table):
            return [f"`{name}` has no rows" if table.given else f"`{name}` was not given"]
        if find_row(table, key) is not None:
            return []
        distance = np.zeros(len(table), dtype=np.int64)
        for column, part in zip(table.schema.key, key, strict=True):
            gap = np.abs(table.codes(column).astype(np.int64) - part)
            distance += (gap > 0) * 2**40 if table.schema.columns[column].type.kind == "text" else gap
        nearest = f"the nearest row of `{name}`: {self._row_note(table, int(distance.argmin()))}"
        return [nearest, *self._shifts(table, key)]

    def _shifts(self, table: Table, key: Sequence[int]) -> Iterable[str]:
        """The misreading of a file's stamps that would explain why it lacks this time."""
        if (column := clock_column(table)) is None:
            return
        calendar = self.context.dataset.calendar
        instant = table.schema.columns[column].type.grain.start(calendar, key[table.schema.key.index(column)])
        for shift in likely_shifts(table, calendar):
            if shift.would_supply(instant):
                add = " ".join(f"--read {name}={value}" for name, value in shift.settings)
                yield f"{shift.files[0]} may be the cause: {shift.describe(calendar)}. If so, add {add}"
