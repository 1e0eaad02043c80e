"""Made-up networks, worked by hand."""

import sys
from decimal import Decimal
from pathlib import Path

import pytest

import tariff

# Four like lines from W to E, so each in service carries an equal part.
BRANCHES = "branch,from_bus,to_bus,reactance,limit_mw,emergency_limit_mw,scheduled_mw\n"
LINES = BRANCHES + "L1,W,E,0.1,100,140,\nL2,W,E,0.1,,,\nL3,W,E,0.1,,,\nL4,W,E,0.1,,,\n"
OUTAGES = "outage,branch,in_auction_model,duplicate_of\n"
CASE = """function mpc = pair
mpc.version = '2';  % it's 100% made up
mpc.baseMVA = 100;
%{
mpc.baseMVA = 1;
%}
mpc.bus = [
  1 3 0 0 0 0 1 1 0 345 1 1.1 0.9;
  2 1 0 0 0 0 1 1 0 345 1 1.1 0.9
  3 4 0 0 0 0 1 1 0 345 1 1.1 0.9;
];
mpc.branch = [
  1, 2, 0, 0.1, 0, 50, 0, 0, ... the row goes on
  0, 0, 1;
  1 2 0 1e-1 0 0 0 0 2 0 1;  % a tap of 2 halves its share
  1 2 0 0.1 0 0 0 0 0 0 0; 2 3 0 0.1 0 0 0 0 0 0 1
];
mpc.bus_name = {'a}; %'; 'b'};
"""


def write(**tables):
    Path("net").mkdir(exist_ok=True)
    for name, text in tables.items():
        Path("net", f"{name}.csv").write_text(text)


def rows(name):
    return Path("out", f"{name}.csv").read_text().splitlines()[1:]


@pytest.fixture
def solve(cli):
    write(buses="bus\nW\nE\n", branches=LINES, tccs="tcc,poi,pow,mw\nT1,W,E,360\n")
    return lambda name, *more: cli("solve", name, "net", "--out", "out", "--overwrite", *more)


def test_feasibility_holds_at_the_limit_and_counts_grandfathered_rights(solve):
    write(grandfathered_rights="right,poi,pow,mw\nG,W,E,40\n")
    assert solve("feasibility").status == 0
    write(grandfathered_rights="right,poi,pow,mw\nG,W,E,41\n")
    said = solve("feasibility", "--json")
    assert (said.status, said.json["passed"]) == (1, False)
    assert rows("overloads") == ["L1,100.25,100,0.25"]


def test_contingencies_use_the_emergency_limit_in_either_direction(solve):
    write(tccs="tcc,poi,pow,mw\nT1,E,W,360\n", contingencies="contingency,branch\nA,L2\nB,L2\nB,L3\nC,L1\n")
    assert solve("feasibility").status == 1
    assert rows("overloads") == ["L1 reverse for loss of B,180,140,40"]


def test_shift_factors_under_an_outage_and_a_contingency(solve):
    write(contingencies="contingency,branch\nA,L2\nOwn,L1\n")
    assert "reference bus is E" in solve("shift-factors", "--branch", "l1", "--without", "L4").out
    assert rows("shift_factors") == [
        *("L1,E,0", "L1,W,0.333333333"),
        *("L1 for loss of A,E,0", "L1 for loss of A,W,0.5"),
    ]


def test_a_phase_shifter_holds_its_schedule_until_it_is_lost(solve):
    write(
        branches=BRANCHES + "Y49,W,E,0.1,,,600\nY50,W,E,0.1,650,,\n",
        tccs="tcc,poi,pow,mw\nT1,W,E,700\n",
        contingencies="contingency,branch\nY49,Y49\n",
    )
    solve("flows")
    assert rows("branch_flows") == ["Y49,600,0,0,600", "Y50,100,700,0,-600"]
    assert rows("overloads") == ["Y50 for loss of Y49,700,650,50"]


def test_stand_alone_overloads_are_settled_by_make_whole(solve, cli):
    day = "2003-01-03 00:00,2003-01-03 23:59"
    write(
        outages="outage,owner,branch,start,end,duplicate_of\n"
        f"One,A,L2,{day},\nTwo,B,L3,{day},\nPart,B,L4,{day},Two\n"
    )
    assert solve("flows").status == 0
    assert rows("outage_impacts") == ["One,L1,20", "Two,L1,80"]
    Path("constraint_hours.csv").write_text(
        "constraint,hour,shadow_price,tcc_flow,grandfathered_flow,scheduled_flow\n"
        "L1,2003-01-03 05:00,-10,360,0,100\n"
    )
    run = tariff.run("nyiso/make-whole", "out", "net/outages.csv", "constraint_hours.csv")
    charges = run.outputs["outage_charge"]
    assert dict(zip(charges["outage"], charges["value"], strict=True)) == {"One": -520, "Two": -2080}


def test_an_outage_answers_only_for_what_it_adds_to_the_auction_model(solve):
    write(outages=OUTAGES + "Known,L2,true,\nNew,L3,,\n")
    assert "infeasible before any outage" in solve("flows").err
    assert rows("outage_impacts") == ["New,L1,60"]  # from 120 to 180


@pytest.mark.parametrize(
    ("mw", "flags", "relief"),
    [(300, [], ["Back,L1,25"]), (240, [], []), (240, ["--binding-percent", "80"], ["Back,L1,20"])],
)
def test_a_return_relieves_the_constraints_that_were_full(solve, mw, flags, relief):
    write(tccs=f"tcc,poi,pow,mw\nT1,W,E,{mw}\n", returns_to_service="facility,branch\nBack,L2\n")
    solve("flows", *flags)
    assert rows("return_impacts") == relief


