"""What a reconciliation found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple, Protocol

import numpy as np

from tariff.audit.reconciliation.audit import Audit
from tariff.audit.reconciliation.causes import Cause
from tariff.audit.reconciliation.diagnosis import shared_causes
from tariff.audit.reconciliation.pairs import DIFFERS, FINDINGS, STATUSES, Pairs, total
from tariff.documents.memos.model import Number
from tariff.runs.folder import Run
from tariff.runs.signs import charges_of
from tariff_engine.core.program import Rule
from tariff_engine.support.confinement import from_root
from tariff_engine.support.shell import command_line
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.text import least_places, show_value


@dataclass(frozen=True)
class Source:
    """The statement, and how it was read."""

    name: str
    sha256: str
    flipped: bool
    only: Mapping[str, str]
    left_out: int = 0  # lines that `only` leaves out
    audit: Audit = field(default_factory=Audit)  # under a map, the whole bill has it
    charge: str = ""  # its name in a map
    summed: bool = False  # whether a line is a sum of the rule's values
    remarks: Sequence[str] = ()
    sheets: Sequence[str] = ()  # of each of the statement's pairs, if they lie on several


class Line(NamedTuple):
    """Amounts are in the rule's unit, and None on a side that lacks the line."""

    status: str
    key: tuple[str, ...]  # as result files write it
    shown: tuple[str, ...]  # as people do
    line: int | None
    statement: Fraction | None
    run: Fraction | None
    difference: Fraction
    causes: Sequence[Cause]
    repeats: int | None  # the line that a duplicate repeats
    explain: str | None
    id: str  # the same in every reconciliation of the bill
    sheet: str | None = None
    repeats_sheet: str | None = None

    @property
    def amounts(self) -> tuple[Fraction | None, ...]:
        return self.statement, self.run, self.difference

    @property
    def place(self) -> str:
        return _place(self.line, self.sheet) if self.line else ""

    @property
    def note(self) -> str:
        repeats = (
            [f"it repeats the key of {_place(self.repeats, self.repeats_sheet)}"] if self.repeats else []
        )
        return "; ".join([*repeats, *(cause.text for cause in self.causes)])


def _place(line: int, sheet: str | None) -> str:
    return f"line {line}" + (f" of sheet {sheet}" if sheet else "")


def largest_first(pairs: Pairs) -> Array:
    """Findings before the rest. Equal differences are in order of key."""
    ranks = np.unique(pairs.differences.magnitudes(), return_inverse=True)[1]
    return np.lexsort((pairs.line, *pairs.keys[::-1], -ranks, pairs.status >= len(FINDINGS)))


