"""The rows of a rule that one of its rows is set against, and how it stands among them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tariff_engine.compiler.checks.order.forms import Forms, Rows, check_rows, renamed
from tariff_engine.compiler.checks.order.orders import Key, check_key, check_tie_break, is_call, precedes
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.compiler.checks.timing import On, can_be_dated, finest_time
from tariff_engine.core import typed
from tariff_engine.core.typed import Expr
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing
from tariff_engine.syntax import tree

SHARE_TIES, ALL_TOGETHER = "share ties", "all together"


class Peers:
    """`options` are a call's further orders, `per(...)`, `all_rows(...)` and words in quotes."""

    def __init__(
        self,
        scope: Scope,
        node: tree.Call,
        order: tree.Expr,
        options: Sequence[tree.Expr],
        usage: str,
        *,
        descending: bool = False,
        may_share: bool = True,
    ) -> None:
        self.forms, self._scope = Forms(scope, node.span), scope
        if not scope.indices:
            cause = f"`{node.name.name}` compares the rows of a rule, and there are none here"
            refuse(node.span, cause, "Use it in the formula of a rule that has indices.")
        self._indices = scope.indices
        self._own = [check_key(scope, order, descending)]
        generators, groups, words = scope.declaration.generators, list[Expr](), set[str]()
        for option in options:
            if isinstance(option, tree.Text):
                words.add(_word(option, [ALL_TOGETHER, SHARE_TIES] if may_share else [ALL_TOGETHER]))
            elif isinstance(option, tree.Call) and is_call(scope, option, "per"):
                groups += scope.check_all(option.arguments)
            elif isinstance(option, tree.Call) and is_call(scope, option, "all_rows"):
                generators = _over_all_rows(generators, option)
            else:
                self._own.append(check_tie_break(scope, option, usage))
        self._check_grouping(node, bool(groups), ALL_TOGETHER in words)
        self.share_ties = SHARE_TIES in words
        rows = check_rows(self.forms, replace(scope, local={}), generators)[0]
        self._names = {own.name: peer.name for own, peer in zip(self._indices, rows.variables, strict=True)}
        self.keys = [Key(self.theirs(key.value), key.descending) for key in self._own]
        self._check_varies(order)
        self.rows = rows.where(*(self.forms.compare(self.theirs(each), "==", each) for each in groups))

    def theirs(self, value: Expr) -> Expr:
        """What a formula gives in a peer's row, under the version in force for that row."""
        if any(isinstance(each, typed.Allocate) for each in typed.walk(value)):
            refuse(value.span, "a share cannot be worked out here", "Give allocate(...) a rule of its own.")
        if can_be_dated(self._scope, value) and (time := self._date()):
            value = On(value.type, value.span, value, time)
        return renamed(value, self._names)

    def before(self) -> Rows:
        return self.rows.where(precedes(self.forms, self.keys, self._own))

    def after(self) -> Rows:
        return self.rows.where(precedes(self.forms, self._own, self.keys))

    def level(self) -> Rows:
        """This row, and those that tie with it."""
        pairs = zip(self.keys, self._own, strict=True)
        return self.rows.where(*(self.forms.compare(peer.value, "==", own.value) for peer, own in pairs))

    def tied(self) -> Rows:
        indices = (replace(index, span=self.forms.span) for index in self._indices)
        differs = [self.forms.compare(renamed(index, self._names), "!=", index) for index in indices]
        return self.level().where(self.forms.join("or", differs))

    def _date(self) -> Expr | None:
        dated = self._scope.declaration.dated
        return self._scope.check(dated) if dated else finest_time(self._indices)

    def _check_grouping(self, node: tree.Call, is_grouped: bool, is_together: bool) -> None:
        if is_grouped and is_together:
            refuse(node.span, f'per(...) and "{ALL_TOGETHER}" contradict each other', "Keep one.")
        if len(self._indices) > 1 and not (is_grouped or is_together):
            cause = f"this rule has several indices, so `{node.name.name}` must say which rows go together"
            first = self._indices[0].label
            refuse(node.span, cause, f'Add per({first}) to start afresh for each, or "{ALL_TOGETHER}".')

    def _check_varies(self, order: tree.Expr) -> None:
        if not self._own[0].value.variables & set(self._names):
            remedy = "Give what the rows are ordered by, such as their time. Check the order of the values."
            refuse(order.span, "this is the same in every row, so it cannot put them in order", remedy)


def _word(written: tree.Text, known: Sequence[str]) -> str:
    if written.value not in known:
        choices = listing((f'"{word}"' for word in known), "or")
        refuse(written.span, f"{written.span.text} has no meaning here", f"Write {choices}.")
    return written.value


def _over_all_rows(generators: Sequence[tree.Generator], option: tree.Call) -> tuple[tree.Generator, ...]:
    """The rule's generators, with `all_rows(table)` in place of the table."""

    def is_meant(source: tree.Expr) -> bool:
        if isinstance(source, tree.Call) and source.name.name in ("in_period", "all_rows"):
            source = source.arguments[0]
        return source.span.text == option.arguments[0].span.text

    if not any(is_meant(each.source) for each in generators):
        cause = f"this rule does not range over `{option.arguments[0].span.text}`"
        refuse(option.span, cause, "Name a table that stands after `in` in the rule's [ ].")
    return tuple(replace(each, source=option) if is_meant(each.source) else each for each in generators)
