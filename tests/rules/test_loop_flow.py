"""Charges not borne by made-up circuitous transactions, on NYISO's real prices of November 2024."""

import csv
import random
from collections import Counter, defaultdict
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from pathlib import Path
from zipfile import ZipFile

import pytest

import tariff

DAY_AHEAD = "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip"
HOURLY = "nyiso/rtlbmp_zone/20241101rtlbmp_zone_csv.zip"
INTERVALS = "nyiso/realtime_zone/20241101realtime_zone_csv.zip"
FIXTURES = Path(__file__).parents[2] / "fixtures/nyiso/loop-flow"
SAMPLE = [
    FIXTURES / "transactions.csv",
    FIXTURES / "loop_flow_adjustments.csv",
    *FIXTURES.glob("*lbmp_zone.csv"),
]
HOURS = [datetime(2024, 11, 1, 4, tzinfo=UTC) + timedelta(hours=n) for n in range(721)]
PATH_1, PATH_5 = "NYISO,,IESO,PJM", "PJM,PJM,IESO,MISO"
AGAINST = {PATH_1: "MISO,IESO,,NYISO", PATH_5: "MISO,IESO,PJM,PJM"}
UNPRICED = ["NYISO,,PJM,PJM", "NYISO,,PJM,IESO"]


def posted(path, bus):
    """A bus's rows as posted: stamp, (LBMP, losses, congestion in the tariff's sign), file and line."""
    with ZipFile(path) as archive:
        for name in sorted(archive.namelist()):
            for line, row in enumerate(csv.reader(archive.read(name).decode().splitlines()), 1):
                if row[1] == bus:
                    yield row[0], (Fraction(row[3]), Fraction(row[4]), -Fraction(row[5])), f"{name}:{line}"


