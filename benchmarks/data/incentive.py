"""Made-up data for the performance incentive."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.data.common import HOURS, MONTHS, STAMPS, Array, names, pairs, scaled, write

ZONES = np.array(["NYCA", "G-J", "NYC", "LI"], dtype=object)
# Cold snaps and heat waves, as the first day and the number of days: 20 days in six months.
SPELLS = {"01-17": 4, "02-03": 3, "06-28": 2, "07-24": 6, "08-14": 3, "12-20": 2}


def year(folder: Path, scale: float) -> None:
    """700 units, whose derating and baseline all come from five years of monthly GADS totals."""
    draw = np.random.default_rng(3)
    units = names("U", scaled(700, scale, least=20))
    icap = draw.integers(100, 5_000, len(units))
    zones = draw.choice(ZONES, len(units))
    pooled = len(units) // 20 * 2
    zones[1:pooled:2] = zones[:pooled:2]
    write(folder, "units", unit=units, zone=zones, icap_mw=icap / 10)
    write(folder, "pooled_units", unit=units[:pooled], ptid=900_000 + np.arange(pooled) // 2)
    zone, month = pairs(ZONES, MONTHS)
    price = draw.integers(100, 2_000, len(zone)) / 100
    write(folder, "capacity_prices", zone=zone, month=month, usd_per_kw_month=price)

    critical = pd.DatetimeIndex(
        [day for first, count in SPELLS.items() for day in pd.date_range(f"2023-{first}", periods=count)]
    )
    days = np.array(critical.strftime("%Y-%m-%d"), dtype=object)
    noticed = (critical - pd.Timedelta(days=2)).strftime("%Y-%m-%d 17:00")
    write(folder, "critical_days", day=days, noticed_at=noticed)
    unit, hour = pairs(units, STAMPS[HOURS.dayofyear.isin(critical.dayofyear)])
    most = np.repeat(icap, len(hour) // len(units))
    scheduled, derated = (np.repeat(draw.random(len(hour) // 24) < odds, 24) for odds in (0.85, 0.2))
    dam = np.where(scheduled, draw.integers(most // 2, most), 0)
    uol = np.where(derated, draw.integers(1, most // 2), most)
    write(folder, "unit_hours", unit=unit, hour=hour, dam_mw=dam / 10, uol_mw=uol / 10)

    history = pd.period_range("2019-01", "2023-12", freq="M")
    unit, month = pairs(units, np.array(history.astype(str), dtype=object))
    hours = np.tile(history.days_in_month * 24 - (history.month == 3), len(units))  # clocks go forward
    write(folder, "gads", unit=unit, month=month, **_gads(draw, hours, starts=20))
    unit, day = pairs(units, days)
    write(folder, "daily_gads", unit=unit, day=day, **_gads(draw, np.full(len(day), 24), starts=2))


def _gads(draw: np.random.Generator, hours: Array, starts: int) -> dict[str, Array]:
    """Hours are drawn in hundredths."""
    outages = draw.poisson(0.5, len(hours))
    forced = np.where(outages > 0, draw.integers(1, hours * 20), 0)
    available = hours * 100 - forced
    service = draw.integers(available // 10, available)
    actual = draw.integers(0, starts, len(hours))
    return {
        "service_hours": service / 100,
        "reserve_hours": (available - service) / 100,
        "available_hours": available / 100,
        "forced_hours": forced / 100,
        "derated_hours": draw.integers(0, available // 20) / 100,
        "forced_outages": outages,
        "attempted_starts": actual + (draw.random(len(hours)) < 0.1),
        "actual_starts": actual,
    }


def unit_months(folder: Path, scale: float) -> None:
    """A million unit-months, for the rulebook in benchmarks/charge. About half fall short."""
    draw = np.random.default_rng(4)
    unit, month = pairs(names("U", scaled(100_000, scale)), MONTHS[:10])
    icap = draw.integers(100, 9_000, len(unit))
    write(
        folder,
        "unit_months",
        unit=unit,
        month=month,
        icap_mw=icap / 10,
        aeford=draw.integers(1, 2_000, len(unit)) / 10_000,
        average_uol=draw.integers(0, icap) / 10,
        average_schedule=draw.integers(0, icap) / 10,
        price=draw.integers(100, 2_000, len(unit)) / 100,
        days_counted=draw.integers(1, 9, len(unit)),
    )
