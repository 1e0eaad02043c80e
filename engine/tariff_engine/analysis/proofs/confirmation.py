"""Trying what z3 found on the real evaluator, from the text of its files."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from tariff_engine.analysis.proofs.model import Question
from tariff_engine.core.needs import reach
from tariff_engine.core.program import Program
from tariff_engine.evaluation.failures import NO_CASE, ZERO_DIVISOR
from tariff_engine.settlement.findings import Finding
from tariff_engine.settlement.outputs import Settlement, settle
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import raw_from_csv
from tariff_engine.values.calendars import Period


@dataclass(frozen=True)
class Evidence:
    inputs: Mapping[str, str]
    period: Period
    shown: Finding | Problem  # the breach of an invariant, or the failure at a site
    obstacle: str | None = None  # an error elsewhere that stops a whole run of this data


def confirm(
    program: Program, question: Question, inputs: Mapping[str, str], period: Period
) -> Evidence | None:
    name, site = question.rule.name, question.site
    try:
        findings = _settle(_alone(program, name), name, inputs, period).findings
    except TariffError as error:
        cause = ZERO_DIVISOR if question.kind == "divisor" else NO_CASE
        there = [p for p in error.problems if site and (p.span, p.cause) == (question.span, cause)]
        return Evidence(inputs, period, there[0]) if there else None
    breach = next(
        (finding for finding in findings if (finding.kind, finding.rule) == ("invariant", name)), None
    )
    if breach is None or site:
        return None
    try:
        _settle(program, name, inputs, period)
    except TariffError as error:
        return Evidence(inputs, period, breach, error.problems[0].cause)
    return Evidence(inputs, period, breach)


def has_row(program: Program, name: str, inputs: Mapping[str, str], period: Period | None) -> bool:
    """Whether the data is valid, and gives the invariant a row."""
    try:
        return _settle(_alone(program, name), name, inputs, period).checked.get(name, 0) > 0
    except TariffError:
        return False


def _alone(program: Program, name: str) -> Program:
    """Only one rule, the preconditions, and what they use."""
    roots = [name, *(guard.name for guard in program.of_kind("precondition"))]
    kept = {used for root in roots for used in reach(program, root)}
    return replace(program, rules={n: rule for n, rule in program.rules.items() if n in kept}, outputs=())


def _settle(program: Program, name: str, inputs: Mapping[str, str], period: Period | None) -> Settlement:
    raws = [raw_from_csv(table, text, f"{table}.csv") for table, text in inputs.items()]
    return settle(program, build_dataset(program, raws), period, [*program.outputs, name], doubts=False)
