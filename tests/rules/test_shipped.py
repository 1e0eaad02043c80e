import pytest

import tariff
from tariff.runs.snapshot import restore
from tariff.storage.library import open_book, sample_data
from tariff_engine.evaluation.context import Context
from tests.engine.programs import columnar_rows, symbolic_rows

LARGE = ("ercot/crr", "nyiso/loop-flow", "nyiso/make-whole", "nyiso/performance-incentive")
NAMES = [
    pytest.param(name, marks=[pytest.mark.slow] if name in LARGE else [])
    for name in tariff.list_rulebooks().tables["rulebooks"]["name"]
]
pytestmark = pytest.mark.parametrize("name", NAMES)


def test_examples_pass(name):
    outcomes = tariff.test(name, cases=0).outcomes
    assert outcomes
    assert [failure.text() for outcome in outcomes for failure in outcome.failures] == []


def test_a_copy_checks_and_settles_its_sample_data(name, cli):
    assert cli("init", name, "mine").status == 0
    assert cli("check", "mine").status == 0
    if open_book(name).manifest.outputs:
        assert cli("run", "mine", "mine/data", "--out", "run").status == 0


def test_both_evaluators_agree_on_the_sample_data(name):
    book = open_book(name)
    outputs = book.manifest.outputs or [each.name.name for each in next(iter(book.declarations.values()))]
    needs_data = any(not entry.optional for entry in book.manifest.inputs.values())
    period = {} if needs_data or book.manifest.outputs else {"from_day": "2024-11-02", "to_day": "2024-11-04"}
    extra = [] if book.manifest.outputs else outputs[:1]
    run = tariff.run(name, sample_data(book), extra_outputs=extra, **period)
    context = Context(*restore(run))
    assert run.record["outputs"]
    for output in run.record["outputs"]:
        assert columnar_rows(context, output) == symbolic_rows(context, output)


@pytest.mark.slow
def test_no_damage_to_the_sample_data_is_unexplained(name):
    damaged = tariff.test(name, only_damage=True, strict=True).damage
    assert [each.text() for each in damaged.having("unnoticed")] == []
    assert [each.text() for each in damaged.damages if each.needless_at] == []
    assert damaged.passed, damaged.not_tried
