import csv
import shlex
import shutil
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import tariff

ODD = ["=1+1", "<script>", "'quoted", "Café, Inc.", "Total", "<r>&</r>"]


def settle(shares, **amounts):
    fees = pd.DataFrame(amounts.items(), columns=["party", "amount"])
    return tariff.run(shares, {"fees": fees}, "loads.csv", out="run")


@pytest.fixture(scope="module")
def settled_once(tmp_path_factory):
    data = {"fees": pd.DataFrame({"party": ["A"], "amount": [1]})}
    data["loads"] = pd.DataFrame({"party": ["B"], "mw": [1]})
    return tariff.run(
        Path(__file__).parents[1] / "shares", data, out=tmp_path_factory.mktemp("once") / "run"
    ).folder


@pytest.fixture
def small_run(cli, settled_once):
    shutil.copytree(settled_once, "run")
    Path("loads.csv").write_text("party,mw\nB,1\n")


def statement(text):
    Path("bill.csv").write_text(text)
    return "bill.csv"


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    book.save("bill.xlsx")
    return "bill.xlsx"


def test_each_kind_of_line_largest_first_with_totals_that_tie_out(cli, shares):
    settle(shares, A="1234.5", B="-22.47", C=300, D=40, E=0, F=7)
    bill = statement('Bill\n\nP,VALUE\na,"$1,234.50"\nB,(20.47)\nD,41\nD,40\nZ,-500\nF,7.01\nTotal,802.04\n')
    said = cli("reconcile", "run", "fee", bill, "--tolerance", "0.01", "--json")
    assert said.status == 1
    assert [(f["status"], f["key"]["p"], f["difference"], f["line"]) for f in said.json["findings"]] == [
        ("extra", "Z", "-500.00", 8),
        ("missing", "C", "-300.00", None),
        ("duplicate", "D", "41.00", 6),
        ("differs", "B", "2.00", 5),
    ]
    assert {name: tuple(total.values()) for name, total in said.json["totals"].items()} == {
        "run": (6, "1559.03"),
        "differs": (1, "2.00"),
        "missing": (1, "-300.00"),
        "extra": (1, "-500.00"),
        "duplicate": (1, "41.00"),
        "within tolerance": (1, "0.01"),
        "zero": (1, "0.00"),
        "agrees": (2, "0.00"),
        "statement": (6, "802.04"),
    }
    text = cli("reconcile", "run", "fee", bill, "--top", "3").out
    assert "5 findings" in text and "2 more not shown" in text and "repeats the key of line 7" in text


def test_a_wrong_total_differs_though_every_line_agrees(cli, shares):
    settle(shares, A=1, B=2)
    assert cli("reconcile", "run", "fee", statement("p,value\nA,1\nB,2\nC, $ -  \nTotal:,3\n")).status == 0
    said = cli("reconcile", "run", "fee", statement("p,value\nA,1\nB,2\n,4\n"))
    assert (said.status, "but its lines add up to 3.00" in said.out) == (1, True)


def test_flipped_signs_other_columns_and_sheets(cli, shares):
    settle(shares, A=1, B=-2, C=0)
    rows = [["Made-up bill"], ["Who", "value", "Amount due"], ["A", 9, -1], ["B", 9, 2], ["C", 9, 0]]
    bill = workbook(October=rows[:3], November=rows)
    command = ["reconcile", "run", "fee", bill, "--column", "p=who", "--column", "value=Amount Due"]
    assert "Choose one with --sheet" in cli(*command).err
    said = cli(*command, "--sheet", "november")
    assert said.out.count("the sign is flipped") == 2
    assert "Every line has the opposite sign" in said.out and "add --flip-sign" in said.out
    assert cli(*command, "--sheet", "november", "--flip-sign").status == 0


