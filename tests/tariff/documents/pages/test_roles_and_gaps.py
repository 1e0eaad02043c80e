"""Billed dollars come first, and no amount looks clean when its run has findings."""

import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

import tariff

FEES = Path(__file__).parent / "fees"
PLANTS = "plant,owner\nA,North\nB,North\nC,South\n"
ENERGY = {"A": 1, "B": 2, "C": 10}  # MWh on each of four days, so North has 12 and South 40
TITLE = "What each owner <b>pays</b>"
GAP = "has 1 gap in its data, so its amounts may be wrong"


def write_data(folder, without=(), energy=ENERGY):
    folder.mkdir()
    (folder / "plants.csv").write_text(PLANTS)
    rows = [
        f"{p},2024-01-0{d},{e},x\n" for p, e in energy.items() for d in range(1, 5) if (p, d) not in without
    ]
    (folder / "readings.csv").write_text("plant,day,energy,remark\n" + "".join(rows))
    return folder


@pytest.fixture
def whole(tmp_path):
    return write_data(tmp_path / "whole")


@pytest.fixture
def short(tmp_path):
    return write_data(tmp_path / "short", without=[("C", 2), ("C", 3)])


def edited(tmp_path, *pairs):
    folder = shutil.copytree(FEES, tmp_path / "edited")
    text = (FEES / "rulebook.yaml").read_text()
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    (folder / "rulebook.yaml").write_text(text)
    return folder


@pytest.fixture
def printed(cli):
    def both_streams(*arguments):
        said = cli(*arguments)
        return " ".join((said.out + said.err).split())

    return both_streams


def words(page, selector):
    return " ".join(page.inner_text(selector).split())


@pytest.mark.parametrize(
    ("old", "new", "cause", "line"),
    [
        ("metered: supporting", "metered: billed", "is billed, but it is in MWh, not money", 15),
        ("party: owner", "party: holder", "`holder` is not an index of `fee`", 16),
        ("metered: supporting", "metered:", "nothing follows the output `metered`", 15),
        ("metered: supporting", "metered: main", "must be 'billed', 'supporting' or 'diagnostic'", 15),
        ("metered: supporting", "meterd: supporting", "`meterd` is not a rule", 15),
    ],
)
def test_a_wrong_output_entry_is_refused_at_its_line(tmp_path, old, new, cause, line):
    with pytest.raises(tariff.TariffError) as raised:
        tariff.show(edited(tmp_path, (old, new)))
    (problem,) = raised.value.problems
    assert cause in problem.cause
    assert problem.location[1] == line


def test_a_list_may_mix_names_and_entries(tmp_path):
    edits = [
        ("  reading_count:", "  - reading_count:"),
        ("metered: supporting", "- metered"),
        ("  fee:", "  - fee:"),
    ]
    outputs = tariff.show(edited(tmp_path, *edits)).record["outputs"]
    roles = [(each["name"], each["role"]) for each in outputs]
    assert roles == [("fee", "billed"), ("metered", None), ("reading_count", "diagnostic")]


def test_show_leads_with_what_is_billed_and_says_what_is_complete(tmp_path, visit, printed):
    text = printed("show", FEES)
    assert f"daily fees Billed outputs fee USD by owner {TITLE} Supporting outputs metered" in text
    assert "Covers: plant in plants, day in days" in text
    assert "Blind spot: misspell owner: Nothing else names the owners." in text
    tariff.show(FEES, html=tmp_path / "book.html")
    page = visit(tmp_path / "book.html")
    assert f"BILLED fee USD by owner {TITLE} SUPPORTING" in words(page, "#outputs")
    assert "Sparse Only plants that pay the fee are listed. Blind spot" in words(page, "#input-plants")


def test_a_copy_and_its_amendment_keep_the_roles(tmp_path, printed):
    copy = tariff.init(FEES, tmp_path / "copy")
    printed("amend", copy, "idea", "rate")
    record = tariff.show(copy).record
    assert (record["version"], record["outputs"][0]["title"]) == ("idea", TITLE)


def test_an_impact_leads_with_billed_dollars_by_party(whole, tmp_path, printed):
    text = printed("diff", FEES, whole, "--set", "rate=3")
    assert text.index(f"{TITLE} (USD) -104.00 -156.00 -52.00 0 gainers, 2 losers") < text.index("rate")
    assert "by owner old new difference South -80.00 -120.00 -40.00 North -24.00 -36.00 -12.00" in text
    assert "Caution" not in text
    record = tariff.diff(FEES, FEES, whole, settings={"rate": 3}, csv=tmp_path / "impact.csv").record
    assert list(record["impact"]) == ["fee", "metered", "reading_count"]
    assert [each["party"] for each in record["impact"]["fee"]["by_party"]] == ["South", "North"]
    first = next(csv.DictReader((tmp_path / "impact.csv").read_text().splitlines()))
    assert (first["output_role"], first["output_title"], "run_findings" in first) == ("billed", TITLE, False)


