"""Times whose zone, or whose standing for the hour's end, is stated by `--read` or by their heading."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np

from tariff.inputs.extraction.clocks import Clock, Repeated, says_utc
from tariff.inputs.files.texts import rewritten
from tariff.inputs.read_settings import FileReading, flag
from tariff.inputs.recognition.forms import Match
from tariff_engine.support.problems import Problem, raise_if_any
from tariff_engine.tables.arrow import as_arrow
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.grain import Grain
from tariff_engine.values.stamps import stamp
from tariff_engine.values.zones import zone_named

_DATED_NAME = re.compile(r"(?<![0-9])(19|20)[0-9]{6}(?![0-9])")


def with_stated_times(
    raw: RawTable, match: Match, calendar: Calendar, reading: FileReading, notes: list[str]
) -> RawTable:
    """Rewrite such times as the instants at which their rows begin."""
    for name, grain in _clock_columns(match).items():
        if name not in raw.columns:
            continue
        heading = match.heading.cells[match.places[name][0]].strip()
        stated = {"zone": reading.zone, "hours": reading.hours if grain is not grains.TIME else ""}
        general = [each for each, value in stated.items() if value and each not in reading.own]
        if general and match.form.layout and _is_as_posted(raw, name):
            for each in general:
                notes.append(
                    f"{flag(each, stated.pop(each))} was not applied to files of `{raw.table}` that seem to "
                    "be as posted; put a file's name before the setting if it is meant for that file"
                )
        zone = zone_of(raw, name, heading, stated.get("zone", ""), calendar, reading, notes)
        if zone or stated.get("hours") == "ending":
            if "time_zone" in raw.columns and match.form.layout:
                cause = f"--read says how to take {quoted(heading)}, but this file gives each row's zone"
                remedy = "Give the setting only for the files that need it, as in --read FILE:zone=UTC."
                raise_if_any([Problem(cause, remedy, file=raw.file, line=raw.heading_line)])
            raw = _rewritten(
                raw, name, heading, Clock(grain, calendar, zone, stated.get("hours") == "ending")
            )
    return raw


def zone_of(
    raw: RawTable,
    name: str,
    heading: str,
    stated: str,
    calendar: Calendar,
    reading: FileReading,
    notes: list[str],
) -> str:
    """A column's zone, or "" for the rulebook's. Only a setting with the file's name overrules a heading."""
    if not says_utc(heading) or "zone" in reading.own:
        return zone_named(stated) if stated else ""
    if calendar.time_zone != "UTC" and not (stated and zone_named(stated) == "UTC"):
        found = (_stamp(text) for text in distinct(raw.columns[name])[0].to_pylist())
        if not any(each and not each[1] for each in found):
            return "UTC"
        notes.append(
            f"{raw.file}: times under {quoted(heading)} were read as UTC, as the heading says; "
            f"{flag('zone', 'UTC')} confirms it; {flag('zone', calendar.time_zone, raw.file)} overrules it"
        )
    return "UTC"


def _clock_columns(match: Match) -> Mapping[str, Grain]:
    if (layout := match.form.layout) is None:
        return {each.name: each.type.grain for each in match.form.fields if grains.has_clock(each.type.kind)}
    kinds = {of.kind for of in layout.gives.values()}
    return dict.fromkeys(layout.stamps, grains.TIME if grains.TIME.name in kinds else grains.HOUR)


def _stamp(text: str) -> tuple[datetime, str | None] | None:
    with suppress(CellError):
        if (found := stamp(text.strip(), "")) and found[1] is not None:
            return datetime.combine(found[0], found[1]), found[2]
    return None


def _is_as_posted(raw: RawTable, name: str) -> bool:
    found = filter(None, map(_stamp, distinct(raw.columns[name])[0].to_pylist()))
    first = min((clock for clock, _ in found), default=None)
    return bool(_DATED_NAME.search(raw.file.rpartition("/")[2])) or first is None or first.hour == 0


def _rewritten(raw: RawTable, name: str, heading: str, clock: Clock) -> RawTable:
    texts, codes = distinct(raw.columns[name])
    used = np.unique(codes)
    cells = dict(zip(used.tolist(), texts.take(as_arrow(used)).to_pylist(), strict=True))
    cells = {code: text for code, text in cells.items() if text.strip()}
    clock.learn(cells.values())
    changes, errors = {}, {}
    for code, text in cells.items():
        try:
            instant = clock.value(text.strip()) * clock.grain.seconds
            changes[text] = str(datetime.fromtimestamp(instant, UTC))
        except CellError as error:
            if isinstance(error, Repeated) and clock.zone in ("", clock.calendar.time_zone):
                changes[text] = str(error.begins)  # for the order of the rows to settle, or to be refused
            else:
                errors[code] = f"in the column {quoted(heading)}, {error.cause}", error.remedy
    raw.refuse(codes, errors)
    return rewritten(raw, name, changes)
