"""A refund's results, read back from its run."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from tariff.documents.memos.model import dollars
from tariff.runs.folder import Run
from tariff.runs.stored_rows import stored_rows
from tariff_engine.values.text import decimal_text


@dataclass(frozen=True)
class Amount:
    """Positive if it is due to the party."""

    principal: Fraction
    interest: Fraction

    @property
    def total(self) -> Fraction:
        return self.principal + self.interest

    @property
    def figures(self) -> dict[str, Fraction]:
        return {"principal": self.principal, "interest": self.interest, "total": self.total}


def added(amounts: Iterable[Amount]) -> Amount:
    each = list(amounts)
    return Amount(sum((a.principal for a in each), Fraction()), sum((a.interest for a in each), Fraction()))


def values(run: Run, name: str) -> dict[tuple[str, ...], str]:
    return {row.key: row.whole for row in stored_rows(run, name)}


class Amounts:
    """Those of each party whose bill changed in some month, by month. The largest refund comes first."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.paid_on = date.fromisoformat(values(run, "paid_on")[()])
        self.due = {month: day for (month,), day in values(run, "due_day").items()}
        interest = values(run, "interest")
        months: dict[str, dict[str, Amount]] = {}
        for (party, month), text in values(run, "principal").items():
            if principal := Fraction(text):
                months.setdefault(party, {})[month] = Amount(principal, Fraction(interest[party, month]))
        totals = {party: added(each.values()) for party, each in months.items()}
        self.parties = dict(sorted(totals.items(), key=lambda pair: -pair[1].total))
        self.lines = [(party, month, each) for party in self.parties for month, each in months[party].items()]
        self.refunds = added(each for each in totals.values() if each.total > 0)
        self.surcharges = added(each for each in totals.values() if each.total < 0)
        self.net = added(totals.values())

    @property
    def headline(self) -> str:
        if not self.lines:
            return "No party's bill changed, so nothing is refunded or surcharged."
        clauses = [
            f"{who} {dollars(side.total)} ({dollars(side.principal)} of principal and "
            f"{dollars(side.interest)} of interest)"
            if side.principal * side.interest >= 0
            else f"{who} {dollars(side.total)}"
            for who, side in ((self._who(1), self.refunds), (self._who(-1), self.surcharges))
            if side.total
        ]
        day = f"{self.paid_on:%B} {self.paid_on.day}, {self.paid_on.year}"
        return f"On {day}, {', and '.join(clauses) or 'the changes net to nothing for each party'}."

    @property
    def balance(self) -> str:
        """Whether the surcharges pay for the refunds."""
        if not self.net.total:
            return "Refunds and surcharges are equal."
        more, less = ("Refunds", "surcharges") if self.net.total > 0 else ("Surcharges", "refunds")
        said = f"{more} exceed {less} by {dollars(self.net.total)}"
        if self.net.principal:
            return f"{said}, because the total of the bills changed."
        return f"{said}, all of it interest: the principal nets to zero."

    def record(self) -> dict[str, Any]:
        def texts(amount: Amount) -> dict[str, str]:
            return {name: decimal_text(value, 2) for name, value in amount.figures.items()}

        return {
            "paid_on": self.paid_on.isoformat(),
            "runs": {side: digest for (side,), digest in values(self.run, "run_digest").items()},
            "refunds": texts(self.refunds),
            "surcharges": texts(self.surcharges),
            "net": texts(self.net),
            "parties": [{"party": party, **texts(each)} for party, each in self.parties.items()],
            "lines": [
                {"party": p, "month": m, "due": self.due[m], **texts(each)} for p, m, each in self.lines
            ],
        }

    def _who(self, sign: int) -> str:
        names = [party for party, each in self.parties.items() if each.total * sign > 0]
        one, many = ("is refunded", "are refunded") if sign > 0 else ("owes", "owe")
        return f"{names[0]} {one}" if len(names) == 1 else f"{len(names):,} parties {many}"
