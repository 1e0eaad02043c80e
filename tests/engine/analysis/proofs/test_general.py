"""True invariants are proved; near misses, each false for some data, never are."""

from functools import cache
from pathlib import Path

import pytest

from tariff_engine.analysis.proofs.general import never_fails, prove_for_all
from tariff_engine.compiler.linker import link
from tariff_engine.core import typed
from tariff_engine.rulebooks.loader import load_book
from tests.engine.programs import make_book

AMPLE = 3600  # the search is finite and z3's effort is counted in steps, so no result depends on the clock
SHIPPED = Path(__file__).parents[4] / "rules"
INPUTS = """
inputs:
  items:
    key: [item]
    columns:
      item: text
      owner: text
      x: number
      size: {type: number, min: 0}
      cap: {type: number, optional: true, min: 1}
      agent: {type: text, optional: true}
  flows: {key: [day], columns: {day: day, amount: number}}
  extras: {key: [item], columns: {item: text, y: number}}
"""
RULES = """
rule all_x: number = sum(i.x for i in items)
rule all_size: number = sum(i.size for i in items)
rule share[i in items]: number = i.x / all_x
rule large_share[i in items]: number = if i.x > 1 then i.x / all_x else 0
rule owned[o in items.owner]: number = sum(i.x for i in items where i.owner == o)
rule managed[a in items.agent]: number = sum(i.x for i in items where exists(i.agent) and i.agent == a)
rule part[i in items]: number = allocate(100 number among i by i.size rounded to 1 number)
rule balance[d in days]: number = previous(balance[d], 5) + abs(flows[d])
rule drift[d in days]: number = previous(drift[d], 5) + flows[d]
"""
CHANGED = """
versions:
  - {id: one, status: accepted, effective_from: 2024-01-01, files: [rules.tariff]}
  - {id: two, status: accepted, filed: 2024-05-01, effective_from: 2024-06-01, files: [two.tariff]}
"""
# Each true invariant stands beside its near misses.
FAMILIES = [
    (
        "[j in items]: sum(share[i] for i in items) == 1",
        ": sum(share[i] for i in items) == 1",  # no items
        "[j in items]: sum(share[i] for i in items where i != j) == 1",
        "[j in items]: sum(large_share[i] for i in items) == 1",
        "[j in items]: share[j] <= 1",
    ),
    (
        ": sum(owned[o] for o in items.owner) == all_x",
        ": sum(managed[a] for a in items.agent) == all_x",  # a blank agent
        ": sum(owned[i.owner] for i in items) == all_x",
        ": count(o for o in items.owner) == count(i for i in items)",
    ),
    (
        "[i in items]: i.size <= all_size",
        "[i in items]: i.size < all_size",
        "[i in items]: i.x <= all_x",
        "[i in items]: i.size <= sum(j.size for j in items where j.x > 0)",
        "[i in items]: all_size > 0",
    ),
    (
        "[j in items]: sum(part[i] for i in items) == 100",
        ": sum(part[i] for i in items) == 100",
        "[j in items]: sum(part[i] for i in items where i.x > 0) == 100",
        "[j in items]: part[j] == 100",
    ),
    (
        "[d in days]: balance[d] >= 5",
        "[d in days]: balance[d] > 5",
        "[d in days]: drift[d] >= 0",
        "[d in days]: balance[d] <= 5 + abs(flows[d])",
        "[d in days where d > period_start]: drift[d] - flows[d] == 5",
    ),
    (
        "[i in items]: i.x / i.x == 1",
        "[i in items]: (i.x == 0 or i.x / i.x == 1) and i.x != 0",
        "[i in items]: (if i.size > 0 then 1 / i.x else 0) * 0 == 0 and i.x != 0",
        "[i in items]: sum(1 / i.x for j in extras) * 0 == 0 and i.x != 0",
        "[i in items]: 1 / (i.x + i.size) == 1 / i.x + 1 / i.size",
    ),
    (
        "[i in items]: if_missing(i.cap, 1) >= 1",
        "[i in items]: if_missing(i.cap, 0) >= 1",
        "[i in items]: exists(i.cap)",
        "[i in items]: if_missing(extras[i].y, 0) == 0 or exists(i.cap)",
    ),
    (
        "[i in items]: abs(round(i.x, 0.01) - i.x) <= 0.005 and round(-i.x, 0.01) == -round(i.x, 0.01)",
        "[i in items]: abs(round(i.x, 0.01) - i.x) < 0.005",
        '[i in items]: round(-i.x, 0.01, "half_up") == -round(i.x, 0.01, "half_up")',
        '[i in items]: round(i.x, 0.01, "toward_zero") <= i.x',
        '[i in items]: round(i.x, 0.01, "away_from_zero") >= i.x',
        "[i in items]: round(i.x, 0.01) + round(i.size, 0.01) == round(i.x + i.size, 0.01)",
    ),
    (
        ': sum(round(i.x, 0.01, "floor") for i in items) <= all_x',
        ': sum(round(i.x, 0.01, "floor") for i in items) < all_x',
        ": sum(round(i.x, 0.01) for i in items) <= all_x",
        ": sum(max(i.x, 0) for i in items) <= all_x",
    ),
    (
        ": sum(i.size for i in items where i.x > 0) <= all_size",
        ": sum(i.x for i in items where i.size > 0) <= all_x",
        ": sum(i.x * i.size for i in items) == all_x * all_size",
        ": sum(i.x * j.x for i in items, j in items) == sum(i.x * i.x for i in items)",
    ),
    (
        "[i in items]: i.x <= max(j.x for j in items)",
        "[i in items]: i.x <= min(j.x for j in items)",
        "[i in items]: i.x <= mean(j.x for j in items)",
    ),
    (
        ': count(k for k in ["a", "A", "b"]) == 2',
        ': count(k for k in ["a", "A", "b"]) == 3',
        '[i in items]: count(k for k in [i.owner, "b"]) == 2',
    ),
    (
        "[d in flows]: exists(flows[d]) and d <= period_end",
        "[d in period_start - 1 day to period_end where exists(flows[d])]: d in flows",
        "[d in days]: duration(d) == 24 h",
        "[m in months]: first_day(m) >= period_start",
    ),
]


