"""Whole numbers as keys, indices and ranges. Expected values are worked out by hand."""

import pytest

from tariff_engine.support.problems import TariffError
from tests.engine.programs import agreed, failure, formula, make_context

INPUTS = """
inputs:
  tiers: {key: tier, columns: {tier: {type: number, min: -1}, rate: USD}}
  homes: {key: home, columns: {home: text, tier: {type: tiers, optional: true}, x: number}}
"""
TIERS = "tier,rate\n10,7\n2.0,5\n-1,3\n"
HOMES = "home,tier,x\na,10,2\nb,,2.5\n"


def context(rules, tiers=TIERS):
    return make_context(rules, INPUTS, tiers=tiers, homes=HOMES)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("sum(i * i for i in 1 to 4)", 30),
        ("sum(i for i in 4 to 1)", 0),
        ("count(i for i in -2 to 2)", 5),
        ("sum(j for i in 1 to 3, j in i to i + 1)", 15),
        ("sum(i for i in [3, 1, 3])", 4),
        ("max(i for i in union([1, 3], [10]))", 10),
        ("count(d for d in 2024-01-01 to 2024-12-31 where month_number(d) in [6, 7, 8])", 92),
        ("count(i for i in 1 to 9 where i / 2 * 1 MW not in [500 kW, 2 MW])", 7),
        ("count(i for i in 1 to 9 where i * 2 in 3 to 8)", 3),
    ],
)
def test_ranges_and_lists(text, wanted):
    assert formula(text) == wanted


def test_keys_are_in_the_order_of_their_values():
    found = agreed(context("rule r[t in tiers]: USD = t * t.rate"), "r")
    assert list(found.items()) == [("-1", -3), ("2", 10), ("10", 70)]


def test_a_column_refers_to_a_numbered_row():
    rules = """
    rule r[h in homes]: USD = if exists(h.tier) then h.tier.rate else tiers[if_missing(h.tier, 1) + 1]
    """
    assert agreed(context(rules), "r") == {"a": 7, "b": 5}


def test_a_reference_table_and_a_rule_are_looked_up_by_number():
    rules = """
    table steps[n]
      | n: number | size: MW |
      | 1         | 5        |
      | 2         | 8        |
    rule rise[n in steps]: MW = n.size - if_missing(steps[n - 1], 0)
    rule r: MW = rise[2]
    """
    assert agreed(context(rules), "r") == 3


def test_a_fraction_is_never_rounded_to_a_key():
    rules = "rule r[h in homes]: USD = if_missing(tiers[h.x], 0)"
    assert "this is not a whole number" in failure(context(rules), "r")


@pytest.mark.parametrize(
    ("rules", "tiers", "cause"),
    [
        ("rule r: USD = tiers[1.5]", TIERS, "must be whole"),
        ("rule r: USD = tiers[2 MW]", TIERS, "has no unit"),
        ("rule r[n in 1 MW to 2 MW]: number = 1", TIERS, "has no unit"),
        ("rule r: number = 1", TIERS + "2.5,1\n", "is not a whole number"),
        ("rule r: number = 1", TIERS + "-2,1\n", "below its minimum"),
        ("rule r: number = 1", TIERS + "1e30,1\n", "too long"),
    ],
)
def test_what_cannot_be_a_key(rules, tiers, cause):
    with pytest.raises(TariffError, match=cause):
        context(rules, tiers)


def test_two_spellings_of_a_number_are_one_key():
    with pytest.raises(TariffError):
        context("rule r: number = 1", TIERS + "02,6\n")
