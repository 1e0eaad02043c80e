"""What a table must hold."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from tariff_engine.support.problems import Span
from tariff_engine.tables.layouts import LayoutEntry
from tariff_engine.values.types import Type, Value


@dataclass(frozen=True)
class Column:
    """One column. A limit is a value (base units, both ends allowed) or the name of another column."""

    name: str
    type: Type
    about: str = ""
    optional: bool = False  # cells may be blank, and the column may be absent
    minimum: Value | str | None = None
    maximum: Value | str | None = None
    references: tuple[str, str] | None = None  # the table and column that must hold each value
    alias: str | None = None  # a text column beside this one that names the same thing, such as an id
    headers: tuple[str, ...] = ()  # other headings that files may give it
    symbol: str = ""  # as the tariff prints it


@dataclass(frozen=True)
class Schema:
    """An input table, or a reference table written in a rule file (which has `rows`)."""

    name: str
    key: tuple[str, ...]
    columns: Mapping[str, Column]
    span: Span
    about: str = ""
    optional: bool = False  # empty when not given
    dated_by: str | None = None  # the column that places a row in or out of the period
    reader: str | None = None  # a published file layout that also fills this table
    rows: tuple[tuple[Span, ...], ...] | None = None  # cells, in the order of `columns`
    covers: tuple[str, ...] = ()  # as written; `Program.demands` holds them checked
    sparse: str = ""  # why rows may be absent
    layouts: Mapping[str, LayoutEntry] = field(default_factory=dict)  # by name

    @property
    def time_column(self) -> str | None:
        """What places a row in time: `dated_by`, or else the finest time in the key."""
        times = [name for name in self.key if self.columns[name].type.is_time]
        finest = min(times, key=lambda name: self.columns[name].type.grain.seconds, default=None)
        return self.dated_by or finest

    @property
    def series_columns(self) -> list[str]:
        """Numbers by time, of which a run may need only some. Rules reach them by look-ups alone."""
        if self.rows is not None or self.time_column is None:
            return []
        limits = [
            (each.name, limit) for each in self.columns.values() for limit in (each.minimum, each.maximum)
        ]
        paired = {name for pair in limits if isinstance(pair[1], str) for name in pair}
        numbers = (name for name in self.value_columns if self.columns[name].type.kind == "number")
        return [name for name in numbers if name not in paired]

    @property
    def holds_assumptions(self) -> bool:
        """Whether it is the table of sentences that a solver writes beside its results."""
        column = self.columns.get("assumption")
        return self.name.endswith("_assumptions") and column is not None and column.type.kind == "text"

    @property
    def value_columns(self) -> list[str]:
        return [name for name in self.columns if name not in self.key]


def plain_name(name: str) -> str:
    """A name as rule files write it. Where versions differ, each edition is held as `name@number`."""
    return name.partition("@")[0]
