"""Names in the data that nearly match another, or that match nothing where a match is to be expected."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from tariff_engine.core.name_kinds import name_kinds
from tariff_engine.core.program import Program
from tariff_engine.support.problems import listing
from tariff_engine.tables.narrow import present
from tariff_engine.tables.schema import Column, plain_name
from tariff_engine.tables.table import Dataset, Table
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold

_FILLER = re.compile("the|and|of|inc(orporated)?|ll?p|llc|ltd|co(mpany)?|corp(oration)?")
_WORD = re.compile(r"[^\W\d_]+|\d+")
_SHORTEST_MISSPELT = 5  # letters; shorter words, such as EAST and LAST, differ by one on purpose
_LONGEST_MISSPELT = 40
_MOST_WARNINGS = 20  # of each kind
_MOST_NAMED = 3


@dataclass(frozen=True)
class _Names:
    """The names in one column."""

    table: Table
    column: Column
    kind: Hashable
    codes: frozenset[int]

    def place(self, code: int) -> str:
        rows = self.table.codes(self.column.name) == code
        if self.column.name in self.table.blank:
            rows &= ~self.table.blank[self.column.name]
        return "{}:{}".format(*self.table.origin(int(rows.argmax())))


def name_warnings(program: Program, dataset: Dataset) -> list[str]:
    columns, spellings = list(_name_columns(program, dataset)), dataset.words.spellings
    pairs = _near_pairs(columns, spellings)

    def shown(code: int) -> str:
        return f"{quoted(spellings[code])} ({next(c for c in columns if code in c.codes).place(code)})"

    near = [
        f"{shown(one)} and {shown(other)} are nearly alike, and are settled as two names. "
        "If they are one, spell them alike."
        for one, other in pairs[:_MOST_WARNINGS]
    ]
    if rest := len(pairs) - len(near):
        near.append(f"{rest:,} more pairs of names are nearly alike")
    return [*near, *_unmatched(columns, spellings, {code for pair in pairs for code in pair})]


def _name_columns(program: Program, dataset: Dataset) -> Iterator[_Names]:
    """Where a reference or a list of choices holds a column, a wrong name is an error already."""
    kind = name_kinds(program)
    for _, table in sorted(dataset.tables.items()):
        if table.schema.holds_assumptions:
            continue
        aliases = {column.alias for column in table.schema.columns.values()}
        for name, column in table.schema.columns.items():
            if column.type.kind != "text" or column.type.choices or name in aliases or not len(table):
                continue
            if column.references and dataset.tables.get(column.references[0], table).given:
                continue
            codes = table.held_codes(name)[~table.blank[name] if name in table.blank else slice(None)]
            found = present(codes, len(dataset.words.spellings))
            yield _Names(
                table, column, kind((table.schema.name, name)), frozenset(np.flatnonzero(found).tolist())
            )


def _near_pairs(columns: Sequence[_Names], spellings: Sequence[str]) -> list[tuple[int, int]]:
    # Names with ids of their own, and those that a rulebook lists, are known to be different things.
    listed = [each.codes for each in columns if each.column.alias or each.table.schema.rows is not None]
    known = frozenset().union(*listed)
    alike: dict[str, list[int]] = {}
    for code in sorted(frozenset().union(*(each.codes for each in columns))):
        for likeness in _likenesses(spellings[code]):
            alike.setdefault(likeness, []).append(code)
    # A likeness that many share is a scheme of naming, as in FEEDERA, FEEDERB and FEEDERC.
    groups = (codes for codes in alike.values() if len(codes) <= _MOST_NAMED)
    return sorted({pair for codes in groups for pair in combinations(codes, 2) if not known.issuperset(pair)})


def _likenesses(name: str) -> set[str]:
    """Two names share one if they differ only in signs, filler words, or one slip in a longer word."""
    every = _WORD.findall(fold(name))
    words = [word for word in every if not _FILLER.fullmatch(word)] or every
    # A number stays apart from its neighbours, so that `1-12` is not `11-2`.
    words = [f"<{word.lstrip('0')}>" if word.isdigit() else word for word in words]
    found = {"".join(words)} if words else set()
    for at, word in enumerate(words):
        if _SHORTEST_MISSPELT <= len(word) <= _LONGEST_MISSPELT and word.isalpha():
            before, after = "".join(words[:at]), "".join(words[at + 1 :])
            found.update(f"{before}{word[:cut]}{word[cut + 1 :]}{after}" for cut in range(1, len(word)))
    return found


def _unmatched(columns: Sequence[_Names], spellings: Sequence[str], told: set[int]) -> Iterator[str]:
    """Among columns that the rules join, one that holds all the others' names is their list."""
    for own in columns:
        alike = (own.kind, own.column.name)
        peers = [each for each in columns if (each.kind, each.column.name) == alike and each is not own]
        peers = [each for each in peers if _may_list(each, own)]
        if len(peers) > 1:  # some may list other things of the kind, such as lines that are out
            peers = [each for each in peers if each.codes & own.codes]
        others = frozenset().union(*(each.codes for each in peers))
        if own.table.schema.rows is not None or own.column.alias or others - told <= own.codes:
            continue
        if alone := sorted(own.codes - others - told):
            names = [f"{quoted(spellings[code])} ({own.place(code)})" for code in alone[:_MOST_NAMED]]
            names += [f"{len(alone) - _MOST_NAMED:,} more"] if len(alone) > _MOST_NAMED else []
            tables = listing(dict.fromkeys(f"`{plain_name(p.table.schema.name)}`" for p in peers), "or")
            yield (
                f"the `{own.column.name}` {listing(names)} of `{own.table.schema.name}` "
                f"{'matches' if len(alone) == 1 else 'match'} nothing in {tables}. Check the spelling."
            )


def _may_list(peer: _Names, own: _Names) -> bool:
    """Whether a name of `own` is to be expected in `peer`."""
    schema = peer.table.schema
    if schema.sparse and peer.column.name not in schema.key:
        return False  # the owners of what happens to be out are no list of owners
    # A table that maps names need not mention all that a time series has.
    return _is_series(peer) or not (schema.sparse and _is_series(own))


def _is_series(names: _Names) -> bool:
    schema = names.table.schema
    return any(schema.columns[name].type.has_clock for name in schema.key)
