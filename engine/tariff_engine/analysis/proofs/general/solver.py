"""Ask z3 whether a goal follows. Effort is counted in steps, so that machines agree."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import z3

from tariff_engine.analysis.proofs.effort import TICK, Effort, steps_in
from tariff_engine.analysis.proofs.general import arithmetic, cells, times
from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.terms import TRUE, Term
from tariff_engine.core.program import Program

_STEPS = 300_000  # for one question
_HUNG = 120_000  # milliseconds, in case z3 stops counting


class Solver:
    def __init__(self, program: Program, seconds: float) -> None:
        self._program = program
        self._effort = Effort(steps_in(seconds))
        self._counted = 0
        self._context = context = z3.Context()
        self._sorts = {"real": z3.RealSort(context), "int": z3.IntSort(context), "bool": z3.BoolSort(context)}
        self._functions: dict[Any, Any] = {}
        self._converted: dict[Term, Any] = {}

    def tick(self) -> None:
        self._effort.tick()

    def follows(self, known: Sequence[Term], goal: Term) -> bool:
        if goal is TRUE:
            return True
        stated = [t.negate(goal), *known]
        ground = list(t.subterms(*stated))
        stated += [times.PERIOD_IS_IN_ORDER, *arithmetic.facts(ground)]
        stated += times.facts(self._program.calendar, ground)
        for term in ground:
            if term.op == "cell":
                stated += cells.limits(self._program.schemas[term.label[0]], term)
        formula = self._convert(t.both(*stated))
        self.tick()
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set("timeout", _HUNG, "rlimit", _STEPS, "mbqi.max_iterations", 3)
        solver.add(formula)
        answer = solver.check()
        counted = solver.statistics().get_key_value("rlimit count")  # by the whole context, in 32 bits
        self._effort.spend((counted - self._counted) % 2**32 + TICK * len(ground))
        self._counted = counted
        return bool(answer == z3.unsat)

    def is_capped_by(self, low: Term, high: Term) -> bool:
        """Whether `low` reads a column whose maximum is a column that `high` reads."""
        lows, highs = ([part.label for part in t.factors(side) if part.op == "cell"] for side in (low, high))
        return any(
            (name, self._program.schemas[name].columns[column].maximum) in highs for name, column in lows
        )

    def _convert(self, term: Term) -> Any:
        if term not in self._converted:
            self.tick()
            self._converted[term] = self._build(term)
        return self._converted[term]

    def _build(self, term: Term) -> Any:
        if term.op == "exists":
            variables, guard, _ = t.unbind(term)
            return z3.Exists([self._convert(variable) for variable in variables], self._convert(guard))
        args = [self._convert(arg) for arg in term.args]
        match term.op:
            case "const" if term.sort == "bool":
                return z3.BoolVal(bool(term.label), self._context)
            case "const":
                return (z3.RealVal if term.sort == "real" else z3.IntVal)(str(term.label), self._context)
            case "and" | "or":
                join = z3.Z3_mk_and if term.op == "and" else z3.Z3_mk_or  # z3.And is slow on long lists
                array = (z3.Ast * len(args))(*(arg.as_ast() for arg in args))
                return z3.BoolRef(join(self._context.ref(), len(args), array), self._context)
            case "not":
                return z3.Not(*args)
            case "if":
                return z3.If(*args)
            case "+" | "*":
                return z3.Sum(args) if term.op == "+" else z3.Product(args)
            case "==" | "<" | "<=":
                return t.COMPARISONS[term.op](*args)
            case "min" | "max":
                return z3.If(args[0] <= args[1], *(args if term.op == "min" else args[::-1]))
            case "real":
                return z3.ToReal(*args)
        sorts = (*(arg.sort for arg in term.args), term.sort)
        if (key := (term.op, term.label, sorts)) not in self._functions:
            self._functions[key] = z3.Function(f"f{len(self._functions)}", *(self._sorts[s] for s in sorts))
        return self._functions[key](*args)
