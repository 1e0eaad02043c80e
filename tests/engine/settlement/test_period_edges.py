"""The period does not change a value, or the run says what it cut off. All data is made up."""

from fractions import Fraction

import pytest

from tariff_engine.compiler.linker import link
from tariff_engine.settlement.edges import cut_values
from tariff_engine.settlement.outputs import settle
from tariff_engine.support.problems import TariffError
from tests.engine.programs import agreed, failure, make_book, make_context

MANIFEST = """
inputs:
  events: {key: day, columns: {day: day, penalty: USD}}
outputs: [x]
"""
EVENTS = "day,penalty\n2022-10-05,1\n2022-12-23,80\n2023-01-20,80\n2023-02-10,5\n"
JANUARY = ("2023-01-01", "2023-01-31")
SPLIT = ("2022-12-24", "2023-02-01")
CAP = """
rule before[d in events]: USD = sum(events[e] for e in {} where season_of(e) == season_of(d) and e < d)
rule x[d in events]: USD = min(events[d], max(0, 100 USD - before[d]))
"""
BALANCE = """
parameter opening: USD = 0 USD
rule x[m in {}]: USD = previous(x[m], opening) + sum(events[e] for e in events where month_of(e) == m)
"""


def run(rules, period=JANUARY, manifest=MANIFEST, events=EVENTS):
    return make_context(rules, manifest, period, events=events)


def findings(context, program=None):
    return settle(program or context.program, context.dataset, context.period).findings


def test_an_annual_cap_names_the_row_that_was_cut_off():
    (found,) = findings(run(CAP.format("events")))
    assert (found.kind, found.rule, found.key) == ("reading", "x", {"d": "2023-01-20"})
    assert (found.actual, found.expected, found.rows) == ("80.00 USD", "20.00 USD", ("events.csv:3",))
    assert "the row of `events` for 2022-12-23" in found.text()


@pytest.mark.parametrize(("source", "value"), [("all_rows(events)", 20), ("in_period(events)", 80)])
def test_a_rule_says_which_rows_it_means(source, value):
    context = run(CAP.format(source))
    assert agreed(context, "x") == {"2023-01-20": value}
    assert not findings(context)


@pytest.mark.parametrize(
    ("rules", "line"),
    [
        ("rule x[d in events]: USD = sum(events[e] for e in {events} where e > d)", 5),
        ("rule x[d in events]: number = count(e for e in {events} where e < d)", 3),
        ("rule x[d in events]: USD = min(events[e] for e in {events} where e <= d)", 2),
        ("rule x[d in events]: day = max(e for e in {events})", 5),
        ("rule x[d in events]: boolean = 2022-12-23 in {events}", 3),
        ("set s[e in events]\nrule x[d in events]: number = count(e for e in {s} where e < d)", 3),
        (
            "rule s[e in events]: USD = events[e]\n"
            "rule x[d in events]: USD = sum(s[e] for e in {s} where e > d)",
            5,
        ),
        ("rule x[d in events]: USD = sum(if_missing(events[e], 0) for e in {days} where e < d)", 3),
        ("rule t: USD = sum(events[e] for e in {events})\nrule x[d in events]: ratio = events[d] / t", 3),
        ("rule x[d in events where any(e < d for e in {events})]: number = 1", 3),
        ("rule x[d in events where not any(e < d for e in {events})]: number = 1", 3),
        (
            "rule n[d in events]: number = count(e for e in {events} where e < d)\n"
            "rule x: number = sum(n[d] for d in events)",
            3,
        ),
    ],
)
def test_each_way_of_ranging_is_reported_until_the_rule_has_said(rules, line):
    (found,) = findings(run(rules.format(events="events", s="s", days="days")))
    assert found.rows == (f"events.csv:{line}",)
    assert not findings(run(rules.format(**{name: f"in_period({name})" for name in ("events", "s", "days")})))


@pytest.mark.parametrize(
    ("rules", "period"),
    [
        (CAP.format("events"), ("2022-12-01", "2023-01-31")),
        ("rule x: USD = sum(events[e] for e in events)", JANUARY),
        ("rule x[m in months]: USD = sum(events[e] for e in events where month_of(e) == m)", SPLIT),
        (
            "rule n[m in months]: number = count(d for d in days(m))\n"
            "rule x: number = sum(n[m] for m in months)",
            SPLIT,
        ),
        ("rule x[d in days]: number = count(e for e in period_start to d where exists(events[e]))", JANUARY),
        (
            "set s[e in events where 1 USD / (events[e] - 5 USD) > 0]\nrule x[d in events]: boolean = d in s",
            JANUARY,
        ),
    ],
)
def test_nothing_is_reported_where_nothing_is_in_doubt(rules, period):
    assert not findings(run(rules, period))


