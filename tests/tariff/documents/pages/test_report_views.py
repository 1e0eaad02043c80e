"""From a party to an hour, on made-up data whose amounts are worked out by hand."""

import csv
from pathlib import Path

import pytest

import tariff
from tariff.documents.pages.page import render
from tariff.documents.pages.run.on_demand import OnDemand

MANIFEST = """
title: Made-up fees
time_zone: America/New_York
versions:
  - {id: first, status: accepted, effective_from: 2024-01-01, files: [rules.tariff]}
inputs:
  plants:
    key: [plant]
    columns: {plant: {type: text}, owner: {type: text}, mw: {type: MW}}
  prices:
    key: [hour]
    columns: {hour: {type: hour}, price: {type: USD/MWh}}
outputs:
  bill: {role: billed, title: Bills, party: owner}
  earned: {role: supporting}
  with_fee: {role: supporting}
"""
RULES = """
parameter fee: USD = -5 USD
rule with_fee[owner in plants.owner, month in months]: USD = bill[owner, month]
  + fee
rule earned[plant in plants, hour in hours]: USD = plant.mw * 1 h * prices[hour].price
rule monthly[plant in plants, month in months]: USD = sum(earned[plant, hour] for hour in hours(month))
rule bill[owner in plants.owner, month in months]: USD
  = sum(monthly[plant, month] for plant in plants matching owner)
"""
PLANTS = 'plant,owner,mw\n=1+1,Hydro-Québec,2\n"B, ""new""",Hydro-Québec,10\nC,Other,-1\n'
MONTH = "#value/monthly?plant=%3D1%2B1&month=2024-12"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """On the 1st each hour's price is its number, 276 in all. On the 2nd it is -1."""
    folder = tmp_path_factory.mktemp("fees")
    prices = [f"2024-12-0{day} {h:02}:00,{h if day == 1 else -1}" for day in (1, 2) for h in range(24)]
    files = {"rulebook.yaml": MANIFEST, "rules.tariff": RULES, "plants.csv": PLANTS}
    for name, text in (files | {"prices.csv": "\n".join(["hour,price", *prices])}).items():
        (folder / name).write_text(text, encoding="utf-8")
    return tariff.run(folder, folder / "plants.csv", folder / "prices.csv")


@pytest.fixture
def page(run, visit, tmp_path):
    page = visit(tariff.report(run, out=tmp_path / "report.html").path)
    page.wait_for_selector("body[data-ready]")
    return page


def words(page, selector):
    return " ".join(page.inner_text(selector).split())


def follow(page, name):
    before = page.title()
    page.get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_function("before => document.title !== before", arg=before)


def saved(page):
    with page.expect_download() as started:
        page.get_by_role("button", name="Download CSV").click()
    text = Path(started.value.path()).read_text(encoding="utf-8")
    assert text[0] == "\ufeff"
    return list(csv.reader(text[1:].splitlines()))


def test_a_party_opens_into_plants_days_and_hours(page):
    assert words(page, ".parties tbody") == "Hydro-Québec is paid 3,024.00 USD Other owes 252.00 USD"
    assert words(page, ".parties tfoot") == "All, net are paid 2,772.00 USD"
    days = page.locator(".statement figure .plot > div").evaluate_all("all => all.map(each => each.title)")
    assert days == ["2024-12-01: 3,036.00 USD", "2024-12-02: -264.00 USD"]
    follow(page, "Hydro-Québec")
    assert saved(page) == [
        ["plant", "owner", "mw (MW)", "Term (USD)"],
        ["'=1+1", "Hydro-Québec", "2", "504.00"],
        ['B, "new"', "Hydro-Québec", "10", "2520.00"],
    ]
    follow(page, "=1+1")
    assert words(page, ".sum tbody") == "2024-12-01 24 552.00 USD 2024-12-02 24 -48.00 USD"
    follow(page, "2024-12-02")
    assert words(page, ".sum tfoot") == "Sum -48.00 USD"
    rows = saved(page)
    assert rows[0] == ["hour", "plant.mw (MW)", "prices[hour].price (USD/MWh)", "Term (USD)"]
    assert rows[1:] == [[f"2024-12-02 {hour:02}:00 EST", "2", "-1", "-2.00"] for hour in range(24)]


def test_a_column_sorts_as_numbers_by_keyboard_and_mouse(page):
    page.goto(page.url + MONTH + "&@=all")
    heading = page.get_by_role("button", name="Term", exact=True)
    heading.press("Enter")
    rising = ["-2.00"] * 24 + [f"{2 * hour}.00" for hour in range(24)]
    assert [row[-1] for row in saved(page)[1:]] == rising
    heading.click()
    assert words(page, "[aria-sort=descending]") == "Term"
    assert words(page, ".sum tbody tr").startswith("2024-12-01 23:00 EST 2 MW 23 USD/MWh 46.00 USD")


def test_an_hourly_output_opens_by_day(page):
    page.goto(page.url + "#rule/earned")
    page.wait_for_selector("#view tbody")
    assert words(page, "#view tbody") == "2024-12-01 72 3,036.00 USD 2024-12-02 72 -264.00 USD"
    follow(page, "2024-12-02")
    assert ["C", "2024-12-02 00:00 EST", "-1", "-1", "1.00"] in saved(page)


def test_a_value_that_adds_others_opens_with_its_lines(page):
    page.goto(page.url + "#value/with_fee?owner=Other&month=2024-12")
    assert saved(page) == [["Line", "Amount (USD)"], ["Bills", "-252.00"], ["fee", "-5.00"]]
    assert words(page, "#view tfoot") == "Sum -257.00 USD"


def test_views_on_demand_say_what_the_report_says(run, page):
    page.expose_function("ask", OnDemand(run).view)
    both = """async (hash) => {
      const live = { home: "#", load: (kind, name, query) => ask(kind, name, Object.fromEntries(query)) };
      const said = [];
      for (const each of [provider, live]) {
        const [title, content] = await viewAt(each, ...readAddress(hash));
        said.push(title + element("div", content).textContent.split("Used by")[0]);
      }
      return said;
    }"""
    for address in (
        "#rule/bill?owner=Other",
        "#rule/earned",
        "#rule/earned?hour=2024-12-01",
        "#totals/bill?by=owner",
        MONTH,
        MONTH + "&@=2024-12-01",
        MONTH + "&@=all",
        "#value/earned?plant=C&hour=2024-12-01+05:00+EST",
        "#row/prices?hour=2024-12-01+05:00+EST",
    ):
        inline, live = page.evaluate(both, address)
        assert inline == live
        assert "USD" in live
    for address in ("#value/earned?plant=D", "#row/prices?hour=soon", "#value/constructor", "#rule/nothing"):
        assert page.evaluate(both, address)[1].startswith("Not in this run")
    assert "bill[Other, 2024-12]-252.00 USD" in page.evaluate(both, "#search?q=other+bill")[1]


def test_statements_on_demand(run):
    text = render("report-parties.html", statements=OnDemand(run).statements(), address=lambda *_: "#")
    assert "3,024.00 USD" in text
