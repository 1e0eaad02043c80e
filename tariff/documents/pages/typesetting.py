"""Formulas as MathML, from the syntax tree, so that a reader sees what the author wrote.

Each name, lookup, column, call and total has `data-ref="START-END"`: its offsets in the rule file, which
are those of its typed node's `span`. A page can put a value there.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from tariff.documents.pages.boxes import Box, fenced, flow, row, token, with_commas
from tariff.documents.pages.expressions import Setter, lettered, marked, subscripted
from tariff.documents.pages.symbols import Symbol, Symbols, own_symbol
from tariff_engine.syntax import tree
from tariff_engine.syntax.tree import CONDITION_KINDS, Declaration

ROOM = 110  # letters in a line that fits a printed page


def typeset(
    declared: Declaration,
    links: Mapping[str, str] | None = None,
    room: float = ROOM,
    symbols: Symbols | None = None,
    where: bool = True,
) -> Markup:
    """The formula, then its steps, what it ranges over and, with `where`, what its symbols stand for.

    A name in `links` leads to that address.
    """
    steps = dict(declared.step_symbols)
    setter = Setter(links or {}, symbols or {}, steps)
    lines: list[tuple[str, Box]] = []
    if declared.body and declared.kind in CONDITION_KINDS:
        lines.append(("", setter.set(declared.body, room)))
    elif declared.body:
        lines.append(("", setter.equation(_head(declared), declared.body, room)))
    for at, (name, value) in enumerate(declared.steps):
        step = lettered(steps[name.name], style="defined") if name.name in steps else None
        head = marked(step or token("mi", name.name, "defined"), name)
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
    own = {declared.symbol: own_symbol(declared)._replace(about="")} if declared.symbol else {}
    meanings = setter.used | own | {text: Symbol(text, name) for name, text in steps.items()}
    listed = _where([meanings[text] for text in own | meanings], links or {}) if where and meanings else ""
    return Markup(f'<div class="formula">{"".join(parts)}{listed}</div>' if lines else "")


def _head(declared: Declaration) -> Box:
    name = token("mi", declared.name.name, "defined")
    if declared.kind == "function":
        arguments = [token("mi", argument.name) for argument, _ in declared.arguments]
        return row(name, fenced(row(*with_commas(arguments or [token("mi", "")]))))
    slots = [slot for each in declared.generators for slot in each.slots]
    indices = [token("mi", s.name) for s in slots if isinstance(s, tree.Name) and s.name != "_"]
    return lettered(declared.symbol, indices, "defined") if declared.symbol else subscripted(name, indices)


def _where(symbols: Sequence[Symbol], links: Mapping[str, str]) -> str:
    entries = []
    for each in symbols:
        name = Markup("<code>{}</code>").format(".".join(filter(None, (each.target, each.column))))
        if each.target in links:
            name = Markup('<a href="{}" tabindex="-1">{}</a>').format(links[each.target], name)
        unit, about = f" ({each.unit})" if each.unit else "", f": {each.about}" if each.about else ""
        entries.append(f"<dt>{_math(lettered(each.text), False)}</dt><dd>{name + unit + about}</dd>")
    return f'<span class="label">where</span><dl class="where">{"".join(entries)}</dl>'


def _label(text: str, box: Box) -> str:
    return f'<span class="label{" top" if box.tall else ""}">{text}</span>'


def _math(box: Box, whole: bool) -> str:
    style = ' class="whole"' if whole else ""
    return f'<math displaystyle="true"{style}>{box.markup}</math>'
