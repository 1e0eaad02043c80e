"""Time `settle` on loaded tables, with every condition. The first argument is the rulebook."""

import sys
from pathlib import Path

from benchmarks.contenders import timed, write_rows
from tariff.inputs.loader import load_inputs
from tariff.storage.library import open_book
from tariff_engine.compiler.linker import link
from tariff_engine.settlement.outputs import choose_period, settle
from tariff_engine.tables.exact import Exact
from tariff_engine.values import grains
from tariff_engine.values.text import decimal_text


def main(rulebook: str, *folders: str) -> None:
    *data, out = map(Path, folders)
    program = link(open_book(rulebook))
    dataset = load_inputs(program, data).dataset
    with timed():
        settled = settle(program, dataset, choose_period(dataset, None, None))
    assert not settled.findings
    for name, result in settled.results.items():
        assert isinstance(result.values, Exact)
        parties, months = (codes.tolist() for codes in result.keys)
        labels = {month: grains.MONTH.label(dataset.calendar, month) for month in set(months)}
        rows = (
            (dataset.words.spellings[party], labels[month], decimal_text(value))
            for party, month, value in zip(parties, months, result.values.tolist(), strict=True)
        )
        write_rows(out / f"{name}.csv", "party,month,value", rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
