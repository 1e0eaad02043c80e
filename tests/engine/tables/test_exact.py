"""Exact arrays against Python's Fraction."""

import operator
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariff_engine.tables.exact import Exact

EDGES = [sign * (2**power + off) for sign in (1, -1) for power in (31, 61, 62, 63, 64) for off in (-1, 0, 1)]
WHOLE = st.integers(-9, 9) | st.sampled_from(EDGES)
DENOMINATOR = WHOLE.filter(bool).map(abs)
FRACTION = st.builds(Fraction, WHOLE, DENOMINATOR)
SIZE = 4
seeded = settings(derandomize=True, deadline=None, max_examples=100)


def rows(values):
    return st.lists(values, min_size=SIZE, max_size=SIZE)


# Each form that an array can take, beside its values.
COLUMN = st.one_of(
    FRACTION.map(lambda value: (Exact.constant(value, SIZE), [value] * SIZE)),
    rows(FRACTION).map(lambda values: (Exact.of(values), values)),
    st.builds(
        lambda tops, bottom: (
            Exact.scaled(np.array(tops, dtype=object), bottom),
            [Fraction(top, bottom) for top in tops],
        ),
        rows(WHOLE),
        DENOMINATOR,
    ),
)
OPERATORS = st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])


@seeded
@given(COLUMN, st.lists(st.tuples(OPERATORS, COLUMN), min_size=1, max_size=3))
def test_chains_of_arithmetic(start, operations):
    exact, expected = start
    for operation, (operand, values) in operations:
        if operation is not operator.truediv or all(values):
            exact, expected = operation(exact, operand), list(map(operation, expected, values))
    assert exact.tolist() == expected
    assert abs(-exact).tolist() == [abs(value) for value in expected]
    assert exact.signs().tolist() == [(value > 0) - (value < 0) for value in expected]


@seeded
@given(COLUMN, COLUMN, st.sets(st.integers(1, 2 * SIZE - 1)))
def test_joining_taking_and_summing(first, second, cuts):
    joined, values, starts = (
        Exact.concatenate([first[0], second[0]]),
        first[1] + second[1],
        [0, *sorted(cuts)],
    )
    assert joined.take(np.array([7, 0, 0])).tolist() == [values[7], values[0], values[0]]
    assert joined.item(5) == values[5]
    assert joined.sums(np.array(starts)).tolist() == [sum(values[a:b]) for a, b in pairwise([*starts, None])]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_sum_widens_though_each_term_fits(sign):
    terms = Exact.scaled(np.full(8, sign * 2**61))
    assert terms.sums(np.array([0])).tolist() == [sign * 2**64]


def test_the_least_int64_can_be_negated():
    assert (-Exact.scaled(np.array([-(2**63)]))).tolist() == [2**63]


@pytest.mark.parametrize("length", [1, 50, 256, 257])
def test_runs_of_unlike_denominators_add_up_whatever_their_length(length):
    values = [Fraction((-1) ** n * 2**61, n) for n in range(1, 601)]
    runs = [values[start : start + length] for start in range(0, 600, length)]
    assert Exact.of(values).sums(np.arange(0, 600, length)).tolist() == list(map(sum, runs))
