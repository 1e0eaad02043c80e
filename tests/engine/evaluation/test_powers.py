"""Powers, remainders, products, medians and stand-ins for no rows, against values worked out by hand."""

from fractions import Fraction

import pytest

from tariff_engine.support.problems import TariffError
from tests.engine.programs import agreed, failure, formula, make_context


@pytest.mark.parametrize(
    ("text", "of", "wanted"),
    [
        ("1.05 ^ 12", "number", "1.795856326022129150390625"),
        ("sum(2 ^ n for n in -2 to 2)", "number", "7.75"),
        ("sum((-1) ^ n * 0 ^ n for n in 0 to 3)", "number", "1"),
        ("(2 kW) ^ -2", "1/MW^2", "250000"),
        ("(2 kW) ^ 1 * (5 USD) ^ 0", "kW", "2"),
        ("mod(17, 5)", "number", "2"),
        ("mod(-3, 2)", "number", "1"),
        ("mod(3, -2)", "number", "-1"),
        ("mod(-3, -2)", "number", "-1"),
        ("mod(1.5 h, 40 min)", "min", "10"),
        ("product(i for i in 1 to 5)", "number", "120"),
        ("product(i for i in 1 to 0)", "number", "1"),
        ("median(i * i * 1 MW for i in 1 to 4)", "MW", "6.5"),
        ("if_empty(mean(i * 1 MW for i in 1 to 0), 7 MW)", "MW", "7"),
        ("if_empty(max(-i * 1 MW for i in 2 to 3), 0)", "MW", "-2"),
    ],
)
def test_values(text, of, wanted):
    assert formula(text, of) == Fraction(wanted)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("4 ^ (1 / 2)", "this power is not a whole number"),
        ("0 ^ (1 - 2)", "zero has no negative power"),
        ("2 ^ (10 ^ 400)", "over 200,000 digits"),
        ("product(10 ^ 90_000 for i in 1 to 3)", "over 200,000 digits together"),
        ("mod(1, 1 - 1)", "this divisor is zero"),
        ("median(i for i in 1 to 0)", "nothing to take the median of"),
        ("if_empty(max(1 / i for i in 0 to 1), 0)", "this divisor is zero"),
    ],
)
def test_failures(text, cause):
    assert cause in failure(make_context(f"rule r: number = {text}"), "r")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(2 MW) ^ (1 + 1)", "needs a written power"),
        ("2 ^ (2 years)", "a power has no unit"),
        ("product(1 MW for i in 1 to 2)", "depend on the number of rows"),
        ("mod(5 MW, 2 h)", "cannot take the remainder"),
        ("if_empty(sum(i for i in 1 to 2), 5)", "directly around"),
    ],
)
def test_mistakes(text, cause):
    with pytest.raises(TariffError, match=cause):
        make_context(f"rule r: number = {text}")


def test_the_new_words_are_still_names():
    rules = """
    parameter mod: number = 3
    rule median[product in 1 to 2]: number = product * mod
    rule if_empty: number = product(median[whole] for whole in median) + mod(7, mod)
    """
    assert agreed(make_context(rules), "if_empty") == 19
