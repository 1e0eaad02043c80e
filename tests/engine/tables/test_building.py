from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import raw_from_csv
from tests.input_programs import problems, program_with, rows

INPUTS = """
nodes:
  key: [node]
  columns: {node: {type: text, alias: id}, id: {type: text, optional: true}}
plants:
  key: [plant]
  columns:
    plant: text
    at: {type: text, references: nodes}
    low: {type: kW, min: 0}
    high: {type: kW, min: low, optional: true}
meters:
  key: [hour]
  columns: {hour: hour, energy: kWh}
settings:
  key: []
  columns: {strict: boolean}
"""
PLANTS = "plant,at,low,high\n"


def build(*files):
    raws = [raw_from_csv(table, text, f"{number}.csv") for number, (table, text) in enumerate(files)]
    return build_dataset(program_with(INPUTS), raws)


def test_a_table_with_headings_alone_is_given():
    tables = build(("plants", PLANTS)).tables
    assert [(len(tables[name]), tables[name].given) for name in ("plants", "nodes")] == [
        (0, True),
        (0, False),
    ]


def test_rows_are_sorted_counted_once_and_keep_their_origin():
    dataset = build(("plants", PLANTS + "b,N,1,\n\na,N,2,3"), ("plants", PLANTS + "B,n,1.00,"))
    assert rows(dataset, "plants") == [("a", "N", "2 kW", "3 kW"), ("B", "N", "1 kW", None)]
    assert [dataset.tables["plants"].origin(row) for row in (0, 1)] == [("0.csv", 4), ("0.csv", 2)]


def test_a_name_is_spelt_as_in_the_table_whose_key_it_is():
    dataset = build(("plants", PLANTS + "a,EAST  END,1,"), ("nodes", "node\nEast end"))
    assert rows(dataset, "plants", "at") == [("East end",)]


def test_all_problems_come_at_once():
    plants = PLANTS + "a,Eest,1,\nb,East,-1,\nc,East,5,4\nd,East,,\ne,East,x,\na,Eest,2,"
    found = problems(build, ("plants", plants), ("nodes", "node\nEast"))
    assert [(problem.line, problem.cause) for problem in found] == [
        (2, "in the column `at`, `Eest` is not a `node` in `nodes`"),
        (3, "`low` is -1 kW, which is below its minimum, 0 kW"),
        (4, "`high` is 4 kW, which is below `low`, 5 kW"),
        (5, "`low` is blank"),
        (6, "in the column `low`, `x` is not a number"),
        (7, "in the column `at`, `Eest` is not a `node` in `nodes`"),
        (7, "`plants` has two rows for plant a: `low` is 2 kW here, but 1 kW at 0.csv:2"),
    ]
    assert found[0].remedy == "Did you mean `East`?"


def test_many_like_problems_are_counted():
    found = problems(build, ("plants", PLANTS + "".join(f"p{n},N,x,\n" for n in range(25))))
    assert (len(found), found[-1].notes) == (10, ("and 15 more rows with such a problem",))


def test_a_blank_and_a_zero_conflict():
    (problem,) = problems(build, ("plants", PLANTS + "a,N,0,\na,N,0,0"))
    assert "`high` is 0 kW here, but blank" in problem.cause


def test_an_alias_or_a_second_name_is_stored_as_one_name():
    dataset = build(
        ("nodes", "node,id\nOld,7\nNew,7\nFar,"), ("plants", PLANTS + "a,7,1,\nb,old,1,\nc,Far,1,")
    )
    assert rows(dataset, "plants", "at") == [("New",), ("New",), ("Far",)]
    assert rows(dataset, "nodes") == [("Far", None), ("New", "7")]
    assert [dataset.name_for_alias(text) for text in ("7", "Far", "8")] == ["New", None, None]


def test_a_name_that_is_also_anothers_alias_is_refused():
    (problem,) = problems(build, ("nodes", "node,id\n7,1\nEast,7"), ("plants", PLANTS + "a,7,1,"))
    assert "another's id" in problem.cause


def test_a_table_with_no_key_has_one_row():
    assert rows(build(("settings", "strict\nyes\ntrue")), "settings") == [("true",)]
    assert "only one row" in problems(build, ("settings", "strict\nyes\nno"))[0].cause


def test_unknown_tables_and_columns_are_refused():
    found = problems(build, ("plant", PLANTS), ("nodes", "node,idd"), ("meters", "hour"))
    assert [problem.remedy for problem in found] == [
        "Did you mean `plants`?",
        "Did you mean `id`?",
        "Add it.",
    ]


def test_typed_and_written_hours_fill_one_column():
    written = raw_from_csv("meters", "hour,energy\n1970-01-01 00:00,1", "a.csv")
    typed = replace(written, file="b.csv", columns={**written.columns, "hour": np.array([4])})
    table = build_dataset(program_with(INPUTS), [written, typed]).tables["meters"]
    assert (table.codes("hour").tolist(), table.origin(0)) == ([4, 5], ("b.csv", 2))


def test_a_reference_accepts_a_value_from_any_edition():
    program = program_with(INPUTS)
    span = program.schemas["nodes"].span
    cell = replace(span, start=0, end=5)  # "title"
    other = replace(span, start=7, end=11)  # "Made"
    plain = {"node": replace(program.schemas["nodes"].columns["node"], alias=None)}
    editions = {
        name: replace(program.schemas["nodes"], name=name, columns=plain, rows=((row,),))
        for name, row in (("nodes", cell), ("nodes@2", other))
    }
    program = replace(program, schemas={**program.schemas, **editions})
    raw = raw_from_csv("plants", PLANTS + "a,title,1,\nb,made,1,\nc,else,1,", "p.csv")
    assert [problem.line for problem in problems(build_dataset, program, [raw])] == [4]


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.from_regex(r"-?[0-9]{1,21}(\.[0-9]{1,19})?(e-?[0-9])?", fullmatch=True), max_size=6))
def test_numbers_are_exact_at_any_width(texts):
    lines = "".join(f"2024-01-01 {hour:02}:00,{text}\n" for hour, text in enumerate(texts))
    energy = build(("meters", "hour,energy\n" + lines)).tables["meters"].columns["energy"]
    assert energy.tolist() == [Fraction(text) / 1000 for text in texts]
