"""Whole bills: maps, totals and unchecked amounts. Every expected amount is worked out by hand."""

from pathlib import Path

import pandas as pd
import pytest

import tariff

RULEBOOK = """
title: Made up
time_zone: America/New_York
inputs:
  meters: {key: [meter], columns: {meter: text, owner: text}}
  readings: {key: [meter, hour], columns: {meter: text, hour: hour, energy: MWh, price: USD/MWh}}
outputs: [cost, fee]
versions: [{id: first, status: accepted, files: [rules.tariff]}]
"""
RULES = """
rule cost[(meter, hour) in readings]: USD
  assume "Made up."
  = -readings[meter, hour].energy * readings[meter, hour].price

rule fee[meter in meters, month in months]: USD
  assume "Made up."
  = sum(readings[meter, hour].energy * 1 USD/MWh for (m, hour) in readings where m == meter)
"""
FEES = "meter,month,value\nA,2024-11,325\nB,2024-11,50\n"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """On the day of 25 hours, A reads n MWh in the nth and B reads 2, at $10. So the fees are 325 and 50."""
    folder = tmp_path_factory.mktemp("bills")
    (folder / "rulebook.yaml").write_text(RULEBOOK)
    (folder / "rules.tariff").write_text(RULES)
    hours = pd.date_range("2024-11-03", periods=25, freq="h", tz="America/New_York")
    rows = [(m, hour, n if m == "A" else 2, 10) for m in "AB" for n, hour in enumerate(hours, 1)]
    data = {"readings": pd.DataFrame(rows, columns=["meter", "hour", "energy", "price"])}
    data["meters"] = pd.DataFrame({"meter": ["A", "B"], "owner": ["North", "South"]})
    return tariff.run(folder, data, out=tmp_path_factory.mktemp("run") / "run")


@pytest.fixture
def bill(tmp_path):
    def write(text):
        (tmp_path / "bill.csv").write_text(text)
        return tmp_path / "bill.csv"

    return write


def findings(record):
    return [(f["status"], *f["key"].values(), f["difference"]) for f in record["findings"]]


def wrong_totals(found):
    return [(t["line"], t["difference"]) for t in found.record["stated_totals"] if not t["adds_up"]]


def unchecked(found):
    return [(each["line"], each["amount"], each["count"]) for each in found.record["unchecked"]]


@pytest.mark.parametrize(
    ("rows", "wrong", "count"),
    [
        ("N,A,2024-11,325\nN,Subtotal,,325\nS,B,2024-11,50\nS,Subtotal,,50\n,Total,,375", [], 3),
        (
            "N,A,2024-11,325\nN,Subtotal,,325\nS,B,2024-11,50\nS,Subtotal,,375\n,Total,,50",
            [(5, "325.00"), (6, "-325.00")],
            3,
        ),
        ("N,A,2024-11,325\nS,B,2024-11,50\n,Total A,2024-11,325\n,B Total,2024-11,325", [(5, "275.00")], 2),
        (",A,2024-11,325\n,,,324\n,B,2024-11,50\n,,,50\n,Grand total,,375", [(3, "-1.00")], 3),
        (",Total,,376\nN,A,2024-11,325\nS,B,2024-11,50", [(2, "1.00")], 1),
        ("N,A,2024-11,325\nS,B,2024-11,50\nTotal,374.00", [(4, "-1.00")], 1),
        ("N,A,2024-11,325\nS,B,2024-11,50\nAmount due,,,370", [(4, "-5.00")], 1),
    ],
)
@pytest.mark.parametrize("read", [{}, {"totals": "skip"}])
def test_every_total_is_checked(run, bill, rows, wrong, count, read):
    found = tariff.reconcile(run, "fee", bill(f"area,meter,month,value\n{rows}\n"), read=read)
    assert (found.findings, wrong_totals(found), found.differs) == (0, wrong, bool(wrong))
    assert len(found.record["stated_totals"]) == count


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (FEES + "Note: a late fee of $12.50 is added.\n", [(4, "12.50", 1)]),
        (FEES + "Late fee,,12.50\nTotal,,387.50\n", [(4, "12.50", 1)]),
        (FEES + "\nNote: prior period adjustment 500\n", [(5, "500.00", 1)]),
        ('"Brought forward: $1,000.00"\n' + FEES, [(1, "1000.00", 1)]),
        ("meter,month,value,Uplift\nA,2024-11,325,3\nB,2024-11,50,4\n", [(2, "7.00", 2)]),
        ("meter,month,value,Remark\nA,2024-11,325,\nB,2024-11,50,plus $4 for a visit\n", [(3, "4.00", 1)]),
        ("Invoice 1234 of 2024-12-05\n" + FEES + "Note: the rate is $1.00/MWh.\nPage 1 of 1\n", []),
        ("meter,month,value,MWh,Price\nA,2024-11,325,325.00,$1.00\nB,2024-11,50,50.00,$1.00\n", []),
    ],
)
def test_no_bare_agreement_beside_an_amount_that_no_rule_covers(run, bill, text, expected):
    found = tariff.reconcile(run, "fee", bill(text))
    assert (found.differs, unchecked(found)) == (False, expected)
    assert ("agrees" in found.verdict, "unchecked" in found.verdict) == (not expected, bool(expected))


