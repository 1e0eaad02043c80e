"""Every figure here is worked by hand from the made-up rulebook below."""

import csv
import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

import tariff

FILES = {
    "rulebook.yaml": """title: Made-up fees
time_zone: America/New_York
units: [meter]
inputs:
  use: {key: [party, day], columns: {party: text, day: day, energy: MWh}}
  meters: {key: party, columns: {party: text, number: meter}}
outputs: [fee, is_large, metered]
versions:
  - {id: v1, status: accepted, filed: 2023-01-01, effective_from: 2023-02-01, files: [v1.tariff]}
  - {id: v2, status: accepted, filed: 2024-01-01, effective_from: 2024-03-02, files: [v2.tariff]}
  - {id: v3, status: filed, filed: 2024-06-01, effective_from: 2024-03-03, files: [v3.tariff]}
  - {id: idea, status: proposed, files: [idea.tariff]}
""",
    "v1.tariff": """parameter rate: USD/MWh = 2 USD/MWh
rule fee[(party, day) in use]: USD = -rate * use[party, day].energy
rule is_large[(party, day) in use]: boolean = fee[party, day] < -25 USD
rule metered[m in meters]: meter = m.number
require capped[(party, day) in use]: fee[party, day] >= -25 USD
""",
    "v2.tariff": "replace parameter rate: USD/MWh = 3 USD/MWh\n",
    "v3.tariff": "replace parameter rate: USD/MWh = 7 USD/MWh\n",
    "idea.tariff": """replace rule fee[(party, day) in use where party != "A"]: USD
  = -use[party, day].energy * 1 USD/MWh / 3
replace rule is_large[(party, day) in use]: boolean = false
repeal capped
""",
}
USE = "party,day,energy\nA,2024-03-01,10\nA,2024-03-02,10\nA,2024-03-03,1\n=B,2024-03-02,-4\n"


