"""How a published file fills a table, as YAML states it. docs/layouts.md gives the meaning."""

# ruff: noqa: RUF012 (pydantic copies each default)
from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal

from pydantic import Field, model_validator

from tariff_engine.support.entries import Entry, Names

BLANK = "(blank)"
PLACES = ("heading", "value", "title", "file_name", "sheet", "across")
CLOCKS = ("beginning", "ending", "hour_beginning", "hour_ending")
TIME_PARTS = ("date", *CLOCKS, "interval", "repeated", "zone_column")


class Place(Entry):
    """Where in a file a value stands: one of `PLACES`."""

    heading: Names = ()
    value: str | None = None
    title: str | None = None
    file_name: str | None = None
    sheet: str | None = None
    across: Literal["heading", "cell"] | None = None
    optional: bool = False
    replace: dict[str, str] = {}

    @model_validator(mode="before")
    @classmethod
    def _heading_alone(cls, value: Any) -> Any:
        return {"heading": value} if isinstance(value, str | list) else value

    @property
    def stated(self) -> list[str]:
        return [name for name in PLACES if getattr(self, name) not in (None, ())]


class Filling(Place):
    """How one column is filled: from one place, or for a time from several."""

    date: Place | None = None
    beginning: Place | None = None
    ending: Place | None = None
    hour_beginning: Place | None = None
    hour_ending: Place | None = None
    interval: Place | None = None
    repeated: Place | None = None
    zone_column: Place | None = None
    zone: str = ""
    repeated_mark: Names = ()
    counted: bool = False

    sign_column: Place | None = None
    positive: Names = ()
    negative: Names = ()
    reverse_sign: bool = False
    unit: str = ""

    @property
    def clock(self) -> str:
        """Which of `CLOCKS` is stated, if any."""
        return next((name for name in CLOCKS if getattr(self, name)), "")

    def places(self) -> Iterator[tuple[str, Place]]:
        """Each with its setting's name, which is "" for the column's own."""
        if self.stated:
            yield "", self
        for name in (*TIME_PARTS, "sign_column"):
            if place := getattr(self, name):
                yield name, place


class Records(Entry):
    """What the first cell of each kind of row says."""

    headings: Names
    data: Names
    comments: Names = ()
    trailer: Names = ()
    count: str = ""


class LayoutEntry(Entry):
    about: str = ""
    files: Names = ()
    sheets: Names = ()
    with_: Names = Field((), alias="with")
    without: Names = ()
    records: Records | None = None
    until: str = ""
    units_row: bool = False
    only: dict[str, Names] = {}
    skip: dict[str, Names] = {}
    across: Names = ()
    dates: Literal["month-first", "day-first"] | None = None
    decimal: Literal["point", "comma"] | None = None
    columns: dict[str, Filling] = {}
