"""A `check` gives findings, whatever goes wrong in it."""

import pytest

from tariff_engine.settlement.outputs import settle
from tariff_engine.support.problems import TariffError
from tests.engine.programs import make_context

MANIFEST = "inputs: {loads: {key: load, columns: {load: text, mw: MW}}}\n"
TOTAL = "rule total: MW = sum(l.mw for l in loads)\n"


def settled(rules, loads=(1, 0, 5, 0, 20), outputs="outputs: [total]", **options):
    rows = "load,mw\n" + "".join(f"L{number:04},{mw}\n" for number, mw in enumerate(loads))
    context = make_context(TOTAL + rules, MANIFEST + outputs, loads=rows)
    return settle(context.program, context.dataset, context.period, **options)


def test_the_description_comes_first():
    (finding,) = settled("## It may be in kW.\ncheck small[l in loads]: party l = l.mw < 10 MW").findings
    assert finding.text().splitlines()[:2] == [
        "check `small` fails, for l=L0004 (party: L0004)",
        "  It may be in kW.",
    ]


@pytest.mark.parametrize(
    "check", ["[l in loads]: 10 MW / l.mw > 1", "[l in loads where 1 MW / l.mw > 0]: l.mw < 10 MW"]
)
def test_rows_that_cannot_be_worked_out_are_one_finding_and_the_rest_are_tested(check):
    found = settled(f"check small{check}")
    untested, broken = found.findings
    assert "divisor is zero" in untested.error and "L0001" in untested.error and "2 rows" in untested.error
    assert (broken.key, found.checked, found.broken) == ({"l": "L0004"}, {"small": 3}, {"small": 2})


def test_a_fault_in_every_row_is_counted_in_full():
    (finding,) = settled("check small[l in loads]: 1 MW / l.mw > 1", [0] * 300).findings
    assert "300 rows" in finding.error


def test_only_the_first_findings_are_worked_through():
    found = settled("check small[l in loads]: party l = l.mw < 1 MW", [2] * 1200)
    assert found.broken == {"small": 1200} and len(found.findings) == 1000
    first, last = found.findings[0], found.findings[-1]
    assert "with values" in first.text() and "with values" not in last.text()
    assert (last.actual, last.gap, last.party) == ("2 MW", "1 MW", "L0999")


def test_a_long_sum_shows_its_total_and_not_its_terms():
    (finding,) = settled("check small: sum(l.mw for l in loads) < 1 MW", [1] * 10_001).findings
    assert finding.actual == "10,001 MW" and "with values" not in finding.text()


def test_a_check_alone_is_no_work():
    with pytest.raises(TariffError, match="no output to compute"):
        settled("check small[l in loads]: l.mw < 10 MW", outputs="")


def test_data_that_is_taken_on_trust_is_not_checked():
    assert not settled("check small[l in loads]: l.mw < 10 MW", doubts=False).findings
