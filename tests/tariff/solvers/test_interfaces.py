"""The interface study's solvers, on made-up data whose answers are known beforehand."""

import shutil
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.optimize import minimize_scalar

import tariff
from tariff.solvers.interfaces import exchanges, response
from tariff.storage.library import shipped
from tariff_engine.support.problems import TariffError

RING = ["AB", "BC", "CD", "DA"]  # each named for its two areas
TERMS = ["own", "neighbouring", "total"]
SAMPLE = Path(__file__).parents[3] / "fixtures" / "nyiso" / "loop-flow"
HOUR = "2024-11-01 00:00"
ITS_INPUTS = ("interface", "price_response", "exchanges")
ITS_FILES = ["interfaces.tariff", "interface-checks.tariff"]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """The shipped rulebook without its other parts, which take most of the time to load."""
    source, folder = shipped()["nyiso/loop-flow"], tmp_path_factory.mktemp("book")
    whole = yaml.load((source / "rulebook.yaml").read_text(), yaml.BaseLoader)
    part = {
        "title": whole["title"],
        "time_zone": "America/New_York",
        "inputs": {name: each for name, each in whole["inputs"].items() if name.startswith(ITS_INPUTS)},
        "outputs": [name for name in whole["outputs"] if name.startswith("interface")],
        "versions": [{"id": "part", "status": "proposed", "files": ITS_FILES}],
    }
    (folder / "rulebook.yaml").write_text(yaml.dump(part, sort_keys=False))
    for name in ITS_FILES:
        shutil.copy(source / name, folder)
    return folder


@pytest.fixture
def solve(book):
    return partial(tariff.solve, rulebook=book)


def table(columns, rows):
    return pd.DataFrame(rows, columns=columns.split()).astype(str)


def study(names, flows, prices, areas):
    return {
        "interfaces": table("interface from_area to_area", [(name, *name) for name in names]),
        "interface_flows": table("interface hour flow_mw limit_mw reverse_limit_mw", flows),
        "interface_prices": table("interface area hour price congestion", prices),
        "interface_area_hours": table("area hour net_export_mw gas_price", areas),
    }


def true_response(name, area, regime):
    steepness = {"normal": 1, "high": 1.5, "congested": 2.5}[regime]
    return steepness * np.array([4 + RING.index(name) + 0.5 * name.index(area), 1.5, 0.8])


def history(names, count, missing=(), outside=150, noise=30, regimes=True):
    """Hours whose heat rates follow `true_response`, with errors that correlate at 0.6."""
    random = np.random.default_rng(2009)
    hours = [
        h.isoformat() for h in pd.date_range("2009-10-28", periods=count, freq="h", tz="America/New_York")
    ]
    kept = [t for t in range(count) if t not in missing]
    flow = {name: random.normal(0, 150, count).round() for name in names}
    prices, areas = [], []
    for area in sorted(set("".join(names))):
        export = {name: flow[name] * (1 if name[0] == area else -1) for name in names if area in name}
        total = sum(export.values()) + random.normal(0, outside, count).round()
        gas = random.uniform(3, 6, count).round(2)
        areas += [(area, hours[t], total[t], gas[t]) for t in kept]
        for name, own in export.items():
            moves = np.diff([own, sum(export.values()) - own, total]).T
            congestion = random.choice([0, 35], count, p=[0.65, 0.35]) * regimes
            rates, error = [8000.0 if regimes else -20000.0], 0.0
            for t, move in enumerate(moves):
                regime = "congested" if congestion[t] else "high" if rates[t] > 8000 else "normal"
                error = 0.6 * error + random.normal(0, noise)
                rates.append(rates[t] + true_response(name, area, regime) @ move + error)
            prices += [(name, area, hours[t], f"{rates[t] * gas[t] / 1000:.6f}", congestion[t]) for t in kept]
    return study(names, [(n, hours[t], flow[n][t], 900, 900) for n in names for t in kept], prices, areas)


def test_eight_equations_recover_known_responses_across_gaps(solve):
    solution = solve("price-response", history(RING, 360, missing={50, *range(200, 212)}))
    found, fits = solution.tables["interface_responses"], solution.tables["interface_fits"]
    assert len(fits) == 8
    assert set(found["regime"]) == {"normal", "high", "congested"}
    truth = np.array([true_response(*key) for key in found[["interface", "area", "regime"]].to_numpy()])
    misses = found[TERMS].to_numpy(float) - truth
    assert np.abs(misses).max() < 0.15
    assert 0.6 < (misses / found[[f"{term}_error" for term in TERMS]].to_numpy(float)).std() < 1.4
    assert fits["serial_correlation"].to_numpy(float) == pytest.approx(0.6, abs=0.15)
    assert fits["durbin_watson_before"].max() < 1.3 and fits["durbin_watson_after"].min() > 1.7
    assert fits["changes"].max() == 360 - 13 - 3  # none into the first hour, or across either gap
    assert any("gaps in the hours: 2" in warning for warning in solution.warnings)


