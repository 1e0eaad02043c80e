"""Parse a rule file, one declaration at a time so that one mistake does not hide the next."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from itertools import pairwise

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from tariff_engine.support.limits import DEEPEST_FORMULA, MOST_DECLARATIONS, MOST_MISTAKES, MOST_TOKENS
from tariff_engine.support.parse_cache import remembered
from tariff_engine.support.problems import Problem, Source, Span, TariffError
from tariff_engine.syntax.builder import TreeBuilder
from tariff_engine.syntax.mistakes import describe_mistake
from tariff_engine.syntax.parse_tables import built_parser, grammar_text, stored_parser
from tariff_engine.syntax.positions import Parsed, with_positions
from tariff_engine.syntax.tree import Declaration

# A formula may have a name `check` at the start of a line, so that word counts only before a heading.
_CHECK = r"check(?=[^\S\n]+(?!(?:then|else|when|otherwise|where|to|by|party|dated)\b)\w+\s*[\[:])"
# Likewise `function` and `source` are names wherever a formula could go on after them.
_GOES_ON = (
    "among|as|assume|by|capped|cite|dated|else|for|let|matching|on|otherwise|party|rounded|symbol|then|to"
    "|when|where"
)
_NEWER = rf"(?:function|source)(?![^\S\n]+(?:{_GOES_ON})\b(?!\s*\(\s*\w+\s*:))"
_KINDS = f"rule|parameter|set|table|invariant|require|precondition|{_CHECK}|{_NEWER}"
_START = re.compile(
    rf"^[^\S\n]*(?:(?:(?:replace|amend)[^\S\n]+)?(?:{_KINDS})|repeal)[^\S\n]+(?!(?:in|and|or|not)\b(?!:))(?P<name>\w+)",
    re.MULTILINE | re.IGNORECASE,  # so that `Rule` is blamed, and not the declaration above it
)
_SOURCE = re.compile(r"\s*source\b")
_WORD = re.compile(r"\w")
_DASH = re.compile(r'("[^"\n]*"|“[^“”\n]*”|#.*)|(?<=\s)\N{EN DASH}|\N{MINUS SIGN}')
_BLANK = re.compile(r"(?:\s|#[^\n]*+)*+")


@cache
def _parser() -> Lark:
    return with_positions(stored_parser() or built_parser())


def parse_rules(source: Source) -> tuple[list[Declaration], list[Problem]]:
    """The declarations, and what is wrong. One that does not parse is kept by name, as kind `unreadable`."""
    declarations, problems = _parse_file(source)
    return list(declarations), list(problems)


def chunks_of(source: Source) -> list[Span]:
    """Each declaration with the comments after it, and any text before the first."""
    return [Span(source, *ends) for ends in pairwise(sorted({0, *_starts(source), len(source.text)}))]


def tokens_of(chunk: Span) -> list[Token]:
    """Of a chunk that parses, with offsets from its start."""
    return list(_parser().parse_interactive(_with_hyphens(chunk.text)).iter_parse())


def keywords() -> set[str]:
    """The words that the grammar spells out, some of which may also be names."""
    written = re.findall(r'"([a-z]+)"|/\(([a-z|]+)\)', grammar_text())
    return {word for each in written for word in "".join(each).split("|")} | {"one", "of", "symbol"}


def _starts(source: Source) -> dict[int, re.Match[str]]:
    return {match.start(): match for match in _START.finditer(source.text)}


@remembered
def _parse_file(source: Source) -> tuple[list[Declaration], list[Problem]]:
    starts = _starts(source)
    if len(starts) > MOST_DECLARATIONS:
        cause = f"this file has over {MOST_DECLARATIONS:,} declarations"
        raise TariffError(Problem(cause, "Split it, or put rows of values in a table.", file=source.name))
    declarations: list[Declaration] = []
    problems: list[Problem] = []
    documents: dict[str, Declaration] = {}
    # Sources are read first, since they may stand anywhere in the file.
    for chunk in sorted(chunks_of(source), key=lambda chunk: not _SOURCE.match(chunk.text)):
        if _BLANK.fullmatch(chunk.text):
            continue
        if len(problems) >= MOST_MISTAKES:
            cause = f"after {MOST_MISTAKES} mistakes, the rest of this file was not read"
            raise TariffError(*problems, Problem(cause, "Correct those above.", chunk))
        try:
            declared = parse_declaration(chunk, documents)
        except TariffError as error:
            problems += error.problems
            if chunk.start not in starts:
                continue
            declared = Declaration.unreadable(Span(source, *starts[chunk.start].span("name")), chunk)
        if declared.kind != "source" and not _SOURCE.match(chunk.text):
            declarations.append(declared)
        elif (first := documents.setdefault(declared.name.name, declared)) is not declared:
            cause = f"the source `{first.name.name}` is already named, at {first.span.place}"
            problems.append(Problem(cause, "Rename one of the two.", declared.name.span))
    return declarations, problems


def parse_declaration(chunk: Span, documents: Mapping[str, Declaration] | None = None) -> Declaration:
    """`documents` are the sources of its file. Without them, it cites their short names."""
    try:
        tree = _parse_whole_words(chunk)
    except UnexpectedInput as error:
        raise TariffError(describe_mistake(error, _expected_after, chunk)) from None
    if _depth(tree) > DEEPEST_FORMULA:
        cause = f"this formula has more than {DEEPEST_FORMULA} operations in a chain or within one another"
        raise TariffError(Problem(cause, "Split it into several rules.", chunk))
    declared: Declaration = TreeBuilder(chunk, documents).build(tree)
    return declared


def _with_hyphens(text: str) -> str:
    """A word processor makes a dash of a hyphen that follows a space."""
    return text if text.isascii() else _DASH.sub(lambda match: match[1] or "-", text)


def _parse_whole_words(chunk: Span) -> Parsed:
    """Where no name can stand, lark alone would read `order` as `or der`."""
    text = _with_hyphens(chunk.text)
    parser, token, count = _parser().parse_interactive(text), None, 0
    for token in parser.iter_parse():
        if token.type != "ROW" and (count := count + 1) > MOST_TOKENS:
            cause = f"this declaration has over {MOST_TOKENS:,} words and signs"
            raise TariffError(Problem(cause, "Split it, or put rows of values in a table.", chunk))
        if token.isalpha() and _WORD.match(text, token.end_pos or 0):
            raise UnexpectedToken(token, set())  # type: ignore[no-untyped-call]
    tree: Parsed = parser.feed_eof(token)  # type: ignore[no-untyped-call]
    return tree


def _expected_after(text: str) -> set[str]:
    """Parsed afresh, because a parser that has failed has already closed the formula that it was in."""
    parser = _parser().parse_interactive(_with_hyphens(text))
    parser.exhaust_lexer()
    return set(parser.accepts())  # type: ignore[no-untyped-call]


def _depth(tree: Parsed) -> int:
    depth, level = 0, [tree]
    while level:
        depth += 1
        level = [child for each in level for child in each.children if isinstance(child, Parsed)]
    return depth