def test_only_takes_any_column_and_hides_no_missing_line(run, bill):
    codes = bill("code,meter,month,value\n1,A,2024-11,325\n2,B,2024-11,7\n")
    found = tariff.reconcile(run, "fee", codes, only={"Code": 1})
    assert findings(found.record) == [("missing", "B", "2024-11", "-50.00")]
    found = tariff.reconcile(run, "fee", codes, only={"owner": "north"})
    assert (found.differs, len(found.lines), "leaves out 1" in found.verdict) == (False, 1, True)
    with pytest.raises(tariff.TariffError, match="no such column"):
        tariff.reconcile(run, "fee", codes, only={"cod": 1})


@pytest.mark.parametrize(("amount", "message"), [("50", "neither CR nor DR"), ("-50 DR", "in doubt")])
def test_a_sign_in_doubt_is_refused(run, bill, amount, message):
    with pytest.raises(tariff.TariffError, match=message):
        tariff.reconcile(run, "fee", bill(f"meter,month,value\nA,2024-11,325 CR\nB,2024-11,{amount}\n"))


CODES = {
    "columns": {"meter": "Meter", "value": "Amount"},
    "charges": {
        "Energy": {
            "rule": "cost",
            "only": {"Code": "100"},
            "columns": {"day": "Date"},
            "quantity": {"heading": "MWh", "is": "readings.energy"},
        },
        "fee": {"only": {"Code": ["200", "201"]}, "columns": {"day": "Date"}},
    },
}
CODED = """Code,Meter,Date,MWh,Amount
100,A,2024-11-03,325,"3,250.00 DR"
100,B,2024-11-03,48,480.00 DR
200,A,2024-11-03,,300.00 CR
201,A,2024-11-04,,25.00 CR
200,B,2024-11-03,,50.00 CR
418,B,2024-11-03,,9.00 DR
418,A,2024-11-03,,1.00 DR
Total,,,,"3,365.00 DR"
"""


def test_codes_and_daily_lines_against_hourly_and_monthly_rules(run, bill, tmp_path):
    saved = tariff.write_map(run, CODES, tmp_path / "map.yaml")
    found = tariff.reconcile_bill(run, bill(CODED), saved, out=tmp_path / "lines.csv")
    charges = found.record["charges"]
    assert findings(charges["Energy"]) == [("differs", "B", "2024-11-03", "20.00")]
    assert "MWh" in found.lines["note"][0] and charges["Energy"]["findings"][0]["id"] == "Energy|B|2024-11-03"
    assert (findings(charges["fee"]), charges["fee"]["totals"]["agrees"]["lines"]) == ([], 2)
    assert (wrong_totals(found), unchecked(found)) == ([], [(7, "-10.00", 2)])
    written = pd.read_csv(tmp_path / "lines.csv")
    assert written["status"].tolist() == ["differs", "agrees", "agrees", "agrees", "unchecked"]
    chosen = tariff.reconcile_bill(run, bill(CODED), saved, only={"meter": "A", "code": 100})
    assert (chosen.differs, list(chosen.charges), unchecked(chosen)) == (False, ["Energy"], [])


