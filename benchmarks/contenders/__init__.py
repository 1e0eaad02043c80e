"""The programs that are timed, each run as `python -m benchmarks.contenders.NAME DATA... OUT`.

Each writes its outputs to the folder OUT, laid out as in a run folder. The peers import nothing of tariff.
"""

import csv
import json
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def timed() -> Iterator[None]:
    """Have this step's times reported in place of the whole process's."""
    elapsed, cpu = time.perf_counter(), time.process_time()
    yield
    print(json.dumps({"elapsed": time.perf_counter() - elapsed, "cpu": time.process_time() - cpu}))


def read_rows(path: Path) -> Iterator[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        yield from csv.DictReader(file)


def write_rows(path: Path, heading: str, rows: Iterable[Iterable[object]]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([heading.split(","), *rows])