def test_a_gap_on_both_sides_is_a_caution_in_every_form(short, tmp_path, visit, printed):
    files = {"csv": tmp_path / "impact.csv", "html": tmp_path / "diff.html"}
    outcome, caution = tariff.diff(FEES, FEES, short, settings={"rate": 3}, **files), f"Each side {GAP}."
    assert (outcome.record["cautions"], outcome.record["findings"]) == ([caution], [])
    assert {row["run_findings"] for row in csv.DictReader(files["csv"].read_text().splitlines())} == {caution}
    assert caution in words(visit(files["html"]), "#caution")
    assert f"{caution} The two sides do not differ." in printed("diff", FEES, FEES, short)


def test_a_gap_on_one_side_is_a_changed_finding(whole, short):
    outcome = tariff.diff(tariff.run(FEES, whole), tariff.run(FEES, short))
    assert outcome.cautions == [f"The new side {GAP}."]
    assert [(each["change"], each["kind"]) for each in outcome.changed_findings] == [("appears", "gap")]


@pytest.mark.parametrize(
    ("old", "new", "what", "wording_only"),
    [
        ("title: Readings", "title: Count", "output reading_count title", True),
        ("Only plants", "Just plants", "inputs plants sparse", True),
        ("Nothing else", "No other table", "blind spot of plants: misspell owner", True),
        ("role: billed", "role: supporting", "output fee role", False),
        ("plant in plants, day in days", "day in days", "inputs readings covers", False),
    ],
)
def test_a_change_to_the_manifest_is_named(tmp_path, old, new, what, wording_only):
    outcome = tariff.diff(FEES, edited(tmp_path, (old, new)))
    assert [each["what"] for each in outcome.record["other_changes"]] == [what]
    assert outcome.wording_only == wording_only


def test_the_report_shows_billed_dollars_gaps_checks_and_coverage(tmp_path, visit):
    data = write_data(tmp_path / "data", [("C", 2), ("C", 3)], ENERGY | {"A": -1})
    run = tariff.run(FEES, data)
    page = visit(tariff.report(run, out=tmp_path / "report.html").path)
    assert words(page, "#billed") == f"BILLED -48.00 USD {TITLE}"  # 2 USD/MWh on -4 + 8 + 20 MWh
    assert "1 gap in its data and 4 other findings" in words(page, "#caution")
    (gap,) = (each for each in run.record["findings"] if each["kind"] == "gap")
    assert gap["name"] in words(page, "#findings")
    assert "A negative reading probably has the wrong sign." in words(page, "#findings")
    assert (
        page.text_content(".coverage rect.day-short")
        == "2024-01-02 to 2024-01-03, each day: 2 rows, 1 missing"
    )
    mark = page.locator(".coverage rect.day-short")
    assert (mark.get_attribute("x"), mark.get_attribute("width")) == ("25.0%", "50.0%")
    assert "readings remark" in words(page, "#record")


def test_a_bill_that_nets_to_nothing_shows_both_sides(tmp_path):
    run = tariff.run(FEES, write_data(tmp_path / "data", energy=ENERGY | {"C": -3}))
    assert "24.00 USD paid, 24.00 USD charged" in tariff.report(run, out=tmp_path / "r.html").path.read_text()


def test_a_name_in_a_warning_stays_text(whole, tmp_path, visit):
    run = tariff.run(FEES, whole, accept_gaps=["<i>x</i>"])
    page = visit(tariff.report(run, out=tmp_path / "report.html").path)
    assert words(page, "#warnings code") == "<i>x</i>"


def test_an_accepted_gap_is_still_shown(short, tmp_path, visit):
    (gap,) = tariff.run(FEES, short).record["findings"]
    run = tariff.run(FEES, short, accept_gaps=[gap["name"]])
    page = visit(tariff.report(run, out=tmp_path / "report.html").path)
    assert "1 accepted gap in its data" in words(page, "#caution")
    assert gap["name"] in words(page, "#findings")
    assert "readings 1 accepted" in words(page, "#coverage")


def test_one_amount_shown_apart_says_that_its_run_has_a_gap(short, tmp_path, printed):
    run = tariff.run(FEES, short, out=tmp_path / "run")
    assert f"warning: the run {GAP}" in printed("explain", run.folder, "metered", "plant=A")
    (tmp_path / "statement.csv").write_text("plant,value\nA,4\nB,8\nC,20\n")
    assert f"Caution The run {GAP}" in printed("reconcile", run.folder, "metered", tmp_path / "statement.csv")
    book = tariff.workbook(run, "metered", {"plant": "A"}, out=tmp_path / "charge.xlsx")
    assert openpyxl.load_workbook(book)["Charge"]["B2"].value.startswith(f"The run {GAP}")


def test_a_check_that_cannot_be_worked_out_is_reported(short, tmp_path):
    book = edited(tmp_path)
    with (book / "fees.tariff").open("a") as rules:
        rules.write(
            '\ncheck c_runs[day in days]:\n  assume "Made up."\n  = readings["C", day].energy > 0 MWh\n'
        )
    page = tariff.report(tariff.run(book, short), out=tmp_path / "report.html").path
    assert "Could not be worked out" in page.read_text()
