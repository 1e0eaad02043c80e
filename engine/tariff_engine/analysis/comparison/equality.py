"""Ask the prover whether two wordings give the same rows, values and failures for all data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from tariff_engine.analysis.comparison.failures import StrictTranslator, succeeds
from tariff_engine.analysis.comparison.pairs import Pair, targets
from tariff_engine.analysis.proofs.effort import OutOfEffortError
from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.attempts import Claim, quickly, thoroughly
from tariff_engine.analysis.proofs.general.solver import Solver
from tariff_engine.analysis.proofs.general.sums import exists
from tariff_engine.analysis.proofs.general.terms import Term
from tariff_engine.analysis.proofs.general.translation import Fact, Key, Translator, place_of
from tariff_engine.core.needs import inputs_needed
from tariff_engine.core.program import Part, Program
from tariff_engine.core.rewriting import retargeted
from tariff_engine.tables.schema import plain_name

_MOST_TICKS = 8_000
_QUESTION = 150  # the ticks that one question to z3 counts for


class _CountedSolver(Solver):
    """Stops after a count of steps and never by the clock, so that a busy machine gives the same verdict."""

    def __init__(self, program: Program) -> None:
        super().__init__(program, 0)  # `tick` keeps its own count
        self._left = _MOST_TICKS

    def tick(self) -> None:
        self._left -= 1
        if self._left < 0:
            raise OutOfEffortError

    def follows(self, known: Sequence[Term], goal: Term) -> bool:
        self._left -= _QUESTION
        return super().follows(known, goal)


def proved_equal(pair: Pair) -> bool:
    program = pair.program()
    if len({tuple(inputs_needed(program, name)) for name in pair.names}) > 1:
        return False  # a run can lack an input for one of them alone
    old, new = (program.rules[name].parts[0] for name in pair.names)
    if (old.dated and old.dated.type.kind) != (new.dated and new.dated.type.kind):
        return False
    # By induction, what the old wording reads of its own earlier rows is what the new one has there.
    old = retargeted(old, lambda name: pair.name if name == pair.names[0] else name)
    solver, key = _CountedSolver(program), tuple(t.fresh() for _ in new.indices)
    with suppress(OutOfEffortError, RecursionError):
        for unfolded in _unfoldings(pair, program):
            claims = _claims(StrictTranslator(program, unfolded, solver.tick, {}), old, new, key)
            if all(c.goal is t.TRUE or quickly(solver, c, key) or thoroughly(solver, c, key) for c in claims):
                return True
    return False


def _unfoldings(pair: Pair, program: Program) -> list[frozenset[str]]:
    """The rules of one side only; then those that one wording alone names; then those that both rest on."""

    def is_open(name: str) -> bool:
        # A rule that has several editions may have another formula at another time than its user's.
        own = [side.program.rules.get(plain_name(name)) for side in (pair.old, pair.new)]
        steady = all(len(rule.parts) == 1 or not rule.parts[0].dated for rule in own if rule)
        settable = name in pair.parameters or name in pair.names
        return steady and not settable and program.rules[name].carried_along is None

    rules = frozenset(filter(is_open, program.rules))
    lone = frozenset(name for name in rules if not pair.is_shared(plain_name(name)))
    old, new = ({*targets(program.rules[name].parts[0])} for name in pair.names)
    one_sided = {*pair.reached(pair.names[:1])} ^ {*pair.reached(pair.names[1:])}
    near = lone | rules & (one_sided | old ^ new)
    return list(dict.fromkeys([lone, near, near | rules & (old | new), rules]))


def _claims(translator: Translator, old: Part, new: Part, key: Key) -> Iterator[Claim]:
    def read(part: Part) -> tuple[Term, list[Fact], list[Term], list[Fact]]:
        listing: list[Fact] = []
        working: list[Fact] = []
        rows = exists(*translator.clauses(part.clauses, place_of(part, key, listing))[:2])
        nodes = (node for node in (part.body, part.dated, part.party) if node)
        return rows, listing, [translator.term(node, place_of(part, key, working)) for node in nodes], working

    (rows, listing, values, working), (new_rows, new_listing, new_values, new_working) = read(old), read(new)
    truths = [fact for fact in (*listing, *new_listing, *working, *new_working) if not fact.origin]
    for value, new_value in zip(values, new_values, strict=True):
        yield Claim(t.compare(value, "==", new_value), [Fact(rows), *listing, *working, *new_working])
    yield Claim(t.compare(rows, "==", new_rows), [*listing, *new_listing])
    yield Claim(t.compare(succeeds(listing), "==", succeeds(new_listing)), truths)
    yield Claim(t.compare(succeeds(working), "==", succeeds(new_working)), [Fact(rows), *listing, *truths])
