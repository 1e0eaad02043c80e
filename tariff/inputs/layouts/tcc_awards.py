"""A TCC auction round's "Summary of Awards", as contracts. It numbers no award and names no holder."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

import numpy as np

from tariff.inputs.files.texts import folded
from tariff.inputs.layouts.readers import GIVES
from tariff.inputs.layouts.shipped import SHIPPED
from tariff.inputs.layouts.stamps import KEEP_ONE
from tariff.inputs.recognition.forms import TITLES
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Problem, raise_if_any
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.raw import Cells, RawTable, capped
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold

_HOLDERS = {"bid": "(all buyers)", "offer": "(all sellers)"}
_ROUND = re.compile(r"summary of awards (.+?) (version #|current status|posted:)", re.IGNORECASE)
_COLUMNS = SHIPPED.layout("summary of awards").columns
_TYPES = GIVES["nyiso/tcc-awards"]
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
        {column: arrow_texts([each[column] for each in contracts]) for column in _TYPES},
        raw.heading_line,
        name,
        [content for content, *_ in awards],
        {row[end]: row.get(f"{end}_name", "") for *_, row in awards for end in ("poi", "pow")},
    )


def _round(titles: list[str]) -> str:
    """Only the lines that every copy has alike: not a later version's, nor any that were put around them."""
    found = _ROUND.search(" ".join(" ".join(titles).split()))
    return found[1] if found else ""


def _texts(cells: Cells) -> list[str]:
    return [text.strip() for text in cells.to_pylist()]


def _content(row: Row, calendar: Calendar) -> tuple[object, ...]:
    values = []
    for name in _CONTENT:
        try:
            value = parse_value(row[name], _TYPES[name], calendar)
        except CellError as error:
            cause = f"in the column `{_COLUMNS[name].heading[0]}`, {error.cause}"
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


def differing_rounds(raws: Sequence[RawTable], _: Calendar) -> Iterator[Problem]:
    """An award that one copy of a round lacks is a difference too."""
    for one, other in combinations((raw for raw in raws if isinstance(raw, Awards)), 2):
        if bool(one.round) != bool(other.round):
            untitled, titled = (other, one) if one.round else (one, other)
            if {each[1:3] for each in one.contents} & {each[1:3] for each in other.contents}:
                cause = f"no title says which round these awards are from, so they may repeat {titled.file}"
                remedy = "Keep the title lines above the headings, as NYISO posts them."
                yield Problem(cause, remedy, file=untitled.file, line=untitled.heading_line)
        elif fold(one.round) == fold(other.round):
            for has, lacks in ((one, other), (other, one)):
                if extra := Counter(has.contents) - Counter(lacks.contents):
                    cause = f"this award is not in {lacks.file}, which seems to be a copy of the same round"
                    remedy = KEEP_ONE if one.round else "Keep the title lines, which tell rounds apart."
                    yield has.problem(has.contents.index(next(iter(extra))), cause, remedy)
                    break


def located(raw: RawTable, raws: Sequence[RawTable], program: Program) -> RawTable:
    """An award's PTID gives way to its name where only prices without PTIDs, as gridstatus's, have it."""
    if not isinstance(raw, Awards):
        return raw
    schema, columns = program.schemas[raw.table], dict(raw.columns)
    for end in {"poi", "pow"} & columns.keys():
        if (target := schema.columns[end].references) is None:
            continue
        prices = [each.columns for each in raws if each.table == target[0] and target[1] in each.columns]
        names = {
            name for each in prices if "ptid" not in each for name in folded(distinct(each[target[1]])[0])
        }
        if names:
            ptids = {ptid for each in prices if "ptid" in each for ptid in folded(distinct(each["ptid"])[0])}
            known = {
                ptid: name for ptid, name in raw.names.items() if ptid not in ptids and fold(name) in names
            }
            columns[end] = _renamed(columns[end], known)
    return replace(raw, columns=columns)


def _renamed(cells: Cells, names: dict[str, str]) -> Cells:
    return arrow_texts([names.get(text, text) for text in cells.to_pylist()])
