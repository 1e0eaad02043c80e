"""Made-up cases, solved by hand."""

import io
from pathlib import Path

import pandas as pd
import pytest

import tariff

# A to C puts 2/3 of each MW on AC; A to B and B to C put 1/3.
TRIANGLE = {
    "buses": "bus\nA\nB\nC",
    "branches": "branch,from_bus,to_bus,reactance,limit_mw,owner\nAB,A,B,1,,P\nBC,B,C,1,,P\nAC,A,C,1,100,Q",
}
# The lines share flow equally, so the pair carries 200 MW, and L1 alone 100.
PAIR = {
    "buses": "bus\nA\nB",
    "branches": "branch,from_bus,to_bus,reactance,limit_mw,owner\nL1,A,B,1,100,P\nL2,A,B,1,150,Q",
}
ROUNDS = "round,held_on,kind,first_month,last_month,sub_auction,capacity_sold\n"
SUMMER = ROUNDS + "S,2024-03-01,stage 1,2024-05,2024-10,Summer,100"
JUNE = "\nJ,2024-05-10,reconfiguration,2024-06,2024-06,,"
BIDS = "round,bid,bidder,poi,pow,mw,price\n"
TCCS = "tcc,holder,poi,pow,mw,start,end\n"
OUTAGES = "outage,branch,start,end,in_auction_model,duplicate_of\n"
MARKET = {
    "offers": "offer,bus,mw,price\nCheap,A,500,20\nDear,B,500,50",
    "loads": "bus,hour,mw\nB,2024-06-01 00:00,400\nB,2024-06-01 01:00,400",
}
SECOND_HOUR = OUTAGES + "Fault,L2,2024-06-01 01:30,2024-06-01 01:45,,"


def frames(tables):
    return {name: pd.read_csv(io.StringIO(text), dtype=str) for name, text in tables.items()}


def solve(name, tables, **options):
    return tariff.solve(name, frames(tables), **options)


def rows(solution, table, *columns):
    return [",".join(map(str, row)) for row in solution.tables[table][list(columns)].to_numpy()]


def refusal(name, tables, **options):
    with pytest.raises(tariff.TariffError) as raised:
        solve(name, tables, **options)
    return str(raised.value)


def flows(solution):
    columns = ["constraint", "shadow_price", "tcc_flow", "grandfathered_flow", "scheduled_flow"]
    return rows(solution, "constraint_hours", *columns)


def test_an_outage_leaves_rights_above_the_schedules():
    rights = {"tccs": TCCS + "T,H,A,B,180,,", "grandfathered_rights": "right,poi,pow,mw\nG,A,B,20"}
    found = solve("dispatch", PAIR | MARKET | rights | {"outages": SECOND_HOUR})
    assert flows(found) == ["L1,-60,90,10,100", "L1,-30,180,20,100"]
    assert rows(found, "day_ahead_prices", "lbmp", "posted_congestion") == ["20,0", "50,-30"] * 2
    assert rows(found, "energy_schedules", "injection_mwh") == ["180", "220", "0", "80", "320", "0"]
    assert rows(found, "outage_impacts", "outage", "constraint", "overload_mw") == ["Fault,L1,100"]


def test_an_outage_stands_for_its_duplicates():
    outages = OUTAGES + "Whole,,,,,\nPart,L2,,,,Whole"
    found = solve("dispatch", PAIR | MARKET | {"tccs": TCCS + "T,H,A,B,180,,", "outages": outages})
    assert rows(found, "outage_impacts", "outage", "overload_mw") == ["Whole,80"]


@pytest.mark.parametrize(("branch", "sold", "relief"), [("L2", 100, "L1,50"), ("L1", 150, "L1,25")])
def test_a_return_relieves_the_other_line_or_brings_room_of_its_own(branch, sold, relief):
    tables = {
        "tccs": TCCS + f"T,H,A,B,{sold},,",
        "outages": OUTAGES + f"Known,{branch},,,true,",
        "returns_to_service": f"facility,branch,start\nBack,{branch},2024-06-01 01:00",
    }
    found = solve("dispatch", PAIR | MARKET | tables)
    assert rows(found, "constraint_hours", "shadow_price") == ["-30", "-60"]
    assert rows(found, "return_impacts", "constraint", "relief_mw") == [relief]
    assert found.tables["outage_impacts"].empty


