"""Reconcile and the refund, on made-up data. Every expected amount is worked out by hand."""

import io
import json
import re
from html import unescape

import docx
import openpyxl
import pandas as pd
import pytest

import tariff

RULEBOOK = """
title: Made up
time_zone: America/New_York
inputs:
  meters: {key: [meter], columns: {meter: text}}
  readings: {key: [meter, hour], columns: {meter: text, hour: hour, energy: MWh}}
outputs: {fee: {role: billed, party: meter}, cost: {role: supporting}}
versions: [{id: first, status: accepted, files: [rules.tariff]}]
"""
RULES = """
rule cost[(meter, hour) in readings]: USD
  assume "Made up."
  = -readings[meter, hour].energy * 10 USD/MWh

rule fee[meter in meters, month in months]: USD
  assume "Made up."
  = sum(readings[meter, hour].energy * 1 USD/MWh for (m, hour) in readings where m == meter)
"""
BILL = "Code,Account,Period,Amount\n200,A,2024-11,325.00 CR\n200,B,2024-11,57.00 CR\n900,B,2024-11,4.10 DR\n"
PLACE = "?run=runs/old&bill=bills/bill.csv"
CASE = f"{PLACE}&map=maps/iso.yaml"
MARKS = "notes/old/bill.csv.json"


def settle(root, name, each_hour=2):
    """On the day of 25 hours, A reads n MWh in the nth and B reads 2. So the fees are 325 and 50."""
    book = root / "rulebooks" / "own"
    book.mkdir(parents=True, exist_ok=True)
    (book / "rulebook.yaml").write_text(RULEBOOK)
    (book / "rules.tariff").write_text(RULES)
    hours = pd.date_range("2024-11-03", periods=25, freq="h", tz="America/New_York")
    rows = [(m, hour, n if m == "A" else each_hour) for m in "AB" for n, hour in enumerate(hours, 1)]
    data = {"readings": pd.DataFrame(rows, columns=["meter", "hour", "energy"])}
    (root / "runs").mkdir(exist_ok=True)
    return tariff.run(book, data | {"meters": pd.DataFrame({"meter": ["A", "B"]})}, out=root / "runs" / name)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return settle(tmp_path_factory.mktemp("drafts"), "old")


@pytest.fixture
def mapped(root, client, finish):
    settle(root, "old")
    client.post("/reconcile/bill?run=runs/old", data={"files": (io.BytesIO(BILL.encode()), "bill.csv")})
    assert "go" in finish(client.post(f"/reconcile/map{PLACE}", data={"name": "iso"}))


def differences(found):
    return [(f["id"], f["difference"]) for each in found.record["charges"].values() for f in each["findings"]]


def mark(client, page, status, note=""):
    stamp = re.search(r'name="line" value="fee\|B\|2024-11"><input[^>]*value="(\w+)"', page)[1]
    sent = {"line": "fee|B|2024-11", "stamp": stamp, "status": status, "note": note}
    return client.post(f"/reconcile/mark{CASE}", data=sent)


def words(path):
    return "\n".join(docx.Document(path).element.body.xpath(".//w:t/text()"))


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (BILL, {}),
        ("Account,Fee\nA,325\nB,57\n", {}),
        ("Account,Fee\nA,-325\nB,-57\n", {"signs": "charged"}),
        ("Account,Month,Amount,Side\nA,2024-11,325,CR\nB,2024-11,57,CR\n", {}),
        ("Account,Date,Amount\nA,2024-11-03,300\nA,2024-11-04,25\nB,2024-11-03,57\n", {}),
        ("Account,Settlement,Amount\nA,Initial,1\nA,Final,325\nB,Final,57\n", {}),
        ("Account,Version,Amount\nA,1,300\nA,2,25\nB,1,57\n", {"kind": "increments"}),
        ("Account,Amount\nA,300\nA,25\nB,57\n", {"repeats": "add"}),
    ],
)
def test_a_drafted_map_reads_the_bill(run, tmp_path, text, answers):
    (bill := tmp_path / "bill.csv").write_text(text)
    settings = tariff.draft_map(run, bill).draft(answers).settings
    assert differences(tariff.reconcile_bill(run, bill, settings)) == [("fee|B|2024-11", "7.00")]


