"""Formulas as MathML, from the syntax tree, so that a reader sees what the author wrote.

Each name, lookup, column, call and total has `data-ref="START-END"`: its offsets in the rule file, which
are those of its typed node's `span`. A page can put a value there.
"""

from __future__ import annotations

from collections.abc import Mapping

from markupsafe import Markup

from tariff.documents.pages.boxes import Box, flow, token, with_commas
from tariff.documents.pages.expressions import Setter, marked, subscripted
from tariff_engine.syntax import tree
from tariff_engine.syntax.tree import CONDITION_KINDS, Declaration

ROOM = 110  # letters in a line that fits a printed page


def typeset(declared: Declaration, links: Mapping[str, str] | None = None, room: float = ROOM) -> Markup:
    """The formula, then its steps and what it ranges over. A name in `links` leads to that address."""
    setter = Setter(links or {})
    lines: list[tuple[str, Box]] = []
    if declared.body and declared.kind in CONDITION_KINDS:
        lines.append(("", setter.set(declared.body, room)))
    elif declared.body:
        slots = [slot for each in declared.generators for slot in each.slots]
        indices = [token("mi", s.name) for s in slots if isinstance(s, tree.Name) and s.name != "_"]
        head = subscripted(token("mi", declared.name.name, "defined"), indices)
        lines.append(("", setter.equation(head, declared.body, room)))
    for at, (name, value) in enumerate(declared.steps):
        head = marked(token("mi", name.name, "defined"), name)
        lines.append(("" if at else "with", setter.equation(head, value, room - 8)))
    if declared.generators:
        ranges = [setter.generator(each, room - 8) for each in declared.generators]
        lines.append(("for each", flow(with_commas(ranges), room - 8)))
    for label, note in (("dated", declared.dated), ("party", declared.party)):
        if note:
            lines.append((label, setter.set(note, room - 8)))
    own_line = 1 if declared.body else 0
    parts = (
        (_label(label, box) if at >= own_line else "") + _math(box, at < own_line)
        for at, (label, box) in enumerate(lines)
    )
    return Markup(f'<div class="formula">{"".join(parts)}</div>' if lines else "")


def _label(text: str, box: Box) -> str:
    return f'<span class="label{" top" if box.tall else ""}">{text}</span>'


def _math(box: Box, whole: bool) -> str:
    style = ' class="whole"' if whole else ""
    return f'<math displaystyle="true"{style}>{box.markup}</math>'
