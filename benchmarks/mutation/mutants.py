"""Every single change to the text of a rulebook's formulas."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from decimal import Decimal

from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Source, Span, TariffError
from tariff_engine.syntax import tree
from tariff_engine.syntax.parser import parse_declaration

_OPERATORS = {
    "+": ["-"],
    "-": ["+"],
    "*": ["/"],
    "/": ["*"],
    "<": ["<=", ">"],
    "<=": ["<", ">="],
    ">": [">=", "<"],
    ">=": [">", "<="],
    "==": ["!="],
    "!=": ["=="],
    "in": ["not in"],
    "not in": ["in"],
    "and": ["or"],
    "or": ["and"],
}
_WORDS = {"min": "max", "max": "min", "any": "all", "all": "any", "true": "false", "false": "true"}
# A bare 0 fits any unit but 1 does not, so it takes the first of these that checks.
_UNITS = ("", "%", "USD", "MW", "MWh", "h", "days", "months")
_UNITS += ("USD/MWh", "USD/MW", "USD/MW-month", "USD/h", "MW^2", "/ (1 h)")
_CONTEXT = 18  # characters on each side of the change, in a mutant's name


@dataclass(frozen=True)
class Mutant:
    name: str
    declaration: tree.Declaration
    span: Span
    texts: tuple[str, ...]  # for `span`; the first that passes `tariff check` is used

    def declared(self, text: str) -> tree.Declaration | None:
        """The changed declaration, if it parses."""
        old, source = self.declaration, self.span.source
        written = source.text[old.span.start : self.span.start] + text
        written += source.text[self.span.end : old.span.end]
        try:
            found = parse_declaration(Span(Source(source.name, written), 0, len(written)))
        except TariffError:
            return None
        return replace(found, about=old.about, book=old.book, version=old.version)


def mutants(book: Book) -> Iterator[Mutant]:
    """Those of the book's own rules, sets and parameters, in every version."""
    seen: Counter[str] = Counter()
    for declared in (each for version in book.declarations.values() for each in version):
        if declared.kind not in ("rule", "set", "parameter"):
            continue
        nodes = list(_nodes((declared.generators, declared.steps, declared.dated, declared.body)))
        unsigned = [each for node in nodes for each in _unsigned(node)]
        for node in nodes:
            for mark, change, span, texts in _changes(node):
                if change == "- swapped" and node in unsigned:
                    continue
                name = _name(declared, mark, change)
                seen[name] += 1
                yield Mutant(name + (f" ({seen[name]})" if seen[name] > 1 else ""), declared, span, texts)


def _nodes(value: object) -> Iterator[tree.Expr]:
    if isinstance(value, tuple):
        for part in value:
            yield from _nodes(part)
    elif isinstance(value, tree.Expr | tree.Generator):
        if isinstance(value, tree.Expr):
            yield value
        yield from _nodes(tuple(getattr(value, field.name) for field in fields(value)))


def _unsigned(node: tree.Expr) -> tuple[tree.Expr, ...]:
    """The operands whose sign cannot matter: `abs(a - b)` is `abs(b - a)`, and likewise for a square."""
    match node:
        case tree.Call(_, tree.Name(_, "abs"), operands):
            return operands
        case tree.Binary(_, "^", tree.Group(_, operands), tree.Number(_, power)) if power % 2 == 0:
            return operands
    return ()


def _changes(node: tree.Expr) -> Iterator[tuple[Span, str, Span, tuple[str, ...]]]:
    """Where each change is marked and what it is called; then what is replaced, and by what."""
    span = node.span
    match node:
        case tree.Binary(_, operator, left, right) if operator in _OPERATORS:
            mark = Span(span.source, left.span.end, right.span.start)
            for new in _OPERATORS[operator]:
                if new in ("and", "or"):
                    yield (
                        mark,
                        f"{operator} -> {new}",
                        span,
                        (f"(({left.span.text}) {new} ({right.span.text}))",),
                    )
                else:
                    yield mark, f"{operator} -> {new}", mark, (f" {new} ",)
            if operator in ("-", "/"):
                yield (
                    mark,
                    f"{operator} swapped",
                    span,
                    (f"({right.span.text}) {operator} ({left.span.text})",),
                )
        case tree.Unary(_, operator, operand):
            mark = Span(span.source, span.start, operand.span.start)
            yield mark, f"{operator} dropped", mark, ("",)
        case tree.Call(_, name) if name.name == "abs":
            yield name.span, "abs dropped", name.span, ("",)
        case tree.Name(_, word) if word in _WORDS:
            yield span, f"{word} -> {_WORDS[word]}", span, (_WORDS[word],)
        case tree.Number(_, value, unit):
            digits = re.match(r"[\d_.]+", span.text)[0]
            more = str(Decimal(digits) + Decimal(1).scaleb(Decimal(digits).as_tuple().exponent))
            units = [unit.text] if unit else _UNITS if value == 0 else [""]
            texts = tuple(f"{Decimal(more):f} {each}" for each in units)
            yield span, f"{span.text} -> {Decimal(more):f}", span, texts


def _name(declared: tree.Declaration, mark: Span, change: str) -> str:
    """It has no line number, so that it outlasts edits elsewhere in the file."""
    text = mark.source.text
    before = text[declared.span.start : mark.start].rpartition("\n")[2].strip()[-_CONTEXT:]
    after = text[mark.end : declared.span.end].partition("\n")[0].strip()[:_CONTEXT]
    return " ".join(f"{declared.name.name} | {before} {{{change}}} {after}".split())
