"""Testing a rulebook: its worked examples, its invariants, and damage to its sample data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache

from tariff.authoring.damage.kinds import blind_spots
from tariff.authoring.examples.comparison import compare
from tariff.authoring.examples.example_files import Example, read_examples
from tariff.authoring.examples.expectations import read_expectations
from tariff.authoring.examples.invariants import editions, invariant_outcomes, untaken
from tariff.authoring.examples.outcomes import CASES, Failure, Outcome, Tested
from tariff.authoring.examples.tolerances import check_rounded_inputs, input_slack
from tariff.inputs.arguments import as_texts
from tariff.storage.library import PathLike, open_book
from tariff_engine.analysis.generation.branches import Branch
from tariff_engine.compiler.linker import check_book, link
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.settlement.outputs import settle
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.phrases import indexed
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any
from tariff_engine.support.progress import one_step
from tariff_engine.values.names import fold


def test(
    rulebook: PathLike,
    *,
    cases: int = CASES,
    seed: int = 0,
    settings: Mapping[str, object] | None = None,
    out: PathLike | None = None,
    damage: bool | None = None,
    only_damage: bool = False,
    data: PathLike | None = None,
    strict: bool = False,
) -> Tested:
    """Run the worked examples, try each invariant on `cases` generated cases, and damage the sample data.

    `settings` apply to those cases only. Data that breaks an invariant is written under `out`, if given.
    `data` is damaged in place of the rulebook's sample; what goes unnoticed fails the test only if `strict`.
    With no cases nothing is damaged, unless one of those arguments asks for it.
    A failure is in the result; a malformed example raises `TariffError`.
    """
    require_cases(cases)
    asked = only_damage or strict or data is not None
    if asked and damage is False:
        cause = "--no-damage leaves out the step that --only-damage, --data and --strict are for"
        raise TariffError(Problem(cause, "Give one or the other."))
    book = open_book(rulebook)
    blind_spots(book, check_book(book))
    versions = editions(book, as_texts(settings))
    damaged = None
    if asked or (cases > 0 if damage is None else damage):
        from tariff.authoring.damage.trials import damage_sample  # the file readers are slow to load

        damaged = damage_sample(book, link(book), data, strict=strict)
    if only_damage:
        return Tested(book.name, (), (), seed, damaged)
    examples = read_examples(book)
    outcomes: list[Outcome] = []
    collector = Collector()
    taken: set[Branch] = set()
    for number, example in enumerate(examples, 1):
        with collector.step(), one_step(f"running examples: {number} of {len(examples)}"):
            outcomes.append(example_outcome(book, example, taken))
    raise_if_any(collector.problems)
    if cases:
        outcomes += invariant_outcomes(
            rulebook, book, versions, examples, cases=cases, seed=seed, out=out, taken=taken
        )
    return Tested(book.name, tuple(outcomes), untaken(book, versions, taken), seed, damaged)


test.__test__ = False  # type: ignore[attr-defined]  # or pytest collects it wherever it is imported


def require_cases(cases: int) -> None:
    if cases < 0:
        raise TariffError(Problem(f"there cannot be {cases} cases", "Give 0 or more."))


def example_outcome(book: Book, example: Example, taken: set[Branch]) -> Outcome:
    entry, place = example.entry, (example.span.source.name, example.span.line)
    try:
        program = _linked(book, entry.known_on, entry.version, tuple(entry.settings.items()))
    except TariffError as error:
        failures = tuple(_judge_error(example, error))
    else:
        failures = tuple(example_failures(program, example, taken))
    return Outcome("example", entry.name, *place, entry.about, entry.cite, failures, _notes(example))


def _notes(example: Example) -> tuple[str, ...]:
    return tuple(
        f"misprint: {indexed(m.rule, m.at.values())} is printed as {m.printed}, and is {m.correct}. {m.why}"
        for m in example.entry.misprints
    )


@lru_cache(maxsize=8)  # linking costs more than most examples do
def _linked(
    book: Book, known_on: date | None, version: str | None, settings: tuple[tuple[str, str], ...]
) -> Program:
    return link(book, known_on=known_on, version=version, settings=dict(settings))


def example_failures(program: Program, example: Example, taken: set[Branch]) -> Iterator[Failure]:
    entry = example.entry
    expectations = read_expectations(example, program)
    try:
        context = example.context(program)
        # An example holds only the rows that its figures need, so a check counts only where it is expected.
        expected = [each.rule.name for each in expectations] or None
        settled = settle(program, context.dataset, context.period, expected, taken, doubts=False)
    except TariffError as error:
        yield from _judge_error(example, error)
        return
    if entry.error:
        yield from _judge_error(example, None)
        return
    check_rounded_inputs(example, context)
    as_printed = {*entry.printed, *(misprint.rule for misprint in entry.misprints)}
    slack = input_slack(
        example, context, [each for name, each in settled.results.items() if name in as_printed]
    )
    for expectation in expectations:
        name = expectation.rule.name
        if name in settled.skipped:
            yield _failure(example, name, "values", f"none: it needs {listing(settled.skipped[name])}")
        else:
            yield from compare(expectation, settled.results[name], context.dataset, slack)
    for finding in settled.findings:
        if finding.rule not in example.findings:
            yield _failure(example, finding.rule, "no finding", finding.text())


def _judge_error(example: Example, error: TariffError | None) -> Iterator[Failure]:
    wanted = example.entry.error
    if error is None or not wanted or not all(fold(text) in fold(str(error)) for text in wanted):
        expected = f"an error that says {listing(f'`{text}`' for text in wanted)}" if wanted else "no error"
        yield _failure(example, "the run", expected, str(error or "no error"))


def _failure(example: Example, subject: str, expected: str, actual: str) -> Failure:
    return Failure(example.span.source.name, example.span.line, subject, expected, actual)
