"""Made-up filings, worked by hand. The change is on 2024-11-03, a day of 25 hours."""

from datetime import date

import pytest

from tariff_engine.compiler.linker import check_book, link
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.settlement.explanation import explain
from tariff_engine.settlement.explanation_text import render
from tariff_engine.settlement.outputs import choose_period, settle
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import raw_from_csv
from tests.engine.programs import agreed, failure, make_book

BASE = """
parameter rate: USD = 2 USD
table zones[zone]
  | zone | weight: number |
  | A    | 1              |
  | B    | 10             |
set billed[zone in zones where zone.weight > 0]
rule price: USD = rate * sum(zone.weight for zone in billed)
rule hourly[hour in hours]: USD = price
rule daily[day in days]: USD = sum(hourly[hour] for hour in hours(day))
rule monthly[month in months]: USD = sum(hourly[hour] for hour in hours(month))
"""
RAISE = "replace parameter rate: USD = 3 USD\n"
FILED = "status: filed, filed: 2024-10-01, effective_from: 2024-11-03"
LATE = "status: filed, filed: 2024-12-01, effective_from: 2024-11-03"
MONTHLY = "rule fee[month in months]: USD {} = {}\n"


def book(base, *filings, more="", first="status: accepted"):
    """Each filing is its rules, or its rules and its manifest entry."""
    filings = [(base, first), *((each, FILED) if isinstance(each, str) else each for each in filings)]
    entries = [f"{{id: v{n}, files: {n}.tariff, {entry}}}" for n, (_, entry) in enumerate(filings, 1)]
    files = {f"{n}.tariff": rules for n, (rules, _) in enumerate(filings, 1)}
    return make_book(files, f"versions: [{', '.join(entries)}]\n{more}")


def on(rulebook, first="2024-11-02", last="2024-11-04", tables=(), **choices):
    check_book(rulebook)
    program = link(rulebook, **choices)
    dataset = build_dataset(program, [raw_from_csv(name, text, name) for name, text in dict(tables).items()])
    days = [day and date.fromisoformat(day) for day in (first, last)]
    return Context(program, dataset, choose_period(dataset, *days))


def values(context, name="daily"):
    return list(agreed(context, name).values())


def settled(context):
    return settle(context.program, context.dataset, context.period)


@pytest.mark.parametrize(
    ("filing", "price"),
    [
        (RAISE, 33),
        ("replace rule hourly[hour in hours]: USD = price + 1 USD", 23),
        ("replace rule price: USD = rate * 4", 8),
        ("replace set billed[zone in zones where zone.weight > 5]", 20),
        ("amend table zones[zone]\n| zone | weight: number |\n| b | 20 |\n| C | 100 |", 242),
        ("replace table zones[zone]\n| zone | weight: number |\n| B | 7 |", 14),
        ("# Nothing yet.", 22),
    ],
)
def test_each_hour_is_settled_under_its_own_version(filing, price):
    context = on(book(BASE, filing))
    assert values(context, "hourly") == [22] * 24 + [price] * 49
    assert values(context) == [24 * 22, 25 * price, 24 * price]
    assert values(context, "monthly") == [24 * 22 + 49 * price]


def test_an_input_may_refer_to_a_table_that_changes():
    rules = BASE + "rule due[site in sites, day in days]: USD = rate * site.zone.weight"
    filing = "amend table zones[zone]\n| zone | weight: number |\n| B | 20 |"
    more = "inputs: {sites: {key: site, columns: {site: text, zone: zones}}}"
    context = on(book(rules, filing, more=more), tables={"sites": "site,zone\nS,B\n"})
    assert values(context, "due") == [20, 40, 40]


