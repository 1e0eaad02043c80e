"""What a column of a bill seems to hold, by its heading and its cells."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Any

from tariff_engine.values.names import fold

Cells = Mapping[str, Sequence[str]]  # by heading
AMOUNT = r"amount|charge|credit|payment|total|value|due|cost|fee|\$|usd"
NO_AMOUNT = r"price|rate|lmp|mw|kw|\bid\b|code|type|hour|interval|date|month|version|number"
CODE = r"code|charge type|^charge$|^type$|^item$|^description$"
VERSION = r"version|revision|^settlement( type| run)?$"
REPEATED = r"zone$|^tz$|dst|repeat"
TIMES = {"month": r"month|period|date|day", "day": r"date|day", "hour": r"hour|^he$|interval|time"}
_NUMBER = re.compile(r"(?i)([CD]R)?[\s$(+\-\N{MINUS SIGN}]*[\d.,]*\d[\s)-]*([CD]R)?")
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")


def named(headings: Iterable[str], pattern: str) -> str:
    """The first heading with one of the pattern's words; an earlier word is the better sign."""
    headings = list(headings)
    for word in re.split(r"\|(?![^(]*\))", pattern):
        if found := next((each for each in headings if re.search(word, each, re.I)), ""):
            return found
    return ""


def mostly(cells: Iterable[str], pattern: str | re.Pattern[str]) -> bool:
    fits = [bool(re.fullmatch(pattern, cell)) for cell in list(cells)[:500] if cell]
    return 2 * sum(fits) > len(fits)


def are_numbers(cells: Iterable[str]) -> bool:
    return mostly(cells, _NUMBER)


def are_days(cells: Iterable[str]) -> bool:
    return mostly(cells, _DATE)


def has_marks(cells: Iterable[str]) -> bool:
    return any(re.search(r"(?i)[\d)]\s*[CD]R$|^[CD]R\W*\d", cell) for cell in cells)


def sizes(cells: Iterable[str]) -> set[Decimal]:
    """Without signs, which a bill may write in any way. Zero is no evidence."""
    found = set()
    for cell in cells:
        with suppress(InvalidOperation):
            found.add(round(Decimal(re.sub(r"[^\d.]", "", cell)), 2))
    return found - {Decimal(0)}


def holding(columns: Cells, names: Collection[str]) -> str:
    """The column with most of these names in it."""
    counts = {heading: len({*map(fold, set(cells))} & {*names}) for heading, cells in columns.items()}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ""


def layout(table: Mapping[str, Any], tables: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Settings that read this table, and of the bill's others only those with the same headings."""
    settings, own = dict(table["layout"]), set(table["headings"])
    if "records" not in settings and sum(each["sheet"] == table["sheet"] for each in tables) > 1:
        settings["until"] = "(blank)"
    for other in (set(each["headings"]) for each in tables):
        name, apart = ("without", other - own - {""}) if other - own - {""} else ("with", own - other - {""})
        if apart and apart.isdisjoint(settings.get(name, ())):
            settings.setdefault(name, []).append(min(apart))
    return settings


def words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]{3,}", text.lower()))
