"""Signs in a file's headings, titles and stamps that its times are not what they will be read as."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from tariff.inputs.extraction.clocks import says_utc
from tariff.inputs.files.sheets import Body, Sheet, rows_above
from tariff.inputs.files.texts import texts_matching
from tariff.inputs.read_settings import FileReading, flag
from tariff.inputs.recognition.forms import Match, squeezed
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted

_ENDING = re.compile(
    r"(?i:(hour|hr|interval|period)s?[\s_-]*end(ing|ed)?|ending[\s_-]*hour)(?![a-z])|\bHE\b|^he$"
)
_ZONE_HEADINGS = ("timezone", "tz")
_NO_ZONE = r"(?i)^[^:]*:[0-9:.]+\s*([ap]m)?\s*$"
_SECONDS = r":[0-9]{2}:[0-9]{2}"
_ON_FIVES, _OFF_FIVES = r"^[^:]*:[0-9][05]", r"^[^:]*:[0-9][1-46-9]"
_MOSTLY = 4  # stamps on five minutes for each that is not, in a series of dispatch intervals


def stamp_doubts(
    sheet: Sheet, match: Match, body: Body, raw: RawTable, calendar: Calendar, reading: FileReading
) -> Iterator[str]:
    """`raw` has plain dates, and has not yet been through a layout."""
    schema, layout = match.form.schema, match.form.layout
    kinds = {name: schema.columns[name].type.kind for name in schema.key}
    finest = grains.TIME.name if grains.TIME.name in kinds.values() else grains.HOUR.name
    stamps = dict.fromkeys(layout.stamps, finest) if layout else kinds
    for name, kind in stamps.items():
        if name not in raw.columns or not grains.has_clock(kind) or not len(raw.lines):
            continue
        heading, cells = match.heading.cells[match.places[name][0]].strip(), raw.columns[name]
        titles = [" ".join(row.cells).strip() for row in rows_above(sheet, match.heading)]
        # A heading that says UTC is obeyed, as is a stamp's own zone.
        if not (reading.zone or says_utc(heading) or calendar.time_zone == "UTC"):
            said = next(filter(says_utc, [*titles, *_unread_zones(match, body)]), "")
            if said and texts_matching(cells, _NO_ZONE):
                yield (
                    f"{raw.file}: it says {quoted(said)}, but its times were read in {calendar.time_zone}. "
                    f"If they are in UTC, add {flag('zone', 'UTC', raw.file)}; "
                    f"if not, {flag('zone', calendar.time_zone, raw.file)}"
                )
        if kind == grains.TIME.name:
            if _has_lost_seconds(cells, bool(layout and "interval_end" in layout.gives)):
                yield (
                    f"{raw.file}: the stamps under {quoted(heading)} have no seconds. Excel drops them "
                    "on saving, which changes the intervals' lengths and so their weights. "
                    "Give the file as it was written"
                )
        elif not reading.hours:
            yield from ending_doubts(raw.file, [heading, *titles], kind)


def ending_doubts(file: str, headings: Iterable[str], kind: str) -> Iterator[str]:
    """For stamps that are read as beginnings only because nothing was stated."""
    if kind != grains.TIME.name and (said := next(filter(_ENDING.search, headings), "")):
        yield (
            f"{file}: it says {quoted(said)}, but each stamp was read as the start of its {kind}, so "
            f"every row may be one {kind} late. If so, add {flag('hours', 'ending', file)}; "
            f"if not, {flag('hours', 'beginning', file)}"
        )


def _unread_zones(match: Match, body: Body) -> Iterator[str]:
    for place, heading in enumerate(map(squeezed, match.heading.cells)):
        if heading in _ZONE_HEADINGS and heading not in match.form.by_heading:
            yield from distinct(body.columns[place])[0].to_pylist()


def _has_lost_seconds(cells: Cells, is_dispatch: bool) -> bool:
    """A publisher's dispatch intervals have seconds. Others show that they had by a few uneven steps."""
    if texts_matching(cells, _SECONDS):
        return False
    uneven = len(texts_matching(cells, _OFF_FIVES))
    return is_dispatch or 0 < _MOSTLY * uneven <= len(texts_matching(cells, _ON_FIVES))