def test_data_within_the_period_is_not_worked_out_twice(monkeypatch):
    monkeypatch.delattr(cut_values, "outside_rows")
    assert not findings(run(CAP.format("events"), (None, None)))


def test_rows_dated_by_a_column_that_is_no_key():
    manifest = "inputs: {events: {key: id, dated_by: day, columns: {id: text, day: day}}}\noutputs: [x]"
    rules = "rule x[e in events]: number = count(o for o in events where o.day < e.day)"
    (found,) = findings(run(rules, JANUARY, manifest, "id,day\nA,2022-12-01\nB,2023-01-02\n"))
    assert (found.key, found.rows) == ({"e": "B"}, ("events.csv:2",))


def test_a_value_that_fails_with_the_other_rows_is_a_finding():
    (found,) = findings(run("rule x[d in events]: ratio = sum(1 USD / (events[e] - 5 USD) for e in events)"))
    assert "divisor is zero" in found.error and found.rows == ("events.csv:5",)


def test_a_balance_over_the_period_reports_earlier_rows_unless_its_opening_is_given():
    context = run(rules := BALANCE.format("months"))
    (found,) = findings(context)
    assert (found.actual, found.expected, found.rows) == ("80.00 USD", "161.00 USD", ("events.csv:3",))
    assert not findings(context, link(make_book(rules, MANIFEST), settings={"opening": "81 USD"}))
    assert not findings(run(BALANCE.format("in_period(months)")))


def test_days_on_which_no_version_is_in_force_are_not_cut_off():
    versions = "versions: [{id: one, status: accepted, effective_from: 2023-01-01, files: [rules.tariff]}]"
    assert not findings(run(BALANCE.format("months"), JANUARY, MANIFEST + versions))


@pytest.mark.parametrize("first", ["2023-06-01", "2024-01-01", "2024-04-01"])
@pytest.mark.parametrize(
    "rules",
    [
        "rule x[l in loans, m in l.first to l.last]: USD = previous(x[l, m], 100 USD) * 1.1",
        "rule start[l in loans, m in l.first to l.last]: USD = previous(x[l, m], 100 USD)\n"
        "rule x[(l, m) in start]: USD = start[l, m] * 1.1",
    ],
)
def test_a_balance_opens_where_its_own_rows_start(rules, first):
    manifest = "inputs: {loans: {key: loan, columns: {loan: text, first: month, last: month}}}"
    loans = "loan,first,last\nL,2024-02,2024-05\nM,2024-05,2024-05\n"
    values = agreed(make_context(rules, manifest, (first, "2024-12-31"), loans=loans), "x")
    assert list(values.values()) == [110, 121, Fraction("133.1"), Fraction("146.41"), 110]


def test_a_filtered_series_opens_late_but_does_not_reopen_after_a_hole():
    rules, period = "rule x[d in days where {}]: number = previous(x[d], 0) + 1", ("2023-01-01", "2023-01-04")
    assert agreed(run(rules.format("d > 2023-01-02"), period), "x") == {"2023-01-03": 1, "2023-01-04": 2}
    assert "2023-01-02" in failure(run(rules.format("d != 2023-01-02"), period), "x")


def test_a_balance_that_a_filing_adds_opens_with_the_filing():
    files = {
        "a.tariff": "parameter step: number = 1",
        "b.tariff": "rule x[d in days]: number = previous(x[d], 5) + step",
    }
    versions = """
    versions:
      - {id: a, status: accepted, effective_from: 2022-01-01, files: [a.tariff]}
      - {id: b, status: accepted, effective_from: 2023-01-03, filed: 2022-12-01, files: [b.tariff]}
    """
    context = make_context(files, versions, ("2023-01-01", "2023-01-04"))
    assert agreed(context, "x") == {"2023-01-03": 6, "2023-01-04": 7}


def test_rows_may_rest_on_the_balance():
    rules = "rule x[d in days where previous(x[d], 2) > 0]: number = previous(x[d], 2) - 1"
    assert agreed(run(rules, ("2023-01-01", "2023-01-03")), "x") == {"2023-01-01": 1, "2023-01-02": 0}


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("all_rows(days)", "all_rows needs a table"),
        ("all_rows(events, events)", "takes one value"),
        ("in_period([2023-01-01])", "the period does not cut this"),
    ],
)
def test_misuse_is_refused(source, cause):
    with pytest.raises(TariffError, match=cause):
        run(f"rule x: number = count(e for e in {source})")


def test_the_new_words_are_still_free_as_names():
    context = run(
        "set all_rows[e in events]\nrule in_period: number = count(e for e in all_rows)\n"
        "rule x: number = in_period"
    )
    assert agreed(context, "x") == 1
