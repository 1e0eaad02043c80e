"""Giving text its codes: one spelling for each name, and one name for each thing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from tariff_engine.tables.draft import Draft
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import looked_up, narrowed, present
from tariff_engine.tables.schema import Column
from tariff_engine.tables.table import Words
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold

# Whose spelling of a name is kept, best first.
_OWN_KEY, _CHOICE, _DATA, _RULE, _REFERENCE = range(5)
_AMBIGUOUS = -1
_SAMPLED = 13  # one row in so many shows a name's usual alias


def encode_text(drafts: Mapping[str, Draft], rule_words: Iterable[str]) -> Words:
    """Gather all text, and turn each text column into codes."""
    best: dict[str, str] = {}
    for _, spelling in sorted({*_spellings(drafts.values()), *((_RULE, word) for word in rule_words)}):
        best.setdefault(fold(spelling), spelling)
    words = Words([best[name] for name in sorted(best)])
    for draft in drafts.values():
        for name, texts in draft.texts.items():
            codes = np.array([words.code(text) if text else 0 for text in texts], dtype=np.int64)
            draft.columns[name] = looked_up(narrowed(codes), draft.codes(name))
    return words


def _spellings(drafts: Iterable[Draft]) -> Iterator[tuple[int, str]]:
    for draft in drafts:
        for name, texts in draft.texts.items():
            column = draft.schema.columns[name]
            rank = _REFERENCE if column.references else _OWN_KEY if draft.schema.key == (name,) else _DATA
            yield from ((rank, text) for text in texts if text)
            yield from ((_CHOICE, choice) for choice in column.type.choices)


def resolve_aliases(drafts: Mapping[str, Draft], words: Words) -> None:
    """In each aliased column, and all that refer to it, put one name for each thing's names and aliases."""
    meanings = {
        (draft.name, name): _meanings(draft, name, alias, len(words.spellings))
        for draft in drafts.values()
        for name in draft.texts
        if (alias := draft.schema.columns[name].alias) and len(draft) and words.spellings
    }
    for draft in drafts.values():
        for name in draft.texts:
            if (draft.name, name) in meanings:
                _rename(draft, name, meanings[draft.name, name][0], words)
            elif target := next(
                (t for t in _chain(drafts, draft.schema.columns[name]) if t in meanings), None
            ):
                _rename(draft, name, meanings[target][1], words)


def _chain(drafts: Mapping[str, Draft], column: Column) -> list[tuple[str, str]]:
    """The column that this one refers to, the one which that refers to, and so on."""
    chain: list[tuple[str, str]] = []
    while (target := column.references) and target not in chain and target[0] in drafts:
        chain.append(target)
        column = drafts[target[0]].schema.columns[target[1]]
    return chain


def _meanings(draft: Draft, name: str, alias: str, size: int) -> tuple[Array, Array]:
    """For every code, the code to store: in the column itself, and in columns that refer to it."""
    names, aliases = draft.codes(name), draft.codes(alias)
    is_name = present(names if draft.filled[name].all() else names[draft.filled[name]], size)
    if not (both := draft.filled[name] & draft.filled[alias]).all():
        names, aliases = names[both], aliases[both]
    names, aliases = _distinct_pairs(names, aliases, size)
    own = np.arange(size)
    while True:  # names that share an alias all take the first of them in alphabetical order
        least = np.full(size, size)
        np.minimum.at(least, aliases, own[names])
        if (own[names] == least[aliases]).all():
            break
        np.minimum.at(own, names, least[aliases])
    referred = np.where(least < size, least, own)
    referred[is_name & (referred != own)] = _AMBIGUOUS
    return own, referred


def _distinct_pairs(names: Array, aliases: Array, size: int) -> tuple[Array, Array]:
    """A name mostly keeps one alias, so only the rows that have another need an index."""
    usual = np.full(size, -1, dtype=np.int32)
    usual[names[::_SAMPLED]] = aliases[::_SAMPLED]
    named, other = np.flatnonzero(usual >= 0), np.flatnonzero(looked_up(narrowed(usual), names) != aliases)
    other = other[KeyIndex([names[other], aliases[other]], len(other)).first]
    return np.concatenate([named, names[other]]), np.concatenate([usual[named], aliases[other]])


def _rename(draft: Draft, name: str, meanings: Array, words: Words) -> None:
    changed = meanings != np.arange(len(meanings))
    if not changed.any() or not looked_up(changed, draft.codes(name)).any():
        return
    written = draft.codes(name)
    meant = np.where(draft.filled[name], meanings.take(written), 0)
    draft.refuse(
        meant == _AMBIGUOUS,
        lambda row: (
            f"the `{name}` {quoted(words.spellings[written[row]])} is a name and also another's id",
            "Write the other name or id of the one you mean.",
        ),
    )
    draft.columns[name] = np.where(meant == _AMBIGUOUS, written, meant)
