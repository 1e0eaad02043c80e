"""Which day dates a value, and shares across a change. All is made up, and worked by hand."""

import pytest

from tariff_engine.analysis.comparison.meaning import judge
from tariff_engine.analysis.comparison.records import SAME
from tariff_engine.analysis.comparison.sides import paired_sides
from tariff_engine.settlement.explanation import explain
from tariff_engine.settlement.explanation_text import render
from tariff_engine.support.problems import TariffError
from tests.engine.compiler.test_versions import FILED, book, on, settled, values
from tests.engine.programs import agreed, failure, formula, make_book

# The filing takes effect on 3 November, so a bill for the 1st to the 4th has two days on each side.
BASE = """
parameter fee: USD = 1 USD
table zones[zone]
  | zone | toll: USD |
  | A    | 1         |
  | B    | 10        |
set dear[z in zones where z.toll > 5 USD]
rule double: USD = 2 * fee
set bills[last in 2024-11-04 to 2024-11-04]
"""
RAISE = "replace parameter fee: USD = 2 USD\n"
DROP_B = "replace table zones[zone]\n| zone | toll: USD |\n| A | 7 |\n"
DAYS = "for d in 2024-11-01 to last"


def context(rules, *filings, first="2024-11-04", output="charge"):
    return on(book(BASE + rules, *filings, more=f"outputs: [{output}]"), first)


def charge(text, filing=RAISE, notes=""):
    return context(f"rule charge[last in bills]: USD {notes} = {text}", filing)


def readings(run):
    return [(each.rule, each.key, each.actual, each.expected) for each in settled(run).findings]


@pytest.mark.parametrize(
    ("text", "filing", "whole", "daily"),
    [
        (f"sum(fee @ {DAYS})", RAISE, 8, 6),
        (f"sum(double @ {DAYS})", RAISE, 16, 12),
        (f"sum(step @ {DAYS})", RAISE, 24, 18),
        (f"sum(1 USD {DAYS} where fee @ > 1 USD)", RAISE, 4, 2),
        (f"min(fee @ {DAYS})", RAISE, 2, 1),
        (f'sum(zones["A"].toll @ {DAYS})', DROP_B, 28, 16),
        (f"sum(sum(z.toll for z in zones) @ {DAYS})", DROP_B, 28, 36),
        (f'sum(1 USD {DAYS} where ("A" in dear) @)', DROP_B, 4, 2),
        (f'sum(if_missing(zones["B"].toll, 0) @ {DAYS})', DROP_B, 0, 20),
        ("sum(fee @ for d in last - 2 days to last - 1 day)", RAISE, 4, 3),
    ],
)
def test_a_rule_says_which_day_dates_a_value_or_the_run_asks(text, filing, whole, daily):
    runs = {
        said: charge(text.replace("@", said), filing, "let step = 3 * fee")
        for said in ("on d", "on last", "")
    }
    assert [values(run, "charge") for run in runs.values()] == [[daily], [whole], [whole]]
    assert readings(runs["on d"]) == readings(runs["on last"]) == []
    assert readings(runs[""]) == [("charge", {"last": "2024-11-04"}, f"{whole}.00 USD", f"{daily}.00 USD")]


@pytest.mark.parametrize("ranges", [f"{DAYS}, z in zones", "for z in zones, d in 2024-11-01 to last"])
def test_a_row_that_a_filing_took_from_a_table_counts_in_the_other_reading(ranges):
    assert readings(charge(f"sum(z.toll {ranges})", DROP_B))[0][2:] == ("28.00 USD", "36.00 USD")


def test_the_finding_gives_the_remedy():
    (finding,) = settled(charge(f"sum(fee {DAYS})")).findings
    assert finding.kind == "reading"
    assert "Write `fee on d` for the version of each `d`, or `fee on last` for one." in finding.text()


