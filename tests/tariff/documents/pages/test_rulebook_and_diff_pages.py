import re
from pathlib import Path

import pytest

import tariff

HOSTILE = "<script>alert(1)</script>"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


def test_a_reader_searches_and_follows_a_rulebook(cli, visit):
    assert cli("show", "nyiso/tcc", "--html", "tcc.html").out == "Written to tcc.html\n"
    page = visit("tcc.html", width=380)
    assert page.evaluate(OVERFLOW) == 0
    assert page.locator("#proposal").count() == 0
    text = page.inner_text("#rule-hourly_payment")
    assert "OATT Attachment N, section 20.2.3" in text
    assert "Each hour is rounded to the cent" in text
    assert re.search(r"Uses\s+tccs, congestion\s+Used by\s+tcc_payment, tcc_bilateral_gap\s", text)

    page.keyboard.type("/whole term")
    assert page.locator(".entry:visible h3").all_inner_texts() == ["holder_payment"]
    page.click("#rule-holder_payment dd a[href='#rule-tcc_payment']")
    assert page.is_visible("#rule-tcc_payment:target")
    page.keyboard.press("k")
    assert page.evaluate("document.activeElement.id") == "rule-hourly_payment"


def test_every_link_leads_somewhere(tmp_path):
    tariff.show("nyiso/reservations", html=tmp_path / "page.html")
    text = (tmp_path / "page.html").read_text(encoding="utf-8")
    ids = re.findall(r' id="(.*?)"', text)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#(.*?)"', text)) <= set(ids)
    assert "PJM Proxy Bus" in text  # a row of the table as amended


def test_the_page_of_one_rule_holds_what_it_rests_on(shares):
    tariff.show(shares, "charge", html="page.html")
    text = Path("page.html").read_text(encoding="utf-8")
    assert re.findall(r'class="entry" id="(.*?)"', text) == ["rule-charge", "rule-cost", "input-loads"]
    assert "Proposal, not in force" in text
    assert 'Replaces <a href="#rule-cost">' in text
    tariff.show(shares, version="first", html="page.html", overwrite=True)
    assert "Proposal, not in force" not in Path("page.html").read_text(encoding="utf-8")


def test_a_comparison_shows_who_gains_and_keeps_text_as_text(cli, shares, visit):
    Path("loads.csv").write_text(f"party,mw\n=1+1,1\n{HOSTILE},3\n")
    (shares / "idea.tariff").write_text(
        f'replace rule charge[p in loads]: USD assume "{HOSTILE}"\n'
        f'  = if p == "{HOSTILE}" then -cost / 4 else -cost / 2\n'
    )
    assert cli("diff", "shares", "first", "idea", "loads.csv", "--html", "diff.html").status == 1
    page = visit("diff.html", width=380)
    assert page.evaluate(OVERFLOW) == 0
    assert "not in force: version idea of shares" in page.inner_text("header #proposal")
    # 100 USD was shared 25 to 75, and is now 50 and 25
    assert page.locator(".chart th").all_inner_texts() == [HOSTILE, "=1+1"]
    assert page.locator(".chart .number").all_inner_texts() == ["+50.00", "-25.00"]
    assert page.locator(".totals .figure").all_inner_texts() == ["-100.00", "-75.00", "+25.00"]
    gain, loss = (page.locator(f".plot .{each}").bounding_box() for each in ("gain", "loss"))
    assert gain["width"] == pytest.approx(2 * loss["width"], abs=1)
    assert gain["x"] == pytest.approx(loss["x"] + loss["width"], abs=1)
    assert [page.locator(f".{side} mfrac").count() for side in ("old", "new")] == [1, 2]
    assert HOSTILE in page.text_content(".new math")
    assert page.locator("script").count() == 1

    tariff.show(shares, html="book.html")
    page = visit("book.html")
    assert HOSTILE in page.inner_text("#rule-charge .assumed")
    assert page.locator("script").count() == 1


def test_a_long_impact_says_what_is_left_out(shares):
    Path("loads.csv").write_text("party,mw\n" + "".join(f"P{n},1\n" for n in range(1002)))
    tariff.diff(shares, shares, "loads.csv", settings={"cost": "1102"}, html="diff.html")
    text = Path("diff.html").read_text(encoding="utf-8")
    assert "leaves out the 2 rows" in text
    assert "leaves out the 992 that move least" in text
    assert "-1,002.00" in text
    assert "No proposal takes part in the impact." in text


def test_a_page_replaces_only_a_page_and_only_when_asked(cli, shares):
    assert cli("show", "shares", "--html", "page.html").status == 0
    assert "add --overwrite" in cli("show", "shares", "--html", "page.html").err
    assert "not a page made by tariff" in cli("show", "shares", "--html", "loads.csv", "--overwrite").err
    assert "there is no folder" in cli("show", "shares", "--html", "absent/page.html").err
    both = cli("diff", "shares", "first", "idea", "loads.csv", "--html", "x", "--csv", "x")
    assert both.status == 2
    assert not Path("x").exists()
    assert Path("loads.csv").read_text() == "party,mw\nA,1\nB,2\n"


def test_two_runs_are_compared_outside_their_folders(cli, shares):
    cli("run", "shares", "loads.csv", "--out", "old")
    cli("run", "shares", "loads.csv", "--version", "idea", "--out", "new")
    assert "inside the run folder" in cli("diff", "old", "new", "--html", "new/diff.html").err
    assert "inside the run folder" in cli("diff", "old", "new", "--csv", "old/impact.csv").err
    assert cli("diff", "old", "new", "--html", "diff.html").status == 1
    text = Path("diff.html").read_text(encoding="utf-8")
    assert "<del>100</del><ins>300</ins>" in text
    assert "Proposal, not in force" in text
