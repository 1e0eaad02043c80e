"""`x in source where condition`: what a rule or a sum ranges over."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tariff_engine import typed
from tariff_engine.checks.agreement import convert_time, describe, expect, shared_type, unify
from tariff_engine.checks.calendar_calls import expect_time, needs_seasons
from tariff_engine.checks.joins import with_filter
from tariff_engine.checks.misreadings import check_dated_slots, check_truth_as_set, looks_back
from tariff_engine.checks.references import (
    BUILT_IN_NAMES,
    Slot,
    check_count,
    check_order,
    key_slots,
    no_column,
    resolve,
)
from tariff_engine.checks.scope import Collector, Scope, Signature, refuse
from tariff_engine.problems import suggest
from tariff_engine.syntax import tree
from tariff_engine.value_types import BOOLEAN, Kind, Type

_PERIOD_SETS: dict[str, Kind] = {"hours": "hour", "days": "day", "months": "month", "seasons": "season"}


@dataclass(frozen=True)
class _Source:
    rows: tuple[typed.Rows, ...]
    slots: Sequence[Slot]
    distinct: bool = False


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
                clauses += with_filter(scan, new, condition, scope.catalog.schemas)
        else:
            clauses.append(scan)
    return Ranging(scope, tuple(clauses), tuple(variables))


def check_membership(scope: Scope, node: tree.Binary) -> typed.Expr:
    written = node.left.items if isinstance(node.left, tree.Group) else (node.left,)
    if isinstance(node.right, tree.Listing) and len(written) == 1:
        source = _listed(scope, node.right, scope.check(written[0]))
    else:
        source = _check_source(scope, node.right)
    _check_shape(node.left, written, node.right, source)
    slots = [_known_slot(scope, item, slot) for item, slot in zip(written, source.slots, strict=True)]
    check_dated_slots(scope, node.right, slots)
    scan = _scan(source, slots, node)
    return typed.Aggregate(BOOLEAN, node.span, "any", (scan,), typed.Constant(BOOLEAN, node.span, True))


def _check_scan(scope: Scope, generator: tree.Generator) -> tuple[typed.Scan, list[typed.Variable]]:
    source = _check_source(scope, generator.source)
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
    at: tree.Expr | tree.Generator, written: Sequence[tree.Expr], node: tree.Expr, source: _Source
) -> None:
    check_count(at.span, node.span.text, len(written), source.slots)
    check_order(node.span.text, written, source.slots)


def _scan(source: _Source, slots: Sequence[typed.Expr | None], at: tree.Expr | tree.Generator) -> typed.Scan:
    return typed.Scan(source.rows, tuple(slots), source.distinct or None in slots, at.span)


def _check_source(scope: Scope, node: tree.Expr) -> _Source:
    match node:
        case tree.Name(name=name) if name in _PERIOD_SETS:
            return _times_in_period(scope, node, _PERIOD_SETS[name], ())
        case tree.Call(name=tree.Name(name=name)) if name in _PERIOD_SETS:
            return _times_in_period(scope, node, _PERIOD_SETS[name], node.arguments)
        case tree.Call(name=tree.Name(name="union")):
            return _union(node, [_check_source(scope, argument) for argument in node.arguments])
        case tree.Name():
            target = resolve(scope, node)
            if isinstance(target, Signature):
                check_truth_as_set(scope, node, target)
            rows = (
                typed.RuleRows(node.name)
                if isinstance(target, Signature)
                else typed.TableRows(node.name, target.key)
            )
            return _Source((rows,), key_slots(target))
        case tree.Attribute(owner=tree.Name() as owner) if owner.name not in scope.local:
            return _column_values(scope, owner, node.name)
        case tree.Binary(operator="to"):
            first, last = unify(
                scope.check_all((node.left, node.right)), scope.catalog.calendar, "range between"
            )
            if not first.type.is_time or first.type.kind == "time":
                cause = (
                    f"a range runs over hours, days, months or seasons, but this is {describe(first.type)}"
                )
                refuse(
                    node.span,
                    cause,
                    "Give two days or the like, as with day_of(...); or range over a table's rows.",
                )
            return _Source((typed.Range(first, last),), [(first.type.kind, Type(first.type.kind))])
        case tree.Listing():
            return _listed(scope, node)
    remedy = (
        "Write a table, set or rule; table.column; hours(...), days(...) or months(...); a to b; or [a, b]."
    )
    if isinstance(node, tree.Call):
        remedy = suggest(node.name.name, [*_PERIOD_SETS, "union"], remedy)
    refuse(node.span, "this is not something to range over", remedy)


def _listed(scope: Scope, node: tree.Listing, *sought: typed.Expr) -> _Source:
    """The items must agree with what is `sought` among them, so that a misspelt choice is caught."""
    if any(value.type.kind == "number" for value in sought):
        refuse(
            node.span, "a list holds text or times, not numbers", "Write x == 1 or x == 2, or use < and >."
        )
    values = unify(
        [*sought, *scope.check_all(node.items)], scope.catalog.calendar, "compare" if sought else "list"
    )
    items = values[len(sought) :]
    _check_can_index(node, items[0].type)
    return _Source(tuple(typed.Range(v, v) for v in items), [("item", shared_type(values))], distinct=True)


def _check_can_index(node: tree.Expr, of: Type) -> None:
    if of.kind in ("number", "boolean"):
        refuse(
            node.span,
            f"an index must be text or a time, but this is {describe(of)}",
            "Range over rows instead.",
        )


def _column_values(scope: Scope, table: tree.Name, name: tree.Name) -> _Source:
    schema = resolve(scope, table)
    if isinstance(schema, Signature):
        shape = ", ".join(index.label if index.label == name.name else "_" for index in schema.indices)
        refuse(
            name.span,
            f"`{table.name}` is not a table, so it has no columns",
            f"Write `({shape}) in {table.name}`." if "," in shape else f"Write `in {table.name}`.",
        )
    if name.name not in schema.columns:
        no_column(schema, name)
    _check_can_index(name, schema.columns[name.name].type)
    slots = [(name.name, schema.columns[name.name].type)]
    return _Source((typed.TableRows(table.name, (name.name,)),), slots, distinct=True)


def _union(node: tree.Call, sources: list[_Source]) -> _Source:
    slots = list(sources[0].slots)
    for argument, source in zip(node.arguments, sources, strict=True):
        if [of.kind for _, of in source.slots] != [of.kind for _, of in slots]:
            shapes = [f"[{', '.join(str(of) for _, of in each)}]" for each in (source.slots, slots)]
            refuse(
                argument.span,
                f"this has indices {shapes[0]}, but the first has {shapes[1]}",
                "Give `union` sets whose indices have the same types, in the same order.",
            )
        slots = [
            (n, of if of == other else Type(of.kind))
            for (n, of), (_, other) in zip(slots, source.slots, strict=True)
        ]
    return _Source(tuple(rows for source in sources for rows in source.rows), slots, distinct=True)


def _times_in_period(scope: Scope, node: tree.Expr, kind: Kind, arguments: Sequence[tree.Expr]) -> _Source:
    of = Type(kind)
    needs_seasons(scope, node.span, kind)
    first: typed.Expr = typed.PeriodEdge(of, node.span, last=False)
    last: typed.Expr = typed.PeriodEdge(of, node.span, last=True)
    if len(arguments) > 2:
        refuse(
            node.span,
            f"{kind}s(...) takes one or two values",
            f"Write {kind}s(month) or {kind}s(start, end).",
        )
    ends = [expect_time(end, f"{kind}s(...)") for end in scope.check_all(arguments)]
    if ends and looks_back(ends[0]):
        cause = f"{kind}s(...) stops at the edge of the period being settled, so it cannot look back"
        refuse(arguments[0].span, cause, f"For a window, write `first to last`, with both ends {kind}s.")
    if ends:
        end = ends[-1]
        if len(ends) == 2 and end.type.kind == "time":
            end = typed.CalendarCall(
                end.type, end.span, "before", (end,)
            )  # something that ends at 7:00 has no hour 7
        first = typed.Extreme(of, node.span, "max", (convert_time(ends[0], kind), first))
        last = typed.Extreme(of, node.span, "min", (convert_time(end, kind, last=True), last))
    return _Source((typed.Range(first, last),), [(kind, of)])
