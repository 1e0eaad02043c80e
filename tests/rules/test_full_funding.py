"""Full TCC funding and closed books, on random made-up markets with sub-cent amounts of both signs."""

import random

import pytest

import tariff

NODES, OWNERS, ROUNDS = "ABC", ["North", "South", "East"], ["First", "Second", "June"]
HOURS = [f"{day} {hour:02}:00" for day in ("2024-06-30", "2024-07-01") for hour in range(24)]


def write_market(folder, seed):
    rng = random.Random(seed)

    def numbers(count, low=-90):
        return ",".join(f"{rng.uniform(low, 90):.3f}" for _ in range(count))

    def path():
        return ",".join(rng.sample(NODES, 2))

    def spell():
        return ",".join(sorted(rng.sample(HOURS, 2)))

    def owner():
        return rng.choice(OWNERS)

    tables = {
        "day_ahead_prices: location,hour,lbmp,losses,posted_congestion": [
            f"{n},{h},{numbers(3)}" for n in NODES for h in HOURS
        ],
        "energy_schedules: schedule,hour,location,withdrawal_mwh,injection_mwh": [
            f"{n},{h},{n},{numbers(2, 0)}" for n in NODES for h in HOURS
        ],
        "bilateral_schedules: transaction,hour,poi,pow,mwh": [
            f"B,{h},{path()},{numbers(1, 0)}" for h in HOURS[::5]
        ],
        "tccs: tcc,holder,poi,pow,mw,start,end": [
            f"{t},{rng.choice('XY')},{path()},{numbers(1, 0)},2024-06-01,2024-{end}"
            for t, end in enumerate(["06-15", "06-30", "07-31"])
        ],
        "constraint_hours: constraint,hour,shadow_price,tcc_flow,grandfathered_flow,scheduled_flow": [
            f"{c},{h},{numbers(4)}" for c in "KL" for h in HOURS[::3]
        ],
        "outages: outage,owner,start,end": [f"{o},{owner()},{spell()}" for o in "12"],
        "outage_impacts: outage,constraint,overload_mw": [f"{o},K,{numbers(1, 0)}" for o in "12"],
        "returns_to_service: facility,owner,start,end": [f"Cable,Isle,{spell()}"],
        "return_impacts: facility,constraint,relief_mw": ["Cable,L,5"],
        "auction_rounds: round,kind,sub_auction,capacity_sold": [
            "First,stage 1,Summer,10",
            "Second,stage 1,Summer,20",
            "June,reconfiguration,,",
        ],
        "auction_terms: round,first_month,last_month": [
            "First,2024-05,2024-10",
            "Second,2024-05,2024-10",
            "June,2024-06,2024-06",
        ],
        "auction_prices: round,node,price,but_for_price": [
            f"{r},{n},{numbers(2)}" for r in ROUNDS for n in NODES
        ],
        "auction_awards: round,bid,bidder,poi,pow,mw": [
            f"{r},{b},X,{path()},{numbers(1)}" for r in ROUNDS for b in "12"
        ],
        "facility_flows: round,facility,owner,from_node,to_node,"
        "initial_mw,final_mw,but_for_initial_mw,but_for_mw": [
            f"{r},{f},{owner()},{path()},{numbers(4)}" for r in ROUNDS for f in "FGH"
        ],
        "auction_constraints: round,constraint,shadow_price,actual_flow,basecase_flow": [
            f"{r},{c},{numbers(3)}" for r in ROUNDS for c in "KL"
        ],
        "auction_changes: round,facility,owner,change": [
            f"{r},{f},{owner()},{rng.choice(['outage', 'return'])}" for r in ROUNDS for f in "PQR"
        ],
        "auction_impacts: round,facility,constraint,impact_mw": [
            f"{r},{f},{c},{numbers(1, -20)}" for r in ROUNDS for f in "PQR" for c in "KL"
        ],
        "other_revenue: owner,month,etcnl,residual_tccs,grandfathered": [
            f"Town,{m},{numbers(3, 0)}" for m in ("2024-06", "2024-07")
        ],
    }
    folder.mkdir()
    for heading, rows in tables.items():
        name, header = heading.split(": ")
        (folder / f"{name}.csv").write_text("\n".join([header, *rows]))
    return str(folder)


@pytest.mark.parametrize("seed", range(3))
def test_holders_are_paid_in_full_and_the_books_close(seed, tmp_path):
    run = tariff.run("nyiso/make-whole", write_market(tmp_path / "data", seed))
    assert "owner_bill" in run.record["outputs"]
    # Random tables do not fit each other, which the checks of data say. The books must close all the same.
    assert [each for each in run.record["findings"] if each["kind"] not in ("check", "gap")] == []


def test_funding_breaks_if_the_residual_leaves_out_make_whole(tmp_path, cli):
    assert cli("init", "nyiso/make-whole", str(tmp_path / "mine")).status == 0
    bill = tmp_path / "mine" / "bill.tariff"
    bill.write_text(bill.read_text().replace("- sum(owner_make_whole[", "- 0 * sum(owner_make_whole["))
    run = tariff.run(str(tmp_path / "mine"), write_market(tmp_path / "data", 0))
    assert "full_tcc_funding" in str(run.record["findings"])
