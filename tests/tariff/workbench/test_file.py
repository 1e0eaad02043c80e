"""The File screen's requests. The dockets and the filings are made up."""

import pytest

import tariff

FORM = {
    "docket": "MADE-UP-1",
    "version": "",
    "status": "filed",
    "filed": "2024-11-20",
    "effective": "2024-11-04",
}
FEE = "?rulebook=mine&version=fee"
LESS_A_FEE = "  - round(tcc.mw * 1 h * 0.10 USD/MWh, 0.01 USD)\n"


@pytest.fixture
def file(root):
    book = tariff.init("nyiso/tcc", root / "mine")
    return tariff.amend(book, "fee", "hourly_payment", filed="2024-11-20", effective="2024-11-04")


def test_a_mistake_in_the_form_leaves_no_copy(client, finish, root):
    reply = finish(client.post("/file/amend?rulebook=nyiso/tcc", data=FORM | {"rule": "hourly_paymnt"}))
    assert "hourly_payment" in reply["errors"][0]["remedy"]
    assert list(root.rglob("*.yaml")) == []


def test_a_filing_on_an_imported_rule_is_priced_on_the_importers_bills(client, finish, root):
    book = tariff.init("nyiso/tcc", root / "mine")
    reply = finish(client.post("/file/amend?rulebook=mine", data=FORM | {"rule": "congestion"}))
    assert reply["go"] == "/file/edit?rulebook=mine/prices&version=MADE-UP-1"
    file = book / "prices/MADE-UP-1.tariff"
    file.write_text(file.read_text().rpartition("  = ")[0] + "  = 0 USD/MWh\n")
    form = {"data": "mine/data", "from": "2024-11-04", "to": "2024-11-04"}
    reply = finish(client.post(reply["go"].replace("edit", "impact"), data=form))
    assert 'id="impact-holder_payment"' in reply["html"]
    assert '<p class="figure">0.00</p>' in reply["html"]


def test_errors_and_values_are_those_of_the_unsaved_text(client, file):
    saved = file.read_text()
    asked = {"text": saved.replace("tcc.mw", "tcc.mww"), "at": 0}
    (mistake,) = client.post(f"/file/edit/look{FEE}&file=fee.tariff", json=asked).json["mistakes"]
    assert "mww" in asked["text"][mistake["start"] : mistake["end"]]
    flat = saved.rpartition("  = ")[0] + "  = tcc.mw * 1 h * 2 USD/MWh\n"
    asked = {"text": flat, "rule": "hourly_payment", "data": "mine/data", "row": 0}
    assert "<strong>100.00 USD" in client.post(f"/file/edit/values{FEE}", json=asked).json["html"]  # 50 MW
    assert file.read_text() == saved


@pytest.mark.parametrize(("days", "difference"), [("effective", "-120.00"), ("every", "-365.00")])
def test_the_impact_follows_the_effective_date_unless_asked(client, finish, file, days, difference):
    """50 MW at $0.10, for the 24 hours of 4 November or the 73 of the whole sample."""
    file.write_text(file.read_text() + LESS_A_FEE)
    form = {"data": "mine/data", "from": "", "to": "", "days": days}
    assert difference in finish(client.post(f"/file/impact{FEE}", data=form))["html"]


def test_a_run_lends_its_data(client, finish, file, root):
    tariff.run("nyiso/tcc", root / "mine/data", out=root / "billed")
    file.write_text(file.read_text() + LESS_A_FEE)
    form = {"data": "billed", "from": "", "to": ""}
    assert "-120.00" in finish(client.post(f"/file/impact{FEE}", data=form))["html"]


def test_a_broken_filing_can_still_be_opened(client, file):
    file.write_text("rule x = (")
    page = client.get("/file/?rulebook=mine")
    assert "Correct this" in page.text and "version=fee" in page.text
    assert client.get(f"/file/edit{FEE}").status_code == 200
