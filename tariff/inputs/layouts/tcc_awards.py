"""A TCC auction round's "Summary of Awards"."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from tariff.inputs.files.texts import folded
from tariff.inputs.layouts.awards import FIELDS, Awards, as_contracts
from tariff.inputs.layouts.headings import KEEP_ONE
from tariff.inputs.layouts.readers import GIVES
from tariff.inputs.layouts.stamps import problem_at
from tariff.inputs.recognition.forms import Layout
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Problem
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.names import fold


def _differing_rounds(raws: Sequence[RawTable], _: Calendar) -> Iterator[Problem]:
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
                    yield problem_at(has, has.contents.index(next(iter(extra))), cause, remedy)
                    break


def _located(raw: RawTable, raws: Sequence[RawTable], program: Program) -> RawTable:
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


TCC_AWARDS = Layout(
    fields=FIELDS,
    gives=GIVES["nyiso/tcc-awards"],
    read=as_contracts,
    ids=("poi", "pow"),
    differences=_differing_rounds,
    complete=_located,
    marks=("kind", "mw"),
    short_rows_lack="price",
    has_titles=True,
)