def by_hour(path, bus):
    """Each hour's rows as (weight, prices, place). Counts elapsed seconds, so needs no time zone."""
    if "realtime_zone" not in path.name:
        return [[(1, prices, place)] for _, prices, place in posted(path, bus)]
    hours, elapsed, last = defaultdict(list), 0, datetime(2024, 11, 1)
    for stamp, prices, place in posted(path, bus):
        end = datetime.strptime(stamp, "%m/%d/%Y %H:%M:%S")
        seconds = int((end - last).total_seconds()) % 3600  # undoes the clock's step back
        assert elapsed % 3600 + seconds <= 3600
        hours[elapsed // 3600].append((Fraction(seconds, 3600), prices, place))
        elapsed, last = elapsed + seconds, end
    return list(hours.values())


def spread(rows, hour, part):
    pjm, ontario = (sum(weight * prices[part] for weight, prices, _ in bus[hour]) for bus in rows)
    return pjm - ontario


@pytest.fixture(scope="module")
def schedules(tmp_path_factory):
    """A folder of made-up inputs, with each hour's net circuitous MW and adjustment."""
    folder, draw = tmp_path_factory.mktemp("schedules"), random.Random(1281)
    transactions = ["transaction,hour,entity,source,enters_from,leaves_to,sink,mw"]
    adjustments, megawatts = ["hour,adjustment"], []
    for hour in HOURS:
        net, adjustment = 0, draw.choice([0, 150, 400])
        for entity in "AB":
            mw = {
                route: draw.choice([0, draw.randint(1, 300)])
                for route in [*AGAINST, *AGAINST.values(), *UNPRICED]
            }
            net += sum(max(mw[path] - mw[against], 0) for path, against in AGAINST.items())
            transactions += [
                f"{entity}{n},{hour.isoformat()},{entity},{route},{mw[route]}"
                for n, route in enumerate(mw)
                if mw[route]
            ]
        adjustments.append(f"{hour.isoformat()},{adjustment}")
        megawatts.append((net, adjustment))
    (folder / "transactions.csv").write_text("\n".join(transactions) + "\n")
    (folder / "loop_flow_adjustments.csv").write_text("\n".join(adjustments) + "\n")
    return folder, megawatts


@pytest.mark.slow
@pytest.mark.parametrize("real_time", [HOURLY, INTERVALS])
def test_november_2024_equals_an_independent_calculation_and_is_explained(shared, schedules, real_time):
    folder, megawatts = schedules
    ahead, real = ([by_hour(shared / path, bus) for bus in ("PJM", "O H")] for path in (DAY_AHEAD, real_time))
    expected, totals = {}, Counter()
    for n, (net, adjustment) in enumerate(megawatts):
        amounts = {
            "day-ahead congestion": adjustment * spread(ahead, n, 2),
            "day-ahead losses": adjustment * spread(ahead, n, 1),
            "real-time congestion": (net - adjustment) * spread(real, n, 2),
            "real-time losses": (net - adjustment) * spread(real, n, 1),
        }
        whole = adjustment * spread(ahead, n, 0) + (net - adjustment) * spread(real, n, 0)
        assert abs(sum(amounts.values()) - whole) <= Fraction("0.03") * (adjustment + abs(net - adjustment))
        expected |= {(HOURS[n].timestamp(), category): value for category, value in amounts.items()}
        totals.update(amounts)

    before_the_ban = {"circuitous_ban_from": "2024-12-01"}
    run = tariff.run(
        "nyiso/loop-flow", folder, shared / DAY_AHEAD, shared / real_time, settings=before_the_ban
    )
    assert run.findings.empty
    assert run.outputs["uplift_excluded"].empty
    hourly = run.outputs["hourly_uplift"].itertuples()
    assert {(row.hour.timestamp(), row.category): Fraction(row.value) for row in hourly} == expected
    assert {row.category: Fraction(row.value) for row in run.outputs["total_uplift"].itertuples()} == totals
    assert all(totals.values())

    repeated = 50  # the second 01:00 of 3 November
    for category in totals:
        key = {"hour": "2024-11-03 01:00 EST", "category": category}
        text = tariff.explain(run, "hourly_uplift", key, depth=20, terms=50).text
        assert f"loop_flow_adjustments.csv:{repeated + 2}" in text
        for bus in ahead if category.startswith("day-ahead") else real:
            assert all(place in text for *_, place in bus[repeated])


def test_a_total_is_explained_down_to_the_price_rows():
    run = tariff.run("nyiso/loop-flow", *SAMPLE, FIXTURES / "uplift_exclusions.csv")
    for category in run.outputs["total_uplift"]["category"]:
        text = tariff.explain(run, "total_uplift", {"category": category}, depth=20).text
        file = "damlbmp_zone.csv" if category.startswith("day-ahead") else "rtlbmp_zone.csv"
        assert all(f"{file}:{line}" in text for line in range(2, 6))


def test_an_incomplete_hour_stops_the_run_unless_the_user_excludes_it(cli):
    said = cli("run", "nyiso/loop-flow", *SAMPLE, "--out", "run")
    assert said.status == 2
    assert "2008-06-02 02:00 EDT" in said.err
    assert "exclude_incomplete_hours" in said.err
    assert not Path("run").exists()

    said = cli("run", "nyiso/loop-flow", *SAMPLE, "--set", "exclude_incomplete_hours=true", "--out", "run")
    assert said.status == 1
    assert [each["kind"] for each in tariff.open_run("run").record["findings"]] == ["gap"]
    assert "no loop-flow adjustment" in Path("run/uplift_excluded.csv").read_text()
    assert len(tariff.open_run("run").outputs["hourly_uplift"]) == 23 * 4


def test_screening_needs_only_transactions():
    run = tariff.run("nyiso/loop-flow", FIXTURES / "transactions.csv")
    assert set(run.record["outputs"]) == {"circuitous_path", "net_path_mw"}
    assert list(run.outputs["net_path_mw"]["value"]) == [200, 50, 40, 40]
