"""The shape of rulebook.yaml."""

# ruff: noqa: RUF012 (pydantic copies each default)
from __future__ import annotations

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from tariff_engine.support.entries import Entry, Names, as_list
from tariff_engine.tables.layouts import LayoutEntry
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR


def _as_day(value: Any) -> date:
    try:
        day = date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError("must be a day, written as 2004-02-02") from None
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise ValueError(f"must be in the years {FIRST_YEAR} to {LAST_YEAR}")
    return day


def _as_outputs(value: Any) -> Any:
    """A list may mix names alone, which state no role, with entries."""
    if not isinstance(items := as_list(value), list):
        return value
    outputs: dict[str, Any] = {}
    for item in items:
        if isinstance(item, str):
            outputs.setdefault(item, {})
        elif not isinstance(item, dict) or len(item) != 1:
            raise ValueError("must list names, or entries such as `owner_bill: {role: billed, party: owner}`")
        elif outputs.get(name := next(iter(item))):
            raise ValueError(f"describes `{name}` twice")
        else:
            outputs |= item
    return outputs


Day = Annotated[date, BeforeValidator(_as_day)]


class ColumnEntry(Entry):
    type: str
    about: str = ""
    optional: bool = False
    min: str | None = None
    max: str | None = None
    one_of: Names = ()
    references: str | None = None
    alias: str | None = None
    headers: Names = ()
    symbol: str = ""

    @model_validator(mode="before")
    @classmethod
    def _type_alone(cls, value: Any) -> Any:
        return {"type": value} if isinstance(value, str) else value


class InputEntry(Entry):
    about: str = ""
    key: Names
    columns: dict[str, ColumnEntry]
    optional: bool = False
    dated_by: str | None = None
    reader: str | None = None
    covers: Names = ()
    sparse: str = ""
    layouts: dict[str, LayoutEntry] = {}


class OutputEntry(Entry):
    role: Literal["billed", "supporting", "diagnostic"] | None = None
    title: str = ""
    party: str | None = None
    positive: Literal["paid", "charged"] | None = None  # to the party; paid unless stated
    warn: bool = False

    @model_validator(mode="before")
    @classmethod
    def _role_alone(cls, value: Any) -> Any:
        return {"role": value} if isinstance(value, str) else value


class Version(Entry):
    id: str
    status: Literal["proposed", "filed", "accepted"]
    status_note: str = ""  # a few words that are shown wherever the status is
    files: Annotated[Names, Field(min_length=1)]
    docket: str | None = None
    filed: Day | None = None
    effective_from: Day | None = None
    effective_to: Day | None = None
    temporary: bool = False
    amends: str | None = None  # the original, if that is a proposal
    about: str = ""


class Manifest(Entry):
    format: Literal["1"] = "1"
    title: str
    about: str = ""
    time_zone: str | None = None
    seasons: dict[str, Annotated[int, Field(ge=1, le=12)]] = {}
    delivery_year_starts: Annotated[int, Field(ge=1, le=12)] | None = None
    units: Names = ()
    imports: Names = ()
    inputs: dict[str, InputEntry] = {}
    outputs: Annotated[dict[str, OutputEntry], BeforeValidator(_as_outputs)] = {}
    blind_spots: dict[str, dict[str, str]] = {}
    versions: Annotated[tuple[Version, ...], Field(min_length=1)]
