"""Who is charged after a dispatch, and what a run notices in a damaged month. All data is made up."""

import io
from pathlib import Path

import pandas as pd
import pytest

import tariff

NETWORK = Path(__file__).resolve().parents[2] / "fixtures/network"
DAY = "2024-06-01 00:00,2024-06-01 23:59"
BRANCHES = "branch,from_bus,to_bus,reactance,limit_mw\n"
OUTAGES, RETURNS = "outage,branch,owner,start,end\n", "facility,branch,owner,start,end\n"
THREE_LINES = BRANCHES + "L1,A,B,0.01,100\nL2,A,B,0.01,100\nL3,A,B,0.01,100"


def frames(**tables):
    return {name: pd.read_csv(io.StringIO(text), dtype=str) for name, text in tables.items()}


def network(branches, sold, **spells):
    tccs = f"tcc,holder,poi,pow,mw,start,end\nT,H,A,B,{sold},2024-06-01,2024-06-30"
    return frames(buses="bus\nA\nB", branches=branches, tccs=tccs, **spells)


def dispatched(branches, sold, **spells):
    market = frames(
        offers="offer,bus,mw,price\ncheap,A,500,20\ndear,B,500,70",
        loads="bus,hour,mw\nB,2024-06-01 12:00,400",
    )
    tables = tariff.solve("dispatch", network(branches, sold, **spells), market).tables
    given = {name: tables[name] for name in ("constraint_hours", "outage_impacts", "return_impacts")}
    return tariff.run("nyiso/make-whole", given, frames(**spells))


def amounts(run, output="owner_make_whole"):
    return {row.owner: str(row.value) for row in run.outputs[output].itertuples() if row.value}


def broken(run):
    return {name for name, count in run.record["broken"].items() if count}


def test_a_sole_owner_pays_for_outages_that_overload_only_together():
    # 190 MW of TCCs on the last line, rated 100, at $50.
    run = dispatched(THREE_LINES, 190, outages=OUTAGES + f"O1,L1,X,{DAY}\nO2,L2,X,{DAY}")
    assert (amounts(run), run.record["findings"]) == ({"X": "-4500.00"}, [])


def test_the_same_outages_with_two_owners_are_a_finding():
    run = dispatched(THREE_LINES, 190, outages=OUTAGES + f"O1,L1,X,{DAY}\nO2,L2,Y,{DAY}")
    assert (amounts(run), broken(run)) == ({}, {"joint_shortfall_has_shares"})


@pytest.mark.parametrize(
    ("stays", "back", "rating", "charge"),
    [("L2", "L3", 99, "-5100.00"), ("L2", "L3", 100, "-5000.00"), ("L3", "L2", 100, "-5000.00")],
)
def test_an_outage_is_charged_on_a_line_that_came_back(stays, back, rating, charge):
    # Each small line carries 150 MW of the TCCs, and a MW of room on both is worth $100.
    branches = BRANCHES + f"Big,A,B,0.005,200\n{stays},A,B,0.01,100\n{back},A,B,0.01,{rating}"
    spells = {"outages": OUTAGES + f"O,Big,X,{DAY}", "returns_to_service": RETURNS + f"R,{back},Y,{DAY}"}
    run = dispatched(branches, 300, **spells)
    assert (amounts(run), run.record["findings"]) == ({"X": charge}, [])


def test_two_like_returns_earn_alike_whichever_line_the_optimiser_prices():
    # The three lines carry 300 MW, and 100 were sold: 200 MW at $50.
    returns = RETURNS + f"R1,L1,X,{DAY}\nR2,L2,Y,{DAY}"
    run = dispatched(THREE_LINES, 100, outages=OUTAGES, returns_to_service=returns)
    assert amounts(run) == {"X": "5000.00", "Y": "5000.00"}


def test_flows_maps_outages_together_and_with_returns_in_service():
    def impacts(*network_data, **spells):
        table = tariff.solve("flows", network(*network_data, **spells)).tables["outage_impacts"]
        return [",".join(map(str, row)) for row in table.to_numpy()]

    assert impacts(THREE_LINES, 190, outages=OUTAGES + f"O1,L1,X,{DAY}\nO2,L2,X,{DAY}") == [
        "O1,L3,0",
        "O2,L3,0",
    ]
    assert (
        impacts(THREE_LINES, 190, outages=OUTAGES + f"O1,L1,X,{DAY}\nO2,L2,X,{DAY.replace('-01', '-02')}")
        == []
    )
    spells = {"outages": OUTAGES + f"O,L1,X,{DAY}", "returns_to_service": RETURNS + f"R,L3,Y,{DAY}"}
    assert impacts(THREE_LINES, 210, **spells) == ["O,L2,5", "O,L3,5"]


