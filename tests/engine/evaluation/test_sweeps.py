"""Totals from one pass over a table equal the symbolic evaluator's, failures included."""

import random

import pytest

from tariff_engine.evaluation.columnar import grid_sums, grids, scans, sweeps
from tests.engine.programs import agreed, failure, make_context

MANIFEST = """
inputs:
  prices: {key: [place, day], columns: {place: text, day: day, price: number, loss: number}}
"""
BY_DAY = "rule total[day in prices.day{}]: number = {}({} for place in prices.place matching day{})"
BY_PLACE = "rule total[place in prices.place{}]: number = {}({} for day in prices.day matching place{})"
PRICE, LOSS = "prices[place, day].price", "prices[place, day].loss"


def prices(share, scale=""):
    """Places start late, retire early and have holes, unless `share` is 1."""
    draw = random.Random(2)
    rows = [
        f"{place},2024-01-{day},{draw.randint(-50, 50)}{scale}.5,{draw.randint(1, 9)}\n"
        for place in "VWXYZ"
        for day in range(10, 22)
        if draw.random() < share
    ]
    return "place,day,price,loss\n" + "".join(rows)


@pytest.fixture(autouse=True)
def used(monkeypatch):
    """Has small tables swept, and gathers the ways in which they were."""
    monkeypatch.setattr(sweeps, "FEWEST_ROWS", 1)
    monkeypatch.setattr(grids, "SMALLEST", 1)
    monkeypatch.setattr(grid_sums, "BAND", 24)
    monkeypatch.setattr(scans, "CHUNK", 16)
    ways = []

    def watch(name):
        original = getattr(sweeps, name)
        monkeypatch.setattr(sweeps, name, lambda *arguments: ways.append(name) or original(*arguments))

    for name in ("_counted", "_across", "_reduced"):
        watch(name)
    return ways


@pytest.mark.parametrize(
    "data", [prices(1), prices(0.8), prices(0.8, "0" * 17)], ids=["full", "holes", "long"]
)
@pytest.mark.parametrize("operator", ["sum", "mean", "min", "max"])
def test_totals_equal_the_symbolic_evaluators(operator, data, used):
    for rule, way in [
        (BY_DAY.format("", operator, f"{PRICE} - {LOSS}", ""), "_across"),
        (BY_DAY.format(" where weekday(day) != 3", operator, f"-{PRICE} / 3", ""), "_across"),
        (BY_DAY.format("", operator, f"{PRICE} / {LOSS}", ""), "_reduced"),
        (BY_PLACE.format(' where place != "W"', operator, PRICE, f" where {LOSS} > 2"), "_reduced"),
    ]:
        used.clear()
        assert any(agreed(make_context(rule, MANIFEST, prices=data), "total"))
        assert way in used


def test_counts(used):
    for rule in (
        BY_PLACE.format(' where place != "W"', "count", "day", ""),
        BY_DAY.format("", "count", "place", ""),
    ):
        assert any(agreed(make_context(rule, MANIFEST, prices=prices(0.7)), "total"))
    assert used == ["_counted", "_reduced"]


def test_only_a_row_that_is_asked_for_can_fail(used):
    data = "place,day,price,loss\nX,2024-01-10,1,1\nX,2024-01-11,1,0\nY,2024-01-10,2,1\nY,2024-01-11,2,1"
    rule = BY_DAY.format("{}", "sum", f"{PRICE} / {LOSS}", "")
    message = failure(make_context(rule.format(""), MANIFEST, prices=data), "total")
    assert "place=X" in message and "day=2024-01-11" in message
    assert any(agreed(make_context(rule.format(" where day < 2024-01-11"), MANIFEST, prices=data), "total"))
    assert used