@pytest.mark.parametrize(
    ("text", "filing", "notes"),
    [
        ("sum(fee for d in last - 1 day to last)", RAISE, ""),
        ("sum(fee for h in hours(last))", RAISE, ""),
        (f"sum(fee {DAYS})", "replace parameter fee: USD = 100 cents", ""),
        (f"sum(fee {DAYS})", DROP_B, ""),
        (f"fee * count(d {DAYS})", RAISE, ""),
        (f"sum(fee {DAYS})", RAISE, "dated last"),
    ],
)
def test_nothing_is_reported_when_the_readings_agree_or_the_rule_has_said(text, filing, notes):
    assert readings(charge(text, filing, notes)) == []


def test_one_edition_has_no_other_reading():
    assert context(f"rule charge[last in bills]: USD = sum(fee {DAYS})").program.open_dates == ()


def test_a_rule_with_no_time_is_tried_only_in_the_wording_that_was_used():
    rules = "rule term: USD = sum(fee for d in {} to 2024-11-04)\nrule charge[day in days]: USD = term"
    assert readings(context(rules.format("2024-11-03"), RAISE)) == []
    assert readings(context(rules.format("2024-11-02"), RAISE)) == [("term", {}, "6.00 USD", "5.00 USD")]


def test_a_rule_over_seasons():
    rules = "rule charge[s in seasons]: USD = sum(fee {} for d in first_day(s) to 2024-11-04)"
    assert readings(context(rules.format(""), RAISE))[0][2:] == ("8.00 USD", "6.00 USD")
    assert values(context(rules.format("on d"), RAISE, first="2024-11-01"), "charge") == [6]


def test_the_second_of_two_day_indices_could_date_the_rule():
    rules = f"""rule part[last in bills, d in 2024-11-01 to last]: USD = fee
    rule charge[last in bills]: USD = sum(part[last, d] {DAYS})"""
    row = {"last": "2024-11-04", "d": "2024-11-01"}
    assert readings(context(rules, RAISE)) == [("part", row, "2.00 USD", "1.00 USD")]


def test_the_rows_of_a_set_may_rest_on_the_reading():
    rules = f"""set large[last in bills where sum(fee {DAYS}) > 7 USD]
    rule charge: number = count(b for b in large)"""
    (finding,) = settled(context(rules, RAISE)).findings
    assert "`large[last=2024-11-04]` is a row under one version" in finding.text()


def test_a_value_that_is_not_in_force_on_some_days_of_the_sum():
    filing = (
        "parameter levy: USD = 5 USD\nreplace rule charge[last in bills]: USD = sum(levy {} " + DAYS + ")"
    )
    (finding,) = settled(charge("0", filing.format(""))).findings
    assert finding.actual == "20.00 USD" and "`levy` is not in force" in finding.error
    assert "`levy` is not in force at this time" in failure(charge("0", filing.format("on d")), "charge")


def test_a_month_with_on_does_not_span_but_on_a_month_does():
    rules = "rule charge[m in months]: USD = sum(fee {} for d in days(m))"
    assert values(context(rules.format("on d"), RAISE, first="2024-11-01"), "charge") == [6]
    assert "spans two versions" in failure(context(rules.format("on m"), RAISE), "charge")
    assert "write `on d` after the value of `fee`" in failure(context(rules.format(""), RAISE), "charge")


def test_both_versions_are_explained_and_listed():
    run = charge(f"sum(fee on d {DAYS})")
    assert {each.version for each in settled(run).used if each.name.name == "fee"} == {"v1", "v2"}
    text = render(explain(run.program, run.dataset, run.period, "charge", {"last": "2024-11-04"}, depth=3))
    assert "fee = 1.00 USD" in text and "fee = 2.00 USD" in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(1 USD) on last", "`on` would change nothing here"),
        ("fee on fee", "`on`"),
        ("allocate(fee among last by 1 rounded to 1 cent) on last", "would not add up"),
    ],
)
def test_a_misplaced_on_is_refused(text, message):
    with pytest.raises(TariffError, match=message):
        charge(text)