def test_a_misspelt_constraint_is_found_without_prices():
    rows = "K,2024-06-01 03:00,-1,90,0,100\nK,2024-06-01 12:00,-10,200,0,100"
    tables = frames(
        constraint_hours="constraint,hour,shadow_price,tcc_flow,grandfathered_flow,scheduled_flow\n" + rows,
        outages="outage,owner,start,end\nO,X,2024-06-01 10:00,2024-06-01 14:00",
        outage_impacts="outage,constraint,overload_mw\nO,Kay,100",
    )
    assert broken(tariff.run("nyiso/make-whole", tables)) == {"outage_constraint_is_known"}


def test_a_day_with_no_constraint_is_a_gap():
    sample = {path.stem: path.read_text() for path in (NETWORK.parent / "nyiso/make-whole").iterdir()}
    tables = changed(sample, "constraint_hours", without("2024-11-02"))
    bare = {
        name: tables[name] for name in ("constraint_hours", "outages", "outage_impacts", "reported_rents")
    }
    for given in (tables, bare):
        findings = tariff.run("nyiso/make-whole", given).record["findings"]
        assert [each["name"] for each in findings if each["kind"] == "gap"] == ["constraint_hours:2024-11-02"]


@pytest.fixture(scope="module")
def month(tmp_path_factory):
    """The text of each table of the sample's bill."""
    folder = tmp_path_factory.mktemp("month")
    tariff.solve("auction", NETWORK / "grid", NETWORK / "auctions", out=folder / "sold")
    tariff.solve(
        "dispatch", NETWORK / "grid", NETWORK / "day-ahead", folder / "sold/tccs.csv", out=folder / "day"
    )
    given = ["day-ahead/outages.csv", "day-ahead/returns_to_service.csv", "other_revenue.csv"]
    return {
        path.stem: path.read_text() for path in [*folder.glob("*/*.csv"), *(NETWORK / name for name in given)]
    }


def without(text):
    return lambda table: "".join(line for line in table.splitlines(keepends=True) if text not in line)


def swapped(old, new):
    return lambda table: table.replace(old, new)


def changed(month, table, change):
    assert change(month[table]) != month[table]
    return frames(**month | {table: change(month[table])})


@pytest.mark.slow
def test_the_month_is_clean_and_lists_what_its_solvers_assumed(month):
    run = tariff.run("nyiso/make-whole", frames(**month))
    assert run.record["findings"] == []
    assert amounts(run, "owner_bill")["Upland Grid"] == "-105414.31"
    assert next(iter(run.record["outputs"])) == "owner_bill"
    assert any("lossless DC" in each["text"] for each in run.record["assumptions"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "change", "check"),
    [
        ("constraint_hours", without("2024-06-11"), "constraint_rents_match_price_rents"),
        ("constraint_hours", swapped(":00,-", ":00,"), "shadow_prices_oppose_flows"),
        ("outage_impacts", swapped("for loss of", "for the loss of"), "shortfalls_map_to_outages"),
        ("outages", swapped("Upland Grid", "Upland Grid Inc"), "day_ahead_owner_is_known"),
        ("return_impacts", swapped("for loss of", "for the loss of"), "return_constraint_is_known"),
        ("outages", swapped("Upland Grid", "River Lines"), "outage_owner_owns_the_branch"),
        ("other_revenue", swapped("150000", "-4300000"), "residual_shares_are_bounded"),
        ("tccs", without("Summer 1/1"), "tcc_flows_match_tccs"),
    ],
)
def test_a_damaged_month_is_noticed_without_the_solvers_records(month, table, change, check):
    tables = {name: rows for name, rows in changed(month, table, change).items() if "dispatch" not in name}
    assert check in broken(tariff.run("nyiso/make-whole", tables))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "change", "check"),
    [
        ("constraint_hours", without("2024-06-11T12"), "constraints_are_as_dispatched"),
        ("outages", swapped("06-13 17:59", "06-13 16:59"), "dispatched_outage_is_given"),
        ("outages", swapped("06-13 17:59", "06-13 18:59"), "outage_is_as_dispatched"),
        ("outages", swapped("West-North 2", "West-North 1"), "outage_is_as_dispatched"),
        ("returns_to_service", swapped("06-24", "06-25"), "dispatched_return_is_given"),
        ("return_impacts", without("North-City 2"), "return_is_as_dispatched"),
    ],
)
def test_tables_that_the_dispatch_did_not_see_are_noticed(month, table, change, check):
    tables = changed(month, table, change)
    day_ahead = {name: rows for name, rows in tables.items() if name.startswith(("dis", "con", "out", "ret"))}
    assert check in broken(tariff.run("nyiso/make-whole", day_ahead))


def test_a_part_month_is_a_finding_unless_it_is_meant():
    sample = [path for path in (NETWORK.parent / "nyiso/make-whole").iterdir() if path.stem != "part_months"]
    assert broken(tariff.run("nyiso/make-whole", *sample)) == {"bill_covers_the_month"}