def test_a_contingency_binds_in_reverse():
    tables = {
        "offers": "offer,bus,mw,price\nCheap,B,500,20\nDear,A,500,50",
        "loads": "bus,hour,mw\nA,2024-06-01 00:00,400",
        "contingencies": "contingency,branch\nL2,L2",
    }
    assert flows(solve("dispatch", PAIR | tables)) == ["L1 reverse for loss of L2,-30,0,0,100"]


def test_a_phase_shifter_makes_no_shortfall():
    branches = "branch,from_bus,to_bus,reactance,limit_mw,scheduled_mw\nL1,A,B,1,100,\nPAR,A,B,1,,30"
    found = solve("dispatch", PAIR | MARKET | {"branches": branches, "tccs": TCCS + "T,H,A,B,130,,"})
    assert flows(found) == ["L1,-30,100,0,100"] * 2


def test_offers_tie_pro_rata_must_run_and_expire():
    offers = (
        "offer,bus,mw,price,min_mw,end\n1,A,100,20,,\n2,A,300,20,,\n3,B,500,50,,\n"
        "4,B,60,90,50,2024-06-01 01:00"
    )
    taken = rows(solve("dispatch", PAIR | MARKET | {"offers": offers}), "energy_schedules", "injection_mwh")
    assert taken == ["50", "150", "150", "50", "0", "50", "150", "200", "0"]


def test_the_hour_that_repeats_is_dispatched_twice():
    loads = "bus,hour,mw\nB,2024-11-03T01:00-04:00,100\nB,2024-11-03T01:00-05:00,400"
    found = solve("dispatch", PAIR | MARKET | {"loads": loads})
    assert rows(found, "constraint_hours", "hour") == ["2024-11-03T01:00:00-05:00"]


def test_the_auction_prices_every_node_from_the_marginal_bid():
    bids = BIDS + "S,1,X,A,C,120,30\nS,2,Y,B,C,100,10\nS,3,Z,A,B,100,9"
    found = solve("auction", TRIANGLE | {"rounds": SUMMER, "bids": bids})
    assert rows(found, "tccs", "tcc", "holder", "mw", "end") == [
        "S/1,X,120,2024-10-31",
        "S/2,Y,60,2024-10-31",
    ]
    assert rows(found, "auction_prices", "price", "but_for_price") == ["0,0", "10,10", "20,20"]
    assert rows(found, "auction_constraints", "constraint", "shadow_price") == ["AC,30"]
    assert rows(found, "facility_flows", "facility", "final_mw") == ["AB,20", "AC,100", "BC,80"]


def test_stage_1_rounds_sell_their_shares_and_have_one_base_case():
    tables = {
        "rounds": ROUNDS
        + "1,2024-03-01,stage 1,2024-05,2024-10,S,25\n2,2024-03-08,stage 1,2024-05,2024-10,S,75",
        "round_outages": "round,branch\n1,L2\n2,L2",
        "bids": BIDS + "1,1,X,A,B,40,10\n1,2,X,A,B,40,6\n2,1,X,A,B,300,8",
        "tccs": TCCS + "Old,H,A,B,20,2024-10-31,2025-01-01\nOver,H,A,B,500,2024-01-01,2024-04-30",
    }
    found = solve("auction", PAIR | tables)
    # 80 MW is free, or 180 with L2 in, and the rounds sell a quarter and the rest.
    assert rows(found, "tccs", "tcc", "mw") == ["1/1,20", "2/1,60", "Old,20", "Over,500"]
    assert rows(found, "auction_prices", "price", "but_for_price") == ["0,0", "10,6", "0,0", "8,8"]
    assert rows(found, "facility_flows", "but_for_mw") == ["32.5", "32.5", "100", "100"]
    assert rows(found, "auction_constraints", "actual_flow", "basecase_flow") == ["100,200"] * 2
    assert rows(found, "auction_impacts", "facility", "impact_mw") == ["L2,100"] * 2


