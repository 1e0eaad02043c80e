"""Each lemma about series, rows and branches proves a true claim, and none of its false near twins."""

import pytest

from tests.engine.analysis.proofs.test_general import proof

INPUTS = """
inputs:
  items: {key: [item], columns: {item: text, x: number, y: number, size: {type: number, min: 0}}}
  stamps: {key: [stamp], columns: {stamp: time}}
  meter: {key: [hour], columns: {hour: hour, amount: number}}
  flows: {key: [day], columns: {day: day, amount: number}}
"""
MEAN = """
rule level: number = sum(i.x * i.{weight} for i in items) / sum(i.{weight} for i in items)
invariant claim[j in items]: any(i.x {op} level for i in items)
"""
GAPS = """
rule gap[s in stamps]: s = s - max((if o {op} s then o else start_of(period_start)) for o in stamps {where})
precondition late[s in stamps]: s >= start_of({earliest})
invariant claim: sum(gap[s] for s in stamps) == {end}(s for s in stamps) - start_of(period_start)
"""
GAPS_OR_ELSE = """
rule gap[s in stamps]: s = s - if_empty({nearest}(o for o in stamps where o {op} s), start_of({start}))
invariant claim: sum(gap[s] for s in stamps) == max(s for s in stamps) - start_of(period_start)
"""
OR_ELSE = "invariant claim: if_empty({extreme}(i.x for i in items where i.{column} >= 0), {stand_in}) {op} 0"
REGROUPED = """
rule monthly[month in months]: number = sum(meter[h].amount for h in hours({of}))
invariant claim: sum(monthly[month] for month in months {where}) == sum(row.amount for row in {rows})
"""
SQUARES = """
rule xy: number = sum((i.x - 1) * i.y for i in items {where})
rule xx: number = sum((i.x - {centre}) * (i.x - {centre}) for i in items)
rule yy: number = sum(i.y * i.y for i in items {also})
invariant claim: xy * xy {op} xx * yy
"""
ROOT = "invariant claim[i in items where i.size <= {most}]: square_root(i.size, 0.1) {op} 2"
ROWS = """
invariant claim: sum(i.x * i.y for i in items where i.x > 0)
  + sum(i.x * i.y for i in items where i.x < {edge}) == sum(i.x * i.y for i in items) {more}
"""
BRANCHES = """
set sharing[i in items where {also} or i.x > {least}]
set flat[k in ["k"] where count(j for j in items) > 3]
rule all_x: number = sum(i.x for i in sharing)
rule share[i in sharing]: ratio = if "k" in flat then 1 else i.x / all_x
rule owed[i in sharing]: number = i.size * share[i]
rule all_owed: number = sum(owed[i] for i in sharing)
invariant claim: all_owed >= 0
"""
HISTORY = "invariant claim[d in {rows}]: d <= period_end"
# The wording, what makes it true, and each change that makes it false.
FAMILIES = {
    "mean": (MEAN, {"weight": "size", "op": "<="}, [{"weight": "y"}, {"op": "<"}]),
    "gaps": (
        GAPS,
        {"op": "<", "where": "", "earliest": "period_start", "end": "max"},
        [{"op": "<="}, {"end": "min"}, {"where": "where s - o <= 5 min"}],
    ),
    "gaps or else": (
        GAPS_OR_ELSE,
        {"nearest": "max", "op": "<", "start": "period_start"},
        [{"nearest": "min"}, {"op": "<="}, {"start": "period_end"}],
    ),
    "or else": (
        OR_ELSE,
        {"extreme": "min", "column": "x", "stand_in": 1, "op": ">="},
        [{"stand_in": -1}, {"column": "y"}, {"op": ">"}, {"extreme": "max", "stand_in": 0, "op": "=="}],
    ),
    "regrouped": (
        REGROUPED,
        {"of": "month", "where": "", "rows": "meter"},
        [
            {"of": "first_day(month)"},
            {"of": "month, month + 1 month"},
            {"where": "where month > month_of(period_start)"},
            {"rows": "all_rows(meter)"},
        ],
    ),
    "squares": (
        SQUARES,
        {"where": "", "centre": 1, "also": "", "op": "<="},
        [{"centre": 2}, {"also": "where i.x > 0"}, {"op": "<"}],
    ),
    "root": (ROOT, {"most": 4.2, "op": "<="}, [{"most": 4.2025}, {"op": "<"}]),  # 2.05 rounds up
    "rows": (ROWS, {"edge": 0, "more": ""}, [{"edge": 1}, {"edge": -1}, {"more": "+ 1"}]),
    "branches": (BRANCHES, {"also": '"k" in flat', "least": 0}, [{"least": -1}, {"also": "i.y > 0"}]),
    "history": (HISTORY, {"rows": "flows"}, [{"rows": "all_rows(flows)"}]),
}


def shown(name, **changes):
    wording, true, _ = FAMILIES[name]
    rules, claim = wording.format(**{**true, **changes}).split("invariant claim")
    return proof(claim, rules, INPUTS)


@pytest.mark.parametrize("name", FAMILIES)
def test_the_true_claim_is_proved(name):
    assert shown(name)


@pytest.mark.parametrize(
    ("name", "changes"),
    [(name, changes) for name, family in FAMILIES.items() for changes in family[2]],
    ids=str,
)
def test_a_false_twin_is_not_proved(name, changes):
    assert shown(name, **changes) is None
