import csv
import random
from collections import Counter
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest

NEW_YORK = ZoneInfo("America/New_York")
HOUR = timedelta(hours=1)


def values(path):
    """A result's rows that are not zero."""
    with open(path, newline="") as file:
        rows = list(csv.reader(file))[1:]
    return {tuple(key): Fraction(value) for *key, value in rows if Fraction(value)}


def write(name, heading, rows):
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows([heading.split(), *rows])
    return name


def cents(amount):
    return Fraction(int(abs(amount) * 100 + Fraction(1, 2)), 100) * (-1 if amount < 0 else 1)


def test_the_independent_case_matches(shared, cli):
    case = shared / "cases" / "make-whole"
    said = cli("run", "nyiso/make-whole", case / "input", "--out", "run")
    assert said.status == 0
    assert "PROPOSAL" in said.out
    for name in ("outage_charge.csv", "residual_rent.csv"):
        assert values(f"run/{name}") == values(case / "expected" / name)


@pytest.mark.parametrize("start", [datetime(2003, 4, 5, tzinfo=UTC), datetime(2003, 10, 25, tzinfo=UTC)])
def test_random_outages_over_a_clock_change_match_a_plain_loop(start, cli):
    pick = random.Random(start.month).randint
    binding = [
        (constraint, start + hour * HOUR, pick(-99, 9), pick(0, 900), pick(-9, 9), pick(0, 600))
        for constraint in "KLMN"
        for hour in range(72)
        if pick(0, 2)
    ]
    spells = {}
    for outage in "abcdefghijkl":
        first = start + pick(-20, 280) * HOUR / 4
        spells[outage] = first, first + pick(1, 160) * HOUR / 4
    overloads = {(outage, each): pick(-1, 6) * 37 for outage in spells for each in "KLM" if pick(0, 1)}

    charges, totals = Counter(), Counter()
    for constraint, hour, price, tccs, grandfathered, scheduled in binding:
        day, amount = str(hour.astimezone(NEW_YORK).date()), (tccs + grandfathered - scheduled) * price
        totals[day,] += amount
        mapped = {
            outage: overloads[outage, constraint]
            for outage, (first, last) in spells.items()
            if first < hour + HOUR and hour < last and overloads.get((outage, constraint), -1) >= 0
        }
        # All have one owner, who pays even if none has an overload.
        out = mapped if any(mapped.values()) else dict.fromkeys(mapped, 1)
        for outage, overload in out.items():
            charges[outage, day] += Fraction(min(amount, 0) * overload, sum(out.values()))
    charges = {key: cents(amount) for key, amount in charges.items() if cents(amount)}
    for (_, day), charge in charges.items():
        totals[day,] -= charge

    columns = "constraint hour shadow_price tcc_flow grandfathered_flow scheduled_flow"
    files = [
        write("constraint_hours.csv", columns, binding),
        write("outages.csv", "outage owner start end", [(name, "A", *ends) for name, ends in spells.items()]),
        write("outage_impacts.csv", "outage constraint overload_mw", [(*k, v) for k, v in overloads.items()]),
    ]
    assert cli("run", "nyiso/make-whole", *files, "--out", "run").status == 1  # some prices are positive
    assert len(charges) > 5
    assert values("run/outage_charge.csv") == charges
    assert values("run/residual_rent.csv") == {day: total for day, total in totals.items() if total}
