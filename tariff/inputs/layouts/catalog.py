"""The layout behind each `reader`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from tariff.inputs.layouts.gridstatus_prices import with_gridstatus
from tariff.inputs.layouts.integrated_load import INTEGRATED_LOAD
from tariff.inputs.layouts.limiting_constraints import DAY_AHEAD_CONSTRAINTS, REAL_TIME_CONSTRAINTS
from tariff.inputs.layouts.load_forecast import LOAD_FORECAST
from tariff.inputs.layouts.prices import DAY_AHEAD_PRICES, REAL_TIME_INTERVALS, REAL_TIME_PRICES
from tariff.inputs.layouts.tcc_awards import TCC_AWARDS
from tariff.inputs.recognition.forms import Form, Layout
from tariff_engine.tables.schema import Schema

LAYOUTS: Mapping[str, Layout] = {
    "nyiso/day-ahead-prices": with_gridstatus(DAY_AHEAD_PRICES, "DAY_AHEAD_HOURLY"),
    "nyiso/real-time-prices": with_gridstatus(REAL_TIME_PRICES, "REAL_TIME_HOURLY"),
    "nyiso/real-time-intervals": with_gridstatus(REAL_TIME_INTERVALS, "REAL_TIME_5_MIN", "Interval End"),
    "nyiso/integrated-load": INTEGRATED_LOAD,
    "nyiso/load-forecast": LOAD_FORECAST,
    "nyiso/day-ahead-constraints": DAY_AHEAD_CONSTRAINTS,
    "nyiso/real-time-constraints": REAL_TIME_CONSTRAINTS,
    "nyiso/tcc-awards": TCC_AWARDS,
}


def forms_of(schemas: Iterable[Schema]) -> list[Form]:
    inputs = [schema for schema in schemas if schema.rows is None]
    posted = [(schema, LAYOUTS[schema.reader]) for schema in inputs if schema.reader]
    published = (Form(schema, each) for schema, layout in posted for each in (layout, *layout.also))
    return [*map(Form, inputs), *published]
