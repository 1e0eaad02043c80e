"""Make a rulebook and its data from text. Import it as `tests.engine.programs`."""

import tempfile
from datetime import date
from fractions import Fraction
from pathlib import Path
from textwrap import dedent

import pytest
import yaml

from tariff_engine.compiler.linker import link
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.evaluator import Symbolic
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.settlement.outputs import choose_period
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import raw_from_csv

MANIFEST = {
    "title": "Made up for a test",
    "time_zone": "America/New_York",
    "seasons": {"Summer": 5, "Winter": 11},
    "versions": [{"id": "one", "status": "accepted", "files": ["rules.tariff"]}],
}


def make_book(rules, manifest=""):
    """`rules` is rules.tariff, or files by name. `manifest` is YAML whose keys replace those of MANIFEST."""
    files = {"rules.tariff": rules} if isinstance(rules, str) else dict(rules)
    entries = MANIFEST | (yaml.load(dedent(manifest), yaml.BaseLoader) or {})
    files["rulebook.yaml"] = yaml.safe_dump(entries, sort_keys=False)
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_text(dedent(text).lstrip("\n"), encoding="utf-8")
        return load_book("book", Path(folder), lambda name, importer: importer / name)


def make_context(rules, manifest="", period=(None, None), **tables):
    """Each of `tables` is CSV text, read as `<name>.csv`. `period` is two days, as in 2024-11-03."""
    program = link(make_book(rules, manifest))
    raws = [raw_from_csv(name, dedent(text).lstrip("\n"), f"{name}.csv") for name, text in tables.items()]
    dataset = build_dataset(program, raws)
    days = [day and date.fromisoformat(day) for day in period]
    return Context(program, dataset, choose_period(dataset, *days))


def columnar_rows(context, name):
    """A rule's (key, value) pairs in order, as the engine holds them: codes and base units."""
    keys, values = Columnar(context).table(context.program.rules[name])
    return [(tuple(int(key[row]) for key in keys), value) for row, value in enumerate(values.tolist())]


def symbolic_rows(context, name):
    evaluator, rule = Symbolic(context), context.program.rules[name]
    return [(key, evaluator.value(rule, key)) for key in evaluator.members(rule)]


def evaluate(context, name, rows=columnar_rows):
    """A rule's values by key, as people write them; a number is a Fraction in the rule's own unit.

    A key of one index is not a tuple, and a rule with no index gives just its value.
    """
    rule, show = context.program.rules[name], context.dataset.show
    values = {}
    for key, value in rows(context, name):
        shown = tuple(show(part, index.type) for part, index in zip(key, rule.indices, strict=True))
        if isinstance(value, Fraction):
            value /= rule.type.unit.scale
        elif rule.type.kind != "boolean":
            value = show(value, rule.type)
        values[shown[0] if len(shown) == 1 else shown] = value
    return values if rule.indices else values[()]


def agreed(context, name):
    """As `evaluate`, once both evaluators are seen to give the same."""
    values = evaluate(context, name)
    assert evaluate(context, name, symbolic_rows) == values
    return values


def failure(context, name):
    """The message with which both evaluators fail."""
    messages = []
    for rows in (columnar_rows, symbolic_rows):
        with pytest.raises(TariffError) as caught:
            rows(context, name)
        messages.append(str(caught.value))
    assert messages[0] == messages[1]
    return messages[0]


def formula(text, of="number"):
    """The value of a formula that needs no data."""
    return agreed(make_context(f"rule result: {of} = {text}"), "result")


def outcome(rows, *arguments):
    try:
        return rows(*arguments)
    except TariffError:
        return "fails"
