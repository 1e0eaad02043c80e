"""Values of the rulebook's rules for each border (one area's side of an interface) and hour."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from tariff.inputs.unused_files import unused_lines
from tariff.runs.folder import Run
from tariff.runs.settlement import run
from tariff.solvers.tables import Given
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError

RULEBOOK = "nyiso/loop-flow"
_KEY = ["interface", "area", "hour"]


@dataclass(frozen=True, eq=False)
class Borders:
    frame: pd.DataFrame  # the key, in order, and a column for each rule
    run: Run
    warnings: Sequence[str]

    def assumptions(self, columns: Iterable[str]) -> dict[str, str]:
        """What the rules behind these columns assume, since the run that follows may not use them."""
        stated = self.run.record["assumptions"]
        texts = {
            name: [each["text"] for each in stated if each["rule"] == f"interface_{name}"] for name in columns
        }
        return {name.replace("_", " "): " ".join(each) for name, each in texts.items() if each}


def read_borders(
    given: Given, rulebook: PathLike, columns: Mapping[str, type], others: Sequence[str] = ()
) -> Borders:
    """Work out the rule `interface_NAME` for each of `columns`, and the rules in `others`."""
    extra = [*(f"interface_{name}" for name in columns), *others]
    settled = run(rulebook, *given.data, read=given.reading.settings, extra_outputs=extra)
    values = {
        name: settled.outputs[f"interface_{name}"].set_index(_KEY)["value"].astype(kind)
        for name, kind in columns.items()
    }
    frame = pd.DataFrame(values).reset_index().sort_values(_KEY)
    if frame.empty:
        raise TariffError(Problem("`interface_flows` has no rows", "Give a row for each interface and hour."))
    unused = unused_lines(settled.record["unused"])
    return Borders(frame, settled, [*unused, *settled.record["warnings"]])
