"""What the word at a place means, and what could be typed there."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tariff.authoring.editor.bindings import Binding, bindings, chunk_at
from tariff.authoring.editor.glossary import Entry, Glossary
from tariff.authoring.editor.results import Completion, Token
from tariff.authoring.editor.vocabulary import OPENING, USAGES, code_only, tokens, words
from tariff_engine.support.problems import Source, Span
from tariff_engine.syntax.parser import chunks_of

_SOURCE = re.compile(r"\s*source\s+(\w+)\s*=")
_AFTER_NUMBER = re.compile(r"(?<![\w.-])[0-9][0-9_]*(?:\.[0-9]+)?[ \t]*$")
_NEW_NAME = re.compile(
    rf"(?:^\s*(?:{'|'.join(OPENING - {'replace', 'amend', 'repeal'})})|\b(?:let|as))[ \t]+$"
)


def token_at(source: Source, at: int) -> Token | None:
    """A place between two tokens belongs to the word, if one of them is a word."""
    near = [each for each in tokens(source.text) if each.start <= at <= each.end]
    return min(near, key=lambda each: each.kind == "operator", default=None)


def word_at(source: Source, at: int) -> Span | None:
    near = (each for each in re.finditer(r"[^\W\d]\w*", source.text) if each.start() <= at <= each.end())
    return Span(source, *match.span()) if (match := next(near, None)) else None


def sources(source: Source) -> dict[str, Entry]:
    """The documents that a file names."""
    found = {}
    for chunk in chunks_of(source):
        if match := _SOURCE.match(source.text, chunk.start):
            heading = chunk.text.strip().partition("\n")[0]
            found[match[1]] = Entry("source", heading, (Span(source, *match.span(1)),))
    return found


def meaning(glossary: Glossary, word: Span) -> Entry | None:
    source, name, names = word.source, word.text, glossary.names(word.source.name)
    if not source.name.endswith(".tariff"):
        return names.get(name)
    token = token_at(source, word.start)
    if token is None or token.kind in ("comment", "description", "text", "keyword"):
        return None
    if token.kind in ("row", "type"):
        is_type = source.text[: word.start].rstrip().endswith(":") and name in glossary.key_tables()
        return names.get(name) if is_type else None
    before, bound = _code_before(source, word.start), bindings(source, word.start)
    if token.kind == "column":
        return glossary.columns_after(before[:-1], bound).get(name)
    if re.search(r"(?:\bcite|^\s*source)\s+$", before):
        return sources(source).get(name)
    if token.kind == "function" and (name not in names or names[name].kind != "function"):
        return Entry("function", USAGES[name]) if name in USAGES else None
    if name in bound and not source.text.startswith("[", word.end):
        return _local(bound[name])
    target, column = glossary.symbols().get(name, (name, None))
    return glossary.columns(target).get(column) if column else names.get(target)


def completions(glossary: Glossary, source: Source, at: int) -> list[Completion]:
    typed = re.split(r"\W", source.text[max(0, at - 200) : at])[-1].lstrip("0123456789")
    start, token = at - len(typed), token_at(source, at)
    is_prose = token and token.start < at and token.kind in ("comment", "description", "text", "row")
    if is_prose or not source.name.endswith(".tariff"):
        return []
    offered = _offered(glossary, source, start)
    # Those that start as typed come first, and then those with a later word that does.
    ranked = [
        (not name.casefold().startswith(typed.casefold()), Completion(name, each.kind, each.heading, start))
        for name, each in offered.items()
        if f"_{typed}".casefold() in f"_{name}".casefold()
    ]
    return [each for _, each in sorted(ranked, key=lambda pair: pair[0])]


def _offered(glossary: Glossary, source: Source, start: int) -> dict[str, Entry]:
    before, bound = _code_before(source, start), bindings(source, start)
    units = _plain("unit", [*words()["units"], *glossary.units])
    # The letter shows whether a word here would be a unit or a type.
    *_, last = tokens(source.text[chunk_at(source, start).start : start] + "x")
    if before.endswith("."):
        return glossary.columns_after(before[:-1], bound)
    if _AFTER_NUMBER.search(before):
        return _plain("keyword", set(words()["keywords"]) - OPENING) | units
    if last.kind == "type" and before.rstrip().endswith(":"):
        return units | _plain("type", [*words()["types"], *glossary.key_tables(), "one of"])
    if last.kind == "type":
        return units
    if re.search(r"\bcite\s+$", before):
        return sources(source)
    if _NEW_NAME.search(before):
        return {}
    names = glossary.names(source.name)
    offered = {name: _local(each) for name, each in bound.items()}
    for group in (
        dict(sorted(names.items())),
        {name: Entry("symbol", ".".join(filter(None, each))) for name, each in glossary.symbols().items()},
        _plain("keyword", words()["constants"]),
        {name: Entry("function", usage) for name, usage in sorted(USAGES.items())},
        _plain("keyword", words()["keywords"]),
    ):
        offered |= {name: each for name, each in group.items() if name not in offered}
    return offered


def _code_before(source: Source, at: int) -> str:
    return code_only(source.text[chunk_at(source, at).start : at])


def _plain(kind: str, names: Iterable[str]) -> dict[str, Entry]:
    return {name: Entry(kind, "") for name in sorted(names)}


def _local(binding: Binding) -> Entry:
    span = binding.span
    if binding.kind == "step":
        return Entry("step", "let " + span.source.text[span.start :].partition("\n")[0], (span,))
    link = ":" if binding.kind == "argument" else " in"
    origin = ".".join(filter(None, (binding.source, binding.column)))
    return Entry("index", f"{binding.kind} {span.text}" + (f"{link} {origin}" if origin else ""), (span,))