def test_on_cannot_close_a_loop_between_versions():
    rules = "rule a: USD = b on 2024-11-04\nrule b: USD = 1 USD"
    filing = "replace rule a: USD = 1 USD\nreplace rule b: USD = a on 2024-11-01"
    with pytest.raises(TariffError, match="circular reference"):
        context(rules, filing, output="a")


def test_on_is_still_a_name():
    assert formula("count(on for on in 2024-11-01 to 2024-11-03 where on > 2024-11-01)") == 2
    run = context("parameter on: USD = 3 USD\nrule charge: USD = on + on on 2024-11-01")
    assert agreed(run, "charge") == 6


SHARE = "rule share[d in days{}]: USD {} = allocate({} among d by {} rounded to 0.01 USD)\n"


def share(total="120 USD", weight="1", where="", notes=""):
    return SHARE.format(where, notes, total, weight)


def shares(rules, filing):
    return context(rules, filing, first="2024-11-01", output="share")


@pytest.mark.parametrize(
    ("rules", "filing"),
    [
        (share(), "replace " + share(weight="day_number(d)")),
        (share(), "replace " + share(total="200 USD")),
        (share(), "replace rule share[d in days]: USD = 0"),
        (share(total="120 * fee"), RAISE),
        (share(weight="fee + day_number(d) * 1 USD"), RAISE),
        (share("pot", notes="let pot = 4 USD"), "replace " + share("pot", notes="let pot = 8 USD")),
    ],
)
def test_shares_that_would_not_add_up_span_two_versions(rules, filing):
    message = failure(shares(rules, filing), "share")
    assert "this allocation spans two versions" in message and "changes on 2024-11-03" in message


@pytest.mark.parametrize(
    ("rules", "filing", "expected"),
    [
        (share(), "replace " + share(), [30, 30, 30, 30]),
        (share(total="120 * fee"), "replace parameter fee: USD = 1 USD", [30, 30, 30, 30]),
        (share(), "replace " + share(where=" where d > 2024-11-03"), [40, 40, 40]),
        (share(weight="fee on d"), RAISE, [20, 20, 40, 40]),
        (share(weight="w[d]") + "rule w[d in days]: USD = fee", RAISE, [20, 20, 40, 40]),
        (share(total="120 * fee", notes="dated period_start"), RAISE, [30, 30, 30, 30]),
        ("", share(), [60, 60]),
        (share(), "repeal share", [60, 60]),
    ],
)
def test_shares_add_up_across_a_change(rules, filing, expected):
    run = shares(rules, filing)
    assert values(run, "share") == expected
    assert readings(run) == []


def test_shares_on_one_side_of_a_change_are_untouched():
    run = context(share(total="120 * fee"), RAISE, first="2024-11-03", output="share")
    assert values(run, "share") == [120, 120]
    explained = explain(run.program, run.dataset, run.period, "share", {"d": "2024-11-03"})
    assert [each.operator for each in explained.sums] == ["allocate"]


def test_on_follows_the_filings_of_an_import():
    entries = "{id: a, status: accepted, files: a.tariff}, {id: b, files: b.tariff, " + FILED + "}"
    files = {
        "rules.tariff": f"rule said[last in bills]: USD = sum(fee on d {DAYS})\n"
        f"rule charge[last in bills]: USD = sum(fee {DAYS})",
        "rates/rulebook.yaml": f"title: Rates\ntime_zone: America/New_York\nversions: [{entries}]",
        "rates/a.tariff": BASE,
        "rates/b.tariff": RAISE,
    }
    run = on(make_book(files, "imports: [rates]\noutputs: [said, charge]"), "2024-11-04")
    assert values(run, "said") == [6]
    assert readings(run) == [("charge", {"last": "2024-11-04"}, "8.00 USD", "6.00 USD")]


def test_diff_does_not_call_a_new_on_a_rewording():
    old, new = (charge(f"sum(fee {said} {DAYS})").program for said in ("", "on d"))
    _, before, after = next(paired_sides(old, new))
    assert judge("charge", before, after).verdict != SAME