def proof(claim, rules=RULES, manifest=INPUTS, seconds=AMPLE):
    program = link(make_book(f"{rules}\ninvariant claim{claim}\n", manifest))
    return prove_for_all(program, program.rules["claim"], seconds)


@pytest.mark.parametrize("claim", [family[0] for family in FAMILIES])
def test_a_true_invariant_is_proved(claim):
    assert proof(claim)


@pytest.mark.parametrize("claim", [claim for family in FAMILIES for claim in family[1:]])
def test_a_near_miss_is_not_proved(claim):
    assert proof(claim) is None


@pytest.mark.parametrize(
    ("precondition", "proved"),
    [
        ("[i in items]: i.x > 0", True),
        ("[i in items where i.size > 0]: i.x > 0", False),
        ("[i in items]: i.x > 0 and count(e for e in extras) >= 0", False),  # skipped without `extras`
    ],
)
def test_a_precondition_counts_only_where_it_is_checked(precondition, proved):
    assert bool(proof(": all(i.x > 0 for i in items)", f"precondition p{precondition}")) is proved


def test_induction_does_not_read_its_hypothesis_into_a_precondition():
    guard = "precondition known[d in days]: previous(drift[d], 5) == 5 - (d - period_start) / 1 day"
    assert proof("[d in days]: drift[d] >= 0", RULES + guard) is None


def test_limits_that_no_row_can_keep_prove_nothing():
    columns = "{item: text, low: {type: number, min: 5, max: high}, high: {type: number, max: 3}}"
    manifest = f"inputs: {{items: {{key: [item], columns: {columns}}}}}"
    claim = ': if_missing(items["a"].low, 0) > if_missing(items["a"].high, 0)'
    assert proof(claim, "", manifest) is None


def test_a_divisor_that_cancels_to_zero_does_no_harm():
    assert proof("[i in items]: (i.size + 1) / (i.x - i.x) == 1")  # it never evaluates, so is never false


@pytest.mark.parametrize(("later", "proved"), [("2", True), ("-2", False)])
def test_every_version_counts(later, proved):
    files = {
        "rules.tariff": "rule fee[d in days]: number = 1\ninvariant claim[d in days]: fee[d] > 0",
        "two.tariff": f"replace rule fee[d in days]: number = {later}",
    }
    program = link(make_book(files, CHANGED))
    assert bool(prove_for_all(program, program.rules["claim"], AMPLE)) is proved


def test_nothing_is_proved_in_no_time():
    assert proof(FAMILIES[0][0], seconds=0) is None


@pytest.mark.parametrize(
    ("formula", "safe"),
    [
        ("1 / (i.size + 1)", True),
        ("if i.x == 0 then 0 else 1 / i.x", True),
        ("sum(1 / j.x for j in items where j.x > 0)", True),
        ("when i.x > 0 then 1 when i.x <= 0 then 2", True),
        ("1 / i.size", False),
        ("i.x / i.x", False),
        ("if i.x == 0 then 0 else sum(1 / j.x for j in items)", False),
        ("count(j for j in items where 1 / j.x > 0)", False),
        ("when i.x > 0 then 1 when i.x < 0 then 2", False),
    ],
)
def test_divisors_and_cases(formula, safe):
    program = link(make_book(f"rule r[i in items]: number = {formula}", INPUTS))
    rule = program.rules["r"]
    kind = typed.Arithmetic if "/" in formula else typed.Cases
    node = next(node for node in typed.walk(*rule.parts) if isinstance(node, kind))
    assert never_fails(program, rule, node, AMPLE) is safe


@cache
def shipped(name, **settings):
    book = load_book(f"nyiso/{name}", SHIPPED / "nyiso" / name, lambda other, _: SHIPPED / other)
    return link(book, settings=settings)


@pytest.mark.parametrize(
    ("book", "name"),
    [
        ("reservations", "factors_add_up"),
        ("auction", "stage_1_weights_add_up"),
        ("make-whole", "outage_shares_add_up"),
        ("make-whole", "full_tcc_funding"),
        ("loop-flow", "uplift_parts_add_to_lbmp"),
        ("make-whole", "outages_are_never_paid"),
        ("loop-flow", "flowgate_value_is_worth_less_cost"),
        ("real-time-prices", "time_weighted_lbmp_is_a_mean"),
        ("real-time-prices", "intervals_do_not_overlap"),
        pytest.param("performance-incentive", "one_day_costs_at_most_a_fifth", marks=pytest.mark.slow),
    ],
)
def test_shipped_invariants(book, name):
    assert prove_for_all(shipped(book), shipped(book).rules[name], AMPLE)


@pytest.mark.slow
def test_the_incentive_is_not_proved_without_its_cap():
    program = shipped("performance-incentive", cap_charges="false")
    assert prove_for_all(program, program.rules["one_day_costs_at_most_a_fifth"], AMPLE) is None
