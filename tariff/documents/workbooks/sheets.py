"""The tables behind the front sheet: a header, then a row for each key, which ends in a check."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from tariff.documents.exports import write_text
from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import Cell, Row, Sheet, cell_scale
from tariff.documents.workbooks.headers import header, purpose, version_text
from tariff.documents.workbooks.layout import Layout, place
from tariff.documents.workbooks.ledger import Ledger
from tariff.documents.workbooks.pen import Pen, height
from tariff.documents.workbooks.totals import LEFT_OUT
from tariff_engine.support.phrases import counted
from tariff_engine.values.types import Type

SAME, DIFFERS, NO_VALUE, CHANGED, UNUSABLE = "same", "differs", "no value", "changed", "unusable"
_WIDTH, _PROSE_WIDTH, _FRACTION_WIDTH, _WIDEST = 17, 100, 28, 45
_REFUSAL = {
    "validate": "custom",
    "value": "=FALSE",
    "ignore_blank": False,
    "error_title": "Fixed at the run's choice",
    "error_message": "This chooses rows, which the workbook cannot do. Change the data and settle again.",
}


def tolerance(cell: Cell) -> str:
    """Of float error, in the cell's unit."""
    return f"1E{-formulas.places(cell.term.size / cell_scale(cell.of), 9):+d}"


def prose_columns(widths: list[int]) -> tuple[range, int]:
    """Those that a paragraph runs across, and their width."""
    end = next(end for end in range(2, len(widths) + 1) if sum(widths[1:end]) >= _PROSE_WIDTH)
    return range(1, end), sum(widths[1:end])


