"""Two wordings of a rule on the same data: what the evaluator gives for each, and how to say it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from tariff_engine.analysis.comparison.pairs import OLD, VALUE, Pair
from tariff_engine.analysis.generation.cases import Case, key_of
from tariff_engine.analysis.generation.probe import Key, Probe
from tariff_engine.analysis.generation.scopes import Scopes
from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.support.phrases import indexed
from tariff_engine.support.problems import TariffError
from tariff_engine.syntax.tree import CONDITION_KINDS
from tariff_engine.tables.schema import Schema
from tariff_engine.values.types import BOOLEAN

_MOST_LISTED = 3  # cells of one column that hold the same value
Results = dict[Key, tuple[Any, ...]] | str  # each row's value, date and party; or why it fails


class Difference(NamedTuple):
    case: Case
    old: str
    new: str
    is_failure: bool


class Trials:
    def __init__(self, pair: Pair, free: Collection[str]) -> None:
        program = pair.program(free)
        nodes = list(typed.walk(*program.parts(program.rules)))
        self._read = {(n.target, n.column) for n in nodes if isinstance(n, typed.Lookup | typed.Exists)}
        self._read |= {(n.target, c) for n in nodes if isinstance(n, typed.TableRows) for c in n.columns}
        self._is_timed = any(isinstance(node, typed.PeriodEdge) for node in nodes)
        self._pair, self._free, self.names = pair, free, pair.names
        self._rules = [program.rules[name] for name in pair.names]
        self._declared = [side.edition.declarations[pair.name] for side in (pair.old, pair.new)]
        self.failed = False  # whether either wording failed on the last case
        self.checks = [_always_true(rule) for rule in self._rules]  # for the generator to repair data by
        schemas = {name: self._narrowed(schema, program.schemas) for name, schema in program.schemas.items()}
        self.scopes = Scopes(replace(program, schemas=schemas))

    def difference(self, case: Case) -> Difference | None:
        self.failed = False
        if len(self.scopes.possible(self._rules, case.tables)) < 2:
            return None
        try:
            context = self.scopes.context(case)
        except TariffError:
            return None  # no run would accept this data
        probes = Probe(context), Probe(context)
        old, new = map(self._results, probes, self._rules)
        if isinstance(old, str) or isinstance(new, str):
            self.failed = True
            # A row that a free rule lacks is the generator's doing, and shows nothing of the real rule.
            lacking = any(gap[0] in self._free for probe in probes for gap in probe.missing)
            if lacking or (isinstance(old, str) and isinstance(new, str)):
                return None
            before, after = (f"fails: {r}" if isinstance(r, str) else "does not fail" for r in (old, new))
            return Difference(case, before, after, True)
        for key in {**old, **new}:
            if self._outcome(old, key) != self._outcome(new, key):
                before, after = (self._said(context, *each, key) for each in enumerate((old, new)))
                return Difference(case, before, after, False)
        return None

    def lines(self, found: Difference) -> Iterator[str]:
        case, schemas = found.case, self.scopes.program.schemas
        if self._is_timed or any(schemas[name].dated_by for name in case.tables):
            yield f"period = {case.period}"
        for name, rows in case.tables.items():
            schema = schemas[name]
            keys = [indexed("", key_of(schema, row)) for row in rows]
            columns = [column for column in schema.value_columns if (name, column) in self._read]
            if not rows:
                yield f"{name} has no rows"
            elif not columns and any(table == name for table, _ in self._read):
                yield f"{name} has {', '.join(keys)}"
            for column in columns:
                of, title = schema.columns[column].type, "" if column == VALUE else f".{column}"
                unit = f" {of}" if of.kind == "number" and str(of) != "number" else ""
                cells = [f"= {row[column]}{unit}" if row[column] else "is blank" for row in rows]
                if len(rows) > _MOST_LISTED and len(set(cells)) == 1:
                    yield f"{name}{title} {cells[0]} in all {len(rows)} rows, from {keys[0]} to {keys[-1]}"
                else:
                    yield from (f"{name}{key}{title} {cell}" for key, cell in zip(keys, cells, strict=True))
        yield from (f"old: {found.old}", f"new: {found.new}")

    def _narrowed(self, schema: Schema, schemas: Mapping[str, Schema]) -> Schema:
        """An input without the columns that nothing reads or refers to."""
        if schema.rows is not None:
            return schema
        referred = {c.references for each in schemas.values() for c in each.columns.values()}
        kept = {name for name in schema.columns if (schema.name, name) in self._read | referred}
        kept |= {*schema.key, *filter(None, [schema.dated_by])}
        kept |= {e for c in schema.columns.values() for e in (c.minimum, c.maximum) if isinstance(e, str)}
        columns = {name: replace(c, alias=None) for name, c in schema.columns.items() if name in kept}
        return replace(schema, columns=columns)

    def _results(self, probe: Probe, rule: Rule) -> Results:
        part = rule.parts[0]
        try:
            keys, values = probe.table(rule)
            columns = [values.tolist()]
            for node in filter(None, (part.dated, part.party)):
                aspect = Rule(rule.name, node.type, (replace(part, body=node),))
                columns.append(probe.table(aspect)[1].tolist())
        except TariffError as error:
            return error.problems[0].cause.replace(OLD, "")
        rows = zip(*(key.tolist() for key in keys), strict=True) if keys else [()] * len(values)
        return dict(zip(rows, zip(*columns, strict=True), strict=True))

    def _outcome(self, results: dict[Key, tuple[Any, ...]], key: Key) -> object:
        """A condition that holds gives no finding, like one that does not apply."""
        found, kind = results.get(key), self._declared[1].kind
        return None if found and found[0] and kind in CONDITION_KINDS else found

    def _said(self, context: Context, side: int, results: dict[Key, tuple[Any, ...]], key: Key) -> str:
        rule, show = self._rules[side], context.dataset.show
        part = rule.parts[0]
        labels = (show(code, index.type) for code, index in zip(key, rule.indices, strict=True))
        text = indexed(self._pair.name, labels)
        if key not in results:
            return f"{text} does not apply"
        value, *others = results[key]
        text += f" = {show(value, rule.type)}"
        aspects = [(word, node) for word, node in (("dated", part.dated), ("party", part.party)) if node]
        for (word, node), other in zip(aspects, others, strict=True):
            if any(getattr(declared, word) for declared in self._declared):
                text += f", {word} {show(other, node.type)}"
        return text


def _always_true(rule: Rule) -> Rule:
    """A condition that works out every row of the rule."""
    part = rule.parts[0]
    body = typed.Compare(BOOLEAN, part.body.span, "==", part.body, part.body)
    return Rule(rule.name, BOOLEAN, (replace(part, body=body),))
