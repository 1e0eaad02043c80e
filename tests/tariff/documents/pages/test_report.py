import json
import shlex
import shutil
from pathlib import Path
from urllib.parse import urlencode

import pytest

import tariff
from tariff.documents.pages.run import contents
from tariff.storage.library import open_book, sample_data

POOL = Path(__file__).parent / "pool"
SCRIPT = "</script><script>alert(1)</script>"
# January's weights are 1, 2 and 4 MW. February's are 10 (capped from 24) and 10.
LOADS = f"""party,month,class,mw
=1+1,2024-01,flexible,1
<script>,2024-01,firm,1
{SCRIPT},2024-01,firm,2
=1+1,2024-02,firm,12
"Smith, Jones & Co #1",2024-02,firm,5
"""


@pytest.fixture(scope="module")
def pool(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pool")
    (folder / "loads.csv").write_text(LOADS)
    tariff.run(POOL, folder / "loads.csv", out=folder / "run")
    tariff.report(folder / "run", out=folder / "report.html")
    return folder


@pytest.fixture
def opened(visit):
    def open_at(path, fragment="", width=1280):
        page = visit(path, width, fragment)
        page.wait_for_selector("body[data-ready]")
        return page

    return open_at


def words(page, selector="#view"):
    return " ".join(page.inner_text(selector).split())


def arrive(page, title):
    page.wait_for_function("title => document.title.startsWith(title)", arg=title)
    return words(page)


def follow(page, text, title):
    page.get_by_role("link", name=text, exact=True).first.dispatch_event("click")
    return arrive(page, title)


def follow_in_formula(page, text, title):
    page.locator("math").get_by_text(text, exact=True).first.dispatch_event("click")
    return arrive(page, title)


def value(page, rule, **key):
    page.evaluate("hash => location.hash = hash", f"#value/{rule}?{urlencode(key)}")
    return arrive(page, f"{rule}[{', '.join(key.values())}]")


def test_a_total_leads_to_a_source_row_and_back(opened, tmp_path):
    run = tariff.run("nyiso/tcc", sample_data(open_book("nyiso/tcc")))
    made = tariff.report(run, out=tmp_path / "tcc.html")
    assert made.whole
    page = opened(made.path)
    assert made.digest in words(page, "#record")
    follow(page, "Made-up Holder A", "holder_payment[Made-up Holder A")
    assert "Sum of 25 terms" in follow(page, "T003", "tcc_payment[T003")
    hour = "hourly_payment[T003, 2024-11-03 07:00 EST]"
    said = follow(page, "2024-11-03 07:00 EST", hour)
    # 7.3 MW x (19.88 - 4.53) USD/MWh
    assert page.locator(".put").all_inner_texts() == ["7.3 MW", "19.88 USD/MWh", "4.53 USD/MWh"]
    assert "112.055 USD became 112.06 USD" in said
    for authority in ("OATT Attachment N, section 20.2.3", "Each hour is rounded", "attachment-n accepted"):
        assert authority in said
    follow_in_formula(page, "19.88 USD/MWh", "congestion[LONGIL")
    said = follow_in_formula(page, "(-19.88 USD/MWh)", "made-up-20241103damlbmp_zone.csv, line 35")
    assert "line 35 11/03/2024 07:00,LONGIL,61762,54.86,2.28,-19.88" in said
    assert "posted_congestion -19.88 USD/MWh" in said
    page.reload()
    assert arrive(page, "made-up-20241103damlbmp_zone.csv, line 35") == said
    page.go_back()
    page.go_back()
    assert "112.06 USD" in arrive(page, hour)
    assert "tcc_payment[T003, 2024-11]" in words(page, ".trail")


def test_the_summary_totals_only_money_and_keeps_names_as_text(opened, pool):
    page = opened(pool / "report.html", width=360)
    outputs, chart = words(page, ".outputs"), words(page, ".charts")
    assert "5 -300.00 USD balance 2 not added part_of_load 5 not added" in outputs
    assert SCRIPT in page.text_content(".outputs")
    assert (
        f"=1+1 -114.29 USD Smith, Jones & Co #1 -100.00 USD {SCRIPT} -57.14 USD <script> -28.57 USD" in chart
    )
    assert "2024-01 -100.00 USD 2024-02 -200.00 USD" in chart
    assert "Expected at most 10 MW, actual 12 MW, gap 2 MW" in words(page, "#findings")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert "Total -114.29 USD" in follow(page, "=1+1", "share: =1+1")
    page.go_back()
    said = follow(page, SCRIPT, f"share[{SCRIPT}")
    assert "Made up <b>citation</b>" in said
    assert f"{SCRIPT},2024-01,firm,2" in follow(page, "loads.csv, line 4", "loads.csv, line 4")


def test_each_kind_of_formula_shows_its_working(opened, pool):
    page = opened(pool / "report.html")
    said = value(page, "share", party="=1+1", month="2024-01")
    assert "-100.00 USD \N{MULTIPLICATION SIGN} 1 MW / 7 MW = -14.285714285714... USD before rounding" in said
    said = value(page, "weight", party="=1+1", month="2024-02")
    assert "12 MW * 2 24 MW" in said
    assert "weighted > 10 MW holds" in said
    assert page.locator(".idle").all_text_contents() == ["weighted"]  # in the branch not taken
    assert "factor 2" in follow_in_formula(page, "2", "pool")
    value(page, "share", party="Smith, Jones & Co #1", month="2024-02")
    assert "second accepted docket MADE-UP-2" in follow(page, "cost", "cost")
    value(page, "balance", month="2024-02")
    assert page.locator(".put").all_inner_texts() == ["(-85.71 USD)", "(-200.00 USD)"]
    follow(page, "balance[2024-01]", "balance[2024-01]")
    page.get_by_text("1 row did not meet its condition").click()
    page.get_by_text("false: weight[p, month] > 1 MW").wait_for()
    assert "Exactly, it is 12/17." in value(page, "part_of_load", party="=1+1", month="2024-02")
    assert "FINDING" in value(page, "within_limit", party="=1+1", month="2024-02")


def test_search_and_keyboard(opened, pool):
    page = opened(pool / "report.html", "#value/constructor?x=%")
    assert "Not in this page" in words(page)
    page.keyboard.press("/")
    page.keyboard.type("SMITH -100.00")
    assert "1 value, 0 rules and 0 source rows" in words(page)
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    arrive(page, "share[Smith, Jones & Co #1, 2024-02]")
    page.keyboard.type("jjk")
    assert page.evaluate("document.activeElement.textContent") == "cost"
    page.go_back()
    arrive(page, "Search")
    assert page.input_value("#search") == "SMITH -100.00"
    page.go_back()
    arrive(page, "Not in this page")


def test_a_proposal_says_so_in_every_view_and_in_print(opened, pool, tmp_path):
    run = tariff.run(POOL, pool / "loads.csv", version="idea", settings={"cost": "70"})
    made = tariff.report(run, "share", {"party": "=1+1", "month": "2024-01"}, out=tmp_path / "charge.html")
    page = opened(made.path)
    assert words(page, ".headline .figure") == "-10.00 USD"
    assert "Set to 70.00 USD for this run" in follow(page, "cost", "cost")
    page.emulate_media(media="print")
    printed = words(page, "body")
    assert "proposed, and not in force" in printed
    assert f"PROPOSAL. Digest of the run: {made.digest}" in printed
    assert not page.is_visible("#search")


def test_what_is_left_out_is_named_with_a_command_that_works(opened, pool, cli, monkeypatch):
    shutil.copytree(pool / "run", "my run")
    monkeypatch.setattr(contents, "EFFORT_FOR_A_RUN", 0)
    monkeypatch.setattr(contents, "MOST_RESULTS", 8)
    said = cli("report", "my run")
    assert (said.status, "too large to embed whole" in said.err) == (0, True)
    page = opened("report.html")
    assert "4 smallest rows of results" in words(page, "#left-out")
    assert "<script> -28.57 USD" in words(page, ".charts")
    assert "1 smaller row left out" in follow(page, "=1+1", "share: =1+1")
    assert "working is left out" in value(page, "share", party=SCRIPT, month="2024-01")
    command = shlex.split(page.locator("#view .notice pre").first.inner_text())
    assert cli(*command[1:], "--json").json["whole"]
    value(page, "share", party="Smith, Jones & Co #1", month="2024-02")
    assert cli(*shlex.split(page.locator("#view .notice pre").first.inner_text())[1:]).status == 0
    assert "-57.142857142857... USD before rounding" in words(opened(command[-1]))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--out", "run/report.html"], "inside the run folder"),
        (["--out", "notes.html", "--overwrite"], "is not a page made by tariff"),
        (["--out", "old.html"], "already exists"),
        (["--out", "report.pdf"], "not the name of a page"),
        (["--out", "run/results.xlsx"], "inside the run folder"),
        (["share", "party=<script>", "month=2024-02"], "`share` has no value"),
    ],
)
def test_a_bad_request_writes_nothing(pool, cli, arguments, cause):
    shutil.copytree(pool / "run", "run")
    shutil.copy(pool / "report.html", "old.html")
    Path("notes.html").write_text("mine")
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    said = cli("report", "run", *arguments)
    assert (said.status, cause in said.err) == (2, True)
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


