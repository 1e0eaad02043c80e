import codecs
import os
import re
from datetime import date
from pathlib import Path

import pytest

import tariff
from tariff.audit.verification.claims import claim_differences
from tariff.inputs.extraction.dates import lone_day
from tariff.storage.library import open_book

TOP = "# Made up.\ntitle: Café\ntime_zone: UTC\n"
BLOCK = "versions:\n  - id: one  # the first\n    status: accepted\n    files: [rules.tariff]\n"
RULES = """
## The rate,
## in dollars.
parameter rate: USD = 2 USD  # a note

## Weights.
table zones[zone]
  cite "The ""first"" table"
  | zone | weight: number |
  | A    | 1              |

rule total: USD = rate * sum(zone.weight for zone in zones)
"""
DATES = ("--filed", "2024-01-01", "--effective", "2024-02-01")


@pytest.fixture
def mine(cli):
    Path("mine").mkdir()
    Path("mine/rules.tariff").write_text(RULES)
    Path("mine/rulebook.yaml").write_bytes(
        f"{TOP}imports: nyiso/prices\noutputs: total\n{BLOCK}".replace("time_zone: UTC\n", "").encode()
    )
    return Path("mine")


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (BLOCK, ""),
        (BLOCK.rstrip(), ""),
        (BLOCK + "    # still the first\n", "\n# What is written.\noutputs: [total]\n"),
        (BLOCK + "    about: >-\n      Two\n      lines\n", "outputs: total\n"),
        (BLOCK + "    docket:\n", "...\n"),
        ("versions:\n- id: one\n  status: accepted\n  files:\n  - rules.tariff\n", "outputs: total\n"),
        ("versions:\n  -\n    id: one\n    status: accepted\n    files: rules.tariff\n", ""),
        ("versions:\n  - {id: one, status: accepted, files: [rules.tariff]}  # note\n", "# end\n"),
        ("versions: [{id: one, status: accepted, files: [rules.tariff]}", ",  # note\n  ]\n"),
    ],
)
@pytest.mark.parametrize(
    ("mark", "encoding", "newline"),
    [(b"", "utf-8", "\n"), (codecs.BOM_UTF8, "utf-8", "\r\n"), (codecs.BOM_UTF16_BE, "utf-16-be", "\r\n")],
)
def test_the_manifest_keeps_every_byte(mine, before, after, mark, encoding, newline):
    start, end = (text.replace("\n", newline).encode(encoding) for text in (TOP + before, after))
    (mine / "rulebook.yaml").write_bytes(mark + start + end)
    tariff.amend(mine, "two", "rate", docket='No. 1: "é", #2')
    written = (mine / "rulebook.yaml").read_bytes()
    assert written.startswith(mark + start)
    assert written.endswith(end)
    assert "\n" not in written.decode(encoding).replace(newline, "")
    new = open_book(mine).manifest.versions[1]
    assert (new.id, new.status, new.docket, new.filed) == ("two", "proposed", 'No. 1: "é", #2', None)


def test_copies_come_from_the_latest_wording(cli, mine):
    assert cli("amend", mine, "two", "rate", *DATES).status == 0
    copy = "## The rate,\n## in dollars.\nreplace parameter rate: USD = 2 USD  # a note\n"
    assert (mine / "two.tariff").read_text().endswith(copy)
    rows = "amend table zones[zone]\n| zone | weight: number |\n| B | 10 |\n"
    (mine / "two.tariff").write_text(copy.replace("2 USD", "3 USD") + rows)
    text = tariff.amend(mine, "three", "rate", "zones").read_text()
    assert '## Weights.\nreplace table zones[zone]\n  cite "The ""first"" table"' in text
    run = tariff.run(mine, version="three")
    assert run.outputs["total"]["value"][0] == 33
    assert run.record["proposal"]


def test_a_repealed_output_is_said_to_be_out_of_force(cli, mine):
    assert cli("amend", mine, "two", "--repeal", "total", *DATES, "--json").json["version"] == "two"
    said = cli("run", mine, "--from", "2024-02-01", "--to", "2024-02-02", "--out", "run")
    assert "`total` is in force on no day" in said.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["one"], "already has a version"),
        (["Rules"], "already exists"),
        (["../two"], "cannot name a version"),
        (["two", "rat"], "Did you mean `rate`"),
        (["two", "congestion", "rate"], "once for each rulebook"),
        (["two", *DATES[:3], "2/3/2024"], "Write 2024-02-03 or 2024-03-02"),
        (["two", *DATES[:3], "24-02-03"], "the year first"),
        (["two", *DATES[:3], "2024-02-30"], "is not a day"),
        (["two", *DATES[:3], "2024-02-03 14:00"], "is not a day"),
        (["two", "day_ahead_prices"], "is an input"),
        (["two", "rate", "--repeal", "rate"], "both amended and repealed"),
        (["two", "--repeal", "rate"], "nothing was changed"),
        (["two", *DATES[:2]], "needs --filed and --effective"),
        (["two", *DATES, "--status", "proposed"], "no effective date"),
        (["two", "--status", "done"], "not a status"),
    ],
)
def test_a_refusal_changes_nothing(cli, mine, arguments, cause):
    before = contents(mine)
    said = cli("amend", mine, *arguments)
    assert (said.status, contents(mine)) == (2, before)
    assert cause in said.err


