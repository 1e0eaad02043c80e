"""Totals for each location or hour of a large table, by reading it once in the order in which it is held.

An index on the column would take more memory than the table, and fetch its rows from all over it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import prod

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar import grids, vectors
from tariff_engine.evaluation.columnar.frames import Frame, index_of
from tariff_engine.evaluation.columnar.grid_sums import GridSums
from tariff_engine.evaluation.columnar.grids import Grid, TooFine, spanning
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.vectors import Piece
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.sorting import order_of
from tariff_engine.tables.whole import LIMIT

FEWEST_ROWS = 1 << 17  # of the table
_LEAST_SHARE = 4  # at least one in this many of the column's values must be asked about
_STARTS = {"sum": 0, "min": LIMIT, "max": -LIMIT}


def sweep(
    operands: Operands, grid_sums: GridSums, node: typed.Aggregate, name: str, frame: Frame
) -> Iterable[tuple[Piece, Array]] | None:
    """Partial results and how many terms each has, if `node` has that shape and needs much of its table."""
    scanner = operands.scanner
    scan, *rest = scanner.plan(node.clauses, frame)
    if not isinstance(scan, typed.Scan) or not all(isinstance(stage, typed.Filter) for stage in rest):
        return None
    source, slots = scan.sources[0], [slot for slot in scan.slots if isinstance(slot, typed.Variable)]
    if len(scan.sources) > 1 or not isinstance(source, typed.TableRows):
        return None
    if len({slot.name for slot in slots}) < len(scan.slots):
        return None
    variables = dict(zip(source.columns, slots, strict=True))
    known = [column for column, slot in variables.items() if slot.name in frame.variables]
    if not 0 < len(known) < len(slots) or (size := scanner.whole_size(source)) < FEWEST_ROWS:
        return None
    if _LEAST_SHARE * frame.size < prod(scanner.size(replace(source, columns=(each,))) for each in known):
        return None
    index = index_of(frame, [variables[column].name for column in known])
    if index.count < frame.size:
        return None
    if not rest and (runs := scanner.runs(source.target)):
        keys, lengths = runs.keys(), runs.ends - runs.starts
        time, body = runs.table.schema.key[-1], node.body
        pieces = None
        if time not in known and node.operator == "count" and isinstance(body, typed.Constant) and body.value:
            pieces = _counted(index.find_rows([keys[column] for column in known], len(lengths)), lengths)
        elif known == [time] and body.type.kind == "number" and len(frame.variables) == 1:
            others = Frame(
                frame.part, len(lengths), {variables[each]: keys[each] for each in keys if each != time}
            )
            with suppress(TooFine):
                found = spanning(
                    others, variables[time], keys[time], keys[time] + lengths, size // grids.SMALLEST
                )
                pieces = _across(grid_sums, body, name, index, found)
        if pieces is not None:
            scanner.tally.add(sum(int(terms.sum()) for _, terms in pieces), scan, frame.part)
            return pieces

    def chunks() -> Iterator[Frame]:
        for keys in scanner.slices(source.target):
            rows = index.find_rows([keys[column] for column in known], len(keys[known[0]]))
            chunk = frame.extend(rows, {variables[column]: codes for column, codes in keys.items()})
            chunk = chunk.where(rows >= 0)
            scanner.tally.add(chunk.size, scan, frame.part)
            yield from scanner.expand(rest, chunk)

    return _reduced(operands, node.body, name, frame, chunks(), size)


def _counted(rows: Array, lengths: Array) -> list[tuple[Piece, Array]]:
    counts = np.zeros(rows.max() + 1, dtype=np.int64)
    np.add.at(counts, rows[rows >= 0], lengths[rows >= 0])
    rows = np.flatnonzero(counts)
    return [((rows, counts[rows]), counts[rows])] if len(rows) else []


def _across(
    grid_sums: GridSums, body: typed.Expr, name: str, times: KeyIndex, found: Iterable[Grid]
) -> list[tuple[Piece, Array]] | None:
    """For the frame whose rows are `times`, from grids of the table's runs."""
    pieces: list[tuple[Piece, Array]] = []
    for whole in found:
        for grid in whole.at(np.flatnonzero(times.find_rows([whole.times], len(whole.times)) >= 0)):
            if (results := grid_sums.across(name, body, grid)) is None:
                return None
            rows = times.find_rows([grid.times], len(grid.times))
            order = order_of(rows)
            pieces.append(((rows[order], results.take(order)), grid.heights()[order]))
    return pieces


def _reduced(
    operands: Operands, body: typed.Expr, name: str, frame: Frame, chunks: Iterator[Frame], most: int
) -> Iterator[tuple[Piece, Array]]:
    running: dict[int | None, tuple[Array, Array]] = {}  # results and counts, for each denominator
    for chunk in chunks:
        rows, values = chunk.rows_in(frame), operands.values(body, chunk)
        counts = np.bincount(rows, minlength=frame.size)
        if not isinstance(values, Exact):
            integers, denominator = values.astype(np.int64, copy=False), None
        elif values.denominator.shared and values.numerator.bound * most < LIMIT:
            integers, denominator = values.numerator.array(chunk.size), values.denominator.values
        else:
            order = order_of(rows)
            yield vectors.reduce_runs(name, rows[order], values.take(order)), counts[counts > 0]
            continue
        if denominator not in running:
            running[denominator] = np.full(frame.size, _STARTS[name]), np.zeros_like(counts)
        results, terms = running[denominator]
        vectors.REDUCTIONS[name].at(results, rows, integers)
        terms += counts
    for denominator, (results, terms) in running.items():
        rows = np.flatnonzero(terms)
        yield (rows, Exact.scaled(results[rows], denominator) if denominator else results[rows]), terms[rows]
