"""Every entry's forms give the values worked out by hand, and a new entry needs no other change."""

import statistics
from fractions import Fraction
from math import prod
from typing import get_args

import pytest

import tariff
from tariff_engine.analysis.proofs import values
from tariff_engine.analysis.proofs.general import prove_for_all
from tariff_engine.compiler.checks.timing import On
from tariff_engine.compiler.linker import link
from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES, Aggregator
from tariff_engine.core.function_forms import Function, Need
from tariff_engine.core.functions import FUNCTIONS, ROUNDINGS
from tests.engine.programs import agreed, failure, make_book, make_context
from tests.tariff.documents.workbooks.calc import front, recalculate, stale_cells

ITEMS = "inputs: {items: {key: item, columns: {item: text, x: number}}}\n"
XS = ["-2.5", "-1.5", "-0.2", "0", "0.5", "1.7", "6.25"]
DATA = "item,x\n" + "".join(f"k{at},{x}\n" for at, x in enumerate(XS))
CALLS = {
    "abs(i.x)": "2.5 1.5 0.2 0 0.5 1.7 6.25",
    "min(i.x, 1, -i.x)": "-2.5 -1.5 -0.2 0 -0.5 -1.7 -6.25",
    "max(i.x, 0.1)": "0.1 0.1 0.1 0.1 0.5 1.7 6.25",
    "square_root(abs(i.x), 1 number)": "2 1 0 0 1 1 3",
    'round(i.x, 1 number, "half_away")': "-3 -2 0 0 1 2 6",
    'round(i.x, 1 number, "half_even")': "-2 -2 0 0 0 2 6",
    'round(i.x, 1 number, "half_up")': "-2 -1 0 0 1 2 6",
    'round(i.x, 1 number, "toward_zero")': "-2 -1 0 0 0 1 6",
    'round(i.x, 1 number, "away_from_zero")': "-3 -2 -1 0 1 2 7",
    'round(i.x, 1 number, "floor")': "-3 -2 -1 0 0 1 6",
    'round(i.x, 1 number, "ceiling")': "-2 -1 0 0 1 2 7",
}
NEW_CALLS = {"cube(abs(i.x))": "15.625 3.375 0.008 0 0.125 4.913 244.140625"}
TOTALS = {
    "sum(j.x for j in items where j.x > i.x)": "6.75 8.25 8.45 8.45 7.95 6.25 0",
    "mean(j.x for j in items where j.x == i.x or j.x > 6)": "1.875 2.375 3.025 3.125 3.375 3.975 6.25",
    "min(abs(j.x) for j in items where j.x <= i.x)": "2.5 1.5 0.2 0 0 0 0",
    "max(-j.x for j in items where j.x >= i.x)": "2.5 1.5 0.2 0 -0.5 -1.7 -6.25",
    "count(j.x < i.x for j in items)": "0 1 2 3 4 5 6",
    "if any(j.x > 0 for j in items where j.x < i.x) then 1 else 0": "0 0 0 0 0 1 1",
    "if all(j.x < 0 for j in items where j.x < i.x) then 1 else 0": "1 1 1 1 0 0 0",
    "median(j.x for j in items where j.x >= i.x)": "0 0.25 0.5 1.1 1.7 3.975 6.25",
    "product(j.x for j in items where j.x < i.x)": "1 -2.5 3.75 -0.75 0 0 0",
    "middle(j.x for j in items where j.x <= i.x)": "-2.5 -2 -1.5 -0.85 -0.2 -0.1 0",
    "multiplied(j.x for j in items where j.x > i.x)": "0 0 0 5.3125 10.625 6.25 1",
}
EXAMPLES = {
    text: list(map(Fraction, wanted.split())) for text, wanted in (CALLS | NEW_CALLS | TOTALS).items()
}


class Cube(Function):
    name, usage = "cube", "cube(x)"
    needs = (Need(0, True, "a side cannot be negative", "Correct it."),)

    def result(self, given):
        return given.number(0)

    def exact(self, side):
        return side**3


