"""Each construct of the language in mathematical notation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape

from tariff.documents.pages.boxes import (
    SMALL,
    Box,
    fenced,
    flow,
    grid,
    led,
    row,
    sign,
    token,
    with_commas,
    word,
)
from tariff.documents.pages.symbols import Symbol, Symbols, place
from tariff_engine.core.functions import FUNCTIONS
from tariff_engine.syntax import tree
from tariff_engine.syntax.tree import Expr

_RANGE_ROOM = 56
_LEAST_ROOM = 40
_SIGNS = {"-": "\N{MINUS SIGN}", "*": "\N{MULTIPLICATION SIGN}", "==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_CHAINS = (("+", "-"), ("*",), ("and",), ("or",))
_OPERATORS = {"sum": "∑", "product": "∏"}
_STAND_INS = ("if_missing", "previous")  # their lookup has the place of the whole call
_MARKED = tree.Name | tree.Subscript | tree.Attribute | tree.Call | tree.Aggregate | tree.Allocate


def marked(box: Box, node: Expr) -> Box:
    return box._replace(markup=f'<mrow data-ref="{node.span.start}-{node.span.end}">{box.markup}</mrow>')


def subscripted(base: Box, key: Sequence[Box]) -> Box:
    if not key:
        return base
    script = row(*with_commas(key))
    return Box(f"<msub>{base.markup}{script.markup}</msub>", base.width + SMALL * script.width, script.tall)


def lettered(symbol: str, key: Sequence[Box] = (), style: str = "") -> Box:
    """What follows the first `_` of a symbol is an upright subscript, ahead of any indices."""
    base, _, script = symbol.partition("_")
    if not (base and script):
        return subscripted(token("mi", symbol, style), key)
    return subscripted(token("mi", base, style), [token("mi", script, "literal"), *key])


def _bare(node: Expr) -> Expr:
    while isinstance(node, tree.Group) and len(node.items) == 1:
        node = node.items[0]
    return node


def _operator(node: Expr) -> str | None:
    return node.operator if isinstance(node, tree.Binary) else None


def _would_absorb(operator: str, term: Expr) -> bool:
    """Whether a sum would seem to take in what follows it. A row of sums added together is clear."""
    is_sum = isinstance(term, tree.Aggregate) and term.name.name == "sum"
    return operator == "*" or (operator in ("+", "-") and not is_sum)


class Setter:
    """The author's brackets stay, unless a fraction's bar does their work. More are added where the
    notation would be unclear without them."""

    def __init__(self, links: Mapping[str, str], symbols: Symbols, steps: Mapping[str, str]) -> None:
        """`steps` gives the symbol of each step that has one."""
        self._links, self._symbols, self._steps = links, dict(symbols), steps
        self.used: dict[str, Symbol] = {}

    def equation(self, head: Box, value: Expr, room: float) -> Box:
        beside = self.set(value, room - head.width - 3)
        below = self.set(value, room - 5)
        if head.width < 16 or (beside == below and head.width + 3 + beside.width <= room):
            return led(row(head, sign("=")), beside)
        return grid([[head], [led(sign("="), below)]], "lines")

    def generator(self, generator: tree.Generator, room: float) -> Box:
        slots = row(*with_commas([self.set(slot, room) for slot in generator.slots]))
        source = self.set(generator.source, room - slots.width)
        pieces = [row(fenced(slots) if len(generator.slots) > 1 else slots, word("in"), source)]
        if generator.row:
            pieces.append(row(word("as"), token("mi", generator.row.name)))
        if generator.matching:
            names = row(*with_commas([token("mi", each.name) for each in generator.matching]))
            pieces.append(row(word("matching"), fenced(names) if generator.matching[1:] else names))
        if generator.condition:
            pieces.append(led(word("where"), self._closed(generator.condition, room - 7)))
        return flow(pieces, room)

    def set(self, node: Expr, room: float) -> Box:
        room = max(room, _LEAST_ROOM)
        box = self._symbol(node, room) or self._plain(node, room)
        return marked(box, node) if isinstance(node, _MARKED) else box

    def _symbol(self, node: Expr, room: float) -> Box | None:
        symbol = self._symbols.get(place(node.span))
        key: Sequence[Expr]
        match node:
            case tree.Name(name=name) if name in self._steps or name in self._steps.values():
                return lettered(self._steps.get(name, name))
            case _ if symbol is None:
                return None
            case tree.Name(name=name) if name in (symbol.text, symbol.target):
                key = ()
            case tree.Subscript():
                key = node.key
            case tree.Attribute(owner=tree.Subscript() as owner) if owner.name.name == symbol.target:
                key = owner.key
            case tree.Attribute():
                key = (node.owner,)
            case tree.Call(name=tree.Name(name=name)) if name in _STAND_INS:
                self._symbols[place(node.arguments[0].span)] = symbol
                return None
            case _:
                return None
        self.used.setdefault(symbol.text, symbol)
        return lettered(symbol.text, [self._closed(each, room) for each in key])

    def _plain(self, node: Expr, room: float) -> Box:
        match node:
            case tree.Number(unit=unit):
                digits = node.span.text[: unit.start - node.span.start if unit else None]
                number = token("mn", digits.strip().replace("_", "\N{NO-BREAK SPACE}"))
                return row(number, token("mtext", unit.text, "unit", space=0.5)) if unit else number
            case tree.Text() | tree.Date():
                return token("mi", node.span.text, "literal")
            case tree.Name():
                return self._name(node.name)
            case tree.Subscript():
                key = [self._closed(each, room) for each in node.key]
                return subscripted(self._name(node.name.name), key)
            case tree.Attribute():
                return row(self.set(node.owner, room), token("mi", f".{node.name.name}"))
            case tree.Same():
                return row(word("same", first=True), self.set(node.value, room))
            case tree.Group():
                return fenced(self._items(node.items, room))
            case tree.Listing():
                return fenced(self._items(node.items, room), "[]")
            case tree.Call(name=tree.Name(name=name)):
                if name in FUNCTIONS and FUNCTIONS[name].brackets and len(node.arguments) == 1:
                    return fenced(self.set(node.arguments[0], room - 2), FUNCTIONS[name].brackets)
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
        base, power = self.set(node.left, room - 3), self.set(_bare(node.right), room)
        is_plain = isinstance(node.left, tree.Number) and not node.left.unit
        if not (is_plain or isinstance(node.left, tree.Name | tree.Group)):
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
            box, following = self.set(term, room - 5), terms[at] if at < len(terms) else None
            if (
                (box.open and following and _would_absorb(*following))
                or (_operator(term) == "on" and following and node.operator in ("+", "-", "*"))
                or (node.operator == "or" and _operator(term) == "and")
                or (isinstance(term, tree.Unary) and term.operator == "not" and following)
            ):
                box = fenced(box)
            joint = word(operator) if operator[:1].isalpha() else sign(_SIGNS.get(operator, operator))
            pieces.append(led(joint, box) if operator else box)
        return flow(pieces, room)

    def _cases(self, node: tree.Cases, room: float) -> Box:
        values = [self._closed(value, room - 14) for _, value in node.branches]
        values += [self._closed(node.otherwise, room - 14)] if node.otherwise else []
        beside = room - max(value.width for value in values) - 4
        tests = [
            led(
                word("else if" if at else "if", True),
                self.set(condition, (beside if beside > 40 else room) - 12),
            )
            for at, (condition, _) in enumerate(node.branches)
        ]
        tests += [word("otherwise", True)] if node.otherwise else []
        if max(test.width for test in tests) <= beside:
            table = grid(list(zip(values, tests, strict=True)), "cases")
        else:
            results = [led(word("then", True), value) for value in values[: len(node.branches)]]
            pairs = zip(tests, [*results, *values[len(results) :]], strict=True)
            table = grid([[box] for pair in pairs for box in pair], "stacked cases")
        return row(token("mo", "{", space=3), table, style="drawn brace")

    def _aggregate(self, node: tree.Aggregate, room: float) -> Box:
        is_sum, head = node.name.name == "sum", token("mi", node.name.name, "function")
        if large := _OPERATORS.get(node.name.name):
            head = Box(f'<mo class="sum" largeop="false" movablelimits="false">{large}</mo>', 3)
        ranges = [self.generator(each, _RANGE_ROOM) for each in node.generators]
        under = grid([[each] for each in with_commas(ranges)], "ranges")
        markup = f"<munder>{head.markup}{under.markup}</munder>"
        operator = Box(markup, max(head.width, SMALL * under.width) + 1, True)
        body = self.set(node.body, room - operator.width)
        if isinstance(node.body, tree.Group) and not is_sum:  # such as the points of a curve
            return row(operator, body)._replace(open=bool(large))
        is_term = _operator(node.body) in (None, "*", "/", "^") and not isinstance(node.body, tree.Cases)
        if is_sum and is_term and not (body.tall and _operator(node.body) == "*"):
            return row(operator, body)._replace(open=True)
        return row(operator, fenced(body))._replace(open=bool(large))

    def _allocate(self, node: tree.Allocate, room: float) -> Box:
        among = row(*with_commas([self.set(name, room) for name in node.among]))
        pieces = [
            self._closed(node.total, room - 12),
            row(word("among"), among),
            row(word("by"), self.set(node.weight, room - 18)),
            *([row(word("capped at"), self.set(node.cap, room - 24))] if node.cap else []),
            row(word("rounded down to" if node.down else "rounded to"), self.set(node.step, room - 24)),
        ]
        return row(token("mi", "allocate", "function"), fenced(flow(pieces, room - 10)))
