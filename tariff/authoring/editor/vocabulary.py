"""The words of the language, and the tokens of a text that need not parse."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from tariff.authoring.editor.results import Token
from tariff_engine.compiler.checks.calendar_calls import CALENDAR_FUNCTIONS
from tariff_engine.compiler.checks.functions import LOWERED
from tariff_engine.compiler.checks.order.curves import SHAPES
from tariff_engine.compiler.checks.order.orders import DIRECTIONS
from tariff_engine.compiler.checks.references import BUILT_IN_NAMES
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.functions import FUNCTIONS
from tariff_engine.syntax.parser import keywords
from tariff_engine.syntax.tree import CONDITION_KINDS
from tariff_engine.values import grains
from tariff_engine.values.types import NAMED_KINDS
from tariff_engine.values.units import BUILT_IN

USAGES = {
    **{name: f"{name}(x[t] for t in table)" for name in AGGREGATES},
    **{name: f"{name}(time)" for name in CALENDAR_FUNCTIONS},
    **{name: f"{name}(first, last)" for name in grains.ALL_SETS},
    **{name: f"{name}((p.x, p.y) for p in points)" for name in SHAPES},
    **{name: f"{name}(order)" for name in DIRECTIONS},
    **{name: each.usage for name, each in FUNCTIONS.items()},
    **{name: each.usage for name, each in LOWERED.items()},
    "all_rows": "all_rows(table)",
    "allocate": "allocate(total among index by weight rounded to 0.01 USD)",
    "in_period": "in_period(table)",
    "intervals": "intervals(15 min)",
    "per": "per(index)",
    "solve": "solve(formula)",
    "union": "union(a, b)",
}

_TOKEN = re.compile(
    r"(?P<row>^[ \t]*\|.*)|(?P<description>^[ \t]*##.*)|(?P<comment>#.*)"
    r'|(?P<text>"(?:[^"\n]|"")*"?|“[^”\n]*”?)|(?P<date>[0-9]{4}-[0-9]{2}-[0-9]{2}\b)'
    r"|(?P<number>[0-9][0-9_]*(?:\.[0-9]+)?)|(?P<name>[^\W\d]\w*|%)|(?P<operator>[<>=!]=|<>|\S)",
    re.MULTILINE,
)
_UNIT = re.compile(r"(?:1/)?(?:[^\W\d]\w*|%)(?:[/^-]\w+)*")
_CONDITION = re.compile(rf"\s*(?:replace\s+)?(?:{'|'.join(CONDITION_KINDS)})\s")
OPENING = {"rule", "parameter", "function", "set", "table", "source", "repeal", "replace", "amend"}
OPENING |= set(CONDITION_KINDS)


@cache
def words() -> dict[str, tuple[str, ...]]:
    found = {
        "keywords": keywords(),
        "functions": set(USAGES),
        "units": set(BUILT_IN),
        "types": set(NAMED_KINDS),
        "constants": {*BUILT_IN_NAMES, *grains.ALL_SETS} - {"_"},
    }
    return {kind: tuple(sorted(each)) for kind, each in found.items()}


def tokens(text: str) -> Iterator[Token]:
    at, before, last_end, is_condition = 0, "", 0, False  # `before` is the last token, or for a number "0"
    while match := _TOKEN.search(text, at):
        kind, word, at = match.lastgroup or "", match[0].lstrip(), match.end()
        start = at - len(word)
        is_first = not before or "\n" in text[last_end:start]
        opens = word in OPENING and (is_first or before in ("replace", "amend"))
        if opens and is_first:
            is_condition = bool(_CONDITION.match(text, start))
        is_keyword = word in words()["keywords"] and (opens or word not in OPENING)
        wants_unit = (before == ":" and not is_condition) or (before == "0" and not is_first)
        if wants_unit and not is_keyword and (unit := _UNIT.match(text, start)):
            kind, at = "type", unit.end()
        elif kind == "name" and before == ".":
            kind = "column"
        elif kind == "name" and is_keyword:
            kind = "keyword"
        elif kind == "name" and text.startswith("(", at):
            kind = "function"
        yield Token(start, at, kind)
        before, last_end = "0" if kind == "number" else word, at


def code_only(text: str) -> str:
    """With blanks for comments and table rows, and nothing within quotes. No character changes its place."""

    def blank(match: re.Match[str]) -> str:
        if match.lastgroup == "text":
            return '"' * len(match[0])
        return " " * len(match[0]) if match.lastgroup in ("row", "description", "comment") else match[0]

    return _TOKEN.sub(blank, text)
