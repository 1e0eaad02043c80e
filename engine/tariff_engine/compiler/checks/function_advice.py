"""What to write in place of a function that does not exist."""

from __future__ import annotations

from collections.abc import Iterable

from tariff_engine.compiler.checks.order import orders
from tariff_engine.core.functions import FUNCTIONS
from tariff_engine.support.problems import respell

_NERC = "Add `imports: [nerc/calendar]` to rulebook.yaml, and for NERC's holidays write"
_FROM_EXCEL = {
    "if": "Write: if a > b then x else y.",
    "ifs switch choose": "Write: when a > b then x when a < b then y otherwise z.",
    "and": "Write: a > b and c > d.",
    "or": "Write: a > b or c > d.",
    "average avg": "Write: mean(x[t] for t in table).",
    "averageif averageifs": "Write: mean(x[t] for t in table where condition).",
    "sumif sumifs": "Write: sum(x[t] for t in table where condition).",
    "maxifs": "Write: max(x[t] for t in table where condition).",
    "minifs": "Write: min(x[t] for t in table where condition).",
    "sumproduct": "Write: sum(x[t] * y[t] for t in table).",
    "countif countifs counta": "Write: count(t for t in table where condition).",
    "power pow": "Write: x ^ 2.",
    "eomonth": "Write: last_day(month_of(day) + 1 month).",
    "edate": "Write: day + 1 month.",
    "datedif": "For the days between two days, write: last - first.",
    "today now": "A result cannot depend on when it is run. Write period_end, or declare a parameter.",
    "workday": f"{_NERC} add_business_days(day, 5).",
    "networkdays": f"{_NERC} business_days(first, last).",
    "weekday": "Write weekday(day), in which Monday is 1. In Excel, Sunday is 1 by default.",
    "year": "Write: year_number(day).",
    "month": "Write month_of(day), or for 1 to 12, month_number(day).",
    "day": "Write day_of(time), or for 1 to 31, day_number(day).",
    "hour": "Write hour_of(time), or for 0 to 23, hour_number(time).",
    "time": "Write: clock_time(day, 16.5 h).",
    "vlookup xlookup hlookup lookup index": "Write: table[key].column.",
    "iferror": "Write if_missing(x[t], 0) for a missing row, or test a divisor with if.",
    "ifna": "Write: if_missing(x[t], 0).",
    "large": "Write in_top(5, value) in a rule of its own, or rank(value).",
    "small": "Write in_top(5, lowest(value)) in a rule of its own, or rank(lowest(value)).",
    "match": "For the row of a maximum, write: at_max(t, among(x[t] for t in table)).",
    "offset": "Write: previous_row(value, time, stand_in), or next_row.",
    "forecast": "For straight lines between points, write: interpolate(x, line((p.x, p.y) for p in points)).",
    " ".join(["per", *orders.DIRECTIONS]): "It belongs within a call such as rank(lowest(price), per(zone)).",
    "isblank isna": "Write: not exists(x[t]).",
}
_ADVICE = {name: advice for names, advice in _FROM_EXCEL.items() for name in names.split()} | {
    name: f"Write: {ours}." for entry in FUNCTIONS.values() for name, ours in entry.in_excel
}


def function_advice(name: str, known: Iterable[str], otherwise: str) -> str:
    """A name that merely looks alike is never offered, as it would check and give another figure."""
    return _ADVICE.get(name.lower()) or respell(name, known, otherwise)
