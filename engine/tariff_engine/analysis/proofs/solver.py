"""Asking z3 whether a formula can be true, within a number of steps."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from subprocess import PIPE
from typing import Any, Literal

from tariff_engine.analysis.proofs.effort import STEPS_PER_SECOND, Effort, UndecidedError, steps_in
from tariff_engine.analysis.proofs.terms import UNKNOWNS, Assignment, Term, Truth, parts, start_afresh

Eased = Literal["rounding", "products"] | None
_EACH_CALL = steps_in(0.01)  # to start on a question
_STALLED = 4  # times the seconds that its steps should take: some of z3's arithmetic goes uncounted
_FORMS = {
    "negative": "(< {0} 0.0)",
    "zero": "(= {0} 0.0)",
    "/": "(ite (= {1} 0.0) 0.0 (/ {0} {1}))",
    "floor": "(to_real (to_int {0}))",
}


class Solver:
    def __init__(self) -> None:
        self._process = _start()  # early, so that it loads z3 while formulas are built

    def close(self) -> None:
        start_afresh()
        self._stop()

    def _stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                stream.close()

    def solve(
        self, truth: Truth, effort: Effort, steps: int, *, eased: Eased = None, seed: int = 0
    ) -> Assignment | bool:
        """Values that make it true; or False if there are none, and True if that was not ruled out.

        If it is `eased`, only False means anything. With "rounding", rounding down may lose any amount
        under one. With "products", it is also forgotten what a product or quotient is, but for its sign.
        """
        if isinstance(truth, bool):
            return {} if truth else False
        terms = parts(truth)
        script = _script(terms, eased, effort)
        steps = min(steps, effort.left)
        most = _STALLED * max(steps / STEPS_PER_SECOND, 0.25)
        reply = self._ask(json.dumps({"script": script, "steps": steps, "seed": seed, "most_seconds": most}))
        decided = reply["status"] in ("sat", "unsat")
        effort.spend(_EACH_CALL + (reply["steps"] if decided else steps))
        if reply["status"] != "sat" or eased:
            return bool(reply["status"] != "unsat")
        assignment: Assignment = {}
        for place, term in enumerate(terms):
            if term.operator in UNKNOWNS:
                value = reply["values"].get(f"x{place}", 0)
                assignment[term] = bool(value) if term.operator == "truth" else Fraction(value)
        return assignment

    def _ask(self, request: str) -> dict[str, Any]:
        process, line = self._process, ""
        assert process.stdin and process.stdout
        with suppress(OSError):  # the process has died
            print(request, file=process.stdin, flush=True)
            line = process.stdout.readline()
        reply: dict[str, Any] = json.loads(line or "{}")
        if "steps" not in reply:
            self._stop()
            self._process = _start()
        if not reply:
            raise UndecidedError("z3 stopped without an answer")
        return reply


def _start() -> subprocess.Popen[str]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))]
    return subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=subprocess.DEVNULL, text=True)


def _script(terms: Sequence[Term], eased: Eased, effort: Effort) -> str:
    """SMT-LIB that asserts the last of the terms."""
    names = {term: f"x{place}" for place, term in enumerate(terms)}
    declared, steps, facts = [], [], [names[terms[-1]]]
    for term, name in names.items():
        effort.tick()
        if term.operator in UNKNOWNS:
            declared.append(f"(declare-const {name} {'Bool' if term.operator == 'truth' else 'Real'})")
            continue
        operands = [names[each] if isinstance(each, Term) else _number(each) for each in term.operands]
        first = operands[0]
        if term.operator == "root":
            declared.append(f"(declare-const {name} Real)")
            low, high = (f"(* ({sign} {name} 0.5) ({sign} {name} 0.5))" for sign in "-+")
            facts += [f"(>= {name} 0.0)", f"(< {first} {high})", f"(or (= {name} 0.0) (<= {low} {first}))"]
            facts += [] if eased else [f"(is_int {name})"]
        elif term.operator == "floor" and eased:
            declared.append(f"(declare-const {name} Real)")
            facts += [f"(<= {name} {first})", f"(< {first} (+ {name} 1.0))"]
            facts.append(f"(=> (>= {first} 0.0) (>= {name} 0.0))")
        elif term.operator in ("*", "/") and eased == "products":
            declared.append(f"(declare-const {name} Real)")
            facts.append(f"(= (= {name} 0.0) (or (= {first} 0.0) (= {operands[1]} 0.0)))")
            facts.append(
                f"(or (= {name} 0.0) (= (< {name} 0.0) (xor (< {first} 0.0) (< {operands[1]} 0.0))))"
            )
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
