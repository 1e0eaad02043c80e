"""A rulebook's own functions and `solve`, on made-up rulebooks. Expected values are worked by hand."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import tariff
from tests.tariff.documents.workbooks.calc import front, recalculate, stale_cells

MANIFEST = """
title: Made-up charges
time_zone: UTC
inputs:
  plants: {key: plant, columns: {plant: text, net: USD, tax: {type: ratio, min: 0, max: 1}}}
  loads: {key: [plant, day], columns: {plant: plants, day: day, load: MW}}
outputs: [result]
versions:
  - {id: first, status: accepted, effective_from: 2024-01-01, files: [rules.tariff, functions.tariff]}
"""
FILING = """
  - {id: second, status: accepted, filed: 2024-01-01, effective_from: 2024-01-02, files: [filing.tariff]}
"""
FUNCTIONS = """
parameter fee: USD/MW = 2 USD/MW
function above(x: MW, limit: MW): MW
  cite "Made-up tariff, section 4"
  assume "Nothing is paid back below the limit."
  let gap = x - limit
  = max(gap, 0)
function priced(x: MW): USD = fee * above(x, 10 MW)
function excess(p: plants, limit: MW): MW = sum(above(loads[p, d], limit) for (same p, d) in loads)
"""
SUMMED = "rule result[p in plants]: USD = sum(priced(loads[p, d]) for (same p, d) in loads)\n"
GROSS = "rule result[p in plants]: USD = solve(p.net + p.tax * result[p])\n"
THROUGH = """
rule result[p in plants]: USD = solve(p.net + levy[p] + toll[p])
rule levy[p in plants]: USD assume "The levy is on the gross."
  = if p.net > 90 USD then p.tax * result[p] else 0
