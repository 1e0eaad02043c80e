"""lark's parse, with the place where each part stands.

lark's own loop, with `propagate_positions`, gives the same trees but takes several times as long.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from lark import Lark, Token, Tree, UnexpectedToken
from lark.grammar import Rule


class Parsed(Tree[Token]):
    """`outer` takes in the brackets and words around it that the tree leaves out."""

    start_pos: int | None = None
    end_pos: int | None = None
    outer: tuple[int | None, int | None] | None = None


class Parser:
    """Runs the lexer and tables of a `Lark` whose `tree_class` is `Parsed`."""

    def __init__(self, lark: Lark) -> None:
        self.lark = lark
        tables: Any = lark.parse_interactive("").parser_state.parse_conf
        self._actions, self._end = tables.states, tables.end_state
        # By identity, because a rule is slow to hash.
        self._reductions = {
            id(rule): (rule.origin.name, len(rule.expansion), None if _only_passes_on(rule) else build)
            for rule, build in tables.callbacks.items()
        }

    def parse(self, text: str, checked: Callable[[Iterator[Token]], Iterator[Token]]) -> Parsed:
        """The tokens pass through `checked`, one at a time: how each is read rests on those before it."""
        started: Any = self.lark.parse_interactive(text)
        states, parts, token = started.parser_state.state_stack, list[Parsed](), Token("$END", "", 0)
        for token in checked(started.lexer_thread.lex(started.parser_state)):
            self._take(token, states, parts)
        self._take(Token.new_borrow_pos("$END", "", token), states, parts)
        return parts[0]

    def _take(self, token: Token, states: list[int], parts: list[Any]) -> None:
        """Finish the rules that end before the token, and then shift it."""
        actions, kind = self._actions, token.type
        while states[-1] != self._end:
            if not (action := actions[states[-1]].get(kind)):
                raise UnexpectedToken(token, set())  # type: ignore[no-untyped-call]
            if isinstance(target := action[1], int):
                states.append(target)
                parts.append(token)
                return
            name, size, build = self._reductions[id(target)]
            if build:
                children = parts[len(parts) - size :]
                parts[len(parts) - size :] = [_placed(build(children), children)]
                states[len(states) - size :] = [actions[states[-size - 1]][name][1]]
            else:
                states[-1] = actions[states[-2]][name][1]


def _only_passes_on(rule: Rule) -> bool:
    """As `?sum: product` does. Two steps in three of a parse are of this kind."""
    if not rule.options.expand1 or rule.alias or any(rule.options.empty_indices) or len(rule.expansion) != 1:
        return False
    return not (rule.expansion[0].is_term or rule.expansion[0].name.startswith("_"))


def _placed(tree: Any, children: list[Any]) -> Any:
    if isinstance(tree, Parsed) and (first := _first_place(children)):
        last = _first_place(reversed(children)) or first
        if tree.outer is None:
            tree.start_pos, tree.end_pos = first[0], last[1]
        tree.outer = first[0], last[1]
    return tree


def _first_place(children: Iterable[Parsed | Token]) -> tuple[int | None, int | None] | None:
    for child in children:
        if isinstance(child, Token):
            return child.start_pos, child.end_pos
        if child.outer:
            return child.outer
    return None
