"""`tariff refund`, on made-up bills and a prime rate of 7.3%, which is .0002 a day."""

from pathlib import Path

import docx
import pytest

import tariff

BILLED = "{bill: {role: billed, party: party}}"
RULE = "rule bill[(party, day) in usage]: USD = usage[party, day].amount"
OLD = "A,2023-06-01,1000\nB,2023-06-30,32000\n"
NEW = "A,2023-06-01,32000\nB,2023-06-30,1000\n"


@pytest.fixture(autouse=True)
def rates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rates.csv").write_text("date,value\n" + "".join(f"2023-0{n}-01,7.3\n" for n in range(3, 9)))


def settle(name, rows, outputs=BILLED, rule=RULE, status="accepted", book="book"):
    Path(book).mkdir(exist_ok=True)
    Path(book, "rulebook.yaml").write_text(
        f"title: Made-up bills\ntime_zone: America/New_York\noutputs: {outputs}\n"
        "inputs: {usage: {key: [party, day], columns: {party: text, day: day, amount: USD}}}\n"
        f"versions: [{{id: first, status: {status}, files: [rules.tariff]}}]\n"
    )
    Path(book, "rules.tariff").write_text(f"{rule}\n")
    Path("usage.csv").write_text(f"party,day,amount\n{rows}")
    return tariff.run(f"./{book}", "usage.csv", out=name)


def both(**alike):
    return settle("old", OLD, **alike), settle("new", NEW, **alike)


def refund(paid_on="2023-07-30", **options):
    return tariff.refund("old", "new", "rates.csv", paid_on=paid_on, **options)


def due(run):
    return {(p, month): str(value) for p, month, value in run.outputs["amount_due"].itertuples(index=False)}


# Due on July 20: 31,000 x .0062 x 10 / 31 = 62.
PLAIN = {("A", "2023-06"): "31062.00", ("B", "2023-06"): "-31062.00"}


def test_a_refund_is_a_run_that_is_explained_verified_and_sent(cli):
    digests = {side: tariff.verify(run).digest for side, run in zip(("old", "new"), both(), strict=True)}
    command = (
        "refund",
        "old",
        "new",
        "rates.csv",
        "--paid-on",
        "2023-10-31",
        "--out",
        "r",
        "--out",
        "r.docx",
    )
    said = cli(*command, "--json")
    # 31,000 x (.0062 x 11 / 31 + .0062 + .0060) = 446.40, then 31,446.40 x .0062 = 194.97.
    line = {
        "party": "A",
        "month": "2023-06",
        "due": "2023-07-20",
        "principal": "31000.00",
        "interest": "641.37",
    }
    assert (said.status, said.json["refund"]["lines"][0]) == (0, line | {"total": "31641.37"})
    assert said.json["refund"]["runs"] == digests
    assert "refunds_and_surcharges_add_up" in said.json["checked"]
    assert "assumed" in said.err
    assert tariff.verify("r").passed
    assert "billed_amounts.csv" in cli("explain", "r", "new_bill", "party=A", "month=2023-06").out
    text = "\n".join(each.text for each in docx.Document("r.docx").paragraphs)
    assert "A is refunded $31,641.37" in text
    assert "B owes $31,641.37" in cli(*command[:6]).out


def test_due_dates_replace_the_assumption_and_are_never_passed_over():
    both()
    Path("due.csv").write_text("month,due\n2023-06,2023-07-25\n")
    run = refund(due_dates="due.csv")
    assert (due(run)["A", "2023-06"], run.record["warnings"]) == ("31031.00", [])
    for text, cause in (("month,due\n2023-05,2023-06-25\n", "2023-06"), ("a,b\n1,2\n", "not recognised")):
        Path("due.csv").write_text(text)
        with pytest.raises(tariff.TariffError, match=cause):
            refund(due_dates="due.csv")


def test_a_bill_due_before_its_month_is_a_finding_that_a_memo_shows():
    both()
    Path("due.csv").write_text("month,due\n2023-06,2023-05-31\n")
    Path("rates.csv").write_text(
        Path("rates.csv").read_text() + "2022-12-01,7.3\n2023-01-01,7.3\n2023-02-01,7.3\n"
    )
    refund(due_dates="due.csv", settings={"interest_starts_after": 0}, out="r.html")
    assert all(words in Path("r.html").read_text() for words in ("due_after_month_begins", "2023-05<"))


def test_runs_with_no_roles_need_their_outputs_named():
    both(outputs="[bill]")
    with pytest.raises(tariff.TariffError, match="--output"):
        refund()
    assert due(refund(outputs=["bill"])) == PLAIN


def test_doubts_about_the_runs_reach_the_refund():
    settle("old", OLD, outputs="[bill]")
    settle("new", NEW, rule=f"{RULE}\ncheck never: 1 > 2", status="proposed", book="other")
    run = refund()
    assert due(run) == PLAIN
    assert [each["rule"] for each in run.record["findings"]] == ["run_has_no_findings"]
    assert all(
        words in " ".join(run.record["warnings"]) for words in ("proposed rules", "different rulebooks")
    )


