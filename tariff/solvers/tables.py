"""Solvers' tables: read as any rulebook's inputs are, and written so that `tariff run` can read them."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tariff.inputs.files.originals import Data
from tariff.inputs.loader import load_inputs
from tariff.inputs.read_settings import Reading
from tariff.inputs.unused_files import unused_lines
from tariff.storage.clutter import is_left_by_programs
from tariff.storage.folders import is_occupied, require_place, write_whole
from tariff.storage.formula_guards import guard_text
from tariff.storage.library import locate
from tariff.storage.line_ends import GIT_ATTRIBUTES, is_our_git_attributes
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.table import Dataset, Table
from tariff_engine.values import grains

NETWORK_INPUTS = Path(__file__).parent / "inputs"
PLACES = 6
_RECORD = ".tariff-solution.json"  # hidden, so that the folder can be given as data without a warning


@dataclass(frozen=True, eq=False)
class Given:
    """A solver's data, and how to read it."""

    data: Data
    reading: Reading = field(default_factory=Reading)


@dataclass(frozen=True, eq=False)
class Solution:
    """What a solver found. It is a finding if not `passed`."""

    tables: Mapping[str, pd.DataFrame]
    summary: Sequence[str] = ()
    warnings: Sequence[str] = ()
    passed: bool = True
    places: Mapping[str, int] = field(default_factory=dict)  # by column name, where not PLACES
    assumptions: Mapping[str, str] = field(default_factory=dict)  # by topic


@dataclass(frozen=True, eq=False)
class Tables:
    """A frame for each input, empty if not given, in the order of its key and indexed by file and line.

    Numbers are floats in the column's unit, days are dates, and hours and times are timestamps.
    A blank is NaN among numbers, and otherwise None.
    """

    frames: Mapping[str, pd.DataFrame]
    warnings: Sequence[str]

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.frames[name]


def read_tables(given: Given, needs: Iterable[str] = (), manifest: Path = NETWORK_INPUTS) -> Tables:
    """Read the inputs of the rulebook in the folder `manifest`. Those in `needs` must be given."""
    inputs = load_inputs(_program(manifest), given.data, given.reading)
    dataset, unused = inputs.dataset, [str(file) for file in inputs.unused]
    raise_if_any(_not_given(dataset.tables[name], unused) for name in needs if not dataset.tables[name].given)
    frames = {name: _frame(table, dataset) for name, table in dataset.tables.items()}
    return Tables(frames, [*unused_lines(unused), *inputs.notes])


@cache
def _program(manifest: Path) -> Program:
    return link(load_book("solvers", manifest, locate))


def problem_at(label: Any, cause: str, remedy: str) -> Problem:
    """A problem in the row of an input frame that has this index label."""
    return Problem(cause, remedy, file=label[0], line=int(label[1]))


def row_problems(names: pd.Series[str], faults: Iterable[tuple[Any, str, str]]) -> Iterator[Problem]:
    """Each fault is a mask of the rows that have it, what is wrong with them, and the remedy."""
    for faulty, cause, remedy in faults:
        for label, name in names[faulty].items():
            yield problem_at(label, f"the {names.name} `{name}` {cause}", remedy)


def _not_given(table: Table, unused: Sequence[str]) -> Problem:
    name, columns = table.schema.name, table.schema.columns.values()
    remedy = f"Give {name}.csv, with the columns {listing(c.name for c in columns if not c.optional)}."
    return Problem(f"the table `{name}` was not given", remedy, notes=tuple(unused))


def _frame(table: Table, dataset: Dataset) -> pd.DataFrame:
    frame = pd.DataFrame({name: _column(table, name, dataset) for name in table.schema.columns})
    frame.index = pd.MultiIndex.from_arrays([[table.files[file] for file in table.file], table.line])
    return frame.iloc[np.lexsort([table.codes(name) for name in reversed(table.schema.key)])]


