"""Proofs that hold for all data, sizes and periods. docs/proof-methods.md gives the method and its limits."""

from __future__ import annotations

from contextlib import suppress

from tariff_engine.analysis.proofs.effort import OutOfEffortError
from tariff_engine.analysis.proofs.general.search import Search
from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule

__all__ = ["never_fails", "prove_for_all"]


def prove_for_all(program: Program, rule: Rule, seconds: float) -> str | None:
    """How it was shown that the invariant is true whenever it evaluates without error; None if it was not."""
    with suppress(OutOfEffortError, RecursionError):
        return Search(program, rule, seconds).invariant()
    return None


def never_fails(program: Program, rule: Rule, node: typed.Arithmetic | typed.Cases, seconds: float) -> bool:
    """Whether it was shown that this divisor, in `rule`, is never zero; or that these cases leave no gap."""
    with suppress(OutOfEffortError, RecursionError):
        return Search(program, rule, seconds).never_fails_at(node)
    return False
