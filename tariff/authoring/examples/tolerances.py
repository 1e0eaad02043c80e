"""How far a result can move when an example's inputs are good only to their last printed digit."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from tariff.authoring.examples.example_files import Example
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.problems import Problem, TariffError, suggest
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.table import Table
from tariff_engine.values.types import Type, Value

Key = tuple[int, ...]
Cell = tuple[str, str, int, Fraction]  # input, column, row, and half the last digit
Slack = Mapping[tuple[Rule, Key], tuple[Fraction, Fraction]]  # how far down, and how far up


def half_digit(text: str, of: Type) -> Fraction:
    """Half the last digit of a printed number, in base units. A fraction is exact."""
    digits = re.fullmatch(r"[^\d.]*[\d,]*(?:\.(\d*))?(?:[eE]([-+]?\d+))?([^\d]*)", text.strip())
    if of.kind != "number" or digits is None:
        return Fraction(0)
    scale = Fraction(1, 100) if "%" in digits[3] else of.unit.scale
    return scale * Fraction(10) ** (int(digits[2] or 0) - len(digits[1] or "")) / 2


def values_by_key(result: Result) -> dict[Key, Value]:
    keys = zip(*(column.tolist() for column in result.keys), strict=True) if result.keys else [()]
    return dict(zip(keys, result.values.tolist(), strict=False))


def input_slack(example: Example, context: Context, results: Sequence[Result]) -> Slack:
    """Move each rounded cell to both ends of its range, one at a time, and add up the effects.

    A `round` can hide every one of those moves, so the cells are also moved all together.
    """
    slack: dict[tuple[Rule, Key], tuple[Fraction, Fraction]] = defaultdict(lambda: (Fraction(0), Fraction(0)))
    before = {result.rule: values_by_key(result) for result in results if isinstance(result.values, Exact)}
    cells = list(_rounded_cells(example, context))
    for cell in cells:
        for place, moved in _effects([cell], context, before).items():
            slack[place] = (slack[place][0] - min(moved), slack[place][1] + max(moved))
    if len(cells) > 1:
        for place, moved in _effects(cells, context, before).items():
            slack[place] = (max(slack[place][0], -min(moved)), max(slack[place][1], max(moved)))
    return slack


def _effects(
    cells: Sequence[Cell], context: Context, before: Mapping[Rule, Mapping[Key, Value]]
) -> dict[tuple[Rule, Key], list[Fraction]]:
    """How each value changes when these cells stay, all go down, and all go up."""
    moves: dict[tuple[Rule, Key], list[Fraction]] = defaultdict(lambda: [Fraction(0)])
    for sign in (-1, 1):
        moved = context
        for table, column, row, half in cells:
            moved = _moved(moved, moved.dataset.tables[table], column, row, sign * half)
        evaluator = Columnar(moved)
        for rule, values in before.items():
            with suppress(TariffError):  # an end of the range at which the rule fails allows nothing
                for key, value in values_by_key(Result(rule, *evaluator.table(rule))).items():
                    moves[rule, key].append(Fraction(value - values.get(key, value)))
    return moves


def check_rounded_inputs(example: Example, context: Context) -> None:
    for name, columns in example.entry.rounded_inputs.items():
        if name not in example.inputs:
            remedy = suggest(name, example.inputs, "Name one of the example's inputs.")
            raise TariffError(
                Problem(f"`rounded_inputs` names `{name}`, which is not given", remedy, example.span)
            )
        numbers = [
            each.name for each in context.program.schemas[name].columns.values() if each.type.kind == "number"
        ]
        for column in columns:
            if column not in numbers:
                remedy = suggest(column, numbers, "Name a column of numbers.")
                raise TariffError(Problem(f"`{name}` has no number column `{column}`", remedy, example.span))


def _rounded_cells(example: Example, context: Context) -> Iterator[Cell]:
    for name, columns in example.entry.rounded_inputs.items():
        table, lines = context.dataset.tables[name], example.inputs[name].rows()
        for row in range(len(table)):
            cells = dict(zip(lines[min(lines)], lines[table.origin(row)[1]], strict=False))
            for column in (column for column in columns if cells.get(column)):
                yield name, column, row, half_digit(cells[column], table.schema.columns[column].type)


def _moved(context: Context, table: Table, column: str, row: int, shift: Fraction) -> Context:
    values = table.columns[column]
    assert isinstance(values, Exact)
    this_row = Exact.scaled((np.arange(len(table)) == row).astype(np.int64))
    moved = replace(
        table, columns={**table.columns, column: values + this_row * Exact.constant(shift, len(table))}
    )
    tables = {**context.dataset.tables, table.schema.name: moved}
    return replace(context, dataset=replace(context.dataset, tables=tables))
