"""Rounding, roots and allocation in both evaluators, against Decimal and the definitions."""

import decimal
from decimal import Decimal
from fractions import Fraction

import pytest

from tariff_engine.values.rounding import ROUNDING_MODES
from tests.engine.programs import agreed, failure, formula, make_context

ITEMS = "inputs: {items: {key: item, columns: {item: text, x: number}}}"
DECIMAL_MODES = {
    "half_away": decimal.ROUND_HALF_UP,
    "half_even": decimal.ROUND_HALF_EVEN,
    "toward_zero": decimal.ROUND_DOWN,
    "away_from_zero": decimal.ROUND_UP,
    "floor": decimal.ROUND_FLOOR,
    "ceiling": decimal.ROUND_CEILING,
}


def over(values, body):
    rows = "".join(f"\nk{at:03},{value}" for at, value in enumerate(values))
    return make_context(f"rule r[i in items]: number = {body}", ITEMS, items="item,x" + rows)


@pytest.mark.parametrize("whole", ["0", "1", "4611686018427387", "92233720368547758", "1" + "0" * 22])
@pytest.mark.parametrize("mode", ROUNDING_MODES)
def test_modes_match_decimal(mode, whole):
    values = [Decimal(f"{sign}{whole}.{part:03}") for sign in "+-" for part in (0, 4, 5, 6, 15, 25, 995)]
    toward_ceiling = {True: decimal.ROUND_HALF_UP, False: decimal.ROUND_HALF_DOWN}
    expected = [x.quantize(Decimal("0.01"), DECIMAL_MODES.get(mode, toward_ceiling[x > 0])) for x in values]
    assert list(agreed(over(values, f'round(i.x, 0.01, "{mode}")'), "r").values()) == expected


def test_halves_go_away_from_zero_unless_a_mode_is_named():
    assert formula("round(-1.005 USD, 0.01 USD)", "USD") == Fraction("-1.01")


@pytest.mark.parametrize(
    ("square", "step", "root"),
    [("2", "0.0001", "1.4142"), ("0", "0.1", "0"), ("0.0225", "0.1", "0.2"), ("0.02249", "0.1", "0.1")],
)
def test_a_root_is_the_nearest_multiple(square, step, root):
    assert formula(f"square_root({square}, {step})") == Fraction(root)


def test_a_root_is_exact_beyond_a_floats_digits():
    assert formula(f"square_root(2, 0.{'0' * 24}1)") == Fraction("1.4142135623730950488016887")


@pytest.mark.parametrize(
    ("total", "weights", "shares"),
    [
        (100, [1, 1, 1], [34, 33, 33]),
        (-100, [1, 1, 1], [-34, -33, -33]),
        (10, [1, 2, 4], [1, 3, 6]),  # 1.43, 2.86, 5.71
        (10, [-1, 2, 2], [-3, 7, 6]),  # -3.33, 6.67, 6.67: equal remainders
        (10, [-1, -2], [3, 7]),
        (5, [0, 1], [0, 5]),
        (0, [1, -1], [0, 0]),
        (2**64 + 1, [1, 1], [2**63 + 1, 2**63]),
    ],
)
def test_shares_go_by_largest_remainder(total, weights, shares):
    context = over(weights, f"allocate({total} among i by i.x rounded to 1 number)")
    assert list(agreed(context, "r").values()) == shares


def test_each_term_of_a_sum_has_its_own_allocation():
    context = over([10, 30], "sum(allocate(j.x among i by i.x rounded to 0.5) for j in items)")
    assert list(agreed(context, "r").values()) == [10, 30]  # 2.5 + 7.5, and 7.5 + 22.5


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("allocate(1 among i by i.x rounded to 0.5)", "weights add up to zero"),
        ("allocate(1 among i by 1 rounded to 0.3)", "not a multiple"),
        ("round(1, i.x)", "must be above zero"),
        ("square_root(i.x, 0.1)", "no square root"),
    ],
)
def test_what_has_no_answer_is_an_error(body, cause):
    assert cause in failure(over([1, -1], body), "r")
