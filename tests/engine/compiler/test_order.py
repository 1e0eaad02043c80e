"""Ranks, running totals, neighbours and curves, against hand calculations on made-up data."""

import random
from fractions import Fraction
from itertools import permutations

import pytest

from tariff_engine.support.problems import TariffError
from tests.engine.programs import (
    agreed,
    columnar_rows,
    evaluate,
    failure,
    formula,
    make_context,
    symbolic_rows,
)

INPUTS = """
inputs:
  events: {key: [plant, day], columns: {plant: text, day: day, loss: USD}}
"""
EVENTS = """
plant,day,loss
A,2023-12-30,90
A,2024-01-05,60
A,2024-02-01,30
A,2024-02-09,50
A,2024-02-20,-55
B,2024-02-02,70
"""
OFFERS = """
table offers[id]
  | id | price: USD | size: MW |
  | a  | 30         | 5        |
  | b  | 20         | 7        |
  | c  | 20         | 3        |
  | d  | 10         | 7        |
"""
POINTS = """
table points[id]
  | id | x: MW | y: USD/MW |
  | c  | 40    | 0         |
  | a  | 10    | 12        |
  | b  | 20    | 8         |
"""


def events(text, period=("2023-12-30", "2024-02-29")):
    rules = f"rule r[(plant, day) in events as e]: USD = {text}"
    return make_context(rules, INPUTS, period, events=EVENTS)


def offers(text, of):
    return make_context(f"{OFFERS}rule r[o in offers]: {of} = {text}")


def curve(text, of, shape, points=POINTS):
    return make_context(f"{points}rule r: {of} = " + text.format(f"{shape}((p.x, p.y) for p in points)"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("running_total(e.loss, day, per(plant))", [90, 150, 180, 230, 175, 70]),
        ('running_total(e.loss, day, "all together")', [90, 150, 180, 300, 245, 250]),
        ("within_cap(e.loss, 100 USD, day, per(plant, year_number(day)))", [90, 60, 30, 10, -15, 70]),
        ("previous_row(e.loss, day, 0, per(plant))", [0, 90, 60, 30, 50, 0]),
        ("next_row(e.loss, day, 1 USD, per(plant))", [60, 30, 50, -55, 1, 1]),
        ("previous_row(e.loss, e.loss, 0, per(plant))", [60, 50, -55, 30, 0, 0]),
        (
            "previous_row(running_total(e.loss, day, per(plant)), day, 0, per(plant))",
            [0, 90, 150, 180, 230, 0],
        ),
    ],
)
def test_events(text, expected):
    assert list(agreed(events(text), "r").values()) == expected


def test_all_rows_counts_what_came_before_the_period():
    text = "within_cap(e.loss, 100 USD, day, per(plant, year_number(day)), all_rows(events))"
    assert list(agreed(events(text, ("2024-02-01", "2024-02-29")), "r").values()) == [30, 10, -15, 70]


def test_each_earlier_row_keeps_its_own_version():
    files = {
        "rules.tariff": "parameter rate: number = 1\n"
        "rule r[(plant, day) in events as e]: USD\n"
        "  let due = rate * e.loss\n"
        "  = running_total(due, day, per(plant))",
        "later.tariff": "replace parameter rate: number = 2",
    }
    versions = """versions:
  - {id: one, status: accepted, files: [rules.tariff]}
  - {id: two, status: accepted, filed: 2024-01-01, effective_from: 2024-02-05, files: [later.tariff]}
"""
    context = make_context(files, INPUTS + versions, events=EVENTS)
    assert list(agreed(context, "r").values()) == [90, 150, 180, 280, 170, 70]


@pytest.mark.parametrize(
    ("text", "of", "expected"),
    [
        ('rank(o.price, "share ties")', "number", [1, 2, 2, 4]),
        ("rank(lowest(o.price), highest(o.size))", "number", [4, 2, 3, 1]),
        ("in_top(3, o.price)", "boolean", [True, True, True, False]),
        ("in_top(1, o.price)", "boolean", [True, False, False, False]),
        ("in_top(2, o.price, lowest(o.size))", "boolean", [True, False, True, False]),
        ('in_top(2, o.price, "share ties")', "boolean", [True, True, True, False]),
        ('running_total(o.size, o.price, "share ties")', "MW", [22, 17, 17, 7]),
        ("within_cap(o.size, 19 MW, o.price)", "MW", [2, 7, 3, 7]),
        ('within_cap(o.size, 12 MW, o.price, "share ties")', "MW", [0, 3.5, 1.5, 7]),
        ("previous_row(o.price <= 20 USD, o.price, false)", "boolean", [True, True, True, False]),
        ("next_row(min(o.price, 20 USD), o.price, 0)", "USD", [0, 20, 20, 20]),
        ('next_row(o, o.price, "none", lowest(o.size))', "text", ["none", "a", "b", "c"]),
    ],
)
def test_ties_that_are_settled_or_harmless(text, of, expected):
    assert list(agreed(offers(text, of), "r").values()) == expected


@pytest.mark.parametrize(
    ("text", "of", "cause"),
    [
        ("rank(o.price)", "number", "ties with another"),
        ("in_top(2, o.price)", "boolean", "ties with another"),
        ("running_total(o.size, o.price)", "MW", "ties with another"),
        ("within_cap(o.size, 12 MW, o.price)", "MW", "ties with another"),
        ("previous_row(o.size, o.price, 0)", "MW", " tie"),
        ("previous_row(o.price, o.price, 0)", "USD", "ties with another"),
        ("at_max(p, among(p.size for p in offers))", "text", "give different values"),
        ("within_cap(o.price, o.price, o.size, lowest(o.price))", "USD", "not the same as in an earlier row"),
        ("within_cap(o.size, -1 MW, o.price)", "MW", "below zero"),
    ],
)
def test_what_has_no_one_answer_fails(text, of, cause):
    with pytest.raises(TariffError, match=cause):
        evaluate(offers(text, of), "r")


