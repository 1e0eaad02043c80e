"""Where each part of a parse stands. lark's `propagate_positions` gives the same, but slowly."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

from lark import Lark, Token, Tree
from lark.grammar import Rule

Reduce = Callable[[list[Any]], Any]


class Parsed(Tree[Token]):
    """`outer` takes in the brackets and words around it that the tree leaves out."""

    start_pos: int | None = None
    end_pos: int | None = None
    outer: tuple[int | None, int | None] | None = None


def with_positions(parser: Lark) -> Lark:
    """Of a parser whose `tree_class` is `Parsed`."""
    callbacks: dict[Any, Reduce] = parser.parse_interactive("").parser_state.parse_conf.callbacks
    for rule in parser.rules:
        callbacks[rule] = itemgetter(0) if _only_passes_on(rule) else _placing(callbacks[rule])
    return parser


def _only_passes_on(rule: Rule) -> bool:
    """As `?sum: product` does. Two steps in three of a parse are of this kind."""
    if not rule.options.expand1 or rule.alias or any(rule.options.empty_indices) or len(rule.expansion) != 1:
        return False
    return not (rule.expansion[0].is_term or rule.expansion[0].name.startswith("_"))


def _placing(reduce: Reduce) -> Reduce:
    def placed(children: list[Any]) -> Any:
        tree = reduce(children)
        if isinstance(tree, Parsed) and (first := _first_place(children)):
            last = _first_place(reversed(children)) or first
            if tree.outer is None:
                tree.start_pos, tree.end_pos = first[0], last[1]
            tree.outer = first[0], last[1]
        return tree

    return placed


def _first_place(children: Iterable[Parsed | Token]) -> tuple[int | None, int | None] | None:
    for child in children:
        if isinstance(child, Token):
            return child.start_pos, child.end_pos
        if child.outer:
            return child.outer
    return None
