"""Time tariff and its peers on made-up data, and print the figures as Markdown."""

import argparse
import math
import os
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.cases import CASES
from benchmarks.measuring import Bench, Failed


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "tariff-benchmarks")
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"by default all of: {', '.join(CASES)}")
    add("--scale", type=float, default=1, metavar="F", help="size of the data; targets hold at 1")
    add("--repeat", type=int, default=3, metavar="N", help="runs, of which the median is shown (3)")
    add("--data", type=Path, default=cache, metavar="DIR", help="where data is kept (%(default)s)")
    add("--peer-python", default=sys.executable, metavar="PYTHON", help="has DuckDB, OpenFisca and ZEN")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.names if name not in CASES]:
        parser.error(f"there is no case {unknown[0]}; choose from {', '.join(CASES)}")
    if not 0 < options.scale < math.inf or options.repeat < 1:
        parser.error("--scale and --repeat must be above zero")
    if not (found := shutil.which(options.peer_python)):
        parser.error(f"--peer-python {options.peer_python} is not a program")
    options.peer_python = os.path.abspath(found)  # not resolved: a venv's Python is a link
    return options


def main(arguments: list[str] | None = None) -> int:
    """1 if a command failed or a result was wrong. A missed target is only shown."""
    options, status = parse(arguments), 0
    if options.scale != 1:
        print(f"At {options.scale:g} times the sizes named, so no target is judged.\n")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            options.data.resolve(), Path(scratch), options.scale, options.repeat, options.peer_python
        )
        for name in options.names or CASES:
            try:
                text = bench.in_turn(CASES[name]).markdown(judged=options.scale == 1)
            except Failed as failure:
                text, status = f"**Failed.** {failure}", 1
            print(f"### {name}\n\n{CASES[name].__doc__}\n\n{text}\n", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