@pytest.fixture(autouse=True)
def fees(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("fees").mkdir()
    for name, text in FILES.items():
        Path("fees", name).write_text(text)
    shutil.copytree("fees", "mine")
    Path("use.csv").write_text(USE)


def edit(file, old, new):
    text = Path(file).read_text()
    assert old in text
    Path(file).write_text(text.replace(old, new))


def moves(said, output="fee"):
    rows = said.json["impact"][output]["rows"]
    return [(*row["key"].values(), row["old"], row["new"], row["difference"]) for row in rows]


def test_a_filing_costs_nothing_before_it_is_effective_and_later_filings_are_left_out(cli):
    said = cli("diff", "fees", "v1", "v2", "use.csv", "--json")
    assert said.status == 1
    assert moves(said) == [
        ("A", "2024-03-02", "-20.00", "-30.00", "-10.00"),
        ("=B", "2024-03-02", "8.00", "12.00", "4.00"),
        ("A", "2024-03-03", "-2.00", "-3.00", "-1.00"),
    ]
    fee = said.json["impact"]["fee"]
    assert fee["total"] == {"old": "-34.00", "new": "-41.00", "difference": "-7.00"}
    assert (fee["gainers"], fee["losers"], fee["same"]) == (1, 1, 1)
    assert moves(said, "is_large") == [("A", "2024-03-02", "false", "true", None)]
    assert [(each["change"], each["rule"]) for each in said.json["findings"]] == [("appears", "capped")]
    assert said.json["notes"] == ["Skipped metered on both sides, so it is not compared: it needs meters."]


def test_the_terminal_shows_the_top_rows_and_the_whole_total(cli):
    lines = [
        " ".join(line.split())
        for line in cli("diff", "fees", "v2", "v1", "use.csv", "--top", 1).out.split("\n")
    ]
    at = lines.index("fee (USD): 3 of 4 rows changed; 1 gainer, 1 loser")
    assert lines[at + 2 : at + 4] == ["A 2024-03-02 -30.00 -20.00 +10.00", "Total -41.00 -34.00 +7.00"]
    assert "1 finding only on the old side" in lines


def test_every_day_prices_a_filing_on_earlier_data(cli):
    early = ("diff", "fees", "v1", "v2", "use.csv", "--to", "2024-03-01")
    assert moves(cli(*early, "--json")) == []
    assert "v2 is in force on no day of the period" in cli(*early).out
    assert "--every-day" in cli(*early).out
    assert moves(cli(*early, "--every-day", "--json")) == [("A", "2024-03-01", "-20.00", "-30.00", "-10.00")]


def test_a_retroactive_filing_has_no_impact_before_it_was_known(cli):
    both = ("diff", "fees", "v2", "v3", "use.csv", "--json")
    assert moves(cli(*both)) == [("A", "2024-03-03", "-3.00", "-7.00", "-4.00")]
    assert moves(cli(*both, "--known-on", "2024-05-31")) == []


def test_an_original_that_the_filing_ended_carries_on_without_it(cli):
    edit("fees/rulebook.yaml", "2023-02-01,", "2023-02-01, effective_to: 2024-03-01,")
    assert (
        cli("diff", "fees", "v1", "v2", "use.csv", "--json").json["impact"]["fee"]["total"]["old"] == "-34.00"
    )


def test_the_csv_has_absent_rows_exact_values_and_guarded_text(cli):
    assert "PROPOSAL" in cli("diff", "fees", "v1", "idea", "use.csv", "--csv", "out.csv").out
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert len(rows) == 8
    assert [rows[0][name] for name in ("old", "new", "difference", "change")] == [
        "-20.00",
        "absent",
        "20.00",
        "removed",
    ]
    assert [rows[2][name] for name in ("party", "new", "new_exact", "difference_exact")] == [
        "'=B",
        "1.333333333333",
        "4/3",
        "-20/3",
    ]


def test_the_csv_replaces_only_an_earlier_one_and_only_if_asked(cli):
    command = ("diff", "fees", "v1", "v2", "use.csv", "--csv")
    assert [cli(*command, "out.csv", *more).status for more in ([], [], ["--overwrite"])] == [1, 2, 1]
    assert cli(*command, "use.csv", "--overwrite").status == 2
    assert Path("use.csv").read_text() == USE


def test_a_setting_applies_to_the_new_side_only(cli):
    said = cli("diff", "fees", "use.csv", "--set", "rate=1", "--json")
    assert said.json["impact"]["fee"]["total"] == {"old": "-45.00", "new": "-17.00", "difference": "28.00"}
    assert cli("diff", "fees", "--set", "rate=1").status == 1
    assert cli("diff", "fees", "v2", "v2", "use.csv", "--set", "rate=3", "--every-day").status == 0
    assert cli("diff", "fees", "v2", "v2", "--set", "rate=3").status == 1  # the rate was 2 until 1 March
    assert "Did you mean `rate`" in cli("diff", "fees", "--set", "rat=1").err


@pytest.mark.parametrize(
    ("file", "old", "new", "shown"),
    [
        ("v1.tariff", "= 2 USD", "= 5 USD", "In version v1"),
        ("v2.tariff", "= 3 USD", "= 5 USD", "In version v2"),
        ("idea.tariff", "/ 3", "/ 4", "In version idea"),
        ("rulebook.yaml", "2024-03-02", "2024-03-01", "version v2 effective_from"),
        ("rulebook.yaml", "id: v3", "id: v4", "New version v4, against v2"),
        ("rulebook.yaml", "fee, is_large", "fee", "outputs"),
    ],
)
def test_no_edit_to_a_copy_is_missed(cli, file, old, new, shown):
    assert cli("diff", "fees", "mine").status == 0
    edit(f"mine/{file}", old, new)
    said = cli("diff", "fees", "mine")
    assert said.status == 1
    assert shown in said.out
    assert said.out.endswith("The two sides differ.\n")


def test_a_rewording_differs_once_and_changes_no_meaning(cli):
    edit("mine/v1.tariff", "-rate * use[party, day].energy", "-(use[party, day].energy * rate)")
    said = cli("diff", "fees", "mine", "use.csv")
    assert said.status == 1
    assert said.out.endswith("no meaning changed.\n")
    assert len(tariff.diff("fees", "mine").changes) == 1


def test_runs_are_compared_from_their_folders_alone(cli):
    cli("run", "fees", "use.csv", "--out", "one", "--version", "v1")
    edit("use.csv", "=B,2024-03-02,-4\n", "")
    cli("run", "fees", "use.csv", "--out", "two", "--version", "v2", "--from", "2024-03-02")
    shutil.rmtree("fees")
    said = cli("diff", "one", "two", "--json")
    facts = {each["what"] for each in said.json["other_changes"]}
    assert facts == {"period", "held at version", "input file use.csv", "versions applied"}
    assert [each["name"] for each in said.json["changes"]] == ["rate"]
    assert moves(said)[0] == ("A", "2024-03-01", "-20.00", None, "20.00")
    assert cli("diff", "one", "one").status == 0


def test_frames_are_exact_and_in_the_new_side_s_unit():
    Path("meters.csv").write_text("party,number\nA,2\n")
    edit("mine/v1.tariff", "use]: USD =", "use]: cent =")
    impact = tariff.diff("fees", "mine", "use.csv", "meters.csv", versions=("v1", "v2")).impact
    assert impact["fee"].iloc[0].tolist() == [
        "A",
        date(2024, 3, 2),
        Decimal(-2000),
        Decimal(-3000),
        Decimal(-1000),
        "changed",
    ]
    assert impact["metered"].iloc[0].tolist() == ["A", 2, 2, 0, "same"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("fees", "nothing to compare"),
        ("fees use.csv", "nothing to compare"),
        ("fees v1", "two are needed"),
        ("fees v1 use.csv", "two are needed"),
        ("fees v1 v9", "no version `v9`"),
        ("fees v9 v1", "`v9` is not a version"),
        ("fees v1 v2 --csv out.csv", "no data was given"),
        ("fees run", "is a run"),
        ("run fees", "not a run folder"),
        ("run run use.csv", "as they were settled"),
    ],
)
def test_usage_errors(cli, words, cause):
    if "run" in words:
        tariff.run("fees", "use.csv", out="run")
    said = cli("diff", *words.split())
    assert said.status == 2
    assert cause in said.err
