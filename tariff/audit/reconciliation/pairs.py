"""Pairing a statement's lines with a rule's values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import cast

import numpy as np

from tariff.audit.reconciliation.statement import Statement
from tariff_engine.core.program import Rule
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Dataset
from tariff_engine.values.names import fold

FINDINGS = ("differs", "missing", "extra", "duplicate")
STATUSES = (*FINDINGS, "within tolerance", "zero", "agrees")
DIFFERS, MISSING, EXTRA, DUPLICATE, TOLERATED, ZERO, AGREES = range(len(STATUSES))


@dataclass(frozen=True, eq=False)
class Side:
    """Keys and their values, in base units."""

    keys: Sequence[Array]
    values: Exact

    def take(self, rows: Array) -> Side:
        return Side([key[rows] for key in self.keys], self.values.take(rows))

    def find(self, keys: Sequence[Array], size: int) -> Array:
        return KeyIndex(self.keys, len(self.values)).find_rows(keys, size)

    def has(self, only: Mapping[int, int]) -> Array:
        """Which rows have these codes at these places of the key."""
        kept = np.ones(len(self.values), dtype=bool)
        for place, code in only.items():
            kept &= self.keys[place] == code
        return kept


@dataclass(frozen=True, eq=False)
class Pairs:
    """A row for each line of the statement, and each value of the run that it lacks. What is absent is 0."""

    keys: Sequence[Array]
    status: Array
    line: Array
    billed: Exact
    computed: Exact
    in_run: Array  # false for a duplicate, as its twin has the run's value
    twin: Array  # for a duplicate, the row that it repeats; else -1

    @property
    def differences(self) -> Exact:
        return self.billed - self.computed


def billed_side(
    statement: Statement, rule: Rule, dataset: Dataset, only: Mapping[int, int]
) -> tuple[Side, list[str]]:
    """The statement in the run's codes, and all spellings: the run's, then those that it does not know."""
    spellings, strangers = list(dataset.words.spellings), dict[str, int]()
    aliased = {c.name for table in dataset.tables.values() for c in table.schema.columns.values() if c.alias}

    def code(text: str, index: str) -> int:
        text = (dataset.name_for_alias(text) if index in aliased else None) or text
        # A name's own leading apostrophe is taken for a spreadsheet's guard when it is read.
        for known in map(dataset.words.code, (text, f"'{text}")):
            if known is not None:
                return known
        if strangers.setdefault(fold(text), len(spellings)) == len(spellings):
            spellings.append(text)
        return strangers[fold(text)]

    keys = []
    for place, name in enumerate(index.label for index in rule.indices):
        if name not in statement.keys:
            keys.append(np.full(len(statement.lines), only[place]))
        elif name in statement.texts:
            codes = np.array([code(text, name) for text in statement.texts[name]], dtype=np.int64)
            keys.append(codes.take(statement.keys[name]))
        else:
            keys.append(statement.keys[name])
    return Side(keys, statement.values), spellings


def pair(billed: Side, lines: Array, computed: Side, tolerance: Fraction, is_money: bool) -> Pairs:
    """In money, a line of zero that only one side has is no finding: nothing is paid either way."""
    size = len(lines)
    rows = computed.find(billed.keys, size)
    twin = _twins(billed, abs(billed.values - or_zero(computed.values, rows)))
    rows[twin >= 0] = -1
    missing = np.setdiff1d(np.arange(len(computed.values)), rows)
    own, rows = np.concatenate([np.arange(size), np.full(len(missing), -1)]), np.concatenate([rows, missing])
    twin = np.concatenate([twin, own[size:]])
    amounts, values = or_zero(billed.values, own), or_zero(computed.values, rows)
    same, alone = (amounts - values).signs() == 0, (own < 0) | (rows < 0)
    cases = {
        DUPLICATE: twin >= 0,
        ZERO: alone & same & is_money,
        MISSING: own < 0,
        EXTRA: rows < 0,
        AGREES: same,
        TOLERATED: within(amounts - values, tolerance),
    }
    status = np.select(list(cases.values()), list(cases), DIFFERS)
    keys = [np.concatenate([a, b[missing]]) for a, b in zip(billed.keys, computed.keys, strict=True)]
    return Pairs(keys, status, np.append(lines, 0).take(own), amounts, values, rows >= 0, twin)


def _twins(billed: Side, distances: Exact) -> Array:
    """Of lines with one key, the nearest to the run's value stands, and the others repeat it."""
    index = KeyIndex(billed.keys, len(distances))
    best = index.first.copy()
    for row in np.flatnonzero(index.sizes[index.groups] > 1).tolist():
        if distances.item(row) < distances.item(best[index.groups[row]]):
            best[index.groups[row]] = row
    kept = best[index.groups]
    return np.where(kept == np.arange(len(kept)), -1, kept)


def or_zero(values: Exact, rows: Array) -> Exact:
    """The values at `rows`, and 0 where a row is -1."""
    return Exact.concatenate([values, Exact.constant(0, 1)]).take(rows)


def within(gaps: Exact, tolerance: Fraction) -> Array:
    gaps = abs(gaps) - Exact.constant(tolerance, len(gaps)) if tolerance else abs(gaps)
    return cast(Array, gaps.signs() <= 0)


def total(values: Exact) -> Fraction:
    return values.sums(np.array([0])).item(0) if len(values) else Fraction(0)
