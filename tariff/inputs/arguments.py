"""Arguments of the public functions, which take Python values or the text that the command takes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal

from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR


def as_day(value: date | str | None, what: str) -> date | None:
    if value is None:
        return None
    try:
        day = date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise TariffError(Problem(f"{what} `{value}` is not a day", "Write it as 2024-11-30.")) from None
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise TariffError(Problem(f"{what} `{value}` is out of range", f"Use {FIRST_YEAR} to {LAST_YEAR}."))
    return day.date() if isinstance(day, datetime) else day


def as_period(first: date | str | None, last: date | str | None) -> tuple[date | None, date | None]:
    return as_day(first, "the first day"), as_day(last, "the last day")


def as_names(names: str | Iterable[str]) -> list[str]:
    """One may stand alone."""
    return [names] if isinstance(names, str) else list(map(str, names))


def as_texts(values: Mapping[str, object] | None) -> dict[str, str]:
    return {name: _as_text(name, value) for name, value in sorted((values or {}).items())}


def _as_text(name: str, value: object) -> str:
    if isinstance(value, float):
        cause = f"`{name}` was given the float {value}, which is not exact"
        raise TariffError(Problem(cause, f'Give it as text, "{value}", or as a Decimal.'))
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value.isoformat() if isinstance(value, date) else str(value)
