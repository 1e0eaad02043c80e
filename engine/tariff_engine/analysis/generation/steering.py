"""Pushing the cases that came nearest to a bound nearer still."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import hypothesis
from hypothesis import strategies as st

from tariff_engine.analysis.generation.cases import Case, cell_text, cell_value
from tariff_engine.analysis.generation.draws import among, explore
from tariff_engine.analysis.generation.rows import Filler
from tariff_engine.analysis.generation.strategies import Limits
from tariff_engine.analysis.generation.vocabulary import Place

Pushes = Mapping[Place, Fraction]  # what each column is multiplied by
_FACTORS = tuple(map(Fraction, ("1", "1", "1", "1/2", "1/100", "3", "10", "1000")))


def steer(
    starts: int,
    places: Sequence[Place],
    attempt: Callable[[int, Pushes], Mapping[str, Fraction]],
    times: int,
    seed: str,
) -> None:
    """`attempt` tries a start with its columns pushed, and gives the room that is left at each bound."""
    tried: dict[object, Mapping[str, Fraction]] = {}

    def visit(drawn: tuple[int, tuple[Fraction, ...]]) -> None:
        start, factors = drawn
        pushes = {place: factor for place, factor in zip(places, factors, strict=True) if factor != 1}
        if pushes and drawn not in tried and len(tried) < times:
            tried[drawn] = attempt(start, pushes)
        for label, share in tried.get(drawn, {}).items():
            hypothesis.target(-float(share), label=label)

    strategy = st.tuples(among(range(starts)), st.tuples(*[among(_FACTORS)] * len(places)))
    explore(strategy, visit, times + 1, seed)


def pushed(case: Case, pushes: Pushes, filler: Filler) -> Case:
    """Each cell stays within its limits."""
    calendar = filler.program.calendar
    for name, given in case.tables.items():
        schema = filler.program.schemas[name]
        if not (own := {column: factor for (table, column), factor in pushes.items() if table == name}):
            continue
        rows = [dict(row) for row in given]
        for column in map(schema.columns.__getitem__, own):
            limits, texts = Limits.of(schema, column), {"": ""}
            for text in {row[column.name] for row in rows} - {""}:
                value = Fraction(cell_value(text, column.type, calendar)) * own[column.name]
                texts[text] = cell_text(limits.nearest(value), column.type, calendar)
            for row in rows:
                row[column.name] = texts[row[column.name]]
        case = case.having(name, (filler.within_limits(schema, row) for row in rows))
    return case