def test_the_fit_is_the_maximum_of_the_exact_likelihood(solve):
    data = history(["AB"], 70, missing={20, 21, 45}, noise=200, regimes=False)
    price, area = (data[name].query("area == 'A'") for name in ("interface_prices", "interface_area_hours"))
    hours = np.array([t for t in range(70) if t not in (20, 21, 45)])
    rate = 1000 * price["price"].to_numpy(float) / area["gas_price"].to_numpy(float)
    levels = [rate, data["interface_flows"]["flow_mw"].to_numpy(float), area["net_export_mw"].to_numpy(float)]
    next_hour = np.diff(hours) == 1
    changes, at = np.diff(levels).T[next_hour], hours[1:][next_hour]

    def generalised_least_squares(rho):
        root = np.linalg.cholesky(rho ** np.abs(at[:, None] - at))
        white = np.linalg.solve(root, changes)
        slopes, squares = np.linalg.lstsq(white[:, 1:], white[:, 0])[:2]
        return len(at) / 2 * np.log(squares[0]) + np.log(root.diagonal()).sum(), slopes

    rho = minimize_scalar(lambda rho: generalised_least_squares(rho)[0], bounds=(-0.99, 0.99)).x
    tables = solve("price-response", data).tables
    found = tables["interface_responses"].iloc[0]
    assert float(tables["interface_fits"]["serial_correlation"][0]) == pytest.approx(rho, abs=1e-3)
    assert [float(found.own), float(found.total)] == pytest.approx(
        generalised_least_squares(rho)[1], abs=1e-3
    )
    assert (found.neighbouring, found.neighbouring_error) == (0, None)


def test_a_thin_regime_gets_no_response_and_so_no_search(solve):
    data = history(["AB"], 50, regimes=False)
    data["interface_prices"].loc[5, "congestion"] = "21"
    solution = solve("price-response", data)
    assert solution.warnings == [
        "A's side of AB has no response for the congested regime: it needs 30 changes, and has 1"
    ]
    with pytest.raises(TariffError, match=r"interface_responses.*congested"):
        solve("exchanges", data, {"interface_responses": solution.tables["interface_responses"]})


@pytest.mark.parametrize(
    ("flaw", "message"),
    [
        ({"count": 30}, "too few hourly changes to fit: at most 29"),
        ({"count": 80, "missing": range(0, 80, 2)}, "at most 0"),
        ({"count": 40, "outside": 0}, "cannot be told apart"),
    ],
)
def test_data_that_cannot_be_fitted_is_refused(solve, flaw, message):
    with pytest.raises(TariffError, match=message):
        solve("price-response", history(["AB"], regimes=False, **flaw))


def test_a_fit_that_does_not_converge_writes_nothing(solve, monkeypatch, tmp_path):
    monkeypatch.setattr(response, "MOST_ITERATIONS", 1)
    with pytest.raises(TariffError, match="did not converge"):
        solve("price-response", history(["AB"], 40, regimes=False), out=tmp_path / "fit")
    assert not (tmp_path / "fit").exists()


def one_hour(spreads, flow=0, limit=2000, own=8, neighbouring=None):
    """With gas at $4, a price moves $0.04/MWh for each MW of its own, and $0.01 for a neighbour's."""
    sides = [(name, area) for name in spreads for area in name]
    data = study(
        list(spreads),
        [(name, HOUR, flow, limit, limit) for name in spreads],
        [(name, area, HOUR, -20 + spreads[name] * name.index(area), 0) for name, area in sides],
        [(area, HOUR, 0, 4) for area in set("".join(spreads))],
    )
    rows = [(name, area, "normal", own, (neighbouring or {}).get(name, 0.5), 2) for name, area in sides]
    return {**data, "interface_responses": table("interface area regime own neighbouring total", rows)}


def outcome(book, data):
    tables = tariff.solve("exchanges", data, rulebook=book).tables
    run = tariff.run(book, data, tables)
    assert run.findings.empty
    net = tables["interface_exchanges"].groupby("interface")["mw"].sum().to_dict()
    return net, run.outputs["interface_monthly_total"]["value"][0], tables["interface_searches"]["ended"][0]


