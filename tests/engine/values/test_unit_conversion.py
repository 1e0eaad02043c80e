from fractions import Fraction

import pytest

from tariff_engine.support.problems import TariffError
from tests.engine.programs import formula


@pytest.mark.parametrize(
    ("text", "of", "expected"),
    [
        ("3.25 USD/kW-month", "USD/MW-month", 3250),
        ("500 kW * 20 min * 30 USD/MWh", "USD", 5),
        ("1 s", "h", Fraction(1, 3600)),
        ("12.5% * 8 GWh", "MWh", 1000),
        ("24 USD/kW-year * 1 MW * 1 month", "USD", 2000),
        ("1 MUSD + 1 kUSD + 1 cent", "USD", Fraction("1001000.01")),
        ("9500 Btu/kWh", "MMBtu/MWh", Fraction("9.5")),
        ("round(1.23456 MW, 1 kW)", "kW", 1235),
        ("square_root((3 MW) ^ 2 + (4000 kW) ^ 2, 1 kW)", "MW", 5),
    ],
)
def test_units_convert_exactly(text, of, expected):
    assert formula(text, of) == expected


@pytest.mark.parametrize(("text", "of"), [("1 day", "h"), ("1 month", "days"), ("1 MW + 1 MWh", "MW")])
def test_unlike_units_do_not_convert(text, of):
    with pytest.raises(TariffError, match=r"must be in|cannot add"):
        formula(text, of)
