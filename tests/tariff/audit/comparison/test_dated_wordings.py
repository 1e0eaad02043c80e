"""What `diff` says of dates, and the flags that it advises. The rulebooks are made up."""

import re
from pathlib import Path

import pytest

import tariff

FEE = "parameter rate: USD = 2 USD\nparameter extra: USD = 0 USD\nrule fee[d in days]: USD = rate + extra\n"
RAISE = "replace parameter rate: USD = 3 USD\n"
SEPTEMBER = ("filed: 2024-01-01, effective_from: 2024-09-01", RAISE)
JUNE = "filed: 2024-02-01, effective_from: 2024-06-01"


@pytest.fixture(autouse=True)
def in_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def book(name, *filings, rules=FEE, more="outputs: [fee]"):
    Path(name).mkdir()
    manifest = f"title: Made up\ntime_zone: America/New_York\n{more}\nversions:\n"
    for number, (dates, text) in enumerate([("effective_from: 2023-01-01", rules), *filings], 1):
        status = f"accepted, {dates}" if dates else "proposed"
        manifest += f"  - {{id: v{number}, status: {status}, files: [v{number}.tariff]}}\n"
        Path(name, f"v{number}.tariff").write_text(text)
    Path(name, "rulebook.yaml").write_text(manifest)
    return name


def changes(*sides, **options):
    found = tariff.diff(*sides, **options).record["changes"]
    return [(each["name"], each["old"][-5:], each["new"][-5:], each["days"]) for each in found]


def test_a_wording_that_a_filing_starts_earlier_is_shown_on_the_days_that_it_gains(cli):
    book("b", SEPTEMBER, (JUNE, RAISE))
    summer = "from 2024-06-01 to 2024-08-31"
    assert changes("b", "b", versions=("v2", "v3")) == [("rate", "2 USD", "3 USD", summer)]
    assert changes("b", "b", versions=("v3", "v2")) == [("rate", "3 USD", "2 USD", summer)]
    assert changes(book("without", SEPTEMBER), "b") == [("rate", "2 USD", "3 USD", summer)]
    said = cli("diff", "b", "v2", "v3")
    assert said.status == 1 and summer in said.out


def test_a_step_that_an_earlier_filing_scheduled_is_not_shown_as_undone():
    book("b", SEPTEMBER, (JUNE, "replace parameter extra: USD = 1 USD"))
    assert [each[:3] for each in changes("b", "b", versions=("v2", "v3"))] == [("extra", "0 USD", "1 USD")]


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        ("effective_from: 2024-10-01", "from 2024-09-01 to 2024-09-30"),
        ("effective_from: 2024-09-01, effective_to: 2024-09-30, temporary: true", "from 2024-10-01"),
    ],
)
def test_a_wording_that_now_starts_later_or_lapses_is_shown(dates, days):
    sides = book("old", SEPTEMBER), book("new", (f"filed: 2024-01-01, {dates}", RAISE))
    assert changes(*sides) == [("rate", "3 USD", "2 USD", days)]


def test_wordings_that_agree_under_each_version_but_not_across_a_filing_are_not_called_the_same():
    rules = FEE + "rule total[d in days]: USD = sum({} for e in days where e <= d)"
    one, other = rules.format("fee[e]"), rules.format("rate + extra")
    assert tariff.diff(book("a", rules=one), book("b", rules=other)).wording_only
    filed = tariff.diff(book("c", SEPTEMBER, rules=one), book("d", SEPTEMBER, rules=other))
    assert filed.differs and not filed.wording_only
    book("e", SEPTEMBER, (JUNE, "replace " + other.splitlines()[-1]), rules=one)
    filed = tariff.diff("e", "e", versions=("v2", "v3"))
    assert filed.differs and not filed.wording_only


def test_a_proposal_or_setting_that_restates_a_filing_changes_the_days_before_it():
    book("b", SEPTEMBER, ("", RAISE))
    before = "from 2023-01-01 to 2024-08-31"
    assert changes("b", "b", versions=("v2", "v3")) == [("rate", "2 USD", "3 USD", before)]
    set_to = changes("b", "b", versions=("v2", "v2"), settings={"rate": "3 USD"})
    assert [each[:2] for each in set_to] == [("rate", "2 USD")]


@pytest.mark.parametrize(
    ("rules", "filing", "words"),
    [
        (FEE, RAISE, ["--from", "2022-01-01", "--to", "2022-01-02"]),
        (
            "rule fee: USD = sum(loads[p] for p in loads)",
            "replace rule fee: USD = 2 * sum(loads[p] for p in loads)",
            ["loads.csv"],
        ),
    ],
)
def test_errors_advise_only_flags_that_diff_has_and_the_advice_works(cli, rules, filing, words):
    inputs = "inputs: {loads: {key: party, optional: true, columns: {party: text, due: USD}}}"
    book("b", (JUNE, filing), rules=rules, more=f"outputs: [fee]\n{inputs}")
    Path("loads.csv").write_text("party,due\nA,1\n")
    said = cli("diff", "b", "v1", "v2", *words)
    assert said.status == 2
    assert set(re.findall(r"--[a-z-]+", said.err)) == {"--from", "--to", "--every-day"}
    assert cli("diff", "b", "v1", "v2", *words, "--every-day").status == 1


def test_a_gap_is_accepted_with_the_flag_that_its_finding_gives(cli):
    inputs = "inputs: {use: {key: day, columns: {day: day, due: USD}, covers: [d in days]}}"
    rules = "parameter rate: USD = 2 USD\nrule fee[d in use]: USD = rate + use[d]"
    book("b", (JUNE, RAISE), rules=rules, more=f"outputs: [fee]\n{inputs}")
    Path("use.csv").write_text("day,due\n2024-06-01,1\n2024-06-03,1\n")
    (gap,) = tariff.run("b", "use.csv").record["findings"]
    name = re.search(r'--accept-gap "(.*)"', gap["text"])[1]
    open_gap = cli("diff", "b", "v1", "v2", "use.csv", "--json").json
    accepted = cli("diff", "b", "v1", "v2", "use.csv", "--accept-gap", name, "--json").json
    assert "accepted" not in open_gap["cautions"][0] and "accepted" in accepted["cautions"][0]
    assert accepted["impact"] == open_gap["impact"]
    assert cli("diff", "b", "v1", "v2", "--accept-gap", name).status == 2
