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
from tariff_engine.compiler.checks.rows import (
    column_match,
    every_index,
    one_index,
    refuse_column_match,
    refuse_row_as_index,
    scanned_row,
    split_index,
    with_matches,
)
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.compiler.checks.sources import RowSource, check_source, equals_any, listed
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
        named = (*generator.slots, generator.row)
        names = [slot.name for slot in named if isinstance(slot, tree.Name) and slot.name != "_"]
        with collector.step():
            scan, tests = _check_scan(scope, generator)
        if scan is None:
            scope = replace(scope, local=dict.fromkeys(names) | dict(scope.local))
            continue
        scope = scan.scope
        variables += scan.variables
        clauses += scan.clauses
        for test in filter(None, (*tests, generator.condition) if filters else ()):
            with collector.step():
                clauses += _filters(expect(scope.check(test), BOOLEAN, scope.catalog.calendar, "a filter"))
    return Ranging(scope, tuple(clauses), tuple(variables))


def check_membership(scope: Scope, node: tree.Binary) -> typed.Expr:
    written: Sequence[tree.Expr] = node.left.items if isinstance(node.left, tree.Group) else (node.left,)
    rows, index = split_index(scope, node.right, is_matched=False)
    if isinstance(node.right, tree.Listing) and len(written) == 1:
        if (sought := scope.check(written[0])).type.kind == "number":
            return equals_any(scope, node, sought, node.right)
        source = listed(scope, node.right, sought)
    else:
        source = check_source(scope, rows)
    if index:
        written = one_index(index, node.left, rows, source.slots)
    else:
        _check_shape(node.left, written, node.right, source)
    slots = [_known_slot(scope, item, slot) for item, slot in zip(written, source.slots, strict=True)]
    check_dated_slots(scope, rows, slots)
    scan = _scan(source, slots, node)
    return typed.Aggregate(BOOLEAN, node.span, "any", (scan,), typed.Constant(BOOLEAN, node.span, True))


def _filters(condition: typed.Expr) -> list[typed.Filter]:
    """`where a and b` is two filters."""
    if isinstance(condition, typed.Logic) and condition.operator == "and":
        return _filters(condition.left) + _filters(condition.right)
    return [typed.Filter(condition)]


def _check_scan(scope: Scope, generator: tree.Generator) -> tuple[Ranging, list[tree.Expr]]:
    """Also the tests that `matching` makes of columns outside the key."""
    rows, index = split_index(scope, generator.source, is_matched=bool(generator.matching))
    source = check_source(scope, rows)
    # A rule's own indices keep their names; those of a sum must not meet a step's.
    own = scope.indices is None and generator in scope.declaration.generators
    (first, *others), row = generator.slots, generator.row
    alone = first if isinstance(first, tree.Name) and first.name != "_" and not others else None
    written: Sequence[tree.Expr] = generator.slots
    if index and not others:
        written = one_index(index, first, rows, source.slots)
    elif alone and len(source.slots) > 1 and not row:
        if own:
            refuse_row_as_index(generator.span, alone, rows, source.slots)
        written, row = every_index(alone, source.slots), alone
    else:
        _check_shape(generator, written, generator.source, source)
    if generator.matching and not alone:
        remedy = f"Write `row in {rows.span.text} matching ...`, and then row.column."
        refuse(generator.span, "`matching` needs one name before `in`", remedy)
    written, columns = with_matches(scope, generator.matching, written, source.slots)
    if columns and index:
        refuse_column_match(columns[0], rows, source.slots)
    slots, new = _check_slots(scope, written, source, own)
    if not new:
        remedy = (
            "Look the row up with [ ]."
            if generator.matching
            else "To test for a member, put it after `where`."
        )
        refuse(generator.span, "this names nothing to range over", remedy)
    check_dated_slots(scope, rows, slots)
    if row:
        _check_is_new(scope, row, new)
        scope = scope.bind(row.name, scanned_row(row, source, slots))
    for variable in new:
        if "." not in variable.label:
            scope = scope.bind(variable.label, variable)
    if alone and not (row or index or source.distinct) and _is_one_rule(source):
        scope = replace(scope, ranged={**scope.ranged, alone.name: scanned_row(alone, source, slots)})
    tests = [column_match(alone, column) for column in columns] if alone else []
    return Ranging(scope, (_scan(source, slots, generator),), tuple(new)), tests


def _is_one_rule(source: RowSource) -> bool:
    return len(source.rows) == 1 and isinstance(source.rows[0], typed.RuleRows)


def _check_slots(
    scope: Scope, written: Sequence[tree.Expr], source: RowSource, own: bool
) -> tuple[list[typed.Expr | None], list[typed.Variable]]:
    slots: list[typed.Expr | None] = []
    new: list[typed.Variable] = []
    for each, slot in zip(written, source.slots, strict=True):
        if isinstance(each, tree.Name) and each.name != "_":
            _check_is_new(scope, each, new)
            name = each.name if own else f"{each.name}#{next(scope.numbers)}"
            new.append(typed.Variable(slot[1], each.span, name))
            slots.append(new[-1])
        else:
            slots.append(_known_slot(scope, each.value if isinstance(each, tree.Same) else each, slot))
    return slots, new


def _check_is_new(scope: Scope, name: tree.Name, new: Sequence[typed.Variable]) -> None:
    declared = scope.catalog.declarations.get(name.name) if scope.sees(name.name) else None
    single_value = (
        declared is not None and declared.kind not in ("table", "function") and not declared.generators
    )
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
