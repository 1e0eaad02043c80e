"""The entries of run.json, each made from what it records."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from tariff.inputs.loader import Inputs
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import in_filing_order
from tariff_engine.settlement.coverage.measurement import Coverage
from tariff_engine.settlement.findings import Finding
from tariff_engine.settlement.outputs import Result, Settlement
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.table import Dataset
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period, day_date
from tariff_engine.values.text import decimal_places, decimal_text, least_places

Entry = dict[str, Any]


def days(period: Period) -> Entry:
    return {"from": _day(period.first), "to": _day(period.last)}


def _day(day: int) -> str:
    return day_date(day).isoformat()


def finding(found: Finding) -> Entry:
    return {**found.json(), "text": found.text()}


def coverage(schema: Schema, measured: Coverage) -> Entry:
    grain = schema.columns[schema.time_column].type.grain if schema.time_column else None
    return {
        "covers": [" ".join(text.split()) for text in schema.covers],
        "sparse": schema.sparse or None,
        "tested": measured.tested,
        "needs": measured.needs,
        "per": grain and (grain if grain.spans_days else grains.DAY).name,
        "days": [days(each.days) | {"rows": each.rows, "missing": each.missing} for each in measured.days],
        "gaps": len(measured.gaps) + measured.unlisted,
    }


def versions(settled: Settlement, period: Period | None) -> Iterator[Entry]:
    """Each version in force, with its days. One that lies under a later one still words the other rules."""
    entries: dict[tuple[Book, str], Entry] = {}
    for stretch in settled.stretches:
        for book, version in ((book, each) for book, layers in reversed(stretch.layers) for each in layers):
            entry = entries.setdefault((book, version.id), book.version_record(version) | {"days": []})
            if period:
                first = period.first if stretch.first is None else max(stretch.first, period.first)
                last = period.last if stretch.last is None else min(stretch.last, period.last)
                if entry["days"] and entry["days"][-1]["to"] == _day(first - 1):
                    entry["days"][-1]["to"] = _day(last)
                else:
                    entry["days"].append(days(Period(first, last)))
    # A `dated` line may choose a version that is in force on no day of the period.
    used = {(each.book, each.version) for each in settled.used}
    for book, _ in settled.stretches[0].layers:
        for version in (each for each in book.manifest.versions if (book.name, each.id) in used):
            entries.setdefault((book, version.id), book.version_record(version) | {"days": []})
    for book, _ in reversed(settled.stretches[0].layers):
        yield from (entries[book, each.id] for each in in_filing_order(book) if (book, each.id) in entries)


def _origin(declaration: Declaration) -> Entry:
    place = {"file": declaration.span.source.name, "line": declaration.span.line}
    return {"rule": declaration.name.name, "version": declaration.version, **place}


def assumptions(used: list[Declaration], dataset: Dataset) -> Iterator[Entry]:
    """Those of the rules, then what a solver assumed in making the data, from the table that it writes."""
    yield from (_origin(each) | {"text": text} for each in used for text in each.assumptions)
    for name, table in dataset.tables.items():
        if table.schema.holds_assumptions:
            for row, code in enumerate(table.codes("assumption").tolist()):
                if not table.is_blank("assumption", row):
                    file, line = table.origin(row)
                    text = dataset.words.spellings[code]
                    yield {"rule": name, "version": None, "file": file, "line": line, "text": text}


def parameter(declaration: Declaration, settings: Mapping[str, str]) -> Entry:
    written = declaration.body.span.text if declaration.body else None
    name = declaration.name.name
    return _origin(declaration) | {
        "type": declaration.type.span.text if declaration.type else None,
        "value": settings.get(name, written),
        "set": name in settings,
    }


def output(result: Result, book: Book) -> Entry:
    listed = book.manifest.outputs.get(result.rule.name)
    rule, (total, in_full) = result.rule, _total(result)
    exact = None if total is None or decimal_places(total) is not None else str(total)
    return {
        "file": f"{rule.name}.csv",
        "indices": {index.label: index.type.kind for index in rule.indices},
        "kind": rule.type.kind,
        "unit": rule.type.unit.name if rule.type.kind == "number" else None,
        "rows": len(result.values),
        "total": None if total is None else decimal_text(total, least_places(rule.type)),
        "exact_total": exact if in_full else "too long to write",
        **(listed.model_dump(exclude_defaults=True) if listed else {}),
    }


def _total(result: Result) -> tuple[Fraction | None, bool]:
    """Only money adds up across any index, and not even that if it is a carried balance."""
    rule, values = result.rule, result.values
    if not isinstance(values, Exact) or not rule.type.unit.is_money or rule.carried_along is not None:
        return None, True
    return (values * Exact.constant(1 / rule.type.unit.scale, len(values))).total_to_show()


def originals(inputs: Inputs) -> list[Entry]:
    return [
        {"name": file.name, "file": f"inputs/{file.name}", "sha256": file.sha256} for file in inputs.files
    ]
