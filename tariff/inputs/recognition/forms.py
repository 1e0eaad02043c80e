"""The forms in which a table may be given, and how well a row of headings fits one."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache
from pathlib import PurePosixPath

from tariff.inputs.files.originals import Unused
from tariff.inputs.files.sheets import Heading, Sheet
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Problem
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type

Differences = Callable[[Sequence[RawTable], Calendar], Iterable[Problem]]
TITLES = "titles"
_COPY = re.compile(r"(copy|[\d().])*")
_NEAR = 0.8  # how alike a heading must be to count as a misspelling
_QUALIFIERS = ("id", "name", "date", "number", "no", "no.", "#")  # as in `Start Date` for `start`


@lru_cache(4096)  # a year of files repeats the same headings
def squeezed(name: str) -> str:
    """Case and spacing do not matter. Other marks do: `share (%)` is not `share`."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name)).casefold()


@lru_cache(64)  # each form asks
def stem_of(file: str) -> str:
    return squeezed(PurePosixPath(file).stem)


@dataclass(frozen=True)
class Layout:
    """A publisher's form of a table. All that the stages know of a publisher, they find here."""

    fields: tuple[Column, ...]  # found by their `headers` alone
    gives: Mapping[str, Type]
    read: Callable[[RawTable, Calendar, list[str]], RawTable]  # `fields` into what it `gives`; adds warnings
    also: tuple[Layout, ...] = ()  # other layouts that the same reader takes
    # To recognise a file:
    own_names: str = "(?!)"  # a pattern in the names of such files
    other_names: str = ""  # a pattern in the names of other files that have the same headings
    others_are: str = ""
    marks: tuple[str, ...] = ()  # a file that has none of these fields is not a poor copy of this layout
    kind: str = ""  # what the cells say that the file holds; then `choose` decides, in place of its name
    choose: Callable[[Sheet, Sequence[Match], bool], Match | Unused] | None = None
    claims: Callable[[Sheet, Match], bool] | None = None  # whether the cells settle a tie in its favour
    check: Callable[[Sheet, Match], None] | None = None  # refuses a file that only seems to fit
    # To take its cells:
    stamps: tuple[str, ...] = ()  # text fields that hold times
    ids: tuple[str, ...] = ()  # text fields of digits, which a spreadsheet may have formatted as numbers
    short_rows_lack: str = ""  # a last field, which `read` finds blank in a row that is short of cells
    has_titles: bool = False  # `read` finds the rows above the headings under `TITLES`
    # Once all files are read:
    differences: Differences | None = None  # among its own
    complete: Callable[[RawTable, Sequence[RawTable], Program], RawTable] | None = None  # one, from all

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


@dataclass(frozen=True, eq=False)
class Form:
    """One way to give a table: in its own columns, or in a published layout."""

    schema: Schema
    layout: Layout | None = None

    @cached_property
    def fields(self) -> tuple[Column, ...]:
        return self.layout.fields if self.layout else tuple(self.schema.columns.values())

    @cached_property
    def by_heading(self) -> dict[str, Column]:
        others = {squeezed(heading): field for field in self.fields for heading in field.headers}
        return others if self.layout else others | {squeezed(field.name): field for field in self.fields}

    @cached_property
    def misspellings(self) -> dict[tuple[str, ...], dict[str, str]]:
        """By row of headings. They are slow to find, and a year of files repeats the same row."""
        return {}

    @cached_property
    def is_optional_result(self) -> bool:
        """Whether it is an optional table that takes a run's `value` under a name of its own."""
        field = self.by_heading.get("value")
        return self.schema.optional and field is not None and field.name != "value"

    def title(self, field: Column) -> str:
        return field.headers[0] if self.layout else field.name

    def is_named(self, file: str) -> bool:
        """`tccs.csv`, and also `TCCs 2024-11.csv` or `tccs - Copy (2).csv`."""
        stem, own = stem_of(file), squeezed(self.schema.name)
        named = stem.startswith(own) and _COPY.fullmatch(stem, len(own))
        return bool(named or (self.layout and self.layout.is_named(file)))


@dataclass(frozen=True, eq=False)
class Match:
    """How well a row serves as the headings of a form."""

    form: Form
    heading: Heading
    stated: tuple[tuple[str, str], ...] = ()  # a column, and the heading that `--read` says gives it

    @cached_property
    def cells(self) -> tuple[str, ...]:
        """The headings, as they are taken."""
        columns = {squeezed(heading): column for column, heading in self.stated}
        cells = self.heading.cells
        return tuple(columns.get(squeezed(cell), cell) for cell in cells) if columns else cells

    @cached_property
    def places(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, cell in enumerate(self.cells):
            if field := self.form.by_heading.get(squeezed(cell)):
                places.setdefault(field.name, []).append(place)
        return places

    @property
    def followed(self) -> set[tuple[str, str]]:
        """Those of `stated` that have a heading here, and name a column."""
        taken = {
            (column, squeezed(cell)) for column, cell in zip(self.cells, self.heading.cells, strict=True)
        }
        return {
            (column, heading)
            for column, heading in self.stated
            if (column, squeezed(heading)) in taken and squeezed(column) in self.form.by_heading
        }

    def is_merged(self, field: str) -> bool:
        """Whether it stands under several of a layout's headings, as when files of two years are merged."""
        places = self.places[field]
        headings = {squeezed(self.heading.cells[place]) for place in places}
        return self.form.layout is not None and 1 < len(places) == len(headings)

    @cached_property
    def missing(self) -> list[Column]:
        return [field for field in self.form.fields if not field.optional and field.name not in self.places]

    @cached_property
    def misspelt(self) -> dict[str, str]:
        """For each absent field that has one, the spare heading that is nearly its own."""
        known, cells = self.form.misspellings, self.cells
        if cells not in known:
            known[cells] = self._near_headings()
        return known[cells]

    def _near_headings(self) -> dict[str, str]:
        spare = {squeezed(cell): cell.strip() for cell in self.cells}
        spare = {key: cell for key, cell in spare.items() if key not in self.form.by_heading}
        found = {}
        for heading, field in self.form.by_heading.items():
            if field.name not in self.places:
                near = [
                    key for key in spare if key.startswith(heading + "(") or sorted(key) == sorted(heading)
                ]
                if not (field.optional or self.form.layout):
                    near += [heading + word for word in _QUALIFIERS if heading + word in spare]
                if near := near or get_close_matches(heading, spare, 1, _NEAR):
                    found[field.name] = spare[near[0]]
        return found

    @property
    def is_likely(self) -> bool:
        """Whether the headings alone show that the file is meant for this table."""
        found = len(self.places)
        if found <= 2 and self.form.is_optional_result:  # `month,value` could be any result of any run
            return False
        if not self.missing:  # a column or two may be in any wider file by chance
            return found > 2 or 2 * found > len(self.heading.cells)
        lacking = sum(field.name not in self.misspelt for field in self.missing)
        if not lacking:
            return found > 0
        return found >= 2 * lacking and (found > 2 or not set(self.places) <= set(self.form.schema.key))
