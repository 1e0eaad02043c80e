"""Two wordings of a rule in one program, so that the prover and the evaluator can be asked about both."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.analysis.comparison.tables import whole_table
from tariff_engine.compiler.checks.edition import Edition
from tariff_engine.compiler.weaver import weave
from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program
from tariff_engine.core.rewriting import retargeted, rewritten
from tariff_engine.rulebooks.timeline import Stretch
from tariff_engine.support.closure import closure
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.types import Type

OLD = "@old"
VALUE = "value"  # the column of a rule that is taken as an input; no index may have this name


class Pair:
    """The old wording is held as `name@old`. Both use the new side's rules and tables, where those fit.

    With `apart`, the old wording keeps its own side's version of all that changed.
    """

    def __init__(self, name: str, old: Side, new: Side, apart: bool = False) -> None:
        self.name, self.old, self.new = name, old, new
        self.names = name + OLD, name
        used = old.upstream(name)
        self.changed = {each for each in used - {name} if each in new.names and not _stands(each, old, new)}
        own = {each for each in used if not _fits(each, old, new)}
        self.unfit_inputs = sorted(own & old.inputs & new.names)
        own = (own | self.changed if apart else own) - old.inputs
        own |= {name, *(user for each in own if apart for user in old.downstream(each) & used)}
        self._parts, self._types = dict(new.edition.parts), dict(new.edition.types)
        self._schemas = {**old.edition.schemas, **new.edition.schemas}
        self._declarations = dict(new.edition.declarations)
        for each in old.inputs & new.inputs:
            columns = {**old.edition.schemas[each].columns, **new.edition.schemas[each].columns}
            self._schemas[each] = replace(self._schemas[each], columns=columns)
        for each in sorted(own):
            self._declarations[each + OLD] = old.edition.declarations[each]
            if part := old.edition.parts.get(each):
                self._parts[each + OLD] = retargeted(part, lambda n: n + OLD if n in own else n)
                self._types[each + OLD] = old.edition.types[each]
            else:
                self._schemas[each + OLD] = old.edition.schemas[each]

    def is_shared(self, name: str) -> bool:
        """A function is always written out, so it is never taken as an input."""
        parts = [side.edition.parts.get(name) for side in (self.old, self.new)]
        return all(part and part.declaration.kind != "function" for part in parts)

    @cached_property
    def parameters(self) -> set[str]:
        """Those that both sides have. They can be set, so their values prove nothing."""
        kinds = ((name, part.declaration.kind) for name, part in self._parts.items())
        return {name for name, kind in kinds if kind == "parameter" and self.is_shared(name)}

    def reached(self, roots: Iterable[str], free: Collection[str] = ()) -> list[str]:
        """The roots and all that they use, short of what lies behind the rules in `free`."""
        return closure(roots, lambda n: targets(self._parts[n]) if n in self._parts and n not in free else ())

    def program(self, free: Collection[str] = ()) -> Program:
        """Only what the two wordings use, with each rule in `free` turned into an input table."""
        names = self.reached(self.names, free)
        inputs = {name: self._as_input(name) for name in names if name in free}
        parts = {n: self._plain(n, inputs) for n in names if n in self._parts and n not in inputs}
        schemas = self._schemas | inputs

        def referred(table: str) -> list[str]:
            references = filter(None, (column.references for column in schemas[table].columns.values()))
            return [target for target, _ in references if target in schemas]

        tables = closure((name for name in names if name not in parts), referred)
        declarations = {n: self._declarations[n] for n in tables if schemas[n].rows is not None}
        declarations |= {name: part.declaration for name, part in parts.items()}
        edition = Edition(declarations, parts, self._types, {name: schemas[name] for name in tables})
        return weave([Stretch(None, None, ())], [edition], (), self.new.program.calendar)

    def _plain(self, name: str, inputs: Mapping[str, Schema]) -> Part:
        """With no guard on its days, and as an ordinary rule if it is a condition or can be set."""
        part = self._parts[name]
        declared = replace(part.declaration, dated=None)
        if name in self.parameters or (name in self.names and declared.kind != "set"):
            declared = replace(declared, kind="rule")

        return replace(_reading(part, inputs) if inputs else part, declaration=declared)

    def _as_input(self, name: str) -> Schema:
        part, columns = self._parts[name], {}
        for index in part.indices:
            columns[index.name] = self._column(index.name, index.type)
        key = tuple(columns)
        if part.declaration.kind != "set":
            columns[VALUE] = self._column(VALUE, self._types[name])
        return Schema(name, key, columns, part.declaration.span)

    def _column(self, name: str, of: Type) -> Column:
        table = self._schemas.get(of.table or "")
        return Column(name, of, references=(table.name, table.key[0]) if table else None)


def targets(part: Part) -> list[str]:
    return list(dict.fromkeys(node.target for node in part.references))


def _reading(part: Part, inputs: Mapping[str, Schema]) -> Part:
    """A copy that reads these tables where it read the rules of the same names."""

    def change(node: typed.Node) -> typed.Node:
        if isinstance(node, typed.RuleRows) and node.target in inputs:
            return typed.TableRows(node.target, inputs[node.target].key)
        if isinstance(node, typed.Lookup) and node.target in inputs:
            return replace(node, column=VALUE, lagged=False)
        return node

    return rewritten(part, change)


def _stands(name: str, old: Side, new: Side) -> bool:
    if name in old.edition.parts or name in new.edition.parts:
        return _fits(name, old, new) and old.wording(name) == new.wording(name)
    tables = (whole_table(side.edition.schemas[name], side.program.calendar) for side in (old, new))
    return len(set(tables)) == 1


def _fits(name: str, old: Side, new: Side) -> bool:
    """Whether a formula that was written for the old side's rule or table can read the new side's."""
    if name in old.edition.parts:
        return name in new.edition.parts and _shape(name, old) == _shape(name, new)
    one, other = old.edition.schemas[name], new.edition.schemas.get(name)
    if other is None or one.key != other.key or (one.rows is None) != (other.rows is None):
        return False
    return all(
        column.type.matches(other.columns[title].type) if title in other.columns else one.rows is None
        for title, column in one.columns.items()
    )


def _shape(name: str, side: Side) -> tuple[object, ...]:
    part, of = side.edition.parts[name], side.edition.types[name]
    kind, indices = part.declaration.kind, ((i.type.kind, i.type.unit.dimension) for i in part.indices)
    return kind == "set", kind == "function", of.kind, of.unit.dimension, *indices
