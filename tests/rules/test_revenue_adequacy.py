"""Revenue adequacy and full funding on generated networks, through the solvers and the rules."""

import random
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import tariff
from tariff_engine.support.limits import allow_deep_rules

DAY = "2024-06-03"
HOURS = [f"{DAY} {hour:02}:00" for hour in range(24)]
CASES = 6
WRITTEN = Fraction(1, 2 * 10**6)  # the solvers write MW and prices to 6 places
HALF_CENT = Fraction(1, 200)


@st.composite
def markets(draw):
    """A ring with a doubled side and chords, so that one outage and one contingency cut nothing off.

    Energy is cheap at B0, and every bus can serve its own load, so that each hour has a solution.
    """
    rng = random.Random(draw(st.integers(0, 10**6)))
    buses = [f"B{n}" for n in range(draw(st.integers(3, 6)))]
    ring = list(zip(buses, [*buses[1:], buses[0]], strict=True))
    ends = [ring[0], *ring, *(rng.sample(buses, 2) for _ in range(draw(st.integers(0, 2))))]
    paths = [("B0", bus) for bus in buses[1:]] + [rng.sample(buses, 2) for _ in range(3)]
    return {
        "buses: bus": buses,
        "branches: branch,from_bus,to_bus,reactance,limit_mw,owner": [
            f"L{n},{a},{b},{rng.uniform(0.01, 0.05):.4f},{rng.randint(30, 120)},Owner {n % 2}"
            for n, (a, b) in enumerate(ends)
        ],
        "contingencies: contingency,branch": ["Loss,L0"] if draw(st.booleans()) else [],
        "rounds: round,held_on,kind,first_month,last_month,sub_auction,capacity_sold": [
            "R,2024-05-01,stage 1,2024-06,2024-06,Summer,100"
        ],
        "bids: round,bid,bidder,poi,pow,mw,price": [
            f"R,{n},Holder {n % 3},{a},{b},{rng.randint(50, 300)},{rng.randint(100, 900)}"
            for n, (a, b) in enumerate(paths)
        ],
        "offers: offer,bus,mw,price": [
            "Cheap,B0,2000,10",
            *(f"Local {bus},{bus},400,{rng.uniform(20, 90):.2f}" for bus in buses[1:]),
        ],
        "loads: bus,hour,mw": [f"{bus},{hour},{rng.uniform(0, 300):.1f}" for bus in buses for hour in HOURS],
        # The first twelve hours have the grid that the auction had.
        "outages: outage,branch,owner,start,end": [
            f"First,L1,Owner 1,{HOURS[12]},{HOURS[20]}",
            f"Second,L{(second := rng.randrange(2, len(ends)))},Owner {second % 2},{HOURS[20]},{DAY} 23:59",
        ],
        "part_months: month,days_billed": ["2024-06,1"],
        "other_revenue: owner,month,etcnl,residual_tccs,grandfathered": [
            "Owner 0,2024-06,0,0,1000",
            "Owner 1,2024-06,0,0,0",
        ],
    }


def settle(market, folder):
    """The run, and the solvers' tables."""
    files = {}
    for heading, rows in market.items():
        name, header = heading.split(": ")
        if rows:
            files[name] = folder / f"{name}.csv"
            files[name].write_text("\n".join([header, *rows]))
    grid = [files[name] for name in ("buses", "branches", "contingencies") if name in files]
    sold, cleared = folder / "sold", folder / "cleared"
    tccs = tariff.solve("auction", *grid, files["rounds"], files["bids"], out=sold).tables["tccs"]
    assert tariff.solve("feasibility", *grid, sold / "tccs.csv").passed
    day_ahead = [files["offers"], files["loads"], files["outages"], sold / "tccs.csv"]
    tables = tariff.solve("dispatch", *grid, *day_ahead, out=cleared).tables
    data = [sold, cleared, files["outages"], files["other_revenue"], files["part_months"]]
    extra = ["constraint_payment", "rents_after_tccs", "energy_rents", "holder_payment"]
    return tariff.run("nyiso/make-whole", *data, extra_outputs=extra), {"tccs": tccs, **tables}


def by_hour(frame, column="value"):
    totals = Counter()
    for hour, value in zip(frame["hour"], frame[column], strict=True):
        totals[int(str(hour)[11:13])] += Fraction(value)
    return totals


def total(run, output):
    return sum(map(Fraction, run.outputs[output]["value"]))


def tolerance(tables):
    """The most that writing to 6 places, and settling to the cent, can move an hour's money.

    A product of MW and a price moves by each one's error times the other. A TCC has two prices,
    and a constraint two flows.
    """

    def most(table, *columns):
        return max((abs(Fraction(v)) for column in columns for v in tables[table][column]), default=0)

    settled = len(tables["tccs"]) + len(tables["energy_schedules"]) // len(HOURS) + 1
    binding = max(Counter(tables["constraint_hours"]["hour"]).values(), default=0)
    mw = max(
        most("tccs", "mw"),
        most("energy_schedules", "withdrawal_mwh", "injection_mwh"),
        most("constraint_hours", "tcc_flow", "scheduled_flow"),
    )
    price = max(most("day_ahead_prices", "posted_congestion"), most("constraint_hours", "shadow_price"))
    return settled * HALF_CENT + (settled + binding) * 2 * WRITTEN * (mw + price)


def check(run, tables):
    """Asserts the three properties, and says which of them this market put to the test."""
    slack = tolerance(tables)
    assert slack < Fraction(1, 4)
    left, rents = by_hour(run.outputs["rents_after_tccs"]), by_hour(run.outputs["energy_rents"])
    by_constraint = by_hour(run.outputs["constraint_payment"])
    assert sorted(left) == list(range(24))
    for hour in range(12):
        assert left[hour] >= -slack
    payments = run.outputs["constraint_payment"]
    assert all(row.value >= -slack for row in payments.itertuples() if row.hour.hour < 12)
    for hour in range(24):
        assert abs(by_constraint[hour] - left[hour]) <= slack

    assert [finding["rule"] for finding in run.record["findings"]] == []
    funds = sum(rents.values()) - total(run, "bill_day_ahead_make_whole") - total(run, "bill_residual_share")
    assert funds == total(run, "holder_payment")
    return {
        "congested": any(rents[hour] > 1 and rents[hour] - left[hour] > 1 for hour in range(12)),
        "short": any(left[hour] < -1 for hour in range(12, 24)),
        "charged": total(run, "outage_charge") < -1,
    }


@pytest.mark.slow
def test_feasible_tccs_are_funded_by_rents_and_outages_explain_any_shortfall():
    allow_deep_rules()  # Hypothesis warns if the limit changes under it
    seen = []

    # No shrinking: each try clears an auction and 24 hours.
    @settings(derandomize=True, deadline=None, max_examples=CASES, phases=[Phase.generate])
    @given(markets())
    def holds(market):
        with tempfile.TemporaryDirectory() as folder:
            seen.append(check(*settle(market, Path(folder))))

    holds()
    for kind in ("congested", "short", "charged"):
        assert sum(case[kind] for case in seen) >= CASES // 2, kind
