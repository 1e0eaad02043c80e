"""Usage: python -m benchmarks.data KIND SCALE FOLDER"""

import sys
from pathlib import Path

from benchmarks.data import books, incentive, make_whole, network, tcc

GENERATORS = {
    "prices": tcc.prices,
    "tccs": tcc.full_terms,
    "mixed-tccs": tcc.mixed_terms,
    "decade": tcc.decade,
    "unit-months": incentive.unit_months,
    "incentive": incentive.year,
    "make-whole": make_whole.day_ahead,
    "owner-bill": make_whole.bill,
    "network": network.lattice,
    "interest": books.interest,
    "shares": books.shares,
    "storage": books.storage,
    "bill": books.bill,
}

if __name__ == "__main__":
    kind, scale, folder = sys.argv[1:]
    Path(folder).mkdir(parents=True, exist_ok=True)
    GENERATORS[kind](Path(folder), float(scale))
