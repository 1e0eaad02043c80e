"""Compare reference tables cell by cell, and inputs column by column."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tariff_engine.analysis.comparison.records import CHANGED, SAME, Detail, Judgement
from tariff_engine.tables.cells import parse_value
from tariff_engine.tables.layout_text import layout_lines
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.names import fold
from tariff_engine.values.text import show_value
from tariff_engine.values.types import Written

_Found = tuple[Detail, bool]  # and whether it changes the meaning


class Cell(NamedTuple):
    text: str
    value: Written | None


def reference_rows(schema: Schema, calendar: Calendar) -> dict[tuple[Written | None, ...], dict[str, Cell]]:
    """By key. Numbers are in base units, and text is folded."""
    rows = {}
    for spans in schema.rows or ():
        row = {}
        for span, column in zip(spans, schema.columns.values(), strict=True):
            value = parse_value(span.text, column.type, calendar) if span.text else None
            row[column.name] = Cell(span.text, fold(value) if isinstance(value, str) else value)
        rows[tuple(row[name].value for name in schema.key)] = row
    return rows


def whole_table(schema: Schema, calendar: Calendar) -> str:
    if schema.rows is None:
        lines = [f"{name}: {_column(column, calendar)}" for name, column in schema.columns.items()]
    else:
        heading = [f"{name}: {column.type}" for name, column in schema.columns.items()]
        lines = [f"| {' | '.join(row)} |" for row in (heading, *([c.text for c in r] for r in schema.rows))]
    return "\n".join([f"key: {', '.join(schema.key)}", *lines])


def compare_tables(
    old: Schema, new: Schema, calendars: tuple[Calendar, Calendar]
) -> tuple[list[Detail], Judgement]:
    found = [*_heading(old, new, calendars), *_rows(old, new, calendars)]
    details = [detail for detail, matters in found if matters or detail.old != detail.new]
    if any(matters for _, matters in found):
        return details, Judgement(CHANGED, "")
    return details, Judgement(SAME, "no value differs")


def _column(column: Column, calendar: Calendar) -> str:
    def limit(value: Written | None) -> str | None:
        return None if value is None else show_value(value, column.type, calendar)

    facts = {
        "one of": " / ".join(sorted(column.type.choices)),
        "at least": limit(column.minimum),
        "at most": limit(column.maximum),
        "references": column.references and ".".join(column.references),
        "alias": column.alias,
        "also headed": " / ".join(sorted(column.headers)),
    }
    stated = [f"{word} {fact}" for word, fact in facts.items() if fact]
    return ", ".join([str(column.type), *["optional"] * column.optional, *stated])


def _heading(old: Schema, new: Schema, calendars: tuple[Calendar, Calendar]) -> Iterator[_Found]:
    def facts(schema: Schema) -> dict[str, str | None]:
        return {
            "key": ", ".join(schema.key),
            "source": "an input" if schema.rows is None else "a reference table",
            "optional": str(schema.optional).lower(),
            "dated by": schema.dated_by,
            "reader": schema.reader,
            "layouts": "; ".join(line for each in schema.layouts.values() for line in layout_lines(each))
            or None,
        }

    for what, fact in facts(old).items():
        yield Detail(what, fact, facts(new)[what]), fact != facts(new)[what]
    written = old.rows is not None and new.rows is not None
    for name in {**old.columns, **new.columns}:
        before, after = old.columns.get(name), new.columns.get(name)
        one, other = (
            None
            if not column
            else column.type.table or str(column.type)
            if written
            else _column(column, calendar)
            for column, calendar in zip((before, after), calendars, strict=True)
        )
        # A reference table's cells are compared in base units; an input's would be read in the new unit.
        alike = bool(written and before and after and before.type.matches(after.type))
        yield Detail(f"column {name}", one, other), one != other and not alike
        if before and after:
            yield Detail(f"description of {name}", before.about or None, after.about or None), False


def _rows(old: Schema, new: Schema, calendars: tuple[Calendar, Calendar]) -> Iterator[_Found]:
    before, after = reference_rows(old, calendars[0]), reference_rows(new, calendars[1])
    for key in {**before, **after}:
        one, other = before.get(key), after.get(key)
        schema, row = (new, after[key]) if other else (old, before[key])
        label = "row " + ", ".join(row[name].text for name in schema.key)
        if not (one and other):
            text = " | ".join(cell.text for cell in row.values())
            yield Detail(label, text if one else None, text if other else None), True
            continue
        for name in {**one, **other}:
            a, b = one.get(name), other.get(name)
            if not (a and b) or a.value != b.value:
                shown = [cell and (cell.text or "(blank)") for cell in (a, b)]
                if a and b and (units := (old.columns[name].type, new.columns[name].type))[0] != units[1]:
                    shown = [f"{text} {of}" for text, of in zip(shown, units, strict=True)]
                yield Detail(f"{label}, {name}", *shown), True
            elif isinstance(a.value, str):
                yield Detail(f"{label}, {name}", a.text, b.text), False
