"""The columnar evaluator. Like the symbolic one, it works out only the values that are asked for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import inf
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Rule
from tariff_engine.evaluation.columnar.carrying import Carrying
from tariff_engine.evaluation.columnar.costs import Costs
from tariff_engine.evaluation.columnar.formulas import Formulas
from tariff_engine.evaluation.columnar.frames import Frame, joined
from tariff_engine.evaluation.columnar.loops import Loops
from tariff_engine.evaluation.columnar.memo import Compute, Memo
from tariff_engine.evaluation.columnar.surveys import Survey
from tariff_engine.evaluation.columnar.tally import Tally, held
from tariff_engine.evaluation.columnar.vectors import assemble, concatenate
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.look_back import Carrier
from tariff_engine.support.problems import Span
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector
from tariff_engine.values.types import Value


class Columnar:
    def __init__(self, context: Context, taken: set[tuple[Span, int]] | None = None) -> None:
        self._context = context
        self._costs = Costs(context.program)
        self._formulas = Formulas(context, self._refer, self._costs.is_cheap, taken)
        self._carrier = Carrier()
        self._is_watched = taken is not None or type(self) is not Columnar  # a subclass notes what is read
        self._memos: dict[object, Memo] = {}
        # The keys worked out so far, for each wording that has another reading.
        self.worked: dict[Part, list[Sequence[Array]]] = {
            each.part: [] for each in context.program.open_dates
        }

    @property
    def formulas(self) -> Formulas:
        return self._formulas

    @cached_property
    def _carrying(self) -> Carrying:
        return Carrying(self._formulas, Loops(self._context.program, self._is_watched), self._parts_of)

    def chunks(
        self, rule: Rule, only: Mapping[int, int] | None = None, *, to_hold: bool = False
    ) -> Iterator[tuple[list[Array], Vector]]:
        """All of a rule's keys and values, in no order. `only` fixes some indices, by their places."""
        scanner = self._formulas.scanner
        for part in rule.parts:
            start = Frame(part, 1, {part.indices[at]: np.array([code]) for at, code in (only or {}).items()})
            rows = partial(scanner.expand, part.clauses, start)
            with scanner.tally.afresh(partial(self._count_ahead, start)):
                frames = held(rows, part) if to_hold else rows()
                if to_hold and rule.carried_along is not None:  # so that it steps through its periods once
                    frames = joined(frames, start, inf)
                elif not self._costs.is_cheap(rule):
                    frames = scanner.gathered(frames, start)
                for frame in frames:
                    keys = [frame.column(index.name) for index in part.indices]
                    yield keys, self._part_values(rule, part)(keys, frame.size)

    def _count_ahead(self, start: Frame) -> None:
        """With an evaluator of its own, as this one may be halfway through a carried balance."""
        Survey(Columnar(self._context).formulas, Tally()).count(start.part.clauses, start.part.body, start)

    def require_explainable(self, part: Part, key: Sequence[int]) -> None:
        """Raise `TooManyTerms` for a value that the symbolic evaluator could not hold."""
        survey = Survey(self._formulas, Tally(explaining=True), one_by_one=True)
        survey.count(part.clauses, part.body, Frame.at(part, _one_row(key), 1))

    def table(self, rule: Rule, only: Mapping[int, int] | None = None) -> tuple[tuple[Array, ...], Vector]:
        """All of a rule's keys and values, sorted by key."""
        if not (chunks := list(self.chunks(rule, only, to_hold=True))):
            nothing = np.empty(0, dtype=bool if rule.type.kind == "boolean" else np.int64)
            keys = tuple(np.empty(0, dtype=np.int64) for _ in rule.indices)
            return keys, Exact.scaled(nothing) if rule.type.kind == "number" else nothing
        keys = tuple(np.concatenate(columns) for columns in zip(*(keys for keys, _ in chunks), strict=True))
        values = concatenate([values for _, values in chunks])
        if _in_order(keys):
            return keys, values
        order = np.argsort(KeyIndex(keys, len(values)).groups)
        return tuple(key[order] for key in keys), values.take(order)

    def has(self, rule: Rule, key: Sequence[int]) -> bool:
        return bool(self._parts_of(rule, _one_row(key), 1)[0] >= 0)

    def part(self, rule: Rule, key: Sequence[int]) -> Part:
        """The wording that applies to a key which the rule has."""
        return rule.parts[int(self._find_parts(rule, _one_row(key), 1)[0])]

    def value(self, rule: Rule, key: Sequence[int]) -> Value | None:
        found, values = self.found(rule, _one_row(key), 1)
        return cast(Fraction | int, values.item(0)) if values is not None and found[0] else None

    def values(self, rule: Rule, keys: Sequence[Array], size: int) -> list[Value]:
        """The values of those of `size` keys that the rule has."""
        _, values = self.found(rule, keys, size)
        return [] if values is None else list(values.tolist())

    def members(self, rule: Rule) -> list[tuple[int, ...]]:
        return list(zip(*(column.tolist() for column in self._formulas.scanner.members(rule)), strict=True))

    def holds(self, condition: typed.Expr, part: Part) -> bool:
        """A condition that uses no index."""
        return bool(self._formulas.codes(condition, Frame(part, 1, {}))[0])

    def _refer(self, node: typed.Lookup | typed.Exists, frame: Frame) -> Vector:
        keys = [self._formulas.codes(part, frame) for part in node.key]
        rule = self._context.program.rules.get(node.target)
        if rule is None:
            self._context.require_usable(node, keys, frame.size)
        if isinstance(node, typed.Exists):
            return np.asarray(
                (self._parts_of(rule, keys, frame.size) if rule else self._rows(node, keys, frame.size)) >= 0
            )
        if rule is None:
            found, values = self._cells(node, keys, frame.size)
        elif node.lagged:
            found, values = self._carrier.look_back(
                (rule, *(key.tobytes() for key in keys)),
                lambda: self.found(rule, keys, frame.size),
                lambda: self._formulas.site(frame, 0).circular(node),
            )
        else:
            found, values = self.found(rule, keys, frame.size)
        if values is not None and len(values) == frame.size:
            return values
        missing = np.flatnonzero(~found)
        if node.fallback is None:
            raise self._formulas.site(frame, missing[0]).missing(node, [int(key[missing[0]]) for key in keys])
        stand_ins = self._formulas.values(node.fallback, frame.take(missing))
        return (
            stand_ins if values is None else assemble([(np.flatnonzero(found), values), (missing, stand_ins)])
        )

    def _rows(self, node: typed.Lookup | typed.Exists, keys: Sequence[Array], size: int) -> Array:
        table = self._context.table(node.target)
        rows = table.index(table.schema.key).find_rows(keys, size)
        if node.column is not None and node.column in table.blank and len(table):
            return np.where(table.blank[node.column].take(rows), -1, rows)
        return rows

    def _slice(self, node: typed.Lookup, keys: Sequence[Array]) -> slice | None:
        return self._formulas.scanner.slice_of(node.target, keys)

    def _cells(self, node: typed.Lookup, keys: Sequence[Array], size: int) -> tuple[Array, Vector | None]:
        """Which keys have a value, and the values of those; as for `found`."""
        table, cut = self._context.table(node.target), self._slice(node, keys)
        if cut and node.column not in table.blank:
            return np.ones(size, dtype=bool), table.cells(str(node.column), cut)
        rows = self._rows(node, keys, size)
        found = rows >= 0
        rows = rows if found.all() else rows[found]
        return found, table.cells(str(node.column), rows) if len(rows) else None

    def found(self, rule: Rule, keys: Sequence[Array], size: int) -> tuple[Array, Vector | None]:
        """Which of `size` keys the rule has, and the values of those."""
        numbers = self._parts_of(rule, keys, size)
        found = numbers >= 0
        if not found.all():
            keys, numbers = [key[found] for key in keys], numbers[found]
        if not len(numbers):
            return found, None
        if rule.carried_along is not None and (earlier := self._carrying.history(rule, keys, len(numbers))):
            self._of_parts(rule, earlier, self._parts_of(rule, earlier, len(earlier[0])))
        return found, self._of_parts(rule, keys, numbers)

    def _of_parts(self, rule: Rule, keys: Sequence[Array], numbers: Array) -> Vector:
        if len(rule.parts) == 1:
            return self._part_values(rule, rule.parts[0])(keys, len(numbers))
        pieces = []
        for number, part in enumerate(rule.parts):
            if len(rows := np.flatnonzero(numbers == number)):
                pieces.append((rows, self._part_values(rule, part)([key[rows] for key in keys], len(rows))))
        return assemble(pieces)

    def _parts_of(self, rule: Rule, keys: Sequence[Array], size: int) -> Array:
        """The number of the part that has each key, or -1."""
        if rule.kind == "set":
            return np.where(self._formulas.scanner.contains(rule, keys, size), 0, -1)
        find = partial(self._find_parts, rule)
        if self._costs.has_cheap_keys(rule):
            return find(keys, size)
        return cast(Array, self._memos.setdefault(rule, Memo(find, rule.carried_along)).get(keys, size))

    def _find_parts(self, rule: Rule, keys: Sequence[Array], size: int) -> Array:
        numbers = np.full(size, -1, dtype=np.int16)
        for number, part in enumerate(rule.parts):
            start = Frame.at(part, keys, size)
            for frame in self._formulas.scanner.expand(part.clauses, start):
                numbers[slice(None) if frame is start else frame.rows_in(start)] = number
        return numbers

    def _part_values(self, rule: Rule, part: Part) -> Compute:
        def noted(keys: Sequence[Array]) -> None:
            if part in self.worked:
                self.worked[part].append(keys)

        def compute(keys: Sequence[Array], size: int) -> Vector:
            noted(keys)
            return self._formulas.values(part.body, Frame.at(part, keys, size))

        if rule.carried_along is not None:
            return self._carrying.memo(rule, part, noted)
        if self._costs.is_cheap(rule):
            return compute
        return self._memos.setdefault(part, Memo(compute)).get


def _in_order(keys: Sequence[Array]) -> bool:
    in_order = np.True_
    for key in reversed(keys):
        in_order = (key[:-1] < key[1:]) | ((key[:-1] == key[1:]) & in_order)
    return bool(in_order.all())


def _one_row(key: Sequence[int]) -> list[Array]:
    return [np.array([part], dtype=np.int64) for part in key]