def test_a_cap_fails_exactly_when_the_order_of_ties_matters():
    draw, outcomes = random.Random(1), set()
    for _ in range(25):
        amounts, cap = [draw.randint(-3, 6) for _ in range(3)], draw.randint(0, 12)
        possible = set()
        for order in permutations(range(3)):
            total, paid = 0, {}
            for at in order:
                paid[at] = min(total + amounts[at], cap) - min(total, cap)
                total += amounts[at]
            possible.add(tuple(paid[at] for at in range(3)))
        rows = "".join(f"| r{at} | 1 | {amount} |\n" for at, amount in enumerate(amounts))
        context = make_context(
            f"table t[id]\n| id | at: number | x: USD |\n{rows}"
            f"rule r[e in t]: USD = within_cap(e.x, {cap} USD, e.at)"
        )
        outcomes.add(len(possible) == 1)
        if len(possible) == 1:
            assert {tuple(agreed(context, "r").values())} == possible
        else:
            assert "ties with another" in failure(context, "r")
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("text", "of", "expected"),
    [
        ("at_min(p, among(p.price for p in offers))", "text", "d"),
        ("at_max(p, among(p.size for p in offers), highest(p.price))", "text", "b"),
        ("at_max(p.price < 25 USD, among(p.size for p in offers))", "boolean", True),
        (
            "sum(at_max(q.size, among(q.price for q in offers where q.size == p.size)) for p in offers)",
            "MW",
            22,
        ),
    ],
)
def test_the_row_of_an_extreme(text, of, expected):
    assert agreed(make_context(f"{OFFERS}rule r: {of} = {text}"), "r") == expected


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ("line", [12, 12, 10, 8, 6, 0, 0]),
        ("steps_up_to", [12, 12, 8, 8, 0, 0, 0]),
        ("steps_from", [12, 12, 12, 8, 8, 0, 0]),
    ],
)
def test_values_on_a_curve(shape, expected):
    value = f'interpolate(i * 1 MW, {shape}((p.x, p.y) for p in points), "flat")'
    rule = f"rule r[i in [5, 10, 15, 20, 25, 40, 50]]: USD/MW = {value}"
    assert list(agreed(make_context(POINTS + rule), "r").values()) == expected


@pytest.mark.parametrize(
    ("text", "shape", "expected"),
    [
        ("area(10 MW, 40 MW, {})", "line", 100 + 80),
        ("area(15 MW, 25 MW, {})", "line", 45 + 35),
        ("area(25 MW, 15 MW, {})", "line", -80),
        ("area(10 MW, 11 MW, {})", "line", Fraction(118, 10)),
        ('area(0, 50 MW, {}, "flat")', "line", 120 + 180),
        ("area(0, 15 MW, {})", "steps_up_to", 120 + 40),
        ("area(15 MW, 90 MW, {})", "steps_from", 60 + 160),
    ],
)
def test_areas(text, shape, expected):
    assert agreed(curve(text, "USD", shape), "r") == expected


@pytest.mark.parametrize(
    ("text", "shape", "more", "cause"),
    [
        ("interpolate(9 MW, {}) * 1 MW", "line", "", "outside the curve"),
        ("area(0, 41 MW, {})", "steps_up_to", "", "outside the curve"),
        ("area(-1 MW, 5 MW, {})", "steps_up_to", "", "outside the curve"),
        ("area(0, 15 MW, {})", "steps_from", "", "outside the curve"),
        ("interpolate(15 MW, {}) * 1 MW", "line", "| d | 20 | 7 |\n", "the same x"),
        *(
            ("area(10 MW, 40 MW, {})", shape, "| d | 20 | 8 |\n", "the same x")
            for shape in ("line", "steps_up_to", "steps_from")
        ),
    ],
)
def test_where_a_curve_has_no_value(text, shape, more, cause):
    for rows in (columnar_rows, symbolic_rows):
        with pytest.raises(TariffError, match=cause):
            rows(curve(text, "USD", shape, POINTS + more), "r")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("running_total(e.loss, day)", "must say which rows go together"),
        ('running_total(e.loss, day, per(plant), "all together")', "contradict"),
        ("running_total(e.loss, day, plant)", "which row comes first"),
        ("running_total(e.loss, plant, per(day))", "needs numbers or times"),
        ("running_total(e.loss, highest(day), per(plant))", "Write latest"),
        ("running_total(e.loss, 1, per(plant))", "same in every row"),
        ("running_total(e.loss, day, per(plant), all_rows(other))", "does not range over"),
        ('previous_row(e.loss, day, 0, per(plant), "share ties")', "no meaning here"),
        ("within_cap(e.loss, 5 MW, day, per(plant))", "the cap must be in USD"),
        ("at_max(e.loss, day)", "needs among"),
        ("interpolate(1, events)", "needs a curve"),
        ("interpolate(1, line(i for i in 1 to 2))", "two numbers in brackets"),
    ],
)
def test_mistakes(text, cause):
    with pytest.raises(TariffError, match=cause):
        events(text)


def test_a_rule_with_no_indices_has_no_rows_to_rank():
    with pytest.raises(TariffError, match="there are none here"):
        formula("rank(1)")


def test_the_words_are_still_free_as_names():
    rules = """
    table line[area]
      | area | rank: number |
      | a    | 2            |
    parameter within_cap: number = 3
    rule running_total[per in line]: number
      let highest = per.rank
      = highest * within_cap + rank(highest)
    """
    assert agreed(make_context(rules), "running_total") == {"a": 7}
