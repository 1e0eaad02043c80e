"""Print, as Markdown, how many planted errors get their right cause and how many a false one."""

import argparse
from collections import Counter
from pathlib import Path

from benchmarks.causes.planting import LISTED, UNLISTED
from benchmarks.causes.scoring import TOLERANCES, score


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.causes", description=__doc__)
    parser.add_argument(
        "prices", type=Path, help="has NYISO's zonal day-ahead zips, October to December 2024"
    )
    parser.add_argument("--first", type=int, default=1000, help="the first seed (%(default)s)")
    parser.add_argument("--seeds", type=int, default=10, help="how many (%(default)s)")
    options = parser.parse_args()
    counts = score(options.prices, range(options.first, options.first + options.seeds))
    rows = {each.__name__.replace("_", " "): [each] for each in LISTED} | {"**All listed kinds**": LISTED}
    rows |= {each.__name__.replace("_", " "): [each] for each in UNLISTED} | {"**All other kinds**": UNLISTED}
    print("| Planted error | Wrong lines | Right | False | With a tolerance: wrong lines | Right | False |")
    print("|---" + "|--:" * 6 + "|")
    for name, planters in rows.items():
        sums = [
            sum((counts[each, tolerance] for each in planters), Counter[str]()) for tolerance in TOLERANCES
        ]
        print(f"| {name} |", *(f"{each[key]:,} |" for each in sums for key in ("wrong", "right", "false")))


if __name__ == "__main__":
    main()
