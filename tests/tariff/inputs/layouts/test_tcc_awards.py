import csv
import io
from decimal import ROUND_HALF_UP, Decimal
from zipfile import ZipFile

import pytest

import tariff
from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, rows, tcc_program

HEADINGS = (
    "Period ID,Period Name,Start Date,End Date,Period Duration (# of months),POI,POI Name,POI Zone,"
    "POW,POW Name,POW Zone,Award Type,TCCs Awarded,MCP ($/TCC-Period Duration)"
)
BID = "1,Made up,11/01/2024,11/30/2024,1,1,A,Z,2,B,Z,Bid,75,10.5"
OFFER = "1,Made up,11/01/2024,11/30/2024,1,1,A,Z,2,B,Z,Offer,5,10.5"
FOOTER = "Report Created:,10/08/2024 01:44:21"


def awards(*lines, round=1, version=1):
    titles = f'Summary of Awards\n\nMade up\nRound {round}\nVersion #{version}\n"Posted: October 1, 2024"\n\n'
    return (titles if round else "") + "\n".join([HEADINGS, *lines, "", FOOTER, ""])


@pytest.fixture
def load(tmp_path):
    def contracts(**files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return rows(
            load_inputs(tcc_program(), [tmp_path]).dataset, "tccs", "tcc", "holder", "poi", "pow", "mw"
        )

    return contracts


def test_like_rows_are_distinct_awards_and_a_sale_is_reversed(load):
    assert load(a=awards(BID, OFFER, BID)) == [
        ("Made up Round 1 #0001", "(all buyers)", "1", "2", "75 MW"),
        ("Made up Round 1 #0002", "(all buyers)", "1", "2", "75 MW"),
        ("Made up Round 1 #0003 (sold, so reversed)", "(all sellers)", "2", "1", "5 MW"),
    ]


def test_a_round_counts_once_in_any_order_and_rounds_add_up(load):
    assert len(load(a=awards(BID, OFFER), b=awards(OFFER, BID, version=2), c=awards(BID, round=2))) == 3


def test_a_copy_that_was_saved_again_is_the_same_round(load):
    plain = BID.replace("2,B", "61757,B")
    assert len(load(a=awards(plain), b="My notes\n" + awards(plain.replace("61757", '"61,757"')))) == 1


@pytest.mark.parametrize(
    "other",
    [awards(BID), awards(BID, BID, BID), awards(BID, BID.replace("75", "7")), awards(BID, BID, round=0)],
    ids=["fewer", "more", "changed", "untitled"],
)
def test_differing_copies_are_both_named(load, other):
    (problem,) = problems(lambda: load(a=awards(BID, BID), b=other))
    assert all(name in f"{problem.file} {problem.cause}" for name in ("a.csv", "b.csv"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (BID.replace("75", "-75"), "is negative"),
        (BID.replace("Bid", "Swap"), "neither Bid nor Offer"),
        (BID.removesuffix("5,10.5"), "cut short"),
        (FOOTER, "`Start Date`"),
    ],
)
def test_a_row_in_doubt_is_refused(load, line, cause):
    (problem,) = problems(lambda: load(a=awards(line, BID)))
    assert problem.line == 9
    assert cause in problem.cause


def test_holders_may_be_added(load):
    text = f"Holder,{HEADINGS}\nAda,{BID}\n"
    assert load(tccs=text) == [("#0001", "Ada", "1", "2", "75 MW")]


def test_a_tables_own_columns_stand_before_those_of_awards(load):
    text = f"tcc,holder,mw,start,end,{HEADINGS}\nT,Ada,3,2024-11-01,2024-11-30,{OFFER}\n"
    assert load(mine=text) == [("T", "Ada", "1", "2", "3 MW")]


def test_prices_without_ptids_are_found_by_name(load):
    prices = "Interval Start,Market,Location,LMP,Energy,Congestion,Loss\n" + "".join(
        f"2024-11-01 00:00:00-04:00,DAY_AHEAD_HOURLY,{name},1,1,0,0\n" for name in "AB"
    )
    assert load(a=awards(BID), b=prices)[0][2:4] == ("A", "B")
    (problem,) = problems(lambda: load(a=awards(BID.replace("2,B", "3,C"))))
    assert (problem.file, problem.line) == ("a.csv", 9)
    assert "`3` is not a `location`" in problem.cause


def test_the_posted_file_loads_and_nodal_prices_are_not_used(shared):
    inputs = load_inputs(tcc_program(), [shared / "nyiso/tcc"])
    assert len(inputs.dataset.tables["tccs"]) == 10
    assert [each.name for each in inputs.unused] == ["tcc_nodal_prices_20260827_excerpt.csv"]


def test_a_month_equals_a_decimal_calculation(shared, tmp_path):
    """The posted awards, moved to a term that has prices, with zones in place of their generators."""
    text = (shared / "nyiso/tcc/tcc_awards_20261001_excerpt.csv").read_text()
    for old, new in {
        "/2026": "/2024",
        "/2027": "/2025",
        "23760": "61755",
        "24008": "61756",
        "24065": "61847",
    }.items():
        text = text.replace(old, new)
    (tmp_path / "awards.csv").write_text(text)
    prices, posted = shared / "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip", {}
    with ZipFile(prices) as archive:
        for name in archive.namelist():
            for cells in list(csv.reader(io.StringIO(archive.read(name).decode())))[1:]:
                posted.setdefault(cells[2], []).append(Decimal(cells[5]))
    expected = {"Bid": 0, "Offer": 0}
    for cells in csv.reader(line for line in text.splitlines() if line.startswith("1,")):
        mw = Decimal(cells[12]) * (1 if cells[11] == "Bid" else -1)
        for source, sink in zip(posted[cells[5]], posted[cells[8]], strict=True):
            expected[cells[11]] += (mw * (source - sink)).quantize(Decimal("0.01"), ROUND_HALF_UP)
    tariff.run("nyiso/tcc", tmp_path / "awards.csv", prices, out=tmp_path / "run")
    with (tmp_path / "run/holder_payment.csv").open(encoding="utf-8-sig") as file:
        paid = {row["holder"]: Decimal(row["value"]) for row in csv.DictReader(file)}
    assert all(expected.values())
    assert paid == {"(all buyers)": expected["Bid"], "(all sellers)": expected["Offer"]}
