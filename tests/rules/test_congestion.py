"""nyiso/congestion against sums worked out here, on real prices and on random networks."""

import csv
import io
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path
from zipfile import ZipFile

import pytest

NOVEMBER = "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip"
HOUR = "2024-11-05 17:00"
SCHEDULES = "schedule,hour,location,withdrawal_mwh,injection_mwh"


def write(name, header, rows):
    Path(f"{name}.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")


def values(name):
    with Path("run", f"{name}.csv").open() as file:
        return [Fraction(row.get("exact") or row["value"]) for row in csv.DictReader(file)]


def cents(amount):
    return Fraction(int(abs(amount) * 100 + Fraction(1, 2)), 100) * (1 if amount > 0 else -1)


def test_a_day_of_real_prices_with_schedules_named_by_ptid(cli, shared):
    with ZipFile(shared / NOVEMBER) as archive:
        text = archive.read("20241112damlbmp_zone.csv").decode()
    Path("20241112damlbmp_zone.csv").write_text(text)
    draw = random.Random(1)
    schedules, rent, cost, collected = [], Counter(), Counter(), Counter()
    for stamp, name, ptid, _, _, posted in list(csv.reader(io.StringIO(text)))[1:]:
        load, generation = (Fraction(draw.randrange(50_000), 10) for _ in range(2))
        schedules.append((name, f"2024-11-12 {stamp[-5:]}", ptid, load, generation))
        rent[stamp] -= Fraction(posted) * load
        cost[stamp] -= Fraction(posted) * (load - generation)
        collected[stamp] -= cents(Fraction(posted) * (load - generation))
    write("energy_schedules", SCHEDULES, schedules)

    assert cli("run", "nyiso/congestion", ".", "--out", "run").status == 0
    assert any(cost.values())
    assert values("market_congestion_rent") == list(rent.values())
    assert values("market_congestion_cost") == list(cost.values())
    assert values("energy_rents") == list(collected.values())


@pytest.mark.parametrize("seed", range(3))
def test_balanced_schedules_at_the_limits_give_one_rent(cli, seed):
    draw = random.Random(seed)
    buses, constraints = "ABCDE", ["K1", "K2", "K3"]
    injection = {bus: draw.randint(-300, 300) for bus in buses[1:]}
    injection["A"] = -sum(injection.values())
    factor = {
        (c, bus): Fraction(0 if bus == "A" else draw.randint(-7, 7), 7) for c in constraints for bus in buses
    }
    limits = [
        (c, HOUR, draw.randint(1, 60), sum(factor[c, bus] * injection[bus] for bus in buses))
        for c in constraints
    ]
    write("binding_limits", "constraint,hour,limit_price,limit_mw", limits)
    write("reference_prices", "hour,reference_lmp", [(HOUR, 31)])
    factors = [(c, bus, HOUR, value) for (c, bus), value in factor.items()]
    write("generator_shift_factors", "constraint,location,hour,shift_factor", factors)
    write(
        "energy_schedules",
        SCHEDULES,
        [(bus, HOUR, bus, max(-mw, 0), max(mw, 0)) for bus, mw in injection.items()],
    )
    posted = {bus: sum(price * factor[c, bus] for c, _, price, _ in limits) for bus in buses}
    prices = [(bus, HOUR, 31 - posted[bus], 0, posted[bus]) for bus in buses]
    write("day_ahead_prices", "location,hour,lbmp,losses,posted_congestion", prices)

    assert cli("run", "nyiso/congestion", ".", "--out", "run").status == 0
    rent = sum(price * limit for _, _, price, limit in limits)
    assert values("rent_from_lmps") == values("rent_from_shadow_prices") == [rent]


def test_make_whole_files_are_not_read_as_congestion_tables(cli, shared):
    sample = Path(__file__).parents[2] / "fixtures/nyiso/congestion"
    assert cli("run", "nyiso/congestion", sample, "--out", "alone").status == 0
    assert (
        cli("run", "nyiso/congestion", sample, shared / "cases/make-whole/input", "--out", "run").status == 0
    )
    results = {path.name: path.read_text() for path in Path("alone").glob("*.csv")}
    assert "lmp.csv" in results
    assert results == {path.name: path.read_text() for path in Path("run").glob("*.csv")}
