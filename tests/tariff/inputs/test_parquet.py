import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import tariff
from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, rows
from tests.tariff.inputs.quoted_lines import quoted_lines


def load(folder, values, of, **options):
    pq.write_table(pa.table({"id": range(len(values)), "cell": values}), folder / "t.parquet", **options)
    inputs = f"t:\n  key: [id]\n  columns: {{id: text, cell: {{type: {of}, optional: true}}}}"
    return load_inputs(program_with(inputs), [folder / "t.parquet"]).dataset


REPEATED = [datetime(2024, 11, 3, hour, tzinfo=UTC) for hour in (5, 6)]
LONG = "0.123456789012345678901234567891"


@pytest.mark.parametrize(
    ("values", "of", "expected"),
    [
        (pa.array([Decimal(LONG), None, Decimal(0)]), "number", [LONG, None, "0"]),
        (pa.array([2**63 + 1, 0], pa.uint64()), "text", ["9223372036854775809", "0"]),
        (pa.array([0.1, 0.1 + 0.2, None]), "number", ["0.1", "0.30000000000000004", None]),
        (pa.array([0.1, 1e-7, float("nan")], pa.float32()), "number", ["0.1", "0.0000001", None]),
        (pa.array([61757.0, 1e12]), "text", ["61757", "1000000000000"]),
        (pa.array(["'=a", None, "e\u0301", "b"]).dictionary_encode(), "text", ["'=a", None, "é", "b"]),
        (pa.array(["$1,234.50"], pa.large_string()), "USD", ["1,234.50 USD"]),
        (pa.array([b"a", None]), "text", ["a", None]),
        (pa.array([True, None, False]), "boolean", ["true", None, "false"]),
        (pa.nulls(2), "day", [None, None]),
        (pa.array([date(2024, 1, 2)]), "day", ["2024-01-02"]),
        (pa.array([datetime(2024, 7, 1, 8)], pa.timestamp("ns")), "hour", ["2024-07-01 08:00 EDT"]),
        (pa.array([datetime(2024, 7, 1)]), "month", ["2024-07"]),
        (pa.array([datetime(2024, 7, 1, 4)], pa.timestamp("s", "America/New_York")), "day", ["2024-07-01"]),
        *(
            (
                pa.array(REPEATED, pa.timestamp("ms", zone)),
                "hour",
                ["2024-11-03 01:00 EDT", "2024-11-03 01:00 EST"],
            )
            for zone in ("UTC", "America/New_York", "+05:30")
        ),
    ],
)
def test_types(tmp_path, values, of, expected):
    assert [cell for (cell,) in rows(load(tmp_path, values, of, row_group_size=2), "t", "cell")] == expected


@pytest.mark.parametrize(
    ("values", "of", "line", "cause"),
    [
        (pa.array([[1]]), "number", 1, "neither numbers"),
        (pa.array(pd.period_range("2024-11", periods=1, freq="M")), "number", 1, "neither numbers"),
        (pa.array([1.0, float("inf")]), "number", 3, "not a number"),
        (pa.array([datetime(2024, 11, 3, 1)]), "hour", 2, "happens twice"),
        (pa.array([b"\xff"]), "text", None, "damaged"),
    ],
)
def test_refusals(tmp_path, values, of, line, cause):
    (problem,) = problems(load, tmp_path, values, of)
    assert (problem.file, problem.line) == ("t.parquet", line)
    assert cause in problem.cause


def test_zipped_parquet_is_settled_quoted_replayed_and_reconciled(tmp_path):
    hours = pd.date_range("2024-01-02", periods=24, freq="h")
    prices = pd.DataFrame(
        [(hour, *at) for hour in hours for at in (("WEST", 1, 9, 0, 0.0), ("NORTH", 2, 9, 0, -0.1))],
        columns=["Time Stamp", "Name", "PTID", "LBMP ($/MWHr)"]
        + [f"Marginal Cost {part} ($/MWHr)" for part in ("Losses", "Congestion")],
    )
    day = date(2024, 1, 2)
    tccs = {"tcc": "T1", "holder": "A", "poi": "WEST", "pow": "NORTH", "mw": [2], "start": day, "end": day}
    with zipfile.ZipFile(tmp_path / "x.zip", "w") as archive:
        archive.writestr("damlbmp.parquet", prices.to_parquet())
        archive.writestr("tccs.parquet", pd.DataFrame(tccs).set_index("tcc").to_parquet())
    run = tariff.run("nyiso/tcc", tmp_path / "x.zip", out=tmp_path / "run")
    assert run.outputs["tcc_payment"]["value"].tolist() == [Decimal("4.80")]  # 2 MW for 24 hours at $0.10
    quoted = quoted_lines(tmp_path / "run/inputs", "x.zip/damlbmp.parquet", [3])
    assert quoted == {3: "2024-01-02 00:00:00,NORTH,2,9,0,-0.1"}
    assert tariff.verify(tmp_path / "run").passed
    pd.DataFrame({"tcc": ["T1"], "month": "2024-01", "value": 4.8}).to_parquet(tmp_path / "bill.parquet")
    assert not tariff.reconcile(run, "tcc_payment", tmp_path / "bill.parquet").differs
