"""Testing a rulebook's own invariants on generated data, under each of its versions."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from tariff.authoring.counterexamples import write_counterexample
from tariff.authoring.examples.example_files import Example
from tariff.authoring.examples.outcomes import Failure, Generated, Nearest, Outcome, Untaken
from tariff.storage.library import PathLike
from tariff_engine.analysis.generation.branches import Branch, branches
from tariff_engine.analysis.generation.cases import Case, any_day
from tariff_engine.analysis.proofs.dated_programs import DatedProgram, programs_with
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program, Rule
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import timeline
from tariff_engine.settlement.findings import Finding
from tariff_engine.support.phrases import indexed
from tariff_engine.support.problems import TariffError
from tariff_engine.support.progress import one_step

if TYPE_CHECKING:
    from tariff_engine.analysis.generation.search import Tally


def editions(book: Book, settings: Mapping[str, str]) -> list[DatedProgram]:
    """The versions by their dates, then each that those pass over, such as a proposal."""
    latest = {stretch.versions[-1][1].id for stretch in timeline(book)}
    others = [version.id for version in book.manifest.versions if version.id not in latest]
    return programs_with(book, [(version, None) for version in (None, *others)], settings)


def own_invariants(book: Book, among: Sequence[DatedProgram]) -> dict[str, Rule]:
    return {
        rule.name: rule
        for edition in among
        for rule in edition.program.of_kind("invariant")
        if rule.declaration.book == book.name
    }


def untaken(book: Book, among: Sequence[DatedProgram], taken: set[Branch]) -> tuple[Untaken, ...]:
    left = {
        branch: Untaken(span.source.name, span.line, rule, span.one_line)
        for edition in among
        for branch, rule, span in branches(edition.program, book.name)
        if branch not in taken
    }
    return tuple(sorted(left.values()))


def invariant_outcomes(
    rulebook: PathLike,
    book: Book,
    among: Sequence[DatedProgram],
    examples: Sequence[Example],
    *,
    cases: int,
    seed: int,
    out: PathLike | None,
    taken: set[Branch],
) -> Iterator[Outcome]:
    if not (invariants := own_invariants(book, among)):
        return
    from tariff_engine.analysis.generation.search import Search  # Hypothesis is slow to load

    tallies: dict[str, list[tuple[DatedProgram, Tally]]] = defaultdict(list)
    for edition in among:
        search = Search(edition.program, list(_as_cases(examples, edition.program)), seed, taken)
        with one_step(f"trying the invariants on generated cases{_in_version(edition)}"):
            found_by_rule = search.run(book.name, cases)
        for rule, tally in found_by_rule.items():
            shown = None if tally.reached else _by_example(book, edition, rule.name, examples, tally)
            tallies[rule.name].append(shown or (edition, tally))
    for name, rule in invariants.items():
        span, own = rule.declaration.name.span, tallies[name]
        reasons = sum((tally.rejected for _, tally in own), Counter[str]())
        failures, inputs, saved = [], None, None
        for edition, tally in own:
            if tally.breach and not inputs:
                case, finding = tally.breach
                inputs = case.csv_texts(edition.program)
                failures.append(_breach(finding, edition))
                if out is not None:
                    saved = write_counterexample(rulebook, edition, case.period, inputs, finding, out)
            elif not tally.reached:
                why = "".join(
                    f"\n{count} rejected: {reason}" for reason, count in tally.rejected.most_common(3)
                )
                subject = name + _in_version(edition)
                actual = f"none did: {tally.empty} gave it no rows{why}"
                failures.append(
                    Failure(span.source.name, span.line, subject, "a case that reaches it", actual)
                )
        counts = (sum(getattr(tally, count) for _, tally in own) for count in ("reached", "varied", "empty"))
        reached, varied, empty = counts
        nearest = () if inputs else _nearest([tally for _, tally in own])
        generated = Generated(
            reached, varied, empty, reasons.total(), dict(reasons.most_common()), inputs, saved, nearest
        )
        about, citations = rule.declaration.about, rule.declaration.citations
        yield Outcome(
            "invariant", name, span.source.name, span.line, about, citations, tuple(failures), (), generated
        )


def _in_version(edition: DatedProgram) -> str:
    return f", in version {edition.version}" if edition.version else ""


def _breach(finding: Finding, edition: DatedProgram) -> Failure:
    subject = indexed(finding.rule, finding.key.values()) + _in_version(edition)
    expected = finding.expected or finding.formula
    actual = finding.actual or f"not true: {finding.with_values}"
    return Failure(finding.span.source.name, finding.span.line, subject, expected, actual, finding.gap)


def _by_example(
    book: Book, edition: DatedProgram, name: str, examples: Sequence[Example], tally: Tally
) -> tuple[DatedProgram, Tally] | None:
    """The tally with the first worked example that reaches the invariant, under the example's settings."""
    from tariff_engine.analysis.generation.search import Search

    for example in examples:
        settings = {**example.entry.settings, **edition.settings}
        with suppress(TariffError):  # it sets a parameter of another version
            same = settings == edition.settings
            program = edition.program if same else link(book, version=edition.version, settings=settings)
            for case in _as_cases([example], program):
                if (own := Search(program, [], 0, set()).replay(case, program.rules[name])).reached:
                    counted = replace(own, empty=tally.empty, rejected=tally.rejected)
                    return replace(edition, program=program, settings=settings), counted
    return None


def _nearest(tallies: Sequence[Tally]) -> tuple[Nearest, ...]:
    found: dict[str, list[Nearest]] = defaultdict(list)
    for tally in tallies:
        for span, (margin, _) in tally.nearest.items():
            bound = span.one_line
            found[bound].append(Nearest(bound, margin.room, float(margin.share)))
    return tuple(min(each, key=lambda nearest: nearest.share) for each in found.values())


def _as_cases(examples: Sequence[Example], program: Program) -> Iterator[Case]:
    """The examples' inputs, where they are valid."""
    for example in (each for each in examples if not each.entry.error):
        with suppress(TariffError):  # its own test reports that
            context = example.context(program)
            yield Case.of(context.dataset, context.period or any_day(program))
