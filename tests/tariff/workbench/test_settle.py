import io
import json
import shlex
from html import unescape
from urllib.parse import parse_qsl, urlsplit

import pytest
from werkzeug.datastructures import MultiDict

import tariff
from tests.tariff.workbench.journeys import checked, choose_tcc_rules, drop, link, press

HEADINGS = "tcc,holder,poi,pow,mw,start,end\n"
CONTRACT = "T1,A,WEST,N.Y.C.,2,2024-11-01,2024-11-03\n"
# Made up: N.Y.C. is dearer by $3 in each hour.
PRICES = (
    "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)\n"
)


def prices(day):
    rows = ("WEST,61752,20,0,0", "N.Y.C.,61761,23,0,-3")
    return PRICES + "".join(f"11/{day:02}/2024 {hour:02}:00,{row}\n" for hour in range(24) for row in rows)


def upload(client, address, files):
    sent = [(io.BytesIO(text.encode()), name) for name, text in files.items()]
    reply = client.post(f"/settle/files?{urlsplit(address).query}", data={"files": sent}).json
    assert "errors" not in reply, reply["errors"]
    return reply["go"]


def fields(address, **more):
    return MultiDict([*parse_qsl(urlsplit(address).query), *more.items()])


@pytest.fixture
def address(client):
    files = {"tccs.csv": HEADINGS + CONTRACT, "20241101damlbmp_zone.csv": prices(1)}
    return upload(client, "?rulebook=nyiso/tcc", files)


def test_a_corrected_file_takes_the_place_of_the_first_which_is_kept(client, finish, root, address):
    address = upload(client, address, {"tccs.csv": HEADINGS + CONTRACT.replace(",2,", ",5,")})
    assert finish(client.post("/settle/run", data=fields(address, name="x"))) == {"go": "/trace/?run=runs/x"}
    assert tariff.open_run(root / "runs/x").record["outputs"]["holder_payment"]["total"] == "360.00"  # 5*3*24
    assert (root / "data/nyiso-tcc/tccs.csv").read_text() == HEADINGS + CONTRACT


def test_the_command_shown_repeats_the_run(client, finish, root, address, cli, monkeypatch):
    address = upload(client, address, {"tccs.csv": HEADINGS.replace("mw", "Size") + CONTRACT})
    answer = {"answer.1": json.dumps({"tccs.csv:heading.mw": "Size"}), "from": "2024-11-01"}
    answer |= {"output": "hourly_payment", "set.month_end_margin": "1"}
    address = client.post("/settle/choose", data=fields(address, **answer)).json["go"]
    shown = client.get(address).text.partition('<pre class="command">')[2].partition("</pre>")[0]
    monkeypatch.chdir(root)
    cli(*shlex.split(unescape(shown))[1:])
    finish(client.post("/settle/run", data=fields(address, name="x")))
    assert (root / "runs/x/run.json").read_text() == (root / "runs/nyiso-tcc/run.json").read_text()
    record = tariff.open_run(root / "runs/x").record
    assert (record["outputs"]["hourly_payment"]["rows"], record["settings"]) == (
        24,
        {"month_end_margin": "1"},
    )


@pytest.mark.parametrize("change", [{"data": "../elsewhere"}, {"name": "../x"}, {"name": " "}])
def test_a_bad_name_is_refused_and_nothing_is_written(client, finish, root, address, change):
    reply = finish(client.post("/settle/run", data=fields(address, **({"name": "x"} | change))))
    assert reply["errors"][0]["remedy"]
    assert not list(root.parent.rglob("run.json"))


def test_a_bad_cell_has_the_commands_cause_and_stays_text(client, finish, root, address):
    address = upload(client, address, {"tccs.csv": HEADINGS + CONTRACT.replace(",2,", ",<b>,")})
    reply = finish(client.post(f"/settle/survey?{urlsplit(address).query}"))
    with pytest.raises(tariff.TariffError) as raised:
        tariff.run("nyiso/tcc", root / "data/nyiso-tcc-2")
    assert not reply["ready"]
    assert "<b>" in raised.value.problems[0].cause
    assert "&lt;b&gt;" in reply["html"] and "<b>" not in reply["html"]


@pytest.mark.slow
def test_questions_are_answered_and_a_gap_accepted_by_choices(page, served, tmp_path, accessible):
    choose_tcc_rules(page)
    accessible(page)
    contracts = tmp_path / "our book.csv"
    contracts.write_text("tcc;holder;poi;pow;Size;start;end\nT1;A;WEST;N.Y.C.;2;01/11/2024;02/11/2024\n")
    days = {day: tmp_path / f"202411{day:02}damlbmp_zone.csv" for day in (1, 2, 5)}
    for day, path in days.items():
        path.write_text(prices(day))
    drop(page, contracts, *days.values())
    accessible(page)
    for answer in ("Size", "The day: 01/02/2024 is 1 February"):
        page.get_by_role("radio", name=answer).check()
        checked(page, lambda: press(page, "Use this answer"))
    page.get_by_label("Last day").fill("2024-11-05")
    press(page, "Settle")
    checked(page, link(page, "accept a gap and settle again").click)
    page.get_by_role("checkbox", name="2024-11-03..2024-11-04").check()
    accessible(page)
    page.get_by_label("Name of the run").press("Enter")
    assert "accepted gap" in page.locator("#caution").inner_text()
    record = tariff.open_run(served.root / "runs/nyiso-tcc-2").record
    assert record["outputs"]["holder_payment"]["total"] == "288.00"  # 2 MW * $3 * 48 hours
    assert record["read"] == {"our book.csv:dates": "day-first", "our book.csv:heading.mw": "Size"}
    assert (len(record["accepted_gaps"]), record["findings"]) == (1, [])
