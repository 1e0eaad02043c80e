"""What may stand after `in`: a table, rule, column, list, range, union, or the period's times."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tariff_engine.compiler.checks.agreement import convert_time, describe, shared_type, unify
from tariff_engine.compiler.checks.calendar_calls import expect_defined, expect_time
from tariff_engine.compiler.checks.intervals import set_of_times
from tariff_engine.compiler.checks.misreadings import check_truth_as_set, looks_back
from tariff_engine.compiler.checks.references import (
    Slot,
    key_slots,
    no_column,
    resolve,
)
from tariff_engine.compiler.checks.scope import Scope, Signature
from tariff_engine.compiler.checks.whole_numbers import as_key
from tariff_engine.core import typed
from tariff_engine.core.functions import FUNCTIONS
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import suggest
from tariff_engine.syntax import tree
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain
from tariff_engine.values.types import BOOLEAN, Type


@dataclass(frozen=True)
class RowSource:
    rows: tuple[typed.Rows, ...]
    slots: Sequence[Slot]
    distinct: bool = False


def check_source(scope: Scope, node: tree.Expr, *, in_period: bool = False) -> RowSource:
    """With `in_period`, the rule has said that it means only the period."""
    match node:
        case tree.Call(name=tree.Name(name="in_period")):
            return _in_period(scope, node)
        case tree.Call(name=tree.Name(name="all_rows")):
            return _all_rows(scope, node)
        case _ if times := set_of_times(scope, node):
            return _times_in_period(scope, node, *times, in_period)
        case tree.Call(name=tree.Name(name="union")):
            return _union(node, [check_source(scope, each, in_period=in_period) for each in node.arguments])
        case tree.Name():
            target = resolve(scope, node)
            if isinstance(target, Signature):
                check_truth_as_set(scope, node, target)
            rows = (
                typed.RuleRows(node.name)
                if isinstance(target, Signature)
                else typed.TableRows(node.name, target.key)
            )
            return RowSource((rows,), key_slots(target))
        case tree.Attribute(owner=tree.Name() as owner) if owner.name not in scope.local:
            return _column_values(scope, owner, node.name)
        case tree.Binary(operator="to"):
            first, last = unify(
                scope.check_all((node.left, node.right)), scope.catalog.calendar, "range between"
            )
            if first.type.kind == "number":
                first, last = as_key(first), as_key(last)
            elif not first.type.is_time or first.type.is_a(grains.TIME):
                *finer, longest = grains.SETS
                cause = (
                    f"a range runs over whole numbers, {', '.join(finer)} or {longest}, "
                    f"but this is {describe(first.type)}"
                )
                refuse(
                    node.span,
                    cause,
                    "Give two days or the like, as with day_of(...); or range over a table's rows.",
                )
            return RowSource((typed.Range(first, last),), [(first.type.kind, Type(first.type.kind))])
        case tree.Listing():
            return listed(scope, node)
    remedy = (
        "Write a table, set or rule; table.column; hours(...), days(...) or months(...); a to b; or [a, b]."
    )
    if isinstance(node, tree.Call):
        remedy = suggest(
            node.name.name, [*grains.ALL_SETS, "intervals", "union", "all_rows", "in_period"], remedy
        )
    refuse(node.span, "this is not something to range over", remedy)


def _only_argument(node: tree.Call) -> tree.Expr:
    if len(node.arguments) != 1:
        refuse(node.span, f"{node.name.name} takes one value", f"Write {node.name.name}(table).")
    return node.arguments[0]


def _in_period(scope: Scope, node: tree.Call) -> RowSource:
    source = check_source(scope, _only_argument(node), in_period=True)
    rows: list[typed.Rows] = []
    for each in source.rows:
        if isinstance(each, typed.Range):
            is_cut = any(isinstance(end, typed.PeriodEdge) for end in (each.last, *each.last.children))
        elif isinstance(each, typed.TableRows):
            is_cut = bool(scope.catalog.schemas[each.target].dated_by) and each.extent != "all"
        else:
            is_cut = True
        if not is_cut:
            cause = "the period does not cut this, so in_period would leave nothing out"
            refuse(node.arguments[0].span, cause, "Compare with period_start and period_end after `where`.")
        rows.append(each if isinstance(each, typed.Range) else replace(each, extent="period"))
    return replace(source, rows=tuple(rows))


def _all_rows(scope: Scope, node: tree.Call) -> RowSource:
    source = check_source(scope, _only_argument(node))
    tables = [each for each in source.rows if isinstance(each, typed.TableRows)]
    if len(tables) < len(source.rows):
        remedy = "For a rule or set, write all_rows(table) in its own [ ]. For times, write `first to last`."
        refuse(node.arguments[0].span, "all_rows needs a table", remedy)
    return replace(source, rows=tuple(replace(each, extent="all") for each in tables))


def listed(scope: Scope, node: tree.Listing, *sought: typed.Expr) -> RowSource:
    """The items must agree with what is `sought` among them, so that a misspelt choice is caught."""
    values = unify(
        [*sought, *scope.check_all(node.items)], scope.catalog.calendar, "compare" if sought else "list"
    )
    values = [as_key(value) if value.type.kind == "number" else value for value in values]
    items = values[len(sought) :]
    _check_can_index(node, items[0].type)
    return RowSource(tuple(typed.Range(v, v) for v in items), [("item", shared_type(values))], distinct=True)


def equals_any(scope: Scope, node: tree.Binary, sought: typed.Expr, items: tree.Listing) -> typed.Expr:
    """`number in [...]`. It names no row, so its numbers may have fractions and units."""
    sought, *values = unify([sought, *scope.check_all(items.items)], scope.catalog.calendar, "compare")

    def among(some: Sequence[typed.Expr]) -> typed.Expr:
        if half := len(some) // 2:  # in halves, so that a long list is not a deep formula
            return typed.Logic(BOOLEAN, node.span, "or", among(some[:half]), among(some[half:]))
        return typed.Compare(BOOLEAN, node.span, "==", sought, some[0])

    return among(values)


def _check_can_index(node: tree.Expr, of: Type) -> None:
    if of.kind in ("number", "boolean"):
        refuse(
            node.span,
            f"an index must be text, a time or a whole-number key, but this is {describe(of)}",
            "Range over rows instead.",
        )


def _column_values(scope: Scope, table: tree.Name, name: tree.Name) -> RowSource:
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
    return RowSource((typed.TableRows(table.name, (name.name,)),), slots, distinct=True)


def _union(node: tree.Call, sources: list[RowSource]) -> RowSource:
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
    return RowSource(tuple(rows for source in sources for rows in source.rows), slots, distinct=True)


def _times_in_period(
    scope: Scope, node: tree.Expr, grain: Grain, arguments: Sequence[tree.Expr], is_stated: bool
) -> RowSource:
    of = Type(grain.name)
    expect_defined(scope, node.span, grain)
    first: typed.Expr = typed.PeriodEdge(of, node.span, last=False, implied=not is_stated)
    last: typed.Expr = typed.PeriodEdge(of, node.span, last=True, implied=not is_stated)
    name, length = f"{grain.word}s", ""
    if grain in grains.INTERVALS:
        name, length = "intervals", f"{grain.seconds // 60} min, "
    if len(arguments) > 2:
        refuse(
            node.span,
            f"{name}(...) takes one or two values{' after the length' if length else ''}",
            f"Write {name}({length}month) or {name}({length}start, end).",
        )
    ends = [expect_time(end, f"{name}(...)") for end in scope.check_all(arguments)]
    if ends and looks_back(ends[0]):
        cause = f"{name}(...) stops at the edge of the period being settled, so it cannot look back"
        refuse(
            arguments[0].span, cause, f"For a window, write `first to last`, with both ends {grain.plural}."
        )
    if ends:
        end = ends[-1]
        if len(ends) == 2 and end.type.is_a(grains.TIME):
            end = typed.CalendarCall(
                end.type, end.span, "before", (end,)
            )  # something that ends at 7:00 has no hour 7
        first = typed.Call(of, node.span, FUNCTIONS["max"], (convert_time(ends[0], grain), first))
        last = typed.Call(of, node.span, FUNCTIONS["min"], (convert_time(end, grain, last=True), last))
    return RowSource((typed.Range(first, last),), [(grain.name, of)])
