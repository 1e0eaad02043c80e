"""Workbooks, recalculated in LibreOffice. Expected values are worked out by hand, or by a fresh run."""

import re
import shutil
from decimal import Decimal
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import tariff
from tariff.documents.workbooks import layout, ledger
from tariff.runs.digest import digest
from tariff.storage.library import open_book, sample_data, shipped
from tests.tariff.documents.workbooks.calc import edit, front, recalculate, stale_cells, stored

PLANTS = Path(__file__).parent / "plants"
DAYS = {"from_day": "2024-11-03", "to_day": "2024-11-03"}
PERIODS = {"notices": DAYS, "calendar": {"from_day": "2024-11-27", "to_day": "2024-11-28"}}
CHARGES = {
    "calendar": "nerc_holiday",
    "auction": "acr",
    "congestion": "congestion_rent",
    "critical-days": "two_day_notice",
    "crr": "obligation_amount",
    "day-ahead-ancillary": "daily_total",
    "day-ahead-energy": "daily_total",
    "interest": "amount_due",
    "loop-flow": "interface_monthly_benefit",
    "make-whole": "auction_revenue_share",
    "notices": "notice_deadline",
    "performance-incentive": "average_uol",
    "prices": "congestion",
    "real-time-prices": "real_time_losses",
    "reservations": "rcrr_allocation",
    "tcc": "tcc_payment",
}
OWN = {
    "refund": ({"plant": "=1+1"}, 58.33),  # three equal remainders; the one cent goes to the first
    "tier_fee": ({"plant": "=1+1"}, 20),
    "balance": ({"hour": "2024-11-03 23:00"}, 100 + 25 * 25),
    "capped": ({}, 1.005 + 3 - 0.285),
    "totals": ({}, 600),
    "all_modes": ({}, 5.07 + 5.07 + 5.08 + 5.07 + 5.07 + 5.06 + 5.08 + 3),
}
EDITS = [
    ("refund", ("Parameters", "Value", -200), {"Parameter": "pool"}, -116.66),
    ("refund", ("plants", "size", 50), {"plant": "<r>x</r>"}, 63.64),  # it drops out: 7/11
    ("refund", ("plants", "size", 50), {"plant": "=1+1"}, "#N/A"),
    ("refund", ("plants", "size", None), {"plant": "<script>"}, "#N/A"),
    ("refund", ("Parameters", "Value", 0.005), {"Parameter": "pool"}, "#N/A"),
    ("tier_fee", ("zones", "share", 0.25), {"zone": "B"}, 25),
    ("tier_fee", ("plants", "size", 499), {"plant": "=1+1"}, "#N/A"),  # zone A is not there
    ("balance", ("Parameters", "Value", 0), {"Parameter": "pool"}, 625),
    ("capped", ("plants", "cap", 1), {"plant": "<r>x</r>"}, 3.715),
    ("capped", ("plants", "cap", None), {"plant": "<script>"}, 5.07),
    ("totals", ("plants", "price", 1), {"plant": "=1+1"}, 400 + 173),  # the root of 600 * 50
    ("totals", ("Parameters", "Value", 70), {"Parameter": "least"}, 0),
]


@pytest.fixture(scope="module")
def plants():
    return tariff.run(PLANTS, PLANTS / "plants.csv", **DAYS)


