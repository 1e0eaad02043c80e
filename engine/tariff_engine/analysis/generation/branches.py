"""The branches of `if` and `when`, so that those which nothing took can be listed."""

from __future__ import annotations

import re
from collections.abc import Iterator

from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Span
from tariff_engine.tables.schema import plain_name

Branch = tuple[Span, int]  # the cases, and a position among them; the same in every version


def branches(program: Program, book: str) -> Iterator[tuple[Branch, str, Span]]:
    """Each that the book's own files hold, with its rule and the value that it gives."""
    for name, rule in program.rules.items():
        for node in typed.walk(*(part for part in rule.parts if part.declaration.book == book)):
            # `previous` and the guards on versions are cases too, which no author wrote.
            if isinstance(node, typed.Cases) and re.match(r"[(\s]*(if|when)\b", node.span.text):
                values = [*(value for _, value in node.branches), node.otherwise]
                for position, value in enumerate(values):
                    if value:
                        yield (node.span, position), plain_name(name), value.span
