"""What a reader declares. A reader's module imports heavy libraries only when it reads."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from tariff_engine.tables.schema import Column
from tariff_engine.values.types import TEXT, Type, parse_type

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar

PRICE = parse_type("USD/MWh")
STAMP = Column("stamp", TEXT, headers=("Time Stamp",))
TIME_ZONE = Column("time_zone", TEXT, optional=True, headers=("Time Zone",))
TITLES = "titles"
REAL_TIME_NAMES = r"real[-_ ]?time|(?<![a-z])rt[cdm]?(?![a-z])"
DAY_AHEAD_NAMES = r"day[-_ ]?ahead|(?<![a-z])dam?(?![a-z])"


@dataclass(frozen=True)
class Layout:
    """`read` turns a file's `fields` into the columns that the layout `gives`."""

    fields: tuple[Column, ...]  # found by their `headers` alone
    gives: Mapping[str, Type]
    read: Callable[[RawTable, Calendar], RawTable]
    own_names: str = "(?!)"  # a pattern in the names of such files
    other_names: str = ""  # a pattern in the names of other files that have the same headings
    others_are: str = ""
    short_rows_lack: str = ""  # a last field, which `read` finds blank in a row that is short of cells
    time_zone: str = "America/New_York"
    marks: tuple[str, ...] = ()  # a file that has none of these fields is not a poor copy of this layout
    market: str = ""  # what the field `market` holds, which decides in place of the file's name
    has_titles: bool = False  # `read` finds the rows above the headings under `TITLES`
    also: tuple[Layout, ...] = ()  # other layouts that the same reader takes

    def is_named(self, file: str) -> bool:
        return bool(re.search(self.own_names, file.rpartition("/")[2], re.IGNORECASE))

    def is_other(self, file: str) -> bool:
        """Judged by the innermost name that says either: the file's, then its zip's or folder's."""
        for name in reversed(file.split("/")):
            if self.other_names and re.search(self.other_names, name, re.IGNORECASE):
                return True
            if self.is_named(name):
                break
        return False