@pytest.fixture(scope="module")
def made(tmp_path_factory, soffice, plants):
    """The folder of workbooks, each one recalculated, and the value that some should have."""
    folder, expected = tmp_path_factory.mktemp("workbooks"), {}
    for name in shipped():
        book, data = name.partition("/")[2], sample_data(open_book(name))
        options = {"extra_outputs": [CHARGES[book]], **PERIODS.get(book, {})}
        run = tariff.run(name, *filter(None, [data]), **options)
        key = max(run.outputs[CHARGES[book]].to_dict("records"), key=lambda row: bool(row["value"]))
        expected[book] = key.pop("value")
        tariff.workbook(run, CHARGES[book], key, out=folder / f"{book}.xlsx")
        if book == "tcc":
            expected["more"] = _edit_contract(folder, data, key)
    for rule, (key, _) in OWN.items():
        tariff.workbook(plants, rule, key, out=folder / f"{rule}.xlsx")
    for number, (rule, change, where, _) in enumerate(EDITS):
        edit(folder / f"{rule}.xlsx", folder / f"edit{number}.xlsx", *change, **where)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ledger, "MOST_CELLS", 8)
        tariff.workbook(plants, "either", out=folder / "taken.xlsx")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(layout, "MOST_TABS", 1)
        tariff.workbook(plants, "refund", {"plant": "=1+1"}, out=folder / "shared.xlsx")
    edit(folder / "shared.xlsx", folder / "shared_edit.xlsx", "Parameters", "Value", -200, Parameter="pool")
    edit(folder / "taken.xlsx", folder / "same_case.xlsx", "Parameters", "Value", 30, Parameter="pool")
    edit(folder / "taken.xlsx", folder / "other_case.xlsx", "Parameters", "Value", -30, Parameter="pool")
    return folder, recalculate(soffice, list(folder.glob("*.xlsx")), folder), expected


def _edit_contract(folder, data, key):
    edit(folder / "tcc.xlsx", folder / "more.xlsx", "tccs", "mw", 33.5, tcc=key["tcc"])
    edit(folder / "tcc.xlsx", folder / "moved.xlsx", "tccs", "poi", "NORTH", tcc=key["tcc"])
    copy = shutil.copytree(data, folder / "data")
    contracts = pd.read_csv(copy / "tccs.csv", dtype=str)
    contracts.loc[contracts["tcc"] == key["tcc"], "mw"] = "33.5"
    contracts.to_csv(copy / "tccs.csv", index=False)
    return tariff.run("nyiso/tcc", copy).outputs["tcc_payment"].set_index("tcc")["value"][key["tcc"]]


@pytest.mark.parametrize("book", CHARGES)
def test_a_charge_of_each_rulebook_recalculates_to_the_run(made, book):
    folder, books, expected = made
    shown, value = front(books[book]), expected[book]
    if book == "notices":
        assert shown["Recomputed here"] == f"{value:%Y-%m-%d %H:%M %Z}"
    elif book == "calendar":
        assert shown["Recomputed here"] is value is True
    else:
        assert shown["Recomputed here"] == pytest.approx(float(value), rel=1e-12) != 0
    assert shown["Rows that differ from the run"] == 0
    assert stale_cells(folder / f"{book}.xlsx", books[book]) == []


def test_an_edited_input_gives_what_a_fresh_run_does(made):
    _, books, expected = made
    shown = front(books["more"])
    assert Decimal(str(shown["Recomputed here"])) == expected["more"] != expected["tcc"]
    assert Decimal(str(shown["Difference"])) == expected["more"] - expected["tcc"]
    assert shown["Input rows changed"] == 1
    assert front(books["moved"])["Recomputed here"] == "#N/A"


@pytest.mark.parametrize("rule", OWN)
def test_the_language_recalculates(made, rule):
    folder, books, _ = made
    shown = front(books[rule])
    assert shown["Recomputed here"] == pytest.approx(OWN[rule][1], abs=1e-9)
    assert (shown["Difference"], shown["Rows that differ from the run"]) == (0, 0)
    assert stale_cells(folder / f"{rule}.xlsx", books[rule]) == []


@pytest.mark.parametrize("number", range(len(EDITS)))
def test_an_edit_gives_the_new_value_or_an_error(made, number):
    assert front(made[1][f"edit{number}"])["Recomputed here"] == pytest.approx(EDITS[number][3], abs=1e-9)


def test_tables_that_share_a_sheet_stay_live(made):
    folder, books, _ = made
    assert set(books["shared"]) == {"Charge", "Rules", "Parameters", "Inputs"}
    assert len(books["refund"]) > 4
    assert stale_cells(folder / "shared.xlsx", books["shared"]) == []
    assert [front(books[name])["Recomputed here"] for name in ("shared", "shared_edit")] == [58.33, -116.66]


