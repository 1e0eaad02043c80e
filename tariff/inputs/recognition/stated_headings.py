"""Headings that `--read heading.COLUMN=...` matches to columns, and the fault that asks for one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from tariff.inputs.recognition.forms import Match, squeezed
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.schema import Column
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.units import Unit, parse_unit

# People write KW for kW, and the unit's parser would not know it.
_CAPITALS = {name.casefold(): name for name in ("kW", "MW", "GW", "kWh", "MWh", "GWh")}


@dataclass(frozen=True)
class ColumnNotFound(Problem):
    """`spare` are the headings that no column reads, the likeliest first."""

    column: str = ""
    about: str = ""
    spare: tuple[str, ...] = ()


def not_found(cause: str, remedy: str, file: str, match: Match, field: Column) -> ColumnNotFound:
    read = {place for places in match.places.values() for place in places}
    spare = [cell.strip() for at, cell in enumerate(match.heading.cells) if at not in read and cell.strip()]
    spare.sort(key=lambda cell: cell != match.misspelt.get(field.name))
    return ColumnNotFound(
        cause,
        remedy,
        file=file,
        line=match.heading.line,
        column=match.form.title(field),
        about=f"in {field.type}" if field.type.kind == "number" else "",
        spare=tuple(dict.fromkeys(spare)),
    )


def unit_clashes(file: str, match: Match) -> Iterator[Problem]:
    """Matching a heading converts nothing, so one that names another unit is refused."""
    for cell, read_as in zip(match.heading.cells, match.cells, strict=True):
        field = match.form.by_heading.get(squeezed(read_as))
        if cell != read_as and field and field.type.kind == "number":
            own = field.type.unit.name
            fitting = (own, *own.split("/"))
            if other := next((unit.name for unit in _units_in(cell) if unit.name not in fitting), None):
                cause = f"the heading {quoted(cell)} says {other}, but `{field.name}` is in {own}"
                remedy = f"Convert the column to {own} and change its heading, or choose another column."
                yield Problem(cause, remedy, file=file, line=match.heading.line)


def _units_in(heading: str) -> Iterator[Unit]:
    """What stands in brackets, and elsewhere only units of power and energy, as `month` may be a word."""
    bracketed = [text.strip().replace("$", "USD") for text in re.findall(r"[(\[](.+?)[)\]]", heading)]
    words = [_CAPITALS[word] for word in re.findall("[a-z]+", heading.casefold()) if word in _CAPITALS]
    for text in (*bracketed, *words, *re.findall("%", heading)):
        with suppress(TariffError):
            yield parse_unit(text)
