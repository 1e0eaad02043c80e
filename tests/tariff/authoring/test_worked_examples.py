from pathlib import Path
from textwrap import indent

import pytest

import tariff

pytestmark = pytest.mark.usefixtures("shares")
HEAD = "inputs:\n  loads: |\n    party, mw\n    A, 1\n    B, 2\nexamples:\n  - name: one\n"
OVER = "inputs:\n  loads: |\n    party, mw\n    A, 11\n"
ZERO = "inputs:\n  loads: |\n    party, mw\n    A, 0\n"


def write(body):
    """The body starts at line 8."""
    Path("shares/examples").mkdir(exist_ok=True)
    Path("shares/examples/a.yaml").write_text(HEAD + indent(body, "    "))


@pytest.mark.parametrize(
    "body",
    [
        "expect:\n  charge: |\n    p, value\n    a, -100/3\n",
        "expect_all:\n  size: |\n    value, p\n    1000, A\n    2000, B\n",
        "set: {cost: 3}\nexpect:\n  charge: |\n    p, value\n    B, -2\n",
        "version: idea\nexpect:\n  cost: |\n    value\n    300\n",
        "findings: {}\n",
        OVER + "findings:\n  within_limit: |\n    p\n    A\n",
        ZERO + "error: zero\n",
    ],
)
def test_an_example_that_holds_passes(cli, body):
    write(body)
    said = cli("test", "shares")
    assert said.status == 0, said
    assert "1 passed" in said.out


@pytest.mark.parametrize(
    ("body", "line", "expected", "actual", "gap"),
    [
        ("expect:\n  size: |\n    p, value\n\n    B, 2001\n", 12, "2,001 kW", "2,000 kW", "-1 kW"),
        ("expect:\n  charge: |\n    p, value\n    A, -33.333333333333\n", 11, "-33.3", "-100/3", "exactly"),
        ("expect:\n  size: |\n    p, value\n    C, 0\n", 11, "0 kW", "no such row", ""),
        ("expect_all:\n  size: |\n    p, value\n    A, 1000\n", 10, "no such row", "2,000 kW", ""),
        ("expect:\n  is_large: |\n    p, value\n    A, true\n", 11, "true", "false", ""),
        (
            "expect:\n  fee: |\n    p, value\n    A, 0\n  cost: |\n    value\n    100\n",
            7,
            "values",
            "fees",
            "",
        ),
        ("findings:\n  within_limit: |\n    p\n    A\n", 11, "a finding", "no finding", ""),
        (OVER + "expect:\n  cost: |\n    value\n    100\n", 7, "no finding", "within_limit", ""),
        ("error: zero\n", 7, "`zero`", "no error", ""),
        (ZERO + "error: [zero, unheard of]\n", 7, "`unheard of`", "zero", ""),
        (OVER.replace("11", "x") + "findings: {}\n", 7, "no error", "a.yaml:11", ""),
    ],
)
def test_a_failure_states_expected_actual_and_gap(cli, body, line, expected, actual, gap):
    write(body)
    said = cli("test", "shares", "--json")
    (failure,) = said.json["tests"][0]["failures"]
    assert (said.status, failure["file"], failure["line"]) == (1, "shares/examples/a.yaml", line)
    assert expected in failure["expected"]
    assert actual in failure["actual"]
    assert gap in (failure["gap"] or "")


@pytest.mark.parametrize(
    ("body", "line", "message"),
    [
        ("about: nothing\n", 7, "expects nothing"),
        ("error: x\nfindings: {}\n", 7, "both results and an error"),
        ("expects: {}\n", 8, "Did you mean `expect`?"),
        ("expect:\n  charge: |\n    p, value\n", 9, "no value is expected"),
        ("expect:\n  charges: |\n    p, value\n    A, 1\n", 9, "Did you mean `charge`?"),
        ("expect:\n  charge: |\n    party, value\n    A, 1\n", 10, "`p, value`"),
        ("expect:\n  charge: |\n    p, value\n    A, one\n", 11, "not a number"),
        ("inputs: {loads: absent.csv}\nerror: absent\n", 8, "CSV file"),
    ],
)
def test_a_malformed_example_exits_2(cli, body, line, message):
    write(body)
    said = cli("test", "shares")
    assert said.status == 2
    assert said.err.startswith(f"shares/examples/a.yaml:{line}:")
    assert message in said.err


def test_rows_reached_by_an_alias_or_a_file_keep_their_own_lines():
    write(
        "expect:\n  size: &rows |\n    p, value\n    A, 7\nexpect_all:\n  charge: *rows\n  size: sizes.csv\n"
    )
    Path("shares/examples/sizes.csv").write_text("p,value\nA,1000\nB,7\n")
    (outcome,) = tariff.test("shares").outcomes
    places = [(failure.file.rpartition("/")[2], failure.line) for failure in outcome.failures if failure.gap]
    assert places == [("a.yaml", 11), ("a.yaml", 11), ("sizes.csv", 3)]


def test_a_rulebook_without_examples_says_so(cli):
    said = cli("test", "shares")
    assert said.status == 0
    assert "no worked examples" in said.out
