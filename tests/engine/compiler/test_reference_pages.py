"""The reference pages' examples check, and give the hand-calculated results that the pages state."""

import re
from datetime import date
from pathlib import Path

import pytest

from tariff.inputs.loader import load_inputs
from tariff.storage.library import open_book
from tariff_engine.compiler.checks import calendar_calls, functions
from tariff_engine.compiler.linker import check_book, link
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.evaluator import Symbolic
from tariff_engine.rulebooks import manifest
from tariff_engine.settlement.outputs import choose_period, settle
from tariff_engine.values.rounding import ROUNDING_MODES
from tariff_engine.values.units import BUILT_IN

DOCS = Path(__file__).parents[3] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def claims(text):
    """Each `# so` comment, and each row of a table with a Formula and a Result, as a condition."""
    found = re.findall(r"^# so (.*)", text, re.MULTILINE)
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        heading, _, *rows = ([cell.strip(" `") for cell in row.split("|")] for row in table.splitlines())
        if "Result" in heading:
            found += [f"({row[heading.index('Formula')]}) == {row[heading.index('Result')]}" for row in rows]
    return found


@pytest.mark.parametrize("name", ["language.md", "rulebooks.md"])
def test_stated_results_hold_in_both_evaluators(name, tmp_path):
    text = page(name)
    stated = {f"claim_{number}": claim for number, claim in enumerate([*claims(text), "1 MW == 1 kW"])}
    rules = [f"rule {rule}: boolean = {claim}\n" for rule, claim in stated.items()]
    for kind, table, block in re.findall(r"^```(\w*) ?(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if kind == "tariff":
            rules.append(block)
        else:
            file = {"yaml": "rulebook.yaml", "csv": f"{table}.csv"}[kind]
            (tmp_path / file).write_text(block, encoding="utf-8")
    (tmp_path / "rules.tariff").write_text("".join(rules), encoding="utf-8")

    book = open_book(tmp_path)
    check_book(book)
    program = link(book)
    dataset = load_inputs(program, sorted(tmp_path.glob("*.csv"))).dataset
    period = choose_period(dataset, date(2024, 11, 1), date(2024, 11, 3))
    settled, symbolic = (
        settle(program, dataset, period, list(stated)),
        Symbolic(Context(program, dataset, period)),
    )

    assert len(stated) > 1
    assert not settled.findings
    for holds in (lambda r: settled.results[r].values[0], lambda r: symbolic.value(program.rules[r], ())):
        assert [claim for rule, claim in stated.items() if not holds(rule)] == ["1 MW == 1 kW"]


def test_every_function_and_rounding_mode_has_an_example():
    text = page("language.md")
    examples = " ".join([*claims(text), *re.findall(r"```tariff(.*?)```", text, re.DOTALL)])
    names = [
        *functions.FUNCTIONS,
        *functions.LOWERED,
        *functions.AGGREGATES,
        *calendar_calls.CALENDAR_FUNCTIONS,
    ]
    wanted = [f"{name}(" for name in names] + [f'"{mode}"' for mode in ROUNDING_MODES]
    assert [each for each in wanted if each not in examples] == []


def test_every_unit_and_setting_is_listed():
    assert [unit for unit in BUILT_IN if f"`{unit}`" not in page("language.md")] == []
    models = (manifest.Manifest, manifest.InputEntry, manifest.ColumnEntry, manifest.Version)
    assert [
        key for model in models for key in model.model_fields if f"`{key}`" not in page("rulebooks.md")
    ] == []
