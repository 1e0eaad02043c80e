"""The search for better interchange: in each hour, make the best exchange until none pays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tariff.solvers.interfaces.borders import RULEBOOK, read_borders
from tariff.solvers.tables import Given, Solution
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError

MOST_STEPS = 20_000  # in an hour
_NEGLIGIBLE = 1e-6  # MW or USD/MWh: the precision written
_COLUMNS = ["interface", "hour", "step", "mw", "spread_before", "spread_after"]
_ASSUMPTIONS = {
    "hours": "Each hour is searched alone, from its actual prices and flows, with no ramp limit.",
    "ties": "Of two exchanges that save the same, the one over the first interface by name is made.",
    "limits": "A flow that is already over its limit is not forced back.",
    "end": "A search ends when no exchange pays, or when the best would restore an earlier schedule.",
}


@dataclass(frozen=True)
class _Hour:
    """Indexed by interface. A flow is positive from its `from_area`, and a spread is `to_area`'s premium."""

    spreads: list[float]
    effects: list[list[float]]  # of one exchange forward over an interface, on every spread
    rooms: list[list[float]]  # in exchanges: forward, then in reverse


def exchanges(given: Given, rulebook: PathLike = RULEBOOK) -> Solution:
    columns = dict.fromkeys(["price", "room", "own_slope", "neighbouring_slope"], float)
    borders = read_borders(given, rulebook, columns, ["interface_step", "interface_direction"])
    step = float(borders.run.outputs["interface_step"]["value"].iloc[0])
    if step <= 0:
        raise TariffError(Problem("`interface_step` is not above 0 MW", "Mend it in the rulebook."))
    sides = borders.run.outputs["interface_direction"].astype({"value": float})
    sides = sides.sort_values(["interface", "value"], ascending=[True, False])
    names = sides["interface"].tolist()[::2]
    # By hour, interface and side, `from_area` first. The rules' preconditions leave no cell empty.
    wide = borders.frame.pivot(index="hour", columns=["interface", "area"]).sort_index()
    order = list(zip(sides["interface"], sides["area"], strict=True))
    price, room, own, neighbouring = (
        wide[name][order].to_numpy().reshape(len(wide), -1, 2) for name in columns
    )
    effects = step * _effects(sides["area"].to_numpy().reshape(-1, 2), own, neighbouring)
    spreads, rooms = price[..., 1] - price[..., 0], (room + _NEGLIGIBLE) / step
    rows, endings, counts = [], [], []
    for at, hour in enumerate(wide.index):
        made, ended = _search(hour, _Hour(spreads[at].tolist(), effects[at].tolist(), rooms[at].tolist()))
        endings.append(ended)
        counts.append(len(made))
        rows += [(names[i], hour, n, way * step, *moved) for n, (i, way, *moved) in enumerate(made, 1)]
    tables = {
        "interface_exchanges": pd.DataFrame(rows, columns=_COLUMNS),
        "interface_searches": pd.DataFrame({"hour": wide.index, "ended": endings, "exchanges": counts}),
    }
    summary = f"Exchanges of {step:g} MW: {len(rows):,}. Hours searched: {len(wide):,}."
    warnings = [*borders.warnings, *_doubts(names, effects, endings)]
    step_size = f"Each exchange is of {step:g} MW, and is the one that saves most within the limits."
    assumptions = {"step": step_size, **_ASSUMPTIONS, **borders.assumptions(columns)}
    return Solution(tables, [summary], warnings, assumptions=assumptions)


def _effects(
    areas: NDArray[np.object_], own: NDArray[np.float64], neighbouring: NDArray[np.float64]
) -> NDArray[np.float64]:
    """By hour: how 1 MW forward over each interface moves the spread of each."""
    effects = np.zeros((len(own), len(areas), len(areas)))
    for moved, (exporter, importer) in enumerate(areas):
        for (other, side), area in np.ndenumerate(areas):
            export = int(area == exporter) - int(area == importer)
            rise = export * (own if other == moved else neighbouring)[:, other, side]
            effects[:, moved, other] += rise if side else -rise
    return effects


def _search(when: pd.Timestamp, hour: _Hour) -> tuple[list[tuple[int, int, float, float]], str]:
    """Each exchange's interface, direction and spreads before and after; and why the search ended.

    Fitted slopes need not be symmetric, so a round of exchanges can seem to pay for ever. The limits allow
    only so many schedules, and none is visited twice, so the search ends.
    """
    spreads, net = hour.spreads, [0] * len(hour.spreads)
    made: list[tuple[int, int, float, float]] = []
    seen = {tuple(net)}
    while len(made) <= MOST_STEPS:
        best, most, held = None, _NEGLIGIBLE, False
        for i, spread in enumerate(spreads):
            for way, room in zip((1, -1), hour.rooms[i], strict=True):
                gain = way * spread + hour.effects[i][i] / 2  # the mean spread over the exchange
                if gain > most:
                    if way * net[i] + 1 <= room:
                        best, most = (i, way), gain + _NEGLIGIBLE  # a tie goes to the first by name
                    else:
                        held = True
        if best is None:
            return made, "limit" if held else "no gain"
        i, way = best
        net[i] += way
        if tuple(net) in seen:
            return made, "cycle"
        seen.add(tuple(net))
        after = [spread + way * effect for spread, effect in zip(spreads, hour.effects[i], strict=True)]
        made.append((i, way, spreads[i], after[i]))
        spreads = after
    cause = f"the search of {when:%Y-%m-%d %H:%M %Z} had not ended after {MOST_STEPS:,} exchanges"
    raise TariffError(Problem(cause, "Check that hour's limits, and the signs in `interface_responses`."))


def _doubts(names: Sequence[str], effects: NDArray[np.float64], endings: Sequence[str]) -> list[str]:
    widening = (np.diagonal(effects, axis1=1, axis2=2) >= 0).sum(axis=0)
    doubts = [
        f"exchanges over {name} do not narrow its spread in {count:,} of the hours, so the benefit is "
        "overstated: check the signs in `interface_responses`"
        for name, count in zip(names, widening, strict=True)
        if count
    ]
    if cycles := Counter(endings)["cycle"]:
        doubts.append(
            f"the search came back to an earlier schedule in {cycles:,} of the hours and stopped, so the "
            "benefit is overstated: see `interface_searches`"
        )
    return doubts
