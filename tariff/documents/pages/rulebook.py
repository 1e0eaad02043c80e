"""The page of a rulebook."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tariff.documents.input_notes import column_notes, completeness_notes
from tariff.documents.pages.page import render
from tariff.documents.pages.symbols import symbols_in
from tariff.documents.pages.typesetting import typeset
from tariff.runs.roles import HEADINGS
from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.evaluation.symbolic.working_text import as_written
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import in_filing_order, version_records
from tariff_engine.tables.schema import plain_name

Row = dict[str, Any]
_SECTIONS = (
    ("rules", "Rules", ("rule", "set")),
    ("conditions", "Invariants and other conditions", ("invariant", "require", "check", "precondition")),
    ("functions", "Functions", ("function",)),
    ("parameters", "Parameters", ("parameter",)),
    ("tables", "Reference tables", ("table",)),
)
_VERBS = {"add": "Adds", "replace": "Replaces", "amend": "Amends", "repeal": "Repeals"}


def rulebook_page(book: Book, program: Program, record: Row, rule: str | None) -> str:
    """`record` describes the whole rulebook. With `rule`, the page holds that and what it rests on."""
    uses = {row["name"]: _uses(program, row["name"]) for row in [*record["rules"], *record["inputs"]]}
    if rule is not None:
        reached = _outline([rule], uses)
        uses = {name: used for name, used in uses.items() if name in reached}
    links = {name: f"#rule-{name}" for name in uses}
    links |= {row["name"]: f"#input-{row['name']}" for row in record["inputs"] if row["name"] in uses}
    used_by: dict[str, list[str]] = {name: [] for name in uses}
    for name, used in uses.items():
        for each in used:
            used_by[each].append(name)

    entries = [_entry(program, row, links) for row in record["rules"] if row["name"] in uses]
    entries.sort(key=lambda entry: (entry["name"] != rule, entry["rulebook"] != book.name))
    worked_out = {entry["name"] for entry in entries if entry["kind"] in ("rule", "set")}
    outputs = {row["name"]: row for row in record["outputs"] if row["name"] in uses}
    roots = [*outputs, *(entry["name"] for entry in entries if entry["rulebook"] == book.name)]
    roots = [name for name in roots if name in worked_out]
    roots.sort(key=lambda name: bool(worked_out & {*used_by[name]}))  # so that the trees are whole
    branches = {name: [each for each in used if each in worked_out] for name, used in uses.items()}
    return render(
        "rulebook.html",
        book=record,
        only=rule,
        entries={entry["name"]: entry for entry in entries},
        sections=[
            (anchor, heading, found)
            for anchor, heading, kinds in _SECTIONS
            if (found := [entry for entry in entries if entry["kind"] in kinds])
        ],
        inputs=[row for row in record["inputs"] if row["name"] in uses],
        outputs=outputs,
        versions=list(_versions(book, program, record["versions"])),
        outline=_outline([rule] if rule else roots, branches),
        worked_out=worked_out,
        uses=uses,
        used_by=used_by,
        links=links,
        column_notes=column_notes,
        completeness_notes=completeness_notes,
        role_headings=HEADINGS,
    )


def _uses(program: Program, name: str) -> list[str]:
    parts = program.rules[name].parts[-1:] if name in program.rules else ()
    targets = [plain_name(node.target) for node in typed.walk(*parts) if isinstance(node, typed.Reference)]
    targets += [each.name.name for each in typed.inlined_in(*parts)]
    return [target for target in dict.fromkeys(targets) if target != name]


def _outline(roots: Sequence[str], uses: Mapping[str, Sequence[str]]) -> dict[str, Row]:
    """Each name once, beneath the first that uses it, in the order of reading."""
    placed: dict[str, Row] = {}
    pending = [(name, "") for name in reversed(roots)]
    while pending:
        name, user = pending.pop()
        if name not in placed:
            placed[name] = {"depth": placed[user]["depth"] + 1 if user else 0, "beneath": []}
            if user:
                placed[user]["beneath"].append(name)
            pending += [(each, name) for each in reversed(uses[name])]
    return placed


def _entry(program: Program, row: Row, links: Mapping[str, str]) -> Row:
    if row["kind"] == "table":
        declared = [each for name, each in program.tables.items() if plain_name(name) == row["name"]][-1]
    else:
        declared = program.functions.get(row["name"]) or program.rules[row["name"]].declaration
    return row | {
        "typeset": typeset(declared, links, symbols=symbols_in(program, declared)),
        "text": as_written(declared.span, declared.span.text),
        "cells": [[cell.text for cell in cells] for cells in declared.rows],
    }


def _versions(book: Book, program: Program, rows: Sequence[Row]) -> Iterator[Row]:
    shown = version_records(program.timeline)
    books = {each.name: each for each in book.family}
    for row in rows:
        changes: dict[str, list[str]] = {}
        for declared in books[row["rulebook"]].declarations[row["id"]]:
            verb = _VERBS["repeal" if declared.kind == "repeal" else declared.change]
            changes.setdefault(verb, []).append(declared.name.name)
        is_original = in_filing_order(books[row["rulebook"]])[0].id == row["id"]
        yield row | {
            "shown": (row["rulebook"], row["id"]) in shown,
            "changes": {} if is_original else changes,
        }
