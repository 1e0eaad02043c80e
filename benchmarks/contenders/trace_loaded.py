"""Time one view of a loaded run of TCCs, as far as its JSON. The arguments are the run and the view."""

import json
import sys
from pathlib import Path

import tariff
from benchmarks.contenders import read_rows, timed


def views(run: str) -> dict[str, tuple[str, str, dict[str, str]]]:
    holder = next(read_rows(Path(run, "holder_payment.csv")))["holder"]
    month, hour = {"tcc": "T000001", "month": "2023-11"}, "2023-11-05 01:00 EST"
    tcc = next(read_rows(Path(run, "inputs", "tccs.csv")))
    return {
        "party": ("rule", "holder_payment", {"holder": holder}),
        "holder-month": ("value", "holder_payment", {"holder": holder, "month": "2023-11"}),
        "contract-month": ("value", "tcc_payment", month),
        "day": ("value", "tcc_payment", month | {"@": "2023-11-05"}),
        "all-hours": ("value", "tcc_payment", month | {"@": "all"}),
        "all-columns": ("value", "tcc_payment", month | {"@": "all"}),
        "hour": ("value", "hourly_payment", {"tcc": "T000001", "hour": hour}),
        "source-row": ("row", "day_ahead_prices", {"location": tcc["poi"], "hour": hour}),
    }


def main(run: str, view: str, out: str) -> None:
    if view == "load":
        with timed():
            assert tariff.trace(run).statements()
        return
    address, loaded = views(run)[view], tariff.trace(run)
    loaded.statements()
    with timed():
        store = loaded.view(*address, brief=view != "all-columns")
        json.dumps(store)
    assert store["rows"] or store["values"]


if __name__ == "__main__":
    main(*sys.argv[1:])
