"""Telling money from a bill's other numbers and words."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.names import fold
from tariff_engine.values.types import Type, parse_type

MONEY = parse_type("USD")
CREDIT_AND_DEBIT = {"cr": 1, "dr": -1}  # where positive is paid to the party
_NUMBER = r"[0-9](?:[0-9,.]{0,30}[0-9])?"
_NO_RATE = r"(?![0-9]|[.,][0-9]|\s*(?:/|%|per\b|[kmg]wh?\b|kv\b))"
_MARKED = re.compile(
    rf"\(?-?(?:[$€£]|\bUSD)\s*-?{_NUMBER}{_NO_RATE}\)?(?:\s*[CD]R\b)?|-?{_NUMBER}\s*(?:[$€£]|USD\b|dollars\b|[CD]R\b)(?!/)",
    re.IGNORECASE,
)
_CENTS = re.compile(rf"(?<![\w.,/])\(?-?[0-9][0-9,]{{0,30}}\.[0-9]{{2}}{_NO_RATE}\)?", re.IGNORECASE)
_WHOLE = re.compile(rf"(?<![\w.,/:#-])-?(?!(?:19|20)[0-9]{{2}}\b){_NUMBER}\.?\s*$")
_CHARGE = re.compile(
    r"\b(charge|credit|debit|fee|cost|payment|tax|adjustment|interest|penalt(y|ie)|refund|surcharge|uplift)(e?s)?\b",
    re.IGNORECASE,
)
_SUM = re.compile(r"\b(amount|amt|value|(sub)?total|due|balance|net|usd)\b|\$", re.IGNORECASE)
_OTHER = re.compile(
    r"/\s*[kmg]w|%|\b(price|lb?mp|rate|[kmg]wh?|quantity|qty|volume|factor|ratio|hours?|id|ptid|code|type|number|no"
    r"|name|date|day|month|year|period|version|line|account|exact)\b",
    re.IGNORECASE,
)


def unmarked(text: str, signs: Mapping[str, int]) -> tuple[str, int | None]:
    """A number without the word before or after it, and the sign that the word gives."""
    for word in sorted(signs, key=len, reverse=True):
        if fold(text[-len(word) :]) == word:
            return text[: -len(word)].strip(), signs[word]
        if fold(text[: len(word)]) == word:
            return text[len(word) :].strip(), signs[word]
    return text, None


def amount_of(
    text: str, calendar: Calendar, of: Type = MONEY, signs: Mapping[str, int] = CREDIT_AND_DEBIT
) -> Fraction | None:
    """In the unit of `of`, or None if it is no number."""
    digits, sign = unmarked(text.strip(), signs)
    with suppress(CellError):
        return Fraction(parse_value(digits, of, calendar)) / of.unit.scale * (sign or 1)
    return None


def amounts_in(cells: Sequence[str], is_note: bool) -> list[str]:
    """Money among words. Outside a note, a number needs a currency or a word such as `fee` beside it."""
    found: list[str] = []
    names_a_charge = any(map(names_charge, cells))
    for cell in cells:
        own = _MARKED.findall(cell)
        if not own and (is_note or names_a_charge):
            own = _CENTS.findall(cell)
        if not own and is_note and names_a_charge:
            own = _WHOLE.findall(cell)
        found += [each.rstrip(". ") for each in own if re.search("[1-9]", each)]
    return found


def names_charge(text: str) -> bool:
    return bool(_CHARGE.search(text))


def names_other_number(heading: str) -> bool:
    """Such as a price, a quantity or a code."""
    words = heading.replace("_", " ")
    return bool(_OTHER.search(words)) and not re.search(r"\b(amount|amt)\b", words, re.IGNORECASE)


def holds_money(heading: str, unit: str, texts: Sequence[str]) -> bool:
    """For a column that nothing reads. A row of units decides; then the heading; then how its cells look."""
    if unit:
        return unit.strip("()[] ").upper() in ("$", "USD")
    if names_other_number(heading):
        return False
    words = heading.replace("_", " ")
    looks = (_MARKED.fullmatch(text.strip()) or _CENTS.fullmatch(text.strip()) for text in texts)
    return names_charge(words) or bool(_SUM.search(words)) or any(looks)
