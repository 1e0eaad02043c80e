import pytest

import tariff
from tests.tariff.inputs.described.books import book, loaded, refusal, rows

ENDING = "columns: {hour: {date: Date, hour_ending: HE}}"
AUTUMN = ["2024-11-03 01:00 CDT, 1 MW", "2024-11-03 01:00 CST, 2 MW"]


@pytest.mark.parametrize(
    ("time", "text", "expected"),
    [
        ("hour_ending: T", "T,mw\n07/31/2024 24:00,2", ["2024-07-31 23:00 CDT, 2 MW"]),
        ("hour_ending: T, repeated_mark: DST", "T,mw\n2024-11-03 02:00,1\n2024-11-03 02:00 DST,2", AUTUMN),
        ("date: D, hour_ending: H", "D,H,mw\n2024-11-25,1,1", ["2024-11-25 00:00 CST, 1 MW"]),
        ("date: D, hour_beginning: H", "D,H,mw\n2024-11-25,1,1", ["2024-11-25 01:00 CST, 1 MW"]),
        ("date: D, hour_ending: H", "D,H,mw\n2024-11-03,02*,2\n2024-11-03,02,1", AUTUMN),
        ("date: D, hour_ending: H", "D,H,mw\n2024-11-03,2,1\n2024-11-03,2X,2", AUTUMN),
        ("date: D, hour_ending: H, repeated: F", "D,H,F,mw\n2024-11-03,2,N,1\n2024-11-03,2,Y,2", AUTUMN),
        ("date: D, hour_ending: H, counted: true", "D,H,mw\n2024-11-03,2,1\n2024-11-03,3,2", AUTUMN),
        ("ending: T, zone_column: Z", "T,Z,mw\n2024-11-03 02:00,CDT,1\n2024-11-03 02:00,CST,2", AUTUMN),
        ("ending: T", "T,mw\n2024-11-03 01:00 CST,1\n2024-11-03 08:00Z,2", AUTUMN),
        ("beginning: T, zone: UTC", "T,mw\n2024-11-03 06:00,1\n2024-11-03 07:00,2", AUTUMN),
        ("beginning: T, zone: UTC-5", "T,mw\n2024-11-03 01:00,1\n2024-11-03 02:00,2", AUTUMN),
        ("date: D, hour_ending: H", "D,H,mw\n2024-03-10,2,1", ["2024-03-10 01:00 CST, 1 MW"]),
        ("date: D, hour_ending: H", "D,H,mw\n2024-03-10,3,1", ["2024-03-10 01:00 CST, 1 MW"]),
        ("date: D, hour_ending: H", "D,H,mw\n2024-03-10,4,1", ["2024-03-10 03:00 CDT, 1 MW"]),
    ],
)
def test_an_hour_is_read_as_the_layout_says(tmp_path, time, text, expected):
    assert rows(loaded(book(tmp_path, f"columns: {{hour: {{{time}}}}}"), {"f.csv": text})) == expected


@pytest.mark.parametrize(
    ("cells", "line", "cause"),
    [
        ("2024-11-03,2,1\n2024-11-03,2,1", 2, "happens twice"),
        ("2024-11-04,2X,1", 2, "does not repeat it"),
        ("2024-03-10,2,1\n2024-03-10,3,1", 3, "is the same hour as 02:00"),
        ("2024-11-25,0,1", 2, "run from 1 to 24"),
        ("2024-11-03,25,1", 2, "run from 1 to 24"),
        ("2024-11-25,1:30,1", 2, "not on the hour"),
        (",1,1", 2, "the date is blank"),
    ],
)
def test_a_doubtful_hour_is_refused(tmp_path, cells, line, cause):
    problem = refusal(book(tmp_path, ENDING), {"f.csv": f"Date,HE,mw\n{cells}"})
    assert (problem.line, cause in problem.cause) == (line, True), problem


