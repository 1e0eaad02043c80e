"""What each name and column of a rulebook means, as far as its latest check could tell."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from tariff.authoring.editor.bindings import Binding
from tariff_engine.compiler.checks.memory import Memory
from tariff_engine.compiler.checks.symbols import declared_symbols
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Span
from tariff_engine.syntax.tree import Declaration
from tariff_engine.values.types import Type

_KEY = re.compile(r"\[[^\[\]]*\]")
_CHAIN = re.compile(r"(?<![\w.])([^\W\d]\w*)(@?)((?:\.\w+)*)$")


@dataclass(frozen=True)
class Entry:
    kind: str
    heading: str
    spans: tuple[Span, ...] = ()  # where it is declared: in each version that words it
    about: str = ""
    citations: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    type: Type | None = None  # of a column


class Glossary:
    def __init__(self, book: Book | None, memory: Memory) -> None:
        self._book, self._family = book, book.family if book else []
        editions = memory.editions.values()
        self._schemas = {name: each for edition in editions for name, each in edition.schemas.items()}
        self._rules = {name: each for edition in editions for name, each in edition.sound.items()}
        self.units = [unit for each in self._family for unit in each.manifest.units]
        self.wordings: dict[str, list[Declaration]] = {}
        for member in self._family:
            for declared in member.declared:
                self.wordings.setdefault(declared.name.name, []).append(declared)

    def names(self, file: str) -> dict[str, Entry]:
        """A name that has several wordings is described by the one in `file`, or else the latest."""
        found = {}
        for book in self._family:
            for name, entry in book.manifest.inputs.items():
                span = book.document.span("inputs", name)
                found[name] = Entry("input", f"input {name}[{', '.join(entry.key)}]", (span,), entry.about)
        for name, wordings in self.wordings.items():
            live = [each for each in wordings if each.kind != "repeal"] or wordings
            shown = max(reversed(live), key=lambda each: each.span.source.name == file)
            kind = "rule" if shown.kind == "unreadable" else shown.kind
            spans = tuple(each.name.span for each in wordings)
            found[name] = Entry(kind, _heading(shown), spans, shown.about, shown.citations, shown.assumptions)
        return found

    def symbols(self) -> dict[str, tuple[str, str | None]]:
        """The rule, or table and column, that each of the rulebook's own symbols stands for."""
        given = declared_symbols([self._book] if self._book else [])
        return {symbol: meanings[0] for (_, symbol), meanings in given.items() if symbol.isidentifier()}

    def key_tables(self) -> list[str]:
        """Those that can be a type."""
        return [name for name, schema in self._schemas.items() if len(schema.key) == 1]

    def columns_after(self, code: str, bound: Mapping[str, Binding]) -> dict[str, Entry]:
        """What may follow a dot after `code`. Only the lookup that it ends with counts."""
        count = 1
        while count:
            code, count = _KEY.subn("@", code)
        if not (chain := _CHAIN.search(code[-400:])):
            return {}
        name, has_key, columns = chain.groups()
        if name in bound and not has_key:
            found = self._of_binding(bound[name], {each: bound[each] for each in bound if each != name})
        elif name in self._rules and (has_key or not self._rules[name][0].indices):
            found = self._behind(self._rules[name][1])
        else:
            found = self.columns(name)
        for column in columns.split(".")[1:]:
            found = self._behind(found[column].type) if column in found else {}
        return found

    def columns(self, target: str) -> dict[str, Entry]:
        return dict(self._columns(target))

    def _columns(self, target: str) -> Iterator[tuple[str, Entry]]:
        def column(name: str, of: Type, span: Span, about: str = "") -> tuple[str, Entry]:
            return name, Entry("column", f"{target}.{name}: {of}", (span,), about, type=of)

        if schema := self._schemas.get(target):
            books = [book for book in self._family if target in book.manifest.inputs]
            cells = [cell for each in self.wordings.get(target, []) for row in each.rows[:1] for cell in row]
            heads = {cell.text.partition(":")[0].strip(): cell for cell in cells}
            for name, each in schema.columns.items():
                span = books[0].document.span("inputs", target, "columns", name) if books else heads.get(name)
                yield column(name, each.type, span or schema.span, each.about)
        elif target in self._rules:
            part, of = self._rules[target]
            yield from (column(index.label, index.type, index.span) for index in part.indices)
            if part.declaration.kind != "set":
                yield column("value", of, part.declaration.name.span, part.declaration.about)

    def _of_binding(self, binding: Binding, bound: Mapping[str, Binding]) -> dict[str, Entry]:
        if binding.kind == "step":
            return self.columns_after(binding.source, bound)
        own = self.columns(binding.source)
        schema = self._schemas.get(binding.source)
        key = list(schema.key) if schema else [name for name in own if name != "value"]
        if binding.column:
            return self._behind(own[binding.column].type) if binding.column in own else {}
        if binding.position is not None:
            return self._behind(own[key[binding.position]].type) if binding.position < len(key) else {}
        return (self._behind(own[key[0]].type) if len(key) == 1 else {}) | own

    def _behind(self, of: Type | None) -> dict[str, Entry]:
        """The columns of the table that a value is a key of, then of the one which that key refers to."""
        found: dict[str, Entry] = {}
        seen = set()
        while of and of.table in self._schemas and of.table not in seen:
            seen.add(of.table)
            schema = self._schemas[of.table]
            found, of = self.columns(schema.name) | found, schema.columns[schema.key[0]].type
        return found


def _heading(declared: Declaration) -> str:
    if declared.kind == "unreadable":
        return declared.name.name
    heading = f"{declared.kind} {declared.name.name}"
    if inside := [each.span.text for each in declared.generators] or [each.name for each in declared.key]:
        heading += f"[{', '.join(inside)}]"
    if declared.arguments:
        heading += f"({', '.join(f'{name.name}: {of.span.text}' for name, of in declared.arguments)})"
    if declared.type:
        heading += f": {declared.type.span.text}"
    if declared.kind == "parameter" and declared.body:
        heading += f" = {declared.body.span.text}"
    return " ".join(heading.split())