def test_only_a_run_that_is_as_it_was_settled_is_reported(pool, cli):
    shutil.copytree(pool / "run", "run")
    Path("run/notes.txt").write_text("mine")
    assert cli("report", "run").status == 0
    assert Path("report.html").read_bytes() == (pool / "report.html").read_bytes()
    record = json.loads(Path("run/run.json").read_text())
    Path("run/run.json").write_text(json.dumps(record | {"findings": [], "broken": {}}))
    assert "not as it was settled" in cli("report", "run", "--out", "new.html").err
    Path("run/run.json").write_text(json.dumps(record))
    Path("run/inputs/loads.csv").write_text(LOADS + "\n")
    assert "inputs/loads.csv: changed" in cli("report", "run", "--out", "new.html").err
    assert not Path("new.html").exists()


def test_one_charge_as_a_workbook(pool, cli):
    assert cli("report", pool / "run", "balance", "month=2024-01", "--out", "charge.xlsx").status == 0
    assert Path("charge.xlsx").read_bytes().startswith(b"PK")


def test_the_november_tcc_case_fits_whole(shared, tmp_path):
    prices = shared / "nyiso" / "damlbmp_zone" / "20241101damlbmp_zone_csv.zip"
    run = tariff.run("nyiso/tcc", shared / "cases" / "tcc" / "input", prices)
    made = tariff.report(run, out=tmp_path / "report.html")
    assert made.whole
    assert made.values > 6 * 721  # six contracts run through all of the month's hours
    assert made.path.stat().st_size < 10_000_000
