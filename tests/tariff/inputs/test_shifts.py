"""Stamps that are likely misread. All data is made up, but for the real files that must raise no alarm."""

from datetime import datetime, timedelta

import pytest

import tariff
from tariff.inputs.loader import load_inputs
from tariff.inputs.read_settings import Reading
from tests.input_programs import problems, program_with

INPUTS = """
meters:
  key: [hour]
  columns: {hour: {type: hour, headers: [Hour Ending, HE, Hour Beginning]}, mw: MW}
samples: {key: [time], columns: {time: time, volts: number}}
"""
POSTED = """
prices: {reader: nyiso/real-time-intervals, key: [location, interval_end],
  columns: {location: text, interval_end: time, lbmp: USD/MWh}}
"""
HEADINGS = (
    "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)\n"
)


def stamps(start, count, minutes=60):
    return [datetime.fromisoformat(start) + timedelta(minutes=minutes * step) for step in range(count)]


def meters(start, count, top="hour,mw"):
    return top + "\n" + "".join(f"{stamp},1\n" for stamp in stamps(start, count))


@pytest.fixture
def notes(tmp_path):
    def load(*texts, read=None, inputs=INPUTS, name="x"):
        for number, text in enumerate(texts):
            (tmp_path / f"{name}{number}.csv").write_text(text)
        return load_inputs(program_with(inputs), [tmp_path], Reading.checked(read)).notes

    return load


@pytest.fixture
def prices(tmp_path):
    """Three days whose congestion is 1, 2, ... 72 USD/MWh, and 10 MW on one of them."""

    def write(start, day="2025-06-18"):
        lines = (
            f"{at:%m/%d/%Y %H:%M},N.Y.C.,61761,{30 + n},0,{-n}\n{at:%m/%d/%Y %H:%M},WEST,61752,30,0,0\n"
            for n, at in enumerate(stamps(start, 72), 1)
        )
        (tmp_path / "damlbmp_zone.csv").write_text(HEADINGS + "".join(lines))
        (tmp_path / "tccs.csv").write_text(
            f"tcc,holder,poi,pow,mw,start,end\nT,A,WEST,N.Y.C.,10,{day},{day}\n"
        )
        return tmp_path

    return write


@pytest.mark.parametrize(
    ("start", "name", "value", "late"),
    [
        ("2025-06-17 04:00", "zone", "UTC", "4 hours late"),
        ("2025-06-17 01:00", "hours", "ending", "1 hour late"),
    ],
)
def test_the_setting_that_a_warning_names_gives_the_right_payment(prices, start, name, value, late):
    warning = tariff.run("nyiso/tcc", prices(start)).record["warnings"][0]
    assert f"add --read damlbmp_zone.csv:{name}={value}" in warning and late in warning
    run = tariff.run("nyiso/tcc", prices(start), read={f"damlbmp_zone.csv:{name}": value})
    assert "--read" not in str(run.record["warnings"])
    assert f",{10 * sum(range(25, 49))}.00" in run.read("tcc_payment.csv").decode()


def test_a_missing_price_names_the_shift_that_explains_it(prices):
    problem = problems(tariff.run, "nyiso/tcc", prices("2025-06-17 04:00", "2025-06-17"))[0]
    assert any("--read zone=UTC" in note for note in problem.notes)


@pytest.mark.parametrize(
    ("text", "setting"),
    [
        (meters("2025-01-10 05:00", 24), "add --read x0.csv:zone=UTC;"),
        (meters("2025-06-10 05:00", 24), "add --read x0.csv:zone=UTC --read x0.csv:hours=ending;"),
        (meters("2025-06-10 01:00", 40), "add --read x0.csv:hours=ending;"),
        (meters("2025-06-10 09:00", 2, "Hour Ending,mw"), "add --read x0.csv:hours=ending;"),
        (meters("2025-06-10 09:00", 2, "HE,mw"), "add --read x0.csv:hours=ending;"),
        (meters("2025-06-10 09:00", 2, "All times GMT\nhour,mw"), "add --read x0.csv:zone=UTC;"),
        ("hour,mw,Time Zone\n2025-06-10 09:00,1,UTC\n", "add --read x0.csv:zone=UTC;"),
        ("time,volts\n" + "".join(f"{at},1\n" for at in stamps("2025-06-10 04:05", 288, 5)), "zone=UTC;"),
    ],
    ids=range(8),
)
def test_a_sign_of_a_shift_is_told_until_a_setting_settles_it(notes, text, setting):
    (note,) = notes(text)
    assert setting in note
    assert not notes(text, read={"zone": "America/New_York", "hours": "beginning"})


@pytest.mark.parametrize(
    "texts",
    [
        [meters("2025-06-10 00:00", 48, "Hour Beginning,mw")],
        [meters("2025-06-10 01:00", 47)],  # lacks one row
        [meters("2025-06-10 04:00", 3)],
        [meters("2025-06-10 00:00", 25), meters("2025-06-11 00:00", 25)],  # each includes both ends
        [meters("2025-06-10 04:00", 20), meters("2025-06-11 00:00", 15)],  # daily files of events
        ["Written 09:00 UTC\nhour,mw\n2025-06-10 09:00-04:00,1\n"],
    ],
    ids=range(6),
)
def test_sound_hours_raise_no_alarm(notes, texts):
    assert not notes(*texts)


def test_shifted_files_are_told_once(notes):
    (note,) = notes(*(meters(f"2025-06-{day} 01:00", 24) for day in (10, 11, 20)))
    assert note.startswith("x0.csv (and 2 more files)") and "add --read hours=ending" in note


@pytest.mark.parametrize(("clock", "warnings"), [("%H:%M:%S", 0), ("%H:%M", 1)])
def test_intervals_without_seconds(notes, clock, warnings):
    lines = "".join(f"{at:%m/%d/%Y {clock}},WEST,61752,1,0,0\n" for at in stamps("2025-06-17 00:05", 288, 5))
    found = notes(HEADINGS + lines, inputs=POSTED, name="realtime_zone")
    assert ["no seconds" in note for note in found] == [True] * warnings


@pytest.mark.parametrize(("last", "warnings"), [("09:50", 0), ("09:47", 1), ("09:47:10", 0)])
def test_an_uneven_step_betrays_lost_seconds_in_an_own_table(notes, last, warnings):
    lines = "".join(f"{at:%Y-%m-%d %H:%M},1\n" for at in stamps("2025-06-17 09:00", 10, 5))
    assert len(notes(f"time,volts\n{lines}2025-06-17 {last},1\n")) == warnings


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "reader", "key"),
    [
        ("damlbmp_zone", "day-ahead-prices", {"location": "text", "hour": "hour"}),
        ("rtlbmp_zone", "real-time-prices", {"location": "text", "hour": "hour"}),
        ("realtime_zone", "real-time-intervals", {"location": "text", "interval_end": "time"}),
        ("palIntegrated", "integrated-load", {"zone": "text", "hour": "hour"}),
        ("isolf", "load-forecast", {"posted_on": "day", "hour": "hour"}),
    ],
)
def test_posted_files_raise_no_alarm(shared, folder, reader, key):
    program = program_with(f"t: {{reader: nyiso/{reader}, key: {list(key)}, columns: {key}}}")
    inputs = load_inputs(program, [shared / "nyiso" / folder])
    assert len(inputs.dataset.tables["t"])
    assert not [note for note in inputs.notes if "If so, add" in note or "no seconds" in note]
