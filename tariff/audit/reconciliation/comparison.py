"""`reconcile`: a statement against what a run computes."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from tariff.audit.reconciliation import causes, exports
from tariff.audit.reconciliation.outcome import Outcome, Source, largest_first
from tariff.audit.reconciliation.pairs import DIFFERS, Pairs, Side, billed_side, pair, total
from tariff.audit.reconciliation.statement import open_statement, read_statement
from tariff.audit.reconciliation.versions import VersionSearch
from tariff.inputs.arguments import as_texts
from tariff.inputs.read_settings import Reading
from tariff.runs.folder import Run, open_run
from tariff.runs.result_csv import result_csv
from tariff.runs.snapshot import restore
from tariff.storage.files import require_outside
from tariff.storage.library import PathLike
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.index_values import find_rule, parse_index
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.exact import Array, Exact

if TYPE_CHECKING:
    import pandas as pd


class Reconciliation(Outcome):
    """`differs`, `lines`, `totals` and `record` are public."""

    @property
    def lines(self) -> pd.DataFrame:
        """Every line of either side, findings first and largest first."""
        return exports.lines_frame(self)

    @property
    def totals(self) -> pd.DataFrame:
        """The run's total, what each kind of line adds to it, and the statement's total."""
        return exports.totals_frame(self)

    @property
    def record(self) -> dict[str, Any]:
        return exports.as_record(self)


def reconcile(
    run: Run | PathLike,
    rule: str,
    statement: PathLike | pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    read: Mapping[str, str] | None = None,
    only: Mapping[str, object] | None = None,
    flip_sign: bool = False,
    tolerance: object = 0,
    out: PathLike | None = None,
    overwrite: bool = False,
) -> Reconciliation:
    """Compare a statement, which is a file or a frame, with the values of `rule` in a run.

    `columns` maps an index, or `value`, to the statement's heading for it. `only` maps an index to the one
    value of it to compare. `tolerance` is in the rule's unit. `out` is a .csv or .xlsx file to write.
    """
    run = run if isinstance(run, Run) else open_run(run)
    if out is not None:
        _require_place(Path(out), overwrite, run, statement)
    context = Context(*restore(run))
    found, dataset, chosen = _find_number(context, rule), context.dataset, as_texts(only)
    allowed, fixed = _tolerance(tolerance, found, context), _fixed(chosen, found, context)
    file = open_statement(statement)
    table = read_statement(
        file,
        found,
        dataset.calendar,
        columns=columns or {},
        sheet=sheet,
        reading=Reading.checked(read),
        optional=chosen,
        is_name=lambda text: dataset.words.code(text) is not None,
    )
    billed, spellings = billed_side(table, found, dataset, fixed)
    kept = np.flatnonzero(billed.has(fixed))
    stated = table.total and (*table.total, total(table.values))
    billed = (replace(billed, values=-billed.values) if flip_sign else billed).take(kept)
    evaluator = Columnar(context)
    is_money = found.type.unit.is_money
    pairs = pair(
        billed, table.lines[kept], _computed(run, context, evaluator, found, fixed), allowed, is_money
    )
    if fixed and not len(pairs.status):
        cause = "neither the run nor the statement has a line with those index values"
        raise TariffError(Problem(cause, "Correct --only."))
    order = largest_first(pairs)
    explained, warnings = _causes(run, context, evaluator, found, pairs, order, spellings, allowed)
    warnings = [*table.notes, *warnings]
    source = Source(table.name, file.sha256, flip_sign, chosen, len(table.lines) - len(kept), stated)
    outcome = Reconciliation(
        run, found, dataset.calendar, spellings, source, allowed, pairs, order, explained, warnings
    )
    if out is not None:
        exports.write(outcome, Path(out), overwrite)
    return outcome


def _require_place(out: Path, overwrite: bool, run: Run, statement: object) -> None:
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise TariffError(Problem(f"`{out}` is neither CSV nor xlsx", "End its name with .csv or .xlsx."))
    require_outside(out, run.folder)
    if isinstance(statement, str | os.PathLike) and out.exists() and out.samefile(statement):
        raise TariffError(Problem(f"`{out}` is the statement itself", "Name another file."))
    exports.file_kind(out).require_free(out, overwrite)


def _find_number(context: Context, name: str) -> Rule:
    rule = find_rule(context.program, name)
    if rule.type.kind != "number":
        cause = f"`{name}` is not a number, so no statement can be compared with it"
        raise TariffError(Problem(cause, "Name a rule with a unit; `tariff show` lists them."))
    return rule


def _tolerance(given: object, rule: Rule, context: Context) -> Fraction:
    text = as_texts({"tolerance": given})["tolerance"]
    try:
        if "%" in text and rule.type.unit.name != "%":
            raise CellError("it is an amount, and not a share of each line", f"Give it in {rule.type}.")
        tolerance = Fraction(parse_value(text, rule.type, context.program.calendar))
        if tolerance < 0:
            raise CellError("it is negative", "It applies either way, so leave out the sign.")
    except CellError as error:
        raise TariffError(Problem(f"the tolerance cannot be used: {error.cause}", error.remedy)) from None
    return tolerance


def _fixed(only: Mapping[str, str], rule: Rule, context: Context) -> dict[int, int]:
    """The code that is wanted at each of some places of the key."""
    names = [index.label for index in rule.indices]
    for name in only:
        if name not in names:
            remedy = suggest(name, names, f"Its indices are {listing(names)}.")
            raise TariffError(Problem(f"`{rule.name}` has no index `{name}`", remedy))
    return {
        place: parse_index(index, only[index.label], context.dataset)
        for place, index in enumerate(rule.indices)
        if index.label in only
    }


def _computed(run: Run, context: Context, evaluator: Columnar, rule: Rule, fixed: Mapping[int, int]) -> Side:
    """Worked out again; for an output, that must give the file which the run wrote."""
    output = run.record["outputs"].get(rule.name)
    keys, values = evaluator.table(rule, None if output else fixed)
    if output and result_csv(Result(rule, keys, values), context.dataset) != run.read(output["file"]):
        cause = f"the run's own rules and data do not give its `{output['file']}`"
        raise TariffError(Problem(cause, "`tariff verify` names what differs."))
    assert isinstance(values, Exact)
    side = Side(keys, values)
    return side.take(np.flatnonzero(side.has(fixed)))


def _causes(
    run: Run,
    context: Context,
    evaluator: Columnar,
    rule: Rule,
    pairs: Pairs,
    order: Array,
    spellings: list[str],
    tolerance: Fraction,
) -> tuple[dict[int, list[causes.Cause]], list[str]]:
    """An hour fits by chance more often than the rest do, so it is sought only where nothing else fits."""
    explained: dict[int, list[causes.Cause]] = {}

    def add(*searches: causes.Found) -> None:
        for row, cause in (each for search in searches for each in search):
            explained.setdefault(row, []).append(cause)

    versions = VersionSearch(run, context, rule, tolerance)
    hours = causes.HourSearch(context, evaluator, rule, tolerance)
    add(causes.flipped(pairs, tolerance), causes.split(pairs, tolerance), causes.rounded(pairs, rule))
    add(versions.search(pairs, spellings))
    add(hours.search(pairs, order[(pairs.status[order] == DIFFERS) & ~np.isin(order, list(explained))]))
    unsearched = f"the hours of the {hours.skipped:,} smallest differences were not all searched"
    return explained, versions.warnings + [f"{unsearched}; narrow the lines with --only"] * bool(
        hours.skipped
    )
