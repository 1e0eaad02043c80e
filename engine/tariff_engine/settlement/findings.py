"""Rows that break an invariant, a requirement, a check or a precondition."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.surveys import Survey
from tariff_engine.evaluation.columnar.tally import Tally, TooManyTerms
from tariff_engine.evaluation.context import Context
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import Problem, Span, TariffError

if TYPE_CHECKING:
    from tariff_engine.evaluation.symbolic.direct import Direct

MOST_FINDINGS = 1_000  # described for one condition or input; the rest are only counted
# One fault in the data may break a check many times, so only so much of it is worked through term by term.
_MOST_WORKED, _MOST_TERMS_WORKED = 50, 10_000
_KINDS = {"require": "requirement"}
_MOST_ROWS = 8


@dataclass(frozen=True, kw_only=True)
class Finding:
    kind: str
    rule: str
    key: dict[str, str]
    party: str | None = None
    about: str = ""
    citations: tuple[str, ...] = ()
    version: str = ""
    formula: str
    with_values: str = "false"
    actual: str | None = None  # these three, where one comparison of numbers makes the condition false
    expected: str | None = None
    gap: str | None = None
    rows: tuple[str, ...] = ()  # `file:line` of the data that it reads itself
    span: Span = field(repr=False)
    error: str | None = None  # why a check could not be worked out

    @classmethod
    def of(cls, part: Part, **facts: Any) -> Self:
        """With what the rule's wording says of itself."""
        declared = part.declaration
        return cls(
            about=declared.about,
            citations=declared.citations,
            version=declared.version,
            formula=part.body.span.one_line,
            span=declared.name.span,
            **facts,
        )

    def text(self) -> str:
        return "\n".join([f"{self._headline()}", *(f"  {line}" for line in self._details())])

    def json(self) -> dict[str, object]:
        left_out = ("span",) if self.error else ("span", "error")
        entries = {name: value for name, value in vars(self).items() if name not in left_out}
        return entries | {"place": self.span.place}

    def problem(self, is_dated: bool) -> Problem:
        """A user cannot correct what a market has posted, but can keep clear of its day."""
        dated = "Correct the data if it is yours. If posted so, keep to other days with --from and --to."
        remedy = dated if is_dated else "Correct the data."
        return Problem(self._headline(), remedy, self.span, notes=tuple(self._details()))

    def _headline(self) -> str:
        key = ", ".join(f"{name}={value}" for name, value in self.key.items())
        by, where = f" by {self.party}" if self.party else "", f", for {key}" if key else ""
        if self.error:
            return f"check `{self.rule}` could not be worked out"
        if self.kind == "check":
            return f"check `{self.rule}` fails{where}" + (f" (party: {self.party})" if self.party else "")
        return f"{self.kind} `{self.rule}` is broken{by}{where}"

    def _details(self) -> list[str]:
        lines = [self.about] if self.about else []
        if self.error:
            lines = [self.error, "Without sound data for that, this check does not vouch for it."]
        else:
            lines.append(f"{'sound data has' if self.kind == 'check' else 'not true'}: {self.formula}")
        if self.with_values != "false":
            lines.append(f"with values: {self.with_values}")
        if self.gap is not None:
            apart = "difference" if self.kind == "check" else "gap"
            lines.append(f"expected {self.expected}, actual {self.actual}, {apart} {self.gap}")
        lines += [f"rows: {', '.join(self.rows)}"] if self.rows else []
        lines += [f"cite: {citation}" for citation in self.citations]
        return [*lines, f"version {self.version}, at {self.span.place}"]


def failure_text(error: TariffError) -> str:
    problem = error.problems[0]
    place = f"{problem.file}:{problem.line}: " if problem.file and problem.line else ""
    return place + problem.cause + "".join(f" ({note})" for note in problem.notes[:1])


def describe_untested(rule: Rule, rows: int, error: TariffError) -> Finding:
    """One finding for all the rows of a check that could not be worked out."""
    why = failure_text(error) + (f"; at least {counted(rows, 'row')} went untested" if rows > 1 else "")
    return Finding.of(rule.parts[-1], kind="check", rule=rule.name, key={}, error=why)


