"""A reconciliation as JSON, as files and as frames."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from tariff.audit.reconciliation.audit import Audit, Total, Unchecked
from tariff.audit.reconciliation.disputes import FIELDS, Disputes
from tariff.audit.reconciliation.outcome import Line, Outcome
from tariff.documents import exports
from tariff.runs.cautions import caution
from tariff.runs.digest import digest
from tariff.storage.files import FileKind
from tariff_engine.values.text import decimal_places, decimal_text, least_places

if TYPE_CHECKING:
    import pandas as pd

_AMOUNTS = ("statement", "run", "difference")
_EXACT = tuple(f"{name}_exact" for name in _AMOUNTS)
_LAST = (*_AMOUNTS, "line", "note", "explain")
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

    def amounts(**named: Fraction | None) -> dict[str, str | None]:
        texts = {n: None if a is None else decimal_text(a, least_places(rule.type)) for n, a in named.items()}
        return texts | {f"{n}_exact": str(a) for n, a in named.items() if a and decimal_places(a) is None}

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


CSV = FileKind("a reconciliation", lambda start: ",".join(_LAST).encode() in start.partition(b"\n")[0])


def total_rows(outcome: Outcome) -> exports.Rows:
    steps = outcome.bridge.items()
    rows = ((TOTALS[name], Decimal(count), _decimal(amount, outcome)) for name, (count, amount) in steps)
    return [("total", "lines", "amount"), *rows]


def _headings(outcome: Outcome) -> list[str]:
    taken = ("status", "proposal", *_LAST, *_EXACT, *["sheet"] * bool(outcome.source.sheets))
    return [f"{i.label} (index)" if i.label in taken else i.label for i in outcome.rule.indices]


def _decimal(amount: Fraction, outcome: Outcome) -> Decimal:
    return Decimal(decimal_text(amount, least_places(outcome.rule.type)))


def line_rows(outcome: Outcome, disputes: Disputes, digits: int | None) -> list[list[exports.Cell]]:
    """An amount that never ends, or has more than `digits`, is also given whole as text."""
    rows: list[list[exports.Cell]] = [["status", *_headings(outcome), *_LAST]]
    wholes: list[list[exports.Cell]] = [list(_EXACT)]
    said: list[list[exports.Cell]] = [[f"dispute_{field}" for field in FIELDS]]
    sheets: list[list[exports.Cell]] = [["sheet"]]

    def whole(amount: Fraction | None, number: Decimal | None) -> str | None:
        if amount and decimal_places(amount) is None:
            return str(amount)
        return f"{number:f}" if number and digits and len(number.as_tuple().digits) > digits else None

    for line in outcome.each_line():
        amounts = _amounts(line)
        numbers = [None if amount is None else _decimal(amount, outcome) for amount in amounts]
        place = Decimal(line.line) if line.line else None
        rows.append([line.status, *line.key, *numbers, place, line.note, line.explain])
        wholes.append(list(map(whole, amounts, numbers)))
        said.append([disputes.get(line.id, {}).get(field) for field in FIELDS])
        sheets.append([line.sheet])
    for further in (sheets, wholes, said):
        if any(map(any, further[1:])):
            rows = [row + more for row, more in zip(rows, further, strict=True)]
    rows += [[each.get(str(name)) for name in rows[0]] for each in audit_rows(outcome.audit)]
    if outcome.run.record["proposal"]:
        rows = [[*row, "true" if at else "proposal"] for at, row in enumerate(rows)]
    return rows


def audit_rows(audit: Audit) -> list[dict[str, exports.Cell]]:
    """Wrong totals and unchecked amounts, under the headings of a table of lines."""
    rows: list[dict[str, exports.Cell]] = []
    found: list[Total | Unchecked] = [*audit.wrong_totals, *audit.unchecked]
    for each in found:
        status = "wrong total" if isinstance(each, Total) else "unchecked"
        rows.append({"status": status, "line": Decimal(each.line), "note": str(each)})
    return rows


def _amounts(line: Line) -> tuple[Fraction | None, ...]:
    return line.statement, line.run, line.difference


def _number(amount: Fraction | None, outcome: Outcome) -> Decimal | Fraction | None:
    return amount if amount is None or decimal_places(amount) is None else _decimal(amount, outcome)


def lines_frame(outcome: Outcome) -> pd.DataFrame:
    import pandas as pd

    from tariff.runs.frames import typed_column

    lines = list(outcome.each_line())
    columns: dict[str, Any] = {"status": pd.Series([line.status for line in lines], dtype=str)}
    for place, (name, index) in enumerate(zip(_headings(outcome), outcome.rule.indices, strict=True)):
        cells, kind = pd.Series([line.key[place] for line in lines], dtype=str), index.type.kind
        columns[name] = cells if kind == "text" else typed_column(cells, kind, outcome.calendar.time_zone)
    for place, name in enumerate(_AMOUNTS):
        columns[name] = pd.Series([_number(_amounts(line)[place], outcome) for line in lines], dtype=object)
    columns["line"] = pd.Series([line.line for line in lines], dtype="Int64")
    if outcome.source.sheets:
        columns["sheet"] = pd.Series([line.sheet for line in lines], dtype=object)
    columns["note"] = pd.Series([line.note for line in lines], dtype=str)
    return pd.DataFrame(columns | {"explain": pd.Series([line.explain for line in lines], dtype=object)})


def totals_frame(outcome: Outcome) -> pd.DataFrame:
    import pandas as pd

    rows = {name: (count, _number(amount, outcome)) for name, (count, amount) in outcome.bridge.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["lines", "amount"])
