"""Made-up auctions, solved by hand, through the solver and the Make Whole rules."""

import io
from decimal import Decimal

import pandas as pd
import pytest

import tariff

ROUNDS = "round,held_on,kind,first_month,last_month,sub_auction,capacity_sold\n"
SUMMER = "S,2024-03-08,stage 1,2024-05,2024-10,Summer,100"
MAY = SUMMER + "\nM,2024-04-10,reconfiguration,2024-05,2024-05,,"
HALVES = "S1,2024-03-08,stage 1,2024-05,2024-10,S,50\nS2,2024-03-15,stage 1,2024-05,2024-10,S,50"


@pytest.fixture
def settle(tmp_path):
    """Lines from A to B as `name,reactance,limit,owner`, and bids as `round,poi,pow,mw,price`."""

    def run(lines, rounds, out, bids):
        tables = {
            "buses": "bus\nA\nB",
            "branches": "from_bus,to_bus,branch,reactance,limit_mw,owner\n"
            + "\n".join(f"A,B,{line}" for line in lines.split()),
            "rounds": ROUNDS + rounds,
            "round_outages": "\n".join(["round,branch", *out.split()]),
            "bids": "bid,bidder,round,poi,pow,mw,price\n"
            + "\n".join(f"{n},H,{bid}" for n, bid in enumerate(bids.split())),
        }
        frames = {name: pd.read_csv(io.StringIO(text), dtype=str) for name, text in tables.items()}
        tariff.solve("auction", frames, out=tmp_path / "sold")
        return tariff.run("nyiso/make-whole", tmp_path / "sold", from_day="2024-05-01", to_day="2024-05-31")

    return run


def amounts(run):
    rows = run.outputs["auction_make_whole"].itertuples()
    return {f"{row.round} {row.facility}": Decimal(str(row.value)) for row in rows if row.value}


def found(run):
    return {finding["rule"] for finding in run.record["findings"]}


def test_an_outage_pays_for_its_own_effect_and_not_for_the_mix_of_bids(settle):
    # Spare adds 0.01 MW, of which the first round would have sold half at $10,000.
    run = settle(
        "AB,0.01,100,X Spare,100,100,Y", HALVES, "S1,Spare S2,Spare", "S1,A,B,200,10000 S2,A,B,10,10000"
    )
    assert amounts(run) == {"S1 Spare": -50}
    assert found(run) == set()


def test_a_return_is_not_paid_for_capacity_that_was_left_unsold(settle):
    # 40 MW was free anyway. Spare adds 0.01 MW at $10,000.
    run = settle("AB,0.01,100,X Spare,100,100,Y", MAY, "S,Spare", "S,A,B,60,10000 M,A,B,200,10000")
    assert amounts(run) == {"M Spare": 100}
    assert found(run) == set()


@pytest.mark.parametrize(("back", "paid"), [("L1", 500), ("L2", 1000)])
def test_a_return_is_paid_for_the_capacity_that_it_adds_though_nothing_was_sold_before(settle, back, paid):
    # The pair carries 200 MW, against 150 on L2 alone and 100 on L1 alone.
    run = settle("L1,1,100,X L2,1,150,Y", MAY, f"S,{back}", "M,A,B,300,10")
    assert amounts(run) == {f"M {back}": paid}
    assert found(run) == set()


def three_lines(second_owner):
    return f"L1,1,100,X L2,1,100,{second_owner} L3,1,100,Z", MAY, "M,L1 M,L2", "S,A,B,190,10 M,B,A,150,-50"


def test_a_sole_owner_pays_for_outages_that_overload_only_together(settle):
    # Two lines carry the 190 MW. With one, 90 MW is bought back at $50.
    run = settle(*three_lines("X"))
    assert amounts(run) == {"M L1": -2250, "M L2": -2250}
    assert found(run) == set()


def test_two_owners_whose_outages_overload_only_together_are_a_finding(settle):
    run = settle(*three_lines("Y"))
    assert amounts(run) == {}
    assert found(run) == {"auction_effect_has_a_facility", "auction_revenue_covers_make_whole"}


def test_an_outage_pays_for_overloading_a_line_that_came_back(settle):
    # 240 MW was sold on L1 and L2. L2 and L3 carry 200, so 40 is bought back at $50.
    run = settle("L1,1,150,X L2,1,150,Y L3,1,100,Z", MAY, "S,L3 M,L1", "S,A,B,240,10 M,B,A,150,-50")
    assert amounts(run) == {"M L1": -2000}
    assert found(run) == set()


def test_weights_that_nearly_cancel_are_a_finding(settle):
    # X loses 199,900 and Y gains 200,200, and these weights share a charge of 300,000.
    bids = "S,A,B,150,5000 S,A,B,100,3000 S,A,B,200,1999"
    run = settle("L1,0.01,100,X L2,0.01,100,Y L3,0.01,100,Y", SUMMER, "S,L1", bids)
    assert amounts(run) == {"S L1": -300_000}
    assert found(run) == {"make_whole_shares_are_in_scale"}


def test_a_constraint_lost_from_a_stage_1_round_is_a_finding(settle, tmp_path):
    settle("L1,1,100,X L2,1,150,Y", SUMMER, "S,L2", "S,A,B,300,10")
    table = tmp_path / "sold/auction_constraints.csv"
    pd.read_csv(table).assign(constraint="Other", shadow_price=1, effect_mw=0).to_csv(table, index=False)
    run = tariff.run("nyiso/make-whole", tmp_path / "sold", from_day="2024-05-01", to_day="2024-05-31")
    assert found(run) == {"constraint_values_equal_auction_revenue"}


def test_the_run_records_what_the_solver_assumed(settle):
    run = settle("L1,1,100,X", SUMMER, "", "S,A,B,300,10")
    assert "Phase shifters keep their given settings" in str(run.record["assumptions"])
