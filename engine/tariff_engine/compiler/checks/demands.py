"""What a `covers` asks of its table, once it is checked."""

from __future__ import annotations

from tariff_engine.compiler.checks.agreement import describe
from tariff_engine.core import typed
from tariff_engine.core.program import Demand, Part
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing
from tariff_engine.tables.schema import Schema
from tariff_engine.values.types import Type


def check_demand(schema: Schema, position: int, part: Part) -> Demand:
    columns = {index.name: index for index in part.indices if index.name in schema.columns}
    for name, index in columns.items():
        of = schema.columns[name].type
        if of.kind != index.type.kind and not _can_contain(index.type, of):
            cause = f"`{name}` is {describe(index.type)} here, but {describe(of)} in `{schema.name}`"
            refuse(index.span, cause, "Range over values of the column's type, or rename the index.")
    if (own := schema.time_column) and own not in columns:
        others = [index for index in part.indices if index.name not in columns]
        if around := [index for index in others if _can_contain(index.type, schema.columns[own].type)]:
            columns[own] = max(reversed(around), key=_fineness)
    if not columns:
        remedy = f"Name an index for a column, such as {listing(schema.key, 'or')}."
        refuse(part.declaration.span, f"no index here matches a column of `{schema.name}`", remedy)
    ordered = sorted(columns.items(), key=lambda pair: (_fineness(pair[1]), pair[0] == own))
    return Demand(schema.name, position, part, dict(ordered))


def _can_contain(outer: Type, inner: Type) -> bool:
    return outer.is_time and inner.is_time and outer.grain.holds(inner.grain)


def _fineness(index: typed.Variable) -> float:
    return 1 / index.type.grain.seconds if index.type.is_time else 0