def test_it_states_its_authority_and_names_stay_text(plants, tmp_path):
    path = tariff.workbook(plants, "refund", {"plant": "=1+1"}, out=tmp_path / "a.xlsx")
    sheets = stored(path)
    shown = front(sheets)
    assert (shown["plant"], shown["Digest"]) == ("=1+1", digest(plants))
    assert shown["Citation"] == "Made-up tariff, section 1"
    assert all("PROPOSAL" in rows[1][1] for rows in sheets.values())
    assert ["refund", "Size is the weight."] in [row[:2] for row in sheets["Charge"]]
    sources = [[row[0], *row[-2:]] for row in sheets["plants"][-3:]]
    assert sources == [
        ["<r>x</r>", "plants.csv", 2],
        ["<script>", "plants.csv", 3],
        ["=1+1", "plants.csv", 4],
    ]
    assert {cell.data_type for cell in openpyxl.load_workbook(path)["plants"]["A"][-3:]} == {"s"}


def test_long_formulas_keep_within_excels_limits(tmp_path):
    book = shutil.copytree(PLANTS, tmp_path / "long")
    cases = " ".join(f"when pool < {n} USD then {n} * pool" for n in range(90))
    with (book / "rules.tariff").open("a") as rules:
        rules.write(f"rule long: USD = {cases} otherwise max({', '.join(['pool'] * 255)})")
    path = tariff.workbook(tariff.run(book, book / "plants.csv", **DAYS), "long", out=tmp_path / "a.xlsx")
    written = [
        c.value for row in openpyxl.load_workbook(path)["long"].rows for c in row if c.data_type == "f"
    ]
    assert all(len(each) <= 8192 and each.count("(") <= 64 and each.count(",") < 255 for each in written)
    assert front(stored(path))["Recomputed here"] == 100


def test_untaken_cases_are_dropped_to_fit_and_give_no_number(made):
    taken, same, other = (front(made[1][name]) for name in ("taken", "same_case", "other_case"))
    assert "only the cases that the run took" in taken["Cases left out"]
    assert [each["Recomputed here"] for each in (taken, same, other)] == [200, 60, "#N/A"]
    assert "Cases left out" not in front(made[1]["totals"])


def test_a_long_amount_fits_its_column(plants, tmp_path):
    sheet = openpyxl.load_workbook(
        tariff.workbook(plants, "long_amount", out=tmp_path / "a.xlsx")
    ).worksheets[1]
    result = next(cell for row in sheet.rows for cell in row if cell.value == "Value\n(USD)")
    columns = [each for each in sheet.column_dimensions.values() if each.min <= result.column < each.max]
    assert columns[0].width > len("33,333,333.33333333")  # the run's value, next to it, is as wide


def test_a_charge_too_large_names_one_that_fits(plants, tmp_path, monkeypatch):
    monkeypatch.setattr(ledger, "MOST_CELLS", 30)
    with pytest.raises(tariff.TariffError, match="too large for a workbook") as caught:
        tariff.workbook(plants, "all_modes", out=tmp_path / "a.xlsx")
    assert not any(tmp_path.iterdir())
    mode, plant = re.search(r"`modes mode=(\w+) 'plant=(.+?)'`", str(caught.value)).groups()
    assert tariff.workbook(plants, "modes", {"mode": mode, "plant": plant}, out=tmp_path / "a.xlsx").exists()


def test_refusals_leave_files_alone(tmp_path):
    run = tariff.run(PLANTS, PLANTS / "plants.csv", out=tmp_path / "run", **DAYS)
    path = tariff.workbook(run.folder, "capped", out=tmp_path / "a.xlsx")
    before = path.read_bytes()
    for out, said in (
        (path, "already exists"),
        (run.folder / "a.xlsx", "inside the run"),
        ("a.xls", ".xlsx"),
    ):
        with pytest.raises(tariff.TariffError, match=said):
            tariff.workbook(run, "totals", out=out)
    with pytest.raises(tariff.TariffError, match="has no value for plant=A"):
        tariff.workbook(run, "refund", {"plant": "A"}, out=path, overwrite=True)
    openpyxl.Workbook().save(tmp_path / "statement.xlsx")
    with pytest.raises(tariff.TariffError, match="is not a charge's workbook"):
        tariff.workbook(run, "totals", out=tmp_path / "statement.xlsx", overwrite=True)
    assert path.read_bytes() == before
    assert front(stored(tariff.workbook(run, "totals", out=path, overwrite=True)))["Recomputed here"] == 600
