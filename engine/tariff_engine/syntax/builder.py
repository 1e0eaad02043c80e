"""Turn lark's parse of one declaration into the syntax tree."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from lark import Token

from tariff_engine.support.limits import LONGEST_NUMBER, MOST_INDICES
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Problem, Span, TariffError, suggest
from tariff_engine.syntax import tree
from tariff_engine.syntax.positions import Parsed
from tariff_engine.syntax.tree import Declaration, Expr, Generator, Name, Text, TypeName

_NUMBER = re.compile(r"(?P<digits>[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?)\s*(?P<unit>.*)")
_THOUSANDS = re.compile(r"(?<![\w.])[0-9]{1,3},[0-9]{3}(?![0-9])")
_TEXT_OR_COMMENT = re.compile(r'("(?:[^"\n]|"")*"|“[^”\n]*”)|#.*')
_SYMBOL = re.compile(r"\S{1,40}")
_RULED_LINE = re.compile(r"(?=.*---)[|\s:-]*")


class Note(NamedTuple):
    kind: str
    value: Any
    span: Span
    symbol: str = ""  # of a step
    document: Declaration | None = None  # of a citation


class TreeBuilder:
    """Each rule of the grammar has a method, which is given the rule's place and its parts, already built."""

    def __init__(self, chunk: Span, documents: Mapping[str, Declaration] | None) -> None:
        self._chunk = chunk
        self._documents = documents

    def build(self, parsed: Parsed) -> Any:
        parts = []
        for part in parsed.children:  # a comprehension would take a second frame for each level
            parts.append(self.build(part) if isinstance(part, Parsed) else part)
        return getattr(self, parsed.data)(parsed, *parts)

    def _at(self, place: Parsed | Token) -> Span:
        start, end = place.start_pos or 0, place.end_pos or 0
        return Span(self._chunk.source, self._chunk.start + start, self._chunk.start + end)

    def start(self, meta: Parsed, change: Any, declared: Declaration) -> Declaration:
        if change == "amend" and declared.kind != "table":
            refuse(self._at(change), "only a table can be amended", "Write `replace`.")
        span = self._at(meta)
        return replace(declared, span=span, about=_comment_above(span), change=str(change or "add"))  # type: ignore[arg-type]

    def repeal(self, meta: Parsed, name: Name, notes: tuple[Note, ...]) -> Declaration:
        span = self._at(meta)
        return _with_notes(Declaration("repeal", name, span, _comment_above(span)), notes)

    def document(self, meta: Parsed, name: Name, title: Token) -> Declaration:
        if not _joined(title):
            refuse(self._at(title), "this source has no title", "Name the document.")
        return Declaration("source", name, self._at(meta), citations=(_joined(title),))

    def rule(
        self, meta: Parsed, name: Name, header: Any, of: TypeName, notes: Any, body: Expr
    ) -> Declaration:
        declared = Declaration("rule", name, self._at(meta), generators=header or (), type=of, body=body)
        return _with_notes(declared, notes, "let", "dated", "symbol")

    def parameter(self, meta: Parsed, name: Name, of: TypeName, notes: Any, body: Expr) -> Declaration:
        declared = Declaration("parameter", name, self._at(meta), type=of, body=body)
        return _with_notes(declared, notes, "symbol")

    def function(
        self, meta: Parsed, name: Name, arguments: Any, of: TypeName, notes: Any, body: Expr
    ) -> Declaration:
        declared = Declaration("function", name, self._at(meta), arguments=arguments, type=of, body=body)
        return _with_notes(declared, notes, "let")

    def arguments(self, meta: Parsed, *items: Any) -> tuple[tuple[Name, TypeName], ...]:
        found: list[tuple[Name, TypeName]] = []
        for item in items:
            if isinstance(item, Text):
                name, of = found.pop()
                if not of.choices:
                    remedy = "Give each argument a name and a unit, as in `limit: MW`."
                    refuse(item.span, "text cannot stand here", remedy)
                span = Span(of.span.source, of.span.start, item.span.end)
                item = name, TypeName(span, (*of.choices, item.value))
            found.append(item)
        return tuple(found)

    def set(self, meta: Parsed, name: Name, header: Any, notes: Any) -> Declaration:
        return _with_notes(Declaration("set", name, self._at(meta), generators=header), notes, "dated")

    def table(self, meta: Parsed, name: Name, key: Any, notes: Any, rows: Any) -> Declaration:
        return _with_notes(Declaration("table", name, self._at(meta), key=key, rows=rows), notes)

    def condition(self, meta: Parsed, kind: Any, name: Name, header: Any, *rest: Any) -> Declaration:
        declared = Declaration(kind.value, name, self._at(meta), generators=header or (), body=rest[-1])
        return _with_notes(declared, rest[:-1], "let", "dated", "party")

    def _all(self, meta: Parsed, *items: Any) -> tuple[Any, ...]:
        return items

    names = notes = slots = branch = argument = matched = _all

    def header(self, meta: Parsed, *generators: Generator) -> tuple[Generator, ...]:
        if len(generators) > MOST_INDICES:
            cause = f"there are more than {MOST_INDICES} indices here"
            refuse(self._at(meta), cause, "Split this into several rules.")
        return generators

    def rows(self, meta: Parsed, *rows: Token) -> tuple[tuple[Span, ...], ...]:
        return tuple(_cells(self._at(row)) for row in rows if not _RULED_LINE.fullmatch(row))

    def type(self, meta: Parsed, token: Token) -> TypeName:
        return TypeName(self._at(token))

    def choices(self, meta: Parsed, *texts: Text) -> TypeName:
        return TypeName(self._at(meta), tuple(text.value for text in texts))

    def cite(self, meta: Parsed, prose: Token) -> Note:
        return Note("cite", _joined(prose), self._at(meta))

    def cite_document(self, meta: Parsed, name: Token, section: Token | None) -> Note:
        document = None if self._documents is None else self._documents.get(name)
        if document is None and self._documents is not None:
            remedy = f'Add a line `source {name} = "its title"`, or put the citation in double quotes.'
            cause = f"this file has no source `{name}`"
            refuse(self._at(name), cause, suggest(name, self._documents, remedy))
        parts = (*(document.citations if document else (name.value,)), _joined(section or ""))
        return Note("cite", ", ".join(filter(None, parts)), self._at(meta), document=document)

    def symbol(self, meta: Parsed, text: Token) -> Note:
        if not _SYMBOL.fullmatch(_unquoted(text)):
            cause = "a symbol has from 1 to 40 characters, and no spaces"
            refuse(self._at(text), cause, 'Write it as in "F_actual".')
        return Note("symbol", _unquoted(text), self._at(meta))

    def assume(self, meta: Parsed, prose: Token) -> Note:
        return Note("assume", _joined(prose), self._at(meta))

    def let(self, meta: Parsed, name: Name, symbol: Note | None, value: Expr) -> Note:
        return Note("let", (name, value), self._at(meta), symbol.value if symbol else "")

    def dated(self, meta: Parsed, value: Expr) -> Note:
        return Note("dated", value, self._at(meta))

    def party(self, meta: Parsed, value: Expr) -> Note:
        return Note("party", value, self._at(meta))

    def generator(
        self, meta: Parsed, slots: Any, source: Expr, row: Name | None, matching: Any, condition: Expr | None
    ) -> Generator:
        return Generator(self._at(meta), slots, source, condition, row, matching or ())

    def same(self, meta: Parsed, value: Expr) -> Expr:
        return tree.Same(self._at(meta), value)

    def conditional(self, meta: Parsed, condition: Expr, then: Expr, otherwise: Expr) -> Expr:
        if isinstance(otherwise, tree.Cases):
            return tree.Cases(self._at(meta), ((condition, then), *otherwise.branches), otherwise.otherwise)
        return tree.Cases(self._at(meta), ((condition, then),), otherwise)

    def cases(self, meta: Parsed, *parts: Any) -> Expr:
        return tree.Cases(self._at(meta), parts[:-1], parts[-1])

    def binary(self, meta: Parsed, left: Expr, operator: Token, right: Expr) -> Expr:
        return tree.Binary(self._at(meta), "!=" if operator == "<>" else operator.value, left, right)

    def member(self, meta: Parsed, left: Expr, *rest: Any) -> Expr:
        return tree.Binary(self._at(meta), "not in" if len(rest) == 2 else "in", left, rest[-1])

    def unary(self, meta: Parsed, operator: Token, operand: Expr) -> Expr:
        if operator == "-" and isinstance(operand, tree.Binary) and operand.operator == "^":
            cause = "Excel and algebra read a minus before a power differently"
            refuse(self._at(meta), cause, "Add brackets: -(x ^ 2) or (-x) ^ 2.")
        return tree.Unary(self._at(meta), operator.value, operand)

    def attribute(self, meta: Parsed, owner: Expr, name: Name) -> Expr:
        return tree.Attribute(self._at(meta), owner, name)

    def subscript(self, meta: Parsed, name: Name, *key: Expr) -> Expr:
        return tree.Subscript(self._at(meta), name, key)

    def call(self, meta: Parsed, name: Name, *arguments: Expr) -> Expr:
        return tree.Call(self._at(meta), name, arguments)

    def aggregate(self, meta: Parsed, name: Name, body: Expr, *generators: Generator) -> Expr:
        return tree.Aggregate(self._at(meta), name, body, self.header(meta, *generators))

    def allocate(
        self,
        meta: Parsed,
        total: Expr,
        among: Any,
        weight: Expr,
        cap: Expr | None,
        down: str | None,
        step: Expr,
    ) -> Expr:
        return tree.Allocate(self._at(meta), total, among, weight, step, cap, down is not None)

    def group(self, meta: Parsed, *items: Expr) -> Expr:
        return tree.Group(self._at(meta), items)

    def listing(self, meta: Parsed, *items: Expr) -> Expr:
        return tree.Listing(self._at(meta), items)

    def name(self, meta: Parsed, token: Token) -> Name:
        return Name(self._at(token), token.value)

    def text(self, meta: Parsed, token: Token) -> Text:
        if re.match(r'"[^“]*”', token):
            cause = "this text opens with a straight quote and closes with a curly one"
            refuse(self._at(token), cause, 'Use " at both ends.')
        return Text(self._at(token), _unquoted(token))

    def date(self, meta: Parsed, token: Token) -> Expr:
        return tree.Date(self._at(token))

    def number(self, meta: Parsed, token: Token) -> Expr:
        span, parts = self._at(token), _NUMBER.fullmatch(token)
        assert parts is not None
        if _THOUSANDS.match(span.source.text, span.start):
            raise TariffError(thousands_problem(span))
        if len(parts["digits"]) > LONGEST_NUMBER:
            refuse(span, f"this number has over {LONGEST_NUMBER} digits", "Shorten it.")
        if re.fullmatch(r"[eE]-?[0-9]+", parts["unit"]):
            refuse(span, "a number cannot have an exponent", "Write all its digits.")
        unit = Span(span.source, span.start + parts.start("unit"), span.end) if parts["unit"] else None
        return tree.Number(span, Fraction(parts["digits"].replace("_", "")), unit)