@pytest.mark.parametrize(
    ("out", "bid", "constraint", "change", "impact"),
    [
        ("S", "A,B,150,4", "8,100,50", "return", "50"),
        ("J", "B,A,150,-4", "4,100,200", "outage", "100"),
    ],
)
def test_a_reconfiguration_is_measured_against_the_auction_before(out, bid, constraint, change, impact):
    bids = BIDS + f"S,1,X,A,B,300,10\nJ,1,Y,{bid}"
    found = solve(
        "auction", PAIR | {"rounds": SUMMER + JUNE, "round_outages": f"round,branch\n{out},L2", "bids": bids}
    )
    assert rows(found, "auction_awards", "mw")[-1] == "100"
    assert (
        rows(found, "auction_constraints", "shadow_price", "actual_flow", "basecase_flow")[-1] == constraint
    )
    assert rows(found, "auction_changes", "round", "owner", "change")[-1] == f"J,Q,{change}"
    assert rows(found, "auction_impacts", "round", "impact_mw")[-1] == f"J,{impact}"


def test_a_round_with_no_bids_sells_nothing():
    found = solve("auction", PAIR | {"rounds": SUMMER + JUNE, "bids": BIDS + "S,1,X,A,B,300,10"})
    assert found.summary[-1] == "J: 0.000 MW awarded for 0.00 USD"


HOLDBACK = PAIR | MARKET | {"rounds": SUMMER, "bids": BIDS + "S,1,X,A,B,300,10", "outages": SECOND_HOUR}


def test_holding_back_trades_revenue_for_shortfall():
    found = solve("holdback", HOLDBACK | {"tccs": TCCS + "T,H,A,B,50,,"}, model_out=["L2"])
    # The two hours collect $30 on 200 MW and on 100 MW.
    assert rows(found, "holdback", "method", "awarded_mw", "auction_revenue", "shortfall", "surplus") == [
        "none,150,1500,3000,0",
        "withhold,135,1350,2550,450",
        "derate,130,1300,2400,600",
        "model out,50,500,0,3000",
    ]


def test_derating_can_make_old_rights_infeasible_and_withholding_cannot():
    found = solve("holdback", HOLDBACK | {"tccs": TCCS + "T,H,A,B,200,,"})
    assert rows(found, "holdback", "method", "feasible") == ["none,True", "withhold,True", "derate,False"]
    assert "`L1` stays 10 MW over its limit" in found.warnings[0]


ETCNL = "entry,step,poi,pow,mw,price\n"


def test_etcnl_keeps_the_steps_worth_most_for_their_flow():
    # The old TCC leaves 80 MW of AC. Each MW of that earns 75, 15 and 60 on the three steps.
    tables = {
        "etcnl_curves": ETCNL + "Far,1,A,C,60,50\nFar,2,A,C,60,10\nNear,1,B,C,90,20",
        "tccs": TCCS + "Old,H,A,C,30,,\nOver,H,A,C,99,,2024-04-30",
    }
    found = solve("etcnl", TRIANGLE | tables, from_day="2024-05-01", to_day="2024-10-31")
    assert rows(found, "reduced_etcnl", "entry", "unreduced_mw", "mw") == ["Far,120,75", "Near,90,90"]


