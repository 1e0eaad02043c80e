"""Old, new and difference for each row of two runs' results."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, NamedTuple

from tariff.documents.memos.model import Number
from tariff.runs.folder import Run, stored_result
from tariff.runs.roles import in_role_order
from tariff.runs.signs import is_charge
from tariff.runs.stored_rows import stored_rows
from tariff_engine.tables.totals import exact_sum
from tariff_engine.values.names import fold
from tariff_engine.values.units import BUILT_IN, Unit, parse_unit

Value = Fraction | str | None  # None where the side has no such row
Key = tuple[str, ...]
_Cells = dict[Key, tuple[Key, Fraction | str]]
_ABSENT, _ZERO = ((), None), Fraction(0)


class Row(NamedTuple):
    key: Key
    old: Value
    new: Value
    difference: Fraction | None

    @property
    def change(self) -> str:
        if self.old is None or self.new is None:
            return "added" if self.old is None else "removed"
        return "same" if self.old == self.new else "changed"


@dataclass(frozen=True)
class Impact:
    """One output on both sides. Rows that are the same may be many, so they are read only if asked for."""

    name: str
    indices: Mapping[str, str]
    kind: str
    unit: str | None
    adds_up: bool
    changed: list[Row]  # in order of size
    same: int
    read_same: Callable[[], Iterable[Row]]
    role: str | None = None
    title: str | None = None
    party: str | None = None
    positive: str | None = None

    @property
    def is_charge(self) -> bool:
        return self.positive == "charged"

    @property
    def places(self) -> int:
        return 2 if self.unit == "USD" else 0

    @cached_property
    def rows(self) -> list[Row]:
        """Those that are the same come last."""
        return [*self.changed, *self.read_same()]

    @property
    def size(self) -> int:
        return len(self.changed) + self.same

    @cached_property
    def total(self) -> Row | None:
        return _total((), self.rows) if self.adds_up else None

    @cached_property
    def net_by_party(self) -> dict[Key, Fraction]:
        """What each party gains, netted over time, so one that gains in May and loses in June counts once."""
        sign = -1 if self.is_charge else 1
        return {row.key: sign * (row.difference or Fraction(0)) for row in self.by_party}

    @cached_property
    def by_party(self) -> list[Row]:
        """The totals of each party that has a changed row. Unless `party` is stated, all text names it."""
        places = [
            at
            for at, (name, kind) in enumerate(self.indices.items())
            if (name == self.party if self.party else kind == "text")
        ]
        groups: dict[Key, list[Row]] = defaultdict(list)
        for row in self.rows if self.adds_up and self.changed else ():
            groups[tuple(fold(row.key[at]) for at in places)].append(row)
        moved = (rows for rows in groups.values() if rows[0].change != "same")
        totals = (_total(tuple(rows[0].key[at] for at in places), rows) for rows in moved)
        return sorted(totals, key=lambda row: -_size(row))

    @property
    def gainers_and_losers(self) -> tuple[int, int] | None:
        net = self.net_by_party.values()
        return (sum(each > 0 for each in net), sum(each < 0 for each in net)) if self.adds_up else None

    def cells(self, row: Row) -> list[str]:
        """Old, new and difference, for people to read."""
        change = "" if row.difference is None else self.shown(row.difference, signed=True)
        return [self.shown(row.old), self.shown(row.new), change]

    def shown(self, value: Value, signed: bool = False) -> str:
        if not isinstance(value, Fraction):
            return "absent" if value is None else value
        return str(Number(value, self.places, signed))


def _total(key: Key, rows: list[Row]) -> Row:
    before = exact_sum([row.old for row in rows if isinstance(row.old, Fraction)])
    after = exact_sum([row.new for row in rows if isinstance(row.new, Fraction)])
    return Row(key, before, after, after - before)


def compare_results(old: Run, new: Run) -> list[Impact]:
    return in_role_order(_impacts(old, new), lambda impact: impact.role)


def _impacts(old: Run, new: Run) -> Iterator[Impact]:
    """An output that either side skipped is left out: its rows are unknown there, not absent."""
    before, after = old.record["outputs"], new.record["outputs"]
    for name in {**after, **before}:
        if name in old.record["skipped"] or name in new.record["skipped"]:
            continue
        if name in before and name in after and _shape(before[name]) != _shape(after[name]):
            yield _impact(f"{name} (old)", before[name], _cells(old, name, before[name]), {})
            yield _impact(f"{name} (new)", after[name], {}, _cells(new, name, after[name]))
        elif _is_same(old, new, name):
            yield _unchanged(old, name)
        else:
            output = before.get(name, {}) | after.get(name, {})  # one side may state no role
            yield _impact(name, output, _cells(old, name, output), _cells(new, name, output))


def sign_notes(old: Run, new: Run) -> Iterator[str]:
    """Amounts are compared as written, which misleads if the formula's sign turned with its label."""
    for name, after in new.record["outputs"].items():
        before = old.record["outputs"].get(name, after)
        if is_charge(before) != is_charge(after):
            side, taken = "new" if is_charge(after) else "old", (before | after)["positive"]
            yield (
                f"Only the {side} side says that a positive `{name}` is charged. Both sides are read as "
                f"{taken}, so its gains and losses are wrong if the formula's sign was turned too."
            )


