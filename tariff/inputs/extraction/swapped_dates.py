"""Dates that a spreadsheet stored with day and month swapped, when it opened a CSV file of another region."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tariff.inputs.files.texts import first_line, texts_matching
from tariff.inputs.read_settings import FileReading, flag
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.raw import RawTable
from tariff_engine.values.cell_error import quoted

_NAMED_DAY = re.compile(r"(?<![0-9])((?:19|20)[0-9]{2})([01][0-9])([01][0-9])(?![0-9])")
_REMEDY = "Give the CSV file that this sheet was made from"


def check_not_swapped(raw: RawTable, names: Iterable[str], reading: FileReading) -> None:
    """Such a spreadsheet converts the dates that it can read its own way, and leaves the others as text."""
    named = _NAMED_DAY.search(raw.file) if raw.posted else None
    for name in names:
        stored = texts_matching(raw.columns[name], r"^[0-9]{4}-[0-9]{2}-[0-9]{2}")
        swappable = [text for text in stored if text[8:10] <= "12" and text[8:10] != text[5:7]]
        if not swappable or any(text[8:10] > "12" for text in stored):
            continue
        place = first_line(raw, name, swappable[0])
        cause = f"{quoted(swappable[0])} seems to have its day and month swapped"
        days = {text[:10] for text in stored}
        if named and named.expand(r"\1-\3-\2") in days and named.expand(r"\1-\2-\3") not in days:
            raise TariffError(
                Problem(f"{cause}, by the file's name", f"{_REMEDY}.", file=raw.file, line=place)
            )
        left = texts_matching(raw.columns[name], r"^\s*([0-9]{1,2}/)?(1[3-9]|[23][0-9])/[0-9]")
        if left and "dates" not in reading.own:
            order = "day-first" if int(left[0].partition("/")[0]) > 12 else "month-first"
            remedy = f"{_REMEDY}; or, if the dates are right, add {flag('dates', order, raw.file)}."
            cause += f", as it is stored as a date and {quoted(left[0])} as text"
            raise TariffError(Problem(cause, remedy, file=raw.file, line=place))
