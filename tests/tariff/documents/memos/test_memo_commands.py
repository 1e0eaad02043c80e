from hashlib import sha256
from pathlib import Path

import docx
import openpyxl
import pandas as pd
import pytest

import tariff


def read(path):
    """A Word memo's paragraphs by style, and its tables."""
    document, styled = docx.Document(path), {}
    for paragraph in document.paragraphs:
        styled.setdefault(paragraph.style.name, []).append(paragraph.text)
    return styled, [[[cell.text for cell in row.cells] for row in table.rows] for table in document.tables]


def test_a_comparison_opens_with_its_result_and_ends_with_its_basis(cli, shares):
    """100 USD is shared 1 to 2, and the proposal makes it 300."""
    outs = ["--out", "d.docx", "--out", "d.xlsx", "--out", "d.html", "--csv", "d.csv"]
    assert cli("diff", shares, "first", "idea", "loads.csv", *outs).status == 1
    styled, tables = read("d.docx")
    result = "For the data given, the new side makes a net difference of $200.00 against the parties"
    result += " under “charge”."
    assert styled["Result"] == [result]
    assert styled["Caution"][0].startswith("PROPOSAL")
    assert any("Skipped fee" in text for text in styled["Caution"])
    assert tables[0][1:] == [
        ["B", "-66.67", "-200.00", "-133.33"],
        ["A", "-33.33", "-100.00", "-66.67"],
        ["Total", "-100.00", "-300.00", "-200.00"],
    ]
    assert "100 300 USD" in styled["Formula"][0]
    rows = [row for table in tables for row in table]
    assert ["Tariff", "Made-up shares of a cost"] in rows
    assert ["loads.csv", sha256(Path("loads.csv").read_bytes()).hexdigest()] in rows
    assert ["charge", "Shared by load."] in rows
    assert openpyxl.load_workbook("d.xlsx")["Summary"]["A2"].value == result
    assert result in Path("d.html").read_text()


def test_a_comparison_without_data_claims_no_amount(shares):
    tariff.diff(shares, shares, versions=("first", "idea"), out="d.docx")
    styled, _ = read("d.docx")
    assert styled["Result"][0].endswith("no data was given, so no amounts are compared.")
    assert styled["Caution"][0].startswith("PROPOSAL")


def test_a_finding_on_both_sides_is_said_first(shares):
    Path("loads.csv").write_text("party,mw\nA,11\n")
    tariff.diff(shares, shares, "loads.csv", settings={"cost": "110 USD"}, out="d.docx")
    caution = read("d.docx")[0]["Caution"][0]
    assert "1 finding, so its amounts may be wrong" in caution
    assert "within_limit" in caution


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--csv impact.xlsx", "--csv writes a .csv file"),
        ("--html impact.docx", "--html writes a .html file"),
        ("--out a.docx --out impact.pdf", ".docx for a Word memo"),
        ("--out a.docx --out ./a.docx", "named twice"),
    ],
)
def test_a_wrong_name_is_refused_before_the_data_is_read(cli, shares, flags, cause):
    Path("loads.csv").write_text("party,mw\nA,unreadable\n")
    said = cli("diff", shares, "first", "idea", "loads.csv", *flags.split())
    assert (said.status, cause in said.err) == (2, True)
    assert sorted(path.name for path in Path().iterdir()) == ["loads.csv", "shares"]


def test_a_dispute_has_its_lines_their_notes_and_their_workings(shares):
    fees = pd.DataFrame({"party": ["A", "B", "C"], "amount": [10, 20, 30]})
    run = tariff.run(shares, {"fees": fees}, "loads.csv", out="run")
    Path("bill.csv").write_text("p,value\nA,10\nB,17.5\n")
    line = tariff.reconcile(run, "fee", "bill.csv").record["findings"][1]["id"]
    disputes = {line: {"status": "Raised", "note": "=See our letter"}}
    tariff.reconcile(run, "fee", "bill.csv", disputes=disputes, out=["r.docx", "r.xlsx", "r.html", "r.csv"])
    styled, tables = read("r.docx")
    assert styled["Result"][0].endswith("in 2 lines, by a net $32.50 against the parties.")
    assert tables[0][-1] == ["Total", "27.50", "60.00", "-32.50"]
    assert [row[:4] for row in tables[2][1:3]] == [
        ["C", "absent", "30.00", "-30.00"],
        ["B", "17.50", "20.00", "-2.50"],
    ]
    assert tables[2][2][4].endswith("Status: Raised\nNote: =See our letter")
    assert ["p.amount" in text for text in styled["Formula"]] == [True, True]
    assert ["Digest", tariff.verify(run).record["digest"]] in [row for table in tables for row in table]
    assert list(openpyxl.load_workbook("r.xlsx")["Lines"].values)[2][-2:] == ("Raised", "=See our letter")
    assert "Raised,'=See our letter" in Path("r.csv").read_text()
    assert "Note: =See our letter" in Path("r.html").read_text()
    for wrong in ({"no such line": {"note": "x"}}, {line: {"notes": "x"}}):
        with pytest.raises(tariff.TariffError, match="the line `"):
            tariff.reconcile(run, "fee", "bill.csv", disputes=wrong, out="again.docx")