@pytest.fixture(autouse=True)
def made_up_entries(monkeypatch):
    monkeypatch.setitem(FUNCTIONS, "cube", Cube())
    monkeypatch.setitem(AGGREGATES, "middle", Aggregator("numbers", statistics.median, "MEDIAN({0})", True))
    product = Aggregator("numbers", lambda terms: prod(terms, start=Fraction(1)), "PRODUCT({0})")
    monkeypatch.setitem(AGGREGATES, "multiplied", product)


def context_of(text):
    return make_context(f"rule r[i in items]: number = {text}", ITEMS, items=DATA)


def write_book(folder, rules):
    (folder / "book").mkdir()
    versions = "versions: [{id: one, status: proposed, files: [rules.tariff]}]\n"
    (folder / "book/rulebook.yaml").write_text(f"title: Made up\ntime_zone: UTC\n{ITEMS}{versions}")
    (folder / "book/rules.tariff").write_text(rules)
    return folder / "book"


def test_every_entry_has_an_example():
    for name in FUNCTIONS:
        assert any(text.startswith(f"{name}(") for text in CALLS | NEW_CALLS), name
    for name in AGGREGATES:
        assert any(text.removeprefix("if ").startswith(f"{name}(") for text in TOTALS), name
    for mode in ROUNDINGS:
        assert any(f'"{mode}"' in text for text in CALLS), mode


def test_the_closed_union_has_every_form():
    assert set(get_args(typed.Form)) == set(typed.Expr.__subclasses__()) - {On}  # which the weaver lowers


@pytest.mark.parametrize("text", EXAMPLES)
def test_the_exact_and_array_forms(text):
    assert list(agreed(context_of(text), "r").values()) == EXAMPLES[text]


@pytest.mark.parametrize("text", CALLS)
def test_the_solver_form(text):
    def solved(node, x):
        if isinstance(node, typed.Call):
            return node.function.solver(
                values.Algebra("number"), *(solved(each, x) for each in node.operands)
            )
        return node.value if isinstance(node, typed.Constant) else -x if isinstance(node, typed.Unary) else x

    body = context_of(text).program.rules["r"].parts[0].body
    assert [solved(body, Fraction(x)) for x in XS] == EXAMPLES[text]


@pytest.mark.parametrize("text", EXAMPLES)
def test_the_general_prover_never_rules_out_a_true_value(text):
    others = " or ".join(
        f"(i.x == {x} and r[i] != {float(y)})" for x, y in zip(XS, EXAMPLES[text], strict=True)
    )
    rules = f"rule r[i in items]: number = {text}\ninvariant claim[i in items]: (i.x != 1.7 or {others})"
    program = link(make_book(rules, ITEMS))
    assert prove_for_all(program, program.rules["claim"], 3600) is None


def test_a_new_entry_fails_in_its_own_words():
    assert "a side cannot be negative" in failure(context_of("cube(i.x)"), "r")
    assert "nothing to take the middle of" in failure(
        context_of("middle(j.x for j in items where j.x > 9)"), "r"
    )


def test_a_claim_about_an_entry_with_no_solver_form_is_unknown(tmp_path, cli):
    rules = (
        "invariant a[i in items]: cube(i.x) < 5\ninvariant b[i in items]: middle(j.x for j in items) < 5\n"
    )
    verdicts = cli("prove", write_book(tmp_path, rules), "--seconds", 600, "--json").json["invariants"]
    assert [verdict["status"] for verdict in verdicts] == ["unknown", "unknown"]


@pytest.mark.slow
def test_the_excel_form(tmp_path, soffice):
    rules = "".join(f"rule r{at}[i in items]: number = {text}\n" for at, text in enumerate(EXAMPLES))
    sums = " + ".join(f"sum(r{at}[i] for i in items)" for at in range(len(EXAMPLES)))
    (tmp_path / "items.csv").write_text(DATA)
    book = write_book(tmp_path, f"{rules}rule whole: number = {sums}\n")
    path = tmp_path / "entries.xlsx"
    tariff.workbook(tariff.run(book, tmp_path / "items.csv", extra_outputs=["whole"]), "whole", out=path)
    sheets = recalculate(soffice, [path], tmp_path)["entries"]
    assert front(sheets)["Recomputed here"] == pytest.approx(float(sum(map(sum, EXAMPLES.values()))))
    assert front(sheets)["Rows that differ from the run"] == 0
    assert stale_cells(path, sheets) == []
