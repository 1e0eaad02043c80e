"""The File screen in a browser. The dockets and the filings are made up."""

import re

import docx
import pytest
from playwright.sync_api import expect

import tariff

pytestmark = pytest.mark.slow
expect.set_options(timeout=45_000)


def press(page, name):
    page.get_by_role("button", name=name).click()


def type_at_end(page, text, erase=0):
    page.get_by_role("textbox", name="Text of").focus()
    page.keyboard.press("Control+End")
    for _ in range(erase):
        page.keyboard.press("Backspace")
    page.keyboard.type(text)


def test_a_dated_filing_on_the_stop_loss_reaches_its_memo(page, served, accessible):
    """From July 2015 a day counts a tenth, and not a fifth. June stays as it was.

    In June Ash pays 108,000; Birch is paid 60,000, Cedar 12,000 and Dogwood 4,800; 31,200 carries over.
    In July one day counts. Ash is (1,920 - 1,680) / 24 = 10 MW short at 5,000 a MW, and pays 10,000 at a
    fifth or 5,000 at a tenth.
    Cedar is 8.125 MW over, and is paid in full: 8,125 or 4,062.50. Birch is owed more than the rest of the
    pool, and takes that: 31,200 + 10,000 - 8,125 = 33,075, or 31,200 + 5,000 - 4,062.50 = 32,137.50.
    """
    assert not list(served.root.iterdir())
    page.get_by_role("link", name="File", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Which rules")
    accessible(page)
    page.get_by_role("link", name="Critical Operating Day Performance Incentive").click()
    page.get_by_label("Search the rules").fill("fifth for each day")
    page.get_by_label("One fifth for each day").check()
    page.get_by_label("Docket", exact=True).fill("MADE-UP-1")
    page.get_by_label("Filed on").fill("2015-06-15")
    page.get_by_label("Effective from").fill("2015-07-01")
    accessible(page)
    press(page, "Start the filing")

    expect(page.locator("#working")).to_contain_text("= 0.2")
    type_at_end(page, "tenn, 1)", erase=len("5, 1)\n"))
    expect(page.locator("#verdict")).to_contain_text("tenn")
    accessible(page)
    type_at_end(page, "10, 1)", erase=len("tenn, 1)"))
    expect(page.locator("#formula mfrac")).to_contain_text("10")
    expect(page.locator("#working")).to_contain_text("= 0.1")
    accessible(page)
    press(page, "Save and continue")

    with page.expect_navigation(url=re.compile("rule=charge")):
        page.get_by_label("Result to check").select_option("charge")
    with page.expect_navigation():
        page.get_by_label("Start from the inputs of").select_option("Below, between and above the baselines")
    page.get_by_label("Name of the example").fill("A day costs a tenth")
    page.get_by_label("Your working").fill("90 MW x $6,000 / 10 = $54,000.")
    for heading, cell in {"unit": "Out", "month": "2015-07", "value": "-108000"}.items():
        page.get_by_label(f"charge, row 1, {heading}").fill(cell)
    press(page, "Check and add the example")
    expect(page.locator("#added")).to_contain_text("It was not added")
    expect(page.locator("#added")).to_contain_text(re.compile("Difference.*54,?000"))
    page.get_by_text("Units", exact=True).click()
    accessible(page)
    page.get_by_label("charge, row 1, value").fill("-54000")
    press(page, "Check and add the example")
    page.get_by_role("link", name="Continue to the tests").click()

    press(page, "Run the examples only")
    expect(page.locator("#tested")).to_contain_text(", 0 failed", timeout=240_000)
    expect(page.locator("#tested")).to_contain_text("A day costs a tenth")
    accessible(page)
    page.get_by_role("link", name="Continue to the impact").click()

    press(page, "See who gains and loses")
    expect(page.locator("#impact-incentive")).to_contain_text("1 gainer and 2 losers")
    accessible(page)
    with page.expect_download() as download:
        press(page, "Download the memo")
    memo = docx.Document(str(download.value.path()))
    rows = [[cell.text for cell in row.cells] for table in memo.tables for row in table.rows]
    figures = {
        row[0]: [re.sub(r"[$,+]", "", cell).replace("\N{MINUS SIGN}", "-") for cell in row[1:]]
        for row in rows
    }
    assert figures["Ash"] == ["-118000.00", "-113000.00", "5000.00"]
    assert figures["Birch"] == ["93075.00", "92137.50", "-937.50"]
    assert figures["Cedar"] == ["20125.00", "16062.50", "-4062.50"]
    assert str(served.root) not in memo.element.xml
    assert any("MADE-UP-1" in cell for row in rows for cell in row)

    page.get_by_role("link", name="Critical Operating Day Performance Incentive").click()
    expect(page.get_by_role("row", name="MADE-UP-1").get_by_role("cell")).to_have_text(
        ["Not in force", "In force", "Open MADE-UP-1"]
    )
    accessible(page)


def test_an_edit_is_never_lost_and_never_overwrites(page, served, accessible):
    book = tariff.init("nyiso/tcc", served.root / "mine")
    file = tariff.amend(book, "fee", "hourly_payment")
    added = """
## A fee \N{ELECTRIC LIGHT BULB} for each hour.
parameter fee: USD/MWh
  = 0.10 USD/MWh

## Who pays less.
table discounts[holder]
  | holder | share |
  | A      | 10%   |
"""
    file.write_text(file.read_text("utf-8") + added, "utf-8")
    page.goto(served.url("/file/edit?rulebook=mine&version=fee"))
    page.get_by_label("A fee").fill("1,5")
    press(page, re.compile("^Save$"))
    expect(page.locator("#fields")).to_contain_text("needs a number")
    page.get_by_label("A fee").fill("0.25")
    press(page, "Add a row to discounts")
    for key in ("B", "Tab", "5", "%"):
        page.keyboard.press(key)
    page.keyboard.press("Control+s")
    expect(page.locator("#text")).to_contain_text("5%")
    expect(page.locator("#saved")).to_have_text("Saved")
    assert "= 0.25 USD/MWh" in file.read_text("utf-8")
    assert "  | B      | 5%    |\n" in file.read_text("utf-8")
    accessible(page)

    type_at_end(page, "\nrule most: USD = max(holder_paym")
    expect(page.locator(".ace_autocomplete")).to_contain_text("holder_payment")
    page.keyboard.press("Enter")
    expect(page.locator("#text")).to_contain_text("max(holder_payment")
    for key in ("Tab", "Shift+Tab", "Escape"):
        page.get_by_role("textbox", name="Text of").focus()
        page.keyboard.press(key)
        expect(page.get_by_role("textbox", name="Text of")).not_to_be_focused()
    page.reload()
    expect(page.locator("#text")).to_contain_text("rule most")
    expect(page.locator("#saved")).to_have_text("Not saved yet")

    theirs = file.read_text("utf-8") + "# <b>A colleague's line</b>\n"
    file.write_text(theirs, "utf-8")
    for reload in (False, True):
        if reload:
            page.reload()
        press(page, re.compile("^Save$"))
        expect(page.locator("#conflict")).to_be_focused()
        expect(page.locator("#theirs mark")).to_have_text("# <b>A colleague's line</b>")
        expect(page.locator("#mine")).to_contain_text("rule most")
        assert file.read_text("utf-8") == theirs
    accessible(page)
    press(page, "Carry on from the file on disk")
    page.reload()
    expect(page.locator("#text")).to_contain_text("A colleague's line")
    expect(page.locator("#mine")).to_contain_text("rule most")


def test_a_broken_promise_is_shown_until_the_rules_change(page, served, accessible):
    file = tariff.amend(tariff.init("nyiso/tcc", served.root / "mine"), "fee")
    file.write_text("invariant all_small[tcc in tccs]:\n  tcc.mw < 1 MW\n")
    page.goto(served.url("/file/checks?rulebook=mine&version=fee"))
    press(page, "Run the full test")
    expect(page.locator("#tested")).to_contain_text("all_small Failed")
    press(page, "Prove the promises")
    expect(page.locator("#proved")).to_contain_text("There is data that breaks a promise")
    page.reload()
    expect(page.locator("#proved")).to_contain_text("The made-up data that shows it")
    accessible(page)
    file.write_text("# Withdrawn.\n")
    page.reload()
    expect(page.locator("#proved")).to_be_empty()


def test_a_block_from_a_spreadsheet_fills_a_grid_and_outlives_a_reload(page, served):
    tariff.amend(tariff.init("nyiso/tcc", served.root / "mine"), "fee")
    page.goto(served.url("/file/example?rulebook=mine&version=fee&rule=tcc_payment"))
    paste = """(cell, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }"""
    block = "TCC\tMonth\tValue\r\nT1\t2024-11\t1.50\r\nT2\t2024-11\t-2\r\n"
    page.get_by_label("tcc_payment, row 1, tcc").evaluate(paste, block)
    page.reload()
    expect(page.get_by_label("tcc_payment, row 1, value")).to_have_value("1.50")
    expect(page.get_by_label("tcc_payment, row 2, tcc")).to_have_value("T2")
