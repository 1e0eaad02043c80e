"""Names, subscripts and attributes: what they refer to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

from tariff_engine.compiler.checks.agreement import describe, expect
from tariff_engine.compiler.checks.scope import Row, Scope, Signature
from tariff_engine.compiler.checks.symbols import spell_out
from tariff_engine.compiler.checks.whole_numbers import as_held
from tariff_engine.core import typed
from tariff_engine.support.mistakes import Collector, already_reported, map_all, refuse
from tariff_engine.support.problems import Span, listing, suggest
from tariff_engine.syntax import tree
from tariff_engine.tables.schema import Schema
from tariff_engine.values import grains
from tariff_engine.values.types import BOOLEAN, DAY, Type

BUILT_IN_NAMES = ("true", "false", "period_start", "period_end", *grains.SETS, "_")
Slot = tuple[str, Type]  # an index or key column: its name and type


def resolve(scope: Scope, name: tree.Name) -> Schema | Signature:
    catalog = scope.catalog
    if name.name in catalog.broken:
        already_reported()
    if name.name in catalog.schemas:
        return catalog.schemas[name.name]
    if declared := catalog.declarations.get(name.name):
        if declared.kind == "function":
            usage = f"{name.name}({', '.join(own.name for own, _ in declared.arguments)})"
            refuse(name.span, f"`{name.name}` is a function", f"Give it values in round brackets: {usage}.")
        return catalog.signature(name)
    _unknown(scope, name)


def check_not_repealed(scope: Scope, name: tree.Name) -> None:
    if repeal := scope.catalog.repealed.get(name.name):
        cause = f"`{name.name}` is repealed in version {repeal.version}, but is still used here"
        refuse(name.span, cause, f"Replace or repeal `{scope.declaration.name.name}` in that version too.")


def _unknown(scope: Scope, name: tree.Name) -> NoReturn:
    catalog = scope.catalog
    check_not_repealed(scope, name)
    if named_row(scope, name):
        refuse(name.span, f"`{name.name}` is a single row here", f"Write {name.name}.column, with no [ ].")
    target = catalog.symbols.get((scope.declaration.book, name.name), [(name.name, None)])[0][0]
    if target != name.name:
        refuse(name.span, f"`{name.name}` is a symbol, which stands alone", f"Write `{target}` here.")
    if name.name in scope.local:
        refuse(
            name.span,
            f"`{name.name}` is a single value here",
            "Use it alone, with no [ ] and not after `in`.",
        )
    if any(step.name == name.name for step, _ in scope.declaration.steps):
        refuse(name.span, f"the step `{name.name}` is not worked out yet", "Use a step only below its `let`.")
    if name.name in BUILT_IN_NAMES:
        refuse(
            name.span,
            f"`{name.name}` cannot stand here",
            "A set of times belongs after `in`, and `_` before it.",
        )
    known = [*scope.local, *catalog.schemas, *catalog.declarations, *BUILT_IN_NAMES]
    known += [symbol for book, symbol in catalog.symbols if book == scope.declaration.book]
    remedy = "Declare it as a rule, parameter, index or input; or put it in double quotes if it is text."
    refuse(name.span, f"`{name.name}` is not defined", suggest(name.name, known, remedy))


def key_slots(target: Schema | Signature) -> list[Slot]:
    if isinstance(target, Signature):
        return [(index.label, index.type) for index in target.indices]
    slots = [(name, target.columns[name].type) for name in target.key]
    return [(name, replace(of, table=target.name)) for name, of in slots] if len(slots) == 1 else slots


def check_order(name: str, written: Sequence[tree.Expr], slots: Sequence[Slot]) -> None:
    """Catch `impact[constraint, outage]` for `impact[outage, constraint]`, which types alone let through."""
    types = dict(slots)
    for node, (own, of) in zip(written, slots, strict=True):
        node = node.value if isinstance(node, tree.Same) else node
        if isinstance(node, tree.Name) and node.name != own and node.name in types:
            other = types[node.name]
            if other.kind == of.kind == "text" and (of.table is None or of.table != other.table):
                cause = f"`{node.name}` stands where `{name}` has its `{own}`"
                refuse(node.span, cause, f"The order is [{', '.join(types)}].")


def check_count(span: Span, name: str, given: int, slots: Sequence[Slot]) -> None:
    if given != len(slots):
        has = f"{len(slots)} {'index' if len(slots) == 1 else 'indices'}" if slots else "no indices"
        remedy = (
            f"Give one value for each of [{', '.join(own for own, _ in slots)}]." if slots else "Remove them."
        )
        refuse(span, f"`{name}` has {has}, not {given}", remedy)


def check_key(
    scope: Scope, node: tree.Name | tree.Subscript
) -> tuple[Schema | Signature, tuple[typed.Expr, ...]]:
    name, written = (node, ()) if isinstance(node, tree.Name) else (node.name, node.key)
    collector = Collector()
    with collector.step():
        target = resolve(scope, name)
    with collector.step():
        values = scope.check_all(written)
    collector.finish()
    slots = key_slots(target)
    check_count(node.span, name.name, len(values), slots)
    check_order(name.name, written, slots)

    def part(value: typed.Expr, slot: Slot) -> typed.Expr:
        return expect(value, slot[1], scope.catalog.calendar, f"the `{slot[0]}` of `{name.name}`")

    return target, tuple(map_all(part, values, slots))


def check_name(scope: Scope, node: tree.Name) -> typed.Expr:
    if node.name in scope.local:
        meaning = scope.local[node.name] or already_reported()
        value = (meaning.alone or _whole_row(scope, node, meaning)) if isinstance(meaning, Row) else meaning
        return replace(value, span=node.span)
    if node.name in ("true", "false"):
        return typed.Constant(BOOLEAN, node.span, node.name == "true")
    if node.name in ("period_start", "period_end"):
        return typed.PeriodEdge(DAY, node.span, last=node.name == "period_end")
    if written := spell_out(scope, node):
        return scope.check(written)
    return check_subscript(scope, node)


def named_row(scope: Scope, node: tree.Expr) -> Row | None:
    meaning = scope.local.get(node.name) if isinstance(node, tree.Name) else None
    return meaning if isinstance(meaning, Row) else None


def _ranged_row(scope: Scope, node: tree.Expr) -> Row | None:
    if not isinstance(node, tree.Name) or not (row := scope.ranged.get(node.name)):
        return None
    return row if scope.local.get(node.name) is row.key[0] else None


def _row_columns(scope: Scope, row: Row) -> list[str]:
    if schema := scope.catalog.schemas.get(row.target):
        return list(schema.columns)
    return [*row.indices, *([] if scope.catalog.declarations[row.target].kind == "set" else ["value"])]


def _whole_row(scope: Scope, name: tree.Name, row: Row) -> NoReturn:
    remedy = f"Add one of {listing((f'.{column}' for column in _row_columns(scope, row)), 'or')}."
    refuse(name.span, f"`{name.name}` is a whole row of `{row.target}`, not a value", remedy)


def _row_column(scope: Scope, node: tree.Attribute, row: Row) -> typed.Expr:
    name, columns = node.name.name, _row_columns(scope, row)
    if name not in columns:
        remedy = suggest(name, columns, f"Its columns are {listing(columns)}.")
        refuse(node.name.span, f"`{row.target}` has no column `{name}`", remedy)
    if name in row.indices:
        part = row.key[row.indices.index(name)]
        if isinstance(part, typed.Variable):
            return replace(part, span=node.span)
        return typed.Step(part.type, node.span, node.span.text, part)
    key = tuple(
        replace(part, span=node.span) if isinstance(part, typed.Variable) else part for part in row.key
    )
    if schema := scope.catalog.schemas.get(row.target):
        return typed.Lookup(schema.columns[name].type, node.span, row.target, key, name)
    return typed.Lookup(
        scope.catalog.signature(tree.Name(node.span, row.target)).type, node.span, row.target, key
    )


def check_subscript(scope: Scope, node: tree.Name | tree.Subscript) -> typed.Lookup:
    target, key = check_key(scope, node)
    if isinstance(target, Signature):
        name = target.declaration.name.name
        if target.declaration.kind == "set":
            refuse(
                node.span,
                f"`{name}` is a set, so it has no value",
                f"To test for a member, write `x in {name}`.",
            )
        return typed.Lookup(target.type, node.span, name, key)
    if len(target.value_columns) != 1:
        remedy = f"Add one of {listing((f'.{name}' for name in target.value_columns), 'or')}."
        remedy = remedy if target.value_columns else "To test for a row, put exists(...) around it."
        refuse(node.span, f"this is a whole row of `{target.name}`, not a value", remedy)
    column = target.columns[target.value_columns[0]]
    return typed.Lookup(column.type, node.span, target.name, key, column.name)


def check_attribute(scope: Scope, node: tree.Attribute) -> typed.Expr:
    owner, schemas = node.owner, scope.catalog.schemas
    if row := named_row(scope, owner):
        # A row's only value may itself refer to a row, whose columns come first.
        behind = _tables_behind(scope, as_held(row.alone).type) if row.alone else []
        wanted = node.name.name
        is_itself = behind and behind[0].key == (wanted,) and wanted in schemas[row.target].value_columns
        if is_itself or not any(wanted in schema.columns for schema in behind):
            return _row_column(scope, node, row)
    if (row := _ranged_row(scope, owner)) and node.name.name in _row_columns(scope, row):
        behind = _tables_behind(scope, row.key[0].type)
        if not any(node.name.name in schema.columns for schema in behind):
            return _row_column(scope, node, row)
    name = owner.name if isinstance(owner, tree.Subscript) else owner
    if isinstance(name, tree.Name) and name.name in schemas and name.name not in scope.local:
        assert isinstance(owner, tree.Name | tree.Subscript)
        if owner is name and schemas[name.name].key:
            remedy = (
                f"Choose a row, as in {name.name}[key].{node.name.name}, or total it with sum(... for ...)."
            )
            refuse(node.span, "this is a whole column, where one value is needed", remedy)
        key, candidates = check_key(scope, owner)[1], [schemas[name.name]]
    else:
        key = (as_held(scope.check(owner)),)
        candidates = _tables_behind(scope, key[0].type)
        if not candidates:
            cause = (
                f"`{owner.span.text}` is {describe(key[0].type)}, not a row, so it has no `{node.name.name}`"
            )
            lookup = f"table[{owner.span.text}].{node.name.name}"
            remedy = f"Name the table, as in {lookup}, or give the column `references`."
            refuse(node.name.span, cause, remedy)
    for schema in candidates:
        if column := schema.columns.get(node.name.name):
            return typed.Lookup(column.type, node.span, schema.name, key, column.name)
    no_column(candidates[0], node.name)


def no_column(schema: Schema, name: tree.Name) -> NoReturn:
    remedy = suggest(name.name, schema.columns, f"Its columns are {listing(schema.columns)}.")
    refuse(name.span, f"`{schema.name}` has no column `{name.name}`", remedy)


def _tables_behind(scope: Scope, of: Type) -> list[Schema]:
    """The table that a value is a key of, then the one which that key references, and so on."""
    found: dict[str, Schema] = {}
    while of.table and of.table not in found:
        if of.table in scope.catalog.broken:
            already_reported()
        schema = found[of.table] = scope.catalog.schemas[of.table]
        of = schema.columns[schema.key[0]].type
    return list(found.values())
