"""Rows that break an invariant, a requirement or a precondition."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from tariff_engine.columnar.evaluator import Columnar
from tariff_engine.columnar.tally import TooManyTerms
from tariff_engine.context import Context
from tariff_engine.problems import Problem, Span
from tariff_engine.program import Rule

_KINDS = {"require": "requirement"}
_MOST_ROWS = 8


@dataclass(frozen=True)
class Finding:
    kind: str
    rule: str
    key: dict[str, str]
    party: str | None
    about: str
    citations: tuple[str, ...]
    version: str
    formula: str
    with_values: str
    actual: str | None  # these three, where one comparison of numbers makes the condition false
    expected: str | None
    gap: str | None
    rows: tuple[str, ...]  # `file:line` of the data that it reads itself
    span: Span = field(repr=False)

    def text(self) -> str:
        return "\n".join([f"{self._headline()}", *(f"  {line}" for line in self._details())])

    def json(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "span"} | {
            "place": self.span.place
        }

    def problem(self) -> Problem:
        return Problem(self._headline(), "Correct the data.", self.span, notes=tuple(self._details()))

    def _headline(self) -> str:
        key = ", ".join(f"{name}={value}" for name, value in self.key.items())
        by, where = f" by {self.party}" if self.party else "", f", for {key}" if key else ""
        return f"{self.kind} `{self.rule}` is broken{by}{where}"

    def _details(self) -> list[str]:
        lines = [self.about] if self.about else []
        lines.append(f"not true: {self.formula}")
        if self.with_values != "false":
            lines.append(f"with values: {self.with_values}")
        if self.gap is not None:
            lines.append(f"expected {self.expected}, actual {self.actual}, gap {self.gap}")
        lines += [f"rows: {', '.join(self.rows)}"] if self.rows else []
        lines += [f"cite: {citation}" for citation in self.citations]
        return [*lines, f"version {self.version}, at {self.span.place}"]


def describe_findings(
    context: Context, evaluator: Columnar, rule: Rule, keys: Sequence[tuple[int, ...]]
) -> list[Finding]:
    if not keys:
        return []
    from tariff_engine.symbolic.evaluator import Symbolic  # sympy is slow to load, and most runs find nothing
    from tariff_engine.symbolic.reading import Reading
    from tariff_engine.symbolic.working import Working

    symbolic, findings = Symbolic(context, evaluator), []
    for key in keys:
        part = rule.parts[0] if len(rule.parts) == 1 else evaluator.part(rule, key)
        try:
            evaluator.require_explainable(part, key)
            derived = symbolic.derive(rule, key)
        except TooManyTerms:
            derived = None
        working = (
            derived[0] if derived else Working(part, {}).continued(dict(zip(part.indices, key, strict=True)))
        )
        party = (
            context.dataset.show(symbolic.term(part.party, working), part.party.type) if part.party else None
        )
        reading, declared = Reading(context, symbolic, working), part.declaration
        broken = reading.false_comparison(part.body) if derived else None
        findings.append(
            Finding(
                _KINDS.get(rule.kind, rule.kind),
                rule.name,
                reading.key(part.indices),
                party,
                declared.about,
                declared.citations,
                declared.version,
                " ".join(part.body.span.text.split()),
                " ".join(reading.with_values(part.body).split()) if derived else "too many terms to show",
                *(reading.sides(broken) if broken else (None, None, None)),
                tuple(reading.source_rows()[:_MOST_ROWS]),
                declared.name.span,
            )
        )
    return findings