def thousands_problem(span: Span) -> Problem:
    remedy = "Write 30000 or 30_000; or if two values are meant, put a space after the comma."
    return Problem("a comma in a formula separates values, never thousands", remedy, span)


def _unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"')


def _joined(prose: str) -> str:
    return " ".join(_unquoted(text).strip() for text in _TEXT_OR_COMMENT.findall(prose) if text)


def _with_notes(declared: Declaration, notes: tuple[Note, ...], *allowed: str) -> Declaration:
    found: dict[str, list[Any]] = {kind: [] for kind in ("cite", "assume", "let", "dated", "party", "symbol")}
    for note in notes:
        if note.kind not in ("cite", "assume", *allowed):
            refuse(note.span, f"a {declared.kind} cannot have `{note.kind}`", "Remove it.")
        if note.kind in ("dated", "party", "symbol") and found[note.kind]:
            refuse(note.span, f"`{note.kind}` is given twice", "Keep one.")
        found[note.kind].append(note.value)
    return replace(
        declared,
        citations=tuple(found["cite"]),
        assumptions=tuple(found["assume"]),
        steps=tuple(found["let"]),
        symbol=next(iter(found["symbol"]), ""),
        step_symbols=tuple((note.value[0].name, note.symbol) for note in notes if note.symbol),
        documents=tuple(dict.fromkeys(note.document for note in notes if note.document)),
        dated=next(iter(found["dated"]), None),
        party=next(iter(found["party"]), None),
    )


def _cells(row: Span) -> tuple[Span, ...]:
    cells, start = [], row.start + 1
    for cell in row.text.rstrip()[1:].removesuffix("|").split("|"):
        first = start + len(cell) - len(cell.lstrip())
        cells.append(Span(row.source, first, first + len(cell.strip())))
        start += len(cell) + 1
    return tuple(cells)


def _comment_above(span: Span) -> str:
    text, end = span.source.text, span.start - span.column
    lines: list[str] = []
    while end > 0:
        start = text.rfind("\n", 0, end) + 1
        line = text[start:end].strip()
        if not line.startswith("##"):
            break
        lines.append(line.lstrip("# "))
        end = start - 1
    return " ".join(reversed(lines))
