"""From an empty folder to a dispute and a refund, in a browser. The prices are real, and the bill made up."""

import csv
from decimal import Decimal

import docx
import pytest

from tests.tariff.workbench.journeys import link, press, settle_november, trace_an_hour
from tests.tariff.workbench.test_reconcile_screen import settle, words

pytestmark = pytest.mark.slow
NOTE = "Our contract was in force at 17:00 on 29 November."


def made_up_bill(shared, path):
    """The independent amounts, but T002 lacks an hour, T005 has the wrong sign, and there is a fee."""
    with (shared / "cases/tcc/expected/tcc_payment.csv").open() as file:
        amounts = {row["tcc"]: Decimal(row["value"]) for row in csv.DictReader(file)}
    amounts["T002"] += Decimal("6452.33")
    amounts["T005"] *= -1
    lines = [("TCC rent", tcc, amount) for tcc, amount in amounts.items()] + [("Admin fee", "T001", -25)]
    rows = [f"{code},{tcc},2024-11,{abs(x):.2f} {'CR' if x > 0 else 'DR'}" for code, tcc, x in lines]
    path.write_text("\n".join(["Charge Code,Contract ID,Billing Period,Amount", *rows]))
    return path


def download(page, role, name):
    with page.expect_download() as started:
        page.get_by_role(role, name=name).click()
    return started.value.path()


def test_november_prices_to_a_disputed_line(page, served, shared, accessible, tmp_path):
    settle_november(page, shared)
    trace_an_hour(page)
    link(page, "Check a bill").click()
    page.get_by_role("heading", name="Add the bill").wait_for()
    accessible(page)
    page.locator("input[type=file]").set_input_files(made_up_bill(shared, tmp_path / "november.csv"))

    assert page.get_by_label("Code “TCC rent”").input_value() == "tcc_payment"
    assert page.get_by_label("Column of the tcc").input_value() == "Contract ID"
    page.get_by_label("Signs").select_option("paid")
    page.get_by_label("Column of CR or DR").wait_for(state="detached")
    page.get_by_label("Signs").select_option("CR")
    page.get_by_label("Column of CR or DR").wait_for()
    press(page, "Preview")
    assert "+6,649.35" in page.locator("#preview table").inner_text()  # 6,452.33 + 2 * 98.51
    accessible(page)
    press(page, "Save the map and compare")

    first, second = (page.get_by_role("article", name=name) for name in ("T002", "T005"))
    assert "the sign is flipped" in second.inner_text()
    second.get_by_label("Accepted").check()
    first.get_by_label("Open").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Tab")
    page.keyboard.type(NOTE)
    memo = download(page, "button", "Download the dispute in Word")  # the note is saved on the way
    rows = [[cell.text for cell in row.cells] for each in docx.Document(memo).tables for row in each.rows]
    line = next(row for row in rows if row[0] == "T002, 2024-11")
    assert line[1:4] == ["-281,148.59", "-287,600.92", "+6,452.33"]
    assert "Status: disputed" in line[4] and NOTE in line[4]
    assert ["Disputed", "1", "+6,452.33"] in rows and ["Accepted", "1", "+197.02"] in rows
    assert "Admin fee" in words(memo) and "20.2.3" in words(memo)
    accessible(page)

    page.reload()
    assert first.get_by_label("Disputed").is_checked() and first.get_by_role("textbox").input_value() == NOTE
    first.get_by_role("link", name="Trace the computed amount").click()
    assert "-287,600.92" in page.locator(".headline", has_text="tcc_payment").inner_text()

    link(page, "Reconcile").click()
    link(page, "Choose a run").click()
    page.get_by_role("heading", name="Which run").wait_for()
    accessible(page)
    link(page, "runs/November").click()
    bill = served.root / "bills" / "november.csv"
    bill.write_text(bill.read_text().replace("98.51", "9851.00") + "\nTotal,,,5.00 DR")
    link(page, "bills/november.csv").click()
    page.get_by_role("heading", name="Use a saved map").wait_for()
    accessible(page)
    press(page, "Compare with this map")
    page.get_by_role("heading", name="Marks that no longer hold").wait_for()
    assert "Totals that do not add up" in page.get_by_label("The result").inner_text()
    assert "This was accepted when billed 98.51" in second.inner_text()
    assert second.get_by_label("Open").is_checked() and first.get_by_label("Disputed").is_checked()
    accessible(page)
    second.get_by_role("textbox").fill("Typed, and not yet saved")
    page.reload()
    second.get_by_text("Saved", exact=True).wait_for()
    with page.expect_event("load"):
        press(page, "Dispute them")
    assert second.get_by_label("Disputed").is_checked()
    assert second.get_by_role("textbox").input_value() == "Typed, and not yet saved"


def test_two_runs_to_a_refund_report(page, served, shared, accessible):
    settle(served.root, "old"), settle(served.root, "new", each_hour=100)
    link(page, "Reconcile").click()
    link(page, "Work out a refund").click()
    page.get_by_label("Day of payment").fill("2025-06-30")
    press(page, "Work out the refund")
    page.get_by_text("there are no prime rates").wait_for()
    accessible(page)
    page.get_by_label("Drop the prime rates").set_input_files(shared / "other-markets/ferc/MPRIME.csv")
    page.get_by_text("Saved as data/rates/MPRIME.csv").wait_for()
    press(page, "Work out the refund")
    assert "$2,450.00 of principal" in words(download(page, "link", "Download the Word report"))
    accessible(page)