def test_hours_ending_across_the_columns_with_a_total_for_each_row(run, bill):
    hours = range(1, 26)
    rows = [["Meter", "Date", *(f"HE {n}" for n in hours), "Total"]]
    rows += [
        ["A", "2024-11-03", *(10 * n for n in hours), 3250],
        ["B", "2024-11-03", 20, 20, 21, *[20] * 22, 500],
    ]
    columns = {"hour": {"date": "Date", "hour_ending": {"across": "heading"}, "counted": True}}
    columns["value"] = {"across": "cell", "reverse_sign": True}
    text = "\n".join(",".join(map(str, row)) for row in rows)
    found = tariff.reconcile_bill(
        run, bill(text), {"across": "HE {}", "charges": {"cost": {"columns": columns}}}
    )
    assert findings(found.record["charges"]["cost"]) == [
        ("differs", "B", "2024-11-03T01:00:00-05:00", "-1.00")
    ]
    assert (wrong_totals(found), unchecked(found)) == ([(3, "-1.00")], [])


@pytest.mark.parametrize(
    ("kind", "lines", "only", "expected"),
    [
        ("restated", "A,10,325 A,9,300 B,9,50", {}, []),
        ("restated", "A,10,325 A,9,300 B,9,50", {"run": 9}, [("differs", "A", "2024-11", "-25.00")]),
        ("restated", "A,1,325 B,1,50 B,2,49", {}, [("differs", "B", "2024-11", "-1.00")]),
        ("increments", "A,1,300 A,2,25 B,1,50", {}, []),
        ("increments", "A,1,300 A,2,25 B,1,50 B,3,1", {"version": 2}, []),
        ("increments", "A,1,300 A,2,25 A,2,25 B,1,50", {}, [("duplicate", "A", "2024-11", "25.00")]),
    ],
)
def test_settlement_versions(run, bill, kind, lines, only, expected):
    settings = {"versions": {"heading": "Run", "kind": kind}, "columns": {"month": {"value": "2024-11"}}}
    text = "meter,Run,value\n" + lines.replace(" ", "\n")
    found = tariff.reconcile_bill(run, bill(text), settings | {"charges": {"fee": {}}}, only=only)
    assert findings(found.record["charges"]["fee"]) == expected


def test_named_versions_need_their_order(run, bill):
    text = bill("meter,month,Run,value\nA,2024-11,Final,325\nA,2024-11,Initial,1\nB,2024-11,Final,50\n")
    settings = {"versions": {"heading": "Run", "kind": "restated"}, "charges": {"fee": {}}}
    with pytest.raises(tariff.TariffError, match="where the version"):
        tariff.reconcile_bill(run, text, settings)
    settings["versions"]["order"] = ["Initial", "Final"]
    assert not tariff.reconcile_bill(run, text, settings).differs


def test_a_sum_over_an_index_and_a_sheet_that_no_charge_reads(run, tmp_path):
    with pd.ExcelWriter(path := tmp_path / "bill.xlsx") as book:
        pd.DataFrame({"month": ["2024-11"], "Fees": [375]}).to_excel(book, sheet_name="Fees", index=False)
        pd.DataFrame({"Item": ["Visit", "Seal"], "Amount": [5, 6]}).to_excel(
            book, sheet_name="More", index=False
        )
    found = tariff.reconcile_bill(
        run, path, {"charges": {"fee": {"summed_over": "meter", "columns": {"value": "Fees"}}}}
    )
    assert (found.differs, unchecked(found)) == (False, [(2, "11.00", 2)])
    shown = [
        (table["sheet"], table["headings"], table["rows"]) for table in tariff.preview_bill(path, rows=1)
    ]
    assert shown == [
        ("Fees", ["month", "Fees"], [["2024-11", "375"]]),
        ("More", ["Item", "Amount"], [["Visit", "5"]]),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("charges:\n  fees: {}\n", "map.yaml:2:3: error: there is no rule `fees`"),
        ("charges:\n  fee:\n    columns: {metre: M}\n", "no column `metre`"),
        ("columns: {metre: M}\ncharges:\n  fee: {}\n", "no charge has an index `metre`"),
        ("charges:\n  fee:\n    columns: {value: Amount}\n", "lack `Amount`"),
        ("charges:\n  fee:\n    price: {heading: P, is: readings.price}\n", "varies by `hour`"),
        ("charges:\n  fee:\n    price: {heading: P, is: readings.prize}\n", "readings.price"),
        ("about: nothing\n", "`charges` is missing"),
    ],
)
def test_a_mistake_in_a_map_is_named(cli, run, bill, text, message):
    Path("map.yaml").write_text(text)
    said = cli("reconcile", str(run.folder), str(bill(FEES)), "--map", "map.yaml")
    assert (said.status, said.out) == (2, "") and message in said.err


