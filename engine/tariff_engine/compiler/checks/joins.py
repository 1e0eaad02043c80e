"""Turn `for t in tccs where t.holder == holder` into an index search, so that it does not try every pair."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from tariff_engine.core import typed
from tariff_engine.tables.schema import Schema


def with_filter(
    scan: typed.Scan, new: Sequence[typed.Variable], condition: typed.Expr, schemas: Mapping[str, Schema]
) -> list[typed.Clause]:
    filters: list[typed.Clause] = []
    for conjunct in _conjuncts(condition):
        narrowed = _narrow(scan, {variable.name for variable in new}, conjunct, schemas)
        if narrowed is None:
            filters.append(typed.Filter(conjunct))
        else:
            scan = narrowed
    return [scan, *filters]


def _conjuncts(condition: typed.Expr) -> list[typed.Expr]:
    if isinstance(condition, typed.Logic) and condition.operator == "and":
        return _conjuncts(condition.left) + _conjuncts(condition.right)
    return [condition]


def _narrow(
    scan: typed.Scan, new: set[str], test: typed.Expr, schemas: Mapping[str, Schema]
) -> typed.Scan | None:
    rows = scan.sources[0]
    if scan.distinct or not isinstance(rows, typed.TableRows):
        return None
    if not isinstance(test, typed.Compare) or test.operator != "==":
        return None
    schema = schemas[rows.target]
    own_key = [
        slot.name if isinstance(slot, typed.Variable) else None for slot in scan.slots[: len(schema.key)]
    ]
    for cell, known in ((test.left, test.right), (test.right, test.left)):
        # Only a value that cannot fail may be worked out ahead of the filters before it.
        if not isinstance(known, typed.Variable | typed.Constant) or known.variables & new:
            continue
        if not isinstance(cell, typed.Lookup) or cell.target != rows.target or cell.column is None:
            continue
        if own_key != [part.name if isinstance(part, typed.Variable) else "" for part in cell.key]:
            continue
        if cell.type.kind != "number" and not schema.columns[cell.column].optional:
            rows = typed.TableRows(rows.target, (*rows.columns, cell.column))
            return replace(scan, sources=(rows,), slots=(*scan.slots, known))
    return None
