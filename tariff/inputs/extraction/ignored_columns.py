"""The columns of a file that no rule reads, and a warning for those that look as if they change the rest."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tariff.inputs.files.sheets import Body, Heading
from tariff.inputs.recognition.forms import Match, squeezed
from tariff_engine.tables.distinct import distinct, matching
from tariff_engine.values.cell_error import quoted

# What such a column may say of its row, its usual headings, and the cells that give it away.
_TELLING = (
    (
        "the direction of its row",
        r"(buy|purchase|bought)(/|or)?(sell|sale|sold)|b/s|side|sign|direction|(cr|dr)/?(dr|cr)"
        r"|(credit|debit)(/|or)?(debit|credit)|long(/|or)?short",
        r"sell|sale|sold|short|cr|dr|credit|debit",
        "Put the sign into the row itself, as a negative amount or a reversed path",
    ),
    (
        "whether its row counts",
        r"(is)?(cancell?ed|void(ed)?|deleted|active|excluded?)\??",
        r"cancell?ed|void(ed)?|deleted|terminated|inactive|withdrawn|rejected|superseded|reversed",
        "Remove the rows that do not count",
    ),
    (
        "the unit or scale of its row",
        r"uom|unitofmeasure|currency|multiplier|scale",
        r"[kg]wh?|cents?|\$000s?|thousands|millions|cad|eur",
        "Convert the values to the units that `tariff show` gives",
    ),
    (
        "the hours that its row applies to",
        r"timeofuse|tou|peaktype",
        r"(on|off)[- ]?peak",
        "Keep only rows that apply to every hour, or use a rulebook that reads it",
    ),
)


@dataclass(frozen=True)
class IgnoredColumn:
    table: str
    column: str
    file: str
    warning: str = ""


def ignored_columns(file: str, match: Match, body: Body) -> Iterator[IgnoredColumn]:
    read = {place for places in match.places.values() for place in places}
    return columns_left(file, match.form.schema.name, match.heading, read, body)


def columns_left(file: str, table: str, row: Heading, read: set[int], body: Body) -> Iterator[IgnoredColumn]:
    headings = [squeezed(cell) for cell in row.cells]
    for place, heading in enumerate(headings):
        if place in read or not heading or (heading == "exact" and "value" in headings):
            continue
        title, texts, warning = row.cells[place].strip(), distinct(body.columns[place])[0], ""
        for says, usual, cells, remedy in _TELLING:
            if re.fullmatch(usual, heading) or matching(texts, rf"(?i)^\s*({cells})\s*$").any():
                warning = (
                    f"{file}: the column {quoted(title)} is not read, but it seems to give {says}, "
                    f"so amounts may be wrong. {remedy}."
                )
                break
        yield IgnoredColumn(table, title, file, warning)


def by_column(ignored: Iterable[IgnoredColumn]) -> dict[tuple[str, str], list[IgnoredColumn]]:
    """A year of daily files repeats each column, so it is told of once."""
    groups: dict[tuple[str, str], list[IgnoredColumn]] = {}
    for each in sorted(ignored, key=lambda each: (each.table, each.column, each.file)):
        groups.setdefault((each.table, each.column), []).append(each)
    return groups
