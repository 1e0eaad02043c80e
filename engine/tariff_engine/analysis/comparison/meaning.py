"""Tell a rewording from a change of meaning. Either is said only when it is shown."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import product

from tariff_engine.analysis.comparison.normal_form import Hazard, NormalForm
from tariff_engine.analysis.comparison.polynomials import ONE, ZERO, Poly, Polynomials, TooLargeError
from tariff_engine.analysis.comparison.records import CHANGED, SAME, UNKNOWN, Judgement
from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.analysis.comparison.witness import find_witness
from tariff_engine.core import typed


def judge(name: str, old: Side, new: Side) -> Judgement:
    if reason := _other_shape(name, old, new):
        return Judgement(CHANGED, reason)
    doubt, close = "the formulas are too large to compare", None
    for opens, as_cases in product(_openings(old, new), (False, True)):
        algebra = Polynomials()
        one, other = (NormalForm(algebra, side, opens, as_cases) for side in (old, new))
        try:
            before, after = one.whole(old.edition.parts[name]), other.whole(new.edition.parts[name])
            if unlike := [what for what in before if not algebra.equal(before[what], after[what])]:
                doubt = f"algebra does not show that the {unlike[0]} stayed the same, "
                doubt += "and none of the values tried tells the two apart"
                continue
            judgement = _failures(algebra, one.hazards, other.hazards)
        except (TooLargeError, RecursionError):
            if as_cases:
                continue
            break  # writing more out only makes them larger
        if judgement.verdict == SAME:
            return judgement
        close = close or judgement
    if close:
        return close
    if witness := find_witness(name, old, new):
        parts = old.edition.parts[name], new.edition.parts[name]
        if all(isinstance(part.body, typed.Constant) and not part.indices for part in parts):
            return Judgement(CHANGED, "")  # the redline says it all
        return Judgement(CHANGED, "the two differ for these made-up values", witness)
    return Judgement(UNKNOWN, doubt)


def _other_shape(name: str, old: Side, new: Side) -> str | None:
    one, other = old.edition.parts[name], new.edition.parts[name]
    before, after = old.edition.types[name], new.edition.types[name]
    kinds = one.declaration.kind, other.declaration.kind
    if kinds[0] != kinds[1] and set(kinds) != {"rule", "parameter"}:
        return f"it was declared with `{kinds[0]}`, and now with `{kinds[1]}`"
    if not before.matches(after):
        return f"it was in {before}, and is now in {after}"
    if before.unit.scale != after.unit.scale and name in new.program.outputs:
        return f"its results were written in {before}, and are now written in {after}"
    if [index.type.kind for index in one.indices] != [index.type.kind for index in other.indices]:
        return "it has other indices"
    if (one.party is None) != (other.party is None):
        return "only one of the two names a party"
    return None


def _openings(old: Side, new: Side) -> Iterator[Callable[[str], bool]]:
    """Which rules to write out: those on one side only; then those that stand unchanged too; then all."""

    def is_lone(name: str) -> bool:
        return name not in old.edition.parts or name not in new.edition.parts

    def is_formula(name: str) -> bool:  # a parameter that both have can be set, so its value proves nothing
        return is_lone(name) or new.edition.parts[name].declaration.kind != "parameter"

    yield is_lone
    yield lambda name: is_lone(name) or (is_formula(name) and old.wording(name) == new.wording(name))
    yield is_formula


def _failures(algebra: Polynomials, old: Sequence[Hazard], new: Sequence[Hazard]) -> Judgement:
    """The values are equal wherever both have one. Do the two also fail alike?"""

    def merged(hazards: Sequence[Hazard], exact: bool) -> dict[Hashable, Poly]:
        found: dict[Hashable, Poly] = {}
        for hazard in hazards:
            key = hazard.cause, hazard.rows if exact else None
            when = hazard.when if exact else ONE if hazard.missing else hazard.loosely
            found[key] = algebra.either(found.get(key, ZERO), when)
        return found

    if merged(old, exact=True) == merged(new, exact=True):
        return Judgement(SAME, "the two are equal by algebra")
    before, after = merged(old, exact=False), merged(new, exact=False)
    if before == after:
        return Judgement(
            SAME,
            "the two are equal by algebra; they work out their parts in another order, "
            "so one may stop at a missing or faulty value that the other never reaches",
        )
    causes = dict.fromkeys(
        f"the {side} where {hazard.text}"
        for side, hazards in (("old", old), ("new", new))
        for hazard in hazards
        if before.get((hazard.cause, None)) != after.get((hazard.cause, None))
    )
    reason = "the values are equal wherever both have one, but they may differ in when they fail: "
    return Judgement(UNKNOWN, reason + "; ".join(causes))
