"""`reconcile`: a statement against what a run computes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from tariff.audit.reconciliation import exports
from tariff.audit.reconciliation.choice import Choice, unknown_name
from tariff.audit.reconciliation.diagnosis import find_causes
from tariff.audit.reconciliation.disputes import Disputes, disputes_of
from tariff.audit.reconciliation.figures import unexplaining
from tariff.audit.reconciliation.lines import Lines
from tariff.audit.reconciliation.maps import Charge
from tariff.audit.reconciliation.memo import KIND, reconciliation_memo
from tariff.audit.reconciliation.outcome import Outcome, Source, largest_first
from tariff.audit.reconciliation.pairs import Side, pair
from tariff.audit.reconciliation.shapes import added, coarser, indices_of, keys_for
from tariff.audit.reconciliation.statement import Billed, PlainStatement, find_number, open_statement
from tariff.documents.memos.files import MemoFiles, Out, as_csv
from tariff.inputs.arguments import as_texts
from tariff.inputs.read_settings import Reading
from tariff.runs.folder import Run, open_run, stored_result
from tariff.runs.result_csv import result_csv
from tariff.runs.signs import charges_of
from tariff.runs.snapshot import restore
from tariff.storage.library import PathLike
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.exact import Exact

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
    out: Out = None,
    overwrite: bool = False,
    disputes: Disputes | PathLike | None = None,
) -> Reconciliation:
    """Compare a statement, which is a file or a frame, with the values of `rule` in a run.

    `columns` maps an index, or `value`, to the statement's heading for it. `only` maps an index or a heading
    to the one value to compare. `tolerance` is in the rule's unit.
    `out` is a file to write, or several: a .docx memo, an .xlsx workbook, an .html page or a .csv table.
    `disputes` gives those files a `status` and a `note` for each line whose id it has; or is a file of marks.
    """
    run = run if isinstance(run, Run) else open_run(run)
    files = MemoFiles(KIND, out, overwrite, runs=[run.folder], inputs=[statement], own={".csv": exports.CSV})
    comparer, chosen = Comparer(run), as_texts(only)
    context, dataset = comparer.context, comparer.context.dataset
    found = find_number(context, rule)
    allowed, choice = read_tolerance(tolerance, found, context), Choice(chosen, found, dataset, columns or {})
    file = open_statement(statement)
    table = PlainStatement(
        file,
        found,
        dataset.calendar,
        columns=columns or {},
        sheet=sheet,
        reading=Reading.checked(read),
        optional=[found.indices[place].label for place in choice.fixed],
        is_name=lambda text: dataset.words.code(text) is not None,
        is_charge=found.name in charges_of(run.record),
    )
    for name in chosen.keys() - choice.in_run:
        if not table.grid.under(name):
            raise unknown_name(name, [found], [cell for cell in table.grid.heading.cells if cell.strip()])
    billed = table.read(choice.by_heading)
    audit = table.audit(allowed / found.type.unit.scale)
    source = Source(billed.lines.name, file.sha256, flip_sign, chosen, audit=audit)
    outcome = comparer.compare(found, billed, choice, source, allowed)
    if chosen and not len(outcome.pairs.status):
        cause = "neither the run nor the statement has a line with those values"
        raise TariffError(Problem(cause, "Correct --only."))
    if outcome.bridge["duplicate"][0]:
        table.notes += table.advice_on_duplicates()
    marks, stale = disputes_of(disputes, outcome)
    outcome = replace(outcome, warnings=[*table.notes, *outcome.warnings, *stale])
    files.write(
        lambda: reconciliation_memo(outcome, marks),
        {".csv": lambda: as_csv(exports.lines_table(outcome, marks))},
    )
    return outcome


def read_tolerance(given: object, rule: Rule, context: Context) -> Fraction:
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


class Comparer:
    """Compares a bill's lines with a run, for one rule at a time."""

    def __init__(self, run: Run) -> None:
        self._run, self.context = run, Context(*restore(run))
        self._evaluator = Columnar(self.context)

    def compare(
        self,
        rule: Rule,
        billed: Billed,
        choice: Choice,
        source: Source,
        tolerance: Fraction,
        charge: Charge | None = None,
        versions: str = "",
    ) -> Reconciliation:
        """`versions` says how a `charge` from a map combines its settlement versions."""
        run, context, evaluator, dataset = self._run, self.context, self._evaluator, self.context.dataset
        written = charge.written if charge else rule
        shape = coarser(rule, written)
        adds = bool(charge and charge.add_lines)
        lines = Lines(billed, written, shape, dataset, choice, source.flipped, versions, adds)
        computed = _computed(run, context, evaluator, rule, choice.fixed if shape is rule else {})
        if shape is not rule:
            keys = keys_for(indices_of(shape), indices_of(rule), computed.keys, dataset.calendar)
            computed = added(Side(keys, computed.values))[0]
        computed = lines.without_others(computed.take(np.flatnonzero(choice.keeps(computed))))
        pairs = pair(lines.side, lines.numbers, computed, tolerance, rule.type.unit.is_money)
        figures = [
            each.figure(shape, pairs.keys, *lines.figure(name, len(pairs.status)), context, evaluator)
            for name, each in (charge.figures if charge else {}).items()
        ]
        order, spellings = largest_first(pairs), lines.spellings
        explained, warnings = find_causes(
            run, context, evaluator, shape, pairs, order, spellings, tolerance, figures, shape is not rule
        )
        remarks = [*lines.remarks, *unexplaining(figures, pairs)]
        source = replace(
            source, left_out=lines.left_out, summed=shape is not rule, remarks=remarks, sheets=lines.sheets
        )
        return Reconciliation(
            run, shape, dataset.calendar, spellings, source, tolerance, pairs, order, explained, warnings
        )


def _computed(run: Run, context: Context, evaluator: Columnar, rule: Rule, fixed: Mapping[int, int]) -> Side:
    """Worked out again; for an output, that must give the file which the run wrote."""
    output = run.record["outputs"].get(rule.name)
    keys, values = evaluator.table(rule, None if output else fixed)
    if output and result_csv(Result(rule, keys, values), context.dataset) != stored_result(
        run, output["file"]
    ):
        cause = f"the run's own rules and data do not give its `{output['file']}`"
        raise TariffError(Problem(cause, "`tariff verify` names what differs."))
    assert isinstance(values, Exact)
    side = Side(keys, values)
    return side.take(np.flatnonzero(side.has(fixed)))
