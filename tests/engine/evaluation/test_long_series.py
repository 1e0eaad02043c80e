"""The quick ways with long series and long fractions, against the defining evaluator or plain Python."""

import subprocess
import sys
from datetime import date, timedelta
from fractions import Fraction
from random import Random

import pytest

import tariff
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.symbolic.batched import Batched
from tariff_engine.values.long_integers import power, series_in_lowest_terms
from tariff_engine.values.text import decimal_places, decimal_text, fraction_text
from tests.engine.programs import agreed, evaluate, failure, make_context, symbolic_rows

INPUTS = "inputs: {t: {key: [p, day], columns: {p: text, day: day, x: number}}}"
ROWS, BEFORE = "[(p, day) in t as r]: number", "previous(b[p, day], 1)"
CARRIED = {
    "capped": f"rule b{ROWS} = min(max({BEFORE} + r.x, 0), 9)",
    "guarded division": f"rule b{ROWS} = if {BEFORE} > 5 and r.x != 0 then 1 / r.x else {BEFORE} + 2",
    "two rules": f"rule i{ROWS} = round({BEFORE} * r.x / 70, 0.01)\nrule b{ROWS} = {BEFORE} + i[p, day]",
    "sum of balances": f"rule b{ROWS} = {BEFORE} + sum(previous(b[q, day], 0) for (q, same day) in t) / 9",
    "running product": f"rule b{ROWS} = product(t[p, d].x / 3 for (same p, d) in t where d <= day)",
    "moving product": f"rule b{ROWS} = product(t[p, d].x for (same p, d) in t where d > day - 25 days"
    " and d <= day and d != day - 3 days)",
}


def series(rules, spans=(("A", 0, 40), ("B", 5, 30))):
    draw, first = Random(3), date(2024, 1, 1)
    rows = [
        f"{party},{first + timedelta(day)},{0 if day == 28 else draw.choice([-3, -1, 2, 5])}"
        for party, start, end in spans
        for day in range(start, end)
    ]
    return make_context(rules, INPUTS, t="\n".join(["p,day,x", *rows]))


@pytest.mark.parametrize("name", CARRIED)
def test_a_series_has_the_defined_values_whether_all_are_asked_for_or_the_last(name):
    context = series(CARRIED[name])
    assert len(agreed(context, "b")) == 65
    key, value = symbolic_rows(context, "b")[39]
    assert Columnar(context).value(context.program.rules["b"], key) == value


def test_a_failure_in_a_series_is_that_of_its_own_period():
    assert "2024-01-29" in failure(series(f"rule b{ROWS} = {BEFORE} + 1 / r.x", [("A", 0, 40)]), "b")


def test_a_later_failure_does_not_reach_an_earlier_balance():
    rules = f'rule b{ROWS} = {BEFORE} + 1 + 0 / r.x\nrule early: number = b["A", 2024-01-20]'
    assert agreed(series(rules), "early") == 21


@pytest.mark.parametrize(
    "formula",
    [
        "previous(b[p, day], 7) * (1 + 1 / 36501)",
        "7 * (1 + 1 / 36501) ^ count(true for d in days where d <= day)",
    ],
)
def test_interest_is_exact_when_its_fractions_grow_long(formula):
    context = series(f"rule b{ROWS} = {formula}\nrule gain{ROWS} = b[p, day] / 3 - 2", [("A", 0, 200)])
    expected = [7 * Fraction(36502, 36501) ** days / 3 - 2 for days in range(1, 201)]
    assert list(evaluate(context, "gain").values()) == expected


@pytest.mark.parametrize(
    "ending", ["rounded to 1 number", "rounded down to 1 number", "capped at 26 rounded to 1 number"]
)
@pytest.mark.parametrize("total", [1000, -997])
def test_shares_by_reciprocals_keep_ties_and_near_ties_in_order(ending, total):
    draw = Random(2)
    sizes = [draw.randint(10**4, 2 * 10**4) for _ in range(10)] + ["15000", f"15000.{1:025}", "15000"] * 10
    context = make_context(
        f"rule s[k in t]: number = allocate({total} among k by 1 / k.x {ending})",
        "inputs: {t: {key: k, columns: {k: text, x: number}}}",
        t="\n".join(["k,x", *(f"K{at},{size}" for at, size in enumerate(sizes))]),
    )
    shares = agreed(context, "s")
    assert "down" in ending or sum(shares.values()) == total


def test_long_numbers_are_written_and_raised_as_python_does():
    endless, ending = -(Fraction(7301, 7300) ** 700), Fraction(10001, 10000) ** 700
    assert fraction_text(endless) == str(endless)
    assert decimal_places(endless) is None
    assert Fraction(decimal_text(endless)) == round(endless, 12)
    assert Fraction(decimal_text(ending, grouped=True)) == ending
    assert power(Fraction(-7, 9), -901) == Fraction(-7, 9) ** -901


def test_a_series_is_reduced_as_python_does_whether_or_not_its_denominators_are_alike():
    draw = Random(4)
    parts = [
        (draw.randint(-2, 2) * 7301**n * 10 ** draw.randint(0, 3 * n), 7300**n * (n + 1)) for n in range(200)
    ]
    parts += [(11**900 * 13, 11**950), (17**5 * 3, 17**900)]
    assert list(series_in_lowest_terms(parts)) == [Fraction(*each).as_integer_ratio() for each in parts]


def test_fetching_terms_together_changes_no_value_and_adds_no_failure():
    rules = f"rule i{ROWS} = 1 / r.x\nrule all_i: number = sum(i[p, d] for (p, d) in t where t[p, d].x != 0)"
    rules += " + sum(if t[p, d].x == 0 then 4 else i[p, d] for (p, d) in t)"
    context = series(rules)
    batched = Batched(context, Columnar(context))
    assert batched.value(context.program.rules["all_i"], ()) == evaluate(context, "all_i", symbolic_rows)


def test_explaining_does_not_load_sympy(tmp_path):
    (tmp_path / "rules.tariff").write_text("rule third: number = round(1 / 3, 0.01)\n")
    (tmp_path / "rulebook.yaml").write_text(
        "title: T\ntime_zone: UTC\noutputs: [third]\n"
        "versions: [{id: a, status: accepted, files: rules.tariff}]"
    )
    tariff.run(tmp_path, out=tmp_path / "run")
    script = "import sys, tariff; tariff.explain(sys.argv[1], 'third'); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "run"], check=False).returncode == 0
