"""Asking z3 whether a formula can be true, within a time limit that holds."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from subprocess import PIPE
from threading import Thread
from time import monotonic
from typing import Any

from tariff_engine.analysis.proofs.terms import UNKNOWNS, Assignment, Term, Truth, parts

_GRACE = 0.5  # seconds for z3 to start, and to stop by itself
_FORMS = {
    "negative": "(< {0} 0.0)",
    "zero": "(= {0} 0.0)",
    "/": "(ite (= {1} 0.0) 0.0 (/ {0} {1}))",
    "floor": "(to_real (to_int {0}))",
}


class UndecidedError(Exception):
    """The search cannot go on. The message says why, for users."""


class OutOfTimeError(UndecidedError):
    def __init__(self) -> None:
        super().__init__("the time ran out")


class Deadline:
    def __init__(self, seconds: float, whole: Deadline | None = None) -> None:
        self._end = monotonic() + seconds
        self.whole: Deadline = whole or self  # that of which this is a share

    @property
    def left(self) -> float:
        return self._end - monotonic()

    def tick(self) -> None:
        if monotonic() >= self._end:
            raise OutOfTimeError

    def share(self, fraction: float) -> Deadline:
        return Deadline(self.left * fraction, self.whole)


class Solver:
    def __init__(self) -> None:
        self._process = _start()  # early, so that it loads z3 while formulas are built

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                stream.close()

    def solve(
        self, truth: Truth, deadline: Deadline, seconds: float, *, loose: bool = False, seed: int = 0
    ) -> Assignment | bool:
        """Values that make it true; or False if there are none, and True if that was not ruled out.

        With `loose`, rounding down may lose any amount under one, so only False means anything.
        """
        if isinstance(truth, bool):
            return {} if truth else False
        terms = parts(truth)
        script = _script(terms, loose, deadline)
        seconds = min(seconds, deadline.left, 0.9 * deadline.whole.left)
        request = json.dumps({"script": script, "seconds": seconds, "seed": seed})
        reply = self._ask(request, min(seconds + _GRACE, deadline.whole.left))
        if reply.get("status") != "sat" or loose:
            return reply.get("status") != "unsat"
        assignment: Assignment = {}
        for place, term in enumerate(terms):
            if term.operator in UNKNOWNS:
                value = reply["values"].get(f"x{place}", 0)
                assignment[term] = bool(value) if term.operator == "truth" else Fraction(value)
        return assignment

    def _ask(self, request: str, seconds: float) -> dict[str, Any]:
        process, lines = self._process, []

        def exchange() -> None:
            assert process.stdin and process.stdout
            with suppress(OSError, ValueError):  # the process was stopped
                print(request, file=process.stdin, flush=True)
                lines.append(process.stdout.readline())

        thread = Thread(target=exchange, daemon=True)
        thread.start()
        thread.join(max(seconds, 0))
        late = thread.is_alive()
        if late or not any(lines):
            self.close()
            self._process = _start()
            if late:
                return {}
            raise UndecidedError("z3 stopped without an answer")
        reply: dict[str, Any] = json.loads(lines[0])
        return reply


def _start() -> subprocess.Popen[str]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))]
    return subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=subprocess.DEVNULL, text=True)


def _script(terms: Sequence[Term], loose: bool, deadline: Deadline) -> str:
    """SMT-LIB that asserts the last of the terms."""
    names = {term: f"x{place}" for place, term in enumerate(terms)}
    declared, steps, facts = [], [], [names[terms[-1]]]
    for term, name in names.items():
        deadline.tick()
        if term.operator in UNKNOWNS:
            declared.append(f"(declare-const {name} {'Bool' if term.operator == 'truth' else 'Real'})")
            continue
        operands = [names[each] if isinstance(each, Term) else _number(each) for each in term.operands]
        first = operands[0]
        if term.operator == "root":
            declared.append(f"(declare-const {name} Real)")
            low, high = (f"(* ({sign} {name} 0.5) ({sign} {name} 0.5))" for sign in "-+")
            facts += [f"(>= {name} 0.0)", f"(< {first} {high})", f"(or (= {name} 0.0) (<= {low} {first}))"]
            facts += [] if loose else [f"(is_int {name})"]
        elif term.operator == "floor" and loose:
            declared.append(f"(declare-const {name} Real)")
            facts += [f"(<= {name} {first})", f"(< {first} (+ {name} 1.0))"]
            facts.append(f"(=> (>= {first} 0.0) (>= {name} 0.0))")
        elif term.operator == "sum":
            products = (f"(* {a} {b})" for a, b in zip(operands[1::2], operands[2::2], strict=True))
            steps.append(f"(let (({name} (+ {first} {' '.join(products)})))")
        elif term.operator in _FORMS:
            steps.append(f"(let (({name} {_FORMS[term.operator].format(*operands)}))")
        else:
            steps.append(f"(let (({name} ({term.operator} {' '.join(operands)})))")
    return f"{''.join(declared)}(assert {''.join(steps)}(and {' '.join(facts)}){')' * len(steps)})"


def _number(number: Fraction) -> str:
    size = f"{abs(number.numerator)}.0"
    size = size if number.denominator == 1 else f"(/ {size} {number.denominator}.0)"
    return f"(- {size})" if number < 0 else size
