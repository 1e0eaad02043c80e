"""Searches, prefix sums and factoring give the symbolic evaluator's values and failures. Data is made up."""

import os
from collections import Counter
from datetime import date, timedelta
from random import Random

import pytest

from tariff_engine.evaluation.columnar import frames, pairs, scans, searches
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.surveys import Survey
from tariff_engine.evaluation.columnar.tally import Tally, TooManyTerms
from tariff_engine.support import limits
from tests.engine.evaluation.reached import SEARCHED, search_always, watch_searches
from tests.engine.programs import (
    agreed,
    columnar_rows,
    evaluate,
    failure,
    make_context,
    outcome,
    symbolic_rows,
)

INPUTS = """
inputs:
  t: {key: k, columns: {k: text, g: text, d: day, x: number, y: number}}
  p: {key: [g, d], columns: {g: text, d: day, v: number}}
"""
DAILY = """
function age(e: day, d: day): days = d - e
function is_recent(e: day, d: day, most: days): boolean = e <= d and age(e, d) < most
rule daily[a in t, e in 2024-01-01 to a.d]: number = a.x * (p[a.g, e] - p["g0", e]) + 1
rule share[a in t, (h, e) in p where a.y > 0 or e > a.d]: number = p[h, e] / (a.y + 1) - a.x
"""
FIRST = date(2024, 1, 1)


def tables(size, x=lambda row: row + 1):
    days = [FIRST + timedelta(row) for row in range(size)]
    return {
        "t": "k,g,d,x,y\n" + "".join(f"k{r:04},g{r % 2},{d},{x(r)},{r % 3}\n" for r, d in enumerate(days)),
        "p": "g,d,v\n" + "".join(f"g{g},{d},{r + g}\n" for g in (0, 1) for r, d in enumerate(days)),
    }


def random_tables(random):
    def day():
        return FIRST + timedelta(random.randrange(5))

    large, below = random.choice([1, 1, 10**18, 10**19 + 7]), random.randrange
    rows = [
        f"k{row},g{below(2)},{day()},{(below(7) - 1) * large + row % 2},{below(4)}"
        for row in range(random.randint(3, 8))
    ]
    prices = [f"g{g},{FIRST + timedelta(d)},{random.randrange(9)}.5" for g in (0, 1) for d in range(5)]
    prices.pop(random.choice([0, -1, -1]))
    return {"t": "\n".join(["k,g,d,x,y", *rows]), "p": "\n".join(["g,d,v", *prices])}


