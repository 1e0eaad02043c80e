"""nyiso/tcc on NYISO's real prices."""

import csv
import os
import random
from collections import Counter, defaultdict
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from zipfile import ZipFile

import tariff

NOVEMBER = "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip"


def test_november_2024_equals_the_case_and_is_explained(cli, shared):
    said = cli("run", "nyiso/tcc", shared / "cases/tcc/input", shared / NOVEMBER, "--out", "run")
    assert (said.status, said.err) == (0, "")
    for name in ("tcc_payment.csv", "holder_payment.csv"):
        assert Path("run", name).read_text() == (shared / "cases/tcc/expected" / name).read_text()

    said = cli("explain", "run", "hourly_payment", "tcc=T002", "hour=2024-11-03 01:00 EST")
    assert said.status == 0
    # The day's third block of 15 zones is lines 32 to 46, with CAPITL first and H Q fifth.
    for fact in ("209.9 MW", "20.2.3", "tccs.csv:3", "03damlbmp_zone.csv:32", "03damlbmp_zone.csv:36"):
        assert fact in said.out


def test_a_missing_price_is_named_and_nothing_is_written(cli, shared):
    with ZipFile(shared / NOVEMBER) as archive:
        archive.extractall("prices")
    day = Path("prices/20241112damlbmp_zone.csv")
    lines = day.read_text().splitlines(keepends=True)
    day.write_text("".join(line for line in lines if not line.startswith("11/12/2024 17:00,CAPITL,")))
    said = cli("run", "nyiso/tcc", shared / "cases/tcc/input", "prices", "--out", "run")
    assert said.status == 2
    assert "CAPITL" in said.err
    assert "2024-11-12 17:00 EST" in said.err
    assert os.listdir() == ["prices"]


def posted_congestion(zips):
    """By zone and day, each hour's value in the order posted, which needs no time zone."""
    posted = defaultdict(list)
    for path in zips:
        with ZipFile(path) as archive:
            for name in archive.namelist():
                for stamp, zone, *_, value in list(csv.reader(archive.read(name).decode().splitlines()))[1:]:
                    posted[zone, date(int(stamp[6:10]), int(stamp[:2]), int(stamp[3:5]))].append(
                        Decimal(value)
                    )
    return posted


def test_all_of_2017_equals_an_independent_calculation(shared, tmp_path):
    zips = sorted((shared / "nyiso/damlbmp_zone").glob("2017*.zip"))
    posted = posted_congestion(zips)
    zones, pick = sorted({zone for zone, _ in posted}), random.Random(2017)
    year = [date(2017, 1, 1) + timedelta(days) for days in range(365)]
    rows, by_tcc, by_holder = ["tcc,holder,poi,pow,mw,start,end"], Counter(), Counter()
    for number in range(30):
        tcc, holder, mw = f"T{number}", f"H{number % 4}", Decimal(pick.randint(1, 3000)) / 10
        source, sink = pick.sample(zones, 2)
        term = year if number < 10 else year[slice(*sorted(pick.sample(range(366), 2)))]
        rows.append(f"{tcc},{holder},{source},{sink},{mw},{term[0]},{term[-1]}")
        for day in term:
            hours = zip(posted[source, day], posted[sink, day], strict=True)
            paid = sum((mw * (poi - pow_)).quantize(Decimal("0.01"), ROUND_HALF_UP) for poi, pow_ in hours)
            by_tcc[tcc, f"{day:%Y-%m}"] += paid
            by_holder[holder, f"{day:%Y-%m}"] += paid
    (tmp_path / "tccs.csv").write_text("\n".join(rows))

    run = tariff.run("nyiso/tcc", tmp_path / "tccs.csv", *zips)

    assert run.record["period"] == {"from": "2017-01-01", "to": "2017-12-31"}
    for name, expected in (("tcc_payment", by_tcc), ("holder_payment", by_holder)):
        assert {(who, month): value for who, month, value in run.outputs[name].values} == dict(expected)