def test_contracts_with_no_common_day_need_one(solve):
    write(tccs="tcc,poi,pow,mw,start,end\nT1,W,E,400,2024-01-01,2024-01-31\nT2,W,E,404,2024-02-01,\n")
    assert "--on" in solve("feasibility").err
    assert [
        solve("feasibility", "--on", day).status for day in ("2024-01-31", "2024-02-01", "2023-01-01")
    ] == [0, 1, 2]


def test_a_contingency_that_islands_only_under_an_outage_can_be_skipped(solve):
    write(
        outages=OUTAGES + "O,L2,,\n",
        contingencies="contingency,branch\nMost,L1\nMost,L3\nMost,L4\n",
    )
    said = solve("flows")
    assert said.status == 2
    assert "outages.csv:2" in said.err and "with `L2` out, after the contingency `Most`, the bus" in said.err
    assert "`Most` cuts buses off" in solve("flows", "--skip-islanding").err
    assert rows("outage_impacts") == ["O,L1,20"]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"buses": "bus\nW\nE\nX\nY\n"}, "the buses `X` and `Y` are cut off"),
        ({"buses": "bus,reference\nW,true\nE,true\n"}, "more than one reference"),
        ({"branches": BRANCHES + "P,W,E,0.1,,,5\n"}, "`P` holds a schedule"),
        ({"branches": BRANCHES + "A,W,E,0.1,,,\nB,W,E,-0.1,,,\n"}, "reactances cancel"),
        ({"branches": LINES + "Z,W,E,0,,,\n"}, "branches.csv:6"),
        ({"branches": LINES + "Z,W,W,1,,,\n"}, "joins a bus to itself"),
        ({"branches": LINES + "L1 reverse,W,E,1,,,\n"}, "named as a constraint"),
        ({"branches": BRANCHES}, "no branches"),
        ({"tccs": "tcc,poi,pow,mw\nT1,W,Nowhere,1\n"}, "tccs.csv:2"),
        ({"outages": OUTAGES + "O,,,\n"}, "names no branch"),
        ({"outages": OUTAGES + "O,L2,,O\n"}, "itself marked as a duplicate"),
    ],
)
def test_bad_networks_are_refused(solve, tables, message):
    write(**tables)
    said = solve("flows")
    assert said.status == 2
    assert message in said.err
    assert not Path("out").exists()


def test_only_unedited_tables_are_replaced(solve, cli):
    solve("flows")
    assert "--overwrite" in cli("solve", "flows", "net", "--out", "out").err
    assert "no solver wrote it" in cli("solve", "flows", "net", "--out", "net", "--overwrite").err
    Path("out/overloads.csv").write_text("mine")
    assert solve("flows").status == 2
    assert Path("out/overloads.csv").read_text() == "mine"


def test_what_file_browsers_leave_does_not_block_replacing(solve):
    solve("flows")
    for name in ("desktop.ini", "._overloads.csv"):
        Path("out", name).touch()
    assert solve("flows").status == 0


def test_frames_hold_what_is_written_and_names_stay_text(solve):
    write(branches=BRANCHES + "=1+1,W,E,0.1,,,\n")
    flows = tariff.solve("flows", "net", out="out").tables["branch_flows"]
    assert flows[["branch", "flow_mw"]].to_numpy().tolist() == [["=1+1", Decimal(360)]]
    assert rows("branch_flows") == ["'=1+1,360,360,0,0"]
    with pytest.raises(tariff.TariffError, match="Did you mean `without`"):
        tariff.solve("flows", "net", witout=["L1"])


def test_a_missing_library_says_how_to_install_it(solve, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    for module in ("studies", "impacts", "power_flow"):
        monkeypatch.delitem(sys.modules, f"tariff.solvers.network.{module}", raising=False)
    said = solve("flows")
    assert said.status == 2
    assert "`solvers` extra" in said.err


def test_a_matpower_case_in_a_folder(cli):
    write(tccs="tcc,poi,pow,mw\nT1,1,2,90\n")
    Path("net/pair.m").write_text(CASE)
    assert cli("solve", "flows", "net", "--out", "out").status == 0
    assert rows("branch_flows") == ["1_2_1,60,60,0,0", "1_2_2,30,30,0,0", "1_2_3,0,0,0,0"]
    assert rows("overloads") == ["1_2_1,60,50,10"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("mpc.bus_name", "mpc.branch(:, 4) = 1;\nmpc.bus_name", "pair.m:18: error: this is not a plain"),
        ("= 100;", "= 100 * 2;", "pair.m:3: error: this is not a plain"),
        ("1e-1", "1/10", "pair.m:15: error: "),
        ("1e-1", "0,1", "has 12 numbers, not 11"),
        ("1e-1", "0", "has no reactance"),
        ("1e-1", "NaN", "not finite"),
        ("; 2 3", "; 2 9", "ends at bus 9"),
        ("  3 4", "  2 4", "repeated"),
        ("mpc.branch", "mpc.other", "no `mpc.branch`"),
    ],
)
def test_a_matpower_case_is_never_run_or_guessed_at(cli, old, new, message):
    Path("pair.m").write_text(CASE.replace(old, new))
    said = cli("solve", "shift-factors", "pair.m", "--out", "out")
    assert said.status == 2
    assert message in said.err
