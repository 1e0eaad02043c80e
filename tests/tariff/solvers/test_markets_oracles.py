"""Dispatch against published figures and other programs."""

import numpy as np
import pandas as pd
import pytest
from pypower.api import case118, ext2int, makePTDF, ppoption, rundcopf
from scipy.optimize import linprog

import tariff

HOUR = "2024-06-01 00:00"


def column(solution, table, name):
    return solution.tables[table][name].astype(float).to_numpy()


def test_the_pjm_five_bus_case():
    """The figures of Li and Bo (2010)."""
    names = ["AB", "AD", "AE", "BC", "CD", "DE"]
    branches = {
        "branch": names,
        "from_bus": [name[0] for name in names],
        "to_bus": [name[1] for name in names],
        "reactance": [0.0281, 0.0304, 0.0064, 0.0108, 0.0297, 0.0297],
        "limit_mw": [400, None, None, None, None, 240],
    }
    offers = {
        "offer": list("12345"),
        "bus": list("AACDE"),
        "mw": [40, 170, 520, 200, 600],
        "price": [14, 15, 30, 40, 10],
    }
    loads = {"bus": list("BCD"), "hour": HOUR, "mw": [300, 300, 400]}
    tables = {"buses": {"bus": list("ABCDE")}, "branches": branches, "offers": offers, "loads": loads}
    found = tariff.solve("dispatch", {name: pd.DataFrame(table) for name, table in tables.items()})
    assert column(found, "energy_schedules", "injection_mwh")[:5].round(2).tolist() == [
        40,
        170,
        323.49,
        0,
        466.51,
    ]
    assert column(found, "day_ahead_prices", "lbmp").round(2).tolist() == [16.98, 26.38, 30, 39.94, 10]
    assert found.tables["constraint_hours"]["constraint"].tolist() == ["DE reverse"]
    assert column(found, "constraint_hours", "shadow_price").round(3).tolist() == [-62.322]
    settled = tariff.run(
        "nyiso/congestion", {name: found.tables[name] for name in ("day_ahead_prices", "energy_schedules")}
    )
    assert float(settled.record["outputs"]["energy_rents"]["total"]) == pytest.approx(14957.29, abs=0.02)


@pytest.fixture
def case():
    """IEEE 118, with made-up linear offers, limits and one phase shift."""
    case, random = case118(), np.random.default_rng(118)
    case["branch"][:, 5] = random.integers(110, 220, len(case["branch"]))
    case["branch"][50, 9] = 2
    prices = random.uniform(10, 60, len(case["gen"])).round(3)
    case["gencost"] = np.array([[2, 0, 0, 2, price, 0] for price in prices])
    return case


def tables_of(case):
    def names(numbers):
        return [f"{number:03.0f}" for number in numbers]

    bus, branch, gen = case["bus"], case["branch"], case["gen"]
    tables = {
        "buses": {"bus": names(bus[:, 0])},
        "branches": {
            "branch": names(range(len(branch))),
            "from_bus": names(branch[:, 0]),
            "to_bus": names(branch[:, 1]),
            "reactance": branch[:, 3],
            "limit_mw": branch[:, 5],
            "tap": np.where(branch[:, 8], branch[:, 8], 1),
            "shift_degrees": branch[:, 9],
        },
        "offers": {
            "offer": names(range(len(gen))),
            "bus": names(gen[:, 0]),
            "mw": gen[:, 8],
            "price": case["gencost"][:, 4],
        },
        "loads": {"bus": names(bus[:, 0]), "hour": HOUR, "mw": bus[:, 2]},
    }
    return {name: pd.DataFrame(table) for name, table in tables.items()}


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_case118_under_an_outage_agrees_with_pypower(case):
    outages = pd.DataFrame({"outage": ["Made up"], "branch": ["037"]})
    found = tariff.solve("dispatch", tables_of(case) | {"outages": outages})
    case["branch"][37, 10] = 0
    expected = rundcopf(case, ppoption(VERBOSE=0, OUT_ALL=0))
    assert expected["success"]
    assert column(found, "day_ahead_prices", "lbmp") == pytest.approx(expected["bus"][:, 13], abs=1e-4)
    assert column(found, "energy_schedules", "injection_mwh")[:54] == pytest.approx(
        expected["gen"][:, 1], abs=1e-3
    )
    shadow_prices = expected["branch"][:, 17:19].sum(axis=1)
    assert len(binding := shadow_prices[shadow_prices > 1e-4]) > 5
    assert -column(found, "constraint_hours", "shadow_price") == pytest.approx(binding, abs=1e-4)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_adding_constraints_as_they_break_gives_the_optimum_of_them_all(case):
    case["branch"][50, 9] = 0
    lost = [20, 30, 35, 37, 53, 95, 103, 107, 125, 140]
    contingencies = pd.DataFrame(
        {"contingency": [f"c{n}" for n in lost], "branch": [f"{n:03}" for n in lost]}
    )
    found = tariff.solve("dispatch", tables_of(case) | {"contingencies": contingencies})
    inner = ext2int(case)
    grids = [inner["branch"], *(np.delete(inner["branch"], n, axis=0) for n in lost)]
    factors = np.vstack([makePTDF(100, inner["bus"], branches, 0) for branches in grids])
    limits, load = np.concatenate([branches[:, 5] for branches in grids]), case["bus"][:, 2]
    by_offer = factors[:, case["gen"][:, 0].astype(int) - 1]
    expected = linprog(
        case["gencost"][:, 4],
        np.vstack([by_offer, -by_offer]),
        np.concatenate([limits + factors @ load, limits - factors @ load]),
        np.ones((1, 54)),
        [load.sum()],
        case["gen"][:, [9, 8]],
    )
    assert found.tables["constraint_hours"]["constraint"].str.contains("for loss of").any()
    assert column(found, "energy_schedules", "injection_mwh")[:54] == pytest.approx(expected.x, abs=1e-4)
