"""The causes of a reconciliation's differences: facts first, then the guesses that are strong enough."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from tariff.audit.reconciliation import patterns
from tariff.audit.reconciliation.causes import POSSIBLY, Cause, stated
from tariff.audit.reconciliation.coincidence import NEARLY, Guess, Lines, choose
from tariff.audit.reconciliation.figures import Figure
from tariff.audit.reconciliation.omissions import OmissionSearch
from tariff.audit.reconciliation.pairs import DIFFERS, EXTRA, MISSING, Pairs
from tariff.audit.reconciliation.versions import VersionSearch
from tariff.audit.reconciliation.wrong_inputs import InputSearch
from tariff.runs.folder import Run
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.exact import Array

MOST_LINES = 5_000  # for the searches that go line by line


def find_causes(
    run: Run,
    context: Context,
    evaluator: Columnar,
    rule: Rule,
    pairs: Pairs,
    order: Array,
    spellings: list[str],
    tolerance: Fraction,
    figures: Sequence[Figure] = (),
    summed: bool = False,
) -> tuple[dict[int, list[Cause]], list[str]]:
    """Causes by row, and warnings. With `summed`, lines add up the rule's values, so it is not evaluated."""
    explained: dict[int, list[Cause]] = {}

    def add(found: Iterable[tuple[int, Cause]]) -> None:
        for row, cause in found:
            explained.setdefault(row, []).append(cause)

    def unexplained(*statuses: int) -> Array:
        return order[np.isin(pairs.status[order], statuses) & ~np.isin(order, list(explained))]

    if not len(unexplained(DIFFERS, MISSING, EXTRA)):
        return explained, []
    lines = Lines(pairs, rule.type, tolerance)
    add(stated(pairs, figures))
    add(patterns.split(lines))
    add(patterns.rounded(lines, unexplained(DIFFERS)))
    add(patterns.absent_days(lines, rule, context.program.calendar))
    rows, guesses, warnings = unexplained(DIFFERS), list[Guess](), []
    largest, is_whole = rows[:MOST_LINES], len(rows) <= MOST_LINES
    if not summed:
        versions = VersionSearch(run, context, rule, lines)
        guesses += versions.guesses(unexplained(DIFFERS, EXTRA), spellings)
        warnings += versions.warnings
    if not summed and len(rows):
        compared = order[(pairs.in_run & (pairs.line > 0))[order]]
        inputs = InputSearch(context, evaluator, rule, lines, compared)
        omissions = OmissionSearch(context, evaluator, rule, lines)
        guesses += omissions.guesses(largest)
        # A bill that shows the run's quantity and price was not worked out on others.
        shown = {figure.kind for figure in figures if figure.known[rows].all()}
        guesses += inputs.guesses() if shown != {"quantity", "price"} else ()
        is_whole &= inputs.is_whole and not omissions.skipped
    if len(rows):
        guesses += [
            *patterns.flipped(lines, rows),
            *patterns.flat(lines, rows),
            *patterns.scaled(lines, rows),
        ]
        guesses += patterns.transposed(lines, largest)
    guesses += [*patterns.swapped(lines, rule, spellings), *patterns.shifted(lines, rule)]
    add(choose(lines, guesses, unexplained(DIFFERS, MISSING, EXTRA)))
    if not is_whole and len(unexplained(DIFFERS)):
        warnings.append("not every cause was tried on the smallest differences; narrow the lines with --only")
    return explained, warnings


def shared_causes(causes: Mapping[int, Sequence[Cause]], findings: int) -> Iterator[str]:
    """A sentence for each of the causes that account for most lines."""
    found = [cause for own in causes.values() for cause in own]
    for kind, count in Counter(cause.kind for cause in found if cause.is_fact).most_common():
        yield f"For {count:,} of {findings:,} findings, the statement's own {kind} differs from the run's."
    texts = Counter(
        cause.text.removeprefix(POSSIBLY).replace(NEARLY, "")
        for cause in found
        if cause.kind == "version" or (cause.lines > 1 and cause.kind not in ("sign", "split", "swap"))
    )
    for text, count in texts.most_common(5):
        yield f"For {count:,} of {findings:,} findings, a possible cause is that {text}."
