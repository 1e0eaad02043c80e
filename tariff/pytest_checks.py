"""The checks of `tariff test`, for a user's own pytest to collect."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial

import pytest

from tariff.arguments import as_texts
from tariff.examples.example_files import read_examples
from tariff.examples.invariants import editions, invariant_outcomes, own_invariants
from tariff.examples.outcomes import CASES, Outcome
from tariff.examples.running import example_outcome, require_cases
from tariff.library import PathLike, open_book
from tariff_engine.linking import check_book

__all__ = ["checks"]


def checks(
    rulebook: PathLike,
    *,
    cases: int = CASES,
    seed: int = 0,
    settings: Mapping[str, object] | None = None,
    out: PathLike | None = None,
) -> Callable[..., None]:
    """A test for each example and invariant. Give the result a name that starts with `test_`."""
    require_cases(cases)
    book = open_book(rulebook)
    check_book(book)
    versions, examples = editions(book, as_texts(settings)), read_examples(book)

    @cache  # invariants share their cases
    def generated() -> dict[str, Outcome]:
        found = invariant_outcomes(
            rulebook, book, versions, examples, cases=cases, seed=seed, out=out, taken=set()
        )
        return {outcome.name: outcome for outcome in found}

    tests = [
        pytest.param(partial(example_outcome, book, each, set()), id=f"example: {each.entry.name}")
        for each in examples
    ]
    tests += [
        pytest.param(lambda name=name: generated()[name], id=f"invariant: {name}")
        for name in (own_invariants(book, versions) if cases else ())
    ]

    def test(check: Callable[[], Outcome]) -> None:
        if not (outcome := check()).passed:
            pytest.fail("\n".join(outcome.details()), pytrace=False)

    return pytest.mark.parametrize("check", tests)(test)
