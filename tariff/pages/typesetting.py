"""Formulas as MathML, from the syntax tree, so that a reader sees what the author wrote.

Each name, lookup, column, call and total has `data-ref="START-END"`: its offsets in the rule file, which
are those of its typed node's `span`. A page can put a value there.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape

from markupsafe import Markup

from tariff.pages.boxes import SMALL, Box, fenced, flow, grid, row, sign, token, width, with_commas, word
from tariff_engine.syntax import tree
from tariff_engine.syntax.tree import CONDITION_KINDS, Declaration, Expr

ROOM = 100  # letters in a line that fits a printed page
_SIGNS = {"-": "\N{MINUS SIGN}", "*": "\N{MULTIPLICATION SIGN}", "==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_CHAINS = (("+", "-"), ("*",), ("and",), ("or",))
_SIGMA = Box('<mo class="sum" largeop="false" movablelimits="false">∑</mo>', 3)
_MARKED = tree.Name | tree.Subscript | tree.Attribute | tree.Call | tree.Aggregate | tree.Allocate


def typeset(declared: Declaration, links: Mapping[str, str] | None = None, room: float = ROOM) -> Markup:
    """The formula, then its steps and what it ranges over. A name in `links` leads to that address."""
    setter = _Setter(links or {})
    lines: list[tuple[str, Box]] = []
    if declared.body and declared.kind in CONDITION_KINDS:
        lines.append(("", setter.set(declared.body, room)))
    elif declared.body:
        slots = [slot for each in declared.generators for slot in each.slots]
        indices = [token("mi", s.name) for s in slots if isinstance(s, tree.Name) and s.name != "_"]
        head = _subscripted(token("mi", declared.name.name, "defined"), indices)
        lines.append(("", setter.equation(head, declared.body, room)))
    for at, (name, value) in enumerate(declared.steps):
        head = _marked(token("mi", name.name, "defined"), name)
        lines.append(("" if at else "with", setter.equation(head, value, room - 8)))
    if declared.generators:
        ranges = [setter.generator(each, room - 8) for each in declared.generators]
        lines.append(("for each", flow(with_commas(ranges), room - 8)))
    for label, note in (("dated", declared.dated), ("party", declared.party)):
        if note:
            lines.append((label, setter.set(note, room - 8)))
    own_line = 1 if declared.body else 0
    parts = (
        (f'<span class="label">{label}</span>' if at >= own_line else "") + _math(box, at < own_line)
        for at, (label, box) in enumerate(lines)
    )
    return Markup(f'<div class="formula">{"".join(parts)}</div>' if lines else "")


def typeset_expression(node: Expr, room: float = ROOM) -> Markup:
    return Markup(f'<div class="formula">{_math(_Setter({}).set(node, room), True)}</div>')


def _math(box: Box, whole: bool) -> str:
    style = ' class="whole"' if whole else ""
    return f'<math displaystyle="true"{style}>{box.markup}</math>'


def _marked(box: Box, node: Expr) -> Box:
    return box._replace(markup=f'<mrow data-ref="{node.span.start}-{node.span.end}">{box.markup}</mrow>')


def _subscripted(base: Box, key: Sequence[Box]) -> Box:
    if not key:
        return base
    script = row(*with_commas(key))
    return Box(f"<msub>{base.markup}{script.markup}</msub>", base.width + SMALL * script.width, script.tall)


def _bare(node: Expr) -> Expr:
    while isinstance(node, tree.Group) and len(node.items) == 1:
        node = node.items[0]
    return node


def _operator(node: Expr) -> str | None:
    return node.operator if isinstance(node, tree.Binary) else None


class _Setter:
    """The author's brackets stay, unless a fraction's bar does their work. More are added where the
    notation would be unclear without them."""

    def __init__(self, links: Mapping[str, str]) -> None:
        self._links = links

    def equation(self, head: Box, value: Expr, room: float) -> Box:
        beside = self.set(value, room - head.width - 3)
        below = self.set(value, room - 5)
        if head.width < 16 or (beside == below and head.width + 3 + beside.width <= room):
            return row(head, sign("="), beside)
        return grid([[head], [row(sign("="), below)]], "lines")

    def generator(self, generator: tree.Generator, room: float) -> Box:
        slots = row(*with_commas([self.set(slot, room) for slot in generator.slots]))
        source = self.set(generator.source, room - slots.width)
        pieces = [row(fenced(slots) if len(generator.slots) > 1 else slots, word("in"), source)]
        if generator.condition:
            pieces.append(row(word("where"), self._closed(generator.condition, room - 7)))
        return flow(pieces, room)

    def set(self, node: Expr, room: float) -> Box:
        box = self._unmarked(node, max(room, 30))
        return _marked(box, node) if isinstance(node, _MARKED) else box

    def _unmarked(self, node: Expr, room: float) -> Box:
        match node:
            case tree.Number(unit=unit):
                digits = node.span.text[: unit.start - node.span.start if unit else None]
                number = token("mn", digits.strip().replace("_", "\N{NO-BREAK SPACE}"))
                return row(number, token("mtext", unit.text, "unit", space=0.5)) if unit else number
            case tree.Text() | tree.Date():
                return token("mtext", node.span.text, "literal")
            case tree.Name():
                return self._name(node.name)
            case tree.Subscript():
                key = [self._closed(each, room) for each in node.key]
                return _subscripted(self._name(node.name.name), key)
            case tree.Attribute():
                return row(self.set(node.owner, room), token("mi", f".{node.name.name}"))
            case tree.Same():
                return row(word("same", first=True), self.set(node.value, room))
            case tree.Group():
                return fenced(self._items(node.items, room))
            case tree.Listing():
                return fenced(self._items(node.items, room), "[]")
            case tree.Call(name=tree.Name(name="abs"), arguments=(operand,)):
                return fenced(self.set(operand, room - 2), "||")
            case tree.Call(name=tree.Name(name=name)):
                arguments = self._items(node.arguments, room - len(name))
                return row(token("mi", name, "function"), fenced(arguments))
            case tree.Unary(operator="not"):
                operand_box = self.set(node.operand, room - 5)
                return row(word("not", True), fenced(operand_box) if _operator(node.operand) else operand_box)
            case tree.Unary():
                return row(token("mo", _SIGNS["-"]), self.set(node.operand, room - 1))
            case tree.Binary(operator="/"):
                return self._fraction(node, room)
            case tree.Binary(operator="^"):
                return self._power(node, room)
            case tree.Binary():
                return self._chain(node, room)
            case tree.Cases():
                return self._cases(node, room)
            case tree.Aggregate():
                return self._aggregate(node, room)
            case tree.Allocate():
                return self._allocate(node, room)
        raise TypeError(f"cannot typeset {type(node).__name__}")

    def _name(self, name: str) -> Box:
        if name not in self._links:
            return token("mi", name)
        return Box(
            f'<mi><a href="{escape(self._links[name])}" tabindex="-1">{escape(name)}</a></mi>', len(name)
        )

    def _closed(self, node: Expr, room: float) -> Box:
        """A brace has no end, so cases need brackets wherever something may follow them."""
        box = self.set(node, room)
        return fenced(box) if isinstance(node, tree.Cases) else box

    def _items(self, items: Sequence[Expr], room: float) -> Box:
        each = self._closed if len(items) > 1 else self.set
        return flow(with_commas([each(item, room - 3) for item in items]), room - 2, "items")

    def _fraction(self, node: tree.Binary, room: float) -> Box:
        parts = []
        for side in map(_bare, (node.left, node.right)):
            box = self.set(side, room - 3)
            parts.append(fenced(box) if _operator(side) == "/" else box)
        above, below = parts
        return Box(f"<mfrac>{above.markup}{below.markup}</mfrac>", max(above.width, below.width) + 1, True)

    def _power(self, node: tree.Binary, room: float) -> Box:
        base, power = self.set(node.left, room - 3), self.set(node.right, room)
        if not isinstance(node.left, tree.Name | tree.Group):
            base = fenced(base)
        return Box(f"<msup>{base.markup}{power.markup}</msup>", base.width + power.width, base.tall)

    def _chain(self, node: tree.Binary, room: float) -> Box:
        """Operands joined by signs of one rank. A line breaks before a sign."""
        rank = next((each for each in _CHAINS if node.operator in each), ())
        terms, left = [(node.operator, node.right)], node.left
        while isinstance(left, tree.Binary) and left.operator in rank:
            terms.insert(0, (left.operator, left.right))
            left = left.left
        pieces = []
        for at, (operator, term) in enumerate([("", left), *terms]):
            box = self.set(term, room - 5)
            if (
                (box.open and node.operator == "*" and at < len(terms))
                or (node.operator == "or" and _operator(term) == "and")
                or (isinstance(term, tree.Unary) and term.operator == "not" and at < len(terms))
            ):
                box = fenced(box)
            joint = word(operator) if operator[:1].isalpha() else sign(_SIGNS.get(operator, operator))
            # `infix`, because a sign that starts a row would be spaced as a prefix
            joint = joint._replace(markup=joint.markup.replace("<mo>", '<mo form="infix">'))
            pieces.append(row(joint, box) if operator else box)
        return flow(pieces, room)

    def _cases(self, node: tree.Cases, room: float) -> Box:
        values = [self._closed(value, room - 14) for _, value in node.branches]
        values += [self._closed(node.otherwise, room - 14)] if node.otherwise else []
        beside = room - max(value.width for value in values) - 4
        tests = [
            row(
                word("else if" if at else "if", True),
                self.set(condition, (beside if beside > 40 else room) - 12),
            )
            for at, (condition, _) in enumerate(node.branches)
        ]
        tests += [word("otherwise", True)] if node.otherwise else []
        if max(test.width for test in tests) <= beside:
            table = grid(list(zip(values, tests, strict=True)), "cases")
        else:
            table = grid([[box] for pair in zip(tests, values, strict=True) for box in pair], "stacked cases")
        return row(token("mo", "{", space=3), table, style="drawn brace")

    def _aggregate(self, node: tree.Aggregate, room: float) -> Box:
        is_sum = node.name.name == "sum"
        head = _SIGMA if is_sum else token("mi", node.name.name, "function")
        under_room = min(room / SMALL, 56)
        body = self.set(node.body, room - 5)
        ranges = [
            self.generator(each, max(min(under_room, (room - body.width) / SMALL), 44))
            for each in node.generators
        ]
        under = grid([[each] for each in with_commas(ranges)], "ranges")
        markup = f"<munder>{head.markup}{under.markup}</munder>"
        operator = Box(markup, max(head.width, SMALL * under.width) + 1, True)
        is_term = _operator(node.body) in (None, "*", "/", "^") and not isinstance(node.body, tree.Cases)
        if is_sum and is_term and width([operator, body]) <= room and 'class="lines"' not in body.markup:
            return row(operator, body)._replace(open=True)
        return flow([operator, fenced(body)], room)._replace(open=is_sum)

    def _allocate(self, node: tree.Allocate, room: float) -> Box:
        among = row(*with_commas([self.set(name, room) for name in node.among]))
        pieces = [
            self._closed(node.total, room - 12),
            row(word("among"), among),
            row(word("by"), self.set(node.weight, room - 18)),
            row(word("rounded to"), self.set(node.step, room - 24)),
        ]
        return row(token("mi", "allocate", "function"), fenced(flow(pieces, room - 10)))
