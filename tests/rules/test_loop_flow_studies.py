"""The correlation and flowgate studies of nyiso/loop-flow, against independent calculations."""

import random
import statistics
from collections import Counter
from fractions import Fraction
from itertools import pairwise, permutations, product

import pandas as pd
import pytest

import tariff

AREAS = ["IESO", "MISO", "NYISO", "PJM"]
HOURS = [f"2024-11-{day:02} {hour:02}:00" for day in range(4, 14) for hour in range(24)]


def frame(columns, rows):
    return pd.DataFrame([[str(cell) for cell in row] for row in rows], columns=columns.split())


@pytest.mark.parametrize("slope", [-2, 0, 1])
def test_correlation_equals_the_standard_library(slope):
    draw = random.Random(slope).randint
    scheduled = [draw(0, 2000) for _ in HOURS]
    circulation = [slope * mw + draw(-900, 900) for mw in scheduled]
    series = frame("hour circulation scheduled", zip(HOURS, circulation, scheduled, strict=True))
    run = tariff.run("nyiso/loop-flow", {"circulation_hours": series})
    (found,) = run.outputs["circulation_correlation"]["value"]
    assert float(found) == pytest.approx(statistics.correlation(circulation, scheduled), abs=5e-7)
    assert run.findings.empty


@pytest.mark.parametrize("seed", range(2))
def test_flowgate_values_equal_a_sum_over_generators_and_schedules(seed):
    """Each area monitors one flowgate, named after it. The oracle forms no ratios or mean factors."""
    draw = random.Random(seed).randint
    hours = HOURS[:4]
    nodes = {(area, n): (draw(1, 900), draw(1, 900)) for area in AREAS for n in range(4)}
    shift = {(gate, node): draw(-40, 40) for gate in AREAS for node in nodes}
    legs = {(gate, *leg): draw(-40, 40) for gate in AREAS for leg in permutations(AREAS, 2)}
    paths = [path for length in (2, 3, 4) for path in permutations(AREAS, length)]
    schedules = {key: draw(0, 500) for key in product(paths, hours)}
    actual = {key: (draw(1, 9000), draw(1, 9000)) for key in product(AREAS, hours)}
    constrained = {key: (draw(0, 90), draw(0, 2) > 0) for key in product(AREAS, hours)}
    redispatch = {
        (*pair, hour): draw(0, 90) for pair in permutations(AREAS, 2) for hour in hours if draw(0, 1)
    }

    def flows(gate, hour):
        for area in set(AREAS) - {gate}:
            own = [(*mw, Fraction(shift[gate, node], 100)) for node, mw in nodes.items() if node[0] == area]
            load_factor = sum(load * factor for _, load, factor in own) / sum(load for _, load, _ in own)
            scale = Fraction(min(actual[area, hour]), sum(mw for mw, _, _ in own))
            for mw, _, factor in own:
                yield "generation", [area], mw * scale * (factor - load_factor)
        for path in paths:
            if gate not in path:
                factor = Fraction(sum(legs[gate, a, b] for a, b in pairwise(path)), 100)
                yield "schedules", [path[0], path[-1]], schedules[path, hour] * factor

    expected = Counter()
    for (gate, hour), (price, tlr) in constrained.items():
        for cause, ends, flow in flows(gate, hour):
            borne = max(redispatch.get((gate, area, hour), 0) for area in ends) if tlr else 0
            pricing = "over-priced" if borne > price else "under-priced"
            expected[gate, cause, "forward" if flow > 0 else "reverse", pricing] += flow * abs(price - borne)

    name = "-".join
    data = {
        "flowgates": frame("flowgate monitor ontario_proxy", [(area, area, False) for area in AREAS]),
        "flowgate_hours": frame("flowgate hour shadow_price tlr", [(*k, *v) for k, v in constrained.items()]),
        "flowgate_redispatch": frame(
            "flowgate area hour shadow_price", [(*k, v) for k, v in redispatch.items()]
        ),
        "flowgate_shift_factors": frame(
            "flowgate node factor", [(gate, f"{area}{n}", v / 100) for (gate, (area, n)), v in shift.items()]
        ),
        "flowgate_leg_factors": frame(
            "flowgate sender receiver factor", [(*k, v / 100) for k, v in legs.items()]
        ),
        "area_nodes": frame(
            "node area generation load", [(f"{a}{n}", a, *mw) for (a, n), mw in nodes.items()]
        ),
        "area_hours": frame("area hour generation load", [(*k, *v) for k, v in actual.items()]),
        "area_routes": frame(
            "route source via then_via sink", [(name(p), *(*p[:-1], "", "")[:3], p[-1]) for p in paths]
        ),
        "area_schedules": frame(
            "route schedule hour mw", [(name(p), "S", h, v) for (p, h), v in schedules.items()]
        ),
    }
    run = tariff.run("nyiso/loop-flow", data)
    found = {
        tuple(key): Fraction(value) for *key, value in run.outputs["flowgate_value"].itertuples(index=False)
    }
    assert Counter(found) == expected
    assert len({key[1:] for key, value in expected.items() if value}) == 8
    assert run.findings.empty
