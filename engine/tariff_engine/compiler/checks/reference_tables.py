"""Schemas from the tables that are written in rule files."""

from __future__ import annotations

from tariff_engine.compiler.checks.agreement import literal
from tariff_engine.compiler.checks.schemas import Typing, check_key, check_name
from tariff_engine.compiler.checks.whole_numbers import key_type
from tariff_engine.support.limits import MOST_MISTAKES
from tariff_engine.support.mistakes import Collector, refuse
from tariff_engine.support.problems import Span
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.names import fold


def table_headings(declared: Declaration) -> dict[str, str]:
    """A reference table's column names, and their types as written. `text` is the default."""
    headings = (cell.text.partition(":") for cell in (declared.rows[0] if declared.rows else ()))
    return {name.strip(): of.strip() or "text" for name, _, of in headings}


def reference_schema(declared: Declaration, typing: Typing) -> Schema:
    if not declared.rows:
        refuse(
            declared.name.span, "this table has no heading", "Start with a row such as | zone | limit: MW |."
        )
    (heading, *rows), headings, collector = declared.rows, table_headings(declared), Collector()
    if len(headings) != len(heading):
        refuse(heading[0], "a column is named twice", "Give each column its own name.")
    for row in rows:
        with collector.step():
            if len(row) != len(heading):
                refuse(
                    row[0],
                    f"the heading has {len(heading)} cells, but this row has {len(row)}",
                    "Put a | between every two cells, and any comment on a line of its own.",
                )
    collector.finish()
    key, columns = tuple(name.name for name in declared.key), {}
    for position, (name, written) in enumerate(headings.items()):
        with collector.step():
            check_name(name, heading[position])
            of = typing.parse(written, heading[position])
            of = key_type(of) if name in key else of
            blanks = any(not row[position].text for row in rows)
            references = (of.table, typing.keys[of.table][0]) if of.table else None
            columns[name] = Column(name, of, optional=blanks, references=references)
    collector.finish()
    schema = Schema(declared.name.name, key, columns, declared.name.span, declared.about, rows=tuple(rows))
    check_key(schema, declared.key[0].span)
    _check_cells(schema, typing.calendar)
    return schema


def _check_cells(schema: Schema, calendar: Calendar) -> None:
    collector = Collector()
    seen: dict[tuple[object, ...], Span] = {}
    for row in schema.rows or ():
        if len(collector.problems) >= MOST_MISTAKES:
            break
        values = {}
        for cell, column in zip(row, schema.columns.values(), strict=True):
            with collector.step():
                if cell.text.startswith(('"', "“")) and cell.text.endswith(('"', "”")):
                    refuse(cell, "these quotes would be part of the value", "Write a cell without quotes.")
                if cell.text:
                    value = literal(cell.text, column.type, cell, calendar).value
                    values[column.name] = fold(value) if isinstance(value, str) else value
        with collector.step():
            if set(schema.key) <= set(values):
                first = seen.setdefault(tuple(values[name] for name in schema.key), row[0])
                if first is not row[0]:
                    refuse(
                        row[0],
                        f"this row has the same key as line {first.line}",
                        "Keep one, or change its key.",
                    )
    collector.finish()
