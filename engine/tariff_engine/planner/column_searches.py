"""`t in tccs where t.holder == holder` searches an index on the column, and does not try every pair.

The search goes ahead of the scan's other filters, so those cannot fail on a row that it leaves out.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from tariff_engine.core import typed
from tariff_engine.planner.stages import equated, introduced
from tariff_engine.tables.schema import Schema


def search_columns(
    clauses: Sequence[typed.Clause], bound: frozenset[str], schemas: Mapping[str, Schema]
) -> list[typed.Clause]:
    planned: list[typed.Clause] = []
    latest, new = 0, set[str]()  # the scan that the next filter belongs to, and its variables
    for clause in clauses:
        if isinstance(clause, typed.Scan):
            latest, new = len(planned), set(introduced(clause, bound))
            bound |= new
        elif planned and (narrowed := _narrowed(planned[latest], new, clause, schemas)):
            planned[latest] = narrowed
            continue
        planned.append(clause)
    return planned


def _narrowed(
    scan: typed.Clause, new: Collection[str], test: typed.Filter, schemas: Mapping[str, Schema]
) -> typed.Scan | None:
    if not isinstance(scan, typed.Scan) or scan.distinct:
        return None
    if not isinstance(rows := scan.sources[0], typed.TableRows):
        return None
    schema = schemas[rows.target]
    own_key = [
        slot.name if isinstance(slot, typed.Variable) else None for slot in scan.slots[: len(schema.key)]
    ]
    for cell, known in equated(test):
        # Only a value that cannot fail may be worked out ahead of the filters before it.
        if not isinstance(known, typed.Variable | typed.Constant) or not known.variables.isdisjoint(new):
            continue
        if not isinstance(cell, typed.Lookup) or cell.target != rows.target or cell.column is None:
            continue
        if own_key != [part.name if isinstance(part, typed.Variable) else "" for part in cell.key]:
            continue
        if cell.type.kind != "number" and not schema.columns[cell.column].optional:
            rows = replace(rows, columns=(*rows.columns, cell.column))
            return replace(scan, sources=(rows,), slots=(*scan.slots, known))
    return None
