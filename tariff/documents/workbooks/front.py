"""The front sheet: the charge, whether it agrees with the run, and what it rests on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import Cell, cell_scale
from tariff.documents.workbooks.headers import declaration_of, version_text
from tariff.documents.workbooks.layout import Layout
from tariff.documents.workbooks.ledger import Ledger
from tariff.documents.workbooks.pen import Pen
from tariff.documents.workbooks.sheets import CHANGED, DIFFERS, SAME, UNUSABLE, SheetWriter, unit_note
from tariff.documents.workbooks.tabs import Tab
from tariff.runs.cautions import caution
from tariff.runs.digest import digest
from tariff.runs.folder import Run
from tariff_engine.core import typed
from tariff_engine.support.phrases import PROPOSAL
from tariff_engine.tables.schema import plain_name

_LABELS, _TEXT, _MOST_PARTS = 40, 100, 20
_GUIDE = {
    "Rules": (
        "Each rule has a table, with its formula and citation on top and a row for each value. A row reads "
        "left to right: what it looks up, its steps, and the result in bold."
    ),
    "Inputs": (
        "Blue cells are the inputs and parameters, each with its file and line. Type over one and the "
        "charge follows. The rulebook's limits and preconditions on data are not tested again."
    ),
    "Checks": (
        "Beside each result stands the run's value, which no charge formula uses, and whether the two "
        "agree. The run works in exact fractions, which are shown where Excel's 15 digits fall short."
    ),
    "Fixed": (
        "Grey cells, row labels, which rows exist, calendar look-ups and the version that applies stay as"
        " the run chose them; each table lists its own. Changing a grey input, or emptying a blue one that "
        "is needed, makes the charge #N/A. Do not sort, add or delete rows."
    ),
    "#N/A and #DIV/0!": (
        "A row marked “no value” belongs to a case that the run did not take. Such an error reaches the "
        "charge only if a changed input needs what the workbook does not have."
    ),
    "Rounding": (
        "Excel's binary numbers can turn 1.005 into 1.00499999. So a value is cleared of that error by an "
        "inner ROUND, to many places, before it is rounded or compared."
    ),
}
_TAKEN_ONLY = (
    "To fit, this workbook has only the cases that the run took. "
    "An input that leads to another case makes the charge #N/A."
)


class Front:
    def __init__(
        self, page: Any, pen: Pen, ledger: Ledger, writers: Sequence[SheetWriter], tabs: Sequence[Tab]
    ) -> None:
        self._tabs = tabs
        self._page, self._pen, self._ledger, self._writers = page, pen, ledger, writers
        self._at = 0

    def write(self, run: Run, root: Cell, layout: Layout, key: dict[str, str], all_branches: bool) -> None:
        page, pen, program = self._page, self._pen, self._ledger.context.program
        page.set_column(0, 0, _LABELS)
        page.set_column(1, 1, _TEXT)
        page.hide_gridlines(2)
        part = root.row.sheet.part or self._ledger.parameters[root.row]
        page.write_string(0, 0, part.declaration.name.name, pen.format("title"))
        page.set_row(0, 24)
        self._at = 1
        self._line("Status", proposal_notice(run), "warning")
        found = caution(run.record, "The run")
        self._line("Findings", found and f"{found}. Its report has the details.", "warning")
        self._line("About", part.declaration.about)
        for name, value in key.items():
            self._line(name, value)
        self._result(root, layout)
        self._line("Cases left out", None if all_branches else _TAKEN_ONLY, "warning")
        self._parts(root, layout, run)
        self._section("Sheets")
        for tab in self._tabs:
            page.write_url(self._at, 0, f"internal:'{tab.title}'!A1", pen.format("link"), tab.title)
            self._line(None, tab.summary())

        parts = [*filter(None, (each.part for each in layout.sheets))]
        parts += [each for row, each in self._ledger.parameters.items() if row.number >= 0]
        declared = [each.declaration for each in parts] + typed.inlined_in(*parts)
        declared += filter(None, (declaration_of(each, program) for each in layout.sheets))
        record = run.record
        self._section("The run")
        self._line("Rulebook", f"{record['rulebook']}: {record['title']}")
        self._line("Citation", "\n".join(part.declaration.citations))
        self._line("Version", "\n".join(dict.fromkeys(version_text(each, program) for each in declared)))
        self._line("Period", record["period"] and f"{record['period']['from']} to {record['period']['to']}")
        self._line("As known on", record["known_on"])
        self._line("Set for this run", "\n".join(f"{name} = {to}" for name, to in record["settings"].items()))
        self._line("Digest", digest(run), "code")
        self._section("How to read this workbook")
        for label, text in _GUIDE.items():
            self._line(label, text)
        if assumed := dict.fromkeys((each.name.name, text) for each in declared for text in each.assumptions):
            self._section("Assumptions")
            for name, text in assumed:
                self._line(name, text)

    def _parts(self, root: Cell, layout: Layout, run: Run) -> None:
        """The numbers that the charge takes straight from other rules, such as the lines of a bill."""
        sources = (layout.source(cell) for cell in root.row.cells.values() if cell is not root)
        parts = [
            cell
            for cell in dict.fromkeys(sources)
            if cell
            and cell.row.sheet.kind == "rule"
            and cell.of.kind == "number"
            and cell.term.exact is not None
        ]
        if not 1 < len(parts) <= _MOST_PARTS:
            return
        self._section("What it uses")
        for cell in parts:
            sheet, at = cell.row.sheet, self._at
            show = self._ledger.context.dataset.show
            own = [show(part, of) for part, (_, of) in zip(cell.row.key, sheet.indices, strict=True)]
            label = run.record["outputs"].get(sheet.name, {}).get("title") or plain_name(sheet.name)
            label += f" for {', '.join(own)}" if own and cell.row.key != root.row.key else ""
            label += unit_note(cell.of)
            stored = self._pen.stored(cell.term.exact, cell.of)
            self._formula(label, layout.formula(cell.reference, None), stored, "top", cell)
            self._pen.paragraph(self._page, at, range(1), label, "prose", _LABELS)

    def _result(self, root: Cell, layout: Layout) -> None:
        page, pen, of = self._page, self._pen, root.of
        unit = unit_note(of)
        self._section("Result")
        own, run, unusable = (f"B{self._at + offset}" for offset in (1, 2, 6))
        formula = layout.formula(f"IF({unusable}>0,NA(),{root.reference})", None)
        self._formula(f"Recomputed here{unit}", formula, pen.stored(root.term.exact, of), "result", root)
        page.write_string(self._at, 0, f"In the run{unit}", pen.format("label"))
        pen.constant(page, self._at, 1, root.term.exact, of, pen.format("plain", of, left=True))
        self._at += 1
        if of.kind == "number":
            digits = formulas.places(root.term.size / cell_scale(of), 9)
            self._formula(f"Difference{unit}", f"=ROUND({own}-{run},{digits})", 0, "result", root)
        else:
            self._formula("Difference", f'=IF({own}={run},"{SAME}","{DIFFERS}")', SAME, "result")
        for label, word, kinds in (
            ("Rows that differ from the run", DIFFERS, ("rule", "terms", "shares")),
            ("Input rows changed", CHANGED, ("input", "parameters")),
            ("Input rows made unusable", UNUSABLE, ("input", "parameters")),
        ):
            self._formula(label, self._count(word, kinds), 0, "plain")

    def _count(self, word: str, kinds: Sequence[str]) -> str:
        """In hidden cells, one for each sheet, as a single formula could pass Excel's length."""
        column, row = 3 + (DIFFERS, CHANGED, UNUSABLE).index(word), 0
        for writer in self._writers:
            sheet, check = writer.sheet, writer.check_column
            if sheet.kind in kinds and check is not None:
                cells = xl_range(sheet.first_row, check, sheet.first_row + len(sheet.rows) - 1, check)
                self._page.write_formula(
                    row, column, f"=COUNTIF('{sheet.title}'!{cells},\"{word}\")", None, 0
                )
                row += 1
        self._page.set_column(column, column, None, None, {"hidden": True})
        return f"=SUM({xl_range(0, column, row, column)})"

    def _formula(self, label: str, formula: str, value: object, style: str, like: Cell | None = None) -> None:
        self._page.write_string(self._at, 0, label, self._pen.format("label"))
        self._page.write_formula(
            self._at, 1, formula, self._pen.format(style, like.of if like else None, True), value
        )
        self._at += 1

    def _section(self, title: str) -> None:
        self._page.write_string(self._at + 1, 0, title, self._pen.format("section"))
        self._page.write_blank(self._at + 1, 1, None, self._pen.format("section"))
        self._at += 2

    def _line(self, label: str | None, text: str | None, style: str = "prose") -> None:
        if text:
            if label:
                self._page.write_string(self._at, 0, label, self._pen.format("label"))
            self._pen.paragraph(self._page, self._at, range(1, 2), text, style, _TEXT)
            self._at += 1


def proposal_notice(run: Run) -> str | None:
    return PROPOSAL if run.record["proposal"] else None
