"""The checks of `tariff test`, for a user's own pytest to collect."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial

import pytest

from tariff.authoring.damage.kinds import blind_spots
from tariff.authoring.damage.trials import damage_sample
from tariff.authoring.examples.example_files import read_examples
from tariff.authoring.examples.invariants import editions, invariant_outcomes, own_invariants
from tariff.authoring.examples.outcomes import CASES, Failure, Outcome
from tariff.authoring.examples.suite import example_outcome, require_cases
from tariff.inputs.arguments import as_texts
from tariff.storage.library import PathLike, open_book
from tariff_engine.compiler.linker import check_book, link
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Problem, TariffError

__all__ = ["checks"]


def checks(
    rulebook: PathLike,
    *,
    cases: int = CASES,
    seed: int = 0,
    settings: Mapping[str, object] | None = None,
    out: PathLike | None = None,
    data: PathLike | None = None,
    strict: bool = False,
) -> Callable[..., None]:
    """A test for each example and invariant, and if `strict` one of damage to the sample or to `data`.

    Give the result a name that starts with `test_`.
    """
    require_cases(cases)
    book = open_book(rulebook)
    blind_spots(book, check_book(book))
    if data is not None and not strict:
        raise TariffError(
            Problem("`data` is for the test of damage, which is left out", "Add `strict=True`.")
        )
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
    if strict:
        tests.append(pytest.param(partial(_damage_outcome, book, data), id="damage"))

    def test(check: Callable[[], Outcome]) -> None:
        if not (outcome := check()).passed:
            pytest.fail("\n".join(outcome.details()), pytrace=False)

    return pytest.mark.parametrize("check", tests)(test)


def _damage_outcome(book: Book, data: PathLike | None) -> Outcome:
    damaged, span = damage_sample(book, link(book), data, strict=True), book.document.span("inputs")
    faults = (
        [damaged.not_tried] if damaged.not_tried else [each.text() for each in damaged.having("unnoticed")]
    )
    place = span.source.name, span.line
    failures = () if damaged.passed else tuple(Failure(*place, "damage", "to be noticed", f) for f in faults)
    return Outcome("damage", "damage", *place, "", (), failures)
