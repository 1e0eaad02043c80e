"""The eight promises of the language, in order. All data is made up."""

import ast
import builtins
import pickle
import re
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest
import sympy.parsing.sympy_parser

import tariff_engine
from tariff_engine.compiler.linker import link
from tariff_engine.settlement.outputs import settle
from tariff_engine.support.problems import TariffError
from tests.engine.programs import agreed, failure, formula, make_book, make_context

INPUTS = """
inputs:
  items: {key: item, columns: {item: text, x: number}}
  flows: {key: [item, zone], columns: {item: text, zone: text, v: number}}
"""
ITEMS = "item,x\na,4\nb,0"
FLOWS = "item,zone,v\na,n,1\na,s,2"
SOURCES = sorted(Path(tariff_engine.__file__).parent.rglob("*.py"))


def each_item(body, items=ITEMS):
    return make_context(f"rule r[i in items]: number = {body}", INPUTS, items=items, flows=FLOWS)


def test_no_float_lies_between_digits_and_result():
    context = each_item("i.x * 3 + 1 / 3", "item,x\na,0.1\nb,9007199254740993.000000000000000001")
    assert agreed(context, "r") == {
        "a": Fraction(19, 30),
        "b": Fraction("27021597764222979.000000000000000003") + Fraction(1, 3),
    }


def test_rounding_happens_only_where_it_is_written():
    assert formula("1.005 * 2.25") == Fraction("2.26125")
    assert formula("round(1 / 3, 0.01) * 3") == Fraction("0.99")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('flows[i, "n"]', "`flows` has no row for item=b, zone=n"),
        ("1 / i.x", "divisor is zero"),
        ("i.x / i.x", "divisor is zero"),
        ("0 * (1 / i.x)", "divisor is zero"),
        ("mean(flows[i, z] for (same i, z) in flows)", "nothing to take the mean of"),
        ("when i.x > 0 then 1", "none of these cases"),
    ],
)
def test_nothing_is_silently_zero(body, cause):
    message = failure(each_item(body), "r")
    for expected in (cause, "in `r`, for i=b", "rules.tariff:1", "items.csv:3"):
        assert expected in message


def test_a_default_is_written_in_the_rule():
    assert agreed(each_item('if_missing(flows[i, "n"], 7)'), "r") == {"a": 1, "b": 7}


def test_a_conflicting_duplicate_is_an_error():
    with pytest.raises(TariffError, match=r"items\.csv:4"):
        each_item("i.x", ITEMS + "\na,5")


def test_a_day_with_no_version_in_force_is_an_error():
    manifest = """
        outputs: [r]
        versions: [{id: one, status: accepted, effective_from: 2024-01-02, files: [rules.tariff]}]
    """
    context = make_context("rule r[d in days]: number = 1", manifest, ("2024-01-01", "2024-01-03"))
    with pytest.raises(TariffError, match="no version is in force from 2024-01-01"):
        settle(context.program, context.dataset, context.period)


@pytest.mark.parametrize(
    "body",
    [
        "if i.x == 0 then 9 else 4 / i.x",
        "let share = 4 / i.x = when i.x == 0 then 9 otherwise share",
        "if i.x != 0 and 4 / i.x == 1 then 1 else 9",
        "if i.x == 0 or 4 / i.x == 2 then 9 else 1",
        'if_missing(flows[i, "n"], 9 / (1 - i.x / 4))',
    ],
)
def test_a_branch_not_taken_cannot_fail(body):
    rule = f"rule r[i in items]: number {body if body.startswith('let') else '= ' + body}"
    assert agreed(make_context(rule, INPUTS, items=ITEMS, flows=FLOWS), "r") == {"a": 1, "b": 9}


def test_units_are_checked_without_data():
    with pytest.raises(TariffError, match="duration is missing"):
        link(make_book("rule r: USD = 5 MW * 20 USD/MWh"))


def test_the_order_of_rules_files_and_rows_means_nothing():
    rules = {
        "a.tariff": "parameter pot: USD = 1 USD",
        "b.tariff": "rule weight[i in items]: number = i.x",
        "c.tariff": "rule share[i in items]: USD = allocate(pot among i by weight[i] rounded to 0.01 USD)",
    }
    expected = {"a": Fraction("0.34"), "b": Fraction("0.33"), "c": Fraction("0.33")}
    for files, rows in zip(permutations(rules), permutations(["c,1", "a,1", "b,1"]), strict=True):
        items = "\n".join(["item,x", *rows])
        versions = f"versions: [{{id: one, status: accepted, files: [{', '.join(files)}]}}]"
        assert agreed(make_context(rules, INPUTS + versions, items=items), "share") == expected
        one_file = "\n".join(rules[file] for file in files)
        assert agreed(make_context(one_file, INPUTS, items=items), "share") == expected


def test_rows_that_differ_only_in_an_ignored_index_count_once():
    assert agreed(each_item("sum(items[j].x for (j, _) in flows)"), "r") == {"a": 4, "b": 4}


def test_hours_are_instants():
    context = make_context("rule r[h in hours]: number = hour_number(h)", period=("2024-11-03",) * 2)
    values = agreed(context, "r")
    assert list(values.values()) == [0, 1, *range(1, 24)]
    assert list(values)[1:3] == ["2024-11-03 01:00 EDT", "2024-11-03 01:00 EST"]


def test_text_in_rules_and_inputs_is_never_run(monkeypatch):
    def run():
        rule = f'rule r[i in items where i != "{text}x"]: number = round(i.x / 3, 0.5) + max(i.x, 1)'
        return agreed(make_context(rule, INPUTS, items=f"item,x\n{text},3"), "r")

    def refuse(*arguments, **_):
        pytest.fail(f"asked to run {arguments}")

    text = "print(1)"
    run()  # Python's own imports use exec
    with monkeypatch.context() as patch:
        for name in ("eval", "exec"):
            patch.setattr(builtins, name, refuse)
        for name in ("load", "loads", "Unpickler"):
            patch.setattr(pickle, name, refuse)
        patch.setattr(sympy.parsing.sympy_parser, "parse_expr", refuse)
        text = "print(2)"
        values = run()
    assert values == {text: 4}


def names_in_engine():
    """Every name, attribute, keyword argument and imported package in the engine's source."""
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.Name(id=name) | ast.Attribute(attr=name):
                    yield name
                case ast.keyword(arg=name):
                    yield f"{name}="
                case ast.alias(name=name) | ast.ImportFrom(module=str(name)):
                    yield f"import {name.partition('.')[0]}"


def test_the_engine_has_no_way_to_run_text():
    runners = {
        "eval",
        "exec",
        "sympify",
        "parse_expr",
        "lambdify",
        "import pickle",
        "cache=",
        "allow_pickle=",
    }
    assert runners & set(names_in_engine()) == set()


def test_the_engine_knows_no_market():
    assert "import tariff" not in set(names_in_engine())
    market = re.compile(r"nyiso|lbmp|\bptid", re.IGNORECASE)
    assert [path.name for path in SOURCES if market.search(path.read_text(encoding="utf-8"))] == []


@pytest.mark.parametrize("test", ["other == item", "item == other"])
def test_an_index_that_must_equal_another_keeps_to_its_own_rows(test):
    manifest = (
        "inputs: {some: {key: [item], columns: {item: text}}, more: {key: [item], columns: {item: text}}}"
    )
    rules = f"rule found[item in some]: number = sum(1 for other in more where {test})"
    context = make_context(rules, manifest, some="item\nA\nB", more="item\nB\nC")
    assert agreed(context, "found") == {"A": 0, "B": 1}
