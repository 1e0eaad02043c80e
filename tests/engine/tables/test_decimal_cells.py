"""Numbers typed a file at a time, and held narrow, are those that parsing each cell gives."""

import random
from fractions import Fraction

import numpy as np
import pytest

from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.cells import parse_value
from tariff_engine.tables.decimal_cells import as_decimals, joined
from tariff_engine.tables.narrow import NarrowColumns, narrowed, widened
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import parse_type


def test_whatever_is_taken_has_the_value_that_parsing_gives():
    draw, taken = random.Random(1), 0
    for _ in range(4000):
        odd = "".join(draw.choices("0011299..-+ xe,", k=draw.randint(0, 6)))
        texts = draw.sample([odd, draw.choice(["12.50", "-0.5", "7"])], 2)
        if found := as_decimals(arrow_texts(["a slice", *texts]).dictionary_encode()[1:].dictionary_decode()):
            taken += 1
            expected = [parse_value(text, parse_type("number"), Calendar("UTC")) for text in texts]
            assert widened(joined([found], Fraction(1))).tolist() == expected, texts
    assert taken > 100


@pytest.mark.parametrize("places", range(17))
def test_numbers_of_every_length_are_taken_and_any_stray_character_is_not(places):
    draw = random.Random(places)

    def number():
        digits = "".join(draw.choices("0123456789", k=draw.randint(places + 1, 17)))
        return draw.choice(["", "-"]) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)

    for _ in range(20):
        texts = [number() for _ in range(draw.randint(2, 6))]
        found = as_decimals(arrow_texts(texts + texts[:1]))
        assert widened(joined([found], Fraction(1))).tolist() == list(map(Fraction, texts + texts[:1]))
        for at in range(len(texts[1])):
            stray = texts[1][:at] + draw.choice("/:, +e\x1e\N{DEGREE SIGN}") + texts[1][at + 1 :]
            assert as_decimals(arrow_texts([texts[0], stray])) is None, stray
        if places:
            assert as_decimals(arrow_texts([texts[0], texts[1].replace(".", draw.choice("/,-*&'"))])) is None


@pytest.mark.parametrize("odd", ["", ".-5", "1.-5", "0.x5", "1.2.50", "1250", "1.5", "12345678901234567.00"])
def test_a_column_with_any_other_cell_is_left_as_text(odd):
    assert as_decimals(arrow_texts(["1.25", "-3.00"]))
    assert as_decimals(arrow_texts(["1.25", odd])) is None


@pytest.mark.parametrize("scale", [Fraction(1), Fraction(1, 100), Fraction(10**6)])
@pytest.mark.parametrize("other", ["-327.68", "21474836.48", "9999999999999999", "0.001"])
def test_files_of_other_widths_and_places_are_joined(other, scale):
    parts = [as_decimals(arrow_texts([text])) for text in ("327.67", other)]
    column = NarrowColumns({"x": joined(parts, scale)})["x"]
    assert (column * column).tolist() == [(Fraction(text) * scale) ** 2 for text in ("327.67", other)]


@pytest.mark.parametrize(("value", "size"), [(2**15 - 1, 2), (2**15, 4), (1 - 2**31, 4), (-(2**31) - 1, 8)])
def test_narrowing_loses_nothing(value, size):
    held = narrowed(np.array([0, value]))
    assert (held.tolist(), held.itemsize, widened(held).dtype) == ([0, value], size, np.int64)
