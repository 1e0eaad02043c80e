"""From a round's awards to contracts. The file numbers no award and names no holder."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from tariff.inputs.layouts.layout import TITLES
from tariff.inputs.layouts.tcc_awards import TCC_AWARDS
from tariff_engine.support.problems import Problem, raise_if_any
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.raw import Cells, RawTable, capped
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.types import fold

_HOLDERS = {"bid": "(all buyers)", "offer": "(all sellers)"}
_ROUND = re.compile(r"summary of awards (.+?) (version #|current status|posted:)", re.IGNORECASE)
_FORMATTED_PTID = re.compile(r"([0-9]{1,3}(?:[,.\s]?[0-9]{3})*)([.,]0{1,2})?")  # 61,757 or 61757.0
_FIELDS = {each.name: each for each in TCC_AWARDS.fields}
_CONTENT = ("start", "end", "poi", "pow", "mw")

Row = dict[str, str]


@dataclass(frozen=True, eq=False)
class Awards(RawTable):
    """`contents` tell copies of a round apart, row by row. `names` are those of the PTIDs."""

    round: str = ""
    contents: Sequence[tuple[object, ...]] = ()
    names: Mapping[str, str] = field(default_factory=dict)


def as_contracts(raw: RawTable, calendar: Calendar) -> Awards:
    """Awards are numbered in the order of their contents, so that the order of the rows means nothing."""
    texts = {name: _texts(cells) for name, cells in raw.columns.items() if name != TITLES}
    texts |= {end: [_ptid(text) for text in texts[end]] for end in ("poi", "pow")}
    awards, problems = [], []
    for at, line in enumerate(raw.lines.tolist()):
        row = {name: cells[at] for name, cells in texts.items()}
        if fold(row.get("period", "")).startswith("report created") and at == len(raw.lines) - 1:
            continue
        try:
            awards.append((_content(row, calendar), line, row))
        except CellError as error:
            problems.append(Problem(error.cause, error.remedy, file=raw.file, line=line))
    raise_if_any(capped(problems))
    awards.sort(key=lambda award: award[:2])
    name = _round(_texts(raw.columns[TITLES]))
    contracts = [_contract(row, f"{name} #{at:04}".strip()) for at, (*_, row) in enumerate(awards, 1)]
    return Awards(
        raw.table,
        raw.file,
        np.array([line for _, line, _ in awards], dtype=np.int32),
        {column: arrow_texts([each[column] for each in contracts]) for column in TCC_AWARDS.gives},
        raw.heading_line,
        name,
        [content for content, *_ in awards],
        {row[end]: row.get(f"{end}_name", "") for *_, row in awards for end in ("poi", "pow")},
    )


def _round(titles: list[str]) -> str:
    """Only the lines that every copy has alike: not a later version's, nor any that were put around them."""
    found = _ROUND.search(" ".join(" ".join(titles).split()))
    return found[1] if found else ""


def _ptid(text: str) -> str:
    found = _FORMATTED_PTID.fullmatch(text)
    return re.sub(r"\D", "", found[1]) if found else text


def _texts(cells: Cells) -> list[str]:
    return [text.strip() for text in cells.to_pylist()]


def _content(row: Row, calendar: Calendar) -> tuple[object, ...]:
    values = []
    for name in _CONTENT:
        try:
            value = parse_value(row[name], _FIELDS[name].type, calendar)
        except CellError as error:
            cause = f"in the column `{_FIELDS[name].headers[0]}`, {error.cause}"
            raise CellError(cause, error.remedy) from None
        values.append(fold(value) if isinstance(value, str) else value)
    if fold(row["kind"]) not in _HOLDERS:
        cause = f"the `Award Type` {quoted(row['kind'])} is neither Bid nor Offer"
        raise CellError(cause, "Write Bid for a purchase, or Offer for a sale.")
    if Fraction(values[-1]) < 0:
        cause = "`TCCs Awarded` is negative, so it is not clear whether they were bought or sold"
        raise CellError(cause, "Write a positive number, with the `Award Type` Bid or Offer.")
    if row.get("price") == "":
        raise CellError("this row has no `MCP`, so it may have been cut short", "Download the file again.")
    return fold(row["kind"]), *values, fold(row.get("holder", ""))


def _contract(row: Row, name: str) -> Row:
    """To sell a contract is to take on its payments negated, which are those of the reverse path."""
    contract = row | {"tcc": name, "holder": row.get("holder", _HOLDERS[fold(row["kind"])])}
    if fold(row["kind"]) == "offer":
        contract |= {"tcc": f"{name} (sold, so reversed)", "poi": row["pow"], "pow": row["poi"]}
    return contract
