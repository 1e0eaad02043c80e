"""The public `workbook`."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path

import xlsxwriter

from tariff.documents.exports import set_title, xlsx_title
from tariff.documents.results_workbook import write_results
from tariff.documents.workbooks import ledger
from tariff.documents.workbooks.agreement import fault, require_engine_values, require_recorded
from tariff.documents.workbooks.cells import Cell, Key, Term
from tariff.documents.workbooks.front import Front, proposal_notice
from tariff.documents.workbooks.layout import FRONT, Layout
from tariff.documents.workbooks.pen import Pen
from tariff.documents.workbooks.sheets import SheetWriter
from tariff.documents.workbooks.tabs import Tab
from tariff.documents.workbooks.trace import Tracer
from tariff.inputs.arguments import as_texts
from tariff.runs.folder import Run, open_run
from tariff.runs.snapshot import restore
from tariff.storage.files import FileKind, require_outside
from tariff.storage.library import PathLike
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.index_values import find_rule, parse_key
from tariff_engine.settlement.explanation import Explainer
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.shell import command_line

_TITLE = "A charge re-performed by tariff"


def workbook(
    run: Run | PathLike,
    rule: str | None = None,
    key: Mapping[str, object] | None = None,
    *,
    out: PathLike,
    overwrite: bool = False,
) -> Path:
    """Write an Excel workbook that works out `rule` at the index values `key` from its inputs.

    Without `rule`, it holds all the run's results as values, with a sheet for each output.
    """
    opened, target = run if isinstance(run, Run) else open_run(run), Path(out)
    if target.suffix.lower() != ".xlsx":
        raise TariffError(Problem(f"`{target}` is not a name for a workbook", "End it with .xlsx."))
    if rule is None:
        if key:
            raise TariffError(Problem("a row was named, but no rule", "Name the rule too."))
        write_results(opened, target, overwrite)
        return target
    require_outside(target, opened.folder)
    kind = FileKind("a charge's workbook", lambda _: xlsx_title(target) == _TITLE)
    kind.require_free(target, overwrite)
    context = Context(*restore(opened))
    found = find_rule(context.program, rule)
    content = build(opened, context, found, parse_key(found, as_texts(key), context.dataset))
    kind.write(target, content, overwrite)
    return target


def build(run: Run, context: Context, rule: Rule, key: Key) -> bytes:
    columnar = Columnar(context)
    if (value := columnar.value(rule, key)) is None:
        Explainer(context, 1, 0).explain(rule, key)  # which says what values the rule has
    assert value is not None
    require_recorded(run, context, rule, key, value)
    tracer, root, layout = _trace(context, rule, key)
    if root.term.exact != value:
        raise fault(rule.name)
    require_engine_values(columnar, context, layout.sheets)

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    set_title(book, _TITLE)
    pen = Pen(book, context.dataset)
    writers = {sheet: SheetWriter(sheet, layout, tracer.ledger, pen) for sheet in layout.sheets}
    tabs = [
        Tab(title, [writers[sheet] for sheet in sheets], pen, context.program)
        for title, sheets in layout.tabs.items()
    ]
    front = Front(book.add_worksheet(FRONT), pen, tracer.ledger, list(writers.values()), tabs)
    front.write(run, root, layout, _named(context, rule, key), tracer.all_branches)
    for tab in tabs:
        tab.write(book.add_worksheet(tab.title), proposal_notice(run))
    for page in book.worksheets():
        page.fit_to_pages(1, 0)
        page.set_footer("&L&A&RPage &P of &N")
        if page.name != FRONT:
            page.set_landscape()
    book.close()
    return content.getvalue()


def _trace(context: Context, rule: Rule, key: Key, all_branches: bool = True) -> tuple[Tracer, Cell, Layout]:
    tracer = Tracer(context, all_branches)
    guards: list[Term] = []
    try:
        if (member := tracer.member(rule, key, guards)) is None:
            raise fault(rule.name)
        root = tracer.result(rule, key, member)
        root.term = tracer.ledger.guarded(root.row, guards, root.term)
        return tracer, root, Layout(tracer.ledger, root)
    except ledger.TooLargeError:
        if not tracer.spare_cells:
            raise _too_large(context, rule, tracer.largest) from None
    return _trace(context, rule, key, all_branches=False)


def _too_large(context: Context, rule: Rule, largest: tuple[int, Rule, Key] | None) -> TariffError:
    cause = f"this value of `{rule.name}` is too large for a workbook, "
    cause += f"which holds {ledger.MOST_CELLS:,} cells of working"
    remedy = "Settle fewer days with --from and --to, or follow it with `tariff explain`."
    if largest:
        pairs = [f"{name}={value}" for name, value in _named(context, *largest[1:]).items()]
        remedy = f"Ask for a part of it, such as `{command_line(largest[1].name, *pairs)}`. {remedy}"
    return TariffError(Problem(cause, remedy))


def _named(context: Context, rule: Rule, key: Key) -> dict[str, str]:
    return {
        index.label: context.dataset.show(part, index.type)
        for index, part in zip(rule.indices, key, strict=True)
    }
