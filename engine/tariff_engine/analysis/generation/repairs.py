"""Turning a rejected case into a valid one: add what a lookup lacks, and redo what breaks a precondition."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from tariff_engine.analysis.generation.cases import FIRST_LINE, Case, Row, shown, without_orphans
from tariff_engine.analysis.generation.probe import Gap, Key, Reads
from tariff_engine.analysis.generation.rows import Filler
from tariff_engine.analysis.generation.scopes import Scopes
from tariff_engine.analysis.generation.verdicts import Verdict, judge
from tariff_engine.core import typed
from tariff_engine.core.needs import reach
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import find_row

_ROUNDS = 12
_TRIES = 3  # at one precondition
_MOST_ADDED = 3_000  # rows in one round


def mended(scopes: Scopes, filler: Filler, case: Case, rules: Sequence[Rule], whole: bool = False) -> Verdict:
    verdict = judge(scopes, case, rules, whole)
    tried: Counter[Rule] = Counter()
    for _ in range(_ROUNDS):
        if not (verdict.rejected and verdict.context and verdict.probe):
            break
        mender = _Mender(filler, verdict.context, verdict.case)
        if verdict.unmet is None:
            mender.supply(verdict.probe.missing)
            if (case := mender.result()) == verdict.case:
                break
        else:
            rule, keys = verdict.unmet
            if tried[rule] > _TRIES:
                break
            if tried[rule] < _TRIES:
                mender.meet(rule, keys, tried[rule])
            case = mender.result() if tried[rule] < _TRIES else _without_optional(verdict.case, scopes, rule)
            tried[rule] += 1
        if case != verdict.case:
            verdict = judge(scopes, case, rules, whole)
    return verdict


def _without_optional(case: Case, scopes: Scopes, rule: Rule) -> Case:
    """The last resort: leave out the optional inputs that a precondition reads."""
    gone = {
        name
        for name in reach(scopes.program, rule.name)
        if name in case.tables and scopes.program.schemas[name].optional
    }
    return Case(case.period, {name: rows for name, rows in case.tables.items() if name not in gone})


class _Mender:
    def __init__(self, filler: Filler, context: Context, case: Case) -> None:
        self._filler, self._context, self._case = filler, context, case
        self._rows = {name: dict(enumerate(rows)) for name, rows in case.tables.items()}
        self._dropped = False

    def result(self) -> Case:
        case = Case(self._case.period, {name: tuple(rows.values()) for name, rows in self._rows.items()})
        return (
            without_orphans(case, self._filler.program)
            if self._dropped
            else self._filler.with_referred_rows(case)
        )

    def supply(self, gaps: Iterable[Gap]) -> None:
        wanted: dict[tuple[str, Key], set[str]] = defaultdict(set)
        for name, key, column in gaps:
            wanted[name, key].update([column] if column else [])
        for (name, key), columns in list(wanted.items())[:_MOST_ADDED]:
            table = self._context.dataset.tables[name]
            if name not in self._rows:
                continue
            if (row := find_row(table, key)) is not None:
                self._redraw(name, row, columns, filled=columns)
                continue
            known = {
                column: shown(code, table.schema.columns[column].type, self._context.dataset)
                for column, code in zip(table.schema.key, key, strict=True)
            }
            if len(table):  # the numbers of a row that is there already meet the preconditions together
                model = self._filler.random.choice(self._case.tables[name])
                numbers = (c.name for c in table.schema.columns.values() if c.type.kind == "number")
                known |= {column: model[column] for column in numbers if model[column]}
            self._rows[name][-1 - len(self._rows[name])] = self._filler.row(table.schema, known, columns)

    def meet(self, rule: Rule, keys: Sequence[Key], tries: int) -> None:
        """First add what it asks for; then draw again the cells that it reads; at last drop their rows."""
        reads = Reads(self._context, rule, keys)
        absent = [gap for gap in reads.absent if gap[0] in self._rows]
        cells = {place: columns for place, columns in reads.cells.items() if place[0] in self._rows}
        own = self._own_rows(rule, keys)
        if absent and not tries:
            self.supply(absent)
        elif any(cells.values()) and (tries < 2 or not own) and not self._leaves_most(own):
            for (name, row), columns in cells.items():
                self._redraw(name, row, columns, blank=tries > 0)
        else:
            for name, row in own or cells:
                self._rows[name].pop(self._position(name, row), None)
                self._dropped = True

    def _leaves_most(self, rows: Sequence[tuple[str, int]]) -> bool:
        return bool(rows) and 2 * len(rows) <= len(self._rows[rows[0][0]])

    def _own_rows(self, rule: Rule, keys: Sequence[Key]) -> list[tuple[str, int]]:
        """The rows of the input that the precondition ranges over, which gave it these keys."""
        part = rule.parts[-1]
        names = [index.name for index in part.indices]
        for scan in (clause for clause in part.clauses if isinstance(clause, typed.Scan)):
            source = scan.sources[0]
            if isinstance(source, typed.TableRows) and source.target in self._rows:
                slots = {
                    column: names.index(slot.name)
                    for column, slot in zip(source.columns, scan.slots, strict=True)
                    if isinstance(slot, typed.Variable) and slot.name in names
                }
                table = self._context.dataset.tables[source.target]
                wrong = {tuple(key[at] for at in slots.values()) for key in keys}
                rows = zip(*(table.codes(column).tolist() for column in slots), strict=True)
                return [(source.target, row) for row, codes in enumerate(rows) if codes in wrong]
        return []

    def _redraw(
        self, name: str, row: int, columns: set[str], filled: Iterable[str] = (), blank: bool = False
    ) -> None:
        """With `blank`, some of the cells are emptied or zeroed instead, as a precondition often wants."""
        schema, at = self._context.program.schemas[name], self._position(name, row)
        old: Row = self._rows[name].get(at, {})
        if not old:
            return
        kept = {column: text for column, text in old.items() if column not in columns or column in schema.key}
        for column in (schema.columns[each] for each in sorted(columns.difference(schema.key)) if blank):
            if self._filler.random.random() < 0.5 and (
                column.optional or (column.type.kind, column.minimum) == ("number", 0)
            ):
                kept[column.name] = "" if column.optional else "0"
        self._rows[name][at] = self._filler.row(schema, kept, set(filled))

    def _position(self, name: str, row: int) -> int:
        return int(self._context.dataset.tables[name].line[row]) - FIRST_LINE