def test_odd_names_reconcile_and_stay_text(cli, shares):
    run = settle(shares, **{name: number for number, name in enumerate(ODD, 1)})
    rows = [["p", "value"], *([name, number] for number, name in enumerate(ODD, 1))]
    for bill in ("run/fee.csv", workbook(S=rows), run.outputs["fee"].sort_values("p")[::-1]):
        assert not tariff.reconcile(run, "fee", bill).differs
    found = tariff.reconcile(run, "fee", statement("p,value\n"), out="out.xlsx")
    assert found.lines["p"].tolist() == ODD[::-1]
    for line in found.lines.itertuples():
        assert cli(*shlex.split(line.explain)[1:], "--json").json["value"] == str(line.run)
    cells = list(openpyxl.load_workbook("out.xlsx")["Lines"])[1:]
    assert [(row[1].value, row[1].data_type, row[4].value) for row in cells[::-1]] == [
        (name, "s", -number) for number, name in enumerate(ODD, 1)
    ]
    tariff.reconcile(run, "fee", "bill.csv", out="out.csv")
    last = list(csv.reader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines()))[-1]
    assert last[:5] == ["missing", "'=1+1", "", "1.00", "-1.00"]


def test_fractions_rounding_versions_and_other_rules(shares):
    run = tariff.run(shares, "loads.csv", out="run")  # 100 USD is shared 1 to 2; the proposal makes it 300
    assert not tariff.reconcile(run, "charge", "run/charge.csv").differs
    found = tariff.reconcile(run, "charge", statement("p,value\nA,-33.33\nB,-200\n"))
    assert found.lines["difference"].tolist() == [Fraction(-400, 3), Fraction(1, 300)]
    assert found.lines["note"].tolist() == [
        "possible cause: it is the result under version idea, a proposal",
        "possible cause: it is the run's value rounded to two places",
    ]
    assert found.totals["amount"]["statement"] == Decimal("-233.33")
    frame = pd.DataFrame({"p": ["A", "B", "B"], "value": [1000.0, 1500.5, 499.5]})  # in kW
    assert set(tariff.reconcile(run, "size", frame).lines["note"].str.contains("add up")[:2]) == {True}
    proposed = tariff.run(shares, "loads.csv", version="idea")
    record = tariff.reconcile(proposed, "charge", "run/charge.csv").record
    assert record["proposal"] and record["findings"][0]["causes"][0]["version"] == "first"


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("p,value\nA,\nB,1\n", [], "bill.csv:2: error: `value` is blank"),
        ("p,value\nA,n/a\n", [], "`n/a` is not a number"),
        ("p,amount\nA,1\n", [], "no column `value` among `p` and `amount`"),
        ("p,value,Value\nA,1,2\n", [], "more than one column"),
        ("", [], "the statement is empty"),
        ("p,value,exact\nA,5,1/3\n", [], "`value` is not the number in `exact`"),
        ("p,value\nA,1\n", ["--only", "p=B"], "neither the run nor the statement"),
        ("p,value\n", ["--tolerance", "-1"], "it is negative"),
        ("p,value\n", ["--column", "q=x"], "has no index `q`"),
        ("p,value\n", ["--out", "run/x.csv"], "inside the run folder"),
        ("p,value\n", ["--out", "bill.csv", "--overwrite"], "a file that is being read"),
        ("p,value\n", ["--out", "loads.csv", "--overwrite"], "is not a reconciliation"),
    ],
)
def test_refusals(cli, small_run, text, flags, message):
    said = cli("reconcile", "run", "fee", statement(text), *flags)
    assert (said.status, said.out) == (2, "")
    assert message in said.err


@pytest.mark.parametrize("out", ["out.csv", "out.xlsx"])
def test_an_export_is_replaced_only_when_asked(cli, small_run, out):
    command = ["reconcile", "run", "fee", "run/fee.csv", "--out", out]
    assert [cli(*command, *more).status for more in ([], [], ["--overwrite"])] == [0, 2, 0]