class Whole(Protocol):
    """One rule's reconciliation, or a whole bill's, which has an outcome for each charge."""

    @property
    def run(self) -> Run: ...
    @property
    def outcomes(self) -> Sequence[Outcome]: ...
    @property
    def verdict(self) -> str: ...
    @property
    def audit(self) -> Audit: ...
    @property
    def warnings(self) -> Sequence[str]: ...
    def remarks(self) -> Iterable[str]: ...


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    run: Run
    rule: Rule
    calendar: Calendar
    spellings: Sequence[str]
    source: Source
    tolerance: Fraction  # in base units
    pairs: Pairs
    order: Array
    causes: Mapping[int, Sequence[Cause]]
    warnings: Sequence[str]

    @property
    def differs(self) -> bool:
        return bool(self.findings) or bool(self.audit.wrong_totals)

    @property
    def is_charge(self) -> bool:
        return self.rule.name in charges_of(self.run.record)

    @property
    def findings(self) -> int:
        return int((self.pairs.status < len(FINDINGS)).sum())

    @property
    def name(self) -> str:
        return self.source.charge or self.rule.name

    @property
    def outcomes(self) -> list[Outcome]:
        return [self]

    @property
    def audit(self) -> Audit:
        return self.source.audit

    @property
    def verdict(self) -> str:
        return self.audit.verdict(self.findings, self.source.left_out)

    @cached_property
    def bridge(self) -> dict[str, tuple[int, Fraction]]:
        """Lines and amount: of the run, of each status, and of the statement, which is the others' sum."""
        pairs, scale, differences = self.pairs, self.rule.type.unit.scale, self.pairs.differences
        steps = {"run": (int(pairs.in_run.sum()), total(pairs.computed) / scale)}
        for code, status in enumerate(STATUSES):
            rows = np.flatnonzero(pairs.status == code)
            steps[status] = len(rows), total(differences.take(rows)) / scale
        return steps | {"statement": (int((pairs.line > 0).sum()), total(pairs.billed) / scale)}

    def each_line(self, count: int | None = None) -> Iterator[Line]:
        pairs, rows, indices = self.pairs, self.order[:count], self.rule.indices
        folder, sheets = from_root(str(self.run.folder or "RUN")), self.source.sheets
        start = command_line("tariff", "explain", "./" * folder.startswith("-") + folder, self.rule.name)

        @cache
        def texts(place: int, code: int) -> tuple[str, str, str]:
            of = indices[place].type
            shown = show_value(code, of, self.calendar, self.spellings)
            argument = command_line(f"{indices[place].label}={' '.join(shown.split())}")
            return of.grain.iso(self.calendar, code) if of.is_time else shown, shown, argument

        keys = [[texts(place, code) for code in key[rows].tolist()] for place, key in enumerate(pairs.keys)]
        in_unit = Exact.constant(1 / self.rule.type.unit.scale, len(rows))
        amounts = [
            (a.take(rows) * in_unit).tolist() for a in (pairs.billed, pairs.computed, pairs.differences)
        ]
        facts = [column[rows].tolist() for column in (pairs.status, pairs.line, pairs.in_run, pairs.twin)]
        for row, status, line, in_run, twin, billed, computed, difference, *key in zip(
            rows.tolist(), *facts, *amounts, *keys, strict=True
        ):
            written, shown, arguments = zip(*key, strict=True) if key else ((), (), ())
            explains = not self.source.summed and (in_run or (twin >= 0 and pairs.in_run[twin]))
            sheet = sheets[row] if sheets and line else None
            name = [self.name, *written, *[_place(line, sheet)] * (twin >= 0)]
            yield Line(
                STATUSES[status],
                written,
                shown,
                line or None,
                billed if line else None,
                computed if in_run else None,
                difference,
                self.causes.get(row, ()),
                int(pairs.line[twin]) if twin >= 0 else None,
                " ".join([start, *arguments]) if explains else None,
                "|".join(part.replace("\\", "\\\\").replace("|", "\\|") for part in name),
                sheet,
                sheets[twin] if sheets and twin >= 0 else None,
            )

    def shown(self, amount: Fraction, signed: bool = False) -> str:
        """For people; `...` marks a decimal that was cut."""
        return str(Number(amount, least_places(self.rule.type), signed))

    def remarks(self) -> Iterator[str]:
        """What holds for the statement as a whole."""
        yield from self.audit.remarks()
        yield from self.source.remarks
        pairs = self.pairs
        compared = int((pairs.in_run & (pairs.line > 0) & (pairs.computed.signs() != 0)).sum())
        found = [cause for causes in self.causes.values() for cause in causes]
        kinds = Counter(cause.kind for cause in found)
        if 2 * kinds["sign"] > compared:
            which = "Every line" if kinds["sign"] == compared else f"Of {compared:,} lines, {kinds['sign']:,}"
            verb = "has" if kinds["sign"] == compared else "have"
            step = "leave out" if self.source.flipped else "add"
            yield f"{which} {verb} the opposite sign. If that is by convention, {step} --flip-sign."
        if kinds["rounding"] and kinds["rounding"] == (pairs.status == DIFFERS).sum():
            yield "Each amount that differs is only rounded. To allow that, add --tolerance 0.005."
        yield from shared_causes(self.causes, self.findings)

    def __repr__(self) -> str:
        return f"<Reconciliation of {self.source.name} with {self.rule.name}: findings {self.findings:,}>"
