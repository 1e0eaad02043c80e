"""Schemas from a manifest's inputs, and the checks of types, names and keys that every table shares."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from tariff_engine.compiler.checks.agreement import describe, literal
from tariff_engine.compiler.checks.whole_numbers import key_type
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.manifest import InputEntry
from tariff_engine.support.mistakes import Collector, map_all, refuse
from tariff_engine.support.problems import Span, TariffError, listing, raise_if_any, suggest
from tariff_engine.tables.layout_checks import layout_problems
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import NAMED_KINDS, WHOLE, Type, Value, parse_type


@dataclass(frozen=True)
class Typing:
    """What a type's name can mean: a kind, a unit, or a row of a table with one key."""

    calendar: Calendar
    units: tuple[str, ...]
    tables: Mapping[str, Mapping[str, str]]  # each table's columns, with their types as written
    keys: Mapping[str, tuple[str, ...]]

    def parse(self, text: str, span: Span) -> Type:
        if not self._is_kind(text) and len(self.keys.get(text, ())) == 1:
            if self._is_numbered(text):
                return replace(WHOLE, table=text)
            kind = self.tables[text].get(self.keys[text][0], "text")
            return replace(parse_type(kind if self._is_kind(kind) else "text"), table=text)
        if text.casefold() in _OTHER_NAMES:
            refuse(span, f"`{text}` is not a type", f"Write `{_OTHER_NAMES[text.casefold()]}`.")
        if self._is_kind(text) and (grain := grains.GRAINS.get(text)) and not grain.is_defined(self.calendar):
            refuse(span, f"this rulebook has no {grain.plural}", f"Add `{grain.setting}` or the like.")
        if re.match(r"(intervals?[ (_]*)?[0-9]+[- ]?min|intervals?$", text) and text not in (
            *NAMED_KINDS,
            *self.units,
        ):
            refuse(
                span,
                f"`{text}` is not a type",
                "Write `interval_15min`, or another length that divides an hour.",
            )
        return parse_type(text, span, self.units)

    def _is_kind(self, text: str) -> bool:
        is_own = text in self.units or len(self.keys.get(text, ())) == 1
        return text in NAMED_KINDS and not (is_own and text in grains.UNRESERVED)

    def _is_numbered(self, name: str) -> bool:
        """Whether a table's one key is a number, or refers to a table whose key is."""
        for _ in self.keys:
            if name in NAMED_KINDS or len(self.keys.get(name, ())) != 1:
                break
            name = self.tables[name].get(self.keys[name][0], "text")
        return name == "number" and len(self.keys.get(name, ())) != 1


_OTHER_NAMES = {
    "date": grains.DAY.name,
    "datetime": grains.TIME.name,
    "string": "text",
    "bool": "boolean",
    "percent": "%",
    "$": "USD",
}


def input_schema(book: Book, name: str, typing: Typing) -> Schema:
    entry, collector = book.manifest.inputs[name], Collector()
    columns = {each.name: each for each in map_all(partial(_input_column, book, name, typing), entry.columns)}
    schema = Schema(
        name,
        entry.key,
        columns,
        book.document.span("inputs", name),
        entry.about,
        entry.optional,
        reader=entry.reader,
        covers=entry.covers,
        sparse=entry.sparse,
        layouts=entry.layouts,
    )
    check_key(schema, book.document.span("inputs", name, "key"))
    for column in columns:
        with collector.step():
            _check_neighbours(schema, columns[column], book.document.span("inputs", name, "columns", column))
    for title, layout in entry.layouts.items():
        with collector.step():
            span = partial(book.document.span, "inputs", name, "layouts", title)
            raise_if_any(layout_problems(layout, columns, span))
    collector.finish()
    return replace(
        schema, dated_by=_dated_by(schema, entry.dated_by, book.document.span("inputs", name, "dated_by"))
    )


def check_name(name: str, span: Span) -> None:
    if not name.isidentifier():
        refuse(
            span,
            f"`{name}` cannot be used in a formula",
            "Use letters, digits and _, and start with a letter.",
        )


