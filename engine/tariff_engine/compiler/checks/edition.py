"""Check one edition: the declarations of a rulebook and its imports that are in force together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from tariff_engine.compiler.checks.agreement import expect
from tariff_engine.compiler.checks.calendar_calls import expect_time
from tariff_engine.compiler.checks.circular import circular_formula, solved
from tariff_engine.compiler.checks.cycles import check_cycles, refuse_cycle
from tariff_engine.compiler.checks.demands import check_demand
from tariff_engine.compiler.checks.expressions import check_expression
from tariff_engine.compiler.checks.generators import check_generators
from tariff_engine.compiler.checks.memory import EditionMemory
from tariff_engine.compiler.checks.reference_tables import reference_schema, table_headings
from tariff_engine.compiler.checks.references import BUILT_IN_NAMES
from tariff_engine.compiler.checks.rows import check_step_row
from tariff_engine.compiler.checks.schemas import Typing, check_name, input_schema
from tariff_engine.compiler.checks.scope import Catalog, Meaning, Scope, Signature
from tariff_engine.compiler.checks.symbols import declared_symbols
from tariff_engine.compiler.checks.timing import finest_time
from tariff_engine.compiler.checks.user_functions import check_arguments, with_arguments
from tariff_engine.compiler.covers import read_covers
from tariff_engine.core import typed
from tariff_engine.core.program import Demand, Part
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.limits import DEEPEST_FORMULA, LARGEST_FORMULA, MOST_MISTAKES
from tariff_engine.support.mistakes import Collector, already_reported, refuse
from tariff_engine.support.problems import Span, TariffError
from tariff_engine.syntax import tree
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.schema import Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import BOOLEAN, TEXT, Type


@dataclass(frozen=True, eq=False)
class Edition:
    declarations: Mapping[str, Declaration]
    parts: Mapping[str, Part]
    types: Mapping[str, Type]
    schemas: Mapping[str, Schema]
    demands: tuple[Demand, ...] = ()


def check_edition(
    books: Sequence[Book],
    declared: Sequence[Declaration],
    calendar: Calendar,
    collector: Collector,
    memory: EditionMemory | None = None,
) -> Edition:
    """All that checks; the problems of the rest go to `collector`."""
    return _EditionChecker(books, declared, calendar, collector).check(memory)


class _EditionChecker:
    def __init__(
        self, books: Sequence[Book], declared: Sequence[Declaration], calendar: Calendar, collector: Collector
    ):
        self._books, self._collector = books, collector
        self._places: dict[str, Span] = {}
        self._signatures: dict[str, Signature | None] = {}
        self._unfinished: list[str] = []
        inputs = {
            name: book
            for book in books
            for name in book.manifest.inputs
            if self._claim(name, book.document.span("inputs", name))
        }
        live = {
            d.name.name: d for d in declared if d.kind != "repeal" and self._claim(d.name.name, d.name.span)
        }
        self._inputs = inputs
        written = {each.name.name for book in books for each in book.declared}
        self._out_of_force = written - {*live, *inputs}
        tables = {name: d for name, d in live.items() if d.kind == "table"}
        entries = {name: book.manifest.inputs[name] for name, book in inputs.items()}
        self._typing = Typing(
            calendar,
            tuple(unit for book in books for unit in book.manifest.units),
            {name: {column: e.type for column, e in entry.columns.items()} for name, entry in entries.items()}
            | {name: table_headings(d) for name, d in tables.items()},
            {name: entry.key for name, entry in entries.items()}
            | {name: tuple(key.name for key in d.key) for name, d in tables.items()},
        )
        schemas = {}
        for name in (*inputs, *tables):
            with collector.step():
                schemas[name] = (
                    input_schema(inputs[name], name, self._typing)
                    if name in inputs
                    else reference_schema(tables[name], self._typing)
                )
        broken = {*inputs, *tables} - set(schemas) | {
            name for name, d in live.items() if d.kind == "unreadable"
        }
        repealed = {d.name.name: d for d in declared if d.kind == "repeal"}
        self._catalog = Catalog(
            live,
            schemas,
            frozenset(broken),
            repealed,
            calendar,
            self._typing.units,
            self._signature,
            declared_symbols(books),
            {book.name: frozenset(each.name for each in book.family) for book in books},
            {name: book.name for name, book in inputs.items()} | {name: d.book for name, d in live.items()},
        )

    def check(self, memory: EditionMemory | None) -> Edition:
        if memory:
            memory.forget_affected(self._books, self._catalog)
        sound = memory.sound if memory else {}
        parts, types, earlier = {}, {}, len(self._collector.problems)
        for name, declared in self._catalog.declarations.items():
            if len(self._collector.problems) - earlier >= MOST_MISTAKES:
                with self._collector.step():
                    cause = f"after {MOST_MISTAKES} mistakes, the remaining rules were not checked"
                    refuse(declared.name.span, cause, "Correct the others.")
                break
            if declared.kind not in ("table", "unreadable"):
                with self._collector.step():
                    parts[name], types[name] = sound[name] = sound.get(name) or self._check(declared)
        parts = self._solved(parts)
        with self._collector.step():
            check_cycles(parts)
        return Edition(
            self._catalog.declarations, parts, types, self._catalog.schemas, tuple(self._demands())
        )

    def _solved(self, written: Mapping[str, Part]) -> dict[str, Part]:
        parts = {}
        for name, part in written.items():
            with self._collector.step():
                if circular_formula(self._scope(part.declaration)):
                    part = solved(name, written)
                    _check_size(part, part.declaration.name)
                parts[name] = part
        return parts

    def _demands(self) -> Iterator[Demand]:
        for name, book in self._inputs.items():
            schema = self._catalog.schemas.get(name)
            for position in range(len(schema.covers) if schema else 0):
                try:
                    part, _ = self._check(read_covers(book, name, position))
                    yield check_demand(self._catalog.schemas[name], position, part)
                except TariffError as error:
                    # Inputs have no versions, so a `covers` lapses wherever a rule that it uses does.
                    if not any(p.span and p.span.text in self._out_of_force for p in error.problems):
                        with self._collector.step():
                            raise

    def _claim(self, name: str, span: Span) -> bool:
        with self._collector.step():
            check_name(name, span)
            if name in (*BUILT_IN_NAMES, "if", "when", "not", "same", "allocate"):
                refuse(span, f"`{name}` is a name that the language uses", "Choose another name.")
            # Each output is a file, and some disks do not tell capitals from small letters.
            if first := self._places.get(name.casefold()):
                remedy = "Rename one of the two" + ("." if first.text == name else ", by more than capitals.")
                refuse(span, f"`{first.text}` is already declared, at {first.place}", remedy)
            self._places[name.casefold()] = span
            return True
        return False

    def _scope(self, declared: Declaration) -> Scope:
        return Scope(self._catalog, declared, check_expression)

    def _type(self, written: tree.TypeName | None) -> Type:
        if written is None:
            return BOOLEAN
        if written.choices:
            return replace(TEXT, choices=written.choices)
        return self._typing.parse(written.span.text, written.span)

    def _signature(self, use: tree.Name) -> Signature:
        name = use.name
        if name in self._unfinished:
            with self._collector.step():
                refuse_cycle(use.span, self._unfinished[self._unfinished.index(name) :])
            already_reported()
        if name not in self._signatures:
            declared, mistakes = self._catalog.declarations[name], Collector()
            self._unfinished.append(name)
            ranging = check_generators(self._scope(declared), declared.generators, mistakes, filters=False)
            self._unfinished.pop()
            indices = ranging.variables + check_arguments(declared, self._type, mistakes)
            self._signatures[name] = None
            with mistakes.step():  # they are reported when the rule itself is checked
                mistakes.finish()
                self._signatures[name] = Signature(declared, indices, self._type(declared.type))
        return self._signatures[name] or already_reported()

    def _check(self, declared: Declaration) -> tuple[Part, Type]:
        mistakes, calendar = Collector(), self._catalog.calendar
        ranging = check_generators(self._scope(declared), declared.generators, mistakes)
        arguments = check_arguments(declared, self._type, mistakes)
        if len(arguments) < len(declared.arguments):
            mistakes.finish()
        scope = with_arguments(replace(ranging.scope, indices=ranging.variables), arguments)
        scope = _with_steps(scope, mistakes)
        of = None
        with mistakes.step():
            of = self._type(declared.type)
        with mistakes.step():
            written = circular_formula(scope) or declared.body
            body = scope.check(written) if written else typed.Constant(BOOLEAN, declared.span, True)
            body = expect(body, of or already_reported(), calendar, f"`{declared.name.name}`")
        with mistakes.step():
            dated = expect_time(scope.check(declared.dated), "`dated`") if declared.dated else None
        with mistakes.step():
            party = expect(scope.check(declared.party), TEXT, calendar, "a party") if declared.party else None
        with mistakes.step():
            _check_indices(ranging.variables)
        mistakes.finish()
        assert of is not None
        part = Part(
            declared,
            ranging.variables + arguments,
            ranging.clauses,
            body,
            dated or finest_time(ranging.variables),
            party,
        )
        _check_size(part, declared.name)
        return part, of


def _with_steps(scope: Scope, mistakes: Collector) -> Scope:
    for name, written in scope.declaration.steps:
        step: Meaning | None = None
        with mistakes.step():
            # A function's names are its own, so that no rulebook which imports it can clash with them.
            is_declared = scope.declaration.kind != "function" and scope.sees(name.name)
            if is_declared or name.name in (*scope.local, *BUILT_IN_NAMES):
                refuse(name.span, f"`{name.name}` already has a meaning here", "Give the step another name.")
            row = check_step_row(scope, name, written)
            values = row.key if row else (scope.check(written),)
            for value in values:
                _check_size(value, name)
            step = row or typed.Step(values[0].type, name.span, name.name, values[0])
        scope = scope.bind(name.name, step)
    return scope


def _check_size(node: typed.Node, name: tree.Name) -> None:
    if node.size > LARGEST_FORMULA or node.depth > 2 * DEEPEST_FORMULA:
        refuse(
            name.span, f"`{name.name}` is too large once its steps are written out", "Make some steps rules."
        )


def _check_indices(indices: Sequence[typed.Variable]) -> None:
    for index in indices:
        if index.name in ("value", "exact"):
            refuse(
                index.span,
                f"results have a column `{index.name}` of their own",
                "Give the index another name.",
            )
