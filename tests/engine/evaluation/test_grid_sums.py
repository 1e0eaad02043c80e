"""Sums worked out as grids equal the symbolic evaluator's, failures included."""

import random

import pytest

from tariff_engine.evaluation.columnar import grid_sums, grids, series
from tariff_engine.evaluation.columnar.grid_sums import GridSums
from tariff_engine.values.rounding import ROUNDING_MODES
from tests.engine.programs import agreed, failure, make_context

MANIFEST = """
inputs:
  deals: {key: [deal], columns: {deal: text, a: text, b: text, size: number, start: day, end: day}}
  prices: {key: [place, day], columns: {place: text, day: day, price: number}}
  weights: {key: [day], columns: {day: day, weight: number}}
"""
TWO_VERSIONS = """
versions:
  - {id: one, status: accepted, files: [rules.tariff]}
  - {id: two, status: accepted, filed: 2024-01-01, effective_from: 2024-02-03, files: [two.tariff]}
"""
DAYS = [f"2024-01-{day}" for day in range(28, 32)] + [f"2024-02-0{day}" for day in range(1, 6)]
SPREAD = "(prices[deal.a, day] - prices[deal.b, day])"
DAILY = "rule daily[deal in deals, day in days(deal.start, deal.end)]: number = "
TOTAL = "rule total[deal in deals, month in months]: number = "
EXISTING = "sum(daily[deal, d] for d in days(month) where exists(daily[deal, d]))"


def tables(scale=""):
    draw = random.Random(1)

    def number():
        return f"{draw.choice([-1, 1]) * draw.randint(1, 20)}{scale}.{draw.choice([0, 5])}"

    terms = [sorted(draw.choices(DAYS, k=2)) for _ in range(3)] + [[DAYS[0], DAYS[-1]]] * 3
    deals = [
        f"D{n},{draw.choice('XYZ')},{draw.choice('XYZ')},{number()},{','.join(terms[n % 6])}"
        for n in range(12)
    ]
    return {
        "deals": "\n".join(["deal,a,b,size,start,end", *deals]),
        "prices": "\n".join(["place,day,price", *(f"{p},{day},{number()}" for p in "XYZ" for day in DAYS)]),
        "weights": "\n".join(["day,weight", *(f"{day},{number()}" for day in DAYS)]),
    }


@pytest.fixture(autouse=True)
def used(monkeypatch):
    """Makes small sums into grids, and gathers the ways in which look-ups were made."""
    monkeypatch.setattr(grids, "SMALLEST", 1)
    monkeypatch.setattr(grid_sums, "BAND", 12)
    ways = set()

    def watch(name):
        original = getattr(GridSums, name)

        def watched(*arguments):
            result = original(*arguments)
            ways.update([name] if result is not None else [])
            return result

        monkeypatch.setattr(GridSums, name, watched)

    for name in ("totals", "_stored", "_shared", "_inlined", "existing"):
        watch(name)
    return ways


@pytest.mark.parametrize(("scale", "way"), [("", "_shared"), ("000", "_stored"), ("0" * 17, "_shared")])
@pytest.mark.parametrize(
    "formula",
    [
        *(f'round(deal.size * {SPREAD}, 0.5, "{mode}")' for mode in ROUNDING_MODES),
        f"round(-{SPREAD} / 7, 0.3) - round(weights[day] * deal.size, 3 number) * 0.25 + 0 * {SPREAD}",
        f"round({SPREAD} / weights[day] / 3, 0.01) + 1 / prices[deal.a, day]",
        f"max({SPREAD} / deal.size, -2, weights[day]) - abs(min(1 / weights[day], -{SPREAD}))",
        f"deal.size * (if {SPREAD} > 0 then 1 / {SPREAD} else 0) + prices[deal.a, day]",
    ],
)
def test_formulas(formula, scale, way, used, monkeypatch):
    if way == "_shared":
        monkeypatch.setattr(GridSums, "_stored", lambda *_: None)
    assert any(
        agreed(make_context(f"{DAILY}{formula}\n{TOTAL}{EXISTING}", MANIFEST, **tables(scale)), "total")
    )
    assert used == {"totals", "_inlined", way}


@pytest.mark.parametrize(
    "total",
    [
        "sum(deal.size for d in days(month))",
        "sum(2 for d in days(deal.start, deal.end))",
        "mean(weights[d] * deal.size for d in days(deal.start, deal.end))",
        "sum(daily[deal, d] for d in days(month) where weights[d] > 0 and exists(daily[deal, d]))",
        "sum(daily[deal, d] for d in days(month) where deal.size > 0 and exists(daily[deal, d]))",
        "sum(if_missing(daily[deal, d], 7) for d in days(month))",
        "sum(prices[deal.a, d] * prices[deal.b, first_day(month_of(deal.end + 9 day))] for d in days(month))",
    ],
)
def test_clauses(total, used, monkeypatch):
    monkeypatch.setattr(series, "_MOST_VALUES", 15)
    agreed(make_context(f"{DAILY}{SPREAD}\n{TOTAL}{total}", MANIFEST, **tables()), "total")
    assert "totals" in used