def random_rules(random):
    """Divisions and look-ups fail on some rows, which a filter may or may not leave out."""
    pick = random.choice

    def test(depth=1):
        if depth and random.random() < 0.3:
            return f"{pick(['', 'not '])}({test(depth - 1)} {pick(['and', 'or'])} {test(depth - 1)})"
        sign = pick(["==", "==", "!=", "<", "<=", ">", ">="])
        sides = pick(
            [("b.x", "a.x"), ("b.y", "a.y + 1"), ("b.d", "a.d"), ("b.d", "a.d - 1 day"), ("b.y", "1")] * 2
            + [("1 / b.y", "a.y"), ("b.y", "2 / a.y"), ("a.y", "1"), ("b.y * a.y", "2")]
            + [("p[a.g, b.d]", "a.y"), ("1 / (b.x + 9)", "1 / (a.x + 9)")]
            + [("a.d - b.d", "2 days"), ("abs(b.d - a.d)", "1 day"), ("abs(b.x - 2 * a.x)", "a.y - 1")]
            + [("(a.x - 1 / b.y) / -2", "b.x + 1 / a.y"), ("abs(a.y * b.y - 2)", "1")]
        )
        others = [
            "b.d in a.d - 2 days to a.d",
            "a.d not in b.d to b.d + 1 day",
            "is_recent(b.d, a.d, 2 days)",
        ]
        others += [f"b.d in a.d + {n} days to a.d + 6 days / a.y" for n in (0, 9)]
        return pick([f" {sign} ".join(random.sample(sides, 2))] * 4 + ["b.g == a.g", "b != a", pick(others)])

    def where():
        return "where " + " and ".join(test() for _ in range(random.randint(1, 3)))

    def total(terms, rows):
        name = pick(["sum", "sum", "sum", "mean", "min", "max", "median"])
        return f"[a in t]: number = {name}({pick(terms)} for {rows})"

    terms = ["b.x", "1 / b.y", "1 / (b.x + 9)", "a.x * (b.x - a.y) / 3", "-b.x / a.y", "(a.x + b.x) / b.y"]
    terms.append("b.x * (a.d - b.d) / 1 day")
    series = ["p[a.g, e]", 'a.x * (p[a.g, e] - p["g0", e])', 'round(a.y * p["g0", e], 2 number)', "a.y"]
    window = ["a.d - 2 days to a.d", "2024-01-02 to a.d", "a.d to 2024-01-04 where p[a.g, e] > 3"]
    order = ["a.d", "a.y, lowest(a.x)", "a.d, per(a.g)", "a.y, latest(a.d), highest(a.x), per(a.g)"]
    shares = ["share[a, a.g, e]", "if_missing(share[a, a.g, e], 7)", "if_missing(daily[a, e], a.y)"]
    ties = ["", ', "share ties"']
    shapes = [
        *[lambda: total(terms, f"b in t {where()}")] * 5,
        lambda: total(terms, f"b in t where b.d {pick(['<=', '>'])} a.d and b.x {pick(['>=', '!='])} a.x"),
        lambda: f"[a in t]: number = sum(2 * daily[a, e] for e in {pick(window)})",
        lambda: f"[a in t]: number = sum({pick(shares)} for e in {pick(window)})",
        *[lambda: total(series, f"e in {pick(window)}")] * 2,
        lambda: f"[a in t]: number = sum(1 / (b.x + 100003) for b in t where {test()})",
        *[lambda: total([f"if {test()} then {pick(terms)} else {pick(['0', *terms])}"], "b in t")] * 2,
        lambda: total([f"if {test(0)} then 1 else if {test(0)} then b.x else a.y"], f"b in t {where()}"),
        lambda: total(["p[h, e]"], f"(h, e) in p where h == a.g and e {pick(['<', '>='])} a.d"),
        lambda: total(["c.x", "b.x * a.y"], f"b in t {where()}, c in t where c.y == {pick('ab')}.y"),
        lambda: f"[a in t]: number = count({test()} for b in t {where()})",
        lambda: f"[a in t]: boolean = {pick(['any', 'all'])}({test()} for b in t {where()})",
        lambda: f"[a in t, b in t {where()}]: number = a.x - b.x",
        lambda: "[(g, d) in p]: number = sum(p[h, e] for (h, e) in p where h == g and e <= d)",
        lambda: f"[a in t]: number = rank({pick(order)}{pick(ties)})",
        lambda: f"[a in t]: boolean = in_top(2, {pick(order)}{pick(ties)})",
        lambda: f"[a in t]: number = running_total(a.y, {pick(order)}{pick(ties)})",
        lambda: f"[a in t]: number = within_cap(a.y, {pick(['4', 'a.y'])}, {pick(order)}{pick(ties)})",
        lambda: f"[a in t]: number = {pick(['previous', 'next'])}_row(a.y, a.d, 0, lowest(a.x))",
    ]
    return {f"r{number}": shape() for number, shape in enumerate(shapes)}


@pytest.mark.slow
def test_every_search_gives_the_values_and_failures_of_the_symbolic_evaluator(monkeypatch):
    reached, seen = Counter(), set()
    search_always(monkeypatch)
    watch_searches(monkeypatch, seen)
    for seed in range(int(os.environ.get("SEARCH_CASES", "12"))):
        random = Random(seed)
        rules, data = random_rules(random), random_tables(random)
        monkeypatch.setattr(pairs, "LEAST_SHARING", random.choice([0, 0, 2]))
        for module in (frames, scans):
            monkeypatch.setattr(module, "CHUNK", 3 if seed % 4 == 0 else 4096)
        context = make_context(
            DAILY + "".join(f"rule {n}{rest}\n" for n, rest in rules.items()), INPUTS, **data
        )
        for name, rule in rules.items():
            seen.clear()
            expected = outcome(symbolic_rows, context, name)
            assert outcome(columnar_rows, context, name) == expected, (seed, rule, data)
            reached.update(["fails"] if expected == "fails" else ["succeeds", *seen])
    assert sorted(feature for feature in SEARCHED if not reached[feature]) == []
    assert reached["succeeds"] > reached["fails"] > 20


