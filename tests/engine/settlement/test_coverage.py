"""What an input must cover, and the gaps that are found in it."""

import random

import pytest

from tariff_engine.compiler.linker import check_book
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.settlement.outputs import settle
from tariff_engine.support.problems import TariffError
from tests.engine.programs import make_book, make_context

RULES = "rule total: MW = sum(output[u, d].mw for (u, d) in output)\n"
JULY = ("2024-07-01", "2024-07-05")


def manifest(covers, time="day", more=""):
    return f"""
inputs:
  units: {{key: unit, columns: {{unit: text}}}}
  output:
    key: [unit, {time}]
    columns: {{unit: text, {time}: {time}, mw: MW}}
    covers: {covers}
outputs: [total]
{more}"""


def settled(covers="unit in units, day in days", rules=RULES, more="", accept=(), units="ABC", **days):
    """Each of `days` gives the days of July on which a unit has a row."""
    rows = "".join(f"{unit},2024-07-0{day},1\n" for unit, some in days.items() for day in some)
    given = {"units": "unit\n" + "\n".join(units)} if units else {}
    context = make_context(rules, manifest(covers, more=more), JULY, output="unit,day,mw\n" + rows, **given)
    return settle(context.program, context.dataset, context.period, accept_gaps=accept)


def names(settlement):
    return [finding.name for finding in settlement.findings]


def test_complete_data_has_no_gap():
    found = settled(A="12345", B="12345", C="123456", D="1")
    assert not found.findings and found.coverage["output"].tested and not found.coverage["units"].tested


def test_rows_that_were_not_asked_for_do_not_make_up_for_one_that_was():
    assert names(settled(A="12345", B="12345", C="23456", D="1")) == ["output:unit=C:2024-07-01"]


def test_a_gap_is_one_finding_that_names_table_party_and_days():
    (gap,) = settled(A="12345", B="15", C="12345").findings
    assert gap.text().startswith("gap: `output` has no row for unit B from 2024-07-02 to 2024-07-04; 3 rows")
    assert '--accept-gap "output:unit=B:2024-07-02..2024-07-04"' in gap.text()


def test_days_that_all_lack_are_one_gap_and_a_wider_one_stays_whole():
    found = settled(A="1245", B="1245", C="125")
    assert names(found) == ["output:2024-07-03", "output:unit=C:2024-07-03..2024-07-04"]
    days = [
        (each.days.last - each.days.first + 1, each.rows, each.missing)
        for each in found.coverage["output"].days
    ]
    assert days == [(2, 3, 0), (1, 0, 3), (1, 2, 1), (1, 3, 0)]


def test_many_parties_that_lack_the_same_days_share_a_name_that_depends_on_them():
    units = "ABCDEFGHIJKL"
    gaps = [
        settled(units=units, **{unit: "12345" if unit == whole else "1234" for unit in units}).findings
        for whole in "AB"
    ]
    assert [[gap.parties for gap in each] for each in gaps] == [[tuple(units[1:])], [("A", *units[2:])]]
    assert gaps[0][0].name != gaps[1][0].name


def test_only_the_exact_gap_is_accepted():
    accept = ["OUTPUT:unit=b:2024-07-02"]
    exact = settled(accept=accept, A="12345", B="1345", C="12345")
    assert (exact.findings, exact.warnings, len(exact.coverage["output"].accepted)) == ((), (), 1)
    wider = settled(accept=accept, A="12345", B="145", C="12345")
    assert len(wider.findings) == 1 and "no gap is named" in wider.warnings[0]


def test_days_that_are_asked_for_apart_are_gaps_apart():
    found = settled("unit in units, day in days where day != 2024-07-03", A="12345", B="12345")
    assert names(found) == ["output:unit=C:2024-07-01..2024-07-02", "output:unit=C:2024-07-04..2024-07-05"]


@pytest.mark.parametrize(
    ("covers", "expected"),
    [
        ("unit in units", ["output:unit=B", "output:unit=C"]),
        ("unit in units, month in months", ["output:unit=B:2024-07", "output:unit=C:2024-07"]),
        ("d in days", ["output:2024-07-04..2024-07-05"]),
        ("['day in days', 'day in days']", ["output:2024-07-04..2024-07-05"]),
        ("""'unit in ["Z: $1"]'""", ["output:unit=Z%3A %241"]),
        ("""'other in units where other == "none", day in days'""", []),
        ("day in days where not given(units)", []),
    ],
)
def test_other_forms(covers, expected):
    assert names(settled(covers, A="123")) == expected


