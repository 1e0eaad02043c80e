"""nyiso/performance-incentive by the UOL metric, against a settlement done here in fractions."""

import csv
import random
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from itertools import pairwise
from math import floor
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

BOOK = "nyiso/performance-incentive"
SAMPLE = Path(__file__).parents[2] / "fixtures" / BOOK
NEW_YORK = ZoneInfo("America/New_York")
MONTHS = ["2015-10", "2015-11", "2015-12", "2016-01", "2016-02", "2016-03"]
# Both clock changes, a month of more than five days, and two months of none.
DAYS = [
    date(2015, 10, 31),
    *(date(2015, 11, day) for day in (1, 2, 3, 9, 10, 11, 12, 30)),
    date(2016, 1, 31),
    *(date(2016, 3, day) for day in (13, 14)),
]


def hours_of(day):
    start, end = (datetime.combine(day + timedelta(n), time(), NEW_YORK).astimezone(UTC) for n in (0, 1))
    return [start + timedelta(hours=n) for n in range((end - start) // timedelta(hours=1))]


def stamp(instant):
    return instant.astimezone(NEW_YORK).isoformat()


def write(name, header, rows):
    Path("data").mkdir(exist_ok=True)
    with Path("data", f"{name}.csv").open("w", newline="") as file:
        csv.writer(file).writerows([header.split(), *rows])


def read(folder, name):
    with Path(folder, f"{name}.csv").open() as file:
        return {tuple(row[:-1]): Fraction(row[-1]) for row in list(csv.reader(file))[1:]}


def cents(amount):
    return Fraction(floor(amount * 100 + Fraction(1, 2)), 100)


def make_data(seed):
    """Writes random inputs. Gives units, prices, and each counted day's hours, schedule and availability."""
    pick = random.Random(seed)
    units = {
        f"U{n}": (pick.choice("AB"), pick.randint(20, 400), f"0.{pick.randint(0, 399):03}") for n in range(7)
    }
    prices = {
        (zone, month): f"{pick.randint(0, 15)}.{pick.randint(0, 99):02}" for zone in "AB" for month in MONTHS
    }
    # The last is outside the data.
    notices = {day: pick.choice([5, 9, 11, 11, 11, 12]) for day in [*DAYS, date(2016, 7, 1)]}
    hourly, intervals, counted = [], [], {}
    for unit, (_, icap, _) in units.items():
        for month in MONTHS:
            low, high = pick.choice([(0, 0), (0, icap), (icap * 3 // 4, icap), (icap, icap), (icap, icap)])
            schedules = pick.choice([[icap], [0, icap // 2], [icap - 2, icap]])
            for day in (day for day in DAYS if str(day).startswith(month)):
                hours = hours_of(day)
                idle = pick.random() < 0.25
                schedule = [0 if idle else pick.choice(schedules) for _ in hours]
                if pick.random() < 0.5:
                    limits = [pick.randint(low, high) for _ in hours]
                    available = sum(limits)
                else:
                    limits, available = [""] * len(hours), 0
                    cuts = [0, *sorted(pick.sample(range(1, len(hours) * 60), 4)), len(hours) * 60]
                    for start, end in pairwise(cuts):
                        limit = pick.randint(low, high)
                        available += limit * Fraction(end - start, 60)
                        intervals.append(
                            [unit, *(stamp(hours[0] + timedelta(minutes=m)) for m in (start, end)), limit]
                        )
                hourly += [
                    [unit, stamp(hour), *mw] for hour, *mw in zip(hours, schedule, limits, strict=True)
                ]
                if notices[day] < 12 and any(schedule):
                    counted.setdefault((unit, month), []).append((len(hours), sum(schedule), available))
    write("units", "unit zone icap_mw aeford", [[unit, *rest] for unit, rest in units.items()])
    write("capacity_prices", "zone month usd_per_kw_month", [[*key, price] for key, price in prices.items()])
    write(
        "critical_days", "day noticed_at", [[d, f"{d - timedelta(1)} {h:02}:00"] for d, h in notices.items()]
    )
    write("unit_hours", "unit hour dam_mw uol_mw", pick.sample(hourly, len(hourly)))
    write("uol_intervals", "unit start end uol_mw", pick.sample(intervals, len(intervals)))
    return units, prices, counted


def share_in_rounds(pool, over, due):
    """Shares by MW, cuts shares to what is due, and shares the excess again. Gives payments and rounds."""
    shares, sharing, rounds = dict.fromkeys(due, Fraction(0)), {u for u in over if over[u]}, 0
    while pool:
        mw, rounds = sum(over[u] for u in sharing), rounds + 1
        shares |= {u: shares[u] + pool * over[u] / mw for u in sharing}
        cut = {u for u in sharing if shares[u] > due[u]}
        pool = sum(shares[u] - due[u] for u in cut)
        shares |= {u: due[u] for u in cut}
        sharing -= cut
    return {u: Fraction(floor(100 * share), 100) for u, share in shares.items()}, rounds


def settle(units, prices, counted):
    incentive, carryover, pool = {}, {}, 0
    for month in MONTHS:
        over, due = {}, {}
        for unit, (zone, icap, aeford) in units.items():
            if not (days := counted.get((unit, month))):
                continue
            hours, scheduled, available = (Fraction(sum(column)) for column in zip(*days, strict=True))
            ucap = icap * (1 - Fraction(aeford))
            rate = Fraction(prices[zone, month]) * 200 * min(len(days), 5)
            if available < scheduled:
                incentive[unit, month] = -cents(min((scheduled - available) / hours, ucap) * rate)
                pool -= incentive[unit, month]
            else:
                over[unit] = max(available / hours - ucap, 0)
                due[unit] = cents(over[unit] * rate)
        if sum(due.values()) > pool:
            due = share_in_rounds(pool, over, due)[0]
        incentive |= {(unit, month): paid for unit, paid in due.items()}
        pool -= sum(due.values())
        carryover[month,] = pool
    return incentive, carryover


@pytest.mark.parametrize("seed", range(3))
def test_random_data_equals_the_oracle(cli, seed):
    expected = settle(*make_data(seed))
    said = cli("run", BOOK, "data", "--out", "run")
    assert said.status == 0, said.err
    assert (read("run", "incentive"), read("run", "carryover")) == expected


@pytest.mark.slow
def test_months_settled_one_at_a_time_equal_one_long_run(cli):
    incentive, carryover = settle(*make_data(0))
    assert carryover["2015-12",] > 0
    paid, opening = {}, []
    for month, last in zip(MONTHS, (31, 30, 31, 31, 29, 31), strict=True):
        period = ("--from", f"{month}-01", "--to", f"{month}-{last}")
        assert cli("run", BOOK, "data", *opening, *period, "--out", month).status == 0
        assert read(month, "carryover") == {(month,): carryover[month,]}
        paid |= read(month, "incentive")
        left = Path(month, "carryover.csv").read_text().split(",")[-1].strip()
        opening = [month] if last == 31 else ["--set", f"opening_carryover={left}"]
    assert paid == incentive


def test_a_short_pool_is_shared_as_by_rounds_however_many(cli):
    """Each month has the same units at the same prices, and a pool that one more charge fills further."""
    pick = random.Random(12)
    prices = {f"Z{n}": Fraction(2**n, 100) for n in range(9)}
    over = {
        f"{z}-{k}": Fraction(pick.randint(1, 999), 997) * 3 ** (8 - n)
        for n, z in enumerate(prices)
        for k in "abc"
    }
    due = {unit: cents(mw * prices[unit[:2]] * 200) for unit, mw in over.items()}
    rates = sorted(due[unit] / over[unit] for unit in due)
    # Pools that stop at a unit's own rate, where only rounding parts it from the others in its zone.
    edges = [sum(min(due[u], rate * over[u]) for u in due) for rate in rates[1::5]]
    pools = [cents(edge) + Fraction(step, 100) for edge in edges for step in (-1, 1)] + [
        sum(due.values()) - 1
    ]
    months = [f"{2015 + n // 12}-{n % 12 + 1:02}" for n in range(len(pools))]
    expected, hourly, left, most = {}, [], 0, 0
    for month, pool in zip(months, pools, strict=True):
        paid, rounds = share_in_rounds(pool, over, due)
        expected |= {(unit, month): amount for unit, amount in paid.items()} | {("Short", month): left - pool}
        for hour in range(24):
            hourly += [[unit, f"{month}-20 {hour:02}:00", 1, 1 + mw] for unit, mw in over.items()]
            hourly.append(["Short", f"{month}-20 {hour:02}:00", pool - left, 0])  # at $1 a MW
        left, most = pool - sum(paid.values()), max(most, rounds)
    write("units", "unit zone icap_mw aeford", [["Short", "S", 10**7, 0], *([u, u[:2], 1, 0] for u in over)])
    by_zone = (prices | {"S": Fraction(1, 200)}).items()
    write("capacity_prices", "zone month usd_per_kw_month", [[z, m, p] for z, p in by_zone for m in months])
    write("critical_days", "day noticed_at", [[f"{m}-20", f"{m}-18 17:00"] for m in months])
    write("unit_hours", "unit hour dam_mw uol_mw", hourly)
    said = cli("run", BOOK, "data", "--out", "run")
    assert said.status == 0, said.err
    assert most >= 5
    assert read("run", "incentive") == expected


def test_the_case_matches_and_a_short_month_is_explained(cli, shared):
    case = shared / "cases/performance-incentive"
    assert cli("run", BOOK, case / "input", "--out", "run").status == 0
    for name in ("incentive.csv", "carryover.csv"):
        assert Path("run", name).read_text() == (case / "expected" / name).read_text()

    said = cli("explain", "run", "payment", "unit=Unit 1", "month=2015-07").out
    assert "pool[month=2015-07] = 555,958.38 USD" in said
    assert "carryover[month=2015-06] = 371,844.63 USD" in said
    assert "charge[unit=Unit 2, month=2015-07] = -184,113.75 USD" in said


def test_switching_the_cap_off_is_a_finding(cli):
    said = cli("run", BOOK, SAMPLE, "--set", "cap_charges=false", "--out", "run")
    assert said.status == 1
    assert "one_day_costs_at_most_a_fifth" in said.out


@pytest.mark.parametrize(
    ("settings", "change"),
    [
        # Ash is short by 10 MW on one day, or 45 MW over two, at $5,000: $10,000 becomes $90,000.
        (["notice_cut_off=15"], "-80,000.00"),
        # Dogwood is 40 MW over its schedule, of 78.125 MW in all, and the pool is $31,200 + $10,000.
        (["include_non_suppliers=true", "non_supplier_baseline=schedule"], "21,094.40"),
    ],
)
def test_diff_prices_the_open_questions(cli, settings, change):
    said = cli("diff", BOOK, "proposal", "proposal", SAMPLE, *(f"--set={setting}" for setting in settings))
    assert said.status == 1
    assert change in said.out
