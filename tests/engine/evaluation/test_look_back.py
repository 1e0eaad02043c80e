"""Values carried by `previous`."""

import sys

import pytest

from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.symbolic.evaluator import Symbolic
from tariff_engine.values import grains
from tests.engine.programs import agreed, failure, make_context

FOUR_DAYS = ("2024-01-01", "2024-01-04")
COUNTER = "rule tally[h in hours]: number = previous(tally[h], 0) + 1"


def test_hours_are_carried_through_a_clock_change():
    context = make_context(COUNTER, period=("2024-11-01", "2024-11-30"))
    assert list(agreed(context, "tally").values()) == list(range(1, 722))


@pytest.mark.parametrize("evaluator", [Columnar, Symbolic])
def test_the_last_hour_can_be_asked_for_first_with_fewer_frames_than_hours(evaluator):
    context = make_context(COUNTER, period=("2023-01-01", "2023-01-31"))
    last = grains.HOUR.within(context.program.calendar, context.period)[1]
    ready, limit = evaluator(context), sys.getrecursionlimit()
    sys.setrecursionlimit(400)
    try:
        assert ready.value(context.program.rules["tally"], [last]) == 31 * 24
    finally:
        sys.setrecursionlimit(limit)


def test_two_rules_can_carry_each_other():
    rules = """
        rule opening[d in days]: USD = previous(closing[d], 100 USD)
        rule closing[d in days]: USD = opening[d] * 2 - 50 USD
    """
    assert list(agreed(make_context(rules, period=FOUR_DAYS), "closing").values()) == [150, 250, 450, 850]


@pytest.mark.parametrize("ahead", [1, 2])
def test_a_loop_that_looks_ahead_is_an_error(ahead):
    rules = f"""
        rule a[d in days]: number = previous(b[d], 0)
        rule b[d in days]: number = a[min(d + {ahead} days, period_end)] + 1
    """
    assert "depends on itself" in failure(make_context(rules, period=FOUR_DAYS), "a")


def test_a_gap_is_not_bridged_by_the_opening_value():
    rules = "rule b[d in days where d != 2024-01-02]: number = previous(b[d], 0) + 1"
    assert "`b` has no value for d=2024-01-02" in failure(make_context(rules, period=FOUR_DAYS), "b")
