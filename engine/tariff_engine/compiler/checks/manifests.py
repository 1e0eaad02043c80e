"""What must hold across the entries of a manifest: its calendar and its versions' dates."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from itertools import combinations
from zoneinfo import ZoneInfo

from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.manifest import Version
from tariff_engine.rulebooks.timeline import in_filing_order
from tariff_engine.support.mistakes import Collector, refuse
from tariff_engine.support.problems import listing
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.units import BUILT_IN

_ANY_ZONE = "any"  # of a rulebook made to be imported, which keeps its importer's clocks


def family_calendar(book: Book) -> Calendar:
    """A rulebook takes its calendar from its imports, and may not contradict them."""
    zones = [member for member in book.family if member.manifest.time_zone not in (None, "", _ANY_ZONE)]
    seasonal = [member for member in book.family if member.manifest.seasons]
    yearly = [member for member in book.family if member.manifest.delivery_year_starts]
    if not zones and book.manifest.time_zone != _ANY_ZONE:
        refuse(
            book.document.span("title"),
            "this rulebook has no time zone",
            "Add the market's own, as in `time_zone: America/New_York`.",
        )
    for field, stating in (("time_zone", zones), ("seasons", seasonal), ("delivery_year_starts", yearly)):
        for member in stating:
            if getattr(member.manifest, field) != getattr(stating[0].manifest, field):
                cause = f"`{field}` differs from that of {stating[0].name}"
                refuse(member.document.span(field), cause, "Remove it, and the imported one applies.")
    seasons = sorted(seasonal[0].manifest.seasons.items(), key=lambda season: season[1]) if seasonal else []
    if len({month for _, month in seasons}) != len(seasons):
        refuse(
            seasonal[0].document.span("seasons"), "two seasons start in the same month", "Give each its own."
        )
    starts = yearly[0].manifest.delivery_year_starts if yearly else None
    return Calendar(_time_zone(zones[0]) if zones else "UTC", tuple(seasons), starts)


def _time_zone(book: Book) -> str:
    name, span = book.manifest.time_zone or "", book.document.span("time_zone")
    try:
        zone = ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        refuse(span, f"`{name}` is not a time zone", "Write a name such as America/New_York or UTC.")
    if any(datetime(2020, month, 1, tzinfo=zone).timestamp() % 3600 for month in (1, 7)):
        refuse(span, f"{name} is not a whole number of hours from UTC", "Only such zones are supported.")
    return name


def check_manifest(book: Book, collector: Collector) -> None:
    ordered = in_filing_order(book)
    for position, unit in enumerate(book.manifest.units):
        with collector.step():
            if unit in BUILT_IN or not unit.isidentifier():
                remedy = "List only new units, each as one word."
                refuse(
                    book.document.span("units", position), f"`{unit}` cannot be declared as a unit", remedy
                )
    for version in ordered:
        with collector.step():
            _check_dates(book, version, is_first=version is ordered[0])
        with collector.step():
            _check_original(book, version, ordered[0])
    if collector.failed:
        return
    for earlier, later in combinations(ordered, 2):
        with collector.step():
            _check_pair(book, earlier, later, earlier is ordered[0])
    with collector.step():
        _check_gaps(book, [each for each in ordered if each.status != "proposed" or each is ordered[0]])


def _check_dates(book: Book, version: Version, is_first: bool) -> None:
    name = f"version {version.id}"
    if any(other.id == version.id for other in book.manifest.versions[: book.version_position(version)]):
        refuse(book.version_span(version, "id"), f"{name} is listed twice", "Give each version its own id.")
    if version.status == "proposed":
        if version.effective_from or version.effective_to:
            remedy = "Remove the date, or change the status to `filed`."
            refuse(
                book.version_span(version, "status"),
                f"{name} is a proposal, so it has no effective date",
                remedy,
            )
    elif not is_first and not (version.filed and version.effective_from):
        remedy = "Add both, or give it `status: proposed` until they are known."
        refuse(book.version_span(version), f"{name} needs `filed` and `effective_from`", remedy)
    if (version.effective_to or date.max) < (version.effective_from or date.min):
        refuse(
            book.version_span(version, "effective_to"), f"{name} ends before it starts", "Correct the dates."
        )


def _check_original(book: Book, version: Version, original: Version) -> None:
    if version.amends is not None and (version.amends != original.id or version is original):
        cause = f"`{version.amends}` is not the original on which version {version.id} lies"
        remedy = "Name the proposal that holds all the rules, or remove the line."
        refuse(book.version_span(version, "amends"), cause, remedy)
    listed = book.manifest.versions[0]
    changes = any(declared.change in ("replace", "amend") for declared in book.declarations[version.id])
    if version is original and changes and listed is not version and listed.status == "proposed":
        cause = f"version {version.id} changes rules, but only a proposal comes before it"
        refuse(book.version_span(version), cause, f"If it builds on that one, add `amends: {listed.id}`.")


def _touched(book: Book, version: Version) -> set[str]:
    return {declared.name.name for declared in book.declarations[version.id]}


def _check_pair(book: Book, earlier: Version, later: Version, is_first: bool) -> None:
    if later.effective_from is None:
        return
    both = sorted(_touched(book, earlier) & _touched(book, later))
    overlap = max(earlier.effective_from or date.min, later.effective_from) <= min(
        earlier.effective_to or date.max, later.effective_to or date.max
    )
    if not is_first and earlier.filed == later.filed and overlap and both:
        cause = f"versions {earlier.id} and {later.id} were filed on one day, overlap, "
        cause += f"and both change `{both[0]}`"
        refuse(
            book.version_span(later),
            cause,
            "Merge them, or end one with `effective_to` before the other starts.",
        )
    lapsing = sorted(_touched(book, earlier) - _touched(book, later))
    succeeded = earlier.effective_to == later.effective_from - timedelta(days=1)
    if not is_first and succeeded and lapsing and not earlier.temporary:
        names = listing(f"`{name}`" for name in lapsing)
        cause = f"when version {later.id} starts, what {earlier.id} did to {names} lapses"
        remedy = (
            "If the later version builds on this one, remove `effective_to`. If not, add `temporary: true`."
        )
        refuse(book.version_span(earlier, "effective_to"), cause, remedy)


def _check_gaps(book: Book, versions: Sequence[Version]) -> None:
    covered = None
    for version in sorted(versions, key=lambda each: each.effective_from or date.min):
        start = version.effective_from or date.min
        if covered and (start - covered).days > 1:
            cause = (
                f"no version is in force from {covered + timedelta(days=1)} to {start - timedelta(days=1)}"
            )
            refuse(
                book.version_span(version, "effective_from"),
                cause,
                "Correct the dates, so that no day is left out.",
            )
        covered = max(covered or date.min, version.effective_to or date.max)
