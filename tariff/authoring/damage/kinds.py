"""The kinds of damage that an input can suffer, and the blind spots that rulebooks state for them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Problem, Span, listing, raise_if_any, suggest
from tariff_engine.tables.schema import Schema

Action = Literal["drop table", "drop day", "drop party", "misspell", "negate"]


@dataclass(frozen=True)
class Kind:
    name: str  # as `blind_spots` writes it
    action: Action
    column: str = ""


@dataclass(frozen=True)
class BlindSpot:
    reason: str
    span: Span
    own: bool  # stated by the rulebook under test, and not by one that it imports


def kinds_of(schema: Schema) -> Iterator[Kind]:
    yield Kind("drop the table", "drop table")
    times = [name for name in schema.key if schema.columns[name].type.is_time]
    if time := schema.dated_by or next(iter(times), None):
        yield Kind("drop a day", "drop day", time)
    for name, column in schema.columns.items():
        if column.type.kind == "text":
            if name in schema.key:
                yield Kind(f"drop {name}", "drop party", name)
            yield Kind(f"misspell {name}", "misspell", name)
        elif column.type.kind == "number":
            yield Kind(f"negate {name}", "negate", name)


def blind_spots(book: Book, program: Program) -> dict[tuple[str, str], BlindSpot]:
    """By input and damage; an importer's reason replaces an inherited one. Raises the book's own mistakes."""
    inputs, spots = program.inputs, {}
    for member in book.family:
        problems = []  # the book itself comes last; an inherited entry that fits nothing explains nothing
        for table, entries in member.manifest.blind_spots.items():
            if table not in inputs:
                remedy = suggest(table, inputs, f"The inputs are {listing(inputs)}.")
                span = member.document.span("blind_spots", table)
                problems.append(Problem(f"there is no input `{table}`", remedy, span))
                continue
            known, stated = [kind.name for kind in kinds_of(inputs[table])], set()
            for names, reason in entries.items():
                span = member.document.span("blind_spots", table, names)
                if not reason.strip():
                    remedy = "Say why no data could reveal this damage."
                    problems.append(Problem("this blind spot gives no reason", remedy, span))
                for name in (" ".join(part.split()) for part in names.split(",")):
                    if name not in known:
                        remedy = f"Write {listing((f'`{each}`' for each in known), 'or')}."
                        problems.append(Problem(f"`{name}` is not a damage of `{table}`", remedy, span))
                    elif name in stated:
                        problems.append(Problem(f"`{name}` is given two reasons", "Keep one.", span))
                    stated.add(name)
                    spots[table, name] = BlindSpot(" ".join(reason.split()), span, member is book)
    raise_if_any(problems)
    return spots
