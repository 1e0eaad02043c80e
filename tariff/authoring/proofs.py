"""Proving a rulebook's invariants."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

from tariff.authoring.counterexamples import Saved, write_counterexample
from tariff.authoring.examples.example_files import Example, read_examples
from tariff.authoring.proof_results import SECONDS, SIZE, Proofs, Verdict
from tariff.inputs.arguments import as_texts
from tariff.storage.library import PathLike, open_book
from tariff_engine.analysis.proofs.confirmation import has_row
from tariff_engine.analysis.proofs.dated_programs import dated_programs
from tariff_engine.analysis.proofs.effort import Effort, steps_in
from tariff_engine.analysis.proofs.model import Question
from tariff_engine.analysis.proofs.solver import Solver
from tariff_engine.analysis.proofs.verdicts import Answer, Prover
from tariff_engine.compiler.linker import check_book
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.settlement.findings import Finding
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.progress import one_step

_MOST_SECONDS, _LARGEST_SIZE = 86_400, 100


def prove(
    rulebook: PathLike,
    *,
    seconds: float = SECONDS,
    size: int = SIZE,
    settings: Mapping[str, object] | None = None,
    out: PathLike | None = None,
) -> Proofs:
    """Give each invariant about `seconds` of work, and search data with up to `size` names of each kind.

    The work is counted, not timed, so a busy machine gives the same verdicts.
    With `out`, data that refutes an invariant is written to a folder there.
    """
    if not 0 < seconds <= _MOST_SECONDS:
        raise TariffError(
            Problem(f"the time limit is {seconds} seconds", f"Give over 0, and up to {_MOST_SECONDS}.")
        )
    if not isinstance(size, int) or not 1 <= size <= _LARGEST_SIZE:
        raise TariffError(Problem(f"the size is {size}", f"Give a whole number from 1 to {_LARGEST_SIZE}."))
    book, texts = open_book(rulebook), as_texts(settings)
    check_book(book)
    programs = dated_programs(book, texts)
    invariants, notes, in_examples = [], [], partial(_exemplified, _usable_examples(book))
    with closing(Solver()) as solver:
        prover = Prover(book.name, programs, size, solver)
        for name, asked in prover.invariants().items():
            with one_step(f"proving {name}"):
                answer, saved = prover.invariant(asked, seconds, in_examples), None
            evidence, under = answer.evidence, answer.under
            if out is not None and evidence and under and isinstance(evidence.shown, Finding):
                saved = write_counterexample(
                    rulebook, under, evidence.period, evidence.inputs, evidence.shown, out
                )
            question = next(each for dated, each in asked if under in (None, dated))
            invariants.append(_verdict(question, answer, saved))
        sites, shared = prover.sites(), Effort(steps_in(2 * seconds))
        for done, asked in enumerate(sites.values()):
            # Most need far less than an equal share of the effort, so each may take three.
            with one_step(f"checking divisors and cases: {done + 1} of {len(sites)}"):
                answer = prover.site(asked, shared.share(min(3 / (len(sites) - done + 2), 0.5)))
            notes.append(_verdict(asked[-1][1], answer, None))
    return Proofs(book.name, tuple(invariants), tuple(notes))


def _usable_examples(book: Book) -> list[Example]:
    """Those that should settle. A faulty file is for `tariff test` to report: proofs can do without."""
    try:
        return [example for example in read_examples(book) if not example.entry.error]
    except TariffError:
        return []


def _exemplified(examples: Sequence[Example], program: Program, name: str) -> bool:
    """Whether some example's data is valid under this program, and gives the invariant a row."""
    for example in examples:
        inputs = {table: block.text for table, block in example.inputs.items()}
        with suppress(TariffError):
            if has_row(program, name, inputs, example.context(program).period):
                return True
    return False


def _verdict(question: Question, answer: Answer, saved: Saved | None) -> Verdict:
    evidence = answer.evidence
    shown = evidence and evidence.shown
    if isinstance(shown, Problem):
        answer = replace(answer, detail=shown.notes[0])
    elif evidence and evidence.obstacle:
        answer = replace(answer, detail=f"a run of this data stops at another rule: {evidence.obstacle}")
    return Verdict(
        question.kind,
        question.rule.declaration.name.name,
        question.span.source.name,
        question.span.line,
        answer.status,
        answer.detail,
        answer.size,
        tuple(map(str, answer.periods)),
        shown if isinstance(shown, Finding) else None,
        dict(evidence.inputs) if evidence else None,
        saved,
        answer.bounds,
    )
