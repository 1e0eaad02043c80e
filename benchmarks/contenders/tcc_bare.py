"""The least that a run of TCCs must do, as calls of the same libraries with no rule engine and no check.

It keeps and hashes each file, types every column, stores the table, and works out the one formula.
It takes on trust that every file lists the same nodes in the same order, for every hour.
"""

import csv
import hashlib
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import benchmarks.contenders.libraries  # noqa: F401 (first, as the command loads them)

# isort: split
import numpy as np
import pyarrow as pa
import pyarrow.csv

from benchmarks.contenders import read_rows
from tariff.runs.stored_columns import pack
from tariff_engine.tables.arrow import as_numpy
from tariff_engine.tables.decimal_cells import as_decimals
from tariff_engine.tables.distinct import spread

TEXTS, NUMBERS = ("stamp", "location", "ptid"), ("lbmp", "losses", "congestion")
TYPES = dict.fromkeys(TEXTS, pa.dictionary(pa.int32(), pa.string())) | dict.fromkeys(NUMBERS, pa.string())
CONTRACTS_IN_A_CHUNK = 32


def read_day(file: Path, out: Path) -> tuple[list[str], list[np.ndarray]]:
    content = file.read_bytes()
    hashlib.sha256(content)
    with (out / file.name).open("xb") as copy:
        copy.write(content)
        if hasattr(os, "posix_fadvise"):
            os.posix_fadvise(copy.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
    table = pyarrow.csv.read_csv(
        pa.py_buffer(content),
        pyarrow.csv.ReadOptions(column_names=list(TYPES), skip_rows=1, use_threads=False, block_size=2**24),
        pyarrow.csv.ParseOptions(quote_char=False),
        pyarrow.csv.ConvertOptions(column_types=TYPES, check_utf8=False),
    )
    rows = np.arange(len(table), dtype=np.int32)
    codes = [as_numpy(table[name].chunk(0).indices).astype(np.int16) for name in TEXTS]
    cents = [as_decimals(spread(table[name].chunk(0), rows)).digits for name in NUMBERS]
    return table["location"].chunk(0).dictionary.to_pylist(), [*codes, *cents, rows]


def store(columns: dict[str, np.ndarray], out: Path) -> None:
    size = len(columns["lbmp"])
    same = {f"{name}:denominator": np.broadcast_to(100, size) for name in NUMBERS}
    content = pack(columns | same | {"file": columns["stamp"], "blank": np.zeros(size, bool)}, None, NUMBERS)
    hashlib.sha256(content)
    (out / "prices.parquet").write_bytes(content)


def main(contracts: Path, folder: Path, out: Path) -> None:
    out.mkdir()
    files, pool = sorted(folder.glob("*.csv")), ThreadPoolExecutor(2)
    days = list(pool.map(lambda file: read_day(file, out), files))
    nodes = {name: at for at, name in enumerate(days[0][0])}

    def by_node(at: int) -> np.ndarray:
        return np.concatenate([columns[at] for _, columns in days]).reshape(-1, len(nodes)).T.ravel()

    columns = dict(zip([*TYPES, "line"], pool.map(by_node, range(len(TYPES) + 1)), strict=True))
    stored = pool.submit(store, columns, out)
    cents = -columns["congestion"].reshape(len(nodes), -1).astype(np.int32)
    dates = [f"{file.name[:4]}-{file.name[4:6]}-{file.name[6:8]}" for file in files]
    day_starts = np.cumsum([0, *(len(each[0]) // len(nodes) for _, each in days)])
    months, firsts = np.unique([date[:7] for date in dates], return_index=True)
    tccs, day = list(read_rows(contracts / "tccs.csv")), {date: at for at, date in enumerate(dates)}
    poi, pow_ = (np.array([nodes[tcc[end]] for tcc in tccs]) for end in ("poi", "pow"))
    tenths = np.array([tcc["mw"].replace(".", "") for tcc in tccs]).astype(np.int32)
    terms = np.array([(day[tcc["start"]], day[tcc["end"]] + 1) for tcc in tccs])
    edges = day_starts[np.clip([*firsts, len(dates)], terms[:, :1], terms[:, 1:])]

    def paid(first: int) -> np.ndarray:
        rows = slice(first, first + CONTRACTS_IN_A_CHUNK)
        mills = cents[pow_[rows]]
        mills -= cents[poi[rows]]
        mills *= tenths[rows, None]
        mills += mills >> 31  # one less if negative, so that halves go away from zero
        mills += 5
        mills //= 10
        starts = (edges[rows] + np.arange(0, mills.size, mills.shape[1])[:, None]).ravel()
        inside = starts[starts < mills.size]  # which leaves out the end of the last row
        sums = np.zeros(len(starts), np.int32)
        np.add.reduceat(mills.ravel(), inside, out=sums[: len(inside)])
        return sums.reshape(len(mills), -1)[:, :-1]

    amounts = np.concatenate(list(pool.map(paid, range(0, len(tccs), CONTRACTS_IN_A_CHUNK))))
    rows, places = np.nonzero(np.diff(edges))
    names, labels = [tcc["tcc"] for tcc in tccs], months.tolist()
    with (out / "tcc_payment.csv").open("w", newline="") as file:
        found = zip(rows.tolist(), places.tolist(), amounts[rows, places].tolist(), strict=True)
        file.write("tcc,month,value\n")
        csv.writer(file).writerows((names[row], labels[at], f"{each}e-2") for row, at, each in found)
    stored.result()


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