def _column(table: Table, name: str, dataset: Dataset) -> pd.Series[Any]:
    vector, of = table.columns[name], table.schema.columns[name].type
    blank = table.blank.get(name, np.zeros(len(table), dtype=bool))
    if isinstance(vector, Exact):
        numbers = (vector * Exact.constant(1 / of.unit.scale, len(table))).tolist()
        return pd.Series(np.where(blank, np.nan, np.array(numbers, dtype=float)))

    def decoded(code: int) -> object:
        if of.kind == "boolean":
            return bool(code)
        if of.kind == "whole":
            return code
        if of.kind == "text":
            return dataset.words.spellings[code]
        text = of.grain.iso(dataset.calendar, code)
        if of.is_a(grains.DAY):
            return date.fromisoformat(text)
        return pd.Timestamp(text) if of.grain.has_clock else text

    values = {code: decoded(code) for code in set(vector[~blank].tolist())}
    cells = [None if empty else values[code] for code, empty in zip(vector.tolist(), blank, strict=True)]
    return pd.Series(cells, dtype=object)


def with_assumptions(solver: str, solution: Solution) -> Solution:
    """They travel as a table, so that a run on the solver's folder lists them with its own."""
    if not solution.assumptions:
        return solution
    frame = pd.DataFrame(list(solution.assumptions.items()), columns=["topic", "assumption"])
    return replace(solution, tables={**solution.tables, f"{solver.replace('-', '_')}_assumptions": frame})


def rounded(solution: Solution) -> Solution:
    """Floats become the decimals that are written, so that frames and files settle alike."""
    tables = {}
    for name, frame in solution.tables.items():
        tables[name] = frame = frame.reset_index(drop=True)
        for column in frame.select_dtypes("float").columns:
            if np.isinf(frame[column]).any():
                cause = f"`{column}` in `{name}` is too large to work out"
                raise TariffError(Problem(cause, "Check the size of the numbers in the data."))
            places = solution.places.get(column, PLACES)
            frame[column] = pd.Series([_decimal(x, places) for x in frame[column].tolist()], dtype=object)
    return replace(solution, tables=tables)


def _decimal(number: float, places: int) -> Decimal | None:
    if number != number:
        return None
    text = f"{number:z.{places}f}"
    return Decimal(text.rstrip("0") if places else text)


def write_tables(folder: Path, tables: Mapping[str, pd.DataFrame], overwrite: bool = False) -> None:
    """Write NAME.csv for each rounded table, all or nothing."""
    files = {f"{name}.csv": _csv(frame) for name, frame in tables.items()}
    record = {"format": 1, "sha256": {name: _sha256(content) for name, content in files.items()}}
    files[_RECORD] = json.dumps(record, indent=2).encode()
    write_whole(folder, files | GIT_ATTRIBUTES, lambda: require_free(folder, overwrite))


def require_free(folder: Path, overwrite: bool) -> None:
    """Refuse to replace anything but a solver's unedited tables, and those only if asked."""
    require_place(folder)
    if not is_occupied(folder):
        return
    try:
        written = dict(json.loads((folder / _RECORD).read_bytes())["sha256"])
    except (OSError, ValueError, KeyError, TypeError):
        cause = f"`{folder}` already exists, and no solver wrote it"
        raise TariffError(Problem(cause, "Name a new or empty folder.")) from None
    if not overwrite:
        remedy = "Name a new folder, or add --overwrite to replace them."
        raise TariffError(Problem(f"`{folder}` already holds a solver's tables", remedy))
    foreign = [
        path.name
        for path in sorted(folder.iterdir())
        if not (path.name == _RECORD or is_left_by_programs(path.name) or is_our_git_attributes(path))
        and not (path.is_file() and written.get(path.name) == _sha256(path.read_bytes()))
    ]
    if foreign:
        cause = f"`{folder}` holds files that were added or edited, so it is not replaced"
        raise TariffError(Problem(cause, "Move them out of it, or name a new folder.", notes=tuple(foreign)))


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _csv(frame: pd.DataFrame) -> bytes:
    return frame.map(_cell).to_csv(index=False, lineterminator="\n").encode()


def _cell(value: Any) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, str):
        return guard_text(value)
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    return value.isoformat() if isinstance(value, datetime) else str(value)
