from pathlib import Path

import pytest

import tariff

MANIFEST = """format: 1
title: Made-up meters
time_zone: America/New_York
inputs:
  meters:
    key: [party, hour]
    columns: {party: text, hour: hour, mw: MW, note: {type: text, optional: true}}
outputs: [used]
versions: [{id: one, status: accepted, files: [rules.tariff]}]
"""


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("book").mkdir()
    Path("book/rulebook.yaml").write_text(MANIFEST)
    rule = 'rule used[(party, hour) in meters as m]: MW\n  assume "Made up."\n  = m.mw\n'
    Path("book/rules.tariff").write_text(rule)
    return "book"


ROW = "A,2024-11-01 00:00,2\n"
FIRST = ("A", "2024-11-01 00:00", 2)


@pytest.mark.parametrize(
    ("name", "text", "setting", "answer", "blocking", "row"),
    [
        ("meters.csv", "party;hour;mw\nA;01/11/2024 00:00;2\n", "dates", "day-first", True, FIRST),
        ("meters.csv", "party,hour,mw\nA,01/11/2024 00:00,2\n", "dates", "day-first", False, FIRST),
        ("meters.csv", "party;hour;mw\nA;2024-11-01 00:00;2,000\n", "decimal", "comma", True, FIRST),
        ("meters.csv", f"party,hour,Load\n{ROW}party,hour,Load\n", "heading.mw", "Load", True, FIRST),
        ("meters.csv", "Times in UTC\nparty,hour,mw\nA,2024-11-01 04:00,2\n", "zone", "UTC", False, FIRST),
        ("a b.csv", "Hour ending\nparty,hour,mw\nA,2024-11-01 01:00,2\n", "hours", "ending", False, FIRST),
        (
            "meters.csv",
            f"party,hour,mw\nCaf\x8e{ROW[1:]}",
            "encoding",
            "mac-roman",
            False,
            ("Café", *FIRST[1:]),
        ),
    ],
)
def test_an_answer_ends_its_question_and_the_run_replays(book, name, text, setting, answer, blocking, row):
    Path(name).write_bytes(text.encode("latin-1"))
    found = tariff.survey(book, name)
    (question,) = found.questions
    assert (question.setting, question.files, question.blocking) == (setting, (name,), blocking)
    assert answer in question.choices and "--read" not in question.why
    assert (found.ready, found.problems) == (not blocking, [])
    after = tariff.survey(book, name, read=question.read(answer))
    assert (after.ready, after.questions, after.record["warnings"]) == (True, [], [])
    run = tariff.run(book, name, read=question.read(answer))
    ((party, hour, value),) = run.outputs["used"].itertuples(index=False)
    assert (party, f"{hour:%Y-%m-%d %H:%M}", value) == row
    assert tariff.verify(run).passed


def test_a_file_that_fits_nothing_is_led_to_its_table(book):
    Path("export.csv").write_text(f"Who,When,Load\n{ROW}")
    found = tariff.survey(book, "export.csv")
    assert (found.ready, found.record["skipped"]) == (False, {"used": ["meters"]})
    read = found.questions[0].read("meters")
    asked = tariff.survey(book, "export.csv", read=read).questions
    for question, heading in zip(asked, ("Who", "When", "Load"), strict=True):
        read |= question.read(heading)
    table = tariff.survey(book, "export.csv", read=read).record["tables"]["meters"]
    assert (table["files"], table["rows"]) == (["export.csv"], 1)


@pytest.mark.parametrize("heading", ["Load (kW)", "Load KW", "load_kwh", "Load %"])
def test_a_heading_in_another_unit_cannot_be_matched(book, heading):
    Path("meters.csv").write_text(f"party,hour,{heading}\n{ROW}")
    with pytest.raises(tariff.TariffError, match="but `mw` is in MW"):
        tariff.run(book, "meters.csv", read={"heading.mw": heading})


@pytest.mark.parametrize("read", [{"heading.note": "Remarks"}, {"heading.nothing": "Remark"}])
def test_a_heading_that_is_stated_in_vain_is_warned_of(book, read):
    Path("meters.csv").write_text("party,hour,mw,Remark\nA,2024-11-01 00:00,2,x\n")
    assert "was not applied" in tariff.run(book, "meters.csv", read=read).record["warnings"][0]


def test_many_files_are_asked_together_and_a_bad_one_hides_none(book):
    Path("data").mkdir()
    for day in range(2, 7):
        Path(f"data/meters{day}.csv").write_text(f"party,hour,mw\nA,01/0{day}/2024 00:00,2\n")
    Path("data/meters9.csv").write_text("party,hour,mw\nA,2024-01-09 00:00,2,3,4\n" + ROW)
    found = tariff.survey(book, "data")
    assert [len(each.files) for each in found.questions] == [5]
    assert [each.file for each in found.problems] == ["meters9.csv"]
    assert len(found.record["tables"]["meters"]["files"]) == 5
