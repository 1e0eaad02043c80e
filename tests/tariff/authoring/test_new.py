"""`tariff new`, alone and on made-up files."""

from datetime import datetime
from pathlib import Path

import pytest
import yaml

import tariff


@pytest.fixture(autouse=True)
def _in_a_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def drafted(files):
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")
    return yaml.safe_load((tariff.new("mine", *files) / "rulebook.yaml").read_text("utf-8"))["inputs"]


def result(name):
    return Path("mine-run", f"{name}.csv").read_text(encoding="utf-8-sig").splitlines()[1:]


def test_the_starter_checks_and_runs(cli):
    step = cli("new", "mine", "--json").json["next"]
    assert cli("check", "mine").status == cli("test", "mine", "--cases", 0).status == 0
    assert cli(*step[1:]).status == 0
    assert "190.75" in result("bill")[0]  # (28 x 40 + 406) kWh at $0.125
    assert "already exists" in cli("new", "mine").err


@pytest.mark.slow
def test_the_starter_passes_every_test(cli):
    assert cli("test", tariff.new("mine")).status == 0


def test_a_draft_reads_its_files_and_misses_a_row(cli):
    heading = "Meter ID,Class,Interval Start,Energy (kWh),Price ($/MWh),Note\n"
    rows = [f"007,home,2025-01-0{{0}} {t // 4:02}:{t % 4 * 15:02},2,30.5,\n" for t in range(96)]
    files = {f"Readings {day}.csv": heading + "".join(rows).format(day) for day in (1, 2)}
    files["Readings 2.csv"] += "Total,,,192,,\n"
    table = drafted(files)["readings"]
    assert table["key"] == ["meter_id", "interval_start"]
    assert table["columns"] == {
        "meter_id": "text",
        "class": "text",
        "interval_start": "interval_15min",
        "energy": {"type": "kWh", "headers": ["Energy (kWh)"]},
        "price": {"type": "USD/MWh", "headers": ["Price ($/MWh)"]},
        "note": {"type": "text", "optional": True},
    }
    assert Path("mine/rulebook.yaml").read_text().count("# guess") == 9
    assert cli("run", "mine", *files, "--out", "mine-run").status == 0
    assert result("total_energy_of_readings")[0].startswith("384")
    Path("Readings 1.csv").write_text(heading + "".join(rows[1:]).format(1))
    assert len(tariff.run("mine", *files).findings) == 1


def test_a_draft_takes_read_settings_and_passes_them_on(cli):
    rows = "".join(f"Été,2025-01-01 {hour:02}:00,2\n" for hour in range(1, 24)) + "Été,2025-01-02 00:00,2\n"
    Path("use.csv").write_text("Site,Hour ending,Energy (kWh)\n" + rows, "cp1252")
    read = ["--read", "encoding=cp1252", "--read", "hours=ending"]
    assert "no files" in cli("new", "mine", *read).err
    step = cli("new", "mine", "use.csv", *read, "--json").json["next"]
    assert "hour_ending: hour" in Path("mine/rulebook.yaml").read_text("utf-8")
    assert cli(*step[1:]).status == 0
    assert result("total_energy_of_use")[0].startswith("48")


def test_awkward_headings_and_a_workbook(cli):
    from openpyxl import Workbook

    book = Workbook()
    book.active.title = "Load"
    for row in (["Made-up load"], ["Hour", "load_mw"], *([datetime(2025, 1, 1, h), 1.5] for h in range(24))):
        book.active.append(row)
    rates = book.create_sheet("Month")
    for row in (["Month", "Value", "Share %", "Fee"], ["2025-01", 3, 5, "$1,200.50"]):
        rates.append(row)
    book.save("book.xlsx")
    Path("days.csv").write_text(
        'for;"a: #b";Größe;Cost per MWh;2024;rule\nx;yes;1,5;2;3;a\ny;no;2,5;2;4;b\n', "utf-8"
    )
    Path("blocks.csv").write_text("block,kwh\n1,10\n2,10\n")
    step = cli("new", "mine", "book.xlsx", "days.csv", "blocks.csv", "--json").json["next"]
    inputs = yaml.safe_load(Path("mine/rulebook.yaml").read_text("utf-8"))["inputs"]
    assert inputs["table_days"]["columns"]["cost_per_mwh"] == "number"
    ran = cli(*step[1:], "--from", "2025-01-01", "--to", "2025-01-01")
    assert ran.status == 0, ran
    assert result("total_fee_of_month_table")[0].startswith("1200.5")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,kWh\nx,1\nx,2\n", "tell these rows apart"),
        ("1,2\n3,4\n", "no headings"),
        ("a,A\nx,y\n", "same heading"),
    ],
)
def test_a_file_that_cannot_be_drafted_leaves_nothing(text, cause):
    with pytest.raises(tariff.TariffError, match=cause):
        drafted({"bad.csv": text})
    assert not Path("mine").exists()
