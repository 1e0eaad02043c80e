import io
from zipfile import ZipFile

import pandas as pd
import pytest

import tariff
from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, rows, tcc_program

COLUMNS = "hour: hour, location: {type: text, alias: ptid}, ptid: {type: text, optional: true}, " + ", ".join(
    f"{name}: USD/MWh" for name in ("lbmp", "losses", "posted_congestion")
)
INPUTS = f"""
ahead: {{reader: nyiso/day-ahead-prices, key: [location, hour], columns: {{{COLUMNS}}}}}
hourly: {{reader: nyiso/real-time-prices, key: [location, hour], columns: {{{COLUMNS}}}}}
intervals:
  reader: nyiso/real-time-intervals
  key: [location, interval_end]
  columns: {{{COLUMNS}, interval_end: time}}
"""
POSTED = """\
Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)
11/04/2024 00:00,A,1,30.10,0.10,0.00
11/04/2024 00:00,B,2,42.70,0.20,-12.50
"""


def as_gridstatus(text, market="DAY_AHEAD_HOURLY"):
    """What gridstatus 0.37 makes of a posted file."""
    posted = pd.read_csv(io.StringIO(text))
    lmp, loss, congestion = (posted.iloc[:, at] for at in (3, 4, 5))
    stamps = posted.groupby("Name", group_keys=False)["Time Stamp"].apply(
        lambda each: pd.to_datetime(each).dt.tz_localize("America/New_York", ambiguous="infer")
    )
    length = pd.Timedelta(minutes=5 if "5_MIN" in market else 60)
    start = stamps - length if "5_MIN" in market else stamps
    times = {"Time": start, "Interval Start": start, "Interval End": start + length}
    names = {"Market": market, "Location": posted["Name"], "Location Type": "Zone"}
    prices = {
        "LMP": lmp,
        "Energy": (lmp - loss + congestion).round(2),
        "Congestion": -congestion,
        "Loss": loss,
    }
    return pd.DataFrame(times | names | prices).sort_values(["Interval Start", "Location"])


def prices(table, *data):
    found = load_inputs(program_with(INPUTS), data).dataset.tables[table]
    return {
        name: column.tolist() for name, column in found.columns.items() if name not in ("ptid", "location")
    }


@pytest.mark.parametrize(
    ("kind", "market", "table"),
    [
        ("damlbmp", "DAY_AHEAD_HOURLY", "ahead"),
        ("rtlbmp", "REAL_TIME_HOURLY", "hourly"),
        ("realtime", "REAL_TIME_5_MIN", "intervals"),
    ],
)
def test_the_day_that_clocks_go_back_equals_the_posted_file(shared, tmp_path, kind, market, table):
    with ZipFile(shared / f"nyiso/{kind}_zone/20241101{kind}_zone_csv.zip") as archive:
        posted = tmp_path / archive.extract(f"20241103{kind}_zone.csv", tmp_path)
    frame = as_gridstatus(posted.read_text(), market)
    in_utc = frame.assign(**{name: frame[name].dt.tz_convert("UTC") for name in frame.columns[:3]})
    in_utc.iloc[::-1].to_csv(tmp_path / "saved.csv")
    expected = prices(table, posted)
    assert any(expected["posted_congestion"])
    assert prices(table, {table: frame}) == expected
    assert prices(table, tmp_path / "saved.csv", posted) == prices(table, tmp_path / "saved.csv") == expected


def test_a_run_is_replayed_and_explains_the_sign(cli):
    tccs = pd.DataFrame([["T", "H", "A", "B", 2, "2024-11-04", "2024-11-04"]])
    tccs.columns = ["tcc", "holder", "poi", "pow", "mw", "start", "end"]
    heading, body = POSTED.split("\n", 1)
    day = "".join(body.replace("00:00", f"{hour:02}:00") for hour in range(24))
    frames = {"tccs": tccs, "day_ahead_prices": as_gridstatus(f"{heading}\n{day}")}
    run = tariff.run("nyiso/tcc", frames, out="run")
    assert run.record["outputs"]["holder_payment"]["total"] == "600.00"  # 2 MW x 24 h x $12.50
    assert cli("verify", "run").status == 0
    said = " ".join(
        str(tariff.explain(run, "congestion", {"location": "B", "hour": "2024-11-04 00:00"})).split()
    )
    assert "From gridstatus, it is the column Congestion negated" in said
    assert "posted_congestion = -12.5" in said


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Market": "REAL_TIME_HOURLY"}, "its `Market` is REAL_TIME_HOURLY"),
        ({"Market": ["DAY_AHEAD_HOURLY", "REAL_TIME_HOURLY"]}, "`Market` holds"),
        ({"Market": ["DAY_AHEAD_HOURLY", None]}, "`Market` is blank"),
        ({"Congestion": [0, -12.5]}, "sign of `Congestion` is in doubt"),
        ({"Congestion": [0, None]}, "`Congestion`, the value is blank"),
    ],
)
def test_a_frame_in_doubt_is_refused(change, cause):
    frames = {"day_ahead_prices": as_gridstatus(POSTED).assign(**change)}
    (problem,) = problems(load_inputs, tcc_program(), [frames])
    assert cause in problem.cause


@pytest.mark.parametrize("market", ["REAL_TIME_HOURLY", "REAL_TIME_5_MIN", "REAL_TIME_15_MIN"])
def test_another_market_is_not_used(tmp_path, market):
    as_gridstatus(POSTED, market).to_csv(tmp_path / "prices.csv")
    (unused,) = load_inputs(tcc_program(), [tmp_path]).unused
    assert market in unused.reason


def test_an_accountants_number_is_negated_too():
    frame = as_gridstatus(POSTED).assign(Congestion=["($1.00)", "$12.50"], Energy=[31, 30])
    dataset = load_inputs(tcc_program(), [{"day_ahead_prices": frame}]).dataset
    assert dataset.tables["day_ahead_prices"].columns["posted_congestion"].tolist() == [1, -12.5]
    assert rows(dataset, "day_ahead_prices", "location") == [("A",), ("B",)]


def test_a_frame_that_differs_from_a_file_names_both(tmp_path):
    (tmp_path / "damlbmp.csv").write_text(POSTED.replace("42.70", "42.71"))
    (problem,) = problems(load_inputs, tcc_program(), [tmp_path, {"day_ahead_prices": as_gridstatus(POSTED)}])
    assert problem.file == "day_ahead_prices.csv"
    assert "damlbmp.csv:3" in problem.cause