def test_a_faulty_map_is_not_written_and_only_a_map_is_replaced(run, tmp_path):
    with pytest.raises(tariff.TariffError, match="no rule"):
        tariff.write_map(run, {"charges": {"fees": {}}}, tmp_path / "map.yaml")
    assert not (tmp_path / "map.yaml").exists()
    (tmp_path / "map.yaml").write_text("title: Mine\n")
    with pytest.raises(tariff.TariffError, match="not a bill's map"):
        tariff.write_map(run, CODES, tmp_path / "map.yaml", overwrite=True)


def test_novembers_faulty_bills(shared, cli):
    bills = shared / "faults/bills"
    prices = shared / "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip"
    tariff.run("nyiso/tcc", bills / "tccs.csv", prices, out="run")

    def reconcile(name, *flags):
        return cli("reconcile", "run", "tcc_payment", str(bills / f"{name}.csv"), *flags)

    for flags in ([], ["--read", "totals=skip"]):
        said = reconcile("wrong-subtotal", *flags)
        assert (said.status, said.out.count("10,000.00 short"), "(B Subtotal)" in said.out) == (1, 2, True)
    said = reconcile("versions", "--only", "version=2", "--json")
    assert (said.status, findings(said.json)) == (1, [("differs", "T4", "2024-11", "-1000.00")])
    said = reconcile("codes", "--only", "Bill Code=903")
    assert (said.status, "agrees" in said.out) == (0, True)


def test_totals_with_decimal_commas_and_a_column_of_signs(run, bill):
    text = "meter;month;Side;value\nA;2024-11;Paid;325,00\nB;2024-11;Owed;1.050,50\nTotal;;Owed;725,50\n"
    value = {"heading": "value", "sign_column": "Side", "positive": "Paid", "negative": "Owed"}
    found = tariff.reconcile_bill(run, bill(text), {"charges": {"fee": {"columns": {"value": value}}}})
    assert findings(found.record["charges"]["fee"]) == [("differs", "B", "2024-11", "-1100.50")]
    assert [(t["stated"], t["summed"]) for t in found.record["stated_totals"]] == [("-725.50", "-725.50")]


def test_only_a_day_of_an_hourly_rule_and_a_price_that_differs_beside_a_right_amount(run, bill):
    text = "meter,hour,P,value\nB,2024-11-03 00:00,11,-20\nB,2024-11-04 00:00,10,-20\n"
    settings = {"charges": {"cost": {"price": {"heading": "P", "is": "readings.price"}}}}
    found = tariff.reconcile_bill(run, bill(text), settings, only={"day": "2024-11-03", "meter": "B"})
    totals = found.record["charges"]["cost"]["totals"]
    assert [totals[status]["lines"] for status in ("agrees", "missing", "extra")] == [1, 24, 0]
    assert any("`P` is not the run's readings.price on 1 line" in text for text in found.record["remarks"])


def test_the_manuals_map_reads_its_bill(run, bill, tmp_path):
    page = (Path(__file__).parents[3] / "docs/reconcile.md").read_text()
    (tmp_path / "map.yaml").write_text(page.split("```yaml\n")[1].partition("```")[0])
    found = tariff.reconcile_bill(run, bill(CODED), tmp_path / "map.yaml")
    assert (found.findings, wrong_totals(found), unchecked(found)) == (1, [], [(7, "-10.00", 2)])


def test_a_charge_that_the_bill_lacks_is_missing_and_a_frame_is_a_bill(run):
    frame = pd.DataFrame({"Code": [418], "Meter": ["A"], "Date": ["2024-11-03"], "MWh": [1], "Amount": [5]})
    found = tariff.reconcile_bill(run, frame, CODES)
    assert found.lines["status"].tolist() == ["missing"] * 4
    assert (found.differs, unchecked(found)) == (True, [(2, "5.00", 1)])