class SheetWriter:
    def __init__(self, sheet: Sheet, layout: Layout, ledger: Ledger, pen: Pen) -> None:
        self.sheet, self._layout, self._ledger, self._pen = sheet, layout, ledger, pen
        self._header = header(sheet, ledger)
        self._given = sheet.kind in ("input", "parameters")
        self._after = max(sheet.columns.values(), default=len(sheet.indices) - 1) + 1
        self._headings = self._list_headings()
        self.check_column = self._headings.index("Check", self._after) if self._has_check() else None

    def place(self, top: int) -> int:
        """Start at row `top`, and give the row after the last. One that shares a tab has no spare rows."""
        self.sheet.top, self.sheet.first_row = top, top + len(self._header) + (2 if top else 4)
        return self.sheet.first_row + len(self.sheet.rows)

    def summary(self) -> str:
        sheet = self.sheet
        formula = f": {sheet.node.span.one_line}" if sheet.node else ""
        return f"{purpose(sheet, self._ledger.context.program)} ({counted(len(sheet.rows), 'row')}){formula}"

    def _has_check(self) -> bool:
        return self._given or any(row.result for row in self.sheet.rows)

    def _list_headings(self) -> list[str]:
        sheet = self.sheet
        types = {heading: cell.of for row in sheet.rows for heading, cell in row.cells.items()}
        if sheet.kind == "parameters":
            return ["Parameter", "Value", "In the run", "Check", "Unit", "Source"]
        headings = [label for label, _ in sheet.indices] + [
            each + unit_note(types[each], "\n") for each in sheet.columns
        ]
        if sheet.kind == "input":
            return [*headings, *(f"{each} in the run" for each in sheet.columns), "Check", "File", "Line"]
        return [*headings, "In the run", "Check", "Exact fraction"] if self._has_check() else headings

    def write(self, page: Any, widths: list[int]) -> None:
        sheet, pen = self.sheet, self._pen
        self._write_top(page, widths)
        for row in sheet.rows:
            at = sheet.first_row + row.number
            for column, (value, (_, of)) in enumerate(zip(row.key, sheet.indices, strict=False)):
                pen.constant(page, at, column, value, of, None)
            for column in range(len(row.key), len(sheet.indices)):
                page.write_string(at, column, "(all)", pen.format("quiet"))
            (self._write_given if self._given else self._write_working)(page, at, row)
        last = sheet.first_row + len(sheet.rows) - 1
        if self.check_column is not None:
            pen.alarm_on(
                page,
                (sheet.first_row, self.check_column, last, self.check_column),
                DIFFERS,
                CHANGED,
                UNUSABLE,
            )
        if sheet.indices:
            page.data_validation(sheet.first_row, 0, last, len(sheet.indices) - 1, dict(_REFUSAL))

    def widths(self) -> list[int]:
        sheet, pen = self.sheet, self._pen
        widths = [_heading_width(each) for each in self._headings]
        for column, (_, of) in enumerate(sheet.indices):
            values = {row.key[column] for row in sheet.rows if column < len(row.key)}
            widths[column] = min(max(12, *(len(pen.dataset.show(each, of)) + 3 for each in values)), _WIDEST)
        for column, width in self._money_widths():
            widths[column] = max(widths[column], width)
        if self._headings[-1] == "Exact fraction" and not sheet.top:
            widths[-1] = _FRACTION_WIDTH
        if sheet.kind == "input":
            longest = max(len(row.source[0]) for row in sheet.rows if row.source)
            widths[-2] = min(longest + 4, _WIDEST if sheet.top else 2 * _WIDEST)
        elif sheet.kind == "parameters":
            widths[0], widths[-1] = 36, 90
        while sum(widths[1:]) < _PROSE_WIDTH:
            widths.append(_WIDTH)
        return widths

    def _write_top(self, page: Any, widths: list[int]) -> None:
        sheet, pen, (columns, width) = self.sheet, self._pen, prose_columns(widths)
        style = pen.format("section" if sheet.top else "title")
        page.write_string(sheet.top, 0, purpose(sheet, self._ledger.context.program), style)
        page.set_row(sheet.top, 24)
        for at, (label, text) in enumerate(self._header, sheet.top + (1 if sheet.top else 2)):
            page.write_string(at, 0, label, pen.format("label"))
            kind, share = ("code", 0.92) if label == "Formula" else ("prose", 1)
            pen.paragraph(page, at, columns, text, kind, share * width)
        for column, heading in enumerate(self._headings):
            page.write_string(sheet.first_row - 1, column, heading, pen.format("heading"))
        page.set_row(sheet.first_row - 1, max(map(height, self._headings, (0.8 * each for each in widths))))
        if sheet.top:
            for column in columns:
                page.write_blank(sheet.top, column, None, style)
            return
        if len(sheet.rows) > 30 and sum(height(text, _PROSE_WIDTH) for _, text in self._header) < 180:
            page.freeze_panes(sheet.first_row, 0)
        page.repeat_rows(sheet.first_row - 1)

    def _money_widths(self) -> Iterator[tuple[int, int]]:
        """By column. An amount that does not fit is shown as ####."""
        columns = self.sheet.columns
        for row in self.sheet.rows:
            for heading, cell in row.cells.items():
                if width := self._pen.money_width(cell.term.exact, cell.of):
                    yield columns[heading], width
                    if self._given or cell is row.result:  # the run's value, beside it
                        yield columns[heading] + len(columns) if self._given else self._after, width

    def _write_working(self, page: Any, at: int, row: Row) -> None:
        pen = self._pen
        for heading, cell in row.cells.items():
            style = "result" if cell is row.result else "plain" if cell.term.live else "fixed"
            value = LEFT_OUT if cell.left_out else pen.stored(cell.term.exact, cell.of)
            formula = self._layout.formula(cell.term.formula, self.sheet)
            page.write_formula(at, self.sheet.columns[heading], formula, pen.format(style, cell.of), value)
        if (result := row.result) is None:
            return
        own, run, exact = place(result), xl_rowcol_to_cell(at, self._after), result.term.exact
        if result.left_out:
            page.write_string(at, self._after, LEFT_OUT, pen.format("quiet"))
        else:
            pen.constant(page, at, self._after, exact, result.of, pen.format("quiet", result.of))
        if exact is None:
            check = f'=IF(ISERROR({own}),"{NO_VALUE}","{DIFFERS}")'
        else:
            is_number = result.of.kind == "number" and not result.left_out
            agrees = f"ABS({own}-{run})<={tolerance(result)}" if is_number else f"{own}={run}"
            check = f'=IFERROR(IF({agrees},"{SAME}","{DIFFERS}"),"{DIFFERS}")'
            if is_number and (fraction := _beyond_floats(exact / result.of.unit.scale)):
                page.write_string(at, self._after + 2, fraction, pen.format("note"))
        page.write_formula(
            at, self._after + 1, check, pen.format("note"), NO_VALUE if exact is None else SAME
        )

    def _write_given(self, page: Any, at: int, row: Row) -> None:
        pen, usable, same = self._pen, [], []
        for heading, cell in row.cells.items():
            column = self.sheet.columns[heading]
            copy = column + len(self.sheet.columns)
            style = pen.format("input" if cell.term.live else "fixed", cell.of)
            pen.constant(page, at, column, cell.term.exact, cell.of, style)
            pen.constant(page, at, copy, cell.term.exact, cell.of, pen.format("quiet", cell.of))
            own, run = place(cell), xl_rowcol_to_cell(at, copy)
            if cell.term.live:
                test = f"{'ISNUMBER' if cell.of.kind == 'number' else 'ISLOGICAL'}({own})"
                usable.append(f"OR(ISBLANK({own}),{test})" if cell.optional else test)
                same += [f"{own}={run}", *([f"ISBLANK({own})=ISBLANK({run})"] if cell.optional else [])]
            else:
                usable.append(f"EXACT({own},{run})")
        check = f'IF({_all(usable)},IF({_all(same)},"{SAME}","{CHANGED}"),"{UNUSABLE}")'
        assert row.source and self.check_column
        page.write_formula(at, self.check_column, f'=IFERROR({check},"{UNUSABLE}")', pen.format("note"), SAME)
        if self.sheet.kind == "input":
            write_text(page, at, self.check_column + 1, row.source[0], pen.format("quiet"))
            page.write_number(at, self.check_column + 2, row.source[1], pen.format("quiet"))
            return
        part, of = self._ledger.parameters[row], row.cells["Value"].of
        declared = part.declaration
        source = [
            declared.span.place,
            version_text(declared, self._ledger.context.program),
            *declared.citations,
        ]
        said = "; ".join([*(["set for this run"] if part.overridden else []), *source])
        page.write_string(at, 0, declared.name.name)
        page.write_string(at, self.check_column + 1, str(of))
        pen.paragraph(page, at, range(5, 6), said, "prose", 90)


def _heading_width(heading: str) -> int:
    longest_word = max(map(len, heading.split()))
    return min(max(_WIDTH, longest_word + 4, len(heading) // 4 + 8), _WIDEST)


def _all(tests: list[str]) -> str:
    return f"AND({','.join(tests)})" if len(tests) > 1 else tests[0] if tests else "TRUE"


def unit_note(of: Type, gap: str = " ") -> str:
    return f"{gap}({of})" if of.kind == "number" and of.unit.name not in ("number", "ratio") else ""


def _beyond_floats(exact: Fraction) -> str | None:
    """The fraction, if Excel's 15 digits do not hold it."""
    return None if Fraction(f"{float(exact):.15g}") == exact else str(exact)
