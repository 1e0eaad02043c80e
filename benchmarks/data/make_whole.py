"""A made-up year for nyiso/make-whole."""

from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.data.common import DAYS, HOURS, MONTHS, STAMPS, Array, names, pairs, scaled, write

OWNERS, ZONES = names("Owner ", 8), names("Zone ", 11)


def day_ahead(folder: Path, scale: float) -> None:
    """Each day 50 of 300 constraints bind in every hour. 2,000 outages and 100 returns map to them."""
    draw = np.random.default_rng(1)
    binding = scaled(50, scale)
    constraints = names("C", 6 * binding)
    # Some constraints bind on most days and most on few, as on a real grid.
    odds = 1 / (np.arange(len(constraints)) + binding / 5)
    odds /= odds.sum()
    daily = np.array([draw.choice(constraints, binding, replace=False, p=odds) for _ in DAYS])
    rows = len(HOURS) * binding
    tcc_flow = draw.integers(2_000, 20_000, rows)
    write(
        folder,
        "constraint_hours",
        constraint=daily[HOURS.dayofyear - 1].ravel(),
        hour=np.repeat(STAMPS, binding),
        shadow_price=-draw.integers(1, 5_000, rows) / 100,
        tcc_flow=tcc_flow / 10,
        grandfathered_flow=draw.integers(0, 500, rows) / 10,
        scheduled_flow=(tcc_flow + draw.integers(-1_500, 700, rows)) / 10,
    )
    outages, returns = names("O", scaled(2_000, scale)), names("R", scaled(100, scale))
    modelled = np.where(draw.random(len(outages)) < 0.1, "true", "false")
    write(folder, "outages", outage=outages, **_spells(draw, len(outages)), in_auction_model=modelled)
    write(folder, "returns_to_service", facility=returns, **_spells(draw, len(returns)))
    outage, constraint, mw = _impacts(draw, outages, constraints, odds)
    write(folder, "outage_impacts", outage=outage, constraint=constraint, overload_mw=mw)
    facility, constraint, mw = _impacts(draw, returns, constraints, odds)
    write(folder, "return_impacts", facility=facility, constraint=constraint, relief_mw=mw)
    reported = -draw.integers(0, 2_000_000 * binding, len(DAYS)) / 100
    write(folder, "reported_rents", day=DAYS, reported=reported)


def _spells(draw: np.random.Generator, count: int) -> dict[str, Any]:
    """Half last under two days, and a few for months."""
    start = draw.integers(0, len(HOURS) - 1, count)
    end = np.minimum(start + 1 + draw.lognormal(np.log(48), 1.4, count).astype(int), len(HOURS) - 1)
    return {"owner": draw.choice(OWNERS, count), "start": STAMPS[start], "end": STAMPS[end]}


def _impacts(
    draw: np.random.Generator, facilities: Array, constraints: Array, odds: Array
) -> tuple[Array, Array, Array]:
    """Each facility maps to between none and six constraints."""
    counts = draw.integers(0, 7, len(facilities))
    counts[0] = 1  # so that the smallest scale has a row
    mapped = np.concatenate([draw.choice(constraints, count, replace=False, p=odds) for count in counts])
    return np.repeat(facilities, counts), mapped, draw.integers(10, 4_000, len(mapped)) / 10


def bill(folder: Path, scale: float) -> None:
    """What the owners' bill needs besides: zonal prices, schedules, 1,000 TCCs and 12 auctions."""
    draw = np.random.default_rng(2)
    hour, zone = pairs(STAMPS, ZONES)
    congestion = draw.integers(-2_000, 500, len(hour))
    lbmp = (3_000 - congestion) / 100
    posted = congestion / 100
    write(folder, "day_ahead_prices", location=zone, hour=hour, lbmp=lbmp, losses=0, posted_congestion=posted)
    withdrawn = draw.integers(0, 30_000, len(hour)) / 10
    injected = draw.permuted(withdrawn.reshape(-1, len(ZONES)), axis=1).ravel()  # so that each hour balances
    flows = {"withdrawal_mwh": withdrawn, "injection_mwh": injected}
    write(folder, "energy_schedules", schedule=zone, hour=hour, location=zone, **flows)
    count = scaled(1_000, scale)
    holder = draw.choice(names("H", 50), count)
    terms = {"start": DAYS[0], "end": DAYS[-1]}
    write(folder, "tccs", tcc=names("T", count), holder=holder, **_paths(draw, count), **terms)
    owner, month = pairs(OWNERS, MONTHS)
    etcnl, residual, old = draw.integers(10**8, 10**9, (3, len(owner))) / 100
    write(
        folder,
        "other_revenue",
        owner=owner,
        month=month,
        etcnl=etcnl,
        residual_tccs=residual,
        grandfathered=old,
    )
    _auctions(folder, draw, scale)


def _paths(draw: np.random.Generator, count: int) -> dict[str, Any]:
    poi, pow_ = draw.choice(ZONES, (2, count))
    return {"poi": poi, "pow": pow_, "mw": draw.integers(1, 500, count) / 10}


def _auctions(folder: Path, draw: np.random.Generator, scale: float) -> None:
    rounds = names("Round ", len(MONTHS))
    write(folder, "auction_rounds", round=rounds, kind="reconfiguration")
    write(folder, "auction_terms", round=rounds, first_month=MONTHS, last_month=MONTHS)
    round_, node = pairs(rounds, ZONES)
    price, but_for = draw.integers(0, 200_000, (2, len(node))) / 100
    write(folder, "auction_prices", round=round_, node=node, price=price, but_for_price=but_for)
    round_, bid = pairs(rounds, names("B", scaled(500, scale)))
    write(folder, "auction_awards", round=round_, bid=bid, bidder="Trader", **_paths(draw, len(bid)))
    lines = names("L", scaled(500, scale, least=10))
    round_, line = pairs(rounds, lines)
    owners = np.resize(OWNERS, len(lines))
    start = draw.integers(len(ZONES) - 1, size=len(lines))
    fixed = {"owner": owners, "from_node": ZONES[start], "to_node": ZONES[start + 1]}
    flows = ("initial_mw", "final_mw", "but_for_initial_mw", "but_for_mw")
    columns = {name: np.tile(values, len(rounds)) for name, values in fixed.items()}
    columns |= {name: draw.integers(0, 5_000, len(line)) / 10 for name in flows}
    write(folder, "facility_flows", round=round_, facility=line, **columns)
    round_, line = pairs(rounds, lines[::25])
    owner = np.tile(owners[::25], len(rounds))
    write(folder, "auction_changes", round=round_, facility=line, owner=owner, change="outage")
    write(folder, "auction_impacts", round=round_, facility=line, constraint=line, impact_mw=40)
    price = draw.integers(100, 50_000, len(line)) / 100
    write(
        folder,
        "auction_constraints",
        round=round_,
        constraint=line,
        shadow_price=price,
        actual_flow=200,
        basecase_flow=240,
    )
