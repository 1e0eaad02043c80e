"""From a layout, a table's columns and a sheet to raw rows that remember their lines and columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tariff.inputs.described.cells import Found
from tariff.inputs.described.headings import Fit
from tariff.inputs.described.patterns import rows_fitting
from tariff.inputs.described.rows import wanted_rows
from tariff.inputs.described.sections import Section
from tariff.inputs.described.values import numbers, times
from tariff.inputs.extraction.clocks import Clock
from tariff.inputs.extraction.ignored_columns import IgnoredColumn, columns_left
from tariff.inputs.extraction.stamp_doubts import ending_doubts
from tariff.inputs.extraction.stated_times import zone_of
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.files.texts import with_rows
from tariff.inputs.read_settings import FileReading
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.layouts import BLANK, CLOCKS, Filling
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.zones import zone_named


def lacking(sheet: Sheet, near: Sequence[Fit]) -> TariffError:
    fit = max(near, key=lambda each: each.found)
    layout = f"the layout `{fit.target.name}`" if fit.target.name else "the layout"
    cause = f"these headings lack {listing(f'`{each}`' for each in fit.missing)}, which {layout} needs"
    remedy = f"Correct the file or the layout, or leave the file out if it is not for `{fit.target.table}`."
    return TariffError(Problem(cause, remedy, file=sheet.name, line=fit.heading.line))


def read_section(
    sheet: Sheet,
    section: Section,
    calendar: Calendar,
    reading: FileReading,
    notes: list[str],
    ignored: list[IgnoredColumn],
) -> Iterator[RawTable]:
    fit, target = section.fit, section.fit.target
    body = wanted_rows(sheet, section, calendar, reading.totals, notes)
    read = {*fit.named, *fit.across, *([0] if target.layout.records else [])}
    ignored += columns_left(sheet.name, target.table, fit.heading, read, body)
    found = Found(sheet, section, body, reading, notes)
    clocks = {
        name: _clock(found, fit, target.columns[name], calendar, reading, notes)
        for name in target.fillings
        if grains.has_clock(target.columns[name].type.kind)
    }
    blanks = []
    for across in fit.across or (0,):
        cells = {
            name: {part: found.of(place, across) for part, place in filling.places()}
            for name, filling in target.fillings.items()
        }
        headings = {
            name: listing(wheres)
            for name, filling in target.fillings.items()
            if (
                wheres := [
                    *dict.fromkeys(filter(None, (found.where(at, across) for _, at in filling.places())))
                ]
            )
        }
        raw = replace(found.raw, columns={}, headings=headings)
        if fit.across:
            spread = [cells[column.name][part] for column, part, at in target.places() if at.across == "cell"]
            if (blank := rows_fitting([BLANK], spread[0])).any():
                blanks += [(line, across) for line in raw.lines[blank].tolist()]
                raw = replace(raw, lines=raw.lines[~blank])
                cells = {
                    name: dict(zip(parts, with_rows(parts.values(), ~blank), strict=True))
                    for name, parts in cells.items()
                }
        yield raw.with_columns(
            {
                name: times(raw, target.columns[name], parts, clocks[name])
                if name in clocks
                else _others(raw, target.columns[name], parts, target.fillings[name], calendar)
                for name, parts in cells.items()
            }
        )
    if blanks:
        line, across = min(blanks)
        notes.append(
            f"{sheet.name}:{line}: {counted(len(blanks), 'blank cell')} gave no row of `{target.table}`, "
            f"starting under `{fit.title(across)}`"
        )


def _others(
    raw: RawTable, column: Column, parts: dict[str, Cells], filling: Filling, calendar: Calendar
) -> Cells:
    if filling.positive or filling.negative or filling.reverse_sign or filling.unit:
        return numbers(raw, column, parts, filling, calendar)
    return parts[""]


def _clock(
    found: Found, fit: Fit, column: Column, calendar: Calendar, reading: FileReading, notes: list[str]
) -> Clock:
    """`--read` settles what the layout leaves unsaid, and overrules it where it names the file."""
    filling = fit.target.fillings[column.name]
    place = next(place for part, place in filling.places() if part in ("", *CLOCKS))
    spots = list(fit.across) if place.across else [0]
    ending = filling.clock.endswith("ending")
    if reading.hours and (not filling.clock or "hours" in reading.own):
        ending = reading.hours == "ending"
    elif not filling.clock:
        notes += ending_doubts(found.raw.file, [found.name(place, spots[0])], column.type.kind)
    if filling.zone and "zone" not in reading.own:
        zone = zone_named(filling.zone)
    else:
        name, stated = found.name(place, spots[0]), reading.zone
        stated = "" if filling.clock and "zone" not in reading.own else stated
        zone = zone_of(found.raw, name, name, stated, calendar, reading, notes)
    flags = filling.repeated and found.where(filling.repeated, spots[0])
    tells = bool(flags or filling.repeated_mark)
    clock = Clock(column.type.grain, calendar, zone, ending, filling.repeated_mark, filling.counted, tells)
    for across in spots:
        clock.learn(distinct(found.of(place, across))[0].to_pylist())
    return clock