def test_hours_ending_are_guessed(run, tmp_path):
    hours = ["1", "2", "2X", *map(str, range(3, 25))]
    rows = [
        f"{m},11/03/2024,{h},{-10 * n if m == 'A' else -20}" for m in "AB" for n, h in enumerate(hours, 1)
    ]
    (bill := tmp_path / "bill.csv").write_text("\n".join(["Account,Date,Hour Ending,Amount", *rows]))
    settings = tariff.draft_map(run, bill).draft({"dates": "month-first"}).settings
    found = tariff.reconcile_bill(run, bill, settings)
    assert (list(found.charges), found.verdict) == (["cost"], "The statement agrees with the run.")


def test_a_map_for_undated_lines_holds_no_date(run, tmp_path):
    (bill := tmp_path / "bill.csv").write_text("Account,Hour Ending,Amount\nA,1,-10\n")
    settings = tariff.draft_map(run, bill).draft().settings
    assert "2024" not in str(settings)
    assert tariff.reconcile_bill(run, bill, settings).charges["cost"].totals.loc["agrees", "lines"] == 1


def test_the_guesses_read_a_real_statement(shared):
    bill = next((shared / "other-markets" / "isone").glob("sr_dalocsum_*.csv"))
    run = tariff.run("isone/day-ahead-energy", bill)
    charges = tariff.draft_map(run, bill).draft().settings["charges"]
    assert {name: each["columns"]["value"]["heading"] for name, each in charges.items()} == {
        f"{part}_charge": f"Day Ahead {part.title()} Charge / Credit"
        for part in ("energy", "congestion", "loss")
    }
    assert not tariff.reconcile_bill(run, bill, tariff.draft_map(run, bill).draft().settings).differs


def test_a_finding_names_its_sheet(run, tmp_path):
    book = openpyxl.Workbook()
    for title, line in (("East", ["A", 325]), ("West", ["B", 57]), ("Late", ["A", 1]), ("Later", ["A", 2])):
        sheet = book.create_sheet(title)
        for row in (["meter", "month", "value"], [line[0], "2024-11", line[1]]):
            sheet.append(row)
    book.save(bill := tmp_path / "bill.xlsx")
    found = tariff.reconcile_bill(run, bill, {"charges": {"fee": {}}}, out=tmp_path / "memo.docx")
    findings = found.record["charges"]["fee"]["findings"]
    assert [(each["sheet"], each["line"]) for each in findings] == [("West", 2), ("Later", 2), ("Late", 2)]
    assert len({each["id"] for each in findings}) == 3
    assert "It repeats the key of line 2 of sheet East" in words(tmp_path / "memo.docx")


def test_the_command_and_the_workbench_write_the_same_dispute(mapped, root, client, finish, cli):
    page = client.get(f"/reconcile/differences{CASE}").text
    assert "/trace/?run=runs/old&rule=fee&at.meter=B&at.month=2024-11" in unescape(page)
    assert "Amounts that were not checked" in page and "4.10" in page
    assert mark(client, page, "disputed", "<b>See</b> our letter").json["counts"] == {"disputed": 1}
    assert "<b>See" not in client.get(f"/reconcile/differences{CASE}").text
    finish(client.post(f"/reconcile/dispute{CASE}", data={"ending": ".docx"}))
    memo = root / "documents" / "dispute-bill.docx"
    assert "Status: disputed" in words(memo) and "<b>See</b> our letter" in words(memo)
    files = ["work/runs/old", "work/bills/bill.csv", "--map", "work/maps/iso.yaml"]
    cli("reconcile", *files, "--marks", f"work/{MARKS}", "--out", "same.docx")
    assert (root.parent / "same.docx").read_bytes() == memo.read_bytes()
    finish(client.post(f"/reconcile/dispute{CASE}", data={"ending": ".xlsx"}))
    line = list(openpyxl.load_workbook(memo.with_suffix(".xlsx"))["Lines"].values)[1]
    assert line[-3:] == (
        "tariff explain runs/old fee meter=B month=2024-11",
        "disputed",
        "<b>See</b> our letter",
    )
    assert "download" in finish(client.post(f"/reconcile/dispute{CASE}", data={"ending": ".html"}))
    assert "&lt;b&gt;See" in memo.with_suffix(".html").read_text()
    assert tariff.verify(root / "runs" / "old").passed
    assert "maps/iso.yaml" in client.get(f"/reconcile/columns{PLACE}").text


