"""What is listed, and how it reads."""

import json
from dataclasses import asdict

from tariff_engine.analysis.comparison.changes import compare
from tariff_engine.analysis.comparison.records import Detail
from tariff_engine.analysis.comparison.text import render
from tariff_engine.compiler.linker import link
from tariff_engine.rulebooks.loader import load_book
from tests.engine.programs import make_book

RULES = """
parameter rate: number = 2
table caps[zone]
  | zone | cap: MW |
  | A    | 0.50    |
  | B    | 3       |
rule total: MW
  cite "Made up, 1"
  = rate * sum(z.cap for z in caps)
"""


def changes(new, manifest="outputs: [total]", **options):
    return compare(link(make_book(RULES, "outputs: [total]")), link(make_book(new, manifest), **options))


def test_layout_comments_and_equal_cells_are_no_change():
    assert changes(RULES.replace("0.50", "0.5").replace("rate * ", "rate*  # why\n ")) == []


def test_a_setting_is_a_change_and_its_user_is_only_downstream():
    (change,) = changes(RULES, settings={"rate": "3"})
    assert json.loads(json.dumps(asdict(change)))["verdict"] == "meaning changed"
    assert "= [-2-]{+3+}" in render([change], False)
    assert "downstream: total (output)" in render([change], False)


def test_cells_and_rows():
    (change,) = changes(RULES.replace("0.50", "0.6").replace("| B ", "| C "))
    assert change.details == (
        Detail("row A, cap", "0.50", "0.6"),
        Detail("row B", "B | 3", None),
        Detail("row C", None, "C | 3"),
    )


def test_a_column_in_another_unit_is_compared_by_value():
    in_kw = RULES.replace("cap: MW", "cap: kW")
    assert changes(in_kw)[0].verdict == "meaning changed"
    assert changes(in_kw.replace("0.50", "500").replace("| 3 ", "| 3000 "))[0].verdict == "same meaning"


def test_a_citation_alone():
    (change,) = changes(RULES.replace("up, 1", "up, 2"))
    assert (change.verdict, change.old) == ("same meaning", None)
    assert "citation: Made up, [-1-]{+2+}" in render([change], False)


def test_calendar_and_outputs():
    found = changes(RULES, "time_zone: UTC")
    assert [(each.kind, each.action) for each in found] == [("calendar", "changed"), ("output", "repealed")]


def test_a_change_in_one_edition_of_an_import_has_its_days(tmp_path):
    def program(rate):
        head = "title: Made up\ntime_zone: UTC\n"
        files = {
            "base/rulebook.yaml": head + "versions:\n- {id: a, status: accepted, files: [a.tariff]}\n"
            "- {id: b, status: accepted, filed: 2024-01-01, effective_from: 2024-02-01, files: [b.tariff]}",
            "base/a.tariff": "parameter rate: number = 1",
            "base/b.tariff": f"replace parameter rate: number = {rate}",
            "top/rulebook.yaml": head
            + "imports: [../base]\nversions: [{id: a, status: accepted, files: [a.tariff]}]",
            "top/a.tariff": "rule fee[d in days]: number = rate",
        }
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        return link(load_book("top", tmp_path / "top", lambda name, importer: importer / name), version="a")

    (change,) = compare(program(2), program(3))
    assert (change.name, change.days, change.downstream) == ("rate", "from 2024-02-01", ("fee",))
