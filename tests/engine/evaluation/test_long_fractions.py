"""Fractions of thousands of digits, against Python's own."""

import random
from fractions import Fraction
from math import ceil, floor
from pathlib import Path

import pytest

import tariff
from tariff_engine.evaluation.columnar.long_factors import rounded_product
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.totals import total_to_show
from tariff_engine.values.rounding import ROUNDING_MODES
from tariff_engine.values.text import decimal_text

ROUND = {"floor": floor, "ceiling": ceil, "half_even": round, "toward_zero": int}


@pytest.mark.parametrize("mode", ROUND)
def test_a_product_with_a_long_factor_rounds_exactly_even_at_a_hair_from_a_half(mode):
    draw, hair = random.Random(1), Fraction(1, 7**900)
    long = [Fraction(draw.randint(-(9**900), 9**900), draw.randint(1, 9**900)) for _ in range(40)]
    long += [Fraction(halves, 2) + hairs * hair for halves in range(-5, 6) for hairs in (-1, 0, 1)]
    short = [Fraction(draw.choice([-3, -1, 1, 1001])) for _ in long]
    rounded = rounded_product([Exact.of(short), Exact.of(long)], ROUNDING_MODES[mode])
    assert rounded.tolist() == [ROUND[mode](a * b) for a, b in zip(short, long, strict=True)]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_long_total_is_written_as_the_exact_one_would_be(sign):
    values = [Fraction(sign * 10**20, 10**20 + n) for n in range(100)]
    values = [value / 7 for value in values]
    total, in_full = total_to_show(values)
    assert not in_full
    assert decimal_text(total) == decimal_text(sum(values))
    assert total_to_show([*values, 5 - sum(values)]) == (5, True)


def test_a_run_writes_a_value_and_a_total_of_over_4300_digits(shares):
    loads = [10**30 + n for n in range(200)]
    Path("loads.csv").write_text("party,mw\n" + "".join(f"P{n},{mw}\n" for n, mw in enumerate(loads)))
    Path("shares/shares.tariff").write_text(
        "rule charge[p in loads]: USD = 1 USD * 1 MW / p.mw + 1 USD / 7\n"
        "rule fee: USD = sum(1 USD * 1 MW / p.mw for p in loads)\n"
    )
    run = tariff.run("shares", "loads.csv")
    assert run.outputs["fee"]["value"][0] == sum(Fraction(1, mw) for mw in loads)
    assert run.record["outputs"]["charge"]["total"] == "28.571428571429"
    assert run.record["outputs"]["charge"]["exact_total"] == "too long to write"