def test_rcrrs_fill_what_etcnl_leaves_and_are_allocated(cli):
    # ETCNL leaves 60 MW of AC, and a MW to the zone puts 1/4 x 1/3 + 3/4 x 2/3 = 7/12 on it.
    tables = TRIANGLE | {
        "etcnl_curves": ETCNL + "Far,1,A,C,60,50",
        "zones": "zone,bus,weight\nEast,B,1\nEast,C,3",
        "rcrr_curves": "zone_pair,step,poi,pow,mw,price\n"
        "West-Genesee,1,A,East,72,9\nGenesee-Central,1,B,C,99,1",
    }
    Path("data").mkdir()
    for name, text in tables.items():
        Path("data", f"{name}.csv").write_text(text + "\n")
    assert cli("solve", "rcrr", "data", "--out", "rights").status == 0
    assert Path("rights/rcrr_totals.csv").read_text() == "zone_pair,mw\nGenesee-Central,54\nWest-Genesee,72\n"
    auctions = [
        name for year in range(2000, 2004) for name in (f"Summer {year}", f"Winter {year}-{year + 1}")
    ]
    Path("interface_revenue.csv").write_text(
        "owner,zone_pair,auction,revenue\nP,West-Genesee,Summer 2001,1\nQ,West-Genesee,Summer 2001,2\n"
        "P,Genesee-Central,Summer 2001,5\n"
        + "".join(f"P,West-Genesee,{name},0\n" for name in auctions if name != "Summer 2001")
    )
    assert cli("run", "nyiso/reservations", "rights", "interface_revenue.csv", "--out", "run").status == 0
    assert pd.read_csv("run/rcrr_allocation.csv").iloc[:, 2].tolist() == [54, 24, 48]


TOO_MANY = {"tccs": TCCS + "T,H,A,B,260,,"}
ONE_BID = {"rounds": SUMMER, "bids": BIDS + "S,1,X,A,B,1,1"}
LATER = "\nT,2024-06-01,stage 1,2024-05,2024-10,Summer,10"


@pytest.mark.parametrize(
    ("name", "tables", "said"),
    [
        ("dispatch", MARKET | {"offers": "offer,bus,mw,price\n1,A,399,1"}, "only 399 MW is offered"),
        ("dispatch", MARKET | {"offers": "offer,bus,mw,price,min_mw\n1,B,500,1,401"}, "401 MW must run"),
        ("dispatch", MARKET | {"offers": "offer,bus,mw,price\n1,A,500,1"}, "`L1` stays 100 MW over"),
        ("dispatch", MARKET | {"outages": OUTAGES + "1,L1,,,,\n2,L2,,,,"}, "cut off"),
        ("dispatch", MARKET | {"outages": OUTAGES + "1,,,,,"}, "names no branch"),
        ("auction", ONE_BID | TOO_MANY, "`L1` stays 30 MW over"),
        ("auction", ONE_BID | {"tccs": TCCS + "S/1,H,A,B,1,,"}, "an award is also named"),
        ("auction", ONE_BID | {"rounds": SUMMER + LATER}, "past 100%"),
        ("auction", ONE_BID | {"rounds": SUMMER + JUNE + LATER}, "parted from its sub-auction"),
        ("auction", ONE_BID | {"rounds": SUMMER + LATER.replace("-10", "-09")}, "differs from the round"),
        ("auction", ONE_BID | {"rounds": SUMMER + JUNE.replace("05-10", "03-01")}, "on the same day"),
        ("auction", ONE_BID | {"rounds": SUMMER.removesuffix("100")}, "`capacity_sold` above 0"),
        ("etcnl", TOO_MANY | {"etcnl_curves": ETCNL + "1,1,B,A,59,1"}, "`L1` stays 0.5 MW over"),
        ("etcnl", {"etcnl_curves": ETCNL + "1,1,A,Nowhere,1,1"}, "no bus or zone `Nowhere`"),
        ("etcnl", {"etcnl_curves": ETCNL + "1,1,A,B,1,1\n1,2,B,A,1,1"}, "different paths"),
        ("rcrr", {}, "`rcrr_curves` was not given"),
    ],
)
def test_what_cannot_be_solved_is_explained(name, tables, said):
    assert said in refusal(name, PAIR | tables)


def test_holdback_checks_its_options():
    assert "cannot withhold 100%" in refusal("holdback", HOLDBACK, withhold_percent=100)
    assert "no branch `L3`" in refusal("holdback", HOLDBACK, model_out=["L3"])
