"""Choose the rows that a charge rests on, and give each cell an address."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import PurePath

from xlsxwriter.utility import xl_col_to_name

from tariff.documents.workbooks.cells import REFERENCE, Cell, Row, Sheet
from tariff.documents.workbooks.ledger import MOST_COLUMNS, Ledger, TooLargeError
from tariff_engine.tables.schema import plain_name

FRONT = "Charge"
MOST_TABS = 12  # beyond this, tables share tabs by subject
_LONGEST_TITLE = 31
_LAST_COLUMNS = ["To share", "Weight", "Steps", "Rounded down", "Remainder", "Rank", "Share", "Included"]


class Layout:
    def __init__(self, ledger: Ledger, root: Cell) -> None:
        self._cells = ledger.cells
        self._direct: dict[int, Cell] = {}  # for a term that was dropped, the cell that it only repeated
        found = self._gather(root)
        for sheet in sorted(found, key=lambda sheet: sheet.kind == "terms"):
            self._order_rows(sheet)
        rank = {"parameters": 1, "input": 2}
        self.sheets = sorted((each for each in found if each.rows), key=lambda each: rank.get(each.kind, 0))
        taken = {FRONT.casefold(), "history"}  # Excel keeps the second for itself
        self.tabs: dict[str, list[Sheet]] = {}
        for name, suffix, sheets in _tabs(self.sheets):
            title = _free_title(name, suffix, taken)
            self.tabs[title] = sheets
            for sheet in sheets:
                sheet.title = title
                _order_columns(sheet)

    def _gather(self, root: Cell) -> list[Sheet]:
        """Nearest the charge first."""
        rows, seen, blocks, sheets = [root.row], {root.row}, set(), dict[Sheet, None]()
        for row in rows:
            sheets[row.sheet] = None
            row.sheet.rows.append(row)
            used = [cell.row for cell in row.reads]
            for cell in row.cells.values():
                used += [self._cells[int(first)].row for first, _ in REFERENCE.findall(cell.term.formula)]
            if row.block and id(row.block) not in blocks:
                blocks.add(id(row.block))
                used += row.block
            for each in used:
                if each not in seen:
                    seen.add(each)
                    rows.append(each)
        return list(sheets)

    def _order_rows(self, sheet: Sheet) -> None:
        if sheet.node:
            blocks = {id(row.block): row.block for row in sheet.rows if row.block}.values()
            kept = [block for block in blocks if not self._points_at_a_range(block)]
            sheet.rows = [row for block in sorted(kept, key=lambda block: block[0].key) for row in block]
        else:
            sheet.rows.sort(key=lambda row: row.key)
        for number, row in enumerate(sheet.rows):
            row.number = number

    def _points_at_a_range(self, block: Sequence[Row]) -> bool:
        """Terms that only repeat neighbouring cells of another sheet need no rows of their own."""
        targets = []
        for row in block:
            match = row.result and len(row.cells) == 1 and REFERENCE.fullmatch(row.result.term.formula)
            if not match or self._cells[int(match[1])].row.sheet.kind not in ("rule", "input"):
                return False
            targets.append(self._cells[int(match[1])])
        places = [(cell.row.sheet, cell.heading, cell.row.number - at) for at, cell in enumerate(targets)]
        if any(first != second for first, second in pairwise(places)):
            return False
        for row, target in zip(block, targets, strict=True):
            self._direct[row.cells["Term"].number] = target
        return True

    def source(self, cell: Cell) -> Cell | None:
        """The cell that this one only repeats."""
        match = REFERENCE.fullmatch(cell.term.formula)
        return (self._direct.get(int(match[1])) or self._cells[int(match[1])]) if match else None

    def formula(self, text: str, on: Sheet | None) -> str:
        def address(match: re.Match[str]) -> str:
            ends = [self._direct.get(int(end)) or self._cells[int(end)] for end in match.groups() if end]
            sheet = ends[0].row.sheet
            return ("" if on and sheet.title == on.title else f"'{sheet.title}'!") + ":".join(
                map(place, ends)
            )

        return "=" + REFERENCE.sub(address, text)


def place(cell: Cell) -> str:
    sheet = cell.row.sheet
    return f"{xl_col_to_name(sheet.columns[cell.heading])}{sheet.first_row + cell.row.number + 1}"


def _tabs(sheets: Sequence[Sheet]) -> list[tuple[str, str, list[Sheet]]]:
    """Each tab's name, the ending that its title must keep, and its tables."""
    if len(sheets) <= MOST_TABS:
        endings = {"terms": " terms", "shares": " shares", "filter": " filter"}
        return [(plain_name(each.name), endings.get(each.kind, ""), [each]) for each in sheets]
    subjects: dict[str, list[Sheet]] = {}
    for sheet in sheets:
        subjects.setdefault(_subject(sheet), []).append(sheet)
    for group in subjects.values():
        names = [each.name for each in group]
        group.sort(key=lambda each: (names.index(each.name), each.kind != "rule"))  # a rule, then its terms
    return [(name, "", group) for name, group in subjects.items()]


def _subject(sheet: Sheet) -> str:
    """Authors already group rules by subject, in files."""
    if sheet.part is None:
        return "Inputs" if sheet.kind == "input" else sheet.name
    return re.sub(r"[-_]", " ", PurePath(sheet.part.declaration.span.source.name).stem).capitalize()


def _free_title(name: str, suffix: str, taken: set[str]) -> str:
    name = re.sub(r"[^\w ]", "_", name)
    title, copy = name[: _LONGEST_TITLE - len(suffix)] + suffix, 1
    while title.casefold() in taken:
        copy += 1
        title = f"{name[: _LONGEST_TITLE - len(suffix) - len(str(copy)) - 1]}{suffix} {copy}"
    taken.add(title.casefold())
    return title


def _order_columns(sheet: Sheet) -> None:
    """Working first, in the order in which it is done, and the result last."""
    headings = list(dict.fromkeys(heading for row in sheet.rows for heading in row.cells))
    results = {row.result.heading for row in sheet.rows if row.result}
    headings.sort(
        key=lambda each: (each in results, _LAST_COLUMNS.index(each) if each in _LAST_COLUMNS else -1)
    )
    if len(headings) > MOST_COLUMNS:
        raise TooLargeError
    start = 1 if sheet.kind == "parameters" else len(sheet.indices)
    sheet.columns = {heading: start + at for at, heading in enumerate(headings)}