def test_an_import_follows_its_own_dates(tmp_path):
    files = {
        "base/rulebook.yaml": "title: B\ntime_zone: America/New_York\nversions:\n"
        f"- {{id: v1, status: accepted, files: 1.tariff}}\n- {{id: v2, {LATE}, files: 2.tariff}}",
        "base/1.tariff": BASE,
        "base/2.tariff": RAISE,
        "top/rulebook.yaml": "title: T\nimports: ../base\nversions:\n"
        "- {id: v1, status: accepted, files: 1.tariff}\n"
        "- {id: v2, status: filed, filed: 2024-10-01, effective_from: 2024-11-04, files: 2.tariff}",
        "top/1.tariff": "rule due[day in days]: USD = rate",
        "top/2.tariff": "replace rule due[day in days]: USD = 10 * rate",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    top = load_book("top", tmp_path / "top", lambda name, importer: importer / name)
    assert values(on(top), "due") == [2, 3, 30]
    assert values(on(top, known_on=date(2024, 11, 30)), "due") == [2, 2, 20]
    assert values(on(top, version="v2"), "due") == [20, 30, 30]


def test_a_value_that_spans_two_versions_is_an_error():
    rulebook = book(BASE + MONTHLY.format("", "rate"), RAISE)
    for name in ("fee", "price"):
        assert "spans two versions" in failure(on(rulebook), name)
    assert agreed(on(rulebook, last="2024-11-02"), "price") == 22
    assert agreed(on(rulebook, first="2024-11-03"), "price") == 33


@pytest.mark.parametrize(("day", "fees"), [("first_day", [2, 2, 3]), ("last_day", [2, 3, 3])])
@pytest.mark.parametrize("stated", [(True, True), (True, False), (False, True)])
def test_dated_in_any_wording_treats_a_spanning_value(day, fees, stated):
    old, new = (f"dated {day}(month)" * each for each in stated)
    rulebook = book(MONTHLY.format(old, "2 USD"), "replace " + MONTHLY.format(new, "3 USD"))
    assert values(on(rulebook, "2024-10-01", "2024-12-31"), "fee") == fees


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (MONTHLY.format("dated first_day(month)", "0"), MONTHLY.format("dated last_day(month)", "0")),
        ("rule fee: USD dated period_end = 0", "rule fee: USD dated period_start = 0"),
    ],
)
def test_wordings_dated_differently_would_double_or_drop_a_row(old, new):
    with pytest.raises(TariffError, match="`fee` is dated otherwise in version v1"):
        check_book(book(old, f"replace {new}"))


@pytest.mark.parametrize(("edge", "fee"), [("period_start", 2), ("period_end", 3)])
def test_a_filing_may_date_a_rule_that_had_no_time(edge, fee):
    rulebook = book("rule fee: USD = 2 USD", f"replace rule fee: USD dated {edge} = 3 USD")
    assert agreed(on(rulebook, "2024-10-01", "2024-12-31"), "fee") == fee


def test_with_no_period_the_error_says_how_to_choose():
    assert "choose a version with --version" in failure(on(book(BASE, RAISE), None, None), "price")
    assert agreed(on(book(BASE, RAISE), None, None, version="v2"), "price") == 33


EXTRA = "rule extra[day in days]: USD = 5 USD\n"


def test_added_and_repealed_outputs_say_when_they_are_not_in_force():
    added = book(BASE, EXTRA, more="outputs: [daily, extra]")
    repealed = book(BASE + EXTRA, "repeal extra", more="outputs: [daily, extra]")
    assert agreed(on(added), "extra") == {"2024-11-03": 5, "2024-11-04": 5}
    assert agreed(on(repealed), "extra") == {"2024-11-02": 5}
    for context, said in [
        (on(added), "`extra` is not in force from 2024-11-02"),
        (on(repealed), "`extra` is not in force from 2024-11-03 to 2024-11-04"),
        (on(added, last="2024-11-02"), "`extra` is in force on no day"),
        (on(added, known_on=date(2024, 9, 1)), "`extra` is in force in no version"),
    ]:
        (warning,) = settled(context).warnings
        assert said in warning
    assert settled(on(added, first="2024-11-03")).warnings == ()
    with pytest.raises(TariffError, match="no output is in force"):
        settled(on(book(BASE, EXTRA, more="outputs: extra"), version="v1"))


def test_a_sum_over_a_rule_that_is_partly_in_force_is_never_silently_short():
    def context(dated, formula):
        return on(book(BASE, EXTRA + MONTHLY.format(dated, formula), more="outputs: fee"))

    ranging, dated = "sum(extra[day] for day in extra)", "dated last_day(month)"
    assert "spans two versions" in failure(context("", ranging), "fee")
    assert "`extra` has no value" in failure(context(dated, "sum(extra[d] for d in days(month))"), "fee")
    assert values(context(dated, ranging), "fee") == [10]
    assert any("`extra` is not in force" in each for each in settled(context(dated, ranging)).warnings)


