"""What `--only` keeps, of the bill and of the run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tariff.audit.reconciliation.pairs import Side
from tariff.audit.reconciliation.shapes import indices_of, keys_for, place_of
from tariff.inputs.recognition.forms import squeezed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.index_values import parse_index
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Dataset
from tariff_engine.values import grains
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.types import Type


class Choice:
    """A name is an index, a longer time such as `day`, a column of an index's table, or a bill's heading.

    `headings` gives the bill's heading for each index.
    """

    def __init__(
        self, only: Mapping[str, str], rule: Rule, dataset: Dataset, headings: Mapping[str, str]
    ) -> None:
        self._rule, self._calendar = rule, dataset.calendar
        self.fixed: dict[int, int] = {}  # the code that is wanted at some places of the key
        self.by_heading: dict[str, str] = {}
        self.in_run: set[str] = set()  # the names that mean something in the run
        self._times: list[tuple[str, Type, int]] = []
        self._members: dict[str, tuple[int, Array]] = {}
        places = {squeezed(headings.get(i.label, i.label)): at for at, i in enumerate(rule.indices)}
        places |= {squeezed(index.label): at for at, index in enumerate(rule.indices)}
        for name, value in only.items():
            grain = grains.GRAINS.get(name.lower())
            if (at := places.get(squeezed(name))) is not None:
                self.fixed[at] = parse_index(rule.indices[at], value, dataset)
            elif grain and (at := place_of(name, Type(grain.name), indices_of(rule))) is not None:
                index = replace(rule.indices[at], name=name, type=Type(grain.name))
                self._times.append((name, index.type, parse_index(index, value, dataset)))
            else:
                self.by_heading[name] = value
                if not self._find_members(name, value, dataset):
                    continue
            self.in_run.add(name)

    def _find_members(self, name: str, value: str, dataset: Dataset) -> bool:
        for at, index in enumerate(self._rule.indices):
            for table in dataset.tables.values():
                columns = [c for c in table.schema.columns.values() if squeezed(c.name) == squeezed(name)]
                is_its = table.schema.key == (index.label,) or table.schema.name == index.type.table
                if is_its and columns and columns[0].type.kind == "text":
                    rows = table.codes(columns[0].name) == dataset.words.code(value)
                    if rows.any():
                        self._members[name] = at, table.codes(table.schema.key[0])[rows]
                        return True
        return False

    def keeps(self, side: Side, done: tuple[str, ...] = ()) -> Array:
        """`done` are the names that have been applied by their headings."""
        kept = side.has(self.fixed)
        for name, of, code in self._times:
            kept &= keys_for([(name, of)], indices_of(self._rule), side.keys, self._calendar)[0] == code
        for name, (at, codes) in self._members.items():
            if name not in done:
                kept &= np.isin(side.keys[at], codes)
        return kept


def unknown_name(name: str, rules: list[Rule], headings: list[str]) -> TariffError:
    names = list(dict.fromkeys([*(index.label for rule in rules for index in rule.indices), *headings]))
    owner = f"`{rules[0].name}`" if len(rules) == 1 else "the map"
    cause = f"{owner} has no index {quoted(name)}, and the statement has no such column"
    return TariffError(Problem(cause, suggest(name, names, f"--only takes {listing(names, 'or')}.")))
