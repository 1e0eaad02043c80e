"""What a bill holds besides the lines that are compared: its own totals, and amounts that no rule covers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tariff_engine.support.phrases import counted
from tariff_engine.values.text import decimal_text

_MOST_SHOWN = 20


@dataclass(frozen=True)
class Total:
    """Amounts have the bill's own unit and sign."""

    file: str
    line: int
    label: str
    column: str
    stated: Fraction
    summed: Fraction
    adds_up: bool

    @property
    def difference(self) -> Fraction:
        return self.stated - self.summed

    def __str__(self) -> str:
        gap = f"{_shown(abs(self.difference))} {'short' if abs(self.stated) < abs(self.summed) else 'over'}"
        said = f"Line {self.line} ({self.label}) gives {_shown(self.stated)} under `{self.column}`"
        if self.adds_up:
            return f"{said}, which its lines add up to."
        return f"{said}, but its lines add up to {_shown(self.summed)}, so it is {gap}."


@dataclass(frozen=True)
class Unchecked:
    """`count` like amounts, from `line` on. Their sum is None if one cannot be read."""

    file: str
    line: int
    label: str
    amount: Fraction | None
    count: int = 1

    def __str__(self) -> str:
        amount = "" if self.amount is None else f", {_shown(self.amount)}"
        if self.count == 1:
            return f"Unchecked: {self.label}{amount}, on line {self.line}."
        sum_ = f"{amount} in" if amount else ","
        return f"Unchecked: {self.label}{sum_} {self.count:,} amounts from line {self.line}."


@dataclass(frozen=True)
class Audit:
    totals: Sequence[Total] = ()
    unchecked: Sequence[Unchecked] = ()

    @classmethod
    def joined(cls, parts: Iterable[Audit]) -> Audit:
        audits = list(parts)
        totals = [total for each in audits for total in each.totals]
        unchecked = [amount for each in audits for amount in each.unchecked]
        return cls(totals, sorted(unchecked, key=lambda each: (each.file, each.line)))

    @property
    def wrong_totals(self) -> list[Total]:
        return [total for total in self.totals if not total.adds_up]

    def remarks(self) -> Iterator[str]:
        wrong = self.wrong_totals
        if len(self.totals) == 1 and not wrong:
            yield str(self.totals[0])
        elif right := len(self.totals) - len(wrong):
            yield f"Of its {len(self.totals):,} totals and subtotals, {right:,} add{'s' * (right == 1)} up."
        several = len({each.file for each in self.totals} | {each.file for each in self.unchecked}) > 1
        for items, what in ((wrong, "wrong total"), (self.unchecked, "unchecked item")):
            yield from (f"{each.file}: " * several + str(each) for each in items[:_MOST_SHOWN])
            if len(items) > _MOST_SHOWN:
                yield f"--json also gives {counted(len(items) - _MOST_SHOWN, f'more {what}')}."

    def verdict(self, findings: int, left_out: int) -> str:
        """It is never a bare "agrees" unless the whole bill was compared."""
        count = sum(each.count for each in self.unchecked)
        rest = f"{counted(count, 'amount')} that no rule covers {'is' if count == 1 else 'are'} unchecked"
        if findings or self.wrong_totals:
            return "The statement differs from the run" + (f", and {rest}." if count else ".")
        if count:
            return f"The lines that were compared match the run, but {rest}."
        if left_out:
            return f"The statement agrees with the run in the lines chosen; --only leaves out {left_out:,}."
        return "The statement agrees with the run."

    @property
    def record(self) -> dict[str, Any]:
        def plain(each: Total | Unchecked) -> dict[str, Any]:
            return {k: decimal_text(v, 2) if isinstance(v, Fraction) else v for k, v in vars(each).items()}

        return {
            "stated_totals": [plain(t) | {"difference": decimal_text(t.difference, 2)} for t in self.totals],
            "unchecked": list(map(plain, self.unchecked)),
        }


def _shown(amount: Fraction) -> str:
    return decimal_text(amount, 2, grouped=True)
