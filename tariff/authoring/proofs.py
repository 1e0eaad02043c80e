"""Proving a rulebook's invariants."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace

from tariff.authoring.counterexamples import Counterexample, Saved, write_counterexample
from tariff.authoring.proof_results import SECONDS, SIZE, Proofs, Verdict
from tariff.inputs.arguments import as_texts
from tariff.storage.library import PathLike, open_book
from tariff_engine.analysis.proofs.model import Question
from tariff_engine.analysis.proofs.solver import Deadline, Solver
from tariff_engine.analysis.proofs.verdicts import Answer, Prover
from tariff_engine.compiler.linker import check_book, link
from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.settlement.findings import Finding
from tariff_engine.support.problems import Problem, Span, TariffError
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
    """Give each invariant `seconds`, and search data with up to `size` names of each kind.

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
    programs = _programs(book, texts)
    invariants, notes = [], []
    with closing(Solver()) as solver:
        prover = Prover(book.name, {version: each[0] for version, each in programs.items()}, size, solver)
        for name, asked in prover.invariants().items():
            with one_step(f"proving {name}"):
                answer, question, saved = prover.invariant(asked, Deadline(seconds)), asked[-1][1], None
            if out is not None and (evidence := answer.evidence) and isinstance(evidence.shown, Finding):
                used = programs[answer.version][1]
                found = Counterexample(
                    name, evidence.shown.key, evidence.inputs, evidence.period, used, answer.version
                )
                saved = write_counterexample(rulebook, found, out)
            invariants.append(_verdict(question, question.rule.declaration.name.span, answer, saved))
        sites, shared = prover.sites(), Deadline(2 * seconds)
        for done, (span, asked) in enumerate(sites.items()):
            # Most need far less than an equal share of the time, so each may take three.
            deadline = shared.share(min(3 / (len(sites) - done + 2), 0.5))
            with one_step(f"checking divisors and cases: {done + 1} of {len(sites)}"):
                ruled_out = prover.ruled_out(asked, deadline.share(0.5))
                answer = Answer("proved") if ruled_out else prover.search(asked, deadline)
            notes.append(_verdict(asked[-1][1], span, answer, None))
    return Proofs(book.name, tuple(invariants), tuple(notes))


def _programs(book: Book, settings: Mapping[str, str]) -> dict[str | None, tuple[Program, dict[str, str]]]:
    """The rulebook at each version, with those of the settings that the version has parameters for."""
    ids = [version.id for version in book.manifest.versions]
    if len(ids) == 1:
        return {None: (link(book, version=ids[0], settings=settings), dict(settings))}
    rules = {version: link(book, version=version).rules for version in ids}
    programs: dict[str | None, tuple[Program, dict[str, str]]] = {}
    for version in ids:
        elsewhere = {name for each in rules.values() for name in each} - rules[version].keys()
        used = {name: text for name, text in settings.items() if name not in elsewhere}
        programs[version] = link(book, version=version, settings=used), used
    return programs


def _verdict(question: Question, span: Span, answer: Answer, saved: Saved | None) -> Verdict:
    kind = (
        "divisor"
        if isinstance(question.site, typed.Arithmetic)
        else "cases"
        if question.site
        else "invariant"
    )
    evidence = answer.evidence
    shown = evidence and evidence.shown
    if isinstance(shown, Problem):
        answer = replace(answer, detail=shown.notes[0])
    elif evidence and evidence.obstacle:
        answer = replace(answer, detail=f"a run of this data stops at another rule: {evidence.obstacle}")
    return Verdict(
        kind,
        question.rule.name,
        span.source.name,
        span.line,
        answer.status,
        answer.detail,
        answer.size,
        tuple(map(str, answer.periods)),
        shown if isinstance(shown, Finding) else None,
        dict(evidence.inputs) if evidence else None,
        saved,
    )