SIZE = 400
LINEAR = {  # each with its value in the last row, where x is 400 and the rows of its group have the even x
    "sum(b.x for b in t where b.g == a.g)": 200 * 201,
    "sum(b.x for b in t where b != a and b.y + 1 == a.y + 1)": sum(range(1, 400, 3)),
    "sum(b.x for b in t where b.d <= a.d and b.d > a.d - 300 days)": sum(range(101, 401)),
    "sum(b.x for b in t where b.d <= a.d and b.y > a.y)": 400 * 401 // 2 - sum(range(1, 401, 3)),
    "sum(b.x for b in t where a.d - b.d >= 0 days and a.d - b.d < 300 days)": sum(range(101, 401)),
    "sum(b.x for b in t where abs(b.x - a.x) <= 100)": sum(range(300, 401)),
    "count(3 days < abs(a.d - b.d) for b in t)": 396,
    "sum(b.y * (a.d - b.d) / 1 day for b in t)": sum(row % 3 * (399 - row) for row in range(400)),
    "sum(b.x for b in t where b.d in a.d - 299 days to a.d)": sum(range(101, 401)),
    "sum(b.x for b in t where a.d in days(month_of(b.d)))": 398 + 399 + 400,
    "sum(b.x for b in t where is_recent(b.d, a.d, 300 days))": sum(range(101, 401)),
    "sum(if b.d <= a.d and a.d - b.d < 300 days then b.x else 0 for b in t)": sum(range(101, 401)),
    "max(if b.x < a.x then b.x else if b.x == a.x then 0 else -a.x for b in t)": 399,
    "count(b.x < a.x for b in t)": 399,
    "max(b.x for b in t where b.g != a.g and b.x > 0)": 399,
    "min(p[a.g, e] for e in 2024-01-01 to a.d)": 1,
    'sum(a.x * (p[a.g, e] - p["g0", e]) / 2 for e in 2024-01-01 to a.d)': 400 * 400 // 2,
    "sum(daily[a, e] for e in 2024-01-01 to a.d)": 400 * (400 + 1),
    "rank(a.y, earliest(a.d))": 400,
    "if in_top(5, a.x) then 1 else 0": 1,
    "running_total(a.x, a.d, per(a.g))": 200 * 201,
    "within_cap(a.x, 80000, a.d)": 200,
    "previous_row(a.x, a.y, 0, earliest(a.d))": 397,
    "next_row(a.x, a.d, 7, per(a.g))": 7,
}