class _Allowance(Tally):
    left = _MOST_TERMS_WORKED

    def add(self, terms: int, scan: typed.Scan, part: Part) -> None:
        self.left -= terms
        if self.left < 0:
            raise TooManyTerms


def _frame(part: Part, keys: Sequence[tuple[int, ...]]) -> Frame:
    columns = (np.array(column, dtype=np.int64) for column in zip(*keys, strict=True))
    return Frame.at(part, columns, len(keys))


def _sides(
    evaluator: Columnar, rule: Rule, keys: Sequence[tuple[int, ...]]
) -> dict[tuple[int, ...], tuple[Fraction, Fraction]]:
    """Where a condition compares two numbers, those numbers for all of `keys` at once."""
    found: dict[tuple[int, ...], tuple[Fraction, Fraction]] = {}
    for part in rule.parts:
        own = [key for key in keys if len(rule.parts) == 1 or evaluator.part(rule, key) is part]
        if own and isinstance(body := part.body, typed.Compare) and body.left.type.kind == "number":
            frame = _frame(part, own)
            left, right = (
                evaluator.formulas.values(side, frame).tolist() for side in (body.left, body.right)
            )
            found |= dict(zip(own, zip(left, right, strict=True), strict=True))
    return found


def _worker(context: Context, evaluator: Columnar, is_check: bool) -> Direct:
    """Loaded late, as most runs find nothing. Checks may fail by the hundred, so they are spared sympy."""
    if is_check:
        from tariff_engine.evaluation.symbolic.batched import Batched

        return Batched(context, evaluator)
    from tariff_engine.evaluation.symbolic.evaluator import Symbolic

    return Symbolic(context, evaluator)


def describe_findings(
    context: Context, evaluator: Columnar, rule: Rule, keys: Sequence[tuple[int, ...]]
) -> list[Finding]:
    if not keys:
        return []
    from tariff_engine.evaluation.symbolic.working import Working
    from tariff_engine.evaluation.symbolic.working_text import Reading

    allowance, is_check = _Allowance(), rule.kind == "check"
    symbolic, findings = _worker(context, evaluator, is_check), []
    compared = _sides(evaluator, rule, keys) if is_check else {}
    for number, key in enumerate(keys):
        part = rule.parts[0] if len(rule.parts) == 1 else evaluator.part(rule, key)
        derived, unworked = None, "false"
        if not is_check or (number < _MOST_WORKED and allowance.left > 0):
            try:
                if is_check:
                    Survey(evaluator.formulas, allowance, one_by_one=True).count(
                        part.clauses, part.body, _frame(part, [key])
                    )
                else:
                    evaluator.require_explainable(part, key)
                derived = symbolic.derive(rule, key)
            except TooManyTerms:
                unworked = "false" if is_check else "too many terms to show"
        working = (
            derived[0] if derived else Working(part, {}).continued(dict(zip(part.indices, key, strict=True)))
        )
        try:
            party = (
                context.dataset.show(symbolic.term(part.party, working), part.party.type)
                if part.party
                else None
            )
        except TariffError:
            if not is_check:
                raise
            party = None
        reading = Reading(context, symbolic, working)
        broken = reading.false_comparison(part.body) if derived else None
        sides = reading.sides(broken) if broken else (None, None, None)
        if not derived and key in compared and isinstance(part.body, typed.Compare):
            sides = reading.compared(part.body, *compared[key])
        findings.append(
            Finding.of(
                part,
                kind=_KINDS.get(rule.kind, rule.kind),
                rule=rule.name,
                key=reading.key(part.indices),
                party=party,
                with_values=" ".join(reading.with_values(part.body).split()) if derived else unworked,
                actual=sides[0],
                expected=sides[1],
                gap=sides[2],
                rows=tuple(reading.source_rows()[:_MOST_ROWS]),
            )
        )
    return findings
