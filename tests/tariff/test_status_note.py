from pathlib import Path

import docx
import openpyxl


def test_a_status_is_never_shown_without_its_note(cli, shares):
    manifest = shares / "rulebook.yaml"
    manifest.write_text(manifest.read_text().replace("accepted,", "accepted, status_note: <in part>,"))
    shown = "accepted: <in part>"
    assert shown in cli("run", shares, "loads.csv", "--out", "out").out
    assert shown in cli("show", shares).out
    assert shown in cli("explain", "out", "charge", "p=A").out
    cli("show", shares, "--version", "first", "--html", "rules.html")
    cli("report", "out", "--out", "report.html")
    for page in ("rules.html", "report.html"):
        text = Path(page).read_text(encoding="utf-8").lower()
        assert "accepted: &lt;in part&gt;</span>" in text and ">accepted</span>" not in text
    cli("report", "out", "charge", "p=A", "--out", "charge.xlsx")
    assert shown in str(list(openpyxl.load_workbook("charge.xlsx").worksheets[0].values))
    cli("reconcile", "out", "charge", "out/charge.csv", "--out", "bill.docx")
    tables = docx.Document("bill.docx").tables
    assert shown in [cell.text for table in tables for row in table.rows for cell in row.cells]


def test_the_tcc_rulebook_says_that_its_equation_is_not_the_filed_one(cli):
    assert "accepted: not the filed equation" in cli("show", "nyiso/tcc").out
