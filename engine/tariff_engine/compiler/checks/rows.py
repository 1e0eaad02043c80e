"""Rows with names: `let c = table[key]`, `(a, b) in table as c` and `c in table matching a`.

Each becomes the scan and the lookups that its long form would give.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

from tariff_engine.compiler.checks.references import Slot, check_key
from tariff_engine.compiler.checks.scope import Row, Scope
from tariff_engine.compiler.checks.sources import RowSource
from tariff_engine.core import typed
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Span, listing, suggest
from tariff_engine.syntax import tree


def check_step_row(scope: Scope, name: tree.Name, written: tree.Expr) -> Row | None:
    """The row that a step names, if it names one."""
    schema = scope.catalog.schemas.get(written.name.name) if isinstance(written, tree.Subscript) else None
    if schema is None:
        return None
    assert isinstance(written, tree.Subscript)
    row = Row(schema.name, check_key(scope, written)[1])
    if len(schema.value_columns) != 1:
        return row
    value = scope.check(written)
    return replace(row, alone=typed.Step(value.type, name.span, name.name, value))


def scanned_row(name: tree.Name, source: RowSource, slots: Sequence[typed.Expr | None]) -> Row:
    rows = source.rows[0]
    if source.distinct or not isinstance(rows, typed.TableRows | typed.RuleRows):
        remedy = "Only the rows of one table, set or rule can be named. Name each index, as in (a, b) in ...."
        refuse(name.span, f"there is no row here for `{name.name}` to stand for", remedy)
    key = tuple(slot for slot in slots if slot)
    if len(key) < len(slots):
        cause = f"with a `_`, `{name.name}` would stand for several rows"
        refuse(name.span, cause, "Give each index a name.")
    return Row(rows.target, key, tuple(own for own, _ in source.slots))


def split_index(scope: Scope, node: tree.Expr, *, is_matched: bool) -> tuple[tree.Expr, tree.Name | None]:
    """`rows.index` as its two parts. A table's whole column is a source of its own, and is left."""
    if not isinstance(node, tree.Attribute):
        return node, None
    owner = node.owner
    if isinstance(owner, tree.Name):
        is_split = owner.name not in scope.local and (is_matched or owner.name not in scope.catalog.schemas)
    else:
        is_split = isinstance(owner, tree.Call)
    return (owner, node.name) if is_split else (node, None)


def one_index(index: tree.Name, value: tree.Expr, rows: tree.Expr, slots: Sequence[Slot]) -> list[tree.Expr]:
    """`x in rows.index` written out as `(_, x, _) in rows`."""
    names = [own for own, _ in slots]
    if index.name not in names:
        _no_index(index, rows, names, "To use another column, range over the rows.")
    return [value if own == index.name else tree.Name(index.span, "_") for own in names]


def every_index(row: tree.Name, slots: Sequence[Slot]) -> list[tree.Expr]:
    """`c in table` written out as `(c.a, c.b) in table`, in names that no formula can hold."""
    return [tree.Name(row.span, f"{row.name}.{own}") for own, _ in slots]


def with_matches(
    scope: Scope, matching: Sequence[tree.Name], written: Sequence[tree.Expr], slots: Sequence[Slot]
) -> tuple[list[tree.Expr], list[tree.Name]]:
    """The slots, with `same` for each index that is matched; and the matches that are not indices."""
    left: dict[str, tree.Name] = {}
    for name in matching:
        if name.name not in scope.local:
            cause = f"there is no index or step `{name.name}` here to match"
            remedy = f"To compare the column with another value, write `where row.{name.name} == ...`."
            refuse(name.span, cause, suggest(name.name, scope.local, remedy))
        if left.setdefault(name.name, name) is not name:
            refuse(name.span, f"`{name.name}` is matched twice", "Keep one.")
    matched = [
        tree.Same(found.span, found) if (found := left.pop(own, None)) else each
        for each, (own, _) in zip(written, slots, strict=True)
    ]
    return matched, list(left.values())


def column_match(row: tree.Name, column: tree.Name) -> tree.Expr:
    """`matching owner` written out as `row.owner == owner`."""
    cell = tree.Attribute(column.span, replace(row, span=column.span), column)
    return tree.Binary(column.span, "==", cell, column)


def refuse_column_match(column: tree.Name, rows: tree.Expr, slots: Sequence[Slot]) -> NoReturn:
    _no_index(column, rows, [own for own, _ in slots], "To match another column, range over the rows.")


def refuse_row_as_index(span: Span, row: tree.Name, rows: tree.Expr, slots: Sequence[Slot]) -> NoReturn:
    """A rule's indices head the columns of its results, so each is named where the rule is declared."""
    cause = f"`{rows.span.text}` has {len(slots)} indices, and a rule names each of its own"
    refuse(span, cause, f"Write `({', '.join(own for own, _ in slots)}) in {rows.span.text} as {row.name}`.")


def _no_index(name: tree.Name, rows: tree.Expr, names: Sequence[str], advice: str) -> NoReturn:
    remedy = f"It has {listing(names)}. {advice}" if names else "Use it alone."
    refuse(name.span, f"`{rows.span.text}` has no index `{name.name}`", suggest(name.name, names, remedy))
