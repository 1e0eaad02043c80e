"""A column's name and type, guessed from its heading and cells."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import gcd

from tariff_engine.values.units import BUILT_IN

# Words of the language that cannot be an index, or that would hide a type or a set of times.
_TAKEN = re.compile(
    "if|then|else|when|otherwise|not|and|or|in|for|where|to|on|same|allocate|true|false|value|exact"
    "|(hour|day|month|season|quarter|year|interval)s|period_(start|end)"
)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DAY = rf"(\d{{4}}[-/](\d\d?|{_MONTH})[-/]\d\d?|\d\d?[-/. ](\d\d?|{_MONTH})[-/. ](\d\d){{1,2}})"
_CLOCK = r"[ t]+\d\d?:(?P<minute>\d\d)(:(?P<second>[\d.]+))?( ?[ap]m)?( ?[a-z]+| ?[-+][\d:]+)?"
_NUMBER = r"[-+\N{MINUS SIGN}$( ]*(\d{1,3}([,. ']\d{3})+|\d*)([.,]\d*)?(?<=\d)(e[-+]?\d+)?[-%) ]*|\$ ?-"
_LABEL = re.compile(r"(^|_)(id|ptid|no|number|code|zip|account|meter)$")
_UNITS = {name.casefold(): name for name in BUILT_IN} | {"$": "USD", "¢": "cent", "hr": "h", "mo": "month"}


@dataclass(frozen=True, eq=False)
class DraftColumn:
    heading: str
    name: str
    type: str
    guess: str  # what the type rests on
    cells: Sequence[str]
    is_number: bool = False

    @property
    def is_time(self) -> bool:
        return not self.is_number and self.type not in ("text", "boolean")


def free_name(text: str, taken: Collection[str], stand_in: str) -> str:
    """A name that rules can write."""
    plain = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKD", text))
    name = "_".join(re.findall("[a-z0-9]+", plain.encode("ascii", "ignore").decode().lower()))
    if not name[:1].isalpha() or _TAKEN.fullmatch(name):
        name = f"{stand_in}_{name}".rstrip("_")
    used = {each.replace("_", "") for each in taken}  # files are matched without regard to `_`
    numbered = (name, *(f"{name}_{count}" for count in range(2, len(used) + 3)))
    return next(each for each in numbered if each.replace("_", "") not in used)


def draft_column(
    heading: str, cells: Sequence[str], others: Sequence[str], taken: Collection[str], hours: str
) -> DraftColumn:
    """`others` are the other headings, `taken` the names given so far, and `hours` is from `--read`."""
    values = {cell.casefold() for cell in cells if cell}
    name = free_name(heading, taken, "column")
    stem, unit = _split_unit(heading)
    is_label = not unit and (_LABEL.search(name) or any(re.match(r"0\d", each) for each in values))
    if time := _time_type(heading, values, hours):
        return DraftColumn(heading, name, *time, cells)
    if is_label or not _all(_NUMBER, values):
        if _all("true|false|yes|no", values):
            return DraftColumn(heading, name, "boolean", "from its cells", cells)
        return DraftColumn(heading, name, "text", _why_text(values), cells)
    if unit and stem and stem.casefold() not in (_split_unit(each)[0].casefold() for each in others):
        name = free_name(stem, taken, "column")
    if unit:
        guess = "the unit is from its heading"
    elif mark := next((mark for mark in "$%" if any(mark in each for each in values)), ""):
        unit, guess = _UNITS.get(mark, mark), f"its cells have {mark}; a price needs its whole unit"
    else:
        unit, guess = "number", "no unit was recognised; write one, such as kWh or USD/MWh"
    return DraftColumn(heading, name, unit, guess, cells, is_number=True)


def _all(pattern: str, values: Collection[str]) -> bool:
    return bool(values) and all(map(re.compile(pattern).fullmatch, values))


def _why_text(values: Collection[str]) -> str:
    odd = sorted(each for each in values if not re.fullmatch(_NUMBER, each))
    if not odd:
        return "its digits seem to be names, not amounts" if values else "it has no cells to judge by"
    return f"it has numbers, but also {odd[0][:20]!r}" if 2 * len(odd) <= len(values) else "from its cells"


def _time_type(heading: str, values: Collection[str], hours: str) -> tuple[str, str] | None:
    if _all(rf"\d{{4}}-(0\d|1[012])|{_MONTH}[- ](\d\d){{1,2}}", values):
        return "month", "from its cells"
    if not _all(f"{_DAY}({_CLOCK})?", values):
        return None
    clocks = [found for each in values if (found := re.search(f"{_CLOCK}$", each))]
    if not clocks:
        return "day", "from its cells"
    if not hours and re.search(r"(?<![a-z])(end|ending|he)(?![a-z])", heading.lower()):
        return "time", "it seems to give ends, and an hour or interval is named by its start"
    if any((each["second"] or "").strip("0.") for each in clocks):
        return "time", "from its cells"
    minutes = gcd(60, *(int(each["minute"]) for each in clocks))
    if minutes < 5:
        return "time", "from its cells"
    edge = "an END, if each run has --read hours=ending" if hours == "ending" else "a START"
    return "hour" if minutes == 60 else f"interval_{minutes}min", f"each time is taken to be {edge}"


def _split_unit(heading: str) -> tuple[str, str]:
    """`Price ($/MWh)` gives `Price` and `USD/MWh`; so does `price_usd_per_mwh`."""
    if found := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", heading):
        return (found[1], unit) if (unit := _unit(found[2])) else (heading, "")
    for start in (0, *(gap.end() for gap in re.finditer(r"[\s_]+", heading))):
        stem, unit = heading[:start].strip(" _,"), _unit(heading[start:])
        # Without brackets, `Hour` or `Price min` names no unit, and `Cost per MWh` only half of one.
        if re.search("USD|cent|W|Btu|%", unit) and not re.search(r"(?i)(\b|_)(per|usd)$|[$/]$", stem):
            return stem, unit
    return heading, ""


def _unit(text: str) -> str:
    if text.strip() == "%":
        return "%"
    parts = re.split("([/-])", re.sub(r"[\s_]+per[\s_]+|\s*/\s*", "/", text.strip().casefold()))
    if not all(each in _UNITS for each in parts[::2]):
        return ""
    unit = "".join(_UNITS.get(each, each) for each in parts)
    return f"{unit}s" if unit in ("hour", "day", "month", "season") else unit  # a length, not a date