def test_a_mark_does_not_outlive_its_amounts(mapped, root, client, finish):
    page = client.get(f"/reconcile/differences{CASE}").text
    mark(client, page, "accepted", "Too small to chase")
    assert mark(client, page, "disputed").status_code == 409  # the page has not seen the first mark
    page = client.get(f"/reconcile/differences{CASE}").text
    (root / "bills" / "bill.csv").write_text(BILL.replace("57.00", "5700.00"))
    assert mark(client, page, "accepted").status_code == 409
    page = client.get(f"/reconcile/differences{CASE}").text
    assert "Marks that no longer hold" in page and 'data-count="open">1<' in page
    finish(client.post(f"/reconcile/dispute{CASE}", data={"ending": ".docx"}))
    memo = words(root / "documents" / "dispute-bill.docx")
    assert "leaves out 1 earlier mark" in memo and "Too small" not in memo
    client.post(f"/reconcile/forget{CASE}", data={"line": "fee|B|2024-11"})
    assert json.loads((root / MARKS).read_text()) == {}


@pytest.mark.parametrize("choice", ["only=meter=A", "tolerance=7"])
def test_a_party_or_a_tolerance_narrows_the_differences(mapped, client, choice):
    page = client.get(f"/reconcile/differences{CASE}&{choice}").text
    assert '<option value="meter=B">B</option>' in page and 'class="difference"' not in page


def test_a_damaged_file_of_marks_is_refused_and_kept(run, tmp_path):
    (bill := tmp_path / "bill.csv").write_text("meter,month,value\nA,2024-11,1\n")
    (file := tmp_path / "marks.json").write_text("[1]")
    found = tariff.reconcile(run, "fee", bill)
    with pytest.raises(tariff.TariffError, match="not a file of marks"):
        tariff.marks(found, file).set("fee|A|2024-11", "disputed")
    assert file.read_text() == "[1]"
    with pytest.raises(tariff.TariffError, match="inside the run"):
        tariff.marks(found, run.folder / "marks.json")
    with pytest.raises(tariff.TariffError, match="no file of marks"):
        tariff.reconcile(run, "fee", bill, disputes=tmp_path / "misspelt.json")


def test_a_map_that_cannot_read_its_bill_is_not_saved(mapped, root, client, finish):
    reply = finish(client.post(f"/reconcile/map{PLACE}", data={"name": "bad", "answer:amount": "Account"}))
    assert reply["errors"] and [path.name for path in (root / "maps").iterdir()] == ["iso.yaml"]
    assert "already a map" in client.post(f"/reconcile/map{PLACE}", data={"name": "iso"}).json["html"]


def test_a_refund(root, client, finish):
    """B's fee rises from 50 to 2,500. It is paid on the day that the bill was due, so without interest."""
    settle(root, "old"), settle(root, "new", each_hour=100)
    rates = "date,value\n" + "".join(f"2024-{month:02}-01,8\n" for month in range(1, 13))
    client.post("/reconcile/refund/files/rates", data={"files": (io.BytesIO(rates.encode()), "prime.csv")})
    assert "data/rates/prime.csv" in client.get("/reconcile/refund/").text
    asked = {"old": "runs/old", "new": "runs/new", "rates": "data/rates/prime.csv"}
    reply = finish(
        client.post("/reconcile/refund/", data=asked | {"paid_on": "2024-12-05", "days_to_pay": "5"})
    )
    said = "B is refunded $2,450.00 ($2,450.00 of principal and $0.00 of interest)"
    assert said in client.get(reply["go"]).text
    assert said in words(root / "documents" / "refund-new.docx")


def test_a_warning_that_opens_with_a_files_name_takes_no_capital(root, client, finish):
    settle(root, "old")
    bill = b"meter,month,value\nA,2024-11,325\nB,2024-11,57\nNote: late fee of $250.00 applies\n"
    client.post("/reconcile/bill?run=runs/old", data={"files": (io.BytesIO(bill), "bill.csv")})
    finish(client.post(f"/reconcile/map{PLACE}", data={"name": "iso"}))
    assert " data-as-written>bill.csv: left out" in client.get(f"/reconcile/differences{CASE}").text
