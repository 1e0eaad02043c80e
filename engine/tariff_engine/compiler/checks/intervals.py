"""Parts of an hour, and the other sets of times whose names a rulebook is free to take for its own."""

from __future__ import annotations

from collections.abc import Sequence

from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing
from tariff_engine.syntax import tree
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain
from tariff_engine.values.units import HOURS


def interval_grain(scope: Scope, written: tree.Expr) -> Grain:
    """The length is written out, because it decides a type."""
    length = scope.check(written)
    if isinstance(length, typed.Constant) and length.type.unit.dimension == HOURS.dimension:
        for grain in (*grains.INTERVALS, grains.HOUR):
            if grain.tick == length.value:
                return grain
    minutes = listing((str(grain.seconds // 60) for grain in grains.INTERVALS), "or")
    refuse(
        written.span,
        "the length of an interval must be written out, and must divide an hour",
        f"Write one such as `15 min`. It may be {minutes} minutes.",
    )


def set_of_times(scope: Scope, node: tree.Expr) -> tuple[Grain, Sequence[tree.Expr]] | None:
    """If `node` is `days(month)` or the like: its grain, and the times that it is to overlap."""
    match node:
        case tree.Call(name=tree.Name(name="intervals")):
            return interval_grain(scope, node.arguments[0]), node.arguments[1:]
        case tree.Call(name=tree.Name(name=name)) if name in grains.ALL_SETS:
            return grains.ALL_SETS[name], node.arguments
        case tree.Name(name=name) if name in grains.SETS or not _is_taken(scope, name):
            if name == "intervals":
                refuse(node.span, "intervals need a length", "Write intervals(15 min) or the like.")
            return (grains.ALL_SETS[name], ()) if name in grains.ALL_SETS else None
    return None


def _is_taken(scope: Scope, name: str) -> bool:
    catalog = scope.catalog
    kinds = scope.local, catalog.declarations, catalog.schemas, catalog.broken, catalog.repealed
    return any(name in names for names in kinds)