rule toll[p in plants]: USD = (result[p] + levy[p]) / 4 + sum(priced(loads[p, d]) for (same p, d) in loads)
"""
DATA = ("plants.csv", "loads.csv")


@pytest.fixture(autouse=True)
def data(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("plants.csv").write_text("plant,net,tax\nA,100,0.2\nB,60,0.25\n")
    Path("loads.csv").write_text(
        "plant,day,load\nA,2024-01-01,30\nA,2024-01-02,15\nB,2024-01-01,4\nB,2024-01-02,13\n"
    )


def write(rules, filing=None, functions=FUNCTIONS, name="book"):
    Path(name).mkdir()
    files = {"rules.tariff": rules, "functions.tariff": functions}
    files |= {"rulebook.yaml": MANIFEST + (FILING if filing else "")}
    for file, text in (files | ({"filing.tariff": filing} if filing else {})).items():
        Path(name, file).write_text(text)
    return Path(name)


def results(cli, book, status=0):
    done = cli("run", book, *DATA, "--out", "run")
    assert done.status == status, done
    header, *rows = (line.split(",") for line in next(Path("run").rglob("result.csv")).read_text().split())
    return [float(row[header.index("value")]) for row in rows]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (SUMMED, [50, 6]),
        # The caller's `d` and `x` are not the function's: A has 0 + 15, and B has 9 + 0.
        ("rule result[x in plants]: MW = sum(excess(x, loads[x, d]) for (same x, d) in loads)", [15, 9]),
        ("rule result[p in plants]: MW = excess(p, excess(p, 12 MW))", [9, 15]),
        ("rule result[p in plants where excess(p, 20000 kW) > 0]: MW = above(1 GW, 0)", [1000]),
        ("function n(b: boolean): number = count(b for p in plants)\nrule result: number = n(false)", [0]),
        ("function mod(a: number, b: number): number = a + b\nrule result: number = mod(7, 2)", [9]),
        ("function solve(a: number): number = a + 1\nrule result: number = solve(2)", [3]),
        ("rule solve: number = 2\nrule function: number = 3\nrule result: number = solve * function", [6]),
        (GROSS, [125, 80]),
        # A: g = 100 + 0.2g + 1.2g/4 + 50. B: g = 60 + g/4 + 6.
        (THROUGH, [300, 88]),
    ],
)
def test_values(cli, rules, expected):
    assert results(cli, write(rules)) == expected
    key = ["x=A" if "[x in" in rules else "p=A"] if "result[" in rules else []
    assert cli("explain", "run", "result", *key).status == 0  # which compares the two evaluators


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("above(1 USD, 2 MW) * fee", "the `x` of `above` must be in MW"),
        ("above(1 MW) * fee", "It takes (x: MW, limit: MW)"),
        ("above", "`above` is a function"),
        ("priced(allocate(1 MW among p by 1 rounded to 1 kW))", "a rule of its own"),
        ("if_missing(priced(1 MW), 0)", "not a calculation"),
        ("0\nfunction unused(x: MW): USD = x", "`unused` must be in USD"),
        ("0\nfunction own(x: MW): USD = p.net", "`p` is not defined"),
        ("0\nfunction f(x: MW): MW = g(x)\nfunction g(x: MW): MW = f(x)", "a function cannot use itself"),
        ("0\nfunction max(x: MW): MW = x", "`max` is built in"),
        ("p.net + p.tax * result[p]", "write `= solve(...)`"),
        ("solve(p.net + result[p] * result[p] / 1 USD)", "not linear"),
        ("solve(p.net + round(p.tax * result[p], 0.01 USD))", "not linear"),
        ("solve(if result[p] > 0 then p.net else 0)", "not linear"),
        ('solve(p.net + result["A"] / 2)', "one row at a time"),
        ("solve(p.net + result[p])", "whatever the data"),
        ("2 * solve(p.net)", "the whole of a rule's"),
        ("solve(b[p])\nrule b[p in plants where p.net > 0]: USD = result[p] / 2", "with the same rows"),
    ],
)
def test_mistakes(cli, formula, expected):
    done = cli("check", write(f"rule result[p in plants]: USD = {formula}"))
    assert done.status == 2
    assert expected in done.err


@pytest.mark.parametrize(
    ("rules", "tax", "expected"),
    [(GROSS, 1, "no single value"), (GROSS.replace("p.tax * result[p]", "result[p] / p.tax"), 0, "is zero")],
)
def test_a_row_with_no_solution_is_named(cli, rules, tax, expected):
    Path("plants.csv").write_text(f"plant,net,tax\nA,100,0.2\nB,0,{tax}\n")
    done = cli("run", write(rules), *DATA, "--out", "run")
    assert done.status == 2
    assert expected in done.err
    assert "p=B" in done.err


DAILY = "rule result[(p, d) in loads]: USD = priced(loads[p, d])"
NEW_ABOVE = "replace function above(x: MW, limit: MW): MW = x"
NEW_FEE = "replace parameter fee: USD/MW = 3 USD/MW"
INNER = "function bill(p: plants): USD = sum({} * loads[p, d] for (same p, d) in loads)\n"
INNER += "rule result[p in plants]: USD dated 2024-01-01 = bill(p)"


@pytest.mark.parametrize(
    ("rules", "filing", "expected"),
    [
        (DAILY, NEW_ABOVE, [40, 30, 0, 26]),
        (DAILY, NEW_FEE, [40, 15, 0, 9]),
        (SUMMED.replace("d]) for", "d]) on d for"), NEW_ABOVE, [70, 26]),
        (INNER.format("fee on d"), NEW_FEE, [105, 47]),
        (
            "rule result[(p, d) in loads]: USD = solve(p.net + levy[p, d])\n"
            "rule levy[(p, d) in loads]: USD = p.tax * result[p, d]",
            "replace rule levy[(p, d) in loads]: USD = result[p, d] / 2",
            [125, 200, 80, 120],
        ),
    ],
)
def test_filings(cli, rules, filing, expected):
    assert results(cli, write(rules, filing)) == expected


@pytest.mark.parametrize(
    ("formula", "filing", "name"),
    [
        (
            "sum(priced(loads[p, d]) for (same p, d) in loads)",
            "replace function priced(x: MW): USD = 0",
            "priced",
        ),
        ("bill(p)", NEW_FEE, "fee"),
    ],
)
def test_an_open_date_is_a_finding(cli, formula, filing, name):
    rules = INNER.format("fee").partition("\n")[0] + f"\nrule result[p in plants]: USD = {formula}"
    rules = rules.replace("(same p, d) in loads", "d in 2024-01-01 to 2024-01-02")
    done = cli(
        "run", write(rules, filing), *DATA, "--from", "2024-01-02", "--to", "2024-01-02", "--out", "run"
    )
    assert done.status == 1
    assert f"must say which day dates `{name}`" in done.out + done.err


def test_an_imported_function_keeps_its_own_names(cli):
    write("rule result: number = 1\nfunction rest(x: number): number = mod(x, 2)", name="base")
    Path("top").mkdir()
    Path("top/rulebook.yaml").write_text(
        "title: Made-up importer\ntime_zone: UTC\nimports: [../base]\noutputs: [total]\n"
        "versions:\n  - {id: one, status: accepted, files: [top.tariff]}\n"
    )
    Path("top/top.tariff").write_text(
        "parameter limit: MW = 1 MW\nparameter gap: MW = 5 MW\nfunction mod(a: number): number = 100\n"
        "rule total[p in plants]: MW = above(gap, 2 MW) + limit * (rest(7) + mod(1))"
    )
    assert cli("run", "top", *DATA, "--out", "run").status == 0
    assert "= 104 MW" in cli("explain", "run", "total", "p=A").out


def test_the_working_and_the_record(cli):
    book = write(THROUGH)
    results(cli, book)
    said = cli("explain", "run", "result", "p=A").out
    for text in (
        "p.net + levy[p] + toll[p]",
        "100.00 USD + 60.00 USD + 140.00 USD",
        "`levy[p]` is 60.00 USD, the one value that satisfies",
        "above(x, 10 MW) = max(gap, 0) = max(20 MW, 0) = 20 MW",
        "gap = x - limit = 30 MW - 10 MW = 20 MW",
        "Made-up tariff, section 4",
        "The levy is on the gross.",
    ):
        assert text in said
    record = Path("run/run.json").read_text()
    assert "Nothing is paid back" in record
    assert "The levy is on the gross." in record
    assert "section 4" in json.dumps(cli("show", book, "above", "--json").json)
    tariff.show(book, html="book.html")
    assert "section 4" in Path("book.html").read_text(encoding="utf-8")
    tariff.report("run", out="report.html")
    assert "Nothing is paid back" in Path("report.html").read_text(encoding="utf-8")
    assert cli("verify", "run").status == 0


@pytest.mark.parametrize(
    ("body", "verdict"), [("if gap > 0 then gap else 0", "same meaning"), ("abs(gap)", "meaning changed")]
)
def test_diff_compares_a_function_for_all_arguments(cli, body, verdict):
    other = write(SUMMED, functions=FUNCTIONS.replace("max(gap, 0)", body), name="other")
    (change,) = cli("diff", write(SUMMED), other, "--json").json["changes"]
    assert (change["name"], change["verdict"], change["outputs"]) == ("above", verdict, ["result"])


@pytest.mark.parametrize(
    ("argument", "old", "new", "verdict"),
    [
        ("p: plants", "p.net * 2", "p.net + p.net", "same meaning"),
        ("p: plants", "p.net", "abs(p.net)", "meaning changed"),
        ("b: boolean", "if b then 1 USD else 0", "if not b then 0 else 1 USD", "same meaning"),
        ("b: boolean", "if b then 1 USD else 0", "if b then 2 USD else 0", "meaning changed"),
        ("w: text", 'if w == "x" then 1 USD else 0', 'if w == "x" then 2 USD else 0', "meaning changed"),
        ("d: day", "day_number(d) * 1 USD", "1 USD * day_number(d)", "same meaning"),
        ("d: day", "day_number(d) * 1 USD", "month_number(d) * 1 USD", "meaning changed"),
    ],
)
def test_diff_compares_a_function_of_any_type(cli, argument, old, new, verdict):
    books = [
        write(SUMMED, functions=f"{FUNCTIONS}function f({argument}): USD = {body}\n", name=name)
        for name, body in (("old", old), ("new", new))
    ]
    said = cli("diff", *books).out
    assert f"function f: {verdict}" in said
    assert (f"{argument[0]} of f = " in said) == (verdict == "meaning changed")
    assert "fails" not in said


@pytest.mark.slow
def test_invariants_are_tested_and_proved(cli):
    book = write(
        GROSS + "precondition taxed[p in plants]: p.tax < 1\n"
        "invariant nets[p in plants]: result[p] * (1 - p.tax) == p.net\n"
        "invariant no_refund[(p, d) in loads]: above(loads[p, d], 3 MW) >= 0\n"
    )
    assert cli("test", book, "--cases", 4).status == 0
    assert [each["status"] for each in cli("prove", book, "--json").json["invariants"]] == ["proved"] * 2


@pytest.mark.slow
def test_a_workbook_recomputes_them(tmp_path, soffice):
    path = tariff.workbook(tariff.run(write(THROUGH), *DATA), "result", {"p": "A"}, out=tmp_path / "a.xlsx")
    sheets = recalculate(soffice, [path], tmp_path)["a"]
    assert front(sheets)["Recomputed here"] == pytest.approx(300)
    assert stale_cells(path, sheets) == []


@pytest.mark.slow
def test_sympy_is_not_loaded_without_solve():
    code = f"import sys, tariff; tariff.check({str(write(SUMMED))!r}); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_cap_that_a_filing_changes_must_say_which_day_it_is_from():
    rule = "rule result[(p, d) in loads as row]: USD = within_cap(fee * row.load, {}, d, per(p))\n"
    rules, filing = "parameter cap: USD = 1 USD\n" + rule, "replace parameter cap: USD = 900 USD"
    with pytest.raises(tariff.TariffError, match=r"cap on first_day\(year_of\(day\)\)"):
        tariff.run(write(rules.format("cap"), filing=filing), *DATA)
    book = write(rules.format("cap on first_day(year_of(d))"), filing=filing, name="dated")
    paid = tariff.run(book, *DATA).outputs["result"]
    assert paid[paid["p"] == "A"]["value"].sum() == 1
