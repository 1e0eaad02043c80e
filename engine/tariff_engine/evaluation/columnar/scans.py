"""Run a rule's or a sum's clauses: from rows to the rows that continue them, a chunk at a time."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial, reduce
from itertools import islice
from typing import TypeGuard, assert_never, cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Rule
from tariff_engine.evaluation.columnar.costs import Costs
from tariff_engine.evaluation.columnar.frames import CHUNK, Frame, joined, spread
from tariff_engine.evaluation.columnar.pairs import MOST_HELD
from tariff_engine.evaluation.columnar.relations import Known, Matches, Relation, distinct, distinct_values
from tariff_engine.evaluation.columnar.searches import Found, Searches
from tariff_engine.evaluation.columnar.tally import Tally, held, require_holdable
from tariff_engine.evaluation.columnar.time_runs import TimeRuns
from tariff_engine.evaluation.context import Context
from tariff_engine.planner.links import leading_search
from tariff_engine.planner.plans import plan_stages
from tariff_engine.planner.stages import Pin, Stage
from tariff_engine.support.limits import MOST_TERMS_EXPLAINED
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import widened


class Scanner:
    def __init__(self, context: Context, codes: Callable[[typed.Expr, Frame], Array]) -> None:
        self._context = context
        self._codes, self._costs = codes, Costs(context.program)
        self._relations: dict[object, Relation] = {}
        self._runs: dict[str, TimeRuns] = {}
        self._plans = cache(plan_stages)
        self._leading_search = cache(leading_search)
        self.searches = Searches(codes, self.expand, self.least_rows)
        self.tally = Tally()
        self._slices: dict[str, tuple[Sequence[Array], slice]] = {}  # the latest that each table gave

    def plan(self, clauses: Sequence[Stage], frame: Frame) -> Sequence[Stage]:
        return self._plans(tuple(clauses), frozenset(frame.variables))

    def expand(self, clauses: Sequence[Stage], frame: Frame) -> Iterator[Frame]:
        """Frames that are never empty. They grow if each makes the caller search a long table afresh."""
        chunks, searches = self._run(self.plan(clauses, frame), frame), self.searches
        for first in islice(chunks, 1):
            earlier, searches.longest = searches.longest, 0
            yield first
            longest, searches.longest = searches.longest, max(earlier, searches.longest)
            chunks = _gathered(chunks, frame, longest)
        yield from chunks

    def gathered(self, chunks: Iterator[Frame], start: Frame) -> Iterator[Frame]:
        """Grown from the first, for work that is likely to search a table for each of them."""
        return _gathered(chunks, start, max(map(len, self._context.dataset.tables.values()), default=0))

    def search(self, stages: Sequence[Stage], frame: Frame) -> Found | None:
        """The first scan with its filters, if they link its rows to the frame's and a search pays."""
        leading = self._leading_search(tuple(stages), frozenset(frame.variables))
        found = self.searches.find(leading, frame)
        return found and found._replace(rest=(*found.rest, *stages[len(leading) :]))

    def finish(self, found: Found) -> Iterator[Frame]:
        """Make the pairs that a search found, and run the stages that it left."""
        self.tally.add(found.pairs.count, found.scan, found.pairs.frame.part)
        for chunk in found.pairs.each():
            yield from self._run(found.rest, chunk)

    def _run(self, stages: Sequence[Stage], frame: Frame) -> Iterator[Frame]:
        if not frame.size:
            return
        if not stages:
            yield frame
            return
        match stage := stages[0]:
            case typed.Filter():
                yield from self._run(stages[1:], frame.where(self._codes(stage.condition, frame)))
            case Pin():
                pinned = {stage.variable: frame.column(stage.value.name)}
                yield from self._run(stages[1:], frame.extend(np.arange(frame.size), pinned))
            case typed.Scan() if found := self.search(stages, frame):
                yield from self.finish(found)
            case typed.Scan():
                chunks = self._scan(stage, frame)
                is_join = any(isinstance(later, typed.Scan) for later in stages[1:-1])
                for continued in self.gathered(chunks, frame) if is_join else chunks:
                    yield from self._run(stages[1:], continued)
            case _:
                assert_never(stage)

    def contains(self, rule: Rule, keys: Sequence[Array], size: int) -> Array:
        """Which keys are members of a set."""
        return np.asarray(self._set(rule).search(dict(enumerate(keys)), size)[1] >= 0)

    def slice_of(self, table: str, keys: Sequence[Array]) -> slice | None:
        """The rows that a scan has just cut these very arrays from, if it has. They need no search."""
        given, rows = self._slices.get(table, ((), None))
        return rows if len(keys) == len(given) and all(map(operator.is_, keys, given)) else None

    def slices(self, name: str) -> Iterator[dict[str, Array]]:
        """The keys of all of a table's rows, a chunk at a time."""
        table = self._context.table(name)
        for low in range(0, len(table), CHUNK):
            cut = slice(low, low + CHUNK)
            keys = {column: cast(Array, table.cells(column, cut)) for column in table.schema.key}
            self._slices[name] = list(keys.values()), cut
            yield keys

    def runs(self, name: str, column: str | None = None) -> TimeRuns | None:
        """If the table's key ends in a time, and `column` has a sound value in every row."""
        table = self._context.table(name)
        key = table.schema.key
        if not len(table) or not key or not table.schema.columns[key[-1]].type.is_time:
            return None
        if column in table.blank or table.unusable.get(column or ""):
            return None
        if name not in self._runs:
            self._runs[name] = TimeRuns(table)
        return self._runs[name]

    def size(self, source: typed.TableRows) -> int:
        return cast(Relation, self._relation(source)).size

    def whole_size(self, source: typed.TableRows) -> int:
        """The table's length, if `source` has just the key's columns and every row; and else zero."""
        table = self._context.table(source.target)
        is_whole = sorted(source.columns) == sorted(table.schema.key) and self.size(source) == len(table)
        return len(table) if is_whole else 0

    def only_wording(self, name: str) -> Part | None:
        """That of a rule which has one, and whose values are not stored."""
        rule = self._context.program.rules.get(name)
        return rule.parts[0] if rule and len(rule.parts) == 1 and self._costs.is_cheap(rule) else None

    def members(self, rule: Rule) -> Sequence[Array]:
        return self._set(rule).columns

    def least_rows(self, scan: typed.Scan, frame: Frame) -> int:
        """How many rows a scan tries. A rule's rows must be made to be counted, so only the first are."""
        new, known = self._slots(scan, frame)
        total = 0
        for source in scan.sources if new else ():
            if isinstance(source, typed.Range):
                first, last = self._codes(source.first, frame), self._codes(source.last, frame)
                total += int(np.maximum(last - first + 1, 0).sum())
            elif relation := self._relation(source):
                index, groups = relation.search(known, frame.size)
                total += int(index.sizes[groups].sum())
            else:
                for rows, _ in self._match(scan, source, frame, known, []):
                    if (total := total + len(rows)) > MOST_TERMS_EXPLAINED:
                        break
        return total

    def _slots(self, scan: typed.Scan, frame: Frame) -> tuple[dict[int, typed.Variable], Known]:
        new = {
            position: slot
            for position, slot in enumerate(scan.slots)
            if isinstance(slot, typed.Variable) and slot.name not in frame.variables
        }
        known = {at: self._codes(slot, frame) for at, slot in enumerate(scan.slots) if slot and at not in new}
        return new, known

    def _without_ignored(self, scan: typed.Scan) -> typed.Scan:
        """`(location, _) in prices` is `location in prices.location`, which needs no pass for each row."""
        source, used = scan.sources[0], [at for at, slot in enumerate(scan.slots) if slot]
        if (
            len(scan.sources) > 1
            or not isinstance(source, typed.TableRows)
            or not len(used) == 1 < len(scan.slots)
        ):
            return scan
        if self._context.table(source.target).blank.keys() & source.columns:
            return scan
        return replace(
            scan, sources=(replace(source, columns=(source.columns[used[0]],)),), slots=(scan.slots[used[0]],)
        )

    def _scan(self, scan: typed.Scan, frame: Frame) -> Iterator[Frame]:
        scan = self._without_ignored(scan)
        new, known = self._slots(scan, frame)
        if not new:
            yield frame.where(
                reduce(operator.or_, (self._has(scan, source, frame, known) for source in scan.sources))
            )
            return
        matches: Matches = (
            m for source in scan.sources for m in self._match(scan, source, frame, known, list(new))
        )
        # Each source's own rows are distinct, until a slot is ignored.
        if len(scan.sources) > 1 or None in scan.slots:
            matches = distinct(matches, lambda rows: require_holdable(rows, frame.part, scan.span))
        for rows, columns in matches:
            yield frame.extend(rows, dict(zip(new.values(), columns, strict=True)))

    def _has(self, scan: typed.Scan, source: typed.Rows, frame: Frame, known: Known) -> Array:
        if isinstance(source, typed.Range):
            first, last = self._codes(source.first, frame), self._codes(source.last, frame)
            return np.asarray((first <= known[0]) & (known[0] <= last) if known else first <= last)
        if self._is_whole_table(source) and self.slice_of(source.target, list(known.values())):
            return np.ones(frame.size, dtype=bool)
        if relation := self._relation(source):
            return np.asarray(relation.search(known, frame.size)[1] >= 0)
        found = np.zeros(frame.size, dtype=bool)
        for rows, _ in self._match(scan, source, frame, known, []):
            found[rows] = True
        return found

    def _match(
        self, scan: typed.Scan, source: typed.Rows, frame: Frame, known: Known, new: list[int]
    ) -> Matches:
        if isinstance(source, typed.Range):
            first, last = self._codes(source.first, frame), self._codes(source.last, frame)
            for rows, values in self._spread(scan, frame, np.maximum(last - first + 1, 0), first):
                yield rows, [values]
        elif frame.size == 1 and self._is_whole_table(source) and len(new) == len(source.columns):
            self.tally.add(self.size(source), scan, frame.part)
            for keys in self.slices(source.target):
                yield np.zeros(len(keys[source.columns[0]]), dtype=np.int64), list(keys.values())
        elif relation := self._relation(source):
            index, groups = relation.search(known, frame.size)
            for rows, places in self._spread(scan, frame, index.sizes[groups], index.starts[groups]):
                found = index.order.take(places)
                yield rows, [cast(Array, widened(relation.columns[slot].take(found))) for slot in new]
        else:
            # A rule's rows are never stored: its own clauses run, with the known indices put in.
            for part in self._context.program.rules[source.target].parts:
                start = Frame(
                    part, frame.size, {part.indices[slot]: values for slot, values in known.items()}
                )
                for chunk in self.expand(part.clauses, start):
                    yield chunk.rows_in(start), [chunk.column(part.indices[slot].name) for slot in new]

    def _is_whole_table(self, source: typed.Rows) -> TypeGuard[typed.TableRows]:
        """Whether it ranges over the key of every row of a table."""
        if not isinstance(source, typed.TableRows) or not (relation := self._relation(source)):
            return False
        table = self._context.table(source.target)
        return source.columns == tuple(table.schema.key) and relation.size == len(table)

    def _spread(
        self, scan: typed.Scan, frame: Frame, counts: Array, firsts: Array
    ) -> Iterator[tuple[Array, Array]]:
        self.tally.add(int(counts.sum()), scan, frame.part)
        return spread(counts, firsts)

    def _relation(self, source: typed.TableRows | typed.RuleRows) -> Relation | None:
        if isinstance(source, typed.RuleRows):
            rule = self._context.program.rules[source.target]
            return self._set(rule) if rule.kind == "set" else None
        if (name := (source.target, source.columns, source.extent)) not in self._relations:
            self._relations[name] = self._project(source)
        return self._relations[name]

    def _project(self, source: typed.TableRows) -> Relation:
        table, wanted = self._context.table(source.target), self._context.rows_to_scan(source)
        has_key = set(table.schema.key) <= set(source.columns)
        columns = [table.held_codes(name) for name in source.columns]
        if has_key and wanted.all():
            return Relation(
                columns, len(table), lambda slots: table.index(tuple(source.columns[at] for at in slots))
            )
        if not has_key and len(columns) == 1:
            values = distinct_values(columns[0] if wanted.all() else columns[0][wanted])
            return Relation([values], len(values))
        rows = np.flatnonzero(wanted)
        if not has_key:
            rows = rows[KeyIndex([column[rows] for column in columns], len(rows)).first]
        return Relation([column[rows] for column in columns], len(rows))

    def _set(self, rule: Rule) -> Relation:
        if rule not in self._relations:
            chunks = [
                chunk
                for part in rule.parts
                for chunk in held(partial(self.expand, part.clauses, Frame(part, 1, {})), part)
            ]
            columns = [
                np.concatenate([np.empty(0, np.int64), *(chunk.column(index.name) for chunk in chunks)])
                for index in rule.indices
            ]
            self._relations[rule] = Relation(columns, len(columns[0]))
        return self._relations[rule]


def _gathered(chunks: Iterator[Frame], start: Frame, longest: int) -> Iterator[Frame]:
    """About as many rows at a time as the `longest` table that is searched has.

    But not so many that inner rows which grow with them could not be held.
    """
    return joined(chunks, start, min(longest, CHUNK * MOST_HELD // longest)) if longest > CHUNK else chunks
