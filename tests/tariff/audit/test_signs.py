"""Outputs whose positive amounts are charges, on made-up bills."""

import html
import re
from pathlib import Path

import pytest

import tariff

CHARGED, PAID, UNSTATED = ", positive: charged", ", positive: paid", ""
RULES = """rule bill[(party, month) in usage]: USD = usage[party, month].amount
rule fee[(party, month) in usage]: USD = 1 USD
rule size: number = 1
"""


@pytest.fixture(autouse=True)
def rates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rates.csv").write_text("date,value\n" + "".join(f"2023-0{n}-01,7.3\n" for n in range(3, 9)))


def settle(name, mill, sign=CHARGED, more=""):
    Path("book").mkdir(exist_ok=True)
    Path("book/rulebook.yaml").write_text(
        "title: Made-up bills\ntime_zone: America/New_York\n"
        f"outputs: {{bill: {{role: billed, party: party{sign}}}{more}}}\n"
        "inputs: {usage: {key: [party, month], columns: {party: text, month: month, amount: USD}}}\n"
        "versions: [{id: first, status: accepted, files: [rules.tariff]}]\n"
    )
    Path("book/rules.tariff").write_text(RULES)
    Path("usage.csv").write_text(f"party,month,amount\nMill,2023-06,{mill}\nFarm,2023-06,-10\n")
    return tariff.run("./book", "usage.csv", out=name)


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", Path(page).read_text("utf-8"))).split())


def refunded(**options):
    """Paid on the day that the bill was due, so with no interest."""
    run = tariff.refund("old", "new", "rates.csv", paid_on="2023-07-20", **options)
    return {party: value for party, _, value in run.outputs["principal"].itertuples(index=False)}["Mill"]


def test_the_sign_is_recorded_when_stated_and_changes_no_result():
    assert settle("old", 262).record["outputs"]["bill"]["positive"] == "charged"
    assert "positive" not in settle("new", 262, UNSTATED).record["outputs"]["bill"]
    assert Path("old/bill.csv").read_bytes() == Path("new/bill.csv").read_bytes()


def test_only_money_is_paid_or_charged():
    with pytest.raises(tariff.TariffError, match="neither paid nor charged"):
        settle("old", 262, more=", size: {positive: charged}")


def test_the_report_says_who_owes(cli):
    settle("old", 262)
    assert cli("report", "old", "--out", "report.html").status == 0
    text = words("report.html")
    for said in (
        "Mill owes 262.00",
        "Farm is paid 10.00",
        "net owe 252.00",
        "262.00 USD charged, 10.00 USD paid",
    ):
        assert said in text
    assert "positive is a charge to it" in text


def test_the_starter_bills_charges():
    book = tariff.new("mine")
    assert tariff.run(book, book / "data").record["outputs"]["bill"]["positive"] == "charged"


@pytest.mark.parametrize("before", [CHARGED, UNSTATED])
def test_a_party_loses_by_a_larger_charge(before):
    settle("old", 262, before), settle("new", 300)
    found = tariff.diff("old", "new", out="diff.html")
    assert found.impacts[0].gainers_and_losers == (0, 1)
    assert any("Only the new side" in note for note in found.notes) == (before == UNSTATED)
    text = words("diff.html")
    assert "$38.00 against the parties" in text
    assert "Mill +38.00" in text
    assert "so a positive difference is against the party" in text


@pytest.mark.parametrize(("mill", "farm"), [("300", "-10"), ("300 DR", "10 CR")])
def test_a_statement_that_charges_more_is_against_the_party(mill, farm):
    run = settle("old", 262)
    Path("bill.csv").write_text(f"party,month,amount\nMill,2023-06,{mill}\nFarm,2023-06,{farm}\n")
    tariff.reconcile(run, "bill", "bill.csv", columns={"value": "amount"}, out="plain.html")
    drafted = tariff.draft_map(run, "bill.csv").draft().settings
    tariff.reconcile_bill(run, "bill.csv", drafted, out="drafted.html")
    bare = {
        "charges": {
            "bill": {"rule": "bill", "columns": {"party": "party", "month": "month", "value": "amount"}}
        }
    }
    tariff.reconcile_bill(run, "bill.csv", bare, out="bare.html")
    for page in ("plain.html", "drafted.html", "bare.html"):
        assert "in 1 line, by a net $38.00 against the parties" in words(page)
        assert "A positive amount is charged to the party" in words(page)


def test_a_smaller_charge_is_refunded():
    settle("old", 300), settle("new", 262)
    assert refunded() == 38
    with pytest.raises(tariff.TariffError, match="`positive_is` is set to paid"):
        refunded(settings={"positive_is": "paid"})


def test_a_run_that_states_no_sign_needs_the_users_word():
    settle("old", 300, UNSTATED), settle("new", 262)
    with pytest.raises(tariff.TariffError, match="`bill` in the old run does not say so"):
        refunded()
    assert refunded(settings={"positive_is": "charged"}) == 38


@pytest.mark.parametrize(("before", "more"), [(PAID, ""), (CHARGED, ", fee: {role: billed, positive: paid}")])
def test_opposite_signs_are_not_refunded_together(before, more):
    settle("old", 300, before, more), settle("new", 262, CHARGED, more)
    with pytest.raises(tariff.TariffError, match=r"but (paid|charged) under"):
        refunded(settings={"positive_is": "charged"})
