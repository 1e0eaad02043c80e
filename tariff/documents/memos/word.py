"""A memo as a Word file."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence
from textwrap import shorten
from typing import Any, assert_never

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.shared import Pt

from tariff.documents.memos.model import Block, Cell, Facts, Formula, Heading, Memo, Table, pieces, plain
from tariff.documents.memos.word_styles import TEXT_WIDTH, element, set_up

MOST_ROWS = 300
_KEPT_WHOLE = 12  # a table of no more rows is not split between pages
_LETTER, _PADDING, _LABELS = 5.4, 14, 110  # in points
_KEPT_ON_A_LINE, _LONGEST_WORD, _WIDEST = 16, 24, 70  # in letters
_MARKS = {"del": "Deleted", "ins": "Inserted"}


def as_docx(memo: Memo, stamp: str) -> bytes:
    document = docx.Document()
    set_up(document)
    _describe(document, memo)
    opening = [("Title", memo.kind), ("Subtitle", memo.subject), ("Result", memo.headline)]
    for style, text in (*opening, *(("Caution", caution) for caution in memo.cautions)):
        _fill(document.add_paragraph(), style, text)
    for section in memo.sections:
        _fill(document.add_paragraph(), "Heading1", section.title)
        after_table = False
        for block in section.blocks:
            if after_table and isinstance(block, Table | Facts):  # Word joins tables that touch
                _fill(document.add_paragraph(), "TableText", None)
            _add(document, block)
            after_table = isinstance(block, Table | Facts)
    return _packed(document, stamp)


def _describe(document: Any, memo: Memo) -> None:
    properties, package = document.core_properties, document.part.package
    properties.title, properties.author, properties.comments = plain(memo.title)[:255], "", ""
    for date in properties._element.xpath("dcterms:created | dcterms:modified"):  # the template's own
        date.getparent().remove(date)
    for key, relation in list(package.rels.items()):
        if relation.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            del package.rels[key]
    footer = document.sections[0].footer.paragraphs[0]
    footer.add_run(shorten(plain(memo.title), 95, placeholder="..."))
    for words, field in (("\tPage ", "PAGE"), (" of ", "NUMPAGES")):
        footer.add_run(words)
        footer._p.append(element("fldSimple", f'w:instr="{field}"', "<w:r><w:t>1</w:t></w:r>"))


def _fill(paragraph: Any, style: str, cell: Cell, strong: bool = False) -> None:
    """Styles are set by id, as python-docx's search by name takes most of a long table's time."""
    paragraph._p.style = style
    for mark, text in pieces(cell):
        run = paragraph.add_run(text)
        if mark or strong:
            run._r.style = _MARKS.get(mark, "Strong")


def _add(document: Any, block: Block) -> None:
    match block:
        case str():
            _fill(document.add_paragraph(), "BodyText", block)
        case Heading():
            _fill(document.add_paragraph(), "Heading2", block.text)
        case Formula():
            _fill(document.add_paragraph(), "Formula", block.text)
        case Facts():
            grid = _grid(document, "MemoFacts", [_LABELS, TEXT_WIDTH - _LABELS], "")
            for row in block.rows:
                _row(grid, row, ["TableLabel", "TableText"])
        case Table():
            _table(document, block)
        case _:
            assert_never(block)


def _table(document: Any, table: Table) -> None:
    rows = [table.headings, *table.rows[:MOST_ROWS], *filter(None, [table.total])]
    numeric, last = table.numeric, len(rows) - 1
    look = f'w:firstRow="1" w:lastRow="{int(bool(table.total))}"'
    grid = _grid(document, "MemoTable", _widths(rows, numeric), look)
    styles = ["TableNumber" if is_number else "TableText" for is_number in numeric]
    for at, cells in enumerate(rows):
        stays = at < last and (last <= _KEPT_WHOLE or at in (0, last - 1))
        row = _row(grid, cells, styles, strong=at == 0 or (at == last and bool(table.total)), stays=stays)
        if at == 0:
            row._tr.get_or_add_trPr().append(element("tblHeader"))
    for note in table.notes(MOST_ROWS):
        _fill(document.add_paragraph(), "TableNote", note)


def _grid(document: Any, style: str, widths: Sequence[float], look: str) -> Any:
    grid = document.add_table(0, len(widths))
    grid.autofit, properties = False, grid._tbl.tblPr
    properties.style = style
    properties.replace(properties.xpath("w:tblLook")[0], element("tblLook", look))
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = Pt(width)
    return grid


def _row(
    grid: Any, cells: Sequence[Cell], styles: Sequence[str], strong: bool = False, stays: bool = False
) -> Any:
    """A row that `stays` is on the same page as the next."""
    row = grid.add_row()
    row._tr.get_or_add_trPr().append(element("cantSplit"))
    for box, cell, style in zip(row.cells, cells, styles, strict=True):
        paragraph = box.paragraphs[0]
        _fill(paragraph, style, cell, strong)
        if stays:
            paragraph.paragraph_format.keep_with_next = True
    return row


def _widths(rows: Sequence[Sequence[Cell]], numeric: Sequence[bool]) -> list[float]:
    """No number or word is broken. The room that is left goes to the columns that would wrap most."""
    least, wanted = [], []
    for column, is_number in zip(zip(*rows, strict=True), numeric, strict=True):
        texts = [plain(cell) for cell in column]
        word = max((len(word) for text in texts for word in text.split()), default=1)
        longest = max(*map(len, texts), 1)
        word = longest if longest <= _KEPT_ON_A_LINE and not is_number else word
        least.append((word if is_number else min(word, _LONGEST_WORD)) * _LETTER + _PADDING)
        wanted.append(min(longest, _WIDEST) * _LETTER + _PADDING)
    spare, short = TEXT_WIDTH - sum(least), sum(wanted) - sum(least)
    share = min(max(spare / short, 0), 1) if short > 0 else 0
    widths = [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]
    return [width * TEXT_WIDTH / sum(widths) for width in widths]


def _packed(document: Any, stamp: str) -> bytes:
    """Zipped again without the time of day, so that the same memo has the same bytes."""
    saved, packed = io.BytesIO(), io.BytesIO()
    document.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(packed, "w") as target:
        target.comment = stamp.encode()
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
