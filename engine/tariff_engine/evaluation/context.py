"""What an evaluation runs against."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import capped
from tariff_engine.tables.table import Dataset, Table
from tariff_engine.values.calendars import Period


@dataclass(frozen=True, eq=False)
class Context:
    program: Program
    dataset: Dataset
    period: Period | None

    def table(self, name: str) -> Table:
        """A table that a rule reads: one that was never given is not an empty one, unless it is optional."""
        table = self.dataset.tables[name]
        if not table.given and not table.schema.optional:
            remedy = f"Add a file with the columns {', '.join(table.schema.columns)}."
            raise TariffError(
                Problem(f"the input `{name}` is needed, and was not given", remedy, table.schema.span)
            )
        return table

    def shown_key(self, indices: Iterable[typed.Variable], key: Iterable[int]) -> dict[str, str]:
        pairs = zip(indices, key, strict=False)  # a finding about no one row has no key
        return {index.label: self.dataset.show(code, index.type) for index, code in pairs}

    def require_usable(
        self, node: typed.Lookup | typed.Exists, keys: Sequence[Array | int], size: int
    ) -> None:
        """A bad number is an error once a formula asks for it, whatever stands in for a missing one."""
        table = self.dataset.tables[node.target]
        if unusable := table.unusable.get(node.column or ""):
            rows = table.index(table.schema.key).find_rows([np.atleast_1d(key) for key in keys], size)
            if needed := np.unique(rows[np.isin(rows, list(unusable))]).tolist():
                note = f"the formula at {node.span.place} needs this value"
                problems = dict.fromkeys(replace(unusable[row], notes=(note,)) for row in needed)
                raise TariffError(*capped(sorted(problems, key=lambda each: (each.file, each.line))))

    def period_edge(self, node: typed.PeriodEdge) -> int:
        if self.period is None and node.span.text in self.program.rules:  # the guard on a rule's wording
            cause = f"`{node.span.text}` differs between versions, and no data that was given has dates"
            remedy = "Give the days to settle with --from and --to, or choose a version with --version."
            raise TariffError(Problem(cause, remedy, node.span))
        if self.period is None:
            cause = "this needs a period to settle, and no data that was given has dates"
            raise TariffError(Problem(cause, "Give the period with --from and --to.", node.span))
        return node.type.grain.within(self.program.calendar, self.period)[node.last]

    def rows_to_scan(self, source: typed.TableRows) -> Array:
        """Which rows `x in table` ranges over: those in the period, whose columns are not blank."""
        table = self.table(source.target)
        wanted = np.ones(len(table), dtype=bool)
        if table.schema.dated_by and self.period and source.extent != "all":
            grain = table.schema.columns[table.schema.dated_by].type.grain
            first, last = grain.within(self.program.calendar, self.period)
            if table.dates and not first <= table.dates[0] <= table.dates[1] <= last:
                dates = table.held_codes(table.schema.dated_by)
                wanted = (first <= dates) & (dates <= last)
        for column in source.columns:
            if column in table.blank:
                wanted &= ~table.blank[column]
        return wanted