def _is_same(old: Run, new: Run, name: str) -> bool:
    one, other = (run.record["outputs"].get(name) for run in (old, new))
    return one == other and stored_result(old, one["file"]) == stored_result(new, one["file"])


def _unit(name: str) -> Unit:
    """The name has been checked, so any word in it that is not built in is one of the rulebook's own."""
    return parse_unit(name, own_units=set(re.split("[/^-]", name)) - BUILT_IN.keys())


def _shape(output: Mapping[str, Any]) -> object:
    return output["indices"], output["kind"], output["unit"] and _unit(output["unit"]).dimension


def _cells(run: Run, name: str, like: Mapping[str, Any]) -> _Cells:
    """A result file's values, in the unit and index order of `like`, by key as the engine matches it."""
    output = run.record["outputs"].get(name)
    if output is None:
        return {}
    is_number = output["kind"] == "number"
    scale = _unit(output["unit"]).scale / _unit(like["unit"]).scale if is_number else 1
    folded = cache(fold)  # index values repeat
    return {
        tuple(map(folded, row.key)): (row.key, _number(row.whole, scale) if is_number else row.value)
        for row in stored_rows(run, name, like["indices"])
    }


def _number(text: str, scale: Fraction | int) -> Fraction:
    """A decimal is taken apart here, as `Fraction` is slow to parse one."""
    whole, _, part = text.partition(".")
    if not part.isdecimal():
        return Fraction(text) * scale
    return Fraction(int(whole + part) * scale.numerator, 10 ** len(part) * scale.denominator)


def _unchanged(run: Run, name: str) -> Impact:
    def rows() -> list[Row]:
        cells = _cells(run, name, output)
        return _impact(name, output, cells, cells).rows

    output = run.record["outputs"][name]
    return replace(_impact(name, output, {}, {}), same=output["rows"], read_same=rows)


def _impact(name: str, output: Mapping[str, Any], old: _Cells, new: _Cells) -> Impact:
    adds_up, changed, same = output["total"] is not None, [], []
    for match, (key, _) in (old | new).items():
        before, after = old.get(match, _ABSENT)[1], new.get(match, _ABSENT)[1]
        if isinstance(before, str) and isinstance(after, str) and fold(before) == fold(after):
            before = after
        if before is after or before == after:
            same.append(Row(key, before, after, None if isinstance(before, str) else _ZERO))
        else:
            changed.append(Row(key, before, after, _difference(before, after, adds_up)))
    rows = sorted(changed, key=_size, reverse=True), len(same), lambda: same
    stated = (output.get(each) for each in ("role", "title", "party", "positive"))
    return Impact(name, output["indices"], output["kind"], output["unit"], adds_up, *rows, *stated)


def _difference(old: Value, new: Value, adds_up: bool) -> Fraction | None:
    """Money that is absent is not billed, so it has a difference. An absent price or ratio has none."""
    if isinstance(old, str) or isinstance(new, str) or (not adds_up and (old is None or new is None)):
        return None
    return (new or Fraction(0)) - (old or Fraction(0))


def _size(row: Row) -> Fraction:
    numbers = (each for each in (row.difference, row.old, row.new) if isinstance(each, Fraction))
    return abs(next(numbers, Fraction(0)))
