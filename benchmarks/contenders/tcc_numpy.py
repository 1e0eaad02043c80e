"""A dense int64 kernel for this one formula: every node has every hour, and every term is the whole year."""

import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.contenders import timed, write_rows
from benchmarks.data.common import HOURS, MONTHS, Array

CONTRACTS_IN_A_CHUNK = 8  # 70,000 values, which stay in the cache


def kernel(cents: Array, poi: Array, pow_: Array, tenths: Array, month_starts: Array) -> Array:
    paid = np.empty((len(tenths), len(month_starts)), np.int64)
    for first in range(0, len(tenths), CONTRACTS_IN_A_CHUNK):
        rows = slice(first, first + CONTRACTS_IN_A_CHUNK)
        mills = cents[pow_[rows]]
        mills -= cents[poi[rows]]
        mills *= tenths[rows, None]
        mills += mills >> 63  # one less if negative, so that halves go away from zero
        mills += 5
        mills //= 10
        np.add.reduceat(mills, month_starts, axis=1, out=paid[rows])
    return paid


def main(contracts: Path, folder: Path, out: Path) -> None:
    tccs = pd.read_csv(contracts / "tccs.csv")
    posted = pd.concat(pd.read_csv(file, usecols=[1, 5]) for file in sorted(folder.glob("*.csv")))
    nodes = pd.Index(posted["Name"].unique())
    by_hour = posted.iloc[:, 1].to_numpy().reshape(len(HOURS), len(nodes))
    cents = np.ascontiguousarray(np.rint(-100 * by_hour.T), np.int64)
    poi, pow_ = nodes.get_indexer(tccs["poi"]), nodes.get_indexer(tccs["pow"])
    tenths = np.rint(10 * tccs["mw"].to_numpy()).astype(np.int64)
    holder, holders = pd.factorize(tccs["holder"], sort=True)
    month_starts = np.unique(HOURS.month, return_index=True)[1]
    with timed():
        paid = kernel(cents, poi, pow_, tenths, month_starts)
        held = np.zeros((len(holders), len(MONTHS)), np.int64)
        np.add.at(held, holder, paid)
    for party, names, amounts in (("tcc", tccs["tcc"], paid), ("holder", holders, held)):
        rows = (
            (name, month, Decimal(amount) / 100)
            for name, year in zip(names, amounts.tolist(), strict=True)
            for month, amount in zip(MONTHS, year, strict=True)
        )
        write_rows(out / f"{party}_payment.csv", f"{party},month,value", rows)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
