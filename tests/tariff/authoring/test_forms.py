"""What the forms of the workbench call: fields, examples and the timeline."""

import pytest

import tariff

TEXT = """\
## The fee.
parameter fee: USD/MWh
  = -0.10 USD/MWh  # kept
parameter way: one of "up", "down"
  = "up"
table zones[zone]
  | zone | share |
  |------|-------|
  | A    | 10%   |
  # about B
  | B    | 20%   |
rule twice: USD/MWh = 2 * fee
"""
INPUTS = {
    "tccs": [
        ["tcc", "holder", "poi", "pow", "mw", "start", "end"],
        ["T1", 'A, "B": #c', "WEST", "WEST", "10", "2024-11-01", "2024-11-01"],
    ]
}


def test_fields_change_only_their_own_values():
    form = tariff.fields(
        TEXT, {"fee": "3", "way": "down", "zones": [["B", "20%"], ["", ""], ["Capital", "5%"]]}
    )
    assert form.text == (
        '## The fee.\nparameter fee: USD/MWh\n  = 3 USD/MWh  # kept\nparameter way: one of "up", "down"\n'
        '  = "down"\ntable zones[zone]\n  | zone    | share |\n  |------|-------|\n  # about B\n'
        "  | B       | 20%   |\n  | Capital | 5%    |\nrule twice: USD/MWh = 2 * fee\n"
    )
    assert [(each.kind, each.value, each.unit) for each in tariff.fields(TEXT).fields] == [
        ("number", "-0.10", "USD/MWh"),
        ("choice", "up", ""),
        ("table", "", ""),
    ]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"fee": "1,500"}, "needs a number"),
        ({"fee": ""}, "needs a number"),
        ({"fee": "1\nrule x: MW = 1"}, "line break"),
        ({"way": "left"}, "not a choice"),
        ({"zones": [["A|B", "1%"]]}, "holds a `|`"),
        ({"zones": [["A"]]}, "1 cells, for 2"),
        ({"zones": "A"}, "is a table"),
        ({"twice": "1"}, "no parameter or table"),
    ],
)
def test_a_value_that_would_change_the_structure_is_refused(changes, cause):
    with pytest.raises(tariff.TariffError) as error:
        tariff.fields(TEXT, changes)
    assert cause in error.value.problems[0].cause


def test_an_example_is_written_only_if_it_passes_or_is_kept(tmp_path):
    book = tariff.init("nyiso/tcc", tmp_path / "mine")
    file = tariff.amend(book, "fee")
    file.write_text("rule fee[tcc in tccs]: USD = tcc.mw * 2 USD/MW\n")
    cases = tariff.examples(book)

    def add(name, value, **options):
        return cases.add(name, INPUTS, {"fee": [["tcc", "value"], ["T1", value]]}, version="fee", **options)

    wrong = add("no: 1", "21")
    assert not wrong.outcome.passed and wrong.path is None
    with pytest.raises(tariff.TariffError, match="fee, row 1"):
        add("no: 1", "twenty")
    assert add("no: 1", "20").outcome.passed
    with pytest.raises(tariff.TariffError, match="a name of its own"):
        add("no: 1", "20")
    assert add("No 1", "21", keep_failing=True).path.name == "example-no-1-2.yaml"
    assert next(each for each in cases.listed if each["name"] == "no: 1")["inputs"] == INPUTS
    assert [each.name for each in tariff.test(book, cases=0).outcomes if not each.passed] == ["No 1"]
    with pytest.raises(tariff.TariffError, match="never edited"):
        tariff.examples("nyiso/tcc").add("x", INPUTS, {})


def test_the_timeline_says_when_each_version_is_in_force(tmp_path):
    book = tariff.init("nyiso/tcc", tmp_path / "mine")
    tariff.amend(book, "idea", "hourly_payment")
    tariff.amend(book, "fee", "hourly_payment", filed="2024-11-20", effective="2024-11-04")
    record = tariff.timeline(book).record
    before, after = record["stretches"][-2:]
    assert (before["to"], after) == ("2024-11-03", {"from": "2024-11-04", "to": None})
    assert [(each["id"], each["follows"], each["in_force"][-2:]) for each in record["versions"][:3]] == [
        ("attachment-n", None, [True, True]),
        ("fee", "attachment-n", [False, True]),
        ("idea", "fee", [False, False]),
    ]