def test_an_amount_with_no_party_or_time_in_thousands_and_thirds():
    rule = 'rule bill: kUSD = sum(usage["A", d].amount for ("A", d) in usage) / 3'
    both(outputs="{bill: {role: billed}}", rule=rule)
    # 10,666.67 - 333.33 = 10,333.34, which earns .002 of itself.
    assert due(refund()) == {("Unnamed party", "2023-06"): "10354.01"}


def test_an_amount_with_no_time_over_several_months_needs_its_month():
    rule = "rule bill[party in usage.party]: USD = sum(row.amount for row in usage matching party)"
    settle("old", f"A,2023-05-01,0\n{OLD}", rule=rule)
    settle("new", f"A,2023-05-01,0\n{NEW}", rule=rule)
    with pytest.raises(tariff.TariffError, match="--month"):
        refund()
    assert due(refund(month="2023-06")) == PLAIN


def test_an_hour_is_billed_in_the_month_of_its_own_clock():
    rule = (
        "rule bill[(party, day) in usage, hour in last_hour(day) to last_hour(day)]: USD = usage[party, day]"
    )
    both(rule=rule)
    assert due(refund()) == PLAIN


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"paid_on": "2024-01-02", "out": "r"}, "2024-01"),
        ({"out": ["r", "r.pdf"]}, r"\.docx"),
        ({"out": "old", "overwrite": True}, "run folder"),
        ({"party": "owner"}, "no index `owner`"),
        ({"outputs": ["bil"]}, "bill"),
    ],
)
def test_a_refusal_writes_nothing(options, cause):
    both()
    before = set(Path().rglob("*"))
    with pytest.raises(tariff.TariffError, match=cause):
        refund(**options)
    assert set(Path().rglob("*")) == before


def test_runs_of_other_days_or_other_outputs_are_refused():
    settle("old", OLD)
    with pytest.raises(tariff.TariffError, match="different days"):
        tariff.refund("old", settle("short", "A,2023-06-01,5\n"), "rates.csv", paid_on="2023-07-30")
    settle("new", NEW, outputs="{fee: {role: billed}}", rule=RULE.replace("bill", "fee"))
    with pytest.raises(tariff.TariffError, match="has no `bill`"):
        refund()
    assert due(refund(outputs=["bill", "fee"])) == PLAIN


def cautions(path):
    return " ".join(each.text for each in docx.Document(path).paragraphs if each.style.name == "Caution")


def test_a_party_that_one_run_lacks_is_a_finding_unless_it_is_meant():
    settle("old", f"{OLD}C,2023-06-02,500\nD,2023-06-02,0\n")
    settle("new", NEW)
    (finding,) = refund(out="r.docx").record["findings"]
    assert (finding["rule"], finding["key"]["party"]) == ("party_is_in_both_runs", "C")
    for words in (
        "bill for C (2023-06)",
        "Changed: usage.csv.",
        "Rows of usage: 4 in the old run, and 2 in the new.",
    ):
        assert words in cautions("r.docx")
    meant = refund(settings={"parties_may_differ": "true"}, out="meant.docx")
    assert (meant.record["findings"], due(meant)["C", "2023-06"]) == ([], "-501.00")
    assert "Only one run has a bill for C (2023-06)" in cautions("meant.docx")


def test_swapped_runs_are_warned_of_first():
    settle("first", OLD)
    book = Path("book/rulebook.yaml")
    later = (
        "{id: later, status: accepted, filed: 2023-07-10, effective_from: 2023-06-01, files: [two.tariff]}"
    )
    book.write_text(book.read_text().replace("]}]", f"]}}, {later}]"))
    Path("book/two.tariff").write_text(f"replace {RULE} * 2\n")
    billed, again = (tariff.run("./book", "usage.csv", known_on=day) for day in ("2023-07-05", None))
    for name, runs, warned in (("a.docx", (billed, again), False), ("b.docx", (again, billed), True)):
        run = tariff.refund(*runs, "rates.csv", paid_on="2023-07-30", out=name)
        assert ("may be swapped" in " ".join(run.record["warnings"])) == warned
        assert cautions(name).startswith("The new run knows fewer filings") == warned
        assert "different data" not in cautions(name)
    cells = [
        cell.text for table in docx.Document("a.docx").tables for row in table.rows for cell in row.cells
    ]
    assert cells[cells.index("Rules as known on, new run") + 1] == "no day set, so every filing counts"


def test_the_prime_rates_are_read_as_downloaded():
    both()
    Path("rates.csv").write_text(
        Path("rates.csv").read_text().replace("date,value", "observation_date,MPRIME")
    )
    assert due(refund()) == PLAIN
