"""TCC payments in pandas floats: merges on integer keys, a month at a time so that they fit in memory."""

import sys
from itertools import groupby
from pathlib import Path

import pandas as pd

CONGESTION = "Marginal Cost Congestion ($/MWHr)"


def read_month(files: list[Path], nodes: pd.Index) -> pd.DataFrame:
    columns = ["Time Stamp", "Name", CONGESTION]
    posted = pd.concat([pd.read_csv(f, usecols=columns, engine="pyarrow") for f in files], ignore_index=True)
    stamp, stamps = pd.factorize(posted["Time Stamp"])
    days = pd.to_datetime(stamps, format="%m/%d/%Y %H:%M").day.to_numpy("int8")
    node, names = pd.factorize(posted["Name"])
    prices = pd.DataFrame({"node": nodes.get_indexer(names)[node], "hour": stamp})
    # When the clocks go back, a node's second 01:00 is an hour of its own.
    prices["hour"] = 2 * prices["hour"] + prices.duplicated()
    prices = prices.astype("int32").assign(day=days[stamp], congestion=-posted[CONGESTION])
    return prices[prices["node"] >= 0]


def main(contracts: Path, folder: Path, out: Path) -> None:
    tccs = pd.read_csv(contracts / "tccs.csv", parse_dates=["start", "end"])
    nodes = pd.Index(pd.concat([tccs["poi"], tccs["pow"]]).unique())
    paths = tccs[["mw"]].assign(poi=nodes.get_indexer(tccs["poi"]), pow=nodes.get_indexer(tccs["pow"]))
    paths = paths.reset_index(names="id").astype({"id": "int32", "poi": "int32", "pow": "int32"})
    months = []
    for name, files in groupby(sorted(folder.glob("*.csv")), lambda file: file.name[:6]):
        month = pd.Period(f"{name[:4]}-{name[4:]}")
        prices = read_month(list(files), nodes)
        first, last = ((tccs[end] - month.start_time).dt.days.astype("int16") + 1 for end in ("start", "end"))
        live = paths.assign(first=first, last=last)[(first <= month.days_in_month) & (last >= 1)]
        hours = live.merge(prices.rename(columns={"node": "poi"}), on="poi")
        hours = hours.loc[
            hours["day"].between(hours["first"], hours["last"]), ["id", "mw", "pow", "hour", "congestion"]
        ]
        sinks = prices.drop(columns="day").rename(columns={"node": "pow", "congestion": "at_pow"})
        hours = hours.merge(sinks, on=["pow", "hour"], how="left")
        paid = (hours["mw"] * (hours["at_pow"] - hours["congestion"])).round(2).groupby(hours["id"]).sum()
        months.append(tccs.loc[paid.index, ["tcc", "holder"]].assign(month=str(month), value=paid))
    payments = pd.concat(months)
    out.mkdir()
    for party in ("tcc", "holder"):
        totals = payments.groupby([party, "month"])["value"].sum()
        totals.to_csv(out / f"{party}_payment.csv", float_format="%.2f")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