@pytest.mark.parametrize("body", LINEAR)
def test_the_work_and_the_count_ahead_try_far_fewer_rows_than_all_pairs(body, monkeypatch):
    context = make_context(f"{DAILY}rule r[a in t]: number = {body}", INPUTS, **tables(SIZE))
    (part,) = context.program.rules["r"].parts
    monkeypatch.setattr(limits, "MOST_TERMS", SIZE * SIZE // 4)
    Survey(Columnar(context).formulas, Tally()).count(part.clauses, part.body, Frame(part, 1, {}))
    assert evaluate(context, "r")["k0399"] == LINEAR[body]
    monkeypatch.setattr(searches, "FEWEST_ROWS", SIZE + 1)
    with pytest.raises(TooManyTerms):
        evaluate(context, "r")


def test_the_pairs_that_a_search_finds_still_count_against_the_limit(monkeypatch):
    rule = "rule r[a in t]: number = sum(round(a.x / b.x, 0.01 number) for b in t where b.g == a.g)"
    context = make_context(rule, INPUTS, **tables(40))
    (part,) = context.program.rules["r"].parts
    monkeypatch.setattr(limits, "MOST_TERMS", 40 * 20)
    with pytest.raises(TooManyTerms):
        Survey(Columnar(context).formulas, Tally()).count(part.clauses, part.body, Frame(part, 1, {}))
    with pytest.raises(TooManyTerms):
        evaluate(context, "r")


def test_a_running_total_fails_only_on_a_row_that_it_asks_for():
    data = tables(40, x=lambda row: int(row < 39))
    rule = "rule r[a in t]: number = sum(1 / b.x for b in t where b.d {} a.d)"
    assert agreed(make_context(rule.format("<"), INPUTS, **data), "r")["k0039"] == 39
    assert "k0039" in failure(make_context(rule.format("<="), INPUTS, **data), "r")


def test_a_range_that_is_searched_still_needs_its_end_where_nothing_reaches_its_start():
    rule = "rule r[a in t]: number = count(b for b in t where b.d in a.d + 99 days to a.d + 1 day / a.y)"
    assert "zero" in failure(make_context(rule, INPUTS, **tables(40)), "r")


@pytest.mark.parametrize(
    "window", ["b.d <= a.d and a.d - b.d < 9 days", "a.d - b.d >= 0 days and b.d > a.d - 9 days"]
)
def test_a_window_needs_one_order_whichever_way_its_ends_are_written(window, monkeypatch):
    monkeypatch.delattr(pairs.Pairs, "in_blocks")
    context = make_context(
        f"rule r[a in t]: number = sum(b.x for b in t where {window})", INPUTS, **tables(60)
    )
    assert evaluate(context, "r")["k0059"] == sum(range(52, 61))


def test_a_long_table_is_not_sorted_again_for_each_chunk_of_rows(monkeypatch):
    context = make_context("rule r[a in t]: number = running_total(a.x, a.d)", INPUTS, **tables(SIZE))
    for module in (frames, scans):
        monkeypatch.setattr(module, "CHUNK", 40)
    monkeypatch.setattr(limits, "MOST_TERMS", 4 * SIZE)  # two sums, once each, and the rule's own rows
    assert list(evaluate(context, "r").values()) == [x * (x + 1) // 2 for x in range(1, SIZE + 1)]


def test_a_join_searches_a_long_table_once(monkeypatch):
    rule = "rule r[a in t, b in t where b.x == a.x + 1]: number = b.x - a.x"
    context = make_context(rule, INPUTS, **tables(SIZE))
    for module in (frames, scans):
        monkeypatch.setattr(module, "CHUNK", 40)
    monkeypatch.setattr(limits, "MOST_TERMS", 3 * SIZE)  # each side, and the pairs
    assert list(evaluate(context, "r").values()) == [1] * (SIZE - 1)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("sum(a.x * weekday(e) {})", lambda x: x * 100 * 28),
        ("count(weekday(e) > 5 {})", lambda x: 100 * 2),
        ("product(if weekday(e) == 1 then 2 else 1 {})", lambda x: 2**100),
    ],
)
def test_rows_whose_windows_cannot_be_held_together_are_searched_apart(monkeypatch, formula, expected):
    """Each window is 100 weeks. They span 9,079 days in all, and making the pairs would take 280,000."""
    rows = "".join(f"k{row:04},g0,{FIRST + timedelta(21 * row)},{row},1\n" for row in range(400))
    rule = "rule r[a in t]: number = " + formula.format("for e in a.d - 699 days to a.d")
    context = make_context(rule, INPUTS, t="k,g,d,x,y\n" + rows, p="g,d,v\n")
    for module in (frames, scans):
        monkeypatch.setattr(module, "CHUNK", 40)
    for module in (pairs, scans):
        monkeypatch.setattr(module, "MOST_HELD", 5000)
    monkeypatch.setattr(limits, "MOST_TERMS", 50_000)
    assert list(evaluate(context, "r").values()) == list(map(expected, range(400)))