def test_a_sum_across_two_wordings(used):
    total = TOTAL.replace("= ", "dated first_day(month) = ") + EXISTING
    files = {
        "rules.tariff": f"{DAILY}{SPREAD}\n{total}",
        "two.tariff": f"replace {DAILY}3 * {SPREAD}",
    }
    agreed(make_context(files, MANIFEST + TWO_VERSIONS, **tables()), "total")
    assert used == {"totals", "_stored", "_inlined"}


def test_a_missing_price_and_a_zero_divisor_are_named():
    data = {
        "deals": "deal,a,b,size,start,end\n"
        + "".join(f"D{n},X,X,{n},2024-01-28,2024-01-30\n" for n in (0, 1, 2)),
        "prices": "place,day,price\nX,2024-01-28,1\nX,2024-01-30,1",
        "weights": "day,weight\n2024-01-28,1\n2024-01-29,0\n2024-01-30,1",
    }
    for formula, cause in [
        ("deal.size * prices[deal.a, day]", "place=X, day=2024-01-29"),
        ("deal.size / weights[day]", "deal=D0, day=2024-01-29"),
    ]:
        assert cause in failure(
            make_context(f"{DAILY}{formula}\n{TOTAL}{EXISTING}", MANIFEST, **data), "total"
        )


def ragged(seed):
    """Terms of any length, and prices on just the days that some deal needs."""
    draw = random.Random(seed)
    deals = [(draw.choice("WXYZ"), draw.choice("XYZ"), *sorted(draw.choices(DAYS, k=2))) for _ in range(10)]
    needed = {
        (place, day)
        for *places, start, end in deals
        for place in places
        for day in DAYS
        if start <= day <= end
    }
    return {
        "deals": "deal,a,b,start,end,size\n"
        + "".join(f"D{n},{','.join(d)},{n - 4.5}\n" for n, d in enumerate(deals)),
        "prices": "place,day,price\n"
        + "".join(f"{p},{d},{draw.randint(1, 99) / 10}\n" for p, d in sorted(needed)),
        "weights": "day,weight\n"
        + "".join(f"{day},{draw.randint(1, 9)}\n" for day in sorted({d for _, d in needed})),
    }


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "formula",
    [
        f"round(deal.size * {SPREAD} * weights[day], 0.1)",
        "deal.size / prices[deal.a, day]",
        "twice[deal.a, day] - twice[deal.b, day]",
        "if prices[deal.a, day] > 5 then deal.size else prices[deal.b, day]",
    ],
)
def test_padding_neither_fails_nor_counts(formula, seed, monkeypatch):
    padded, totals = [], GridSums.totals

    def watched(self, body, grid):
        padded.append(grid.lengths.min() < len(grid.times))
        return totals(self, body, grid)

    monkeypatch.setattr(GridSums, "totals", watched)
    rules = f"""rule twice[(place, day) in prices]: number = 2 * prices[place, day]
{DAILY}{formula}
{TOTAL}{EXISTING} + mean(daily[deal, d] for d in days(deal.start, deal.end))
  + sum(daily[deal, d] for d in days(deal.start, deal.end) where weekday(d) != 3)"""
    assert any(agreed(make_context(rules, MANIFEST, **ragged(seed)), "total"))
    assert any(padded)


@pytest.mark.parametrize("operator", ["all", "any", "count"])
@pytest.mark.parametrize("target", ["prices[deal.a, d]", "twice[deal.a, d]", "daily[deal, d]"])
def test_whether_rows_exist(operator, target, used):
    kind, twice = "number" if operator == "count" else "boolean", "rule twice[(p, day) in prices]: number = 2"
    terms = (
        f"d for d in days(month) where exists({target})"
        if operator == "count"
        else f"exists({target}) for d in days(month)"
    )
    rules = f"{twice}\n{DAILY}1\n{TOTAL.replace('number', kind)}{operator}({terms})"
    for data in (tables(), ragged(0)):
        assert any(agreed(make_context(rules, MANIFEST, **data), "total"))
    assert "existing" in used or operator == "count"


@pytest.mark.parametrize("price", [2**15 - 1, 2**30, 2**31 - 1, 2**31, 2**61])
def test_values_at_the_edge_of_each_width(price):
    data = tables() | {
        "prices": "place,day,price\n"
        + "".join(f"{p},{day},{-price if p == 'X' else price}\n" for p in "XYZ" for day in DAYS)
    }
    for formula in (
        SPREAD,
        "round(prices[deal.a, day], 10 number)",
        f"round({SPREAD} * prices[deal.a, day], 7 number)",
    ):
        assert any(agreed(make_context(f"{DAILY}{formula}\n{TOTAL}{EXISTING}", MANIFEST, **data), "total"))
