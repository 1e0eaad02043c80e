"""An order of rows, such as `highest(load), earliest(hour)`, and the row that comes first in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tariff_engine.compiler.checks.agreement import describe, expect_ordered
from tariff_engine.compiler.checks.order.forms import Forms, Rows, check_rows
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core.typed import Expr
from tariff_engine.support.mistakes import refuse
from tariff_engine.syntax import tree

# Whether the greatest comes first, and whether the word is one for times.
DIRECTIONS = {
    "highest": (True, False),
    "lowest": (False, False),
    "latest": (True, True),
    "earliest": (False, True),
}
BREAK_TIES = "Add a further order, such as earliest(time) or lowest(number)"


class Key(NamedTuple):
    value: Expr
    descending: bool


def is_call(scope: Scope, written: tree.Expr, *names: str) -> bool:
    """Whether it uses one of these words, and not a function of the rulebook's that has the same name."""
    if not (isinstance(written, tree.Call) and written.name.name in names):
        return False
    declared = scope.catalog.declarations.get(written.name.name)
    return declared is None or declared.kind != "function"


def check_key(scope: Scope, written: tree.Expr, descending: bool) -> Key:
    """`descending` applies unless a word says otherwise."""
    if not (isinstance(written, tree.Call) and is_call(scope, written, *DIRECTIONS)):
        value = scope.check(written)
        expect_ordered(value, "an order")
        return Key(value, descending)
    word = written.name.name
    if len(written.arguments) > 1:
        refuse(written.span, f"`{word}` takes one value", f"Write {word}(a), {word}(b).")
    descending, is_time = DIRECTIONS[word]
    value = scope.check(written.arguments[0])
    expect_ordered(value, f"`{word}`")
    if value.type.is_time != is_time:
        other = next(name for name, meaning in DIRECTIONS.items() if meaning == (descending, not is_time))
        refuse(written.span, f"`{word}` does not suit what is {describe(value.type)}", f"Write {other}(...).")
    return Key(value, descending)


def check_tie_break(scope: Scope, written: tree.Expr, usage: str) -> Key:
    if not is_call(scope, written, *DIRECTIONS):
        remedy = f"To break ties, put earliest, latest, highest or lowest around it. The form is {usage}."
        refuse(written.span, "this does not say which row comes first", remedy)
    return check_key(scope, written, False)


def precedes(forms: Forms, one: Sequence[Key], other: Sequence[Key]) -> Expr:
    left, right = one[0].value, other[0].value
    ahead = forms.compare(left, ">" if one[0].descending else "<", right)
    if len(one) == 1:
        return ahead
    level = forms.join("and", [forms.compare(left, "==", right), precedes(forms, one[1:], other[1:])])
    return forms.join("or", [ahead, level])


def first_value(rows: Rows, keys: Sequence[Key], value: Expr) -> Expr:
    """`value` in the row that comes first. Rows may tie for first only if they agree on it."""
    forms = rows.forms
    for key in keys:
        best = forms.named("first in order", rows.total("max" if key.descending else "min", key.value))
        rows = rows.where(forms.compare(key.value, "==", best))
    operator = "any" if value.type.kind == "boolean" else "min"
    found = forms.named("value there", rows.total(operator, value))
    cause = "rows tie here, and they give different values"
    return forms.unless(
        rows.where(forms.compare(value, "!=", found)).any(),
        cause,
        f"{BREAK_TIES}.",
        rows.total(operator, value, "the value in the row found"),
    )


def at_extreme(scope: Scope, node: tree.Call) -> Expr:
    name, (wanted, among, *others) = node.name.name, node.arguments
    usage = f"{name}(t, among(x[t] for t in table))"
    if not (isinstance(among, tree.Aggregate) and among.name.name == "among"):
        refuse(among.span, f"`{name}` needs among(... for ...) here", f"Write {usage}.")
    rows, inner = check_rows(Forms(scope, node.span), scope, among.generators)
    measure = inner.check(among.body)
    expect_ordered(measure, f"`{name}`")
    keys = [Key(measure, name == "at_max"), *(check_tie_break(inner, each, usage) for each in others)]
    return first_value(rows, keys, inner.check(wanted))
