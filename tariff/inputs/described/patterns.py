"""A layout's patterns: `*` is any text, `{}` the text to take, and `{date}` a date to take.

Arrow matches them, in time that grows only with the text, whatever the pattern.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

import pyarrow.compute as pc

from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.distinct import distinct, matching
from tariff_engine.tables.exact import Array
from tariff_engine.tables.layouts import BLANK
from tariff_engine.tables.raw import Cells

_DATE = (
    r"[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}|(?:19|20)[0-9]{6}"
    r"|[0-9]{1,2}[- ][a-z]{3,9}[- ][0-9]{4}|[a-z]{3,9} [0-9]{1,2},? [0-9]{4}"
)
_SIGNS = {"*": ".*?", "{}": "(?P<part>.+?)", "{date}": f"(?P<part>{_DATE})", " ": r"\s*"}


@lru_cache(1024)
def _expression(pattern: str) -> str:
    pieces = re.findall(r"\{\}|\{date\}|.", "" if pattern == BLANK else pattern.strip(), re.DOTALL)
    body = "".join(_SIGNS.get(piece) or f"\\x{{{ord(piece):x}}}" for piece in pieces)
    return rf"(?is)^\s*{body if '(?P<' in body else f'(?P<part>{body})'}\s*$"


def parts(pattern: str, texts: Sequence[str]) -> list[str | None]:
    """What it takes from each text, which is all of it if there is no `{}`; None if it does not fit."""
    found = pc.extract_regex(arrow_texts(texts), _expression(pattern)).to_pylist()
    return [each and each["part"].strip() for each in found]


def fits(patterns: Iterable[str], text: str) -> bool:
    return any(parts(_plain(pattern), [text])[0] is not None for pattern in patterns)


def rows_fitting(patterns: Iterable[str], column: Cells) -> Array:
    texts, codes = distinct(column)
    found = matching(texts, r"\b\B")
    for pattern in patterns:
        found = found | matching(texts, _expression(_plain(pattern)))
    return found.take(codes)


def _plain(pattern: str) -> str:
    return pattern.replace("{}", "*").replace("{date}", "*")
