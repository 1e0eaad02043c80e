import pytest

import tariff
from tariff_engine.support.problems import TariffError
from tests.tariff.inputs.described.books import book, loaded, refusal, rows

AMOUNTS = "key: [name], columns: {name: text, amount: USD}"
PRICES = "key: [node, hour], columns: {node: text, hour: hour, price: USD/MWh}"
MISO = (
    'across: "HE {}", only: {Value: LMP}, columns: {price: {across: cell}, '
    'hour: {date: {title: "{date}"}, hour_ending: {across: heading}, zone: EST}}'
)
RECORDS = (
    'records: {headings: H, data: D, comments: C, trailer: T, count: "{} lines"}, units_row: true, '
    "without: Sub, columns: {amount: Charge}"
)
STATEMENT = (
    "C,Bill\nH,Name,Charge\nH,String,$\nD,a,1\nH,Sub,Name,Charge\nH,String,String,$\nD,s,b,2\nT,2 lines"
)


def test_hours_across_with_the_date_in_the_title(tmp_path, shared):
    files = {path.name: path.read_text() for path in (shared / "faults/layouts/miso").iterdir()}
    found = rows(loaded(book(tmp_path, MISO, PRICES, "America/New_York"), files))
    assert len(found) == 48
    assert found[0] == "INDIANA.HUB, 2024-07-15 01:00 EDT, 21 USD/MWh"
    assert found[-1] == "INDIANA.HUB, 2024-07-17 00:00 EDT, 144 USD/MWh"


def test_a_value_is_traced_to_its_column_in_a_stored_run(tmp_path, cli):
    layout = (
        'across: "HE {}", columns: {mw: {across: cell}, hour: {date: Day, hour_ending: {across: heading}}}'
    )
    folder = book(tmp_path / "book", layout, more="outputs: [total]")
    (tmp_path / "f.csv").write_text("Day,HE 1,HE 2,HE 3\n2024-11-25,5,,7\n")
    run = tariff.run(folder, tmp_path / "f.csv", out=tmp_path / "run")
    assert "1 blank cell gave no row" in str(run.record["warnings"])
    assert 'mw = 7 MW (from column "HE 3")' in cli("explain", str(tmp_path / "run"), "total").out
    assert cli("verify", str(tmp_path / "run")).status == 0
    assert "a row for each cell under `HE {}`" in cli("show", str(folder)).out


@pytest.mark.parametrize(
    ("layout", "text", "expected"),
    [
        (RECORDS, STATEMENT, ["a, 1.00 USD"]),
        (
            "until: (blank)",
            "x,y\n1,2\n\nname,amount\na,1\n\nz\nname,amount\nb,2",
            ["a, 1.00 USD", "b, 2.00 USD"],
        ),
        ('until: "End*"', "name,amount\na,1\nEnd of table\nb,2,3", ["a, 1.00 USD"]),
        ('only: {K: "x*"}, skip: {name: b}', "name,amount,K\na,1,X1\nb,2,x\nc,3,y", ["a, 1.00 USD"]),
        ('columns: {name: {file_name: "{}_bill*"}, amount: Due}', "Due\n4", ["acme, 4.00 USD"]),
        ("columns: {amount: {heading: A, replace: {(blank): 0}}}", "name,A\na,", ["a, 0.00 USD"]),
        ("columns: {amount: {heading: A, reverse_sign: true}}", "name,A\na,(2.50)", ["a, 2.50 USD"]),
        ("decimal: comma, columns: {amount: A}", "name;A\na;1.234", ["a, 1,234.00 USD"]),
        (
            "columns: {amount: {heading: A, negative: CR, positive: DR}}",
            'name,A\na,"1,200.50 CR"\nb,DR 3\nc,0',
            ["a, -1,200.50 USD", "b, 3.00 USD", "c, 0.00 USD"],
        ),
        (
            "columns: {amount: {heading: A, sign_column: S, negative: Sell, positive: Buy}}",
            "name,A,S\na,1,SELL\nb,2,Buy",
            ["a, -1.00 USD", "b, 2.00 USD"],
        ),
    ],
)
def test_rows_and_values(tmp_path, layout, text, expected):
    assert rows(loaded(book(tmp_path, layout, AMOUNTS), {"acme_bill.csv": text})) == expected


