"""Reconcile the planted bills, and count the causes that are right and false."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd

import tariff
from benchmarks.causes.planting import LINES, LISTED, UNLISTED, Book, Planter, congestion, price_files

TOLERANCES = ("0", "1.00")
_PLANTERS = [*LISTED, *UNLISTED]


def _names(cause: dict[str, str], kind: str, words: str) -> bool:
    """A note may give alternatives that the amounts cannot tell apart, and is right if one of them is."""
    first, *others = cause["text"].split("; or else ")
    return (cause["kind"] == kind and words in first) or any(words and words in text for text in others)


def score(
    prices: Path,
    seeds: Iterable[int],
    planters: Sequence[Planter] = _PLANTERS,
    tolerances: Sequence[str] = TOLERANCES,
) -> dict[tuple[Planter, str], Counter[str]]:
    """Counts of `wrong` lines, and of their `right` and `false` causes. A tolerance brings noise."""
    counts: dict[tuple[Planter, str], Counter[str]] = defaultdict(Counter)
    files = price_files(prices)
    zones, cents = congestion(files)
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        for seed in seeds:
            book = Book(zones, cents, seed)
            run = tariff.run(
                "nyiso/tcc", {"tccs": book.frame()}, folder, from_day="2024-11-01", to_day="2024-11-30"
            )
            for planter in planters:
                random = np.random.default_rng([seed, _PLANTERS.index(planter)])
                bill, noise = planter(book, random), random.integers(-25, 26, LINES)
                for tolerance in tolerances:
                    amounts = bill.cents + noise * (tolerance != "0")
                    values = [Decimal(amount).scaleb(-2) for amount in amounts.tolist()]
                    frame = pd.DataFrame({"tcc": book.names, "month": "2024-11", "value": values})
                    found = tariff.reconcile(run, "tcc_payment", frame, tolerance=tolerance).record[
                        "findings"
                    ]
                    if len(found) != (abs(amounts - book.right) > 100 * Decimal(tolerance)).sum():
                        raise AssertionError(f"the findings of {planter.__name__} are not the planted errors")
                    for finding in found:
                        kind, words = bill.truth.get(book.names.index(finding["key"]["tcc"]), ("", ""))
                        verdicts = [_names(cause, kind, words) for cause in finding["causes"]]
                        counts[planter, tolerance].update(
                            ["wrong", *("right" if v else "false" for v in verdicts)]
                        )
    return counts
