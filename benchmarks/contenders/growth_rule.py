"""Time one rule of benchmarks/growth on made-up tables in memory. The arguments are its name and the rows."""

import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random

from benchmarks.contenders import timed
from tariff.storage.library import open_book
from tariff_engine.compiler.linker import link
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.outputs import choose_period
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import raw_from_csv

FIRST = datetime(2000, 1, 1, 5, tzinfo=UTC)


def made_up(rows: int) -> Context:
    """One row an hour, in ten groups. The order of the keys is not that of the hours."""
    random = Random(1)
    hours = [(FIRST + timedelta(hours=row)).isoformat() for row in range(rows)]
    shuffled = zip(random.sample(hours, rows), random.sample(range(rows), rows), strict=True)
    tables = {
        "t": ["k,g,at,x,y"]
        + [f"K{row},G{row % 10},{at},{x},{random.randrange(100)}" for row, (at, x) in enumerate(shuffled)],
        "series": ["hour,p,q"]
        + [f"{hour},{random.randrange(9999) / 100},{random.randrange(9999) / 100}" for hour in hours],
    }
    program = link(open_book(str(Path(__file__).parent.parent / "growth")))
    raws = [raw_from_csv(name, "\n".join(lines), f"{name}.csv") for name, lines in tables.items()]
    dataset = build_dataset(program, raws)
    return Context(program, dataset, choose_period(dataset, None, None))


def main(name: str, rows: str, _out: str) -> None:
    context = made_up(int(rows))
    with timed():
        _, values = Columnar(context).table(context.program.rules[name])
    assert len(values)


if __name__ == "__main__":
    main(*sys.argv[1:])