@pytest.mark.parametrize(
    ("layout", "text", "cause"),
    [
        (RECORDS, STATEMENT.replace("T,2", "T,3"), "has 2 rows of data"),
        (RECORDS, STATEMENT.removesuffix("T,2 lines"), "cut short"),
        (RECORDS, STATEMENT.replace("D,a", "d2,a"), "knows no row"),
        (RECORDS, STATEMENT.replace("H,String,$", "H,String,$000"), "row of units gives"),
        (RECORDS.replace("units_row: true,", ""), STATEMENT, "seems to be a row of units"),
        ("with: K, columns: {name: N, amount: A}", "N,K,Amt\na,1,1", "lack `A`"),
        ("columns: {amount: A}", "name,A,A\na,1,2", "more than one column"),
        ("columns: {amount: A}", "name,A\na,x", 'from column "A"'),
        ('columns: {name: {title: "For {}"}}', "amount\n1", "does not fit this file"),
        ('columns: {name: {title: "For {}"}}', "For a\nFor b\namount\n1", "could be"),
        ("columns: {amount: {heading: A, negative: CR, positive: DR}}", "name,A\na,1", "is not marked"),
        ("columns: {amount: {heading: A, negative: CR}}", "name,A\na,-1 CR", "sign is in doubt"),
        (
            "columns: {amount: {heading: A, sign_column: S, negative: s, positive: b}}",
            "name,A,S\na,1,x",
            "not `b`",
        ),
    ],
)
def test_a_doubtful_file_is_refused(tmp_path, layout, text, cause):
    assert cause in refusal(book(tmp_path, layout, AMOUNTS), {"f.csv": text}).cause


def test_the_files_unit_is_converted(tmp_path):
    folder = book(tmp_path, "columns: {mw: {heading: kW, unit: kW}}")
    assert rows(loaded(folder, {"f.csv": "hour,kW\n2024-11-25 00:00,1500"})) == [
        "2024-11-25 00:00 CST, 1.5 MW"
    ]


def test_one_file_fills_two_tables_only_if_their_layouts_differ(tmp_path):
    def two(first, second):
        more = f"  u: {{{AMOUNTS}, layouts: {{Other: {{only: {{K: {second}}}}}}}}}"
        return book(tmp_path, f"only: {{K: {first}}}", AMOUNTS, more=more)

    files = {"f.csv": "name,amount,K\na,1,x\na,2,y"}
    found = loaded(two("x", "y"), files)
    assert (rows(found), rows(found, "u")) == (["a, 1.00 USD"], ["a, 2.00 USD"])
    assert "alike" in refusal(two("x", "x"), files).cause


@pytest.mark.parametrize(
    ("layout", "cause"),
    [
        ("columns: {mww: A}", "no column `mww`"),
        ("colums: {}", "not a setting"),
        ("columns: {hour: {hour_endin: A}}", "not a setting"),
        ("columns: {hour: {date: D}}", "nothing says where"),
        ("columns: {hour: {ending: A, beginning: B}}", "both give the time"),
        ("columns: {hour: {ending: A, zone: Central}}", "not a time zone"),
        ("columns: {hour: {hour_ending: A, interval: I}}", "`interval` needs"),
        ("columns: {mw: {heading: A, zone: UTC}}", "only for an hour"),
        ("columns: {mw: {heading: A, unit: USD}}", "not a unit that converts"),
        ("columns: {mw: {title: Load}}", "which part to take"),
        ("columns: {mw: {across: cell}}", "which headings run across"),
        ("columns: {mw: {heading: A, sign_column: S}}", "needs the words"),
    ],
)
def test_check_reports_a_mistake_at_its_line(tmp_path, layout, cause):
    with pytest.raises(TariffError) as caught:
        tariff.check(book(tmp_path, layout))
    (problem,) = caught.value.problems
    assert (cause in problem.cause, problem.span.line) == (True, 6), problem.cause
