"""The DC model against published figures and an independent program."""

import copy

import numpy as np
import pandas as pd
import pytest
from pypower.api import case118, ext2int, makePTDF, ppoption, rundcpf

import tariff
from tariff.solvers.network.data import read_network
from tariff.solvers.network.grid import Constraint
from tariff.solvers.network.power_flow import PowerFlow
from tariff.solvers.tables import Given

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")

PJM = {
    "buses": pd.DataFrame({"bus": list("ABCDE"), "reference": [False, False, False, True, False]}),
    "branches": pd.DataFrame(
        {
            "branch": ["AB", "AD", "AE", "BC", "CD", "DE"],
            "from_bus": list("AAABCD"),
            "to_bus": list("BDECDE"),
            "reactance": [0.0281, 0.0304, 0.0064, 0.0108, 0.0297, 0.0297],
        }
    ),
}


def test_pjm_five_bus_shift_factors_give_its_prices():
    factors = tariff.solve("shift-factors", PJM, branches=["DE"]).tables["shift_factors"]["shift_factor"]
    # D to E binds in reverse, at a shadow price of 62.32, and energy at the reference costs 39.94.
    prices = [39.94 + 62.32 * float(factor) for factor in factors]
    assert prices == pytest.approx([16.98, 26.38, 30.00, 39.94, 10.00], abs=0.01)


def test_pjm_five_bus_dispatch_gives_its_flows():
    grid, _ = read_network(Given([PJM]))
    ab, ad, ae, bc, cd, de = PowerFlow(grid).flows(np.array([210, -300, 323.49 - 300, -400, 466.51]))
    assert de == pytest.approx(-240, abs=0.01)
    # Kirchhoff's laws, at four buses and round both loops, fix the six flows.
    assert [ab + ad + ae, bc - ab, cd - bc, -ae - de] == pytest.approx([210, -300, 23.49, 466.51])
    assert 0.0281 * ab + 0.0108 * bc + 0.0297 * cd == pytest.approx(0.0304 * ad)
    assert 0.0304 * ad + 0.0297 * de == pytest.approx(0.0064 * ae)


@pytest.fixture(scope="module")
def case():
    """IEEE 118 has taps; a phase shift, a branch out and another base are added."""
    case = case118()
    case["baseMVA"] = 250.0
    case["branch"][[30, 95], 9] = 4.5, -3
    case["branch"][20, 10] = 0
    return case


@pytest.fixture(scope="module")
def network(case, tmp_path_factory):
    """The grid, and the names of the case's branches in the case's order."""
    path = tmp_path_factory.mktemp("case") / "case118.m"
    matrices = [
        f"mpc.{name} = [\n" + "".join(" ".join(map(str, row)) + ";\n" for row in case[name]) + "];\n"
        for name in ("bus", "gen", "branch")
    ]
    path.write_text(f"function mpc = case118\nmpc.baseMVA = {case['baseMVA']};\n" + "".join(matrices))
    ends = [f"{start:.0f}_{end:.0f}" for start, end in case["branch"][:, :2]]
    names = [f"{pair}_{ends[: at + 1].count(pair)}" for at, pair in enumerate(ends)]
    lost = pd.DataFrame({"contingency": ["one", "two", "two"], "branch": [names[at] for at in (50, 30, 103)]})
    return read_network(Given([path, {"contingencies": lost}]))[0], names


@pytest.mark.parametrize("out", [[], [37], [37, 140]])
@pytest.mark.parametrize(("contingency", "lost"), [(None, []), ("one", [50]), ("two", [30, 103])])
def test_case118_agrees_with_pypower(case, network, out, contingency, lost):
    grid, names = network
    changed = copy.deepcopy(case)
    changed["branch"][out + lost, 10] = 0
    solved, converged = rundcpf(changed, ppoption(VERBOSE=0, OUT_ALL=0))
    assert converged
    buses = grid.bus_places(f"{bus:.0f}" for bus in case["bus"][:, 0])
    injections = np.zeros(118)
    injections[buses] = -case["bus"][:, 2]
    np.add.at(injections, buses[case["gen"][:, 0].astype(int) - 1], case["gen"][:, 1])
    model = PowerFlow(grid, [names[at] for at in out])
    flows = model.flows(injections, contingency)[grid.branch_places(names)]
    assert flows == pytest.approx(solved["branch"][:, 13], abs=1e-7)

    inner = ext2int(changed)
    live = [
        Constraint(name, contingency) for name, row in zip(names, changed["branch"], strict=True) if row[10]
    ]
    factors = model.shift_factors(live)
    assert np.abs(factors[:, buses] - makePTDF(inner["baseMVA"], inner["bus"], inner["branch"])).max() < 1e-10
    expected = solved["branch"][changed["branch"][:, 10] == 1, 13]
    assert factors @ injections + model.constraint_flows(live, 0 * injections) == pytest.approx(
        expected, abs=1e-7
    )