def test_results_open_in_excel_with_their_accents(cli, shares):
    Path("loads.csv").write_text("party,mw\nHydro-Québec,1\n=B,2\n")
    tariff.run(shares, "loads.csv", out="run")
    assert cli("report", "run", "--out", "results.xlsx").status == 0
    book = openpyxl.load_workbook("results.xlsx")
    assert list(book["charge"].values) == [
        ("p", "value (USD)", "exact"),
        ("=B", pytest.approx(-200 / 3), "-200/3"),
        ("Hydro-Québec", pytest.approx(-100 / 3), "-100/3"),
    ]
    assert book["charge"]["A2"].data_type == "s"
    assert book["Summary"]["A3"].value.startswith("Skipped fee")


def test_a_bills_daily_line_is_worked_from_its_largest_hour(cli):
    tariff.init("nyiso/tcc", "mine")
    run = tariff.run("mine", "mine/data", out="run")
    Path("bill.csv").write_text("Code,tcc,Day,Amount\n903,T001,2024-11-03,1.00\n999,T001,2024-11-03,25.00\n")
    columns = {"day": "Day", "value": "Amount"}
    charges = {"TCC": {"rule": "hourly_payment", "only": {"Code": "903"}}}
    tariff.reconcile_bill(run, "bill.csv", {"columns": columns, "charges": charges}, out="b.docx")
    styled, tables = read("b.docx")
    assert styled["Result"][0].endswith("and has 1 unchecked amount.")
    assert any(
        "adds up 25 values of hourly_payment" in text for text in styled["Body Text"]
    )  # clocks go back
    assert [table[1][-1] for table in tables if table[0][0] == "First at"] == ["25.00"]


def test_a_bill_by_contract_names_its_holders_and_what_is_disputed(cli):
    """The sample pays T001 33,659.00 and T003 1,581.18, both A's, and charges B's T002 7,092.58."""
    tariff.init("nyiso/tcc", "mine")
    summary = cli("run", "mine", "mine/data", "--out", "run").out
    assert "no required row is missing" in summary and "taken as given: no row is required" in summary
    assert "or with .xlsx for a workbook" in cli("report", "run", "--out", "x.xls").err
    lines = "T001,2024-11,33659.00\nT002,2024-11,-7000.00\nNote: late fee of $250.00 applies\n"
    Path("bill.csv").write_text(f"tcc,month,value\n{lines}")
    disputes = {"tcc_payment|T003|2024-11": {"status": "disputed"}}
    tariff.reconcile("run", "tcc_payment", "bill.csv", disputes=disputes, out="r.docx")
    styled, tables = read("r.docx")
    assert styled["Result"][0].endswith("1 line is disputed, by a net $1,581.18 against the parties.")
    assert tables[0][:3] == [
        ["holder", "Statement", "Computed", "Difference"],
        ["Made-up Holder A", "33,659.00", "35,240.18", "-1,581.18"],
        ["Made-up Holder B", "-7,000.00", "-7,092.58", "+92.58"],
    ]
    assert [tables[1][0][:2], tables[3][0][0]] == [["tcc", "holder"], "tcc, month"]  # names are as written
    assert tables[1][1][:2] == ["T003", "Made-up Holder A"]
    assert [row[4].rpartition("\n")[2] for row in tables[3][1:3]] == ["Status: disputed", "Status: open"]
    (note,) = (table[1][1] for table in tables if table[0][0] == "First at")
    assert note == "“Note: late fee of $250.00 applies”"
