"""A file's formatted text, given only if it says exactly what the file said."""

from __future__ import annotations

from dataclasses import fields, is_dataclass

from tariff.authoring.formatting.layout import laid_out
from tariff.authoring.formatting.lines import lines_of
from tariff_engine.support.limits import allow_deep_rules, allow_long_numbers
from tariff_engine.support.problems import Problem, Source, Span, TariffError, raise_if_any
from tariff_engine.syntax import tree
from tariff_engine.syntax.parser import parse_rules


def formatted(source: Source) -> str:
    allow_deep_rules()
    allow_long_numbers()
    raise_if_any(parse_rules(source)[1])
    text = laid_out(lines_of(source))
    if text != source.text and _content(Source(source.name, text)) != _content(source):
        cause = "formatting would change what this file says, so it is left as it is"
        raise TariffError(Problem(cause, "Please report it, with the file.", file=source.name))
    return text


def _content(source: Source) -> object:
    """The tree, and what it leaves out: comments, and sources that nothing cites."""
    declarations, problems = parse_rules(source)
    if problems:
        return None
    lines = lines_of(source)
    prose = [word.text for line in lines for word in line.words if word.kind == "PROSE"]
    return _shape(tuple(declarations)), prose, [line.comment for line in lines if line.comment]


def _shape(node: object) -> object:
    """Without places. Dates, types, units and cells are held as the text at their place."""
    if isinstance(node, Span):
        return node.text
    if isinstance(node, tuple):
        return tuple(map(_shape, node))
    if not is_dataclass(node):
        return node
    is_text = isinstance(node, tree.Date) or (isinstance(node, tree.TypeName) and not node.choices)
    kept = (field.name for field in fields(node) if is_text or field.name != "span")
    return type(node), *(_shape(getattr(node, name)) for name in kept)