@pytest.mark.parametrize(
    ("spread", "options", "mw", "ended"),
    [
        (32, {}, 400, "no gain"),
        (-32, {}, -400, "no gain"),
        (33, {}, 400, "no gain"),  # one more would save exactly nothing
        (32, {"flow": 100, "limit": 300}, 200, "limit"),
        (32, {"flow": 101, "limit": 300}, 175, "limit"),
        (-32, {"flow": 100, "limit": 200}, -300, "limit"),
        (32, {"flow": 350, "limit": 300}, 0, "limit"),
        (0.5, {}, 0, "no gain"),
    ],
)
def test_one_interface_saves_the_area_under_its_spread(book, spread, options, mw, ended):
    net = {"AB": mw} if mw else {}
    assert outcome(book, one_hour({"AB": spread}, **options)) == (net, spread * mw - mw**2 * 4 / 100, ended)


def test_a_loop_reaches_the_optimum_of_its_quadratic(book):
    # Prices are equal when each spread is 0.08 of its own MW less 0.01 of its neighbours', which these MW
    # solve. The saving is half of spreads times MW: (13,000 + 1,400 + 3,300 - 100) / 2.
    net = {"AB": 400, "BC": -100, "CD": 200, "DA": 50}
    assert outcome(book, one_hour({"AB": 32.5, "BC": -14, "CD": 16.5, "DA": -2})) == (net, 8800, "no gain")


def broken(book, data, solution):
    return set(tariff.run(book, data, solution.tables).record["broken"])


def test_slopes_that_pay_for_going_in_circles_still_end(book, solve):
    data = one_hour({"AB": 10, "BC": 3}, limit=500, own=-1, neighbouring={"AB": 30, "BC": -34})
    solution = solve("exchanges", data)
    assert solution.tables["interface_searches"]["ended"].tolist() == ["cycle"]
    assert "came back to an earlier schedule in 1 of" in solution.warnings[0]
    assert "interface_searches_do_not_cycle" in broken(book, data, solution)


@pytest.mark.parametrize(
    ("solved", "given", "checks"),
    [
        ({}, {"spreads": {"AB": 32.01}}, ["search_starts_from_the_prices"]),
        ({}, {"limit": 399}, ["exchanges_keep_the_limits"]),
        ({}, {"own": 8.1}, ["exchanges_follow_the_responses"]),
        ({"limit": 375}, {}, ["search_is_finished"]),
        ({"own": -5}, {"own": -5}, ["exchanges_narrow_the_spread"]),
    ],
)
def test_a_search_that_does_not_fit_the_data_is_a_finding(book, solve, solved, given, checks):
    solved, given = (one_hour(**{"spreads": {"AB": 32}, **each}) for each in (solved, given))
    assert broken(book, given, solve("exchanges", solved)) == {f"interface_{name}" for name in checks}


def test_a_lost_exchange_is_a_finding_without_the_responses(book, solve):
    data = one_hour({"AB": 32})
    solution = solve("exchanges", data)
    del data["interface_responses"]
    solution.tables["interface_exchanges"] = solution.tables["interface_exchanges"].drop(index=3)
    assert broken(book, data, solution) == {"interface_exchanges_are_all_given"}


def test_slopes_of_the_wrong_sign_are_pointed_out(solve, monkeypatch):
    data = one_hour({"AB": 10}, own=-5)
    assert "AB do not narrow its spread in 1 of" in solve("exchanges", data).warnings[0]
    monkeypatch.setattr(exchanges, "MOST_STEPS", 10)
    with pytest.raises(TariffError, match="had not ended after 10 exchanges"):
        solve("exchanges", data)


def test_from_files_to_benefits(cli):
    Path("data").mkdir()
    for name, frame in history(["AB"], 40, regimes=False).items():
        frame.to_csv(f"data/{name}.csv", index=False)
    assert cli("solve", "price-response", "data", "--out", "fit").status == 0
    assert cli("solve", "exchanges", "data", "fit", "--out", "search").status == 0
    assert cli("run", "nyiso/loop-flow", "data", "fit", "search", "--out", "run").status == 0
    assumed = " ".join(each["text"] for each in tariff.open_run("run").record["assumptions"])
    assert "first-order autoregressive" in assumed and "Each exchange is of 25 MW" in assumed
    assert Path("run/interface_hours_searched.csv").read_text().split() == ["month,value", "2009-10,40"]


def test_a_copy_of_the_rulebook_sets_the_step(cli, book):
    shutil.copytree(book, "mine")
    rules = Path("mine/interfaces.tariff")
    rules.write_text(rules.read_text().replace("= 25 MW", "= 10 MW"))
    assert (
        cli("solve", "exchanges", *SAMPLE.glob("interface*"), "--rulebook", "mine", "--out", "s").status == 0
    )
    assert set(pd.read_csv("s/interface_exchanges.csv")["mw"].abs()) == {10}
