"""A change, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

Verdict = Literal["same meaning", "meaning changed", "cannot tell"]
SAME: Verdict = "same meaning"
CHANGED: Verdict = "meaning changed"
UNKNOWN: Verdict = "cannot tell"
NOTES_ONLY = "only its notes changed"


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str
    witness: tuple[str, ...] = ()


@dataclass(frozen=True)
class Detail:
    """One cell, row, column, citation or the like. None is for the side that lacks it."""

    what: str
    old: str | None
    new: str | None


@dataclass(frozen=True)
class Change:
    name: str
    kind: str  # a declaration's kind; or input, output or calendar
    action: Literal["added", "repealed", "changed"]
    verdict: Verdict  # an addition changes the meaning, unless it only serves rewordings; so does a repeal
    reason: str = ""
    witness: tuple[str, ...] = ()  # made-up values for which the two differ, then the two results
    old: str | None = None  # the formula, without comments and notes
    new: str | None = None
    details: tuple[Detail, ...] = ()
    citations: tuple[str, ...] = ()
    downstream: tuple[str, ...] = ()  # the rules that use it, directly or not
    outputs: tuple[str, ...] = ()  # those of them that are outputs
    days: str | None = None  # set if, through an import's dates, the change holds on some days only
