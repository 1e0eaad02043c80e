"""Past each limit of docs/limits.md comes a refusal, within caps on memory and time."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.long_numbers import excess
from tariff_engine.evaluation.columnar.surveys import Survey
from tariff_engine.evaluation.columnar.tally import Tally, TooManyTerms
from tariff_engine.support import limits
from tariff_engine.tables.exact import Exact
from tests.engine.programs import make_context

EXPONENT = "999999999` is too large or too small"
WHOLE_DIGITS = "past 10,000 digits before the point"
ZIP_SIZE = "unpacks to far more than a zip of tables should: over 50 MB"
TERMS = "working out `r` would run over more than 20,000,000,000 rows"
TOLD = {
    "brackets": "more than 150 operations",
    "steps": "too large once its steps are written out",
    "tokens": "over 100,000 words and signs",
    "indices": "more than 20 indices",
    "unit": "over 200 characters",
    "declarations": "over 5,000 declarations",
    "mistakes": "after 100 mistakes, the rest of this file",
    "unknown names": "after 100 mistakes, the remaining rules",
    "versions": "more than 200 versions",
    "long file name": "there is no file",
    "long import": "cannot read this import",
    "half a character": "names no character",
    "digits in a rule": "over 60 digits",
    "exponent in a rule": "cannot have an exponent",
    "power": "this power would give a number of over 200,000 digits",
    "exponent in a table": EXPONENT,
    "exponent in YAML": EXPONENT,
    "exponent in a setting": EXPONENT,
    "exponent in a cell": EXPONENT,
    "digits in a cell": "at most 100 characters",
    "squaring": WHOLE_DIGITS,
    "squaring a fraction": "past 2,000,000 digits",
    "squaring and rounding": WHOLE_DIGITS,
    "chain of squares": WHOLE_DIGITS,
    "aliases": "over 100,000 entries",
    "aliases of text": "over 20,000,000 characters",
    "alias of itself": "over 30 levels",
    "YAML levels": "over 30 levels",
    "imports": "more than 100 rulebooks",
    "zip size": ZIP_SIZE,
    "zip members": "more than 100,000 files",
    "zip depth": "nested more than 3 deep",
    "zip of zips": ZIP_SIZE,
    "zip of workbooks": ZIP_SIZE,
    "zip method": "other than the usual one, Deflate",
    "zip understated": "t.zip: error: this zip is damaged",
    "workbook size": "over 50 MB",
    "workbook understated": "t.xlsx: error: this workbook is damaged",
    "sheet understated": "more than 50,000,000 cells",
    "pairs": "`r` would hold more than 100,000,000 rows",
    "set of pairs": "`s` would hold more than 100,000,000 rows",
    "sum of triples": TERMS,
    "sums in sums": TERMS,
    "centuries": TERMS,
    "explain": "one value of `s` has more than 1,000,000 terms",
}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    if sys.platform == "win32":
        pytest.skip("needs resource limits")
    command = [sys.executable, Path(__file__).with_name("past_limits.py")]
    ran = subprocess.run(command, cwd=tmp_path_factory.mktemp("limits"), capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, "")
    return json.loads(ran.stdout)


@pytest.mark.slow
@pytest.mark.parametrize("case", TOLD)
def test_a_refusal_names_the_limit_and_a_remedy(said, case):
    assert TOLD[case] in said[case]
    assert "fix: " in said[case]


@pytest.mark.slow
def test_a_finding_with_too_many_terms_is_still_a_finding(said):
    assert "requirement `small` is broken" in said["finding"]
    assert "too many terms to show" in said["finding"]


@pytest.mark.parametrize(
    ("body", "terms"),
    [
        ("sum(a.x * b.x for b in t)", 4 + 4 * 4),
        ("a.x / sum(b.x for b in t)", 4 + 4),  # one sum serves every row
        ("sum(b.x for b in t where b.x > a.x)", 4 + 4 * 4),
        ("if a.x > 3 then sum(a.x * b.x for b in t) else 0", 4 + 1 * 4),
        ("if a.x < 3 or any(b.x > a.x for b in t) then 1 else 0", 4 + 2 * 4),
    ],
)
def test_counting_ahead_counts_only_what_the_work_would(body, terms, monkeypatch):
    manifest = "inputs: {t: {key: k, columns: {k: text, x: number}}}"
    context = make_context(f"rule r[a in t]: number = {body}", manifest, t="k,x\na,1\nb,2\nc,3\nd,4\n")
    rule = context.program.rules["r"]
    (part,) = rule.parts

    def survey():
        Survey(Columnar(context).formulas, Tally()).count(part.clauses, part.body, Frame(part, 1, {}))

    for work in (survey, lambda: Columnar(context).table(rule)):
        monkeypatch.setattr(limits, "MOST_TERMS", terms)
        work()
        monkeypatch.setattr(limits, "MOST_TERMS", terms - 1)
        with pytest.raises(TooManyTerms):
            work()


def test_long_totals_can_be_combined_but_not_for_any_number_of_rows():
    total = Exact.of([Fraction(2**1_700_000 + 1), Fraction(1)])  # 511,751 digits
    total = Exact(total.numerator, total.numerator, 2)
    assert excess([total, total]) is None
    rows = [total.take([0] * 1000)] * 2
    assert excess(rows, rounded=True) is None
    assert excess(rows) == (0, "1,000,000,000 digits over all their rows")
