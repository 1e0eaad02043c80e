"""A memo as a web page."""

from __future__ import annotations

from markupsafe import Markup

from tariff.documents.memos.model import Memo, Section, pieces, plain
from tariff.documents.pages.page import render

MOST_ROWS = 2_000


def as_page(memo: Memo) -> str:
    return render("memo.html", memo=memo, plain=plain, section_html=section_html)


def section_html(section: Section) -> Markup:
    """For any page that has `memo.css`."""
    blocks = [(type(block).__name__, block) for block in section.blocks]
    return Markup(
        render("memo_section.html", title=section.title, blocks=blocks, pieces=pieces, most_rows=MOST_ROWS)
    )
