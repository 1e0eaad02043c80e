"""A reconciliation as JSON, as files and as frames."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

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
_EXCEL_DIGITS = 15
_TITLE = "Reconciliation by tariff"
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

    stated = source.stated
    return {
        "differs": outcome.differs,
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
        "stated_total": stated
        and {"line": stated[0], **amounts(amount=stated[1] / scale, sum=stated[2] / scale)},
        "remarks": list(outcome.remarks()),
        "caution": caution(outcome.run.record),
        "warnings": list(outcome.warnings),
        "findings": [
            {
                "status": line.status,
                "key": {index.label: text for index, text in zip(rule.indices, line.key, strict=True)},
                "line": line.line,
                **amounts(statement=line.statement, run=line.run, difference=line.difference),
                "repeats": line.repeats,
                "causes": [asdict(cause) for cause in line.causes],
                "explain": line.explain,
            }
            for line in outcome.each_line(outcome.findings)
        ],
    }


def file_kind(path: Path) -> FileKind:
    """Only an earlier reconciliation is replaced, and never someone's own file."""
    if path.suffix.lower() == ".xlsx":
        return FileKind("a reconciliation", lambda _: exports.xlsx_title(path) == _TITLE)
    return FileKind("a reconciliation", lambda start: ",".join(_LAST).encode() in start.partition(b"\n")[0])


def write(outcome: Outcome, path: Path, overwrite: bool) -> None:
    content = _workbook(outcome) if path.suffix.lower() == ".xlsx" else exports.as_csv(_rows(outcome, None))
    file_kind(path).write(path, content, overwrite)


def _workbook(outcome: Outcome) -> bytes:
    verdict = "The statement differs from the run" if outcome.differs else "The statement agrees with the run"
    about = [("Result", verdict), *facts(outcome), *(("Note", remark) for remark in outcome.remarks())]
    about += [("Warning", warning) for warning in outcome.warnings]
    about += [("Digest of the run", digest(outcome.run)), ("SHA-256 of the statement", outcome.source.sha256)]
    totals: list[list[exports.Cell]] = [
        [TOTALS[name], Decimal(count), _decimal(amount, outcome)]
        for name, (count, amount) in outcome.bridge.items()
    ]
    return exports.as_xlsx(
        _TITLE,
        {
            "Summary": [("Reconciliation", None), *about],
            "Totals": [("total", "lines", "amount"), *totals],
            "Lines": _rows(outcome, _EXCEL_DIGITS),
        },
    )


def _headings(outcome: Outcome) -> list[str]:
    taken = ("status", "proposal", *_LAST, *_EXACT)
    return [f"{i.label} (index)" if i.label in taken else i.label for i in outcome.rule.indices]


def _decimal(amount: Fraction, outcome: Outcome) -> Decimal:
    return Decimal(decimal_text(amount, least_places(outcome.rule.type)))


def _rows(outcome: Outcome, digits: int | None) -> list[list[exports.Cell]]:
    """An amount that never ends, or has more than `digits`, is also given whole as text."""
    rows: list[list[exports.Cell]] = [["status", *_headings(outcome), *_LAST]]
    wholes: list[list[exports.Cell]] = [list(_EXACT)]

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
    if any(map(any, wholes[1:])):
        rows = [row + more for row, more in zip(rows, wholes, strict=True)]
    if outcome.run.record["proposal"]:
        rows = [[*row, "true" if at else "proposal"] for at, row in enumerate(rows)]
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
    columns["note"] = pd.Series([line.note for line in lines], dtype=str)
    return pd.DataFrame(columns | {"explain": pd.Series([line.explain for line in lines], dtype=object)})


def totals_frame(outcome: Outcome) -> pd.DataFrame:
    import pandas as pd

    rows = {name: (count, _number(amount, outcome)) for name, (count, amount) in outcome.bridge.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["lines", "amount"])