def test_hours_are_named_only_for_part_of_a_day_and_a_long_day_has_25():
    stamps = [f"2024-11-03T{hour:02}:00-05:00" for hour in range(1, 24)]
    rows = "unit,hour,mw\n" + "".join(f"A,{stamp},1\n" for stamp in stamps)
    covers = manifest("unit in units, hour in hours", "hour")
    context = make_context(RULES, covers, output=rows, units="unit\nA\nB")
    gaps = settle(context.program, context.dataset, context.period).findings
    assert [(gap.name, gap.missing) for gap in gaps] == [
        ("output:unit=A:2024-11-03T00:00:00-04:00..2024-11-03T01:00:00-04:00", 2),
        ("output:unit=B:2024-11-03", 25),
    ]


def test_it_waits_for_the_inputs_that_it_needs():
    found = settled(units="", A="1")
    assert not found.findings and (found.coverage["output"].tested, found.coverage["output"].needs) == (
        False,
        ["units"],
    )


def test_one_that_cannot_be_worked_out_is_a_finding():
    (gap,) = settled("unit in units, day in days where output[unit, day].mw > 0 MW", A="1").findings
    assert gap.name is None and "`output` has no row for" in gap.error


VERSIONS = """versions:
  - {id: one, status: accepted, docket: X, filed: 2020-01-01, effective_from: 2020-01-01, files: [one.tariff]}
  - {id: two, status: accepted, docket: Y, filed: 2024-01-01, effective_from: 2024-07-03, files: [two.tariff]}
"""


@pytest.mark.parametrize(
    ("one", "two", "expected"),
    [
        (
            'set due[u in ["A", "B"]]',
            'replace set due[u in ["B", "C"]]',
            ["A:2024-07-01..2024-07-02", "B:2024-07-01..2024-07-05", "C:2024-07-03..2024-07-05"],
        ),
        ("", 'set due[u in ["A"]]', ["A:2024-07-03..2024-07-05"]),
        ('set due[u in ["A"]]', "repeal due", ["A:2024-07-01..2024-07-02"]),
    ],
)
def test_each_day_is_held_to_its_own_version(one, two, expected):
    rules = {"one.tariff": RULES + one, "two.tariff": two}
    covers = """'unit in union(due, ["D"]), day in days'"""
    found = settled(covers, rules, VERSIONS, D="12345")
    assert names(found) == [f"output:unit={name}" for name in expected]


def test_no_rule_stands_for_it():
    assert list(check_book(make_book(RULES, manifest("unit in units"))).rules) == ["total"]


@pytest.mark.parametrize(
    ("covers", "line", "at", "cause"),
    [
        ("unit in unitz", 9, "unitz", "is not defined"),
        ('"unit in unitz"', 9, "unitz", "is not defined"),
        ('"unit in [\\"A\\"], day in dayz"', 9, "dayz", "is not defined"),
        (">-\n      unit in units,\n      day in dayz", 11, "dayz", "is not defined"),
        ("\n      - unit in units\n      - day on days", 11, "on", "cannot stand here"),
        ("unit in", 9, "unit in", "stops too soon"),
        ("u in units", 9, "u in units", "no index here matches"),
        ("day in hours", 9, "day", "here, but"),
    ],
)
def test_a_mistake_is_shown_where_it_stands(tmp_path, covers, line, at, cause):
    head = "title: T\ntime_zone: UTC"
    versions = "versions: [{id: one, status: proposed, files: [rules.tariff]}]"
    (tmp_path / "rulebook.yaml").write_text(f"\n{head}" + manifest(covers, more=versions))
    (tmp_path / "rules.tariff").write_text(RULES)
    with pytest.raises(TariffError) as caught:
        check_book(load_book("book", tmp_path, lambda name, importer: importer))
    (problem,) = caught.value.problems
    assert (problem.span.line, problem.span.text) == (line, at) and cause in str(caught.value)


@pytest.mark.parametrize("seed", range(12))
def test_gaps_are_the_rows_that_a_plain_loop_finds_missing(seed):
    draw = random.Random(seed)
    days = {unit: [day for day in "12345" if draw.random() < 0.5] for unit in "ABCD"}
    where = ' where unit != "B" or day != 2024-07-03' if seed % 2 else ""
    asked = {(unit, day) for unit in "ABC" for day in range(1, 6)} - ({("B", 3)} if where else set())
    missing = {(unit, day) for unit, day in asked if str(day) not in days[unit]}
    gaps = settled(f"unit in units, day in days{where}", **days).findings
    spans = [(gap.parties, int(gap.days["from"][-1]), int(gap.days["to"][-1])) for gap in gaps]
    named = {(unit, day) for units, first, last in spans for unit in units for day in range(first, last + 1)}
    assert named & asked == missing
    for (unit, *others), first, last in spans:
        assert others or not {(unit, first - 1), (unit, last + 1)} & missing
