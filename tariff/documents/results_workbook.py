"""A run's results as an Excel workbook, with a sheet for each output."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from itertools import count
from pathlib import Path

from tariff.documents.exports import beyond_excel
from tariff.documents.memos.basis import basis, period_text, run_cautions
from tariff.documents.memos.files import MemoFiles
from tariff.documents.memos.model import Cell, Memo, Number, Section, Table, amount_in
from tariff.runs.folder import Run
from tariff.runs.roles import HEADINGS, in_role_order
from tariff.runs.signs import is_charge, signs_text
from tariff.runs.stored_rows import stored_rows
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import listing

_KIND = "Workbook of results"
_LONGEST_NAME = 31
_TAKEN = ("summary", "basis", "history")  # Excel keeps the last for itself


def write_results(run: Run, out: Path, overwrite: bool) -> None:
    MemoFiles(_KIND, out, overwrite, runs=[run.folder]).write(lambda: _memo(run))


def _memo(run: Run) -> Memo:
    record, runs = run.record, {"Run": run}
    sheets: dict[str, Table] = {}
    contents: list[list[Cell]] = []
    for name, output in in_role_order(record["outputs"].items(), lambda each: each[1].get("role")):
        sheet = _sheet_name(name, sheets)
        sheets[sheet] = _table(run, name)
        total = None if output["total"] is None else amount_in(output["unit"], Fraction(output["total"]))
        role = HEADINGS[output.get("role")].lower()
        contents.append(
            [sheet, output.get("title") or name, role, Number(output["rows"]), total, output["unit"]]
        )
    days = f" for {period_text(record['period'])}" if record["period"] else ""
    headline = f"These are the results of {counted(len(sheets), 'output')}{days}."
    skipped = [f"Skipped {name}: it needs {listing(needs)}." for name, needs in record["skipped"].items()]
    signs = signs_text(
        (each.get("title") or name, is_charge(each))
        for name, each in record["outputs"].items()
        if each["total"] is not None or is_charge(each)
    )
    outputs = Section(
        "Outputs", [signs, Table(["Sheet", "Output", "Role", "Rows", "Total", "Unit"], contents)]
    )
    return Memo(
        _KIND, record["title"], headline, run_cautions(runs) + skipped, [outputs, basis(runs)], sheets
    )


def _sheet_name(name: str, used: Collection[str]) -> str:
    taken = {*_TAKEN, *(each.lower() for each in used)}
    endings = (f"~{number}" if number > 1 else "" for number in count(1))
    names = (name[: _LONGEST_NAME - len(end)] + end for end in endings)
    return next(each for each in names if each.lower() not in taken)


def _table(run: Run, name: str) -> Table:
    """A value that Excel cannot hold whole is also given as text."""
    output = run.record["outputs"][name]
    rows: list[list[Cell]] = []
    for row in stored_rows(run, name):
        key = [_cell(text, kind, 0) for text, kind in zip(row.key, output["indices"].values(), strict=True)]
        is_cut = row.exact or (output["kind"] == "number" and beyond_excel(row.value))
        value = _cell(row.whole, output["kind"], 2 * (output["unit"] == "USD"))
        rows.append([*key, value, row.whole if is_cut else None])
    headings = [*output["indices"], f"value ({output['unit']})" if output["unit"] else "value", "exact"]
    if any(row[-1] for row in rows):
        return Table(headings, rows)
    return Table(headings[:-1], [row[:-1] for row in rows])


def _cell(text: str, kind: str, places: int) -> Cell:
    return Number(Fraction(text), places) if kind == "number" else text
