"""Made-up cases of islands and of owners."""

import io

import pandas as pd
import pytest

import tariff

PAIR = {
    "buses": "bus\nA\nB",
    "branches": "branch,from_bus,to_bus,reactance,limit_mw\nL1,A,B,1,100\nL2,A,B,1,100",
}


def frames(tables):
    return {name: pd.read_csv(io.StringIO(text), dtype=str) for name, text in tables.items()}


def test_dispatch_skips_a_contingency_only_in_the_hours_that_it_cuts_buses_off(cli):
    tables = PAIR | {
        "offers": "offer,bus,mw,price\nCheap,A,500,20\nDear,B,500,50",
        "loads": "bus,hour,mw\nB,2024-06-01 00:00,400\nB,2024-06-01 01:00,400",
        "contingencies": "contingency,branch\nL1,L1",
        "outages": "outage,branch,start,end\nFault,L2,2024-06-01 01:00,2024-06-01 02:00",
    }
    for name, frame in frames(tables).items():
        frame.to_csv(f"{name}.csv", index=False)
    command = ["solve", "dispatch", *(f"{name}.csv" for name in tables), "--out", "market"]
    assert cli(*command).status == 2
    assert "`L1` cuts buses off in 1 hour" in str(
        cli(*command, "--skip-islanding", "--json").json["warnings"]
    )
    assert pd.read_csv("market/constraint_hours.csv")["constraint"].tolist() == ["L2 for loss of L1", "L1"]
    assert "islands" in pd.read_csv("market/dispatch_assumptions.csv")["topic"].tolist()


def test_a_matpower_case_takes_its_owners_from_a_table(tmp_path):
    bus, line = "0 0 0 0 1 1 0 345 1 1.1 0.9", "1 2 0 0.1 0 100 0 0 0 0 1"
    case = tmp_path / "case.m"
    case.write_text(
        f"mpc.baseMVA = 100;\nmpc.bus = [1 3 {bus}; 2 1 {bus}];\nmpc.branch = [{line}; {line}];\n"
    )
    tables = {
        "branch_owners": "branch,owner\n1_2_1,P\n1_2_2,Q",
        "rounds": "round,held_on,kind,first_month,last_month,sub_auction,capacity_sold\n"
        "S,2024-03-01,stage 1,2024-05,2024-10,Summer,100",
        "bids": "round,bid,bidder,poi,pow,mw,price\nS,1,X,1,2,300,10",
    }
    assert tariff.solve("auction", case, frames(tables)).tables["facility_flows"]["owner"].tolist() == [
        "P",
        "Q",
    ]


def test_a_branch_has_one_owner():
    tables = PAIR | {
        "branches": "branch,from_bus,to_bus,reactance,owner\nL1,A,B,1,P",
        "branch_owners": "branch,owner\nL1,Q",
    }
    with pytest.raises(tariff.TariffError, match="`P` owns `L1`"):
        tariff.solve("shift-factors", frames(tables))