def _input_column(book: Book, table: str, typing: Typing, name: str) -> Column:
    entry = book.manifest.inputs[table].columns[name]

    def at(*field: str) -> Span:
        return book.document.span("inputs", table, "columns", name, *field)

    def limit(field: str, text: str | None) -> Value | str | None:
        if text is None or text in typing.tables[table]:
            return text
        if of.kind not in ("number", "whole") and not of.is_time:
            refuse(
                at(field),
                f"a column that is {describe(of)} cannot have a `{field}`",
                "Use `one_of`, or remove it.",
            )
        return literal(text, of, at(field), typing.calendar).value

    check_name(name, at())
    try:
        of = typing.parse(entry.type, at("type"))
    except TariffError:
        if name not in InputEntry.model_fields:
            raise
        remedy = (
            f"If `{name}` is the input's setting, indent it as far as `columns`. If not, correct its type."
        )
        refuse(at(), f"`{name}` stands among the columns, and `{entry.type}` is not a type", remedy)
    if name in typing.keys[table] or entry.references:
        of = key_type(of)
    if entry.one_of and of.kind != "text":
        refuse(at("one_of"), "only a text column can have `one_of`", "Use `min` and `max`, or remove it.")
    of, references = replace(of, choices=entry.one_of), None
    if target := entry.references or of.table:
        references = _reference(target, of, at("references"), typing)
        of = replace(of, table=references[0] if typing.keys[references[0]] == references[1:] else None)
    low, high = limit("min", entry.min), limit("max", entry.max)
    return Column(
        name, of, entry.about, entry.optional, low, high, references, entry.alias, entry.headers, entry.symbol
    )


def _reference(text: str, of: Type, span: Span, typing: Typing) -> tuple[str, str]:
    table, _, column = text.partition(".")
    if table not in typing.tables:
        refuse(
            span, f"there is no table `{table}`", suggest(table, typing.tables, "Name an input or a table.")
        )
    if not column and len(typing.keys[table]) != 1:
        refuse(span, f"`{table}` has no single key", f"Name the column too: {table}.column.")
    column = column or typing.keys[table][0]
    if column not in typing.tables[table]:
        remedy = suggest(column, typing.tables[table], f"Its columns are {listing(typing.tables[table])}.")
        refuse(span, f"`{table}` has no column `{column}`", remedy)
    other = typing.parse(typing.tables[table][column], span)
    other = key_type(other) if column in typing.keys[table] else other
    if of.kind != other.kind or of.kind == "number":
        cause = f"this column is {describe(of)}, and `{table}.{column}` is {describe(other)}"
        refuse(
            span,
            cause,
            "A reference joins text to text, times of one type, or a number to a key.",
        )
    return table, column


def check_key(schema: Schema, span: Span) -> None:
    for name in schema.key:
        if name not in schema.columns:
            refuse(
                span,
                f"the key `{name}` is not a column",
                suggest(name, schema.columns, "Add it to the columns."),
            )
        column = schema.columns[name]
        if column.type.kind in ("number", "boolean") or column.optional or schema.key.count(name) > 1:
            cause = "a key is text, a time or a whole `number`, is never blank, and is listed once"
            remedy = "For a value with a unit or a fraction, number the rows and give it a column of its own."
            refuse(span, f"`{name}` cannot be a key: {cause}", remedy)


def _check_neighbours(schema: Schema, column: Column, span: Span) -> None:
    for other in (column.minimum, column.maximum, column.alias):
        if not isinstance(other, str):
            continue
        if other not in schema.columns:
            refuse(
                span, f"`{schema.name}` has no column `{other}`", suggest(other, schema.columns, "Add it.")
            )
        if not (of := schema.columns[other].type).matches(column.type):
            cause = f"`{column.name}` is {describe(column.type)}, but `{other}` is {describe(of)}"
            refuse(span, cause, "Give both the same type.")


def _dated_by(schema: Schema, stated: str | None, span: Span) -> str | None:
    times = [name for name, column in schema.columns.items() if column.type.is_time and not column.optional]
    if stated is None:
        keys = [name for name in schema.key if name in times and schema.columns[name].type.dates_rules]
        return min(keys, key=lambda name: schema.columns[name].type.grain.seconds, default=None)
    if stated != "none" and stated not in times:
        refuse(
            span,
            f"`{stated}` is not a time column that is always filled",
            f"Write {listing([*times, 'none'], 'or')}.",
        )
    return None if stated == "none" else stated