@pytest.fixture(scope="module")
def hourly(tmp_path_factory):
    """Two meters on the day that clocks go back. In its nth hour they read 100.01 n n and 7,000.03 n MWh."""
    folder = tmp_path_factory.mktemp("hourly")
    (folder / "rulebook.yaml").write_text("""
title: Made up
time_zone: America/New_York
inputs:
  meters: {key: [meter, hour], columns: {meter: text, hour: hour, energy: MWh}}
outputs: [bill]
versions: [{id: first, status: accepted, files: [rules.tariff]}]
""")
    (folder / "rules.tariff").write_text("""
rule cost[m in meters.meter, month in months]: USD
  assume "Made up."
  = sum(meters[m, hour].energy * 1 USD/MWh for hour in hours(month))

rule bill[month in months]: USD
  assume "Made up."
  = sum(cost[m, month] for m in meters.meter)

rule seventh[month in months]: USD
  assume "Made up."
  let share = round(bill[month] / 7, 0.01 USD)
  = 10 USD - (if month == month then max(share, 0 USD) else 0 USD)
""")
    hours = pd.date_range("2024-11-03", periods=25, freq="h", tz="America/New_York")
    rows = [("A", hour, n * n * Decimal("100.01")) for n, hour in enumerate(hours, 1)]
    rows += [("B", hour, n * Decimal("7000.03")) for n, hour in enumerate(hours, 1)]
    return tariff.run(folder, {"meters": pd.DataFrame(rows, columns=["meter", "hour", "energy"])})


@pytest.mark.parametrize(
    ("rule", "amount", "note"),
    [  # the bill is 100.01 x 5,525 + 7,000.03 x 325 = 2,827,565.00
        ("bill", "2805664.82", "the hour 2024-11-03 01:00 EST, which clocks repeat, is left out"),
        ("bill", "3065072.00", "the hour 2024-11-03 23:00 EST is counted twice"),  # plus 237,507.00
        ("bill", "2792564.85", "the hour 2024-11-03 03:00 EST of m=B is left out"),  # less 35,000.15
        ("bill", "2805664.83", ""),
        ("seventh", "-402909.14", ""),
        ("seventh", "-402913.57", "the hour 2024-11-03 00:00 EDT is left out"),  # 10 - 2,820,464.96 / 7
        ("seventh", "-403942.14", "the hour 2024-11-03 00:00 EDT of m=A is counted twice"),
    ],
)
def test_one_hour_is_found_through_sums_factors_and_rounding(hourly, rule, amount, note):
    frame = pd.DataFrame({"Month": [date(2024, 11, 1)], "value": [amount]})
    assert tariff.reconcile(hourly, rule, frame).lines["note"].tolist() == [
        note and f"possible cause: {note}"
    ]


def test_only_narrows_both_sides_and_stands_for_a_column(hourly):
    frame = pd.DataFrame({"m": ["A", "B"], "value": ["552555.25", 1]})
    found = tariff.reconcile(hourly, "cost", frame, only={"m": "a", "month": "Nov 2024"})
    assert (found.differs, found.record["statement"]["left_out"], len(found.lines)) == (False, 1, 1)


def test_november_2024_without_its_repeated_hour(shared):
    case, prices = shared / "cases/tcc", shared / "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip"
    run = tariff.run("nyiso/tcc", case / "input", prices, extra_outputs=["hourly_payment"])
    assert not tariff.reconcile(run, "tcc_payment", case / "expected/tcc_payment.csv").differs
    hours = run.outputs["hourly_payment"].merge(pd.read_csv(case / "input/tccs.csv")[["tcc", "holder"]])
    kept = hours[hours["hour"] != pd.Timestamp("2024-11-03T01:00-05:00")]
    bill = kept.groupby("holder")[["value"]].sum()
    findings = tariff.reconcile(run, "holder_payment", bill, only={"month": "2024-11"}).record["findings"]
    assert {finding["causes"][0]["hour"] for finding in findings} == {"2024-11-03 01:00 EST"}


def test_a_proposal_whose_mark_was_removed_is_refused(cli, shares):
    tariff.run(shares, "loads.csv", version="idea", out="run")
    record = Path("run/run.json")
    record.write_text(record.read_text().replace('"proposal": true', '"proposal": false'))
    for command in ("reconcile run charge run/charge.csv", "report run charge p=A --out a.xlsx"):
        said = cli(*command.split())
        assert (said.status, "does not match the run's rule files" in said.err) == (2, True)
