"""Intervals, quarters, years and date arithmetic in every command, on made-up meter data."""

from datetime import date
from pathlib import Path

import pandas as pd
import pytest

import tariff
from tariff.runs.snapshot import restore
from tariff_engine.evaluation.context import Context
from tests.engine.programs import columnar_rows, symbolic_rows
from tests.tariff.documents.workbooks.calc import front, recalculate, stale_cells

ZONE = "America/New_York"
MANIFEST = f"""
title: Made-up meter
time_zone: {ZONE}
delivery_year_starts: 6
inputs:
  meter:
    key: start
    columns: {{start: interval_15min, load: {{type: kW, min: 0}}}}
    covers: start in intervals(15 min)
  prices: {{key: year, columns: {{year: delivery_year, price: USD/kWh}}}}
outputs: [cost, used, daily, hourly, quarterly, yearly, due]
versions:
  - {{id: first, status: accepted, files: [rules.tariff]}}
  - {{id: second, status: accepted, filed: 2024-09-01, effective_from: 2024-11-04, files: [second.tariff]}}
"""
RULES = """
parameter factor: number = 1
rule energy[t in intervals(15 min)]: kWh = meter[t] * duration(t)
rule cost[t in intervals(15 min)]: USD = factor * energy[t] * prices[delivery_year_of(t)]
rule used[t in in_period(intervals(15 min))]: kWh = previous(used[t], 0) + energy[t]
rule daily[d in days]: USD = sum(cost[t] for t in intervals(15 min, d))
rule hourly[h in hours]: kWh = sum(energy[t] for t in intervals(15 min, h))
rule quarterly[q in quarters]: USD = sum(daily[d] for d in days(q))
rule yearly[y in years]: USD = sum(quarterly[q] for q in quarters(y))
rule due[d in days]: day = date(year_number(d), month_number(d), 30) + 3 months
invariant never_negative[t in intervals(15 min)]: energy[t] >= 0
"""
DATA = ("meter.csv", "prices.csv")


def write(manifest, rules, name="book"):
    Path(name).mkdir()
    Path(name, "rulebook.yaml").write_text(manifest)
    Path(name, "rules.tariff").write_text(rules)
    if "second.tariff" in manifest:
        Path(name, "second.tariff").write_text("replace parameter factor: number = 2\n")
    return Path(name)


def small(rules, more=""):
    versions = "versions: [{id: a, status: accepted, files: [rules.tariff]}]"
    return write(f"title: T\ntime_zone: {ZONE}\noutputs: [x]\n{versions}\n{more}", rules)


def meter(first, beyond, without=None):
    """4 kW throughout, so each interval is 1 kWh."""
    starts = pd.date_range(first, beyond, freq="15min", tz=ZONE, inclusive="left")
    rows = [f"{start.isoformat()},4\n" for at, start in enumerate(starts) if at != without]
    Path("meter.csv").write_text("start,load\n" + "".join(rows))
    Path("prices.csv").write_text("year,price\n2023/24,0.5\n2024/2025,0.1\n")


