"""Guesses that the bill was worked out on other data: one wrong cell, or a table that is an hour out."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, cast

import numpy as np

from tariff.audit.reconciliation.causes import Cause, last_place, shown
from tariff.audit.reconciliation.coincidence import Guess, Lines
from tariff.audit.reconciliation.pairs import DIFFERS
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.slopes import Reads, Slopes
from tariff_engine.evaluation.context import Context
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Table
from tariff_engine.values import grains

MOST_READS = 5_000_000
MOST_TRIALS = 200  # for each column


class _Column(NamedTuple):
    """An entry for each cell and each line that moves with it, in order of cell."""

    table: Table
    name: str
    cells: Array
    rows: Array
    slopes: Array
    terms: Array  # how often the line reads the cell
    place: Fraction

    @property
    def is_timed(self) -> bool:
        return any(self.table.schema.columns[key].type.is_time for key in self.table.schema.key)


class InputSearch:
    """Sets the lines' `steps`. `is_whole` is false if some differing line or likely cell was not reached."""

    def __init__(self, context: Context, evaluator: Columnar, rule: Rule, lines: Lines, rows: Array) -> None:
        self._context, self._rule, self._lines = context, rule, lines
        self._differs, self.is_whole = lines.pairs.status == DIFFERS, True
        self._columns = [self._merged(reads) for reads in self._reads(evaluator, rows).values()]
        steps = np.full(len(lines.steps), np.inf)
        for column in (column for column in self._columns if column.is_timed):
            counts = np.bincount(column.rows, minlength=len(steps))
            sums = np.bincount(column.rows, abs(column.slopes), len(steps)) * float(column.place)
            steps = np.minimum(steps, np.where(counts, sums / np.maximum(counts, 1), np.inf))
        lines.steps = np.where(np.isfinite(steps), steps, 0)

    def guesses(self) -> Iterator[Guess]:
        for column in self._columns:
            yield from self._wrong_cells(column)
        for name in sorted({column.table.schema.name for column in self._columns}):
            yield from self._shifts([column for column in self._columns if column.table.schema.name == name])

    def _reads(self, evaluator: Columnar, rows: Array) -> dict[tuple[str, str], list[Reads]]:
        slopes, count, done, size = Slopes(self._context, evaluator.formulas), 0, 0, 16
        found: dict[tuple[str, str], list[Reads]] = {}
        while len(batch := rows[done : done + size]):
            keys, own = [key[batch] for key in self._lines.pairs.keys], []
            for reads in slopes.reads(self._rule, keys, batch, np.ones(len(batch))):
                own.append(reads)
                if (count := count + len(reads.rows)) > MOST_READS:
                    self.is_whole = not self._differs[rows[done:]].any()
                    return found
            for reads in (reads for reads in own if len(reads.rows)):
                found.setdefault((reads.table, reads.column), []).append(reads)
            done += size
            size = max(1, min(8 * size, MOST_READS // 8 * done // (count + 1)))
        return found

    def _merged(self, reads: list[Reads]) -> _Column:
        table, name = self._context.table(reads[0].table), reads[0].column
        rows, cells, slopes = map(np.concatenate, zip(*(each[2:] for each in reads), strict=True))
        index = KeyIndex([cells, rows], len(rows))
        sums = np.bincount(index.groups, slopes)
        moves = abs(sums) > 1e-9 * np.bincount(index.groups, abs(slopes))
        first = index.first[moves]
        place = last_place(cast(Exact, table.columns[name]), table.schema.columns[name].type)
        return _Column(table, name, cells[first], rows[first], sums[moves], index.sizes[:-1][moves], place)

    def _wrong_cells(self, column: _Column) -> Iterator[Guess]:
        """A cell is likely if one change in it fits most lines that read it, and upsets none that agrees."""
        if not len(column.cells):
            return
        lines, (_, cell, counts) = (
            self._lines,
            np.unique(column.cells, return_inverse=True, return_counts=True),
        )
        starts, gaps, weights = np.cumsum(counts) - counts, lines.gaps[column.rows], abs(column.slopes)
        # The weighted median, as a line may have another mistake too.
        order = np.lexsort((gaps / column.slopes, cell))
        shares = np.cumsum((weights / np.bincount(cell, weights)[cell])[order])
        middle = order[shares.searchsorted(np.arange(len(counts)) + 0.5)][cell]
        slack = float(lines.tolerance) + float(lines.place) * np.sqrt(column.terms)
        change = gaps[middle] / column.slopes[middle]
        fits = abs(gaps - change * column.slopes) <= slack + slack[middle] * weights / weights[middle]
        differs = self._differs[column.rows]
        fitted = np.bincount(cell, fits & differs)
        likely = (np.bincount(cell, ~fits & ~differs) == 0) & (2 * fitted > np.bincount(cell, differs))
        likely &= fitted > column.is_timed  # some price would fit any one line
        # Hours that move the same lines alike cannot be told apart.
        alike: dict[tuple[bytes, bytes, tuple[str, ...]], list[int]] = {}
        for at in np.flatnonzero(likely).tolist():
            own = slice(starts[at], starts[at] + counts[at])
            series = self._key(column, column.cells[own.start], timed=False)
            alike.setdefault((column.rows[own].tobytes(), column.slopes[own].tobytes(), series), []).append(
                at
            )
        ranked = sorted(alike.values(), key=lambda group: -fitted[group[0]])
        self.is_whole &= len(ranked) <= MOST_TRIALS
        for group in ranked[:MOST_TRIALS]:
            own = slice(starts[group[0]], starts[group[0]] + counts[group[0]])
            at = np.flatnonzero(fits[own]) + own.start
            yield from self._confirmed(column, at, slack[at], column.cells[starts[group]])

    def _confirmed(self, column: _Column, at: Array, slack: Array, cells: Array) -> Iterator[Guess]:
        """The roundest value that fits the entries `at`, worked out exactly."""
        lines, rows, slopes = self._lines, column.rows[at], column.slopes[at]
        values, of = (
            cast(Exact, column.table.columns[column.name]),
            column.table.schema.columns[column.name].type,
        )
        old = values.item(cells[0])
        wanted = old + Fraction(float(slopes @ lines.gaps[rows] / (slopes @ slopes)))
        steps = {column.place, *(() if column.is_timed else (of.unit.scale, of.unit.scale / 10))}
        for step in sorted(steps, reverse=True):
            new = round(wanted / step) * step
            if (abs(lines.gaps[rows] - float(new - old) * slopes) <= slack).all():
                break
        else:
            return
        if new == old or (new * old <= 0 and not column.is_timed):
            return
        places = np.arange(len(values))
        places[cells[0]] = len(values)
        changed = Exact.concatenate([values, Exact.of([new])]).take(places)
        own, misses = self._trial(
            column.table, {column.name: changed}, rows[self._differs[rows]], len(cells) > 1
        )
        name = f"`{column.table.schema.name}.{column.name}`"
        if key := ", ".join(self._key(column, cells[0], timed=len(cells) == 1)):
            name += f" for {key}"
        text = f"{name} is taken as {shown(new, of)}, not {shown(old, of)}"
        if len(cells) > 1:
            moved = f"{shown(abs(new - old), of)} {'higher' if new > old else 'lower'}"
            text = f"{name} is taken as {moved} at one time, or by that much in all over several"
        tried = len(self._columns) if column.is_timed else int((column.rows == rows[0]).sum())
        spacing = 0 if column.is_timed else float(step) * abs(slopes).max()
        yield Guess(Cause("input", text), own, misses, tried, spacing=spacing)

    def _shifts(self, columns: list[_Column]) -> Iterator[Guess]:
        """An hour whose neighbour is not in the data keeps its own values."""
        table, lines = columns[0].table, self._lines
        hourly = [key for key in table.schema.key if table.schema.columns[key].type.is_a(grains.HOUR)]
        if len(hourly) != 1 or any(index.type.is_a(grains.HOUR) for index in self._rule.indices):
            return
        rows = np.unique(np.concatenate([column.rows for column in columns]))
        for step, word in ((-1, "before"), (1, "after")):
            keys = [table.codes(key) + step * (key in hourly) for key in table.schema.key]
            found = table.index(table.schema.key).find_rows(keys, len(table))
            found = np.where(found < 0, np.arange(len(table)), found)
            changed = {column.name: cast(Exact, table.columns[column.name]).take(found) for column in columns}
            own, misses = self._trial(table, changed, rows[self._differs[rows]])
            cause = Cause("shift", f"each hour has the `{table.schema.name}` of the hour {word}")
            yield Guess(cause, own, misses, 2, lines.per_size(lines.gaps, own), on_steps=True)

    def _trial(
        self, table: Table, columns: Mapping[str, Exact], rows: Array, roughly: bool = False
    ) -> tuple[Array, Array]:
        """The lines that the rule gives on changed data. Data on which it fails gives none."""
        context, nothing = self._context, (rows[:0], np.zeros(0))
        if not len(rows):
            return nothing
        changed = {table.schema.name: replace(table, columns={**table.columns, **columns})}
        dataset = replace(context.dataset, tables={**context.dataset.tables, **changed})
        try:
            evaluator = Columnar(Context(context.program, dataset, context.period))
            found, values = evaluator.found(
                self._rule, [key[rows] for key in self._lines.pairs.keys], len(rows)
            )
        except TariffError:
            return nothing
        return self._lines.fitting(rows[found], values, roughly) if isinstance(values, Exact) else nothing

    def _key(self, column: _Column, cell: int, timed: bool) -> tuple[str, ...]:
        table = column.table
        return tuple(
            self._context.dataset.show(int(table.codes(key)[cell]), table.schema.columns[key].type)
            for key in table.schema.key
            if timed or not table.schema.columns[key].type.is_time
        )