def test_a_new_where_is_not_tried_on_earlier_days():
    filing = EXTRA + "replace rule daily[day in days where extra[day] > 0]: USD = extra[day]"
    assert values(on(book(BASE, filing))) == [528, 5, 5]


def test_a_balance_is_carried_across_a_change():
    rules = BASE + "rule balance[day in days]: USD = previous(balance[day], 100 USD) + rate"
    doubled = "replace rule balance[day in days]: USD = 2 * previous(balance[day], 0)"
    assert values(on(book(rules, RAISE)), "balance") == [102, 105, 108]
    assert values(on(book(rules, doubled)), "balance") == [102, 204, 408]


def test_a_loop_over_seasons_keeps_to_one_version():
    rules = """
    parameter rate: USD = 2 USD
    rule closing[season in seasons]: USD = opening[season] + rate
    rule opening[season in seasons]: USD = previous(closing[season], 0)
    """
    assert values(on(book(rules, RAISE), "2023-05-01", "2024-10-31"), "closing") == [2, 4, 6]
    assert values(on(book(rules, RAISE), "2025-05-01", "2026-10-31"), "closing") == [3, 6, 9]


def test_a_temporary_version_lapses():
    assert values(on(book(BASE, (RAISE, f"{FILED}, effective_to: 2024-11-03")))) == [528, 825, 528]


def test_a_retroactive_filing_counts_from_the_day_it_was_filed():
    sooner = ("replace parameter rate: USD = 5 USD", FILED.replace("11-03", "11-04"))
    rulebook = book(BASE, sooner, (RAISE, LATE))
    assert values(on(rulebook, known_on=date(2024, 9, 30))) == [528, 550, 528]
    assert values(on(rulebook, known_on=date(2024, 11, 30))) == [528, 550, 1320]
    assert values(on(rulebook, known_on=date(2024, 12, 1))) == values(on(rulebook)) == [528, 825, 792]


@pytest.mark.parametrize("first", ["status: accepted", "status: proposed"])
def test_a_proposal_applies_only_when_named(first):
    rulebook = book(BASE, (RAISE, "status: proposed"), first=first)
    assert values(on(rulebook)) == [528, 550, 528]
    assert values(on(rulebook, version="v2")) == [792, 825, 792]


def test_a_look_back_before_the_first_version_uses_an_only_wording():
    rules = """
    rule past[day in period_start - 1 day to period_start]: USD = 1 USD
    rule total: USD = sum(past[day] for day in past)
    """
    first, filing = "status: accepted, effective_from: 2024-11-02", "replace " + rules.split("\n")[1].strip()
    assert agreed(on(book(rules, first=first)), "total") == 2
    assert "no version is in force" in failure(on(book(rules, filing, first=first)), "total")


@pytest.mark.parametrize(
    ("filings", "cause"),
    [
        ([RAISE, RAISE], "filed on one day, overlap"),
        ([("repeal nothing", "status: proposed")], "no `nothing` to repeal"),
        ([(EXTRA, LATE), f"replace {EXTRA}"], "no `extra` to replace"),
        (
            [(EXTRA, f"{FILED}, effective_to: 2024-11-09"), (f"replace {EXTRA}", LATE)],
            "no `extra` to replace",
        ),
        (["repeal rate", ("parameter rate: USD = 1 USD", LATE)], "repealed"),  # wrong only as known then
    ],
)
def test_check_looks_at_every_version(filings, cause):
    with pytest.raises(TariffError, match=cause):
        check_book(book(BASE, *filings))


def test_check_finds_a_gap():
    with pytest.raises(TariffError, match="no version is in force from 2024-11-02 to 2024-11-02"):
        check_book(book(BASE, RAISE, first="status: accepted, effective_to: 2024-11-01"))


def test_a_run_lists_only_the_wordings_in_force():
    used = settled(on(book(BASE, RAISE, more="outputs: daily"), first="2024-11-03")).used
    assert [each.version for each in used if each.kind == "parameter"] == ["v2"]


@pytest.mark.parametrize(("hour", "rate", "later"), [("02 23:00", 2, False), ("03 00:00", 3, True)])
def test_explain_names_the_version_on_each_side(hour, rate, later):
    context = on(book(BASE, RAISE))
    text = render(
        explain(context.program, context.dataset, context.period, "hourly", {"hour": f"2024-11-{hour}"})
    )
    assert f"rate = {rate}.00 USD" in text
    assert ("book v2 (filed" in text) == later
    assert "@" not in text