def test_a_shipped_rulebook_is_refused(cli):
    assert "tariff init nyiso/tcc" in cli("amend", "nyiso/tcc", "attachment-n").err


def test_a_failed_write_changes_nothing(cli, mine, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    before = contents(mine)
    monkeypatch.setattr(Path, "replace", refuse)
    assert "could not be changed" in cli("amend", mine, "two", "rate").err
    assert contents(mine) == before


def filing(mine, version, filed, effective, rate):
    file = tariff.amend(mine, version, "rate", filed=filed, effective=effective)
    copy = file.read_text()
    file.write_text(f"replace parameter rate: USD = {rate} USD\n")
    return copy


def total_on(mine, day):
    return tariff.run(mine, from_day=day, to_day=day)


def test_the_copy_is_the_wording_on_the_effective_day(mine):
    filing(mine, "june", "2024-01-01", "2024-06-01", 5)
    copy = filing(mine, "march", "2024-02-01", "2024-03-01", 3)
    assert "= 2 USD" in copy
    assert "june changes `rate` from 2024-06-01. This one is filed later, so it undoes" in copy
    assert "= 3 USD" in filing(mine, "april", "2024-02-02", "2024-04-01", 4)


def test_the_header_names_a_filing_that_lies_under_a_later_one(cli, mine):
    filing(mine, "rise", "2024-01-01", "2024-02-01", 5)
    tariff.amend(mine, "zoning", "zones", filed="2024-01-02", effective="2024-03-01")
    said = cli("run", mine, "--from", "2024-03-01", "--to", "2024-03-02", "--out", "run").out
    assert re.findall(r"Version +mine (\w+)", said) == ["one", "rise", "zoning"]


def test_a_first_release_run_that_names_only_the_top_version_gets_a_note(mine):
    filing(mine, "rise", "2024-01-01", "2024-02-01", 5)
    now = total_on(mine, "2024-03-01").record

    def honest(versions):
        stored = now | {"engine_version": "0.1.0", "versions": versions}
        return [is_note for _, is_note in claim_differences(stored, now)]

    original, rise, prices = now["versions"]
    assert honest([rise, prices]) == [True]
    assert not any(honest([original, rise | {"status": "accepted"}, prices]))


@pytest.mark.parametrize(
    "text", ["2/25/2024", "25.2.2024", "25-Feb-24", "February 25, 2024", "20240225", "45347"]
)
def test_a_day_is_read_as_in_a_data_file(text):
    assert lone_day(text, "--filed") == date(2024, 2, 25)


def test_a_filing_lies_on_a_proposal_without_dating_it(mine):
    manifest = mine / "rulebook.yaml"
    manifest.write_text(manifest.read_text().replace("accepted", "proposed"))
    filing(mine, "two", "2024-01-01", "2024-02-01", 5)
    runs = [total_on(mine, day) for day in ("1999-01-01", "2024-02-01")]
    assert [(run.outputs["total"]["value"][0], run.record["proposal"]) for run in runs] == [
        (2, True),
        (5, True),
    ]
    base = open_book(mine).manifest.versions[0]
    assert (base.status, base.filed, base.effective_from) == ("proposed", None, None)
    manifest.write_text(manifest.read_text().replace("    amends: one\n", ""))
    with pytest.raises(tariff.TariffError, match="add `amends: one`"):
        total_on(mine, "2024-02-01")


@pytest.fixture
def examples(mine):
    (mine / "examples").mkdir()
    (mine / "examples/a.yaml").write_text(
        "examples:\n  - name: Block  # kept\n    from: 2024-03-01\n    to: 2024-03-01\n"
        "    expect: &two\n      total: |\n        value\n        2\n"
        "  - {name: Flow, from: 2024-03-01, to: 2024-03-01, set: {rate: x}, error: cannot set}\n"
    )
    return mine / "examples/a.yaml"


def test_old_examples_are_pinned_once(mine, examples):
    before = examples.read_text()
    filing(mine, "two", "2024-01-01", "2024-02-01", 5)
    filing(mine, "three", "2024-01-05", "2024-02-01", 6)
    unpinned, pins = re.subn(r"known_on: 2023-12-31(, |\n    )", "", examples.read_text())
    assert (unpinned, pins) == (before, 2)
    assert tariff.test(mine, cases=0).passed


@pytest.mark.parametrize("rule", ["rate", "congestion"])
def test_a_write_that_fails_last_puts_every_file_back(mine, examples, monkeypatch, rule):
    def replace(staged, target):
        if target == (mine / "rulebook.yaml").resolve():
            raise PermissionError(13, "Permission denied")
        os.replace(staged, target)

    before = contents(mine)
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(tariff.TariffError, match="could not be changed"):
        tariff.amend(mine, "two", rule, filed="2024-01-01", effective="2024-02-01")
    assert contents(mine) == before