@pytest.fixture(autouse=True)
def _here(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def book():
    meter("2024-11-02", "2024-11-05")
    return write(MANIFEST, RULES)


def settled(book, *data, first="2024-11-02", last="2024-11-04"):
    return tariff.run(book, *data, from_day=first, to_day=last)


def test_the_day_that_clocks_go_back_and_a_filing_on_the_next(book):
    run = settled(book, *DATA)
    assert run.record["findings"] == []
    assert [str(value) for value in run.outputs["daily"]["value"]] == ["9.60", "10.00", "19.20"]
    assert run.outputs["used"]["value"].tolist() == list(range(1, 96 + 100 + 96 + 1))
    assert run.outputs["hourly"]["value"].tolist() == [4] * 73
    assert set(run.outputs["cost"]["t"].diff().dropna()) == {pd.Timedelta(minutes=15)}
    assert run.outputs["quarterly"]["q"].tolist() == ["2024-Q4"]
    assert run.outputs["yearly"].astype(str).to_numpy().tolist() == [["2024", "38.80"]]
    assert set(run.outputs["due"]["value"]) == {date(2025, 2, 28)}
    context = Context(*restore(run))
    for output in run.record["outputs"]:
        assert columnar_rows(context, output) == symbolic_rows(context, output)


def test_the_day_that_clocks_go_forward(book):
    meter("2024-03-10", "2024-03-11")
    run = settled(book, *DATA, first="2024-03-10", last="2024-03-10")
    assert run.outputs["daily"]["value"].tolist() == [92 * 0.5]


def test_a_missing_interval_is_named(book, cli):
    meter("2024-11-02", "2024-11-05", without=96 + 9)
    said = cli("run", book, *DATA, "--from", "2024-11-02", "--to", "2024-11-04", "--out", "run")
    assert said.status
    assert "2024-11-03 01:15 EST" in said.out + said.err


def test_explanations_pages_and_stored_runs(book, cli):
    assert cli("run", book, *DATA, "--from", "2024-11-02", "--to", "2024-11-04", "--out", "run").status == 0
    said = cli("explain", "run", "cost", "t=2024-11-03 01:15 EST").out
    for text in ("0.10 USD", "2024/2025", "meter.csv", "107"):
        assert text in said
    assert "happens twice" in cli("explain", "run", "cost", "t=2024-11-03 01:15").err
    assert "38.80 USD" in cli("explain", "run", "yearly", "y=2024").out
    assert cli("verify", "run").status == 0
    tariff.report("run", out="report.html")
    tariff.show(book, html="book.html")
    assert "2024-Q4" in Path("report.html").read_text(encoding="utf-8")
    assert "15 min" in Path("book.html").read_text(encoding="utf-8")


def test_diff_sees_another_delivery_year(book, cli):
    other = write(MANIFEST.replace("starts: 6", "starts: 5"), RULES, "other")
    assert "calendar: meaning changed" in cli("diff", book, other).out


@pytest.mark.slow
def test_invariants_are_tested_proved_and_refuted(cli):
    inputs = "inputs: {meter: {key: t, columns: {t: interval_15min, load: {type: kW, min: 0}}}}"
    rules = "rule x[t in meter]: kWh = meter[t] * duration(t)\ninvariant sound[t in meter]: x[t] >= 0\n"
    book = small(rules, inputs)
    assert cli("test", book, "--cases", 4).status == 0
    with (book / "rules.tariff").open("a") as file:
        file.write("invariant wrong[t in meter]: time_of_day(t) != 13.75 h or x[t] <= 1 kWh\n")
    verdicts = cli("prove", book, "--json").json["invariants"]
    assert [verdict["status"] for verdict in verdicts] == ["proved", "refuted"]


@pytest.mark.slow
def test_a_workbook_recomputes_them(book, tmp_path, soffice):
    path = tariff.workbook(settled(book, *DATA), "yearly", {"y": "2024"}, out=tmp_path / "year.xlsx")
    sheets = recalculate(soffice, [path], tmp_path)["year"]
    assert front(sheets)["Recomputed here"] == pytest.approx(38.8)
    assert stale_cells(path, sheets) == []


def test_a_rulebook_keeps_its_own_meaning_for_the_new_words():
    rules = """
table years[name]
  | name | n: calendar_year |
  | a    | 2                |
table quarter[name]
  | name | n: number |
  | Q1   | 3         |
set intervals[y in years]
parameter term: year = 2 years
parameter date: quarter = "Q1"
rule x: number = sum(y.n / 1 calendar_year for y in years) + count(i for i in intervals) + date.n
  + count(quarters for quarters in quarter) + term / 1 month
"""
    assert settled(small(rules, "units: [calendar_year]")).outputs["x"]["value"].tolist() == [
        2 + 1 + 3 + 1 + 24
    ]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("count(t for t in intervals(7 min)) > 0", "must divide an hour"),
        ("count(t for t in intervals(15)) > 0", "must divide an hour"),
        ("count(t for t in intervals) > 0", "need a length"),
        ("count(y for y in delivery_years) > 0", "delivery_year_starts: 6"),
        ("any(t == h for t in intervals(5 min), h in hours)", "hour_of"),
        ("any(t == u for t in intervals(5 min), u in intervals(15 min))", "interval_of(..., 15 min)"),
        ("any(t + 5 min > t for t in intervals(15 min))", "whole number of steps"),
        ('any(t == "2024-11-02 01:10" for t in intervals(15 min))', "15-minute interval"),
        ("year_of(period_end) == 2024", "in quotes"),
        ("date(2023, 2, 29) > period_end", "no day 29 of month 2"),
        ("date(24, 2, 1) > period_end", "outside the years"),
        ("period_end + 1.5 months > period_end", "whole number of steps"),
        ("period_end + 900 years > period_end", "outside the years"),
        ("time_of_day(period_end) > 0", "no time of day"),
    ],
)
def test_mistakes_are_refused(formula, message):
    with pytest.raises(tariff.TariffError) as caught:
        settled(small(f"rule x: boolean = {formula}\n"))
    assert message in str(caught.value)


def test_a_delivery_year_needs_both_its_years(book):
    Path("prices.csv").write_text("year,price\n2025,0.1\n")
    with pytest.raises(tariff.TariffError, match="does not name one delivery year"):
        settled(book, *DATA)