def test_an_interval_is_numbered_within_its_hour(tmp_path):
    layout = "columns: {at: {date: D, hour_ending: H, interval: I, repeated: F}}"
    folder = book(tmp_path, layout, "key: [at], columns: {at: interval_15min, mw: MW}")
    found = loaded(folder, {"f.csv": "D,H,I,F,mw\n2024-11-03,2,4,N,1\n2024-11-03,2,1,Y,2"})
    assert rows(found) == ["2024-11-03 01:45 CDT, 1 MW", "2024-11-03 01:00 CST, 2 MW"]
    assert "not the number" in refusal(folder, {"f.csv": "D,H,I,F,mw\n2024-11-03,2,5,N,1"}).cause


@pytest.mark.parametrize(
    ("read", "hour"),
    [({"zone": "utc"}, "06:00"), ({"hours": "ending"}, "11:00"), ({"t.csv:zone": "EST"}, "11:00")],
)
def test_read_states_the_times_of_a_table_in_its_own_columns(tmp_path, read, hour):
    found = loaded(book(tmp_path, ""), {"t.csv": "hour,mw\n2024-11-25 12:00,1"}, read)
    assert rows(found) == [f"2024-11-25 {hour} CST, 1 MW"]


def test_read_refuses_an_unknown_zone(tmp_path):
    assert "not a time zone" in refusal(book(tmp_path, ""), {}, {"zone": "Eastern"}).cause


def test_a_heading_that_says_utc_is_believed_with_a_warning(shared):
    case = shared / "faults/layouts/pjm"
    run = tariff.run(case, case / "data")
    assert run.read("energy.csv").decode().split()[1:] == ["2024-05,100", "2024-06,7"]
    assert any("--read zone=UTC" in str(warning) for warning in run.record["warnings"])


@pytest.mark.parametrize(("file", "count"), [("autumn.csv", 5), ("spring.csv", 2)])
def test_utc_stamps_load_through_the_clock_changes(tmp_path, shared, file, count):
    table = "key: [hour], columns: {hour: {type: hour, headers: datetime_beginning_utc}, mw: MW}"
    text = (shared / "faults/layouts/pjm" / file).read_text()
    assert len(rows(loaded(book(tmp_path, "", table, "America/New_York"), {file: text}))) == count


@pytest.mark.parametrize(
    ("case", "read"), [("utc-stamps", {"zone": "UTC"}), ("hour-ending-stamps", {"hours": "ending"})]
)
def test_read_puts_shifted_prices_right(shared, case, read):
    day = {"from_day": "2025-06-18", "to_day": "2025-06-18"}
    run = tariff.run("nyiso/tcc", shared / "faults/layouts" / case, read=read, **day)
    assert "8760.00" in run.read("holder_payment.csv").decode()


def test_a_setting_for_all_files_spares_those_as_posted(shared):
    prices = next((shared / "nyiso").rglob("2024*damlbmp_zone*"))
    plain, spared = (tariff.run("nyiso/prices", prices, read=read) for read in ({}, {"zone": "UTC"}))
    assert spared.record["period"] == plain.record["period"]
    assert "was not applied" in str(spared.record["warnings"])


@pytest.mark.parametrize(
    ("file", "time", "first", "second"),
    [
        ("24-00.csv", "hour_ending: Hour Ending", "07-31 22:00 CDT", "07-31 23:00 CDT"),
        ("date-and-hour.csv", "date: Date, hour_ending: Hour", "11-25 00:00 CST", "11-25 01:00 CST"),
        (
            "dst-mark.csv",
            "hour_ending: Hour Ending, repeated_mark: DST",
            "11-03 01:00 CDT",
            "11-03 01:00 CST",
        ),
    ],
)
def test_the_hour_ending_cases(tmp_path, shared, file, time, first, second):
    files = {file: (shared / "faults/layouts/hour-ending" / file).read_text()}
    found = loaded(book(tmp_path, f"columns: {{mw: ERCOT, hour: {{{time}}}}}"), files)
    assert rows(found) == [f"2024-{first}, 1 MW", f"2024-{second}, 2 MW"]
