import codecs
from pathlib import Path

import pytest

import tariff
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
        (["two", "congestion"], "tariff init nyiso/prices"),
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
