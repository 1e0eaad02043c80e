import json

import pytest

from tariff_engine.settlement.explanation import explain
from tariff_engine.settlement.explanation_records import as_json
from tariff_engine.settlement.explanation_text import render
from tariff_engine.settlement.outputs import settle
from tariff_engine.support.problems import TariffError
from tests.engine.programs import make_context

MANIFEST = """
inputs:
  sales: {key: sale, columns: {sale: text, seller: text, mw: MW, rebate: {type: USD, optional: true}}}
outputs: [total]
"""
SALES = "sale,seller,mw,rebate\nA,North,1,\nB,North,-7,2\nC,South,3,\nD,South,2,\n"
RULES = """
parameter price: USD/kW = 0.0015 USD/kW

## What a sale costs.
rule charge[sale in sales]: USD
  cite "Made-up section 1"
  assume "Thirds are rounded down."
  let gross = sale.mw * price
  = when gross < 0 then gross - if_missing(sale.rebate, 0)
    otherwise round(gross / 9, 0.01 USD, "floor") + if_missing(sale.rebate, 1 USD)

rule total: USD = sum(charge[sale] for sale in sales)
rule third: MW = sales["A"].mw / 3
rule share[sale in sales where sale.mw > 0]: USD = allocate(1 USD among sale by sale.mw rounded to 0.01 USD)
rule balance[month in months]: USD = previous(balance[month], 5 USD) * 2

require small[sale in sales]:
  cite "Made-up section 2"
  party sale.seller
  = sale.mw <= 2 MW
"""


@pytest.fixture(scope="module")
def context():
    return make_context(RULES, MANIFEST, ("2024-01-01", "2024-03-31"), sales=SALES)


def explained(context, rule, depth=None, terms=5, **key):
    return explain(context.program, context.dataset, context.period, rule, key, depth=depth, terms=terms)


def test_shows_formula_values_branch_rounding_and_authority(context):
    found = explained(context, "charge", sale="a")
    assert (found.value, found.unit, found.file, found.line) == ("1.16", "USD", "book/rules.tariff", 4)
    assert [(step.with_values, step.shown) for step in found.steps] == [("1 MW * 0.0015 USD/kW", "1.50 USD")]
    assert found.with_values == (
        "when 1.50 USD < 0 then gross - if_missing(sale.rebate, 0)\n"
        'otherwise round(1.50 USD / 9, 0.01 USD, "floor") + 1.00 USD'
    )
    text = render(found)
    for expected in (
        "What a sale costs.",
        "0.166666666667... USD became 0.16 USD (to 0.01 USD, down)",
        "the last, as `gross < 0` is false",
        "`if_missing(sale.rebate, 1 USD)` found no value",
        "Made-up section 1",
        "Thirds are rounded down.",
        "book one (accepted)",
        "sales.csv:2",
    ):
        assert expected in text


def test_a_long_sum_folds_to_its_largest_terms(context):
    (total,) = explained(context, "total", terms=2).sums
    assert [(term.key["sale"], term.shown) for term in total.terms] == [
        ("B", "-12.50 USD"),
        ("C", "1.50 USD"),
    ]
    assert (total.count, total.rest) == (4, "2.49 USD")  # 1.16 for A and 1.33 for D
    assert [term.uses[0].folded for term in total.terms] == [None, "not opened"]


def test_depth_opens_every_term_shown_to_that_level(context):
    def folded(depth):
        return [term.uses[0].folded for term in explained(context, "total", depth, 2).sums[0].terms]

    assert folded(1) == ["not opened", "not opened"]
    assert folded(2) == [None, None]


def test_an_endless_decimal_comes_with_its_fraction_in_json(context):
    record = json.loads(json.dumps(as_json(explained(context, "third"))))
    assert (record["value"], record["exact"]) == ("0.333333333333", "1/3")
    assert (record["uses"][0]["file"], record["uses"][0]["line"]) == ("sales.csv", 2)


def test_an_allocation_lists_its_own_weight_first(context):
    found = explained(context, "share", sale="A")
    assert found.value == "0.17"  # a sixth, with the spare cent
    assert [term.shown for term in found.sums[0].terms] == ["1 MW", "3 MW", "2 MW"]


def test_a_carried_value_shows_the_period_before_or_the_opening(context):
    assert "balance[month=2024-02] = 20.00 USD" in render(explained(context, "balance", month="2024-03"))
    assert "this is the period's first" in render(explained(context, "balance", month="2024-01"))


@pytest.mark.parametrize(
    ("rule", "key", "message"),
    [
        ("charg", {}, "Did you mean `charge`?"),
        ("charge", {}, "needs a value for `sale`"),
        ("charge", {"sael": "A"}, "Did you mean `sale`?"),
        ("charge", {"sale": "Z9"}, "there is no sale `Z9`"),
        ("share", {"sale": "B"}, "has no value for sale=B"),
    ],
)
def test_a_value_that_does_not_exist_is_a_clear_error(context, rule, key, message):
    with pytest.raises(TariffError) as caught:
        explained(context, rule, **key)
    assert message in str(caught.value)


def test_a_finding_names_party_row_section_and_gap(context):
    (finding,) = settle(context.program, context.dataset, context.period).findings
    assert (finding.party, finding.key, finding.rows) == ("South", {"sale": "C"}, ("sales.csv:4",))
    assert "expected at most 2 MW, actual 3 MW, gap 1 MW" in finding.text()
    assert json.loads(json.dumps(finding.json()))["citations"] == ["Made-up section 2"]


def test_an_index_may_be_typed_by_its_alias():
    manifest = "inputs: {nodes: {key: node, columns: {node: {type: text, alias: id}, id: text, mw: MW}}}"
    context = make_context(
        "rule load[node in nodes]: MW = node.mw", manifest, nodes="node,id,mw\nEast,61,4\n"
    )
    assert explained(context, "load", node="61").key == {"node": "East"}
