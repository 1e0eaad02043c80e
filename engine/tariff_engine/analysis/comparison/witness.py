"""Look for made-up data on which two wordings of a rule give different results."""

from __future__ import annotations

from functools import lru_cache

from tariff_engine.analysis.comparison.made_up_data import Key, MadeUpData
from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.analysis.comparison.tables import reference_rows
from tariff_engine.analysis.comparison.trial import FAILED, NoValueError, Trial
from tariff_engine.core import typed
from tariff_engine.core.calendar_functions import CalendarError
from tariff_engine.syntax.tree import CONDITION_KINDS
from tariff_engine.values.calendars import day_date
from tariff_engine.values.text import show_value

_TRIALS = 200


def find_witness(name: str, old: Side, new: Side) -> tuple[str, ...]:
    """The old formula must differ even when all that it uses is new; otherwise the cause is upstream."""
    one, other = old.edition.parts[name], new.edition.parts[name]
    used = [p for s in (old, new) for n, p in s.edition.parts.items() if name in s.downstream(n)]
    constants = [node for node in typed.walk(one, other, *used) if isinstance(node, typed.Constant)]
    tables = lru_cache(maxsize=None)(
        lambda side, table: reference_rows(side.edition.schemas[table], side.program.calendar)
    )

    def outcome(results: dict[Key, Key], key: Key) -> Key | None:
        """A condition that holds gives no finding, like one that does not apply."""
        found = results.get(key)
        return None if found and found[0] and other.declaration.kind in CONDITION_KINDS else found

    for seed in range(_TRIALS):
        try:
            data = MadeUpData(seed, new.program.calendar, constants)
            after = Trial(data, [new], tables).results(other)
            mixed = Trial(data, [new, old], tables).results(one)
            if mixed == after or (before := Trial(data, [old], tables).results(one)) == after:
                continue
        except (
            NoValueError,
            CalendarError,
            ArithmeticError,
            LookupError,
            TypeError,
            ValueError,
            RecursionError,
        ):
            continue  # one side's formula need not fit the other's tables
        for key in {**before, **after}:
            if FAILED in (before.get(key), mixed.get(key), after.get(key)):
                continue
            if outcome(after, key) not in (outcome(before, key), outcome(mixed, key)):
                label = data.show(name, key, [index.type for index in other.indices])
                results = (
                    f"{word}: {label} {_result(side, name, found.get(key))}"
                    for word, side, found in (("old", old, before), ("new", new, after))
                )
                timed = any(isinstance(node, typed.PeriodEdge) for node in typed.walk(one, other))
                return (*[f"period = {day_date(data.day)}"] * timed, *data.shown, *results)
    return ()


def _result(side: Side, name: str, found: Key | None) -> str:
    if found is None:
        return "does not apply"
    part = side.edition.parts[name]
    text = "= " + show_value(found[0], side.edition.types[name], side.program.calendar)
    for word, node, value in (("dated", part.dated, found[1]), ("party", part.party, found[2])):
        if node and getattr(part.declaration, word):
            text += f", {word} {show_value(value, node.type, side.program.calendar)}"
    return text
