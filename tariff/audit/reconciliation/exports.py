"""A reconciliation as JSON, as files and as frames."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from tariff.audit.reconciliation.audit import Audit
from tariff.audit.reconciliation.disputes import FIELDS, Disputes
from tariff.audit.reconciliation.outcome import Outcome
from tariff.documents.exports import as_fields, beyond_excel, frame_number
from tariff.documents.memos.model import Cell, Number, Table
from tariff.runs.cautions import caution
from tariff.runs.digest import digest
from tariff.storage.files import FileKind
from tariff_engine.values.text import decimal_places, decimal_text, least_places

if TYPE_CHECKING:
    import pandas as pd

_AMOUNTS = ("statement", "run", "difference")
_EXACT = tuple(f"{name}_exact" for name in _AMOUNTS)
LAST = (*_AMOUNTS, "line", "note", "explain")
TOTALS = {
    "run": "Run",
    "differs": "Differing",
    "missing": "Missing from the statement",
    "extra": "Extra in the statement",
    "duplicate": "Duplicate",
    "within tolerance": "Within the tolerance",
    "zero": "Zero, and on one side only",
    "agrees": "Agreeing",
    "statement": "Statement",
}


def facts(outcome: Outcome) -> Iterator[tuple[str, str]]:
    record, source, unit = outcome.run.record, outcome.source, outcome.rule.type.unit
    period = ", {from} to {to}".format_map(record["period"]) if record["period"] else ""
    yield "Run", record["rulebook"] + period
    if record["proposal"]:
        yield "PROPOSAL", "The run rests on rules that are proposed, and not in force"
    if found := caution(record, "The run"):
        yield "Caution", found
    yield "Rule", f"{outcome.rule.name} ({unit.name})"
    yield "Statement", source.name + (", with its signs flipped" if source.flipped else "")
    if source.only:
        chosen = ", ".join(f"{name}={value}" for name, value in source.only.items())
        yield "Only", f"{chosen}; lines of the statement left out: {source.left_out:,}"
    yield "Tolerance", outcome.shown(outcome.tolerance / unit.scale)


def as_record(outcome: Outcome) -> dict[str, Any]:
    rule, source, scale = outcome.rule, outcome.source, outcome.rule.type.unit.scale
    amounts = partial(as_fields, least_places(rule.type))
    stated = outcome.audit.totals[-1] if outcome.audit.totals else None
    return {
        "differs": outcome.differs,
        "verdict": outcome.verdict,
        "rulebook": outcome.run.record["rulebook"],
        "digest": digest(outcome.run),
        "proposal": outcome.run.record["proposal"],
        "rule": rule.name,
        "unit": rule.type.unit.name,
        "statement": {"name": source.name, "sha256": source.sha256, "left_out": source.left_out},
        "flip_sign": source.flipped,
        "only": dict(source.only),
        **amounts(tolerance=outcome.tolerance / scale),
        "totals": {
            name: {"lines": n, **amounts(amount=amount)} for name, (n, amount) in outcome.bridge.items()
        },
        "stated_total": stated and {"line": stated.line, **amounts(amount=stated.stated, sum=stated.summed)},
        **outcome.audit.record,
        "remarks": list(outcome.remarks()),
        "caution": caution(outcome.run.record),
        "warnings": list(outcome.warnings),
        "findings": [
            {
                "id": line.id,
                "status": line.status,
                "key": {index.label: text for index, text in zip(rule.indices, line.key, strict=True)},
                "line": line.line,
                **({"sheet": line.sheet} if outcome.source.sheets else {}),
                **amounts(statement=line.statement, run=line.run, difference=line.difference),
                "repeats": line.repeats,
                "causes": [asdict(cause) for cause in line.causes],
                "explain": line.explain,
            }
            for line in outcome.each_line(outcome.findings)
        ],
    }


CSV = FileKind("a reconciliation", lambda start: ",".join(LAST).encode() in start.partition(b"\n")[0])


def totals_table(outcome: Outcome) -> Table:
    places = least_places(outcome.rule.type)
    rows = [(TOTALS[name], Number(n), Number(amount, places)) for name, (n, amount) in outcome.bridge.items()]
    return Table(["total", "lines", "amount"], rows)


def _headings(outcome: Outcome) -> list[str]:
    taken = ("status", "proposal", *LAST, *_EXACT, *["sheet"] * bool(outcome.source.sheets))
    return [f"{i.label} (index)" if i.label in taken else i.label for i in outcome.rule.indices]


def lines_table(outcome: Outcome, disputes: Disputes, for_excel: bool = False) -> Table:
    """An amount that never ends, or that Excel would cut, is also given whole as text."""
    headings, places = ["status", *_headings(outcome), *LAST], least_places(outcome.rule.type)

    def whole(amount: Fraction | None) -> str | None:
        if amount and decimal_places(amount) is None:
            return str(amount)
        return text if amount and for_excel and beyond_excel(text := decimal_text(amount, places)) else None

    lines = list(outcome.each_line())
    rows: list[list[Cell]] = []
    for line in lines:
        numbers = [None if amount is None else Number(amount, places) for amount in line.amounts]
        place = Number(line.line) if line.line else None
        rows.append([line.status, *line.key, *numbers, place, line.note, line.explain])
    said = [[disputes.get(line.id, {}).get(field) for field in FIELDS] for line in lines]
    for names, cells in (
        (["sheet"], [[line.sheet] for line in lines]),
        (_EXACT, [list(map(whole, line.amounts)) for line in lines]),
        ([f"dispute_{field}" for field in FIELDS], said),
    ):
        if any(map(any, cells)):
            headings += names
            rows = [[*row, *more] for row, more in zip(rows, cells, strict=True)]
    rows += [list(map(each.get, headings)) for each in audit_rows(outcome.audit)]
    if outcome.run.record["proposal"]:
        return Table([*headings, "proposal"], [[*row, "true"] for row in rows])
    return Table(headings, rows)


def audit_rows(audit: Audit) -> Iterator[dict[str, Cell]]:
    """Wrong totals and unchecked amounts, under the headings of a table of lines."""
    for status, found in (("wrong total", audit.wrong_totals), ("unchecked", audit.unchecked)):
        for each in found:
            yield {"status": status, "line": Number(each.line), "note": str(each)}


def lines_frame(outcome: Outcome) -> pd.DataFrame:
    import pandas as pd

    from tariff.runs.frames import typed_column

    lines, places = list(outcome.each_line()), least_places(outcome.rule.type)
    columns: dict[str, Any] = {"status": pd.Series([line.status for line in lines], dtype=str)}
    for place, (name, index) in enumerate(zip(_headings(outcome), outcome.rule.indices, strict=True)):
        cells, kind = pd.Series([line.key[place] for line in lines], dtype=str), index.type.kind
        columns[name] = cells if kind == "text" else typed_column(cells, kind, outcome.calendar.time_zone)
    for place, name in enumerate(_AMOUNTS):
        columns[name] = pd.Series([frame_number(line.amounts[place], places) for line in lines], dtype=object)
    columns["line"] = pd.Series([line.line for line in lines], dtype="Int64")
    if outcome.source.sheets:
        columns["sheet"] = pd.Series([line.sheet for line in lines], dtype=object)
    columns["note"] = pd.Series([line.note for line in lines], dtype=str)
    return pd.DataFrame(columns | {"explain": pd.Series([line.explain for line in lines], dtype=object)})


def totals_frame(outcome: Outcome) -> pd.DataFrame:
    import pandas as pd

    places = least_places(outcome.rule.type)
    rows = {name: (count, frame_number(amount, places)) for name, (count, amount) in outcome.bridge.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["lines", "amount"])
