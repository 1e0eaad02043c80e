"""Renaming. The edits are tried first, and refused unless every formula still means what it did."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NoReturn

from tariff.authoring.editor.drafts import Draft
from tariff.authoring.editor.meanings import sources
from tariff.authoring.editor.occurrences import Occurrence, occurrences
from tariff.authoring.editor.results import Edit
from tariff.authoring.editor.vocabulary import code_only, tokens
from tariff.authoring.editor.yaml_names import IN_EXAMPLES, IN_MANIFEST, mentions
from tariff.authoring.examples.example_files import example_paths
from tariff.storage.library import shipped
from tariff_engine.compiler.covers import read_covers
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.name_clashes import declared_names
from tariff_engine.rulebooks.yaml_text import read_yaml
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Problem, Span, TariffError
from tariff_engine.syntax.tree import Declaration


def rename(draft: Draft, word: Span, new: str) -> list[Edit]:
    state = draft.state()
    if draft.folder in (folder.resolve() for folder in shipped().values()):
        refuse(word, "a shipped rulebook cannot be changed", "Make your own copy with `tariff init`.")
    if state.book is None or state.program is None:
        cause = "nothing can be renamed safely while the rulebook has errors"
        raise TariffError(Problem(cause, "Correct them first.", word), *state.problems)
    if not re.fullmatch(r"[^\W\d]\w*", new):
        remedy = "Use letters, digits and `_`, and do not start with a digit."
        refuse(word, f"`{new}` cannot be a name", remedy)
    places = {draft.place(span) for span in _spans(draft, state.book, word)}
    edits = [Edit(place, new) for place in sorted(places, key=lambda place: (place.file, place.start))]
    _try(draft, edits, word, new)
    return edits


def _spans(draft: Draft, book: Book, word: Span) -> list[Span]:
    if word in (cited := list(_citations(word))):
        return cited
    own = book.declared + [
        read_covers(book, name, position)
        for name, entry in book.manifest.inputs.items()
        for position in range(len(entry.covers))
    ]
    name, kinds = word.text, {each.kind for each in own if each.name.name == word.text}
    uses = [(declared, each) for declared in own for each in occurrences(declared) if each.span.text == name]
    for declared, use in uses:
        if use.span == word and use.binder:
            return _local(
                draft, book, declared, [each for _, each in uses if each.binder == use.binder], word
            )
    roles = {"value", *(["call"] if "function" in kinds else []), *(["type"] if "table" in kinds else [])}
    spans = [each.span for _, each in uses if each.binder is None and each.role in roles]
    spans += mentions(book.document, IN_MANIFEST, name, is_table="table" in kinds)
    spans += _in_examples(draft, book, name)
    if not kinds or word not in spans:
        _refuse_other(book, word, is_column=any(use.span == word and use.role == "column" for _, use in uses))
    return spans


def _citations(word: Span) -> Iterator[Span]:
    """The uses of a `source` of this name, which holds in one file."""
    source = word.source
    if source.name.endswith(".tariff") and (named := sources(source).get(word.text)):
        yield from named.spans
        code = code_only(source.text)
        for before, token in pairwise(tokens(code)):
            if code[before.start : before.end] == "cite" and code[token.start : token.end] == word.text:
                yield Span(source, token.start, token.end)


def _in_examples(draft: Draft, book: Book, name: str) -> Iterator[Span]:
    for path in example_paths(book):
        yield from mentions(read_yaml(draft.source(path)), IN_EXAMPLES, name, is_table=False)


def _local(
    draft: Draft, book: Book, declared: Declaration, uses: Sequence[Occurrence], word: Span
) -> list[Span]:
    if matched := next((each for each in uses if each.role == "matched"), None):
        cause = f"`matching` finds a column by the name `{word.text}`"
        refuse(matched.span, cause, "Write the match with `where` first.")
    rule, slots = declared.name.name, [slot.span for each in declared.generators for slot in each.slots]
    if uses[0].binder in slots and (rule in book.manifest.outputs or any(_in_examples(draft, book, rule))):
        cause = f"`{word.text}` heads a column in the results or the worked examples of `{rule}`"
        refuse(word, cause, "Change it by hand, there and wherever those results are read.")
    return [each.span for each in uses]


def _refuse_other(book: Book, word: Span, *, is_column: bool) -> NoReturn:
    name = word.text
    if is_column:
        remedy = (
            "Change it by hand. For an input, list the old name under `headers`, so that files still fit."
        )
        refuse(word, f"`{name}` is a column, which data and examples name too", remedy)
    if name in book.manifest.inputs:
        remedy = "Change it by hand, and rename its data files to match."
        refuse(word, f"`{name}` is an input, and data files are found by its name", remedy)
    for other in book.family[:-1]:
        if name in declared_names(other):
            refuse(word, f"`{name}` belongs to the import {other.name}", "Rename it in that rulebook.")
    remedy = "Choose a rule, parameter, function, set, table, condition, source, step or index."
    refuse(word, f"`{name}` here is not a name that this rulebook declares", remedy)


def _try(draft: Draft, edits: Sequence[Edit], word: Span, new: str) -> None:
    trial = Draft(draft.name, draft.folder, draft.unsaved)
    for edit in reversed(edits):
        text, place = trial.source(edit.place.file).text, edit.place
        trial.unsaved[trial.path(place.file)] = text[: place.start] + edit.text + text[place.end :]
    after = trial.state()
    cause = f"`{word.text}` cannot be renamed to `{new}`"
    if after.problems:
        first = after.problems[0]
        refuse(word, f"{cause}, because then {first.cause}", "Choose another name, or change it by hand.")
    if _meaning(draft) != _meaning(trial):
        refuse(word, f"{cause}, because a formula would then mean something else", "Choose another name.")


def _meaning(draft: Draft) -> list[object]:
    """Every checked formula of every edition, with a number in place of each name that can be renamed."""
    found: list[object] = []
    for edition in draft.memory.editions.values():
        parts = sorted((part for part, _ in edition.sound.values()), key=_order)
        targets = {
            name: at for at, name in enumerate([*edition.schemas, *(p.declaration.name.name for p in parts)])
        }
        for part in parts:
            variables: dict[str, int] = {}
            for node in typed.walk(part):
                found.append((type(node), len(node.children), getattr(node, "column", None)))
                if isinstance(node, typed.Reference):
                    found.append(targets[node.target])
                elif isinstance(node, typed.Variable):
                    found.append(variables.setdefault(node.name, len(variables)))
                elif isinstance(node, typed.Constant):
                    found.append(node.value)
    return found


def _order(part: Part) -> tuple[str, int]:
    return part.declaration.span.source.name, part.declaration.span.line
