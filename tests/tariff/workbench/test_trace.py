import shutil
from pathlib import Path

import pytest

import tariff
from tests.tariff.workbench.journeys import link, press, settle_november, trace_an_hour

SHARES = Path(__file__).parents[1] / "shares"


def settle(root, loads, **options):
    shutil.copytree(SHARES, root / "shares", dirs_exist_ok=True)
    (root / "loads.csv").write_text(f"party,mw\n{loads}\n")
    return tariff.run(root / "shares", root / "loads.csv", out=root / "runs/x", **options)


def test_a_run_that_was_replaced_is_loaded_afresh(client, root):
    for mw in (1, 7):
        settle(root, f"A,{mw}", overwrite=True)
        store = client.get("/trace/view?run=runs/x&kind=row&name=loads&at.party=A").json
        assert store["rows"][0][4] == f"A,{mw}"


def test_the_summary_claims_no_check_and_verifying_finds_an_edit(client, finish, root):
    run = settle(root, "A,1\nB,2")
    assert "recorded hash" not in client.get("/trace/summary?run=runs/x").json["html"]
    assert "Verified." in finish(client.post("/trace/verify?run=runs/x"))["html"]
    edited = next(iter(run.record["outputs"].values()))["file"]
    (root / "runs/x" / edited).write_text("party,value\n")
    said = finish(client.post("/trace/verify?run=runs/x"))["html"]
    assert "Not verified" in said and edited in said


@pytest.mark.slow
def test_from_an_empty_folder_to_a_source_row_of_november(page, served, shared, accessible):
    settle_november(page, shared)
    accessible(page)
    trace_an_hour(page)
    accessible(page)
    page.reload()
    with page.expect_download() as download:
        press(page, "This value in Excel")
    assert (served.root / "documents" / download.value.suggested_filename).is_file()

    page.goto(served.url("/trace/?run=runs/November&rule=tcc_payment&at.tcc=T002&at.month=2024-11"))
    assert "-287,600.92" in page.locator(".headline").inner_text()
    link(page, "All 721 terms in one table").click()
    page.locator("#view th", has_text="congestion").first.wait_for()
    page.goto(
        served.url("/trace/?run=runs/November#row/day_ahead_prices?location=CAPITL&hour=2024-11-29+17:00+EST")
    )
    assert "11/29/2024 17:00,CAPITL,61757,69.70,1.68,-30.74" in page.locator(".written").inner_text()
    link(page, "Verify and download").click()
    press(page, "Verify this run")
    page.get_by_text("Verified.", exact=True).wait_for()


@pytest.mark.slow
def test_a_first_charge_is_three_clicks_from_an_empty_folder(page):
    page.get_by_role("button", name="Try it on sample data").click()
    page.locator(".parties tbody a").first.click()
    page.locator("#view tbody a").first.click()
    page.locator(".headline", has_text="tcc_payment").wait_for()
    assert "Attachment N" in page.locator("#view .facts").first.inner_text()
