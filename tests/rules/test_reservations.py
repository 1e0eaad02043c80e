import csv
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import tariff

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "fixtures" / "nyiso" / "reservations"


def values(path):
    with open(path, newline="") as file:
        return {(row["owner"], row["zone_pair"]): Fraction(row["value"]) for row in csv.DictReader(file)}


def test_the_independent_case_matches_to_nine_places(shared, cli):
    case = shared / "cases" / "reservations"
    period = ("--from", "2004-05-01", "--to", "2004-10-31")
    assert cli("run", "nyiso/reservations", case / "input", *period, "--out", "run").status == 0
    found = {key: round(value, 9) for key, value in values("run/rcrr_allocation.csv").items()}
    assert found == values(case / "expected" / "rcrr_allocation.csv")


def test_the_diff_shows_what_the_filing_letter_lists():
    book = "nyiso/reservations"
    changes = tariff.diff(book, book, versions=("2003-12-12", "2004-03-03")).record["changes"]
    found = {change["name"]: change for change in changes}
    assert found.pop("etcnl_sale_limit")["action"] == "repealed"
    assert {name: change["verdict"] for name, change in found.items()} == {
        "allocation_factor": "same meaning",
        "rcrr_sale_limit": "meaning changed",
        "feasibility_items": "meaning changed",
        "etcnl": "meaning changed",
    }
    assert [(each["old"], each["new"]) for each in found["etcnl"]["details"][:2]] == [
        ("Pierce Rd 230kV", "PJM Proxy Bus"),
        ("Hudson Valley Zone", "Capital Zone"),
    ]


def test_selling_economic_value_was_a_finding_until_the_compliance_filing(cli):
    then = cli("run", "nyiso/reservations", SAMPLE, "--known-on", "2004-02-15", "--out", "then")
    assert then.status == 1
    for named in ("Made-up Owner A", "tcc_sales.csv:2", "section 6.7"):
        assert named in then.out
    assert cli("run", "nyiso/reservations", SAMPLE, "--out", "now").status == 0


def test_of_two_capacities_the_first_is_for_summer(cli):
    """No printed entry has two, so the worked examples cannot tell the seasons apart."""
    table = shutil.copytree(ROOT / "rules" / "nyiso" / "reservations", Path("mine")) / "etcnl.tariff"
    table.write_text(table.read_text().replace("| 193        | 193 ", "| 193        | 7   "))
    period = ("--from", "2004-10-31", "--to", "2004-11-01")
    assert cli("run", "mine", SAMPLE, *period, "--output", "etcnl_capacity", "--out", "run").status == 0
    with open("run/etcnl_capacity.csv", newline="") as file:
        found = {row["season"]: row["value"] for row in csv.DictReader(file) if row["entry"] == "21"}
    assert found == {"Summer 2004": "193", "Winter 2004-2005": "7"}


def changed(tmp_path, name, old, new):
    """The findings on the sample, with the lines of one file that hold `old` changed, or dropped."""
    path = shutil.copytree(SAMPLE, tmp_path / "data") / f"{name}.csv"
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line.replace(old, new) for line in lines if new or old not in line))
    return tariff.run("nyiso/reservations", path.parent).record["findings"]


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("interface_revenue", "Summer 2000", "", "Summer 2000"),
        ("interface_revenue", "Summer 2003", "", "Summer 2003"),
        ("rcrr_totals", "West-Genesee", "", "`rcrr_totals`"),
        ("interface_revenue", "Owner A", "Owner AA", "notified_owner_has_revenue"),
        ("interface_revenue", "250000", "-449999", "allocation_factors_are_in_proportion"),
        ("auction_timeline", "03-10", "03-16", "notices_are_due_before_elections"),
    ],
)
def test_unsound_data_is_a_finding(tmp_path, name, old, new, said):
    assert any(said in finding["text"] for finding in changed(tmp_path, name, old, new))


def test_an_auction_that_does_not_count_need_not_be_given(tmp_path):
    assert changed(tmp_path, "interface_revenue", "Summer 2004", "") == []
