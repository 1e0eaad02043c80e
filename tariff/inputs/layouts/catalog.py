"""The layouts behind each `reader`, built from their description and the algorithms that it names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from tariff.inputs.layouts import gridstatus_prices, integrated_load, limiting_constraints, tcc_awards
from tariff.inputs.layouts.hourly import warn_of_order, with_hours, with_stated_hours
from tariff.inputs.layouts.intervals import has_five_minute_stamps, with_intervals, with_times
from tariff.inputs.layouts.load_forecast import with_posting_day, without_lone_repeated_hour
from tariff.inputs.layouts.prices import check_is_day_ahead, negated
from tariff.inputs.layouts.readers import GIVES
from tariff.inputs.layouts.shipped import SHIPPED, ShippedLayout
from tariff.inputs.layouts.stamps import HOUR
from tariff.inputs.recognition.forms import Differences, Form, Layout
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import TEXT, Type, parse_type

_STEPS: Mapping[str, Callable[[RawTable, Calendar], RawTable]] = {
    "hours by order": with_hours,
    "zonal hours by order": partial(with_hours, by="zone"),
    "hours by time zone": with_stated_hours,
    "times by order": with_times,
    "dispatch intervals": with_intervals,
    "drop stale time zones": integrated_load.without_stale_time_zones,
    "doubt hours with two loads": integrated_load.with_disputed_loads,
    "posting day": with_posting_day,
    "components add up": gridstatus_prices.check_components,
    "name blank facilities": limiting_constraints.with_named_facilities,
    "awards as contracts": tcc_awards.as_contracts,
}
_WARNING_STEPS: Mapping[str, Callable[[RawTable, Calendar, list[str]], RawTable]] = {
    "warn that order is presumed": warn_of_order,
    "leave out a lone repeated hour": without_lone_repeated_hour,
}
_CHECKS = {"": None, "not quoted as real-time": check_is_day_ahead}
_CLAIMS = {"": None, "five-minute stamps": has_five_minute_stamps}
_COPIES: Mapping[str, Differences | None] = {
    "": None,
    "same constraints by hour": partial(limiting_constraints.differing_days, "hour", HOUR),
    "same constraints by time": partial(limiting_constraints.differing_days, "time", 1),
    "same awards": tcc_awards.differing_rounds,
}
_COMPLETIONS = {"": None, "locate awards by name": tcc_awards.located}


def _fields(entry: ShippedLayout, gives: Mapping[str, Type]) -> Iterator[Column]:
    """A time stays text, under `stamp` and `time_zone`, for a step to read."""
    for name, filling in entry.columns.items():
        if stamp := filling.beginning or filling.ending:
            yield Column("stamp", TEXT, headers=stamp.heading)
            if zone := filling.zone_column:
                yield Column("time_zone", TEXT, optional=zone.optional, headers=zone.heading)
        else:
            of = gives.get(name) or (parse_type(filling.unit) if filling.unit else TEXT)
            yield Column(name, of, optional=filling.optional, headers=filling.heading or (name,))


def _read(entry: ShippedLayout, raw: RawTable, calendar: Calendar, notes: list[str]) -> RawTable:
    for step in entry.steps:
        raw = _STEPS[step](raw, calendar) if step in _STEPS else _WARNING_STEPS[step](raw, calendar, notes)
    for name, filling in entry.columns.items():
        if filling.reverse_sign:
            raw = raw.with_columns({name: negated(raw.columns[name], calendar)})
    return raw


def _layout(name: str, entry: ShippedLayout) -> Layout:
    reader, fields = SHIPPED.readers[name], tuple(_fields(entry, GIVES[name]))
    own, other = SHIPPED.pattern(reader.named) or Layout.own_names, SHIPPED.pattern(reader.not_named)
    if entry.any_name and other:  # no name speaks against it, but a mixed one does not speak for it
        own, other = f"^(?!.*({other})).*({own})", ""
    return Layout(
        fields=fields,
        gives=GIVES[name],
        read=partial(_read, entry),
        own_names=own,
        other_names=other,
        others_are=reader.others_are,
        marks=entry.marks,
        kind=entry.market,
        choose=gridstatus_prices.by_market if entry.market else None,
        claims=_CLAIMS[entry.claims],
        check=_CHECKS[entry.check],
        stamps=tuple(field.name for field in fields if field.name == "stamp"),
        ids=entry.ids,
        short_rows_lack=entry.short_rows_lack,
        has_titles=entry.has_titles,
        differences=_COPIES[reader.copies],
        complete=_COMPLETIONS[reader.complete],
    )


def _layouts(name: str) -> Layout:
    first, *others = (_layout(name, SHIPPED.layout(each)) for each in SHIPPED.readers[name].layouts)
    return replace(first, also=tuple(others))


LAYOUTS: Mapping[str, Layout] = {name: _layouts(name) for name in SHIPPED.readers}


def forms_of(schemas: Iterable[Schema]) -> list[Form]:
    inputs = [schema for schema in schemas if schema.rows is None]
    posted = [(schema, LAYOUTS[schema.reader]) for schema in inputs if schema.reader]
    published = (Form(schema, each) for schema, layout in posted for each in (layout, *layout.also))
    return [*map(Form, inputs), *published]
