"""`x in source where condition`: what a rule or a sum ranges over."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tariff_engine.compiler.checks.agreement import expect
from tariff_engine.compiler.checks.misreadings import check_dated_slots
from tariff_engine.compiler.checks.references import (
    BUILT_IN_NAMES,
    Slot,
    check_count,
    check_order,
)
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.compiler.checks.sources import RowSource, check_source, listed
from tariff_engine.core import typed
from tariff_engine.support.mistakes import Collector, refuse
from tariff_engine.syntax import tree
from tariff_engine.values.types import BOOLEAN


@dataclass(frozen=True)
class Ranging:
    scope: Scope
    clauses: tuple[typed.Clause, ...]
    variables: tuple[typed.Variable, ...]


def check_generators(
    scope: Scope, generators: Sequence[tree.Generator], collector: Collector, *, filters: bool = True
) -> Ranging:
    """Problems go to `collector`, and the scope then marks the names they touch, so checking can go on."""
    clauses: list[typed.Clause] = []
    variables: list[typed.Variable] = []
    for generator in generators:
        scan = None
        names = [slot.name for slot in generator.slots if isinstance(slot, tree.Name) and slot.name != "_"]
        with collector.step():
            scan, new = _check_scan(scope, generator)
        if scan is None:
            scope = replace(scope, local=dict.fromkeys(names) | dict(scope.local))
            continue
        for variable in new:
            scope = scope.bind(variable.label, variable)
        variables += new
        if filters and generator.condition:
            with collector.step():
                condition = expect(
                    scope.check(generator.condition), BOOLEAN, scope.catalog.calendar, "a filter"
                )
                clauses += [scan, *_filters(condition)]
        else:
            clauses.append(scan)
    return Ranging(scope, tuple(clauses), tuple(variables))


def check_membership(scope: Scope, node: tree.Binary) -> typed.Expr:
    written = node.left.items if isinstance(node.left, tree.Group) else (node.left,)
    if isinstance(node.right, tree.Listing) and len(written) == 1:
        source = listed(scope, node.right, scope.check(written[0]))
    else:
        source = check_source(scope, node.right)
    _check_shape(node.left, written, node.right, source)
    slots = [_known_slot(scope, item, slot) for item, slot in zip(written, source.slots, strict=True)]
    check_dated_slots(scope, node.right, slots)
    scan = _scan(source, slots, node)
    return typed.Aggregate(BOOLEAN, node.span, "any", (scan,), typed.Constant(BOOLEAN, node.span, True))


def _filters(condition: typed.Expr) -> list[typed.Filter]:
    """`where a and b` is two filters."""
    if isinstance(condition, typed.Logic) and condition.operator == "and":
        return _filters(condition.left) + _filters(condition.right)
    return [typed.Filter(condition)]


def _check_scan(scope: Scope, generator: tree.Generator) -> tuple[typed.Scan, list[typed.Variable]]:
    if generator.row or generator.matching:
        refuse(generator.span, "a row cannot be named yet", "Use its keys.")
    source = check_source(scope, generator.source)
    _check_shape(generator, generator.slots, generator.source, source)
    slots: list[typed.Expr | None] = []
    new: list[typed.Variable] = []
    for written, slot in zip(generator.slots, source.slots, strict=True):
        if isinstance(written, tree.Name) and written.name != "_":
            _check_is_new(scope, written, new)
            # A rule's own indices keep their names; those of a sum must not meet a step's.
            own = scope.indices is None and generator in scope.declaration.generators
            name = written.name if own else f"{written.name}#{next(scope.numbers)}"
            new.append(typed.Variable(slot[1], written.span, name))
            slots.append(new[-1])
        else:
            slots.append(
                _known_slot(scope, written.value if isinstance(written, tree.Same) else written, slot)
            )
    if not new:
        refuse(
            generator.span, "this names nothing to range over", "To test for a member, put it after `where`."
        )
    check_dated_slots(scope, generator.source, slots)
    return _scan(source, slots, generator), new


def _check_is_new(scope: Scope, name: tree.Name, new: Sequence[typed.Variable]) -> None:
    declared = scope.catalog.declarations.get(name.name)
    single_value = declared is not None and declared.kind != "table" and not declared.generators
    if name.name in (*scope.local, *BUILT_IN_NAMES, *(variable.label for variable in new)) or single_value:
        remedy = f"To range over all, choose another name. To keep to this one, write `same {name.name}`."
        refuse(name.span, f"`{name.name}` already has a value here", remedy)


def _known_slot(scope: Scope, written: tree.Expr, slot: Slot) -> typed.Expr | None:
    if isinstance(written, tree.Name) and written.name == "_":
        return None
    return expect(scope.check(written), slot[1], scope.catalog.calendar, f"the `{slot[0]}`")


def _check_shape(
    at: tree.Expr | tree.Generator, written: Sequence[tree.Expr], node: tree.Expr, source: RowSource
) -> None:
    check_count(at.span, node.span.text, len(written), source.slots)
    check_order(node.span.text, written, source.slots)


def _scan(
    source: RowSource, slots: Sequence[typed.Expr | None], at: tree.Expr | tree.Generator
) -> typed.Scan:
    return typed.Scan(source.rows, tuple(slots), source.distinct or None in slots, at.span)
