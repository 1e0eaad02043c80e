"""A memo as a web page."""

from __future__ import annotations

from tariff.documents.memos.model import Memo, pieces
from tariff.documents.pages.page import render

# What `memo_parts.html` needs, in any page that shows a memo's sections.
PARTS = {"pieces": pieces, "block_kind": lambda block: type(block).__name__, "most_memo_rows": 2_000}


def as_page(memo: Memo) -> str:
    return render("memo.html", memo=memo, **PARTS)
