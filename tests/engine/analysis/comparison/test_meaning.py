"""Verdicts on pairs of formulas, and their soundness against the evaluator."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from tariff_engine.analysis.comparison.changes import compare
from tariff_engine.analysis.comparison.text import render
from tariff_engine.compiler.linker import link
from tariff_engine.support.problems import TariffError
from tests.engine.programs import evaluate, make_book, make_context

INPUTS = """
inputs:
  t:
    key: [id]
    columns:
      id: {type: text}
      x: {type: number}
      y: {type: number}
      z: {type: number, optional: true}
      mw: {type: MW}
      zone: {type: text}
"""
HEAD = "rule r[i in t]: number = "


def verdict(old, new):
    texts = (text if text.startswith("rule") else HEAD + text for text in (old, new))
    changes = compare(*(link(make_book(text, INPUTS)) for text in texts))
    return next(change for change in changes if change.name == "r")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("i.x + i.y * 2", "rule r[k in t]: number = 2 * k.y + k.x"),
        ("sum(2 * i.x * a.y for a in t)", "i.x * sum(b.y for b in t) * 2"),
        ("sum(a.x for a in t where a.y > 0)", "sum((if 0 < b.y then b.x else 0) for b in t)"),
        ("(i.x + 1) * i.y", "rule r[i in t]: number\n  let s = 1 + i.x\n  = s * i.y"),
        ("i.x / sum(a.x for a in t)", HEAD + "i.x / h\nrule h: number = sum(b.x for b in t)"),
        ("round(i.x * i.y, 1 number)", HEAD + "round(h[i], 1 number)\nrule h[j in t]: number = j.y * j.x"),
        ("sum(a.x / a.y for a in t where a.y != 0)", "sum((if a.y == 0 then 0 else a.x / a.y) for a in t)"),
        ("sum(a.x / i.y for a in t)", "sum(a.x for a in t) / i.y"),
        ("max(a.x + 1 for a in t)", "max(1 + b.x for b in t)"),
        (
            "allocate(2 * 5 among i by i.x rounded to 1 number)",
            "allocate(10 among i by i.x rounded to 1 number)",
        ),
        ('count(a.x > 0 for a in t where a.zone == "A")', 'count("a" == a.zone for a in t where a.x > 0)'),
        (
            "sum(2 * a.x for a in t where a.y > 0)",
            HEAD + "sum(h[a] for a in h)\nrule h[j in t where j.y > 0]: number = j.x + j.x",
        ),
        ("if i.x > 1 then 2 else 3", "when i.x > 1 then 2 otherwise 3"),
        ("i.mw / 1000 kW", "i.mw / 1 MW"),
        ("if i.x > 1 then 2 else 3", "if i.x <= 1 then 3 else 2"),
        ("if not (i.x > 0 and i.y > 0) then 1 else 0", "if i.y <= 0 or 0 >= i.x then 1 else 0"),
        ("max(i.x, i.y)", "if i.x >= i.y then i.x else i.y"),
        ("i.x / (i.x + i.y)", "1 - i.y / (i.y + i.x)"),
    ],
)
def test_rewordings(old, new):
    assert verdict(old, new).verdict == "same meaning"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("i.x + i.y", "i.x - i.y"),
        ("if i.x > 17 then 1 else 0", "if i.x >= 17 then 1 else 0"),
        ("round(i.x, 1 number) * 2", "round(i.x * 2, 1 number)"),
        ("sum(round(a.x, 1 number) for a in t)", "round(sum(a.x for a in t), 1 number)"),
        ("sum(a.x + 1 for a in t)", "sum(a.x for a in t) + 1"),
        ("sum(a.x * a.y for a in t)", "sum(a.x * i.y for a in t)"),
        ("if_missing(i.z, 0)", "if_missing(i.z, 1)"),
        ("i.x", "rule r[i in t where i.y > 0]: number = i.x"),
    ],
)
def test_a_change_comes_with_a_witness(old, new):
    change = verdict(old, new)
    assert change.verdict == "meaning changed"
    assert [line[:4] for line in change.witness[-2:]] == ["old:", "new:"]


@pytest.mark.parametrize(
    ("old", "new", "fails"),
    [
        ("i.x / i.x", "1", "old: fails: this divisor is zero"),
        ("sum(a.x / i.y for a in t where a.x > 0)", "sum(a.x for a in t where a.x > 0) / i.y", "new: fails"),
        ("i.x", HEAD + "h[i]\nrule h[j in t where j.y > 0]: number = j.x", "new: fails"),
        ("i.x", HEAD + "h[i]\nrule h[j in t where j.y / j.y == 1]: number = j.x", "new: fails"),
        ("i.x", "i.x + 0 * i.z", "new: fails"),
        ("i.x", "i.x + 0 * square_root(i.y, 1 number)", "new: fails"),
        ("i.x", "i.x + 0 * max(a.x for a in t where a.y > 0)", "new: fails"),
    ],
)
def test_a_difference_only_in_failing_is_a_change(old, new, fails):
    change = verdict(old, new)
    assert change.verdict == "meaning changed"
    assert any(line.startswith(fails) for line in change.witness)


def test_wordings_that_part_only_where_a_total_is_zero():
    limited = INPUTS.replace("{type: number}", "{type: number, min: 0}")
    head = "rule r[i in t]: MW\n  let total = i.x + i.y\n  = if total == 0 then "
    texts = head + "0 else i.mw * (1 - i.y / total)", head + "i.mw else i.mw * i.x / total"
    (change,) = compare(*(link(make_book(text, limited)) for text in texts))
    assert change.verdict == "meaning changed"
    assert change.witness[-2].endswith("= 0 MW")


def test_a_space_that_regroups_a_unit_is_a_change():
    change = verdict("rule r: MW^2 = 10 MW^2", "rule r: MW^2 = 10 MW ^ 2")
    assert change.verdict == "meaning changed"
    assert [line.split()[3] for line in change.witness] == ["10", "100"]
    assert "[-MW^2-]{+MW ^ 2+}" in render([change], False)


def test_a_parameter_of_both_sides_is_not_taken_at_its_value():
    change = verdict(*(f"{HEAD}i.x * {factor}\nparameter p: number = 2" for factor in ("p", "(2 * p - 2)")))
    assert change.verdict == "meaning changed"
    assert "with p taken as given" in change.reason.replace("`", "")


def test_a_factor_that_moves_into_a_helper_leaves_its_user_the_same():
    helper = "\nrule h[j in t]: number = "
    assert verdict(f"{HEAD}2 * h[i]{helper}j.x", f"{HEAD}h[i]{helper}2 * j.x").verdict == "same meaning"


def test_a_rule_at_the_end_of_a_long_chain_is_tried_on_free_inputs():
    chain = "".join(f"\nrule h{n}[j in t]: number = h{n + 1}[j] + 1" for n in range(9))
    chain += "\nrule h9[j in t]: number = j.x"
    change = verdict(*(f"{HEAD}min(h0[i] / {days}, 1){chain}" for days in (5, 4)))
    assert "with h0 taken as given" in change.reason.replace("`", "")
    given, old, new = (Fraction(line.split(" = ")[1].replace(",", "")) for line in change.witness[-3:])
    assert (old, new) == (min(given / 5, 1), min(given / 4, 1))


def test_equal_formulas_beyond_the_algebra_are_not_called_changed():
    assert verdict("round(round(i.x, 1 number), 1 number)", "round(i.x, 1 number)").verdict == "cannot tell"


@pytest.mark.slow
def test_work_is_bounded():
    factors = [f"(i.x + i.y + round(i.x, {n} number))" for n in range(1, 20)]
    assert verdict(" * ".join(factors), " * ".join(reversed(factors))).verdict != "meaning changed"


def pair(random, depth, rows=("i",)):
    """Two formulas, built by rewrites of which some are right and some are tempting but wrong."""
    if depth == 0:
        return (random.choice([f"{random.choice(rows)}.{random.choice('xy')}"] * 4 + ["1", "2"]),) * 2
    row = f"v{depth}"
    a, b, c = pair(random, depth - 1, rows), pair(random, 0, rows), pair(random, 0, rows)
    s = pair(random, depth - 1, (*rows, row, row))
    forms = random.choice(
        [
            ("{a} * ({b} + {c})", "{c} * {a} + {a} * {b}", "{a} * {b} + {c}"),
            ("{a} / {b} / {c}", "{a} / ({b} * {c})", "{a} / ({b} / {c})"),
            ("max({a}, {b})", "if {a} < {b} then {b} else {a}", "-max(-{a}, -{b})"),
            ("if {a} > {b} then {c} else 0", "if {b} >= {a} then 0 else {c}", "if {b} > {a} then 0 else {c}"),
            ("if {b} == 0 then 0 else {a} * {b} / {b}", "if {b} != 0 then {a} else 0", "{a}"),
            ("round({a} / 2, 1 number) * 2", "2 * round(0.5 * {a}, 1 number)", "round({a}, 1 number)"),
            ("sum({b} * {s} for {v} in t)", "{b} * sum({s} for {v} in t)", "{b} + sum({s} for {v} in t)"),
            (
                "sum({s} for {v} in t where {v}.x > {b})",
                "sum((if {b} < {v}.x then {s} else 0) for {v} in t)",
                "sum({s} for {v} in t where {v}.x >= {b})",
            ),
        ]
    )
    chosen = forms[0], forms[1 if random.random() < 0.8 else 2]
    return tuple(f"({form.format(a=a[n], b=b[n], c=c[n], s=s[n], v=row)})" for n, form in enumerate(chosen))


def outcome(context, name):
    try:
        return evaluate(context, name)
    except TariffError:
        return "fails"


@pytest.mark.slow
def test_pairs_called_the_same_give_equal_values():
    random, seen = Random(1), Counter()
    for _ in range(60):
        old, new = pair(random, random.choice([1, 2, 2, 3]))
        said = verdict(old, new).verdict
        seen[said] += 1
        for _ in range(4 * (said == "same meaning")):
            cells = [random.choice([-1, 0, 1, 1, 2, 2, 2.5]) for _ in range(6)]
            rows = "id,x,y,mw,zone\na,{},{},1,A\nb,{},{},1,A\nc,{},{},1,B".format(*cells)
            context = make_context(f"{HEAD}{old}\nrule s[i in t]: number = {new}", INPUTS, t=rows)
            values = outcome(context, "r"), outcome(context, "s")
            assert values[0] == values[1], (old, new, rows)
            seen["compared"] += values[0] != "fails"
    assert seen["compared"] > 50
    assert seen["meaning changed"] > 5
