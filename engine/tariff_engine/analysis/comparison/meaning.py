"""Tell a rewording from a change of meaning. Either is said only when it is shown."""

from __future__ import annotations

from tariff_engine.analysis.comparison.function_sides import as_rules
from tariff_engine.analysis.comparison.pairs import Pair, targets
from tariff_engine.analysis.comparison.records import CHANGED, SAME, UNKNOWN, Judgement
from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.compiler.checks.timing import On
from tariff_engine.core import typed
from tariff_engine.support.problems import listing
from tariff_engine.values.names import fold


def judge(name: str, old: Side, new: Side) -> Judgement:
    if reason := _other_shape(name, old, new):
        return Judgement(CHANGED, reason)
    arguments: frozenset[str] = frozenset()
    if new.edition.parts[name].declaration.kind == "function":
        old, new, arguments = as_rules(name, old, new)
    parts = old.edition.parts[name], new.edition.parts[name]
    stated = [
        p.body.value for p in parts if isinstance(p.body, typed.Constant) and not (p.clauses or p.party)
    ]
    if len({fold(value) if isinstance(value, str) else value for value in stated}) == 2:
        return Judgement(CHANGED, "")  # the redline says it all
    pair = Pair(name, old, new)
    if pair.unfit_inputs:
        return Judgement(
            UNKNOWN, f"no data suits both sides, as {listing(pair.unfit_inputs)} changed in form"
        )
    # z3 and Hypothesis are slow to load, and many comparisons need neither.
    from tariff_engine.analysis.comparison.equality import proved_equal

    if proved_equal(pair) or (pair.changed and proved_equal(Pair(name, old, new, apart=True))):
        if _rests_on_dates(name, old, new):
            return Judgement(
                UNKNOWN, "the two agree under any one version, but `on` reads other versions too"
            )
        return Judgement(SAME, "for all data, the two are proved to give the same rows, values and failures")
    from tariff_engine.analysis.comparison.witness import find_witness

    doubt = "the two were not proved equal, and none of the values tried tells them apart"
    return find_witness(pair, arguments) or Judgement(UNKNOWN, doubt)


def _rests_on_dates(name: str, *sides: Side) -> bool:
    """A proof holds within one version. An `on` further up cancels out if both use the same names."""
    alike = len({frozenset(targets(side.edition.parts[name])) for side in sides}) == 1
    parts = (
        side.edition.parts[each]
        for side in sides
        for each in ({name} if alike else side.upstream(name) & side.edition.parts.keys())
    )
    return any(isinstance(node, On) for node in typed.walk(*parts))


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
    if kinds[0] == "function" and (
        len(one.indices) != len(other.indices)
        or not all(a.type.matches(b.type) for a, b in zip(one.indices, other.indices, strict=True))
    ):
        return "it takes other arguments"
    if [index.type.kind for index in one.indices] != [index.type.kind for index in other.indices]:
        return "it has other indices"
    if (one.party is None) != (other.party is None):
        return "only one of the two names a party"
    return None
