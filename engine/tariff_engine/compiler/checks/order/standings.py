"""Functions of a row's place among its rule's rows: ranks, running totals, caps and neighbours."""

from __future__ import annotations

from tariff_engine.compiler.checks.agreement import expect, expect_number, shared_type, unify
from tariff_engine.compiler.checks.order.orders import BREAK_TIES, Key, first_value
from tariff_engine.compiler.checks.order.peers import SHARE_TIES, Peers
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.core.typed import Expr
from tariff_engine.syntax import tree
from tariff_engine.values.types import PLAIN_NUMBER

USAGES = {
    "rank": "rank(value)",
    "in_top": "in_top(5, value)",
    "running_total": "running_total(amount, time)",
    "within_cap": "within_cap(amount, cap, time)",
    "previous_row": "previous_row(value, time, stand_in)",
    "next_row": "next_row(value, time, stand_in)",
}
_BEFORE, _LEVEL = "the rows before this one", "this row and its ties"
_TIE = "this row ties with another, and their order changes the result"
_SETTLE_TIES = f'{BREAK_TIES}, or "{SHARE_TIES}".'


def rank(scope: Scope, node: tree.Call) -> Expr:
    order, *options = node.arguments
    peers = Peers(scope, node, order, options, USAGES["rank"], descending=True)
    forms = peers.forms
    place = forms.work(peers.before().count("the rows ahead"), "+", forms.number(1))
    if peers.share_ties:
        return forms.cases(otherwise=place)
    return forms.unless(peers.level().several(), _TIE, _SETTLE_TIES, place)


def in_top(scope: Scope, node: tree.Call) -> Expr:
    written, order, *options = node.arguments
    size = expect(scope.check(written), PLAIN_NUMBER, scope.catalog.calendar, "the number of rows")
    peers = Peers(scope, node, order, options, USAGES["in_top"], descending=True)
    forms = peers.forms
    ahead = forms.named("rows ahead", peers.before().count("the rows ahead"))
    fits = forms.compare(forms.work(ahead, "+", forms.number(1)), "<=", size)
    if peers.share_ties:
        return forms.cases(otherwise=fits)
    overflows = forms.compare(forms.work(ahead, "+", peers.level().count()), ">", size)
    return forms.unless(forms.join("and", [fits, overflows]), _TIE, _SETTLE_TIES, fits)


def running_total(scope: Scope, node: tree.Call) -> Expr:
    written, order, *options = node.arguments
    own = expect_number(scope.check(written), "`running_total`")
    peers = Peers(scope, node, order, options, USAGES["running_total"])
    forms, amount = peers.forms, peers.theirs(own)
    before = peers.before().total("sum", amount, _BEFORE)
    if peers.share_ties:
        return forms.cases(otherwise=forms.work(before, "+", peers.level().total("sum", amount, _LEVEL)))
    matters = peers.tied().where(forms.compare(amount, "!=", forms.number(0, own.type))).any()
    return forms.unless(matters, _TIE, _SETTLE_TIES, forms.work(before, "+", own))


def within_cap(scope: Scope, node: tree.Call) -> Expr:
    """How far this row moves min(running total, cap), so that the rows add up to min(total, cap)."""
    written, limit, order, *options = node.arguments
    own = expect_number(scope.check(written), "`within_cap`")
    cap = expect(scope.check(limit), own.type, scope.catalog.calendar, "the cap")
    peers = Peers(scope, node, order, options, USAGES["within_cap"])
    forms, amount, zero = peers.forms, peers.theirs(own), peers.forms.number(0, own.type)
    before = forms.named("total before", peers.before().total("sum", amount, _BEFORE))

    def moved(start: Expr, by: Expr) -> Expr:
        end = forms.extreme("min", forms.work(start, "+", by), cap)
        return forms.work(end, "-", forms.extreme("min", start, cap))

    def after_ties(sign: str) -> Expr:
        tied = peers.tied().where(forms.compare(amount, sign, zero)).total("sum", amount)
        return moved(forms.named("total with ties", forms.work(before, "+", tied)), own)

    if peers.share_ties:
        level = forms.named("total of ties", peers.level().total("sum", amount, _LEVEL))
        cancelled = forms.cases((forms.compare(before, "<", cap), own), otherwise=zero)
        share = forms.work(own, "*", forms.work(moved(before, level), "/", level))
        value = forms.cases((forms.compare(level, "==", zero), cancelled), otherwise=share)
    else:
        # The result is monotonic in what came before, so these two orders bound all the others.
        matters = forms.compare(after_ties("<"), "!=", after_ties(">"))
        value = forms.unless(matters, _TIE, _SETTLE_TIES, moved(before, own))
    value = forms.unless(forms.compare(cap, "<", zero), "the cap is below zero", "Correct it.", value)
    theirs = peers.theirs(cap)
    if theirs is cap:
        return value
    differs = forms.compare(theirs, "!=", cap)
    earlier = forms.join("or", [peers.before().where(differs).any(), peers.level().where(differs).any()])
    remedy = (
        "Use per(...) to start afresh with each cap, or write out how it changes with running_total. "
        "If a filing changes it, say which day's cap holds, as in `cap on first_day(year_of(day))`."
    )
    return forms.unless(earlier, "the cap is not the same as in an earlier row", remedy, value)


def neighbour(scope: Scope, node: tree.Call) -> Expr:
    name, (written, order, at_end, *options) = node.name.name, node.arguments
    own, stand_in = unify(scope.check_all((written, at_end)), scope.catalog.calendar, "choose between")
    peers = Peers(scope, node, order, options, USAGES[name], may_share=False)
    forms, is_back = peers.forms, name == "previous_row"
    rows = peers.before() if is_back else peers.after()
    keys = [Key(key.value, key.descending != is_back) for key in peers.keys]
    nearest = first_value(rows, keys, peers.theirs(own))
    value = typed.Cases(shared_type((own, stand_in)), node.span, ((rows.none(), stand_in),), nearest)
    # Any tied row could stand next to this one, so each must give what the nearest untied row gives.
    differs = forms.compare(peers.theirs(own), "!=", forms.named("value beyond the ties", value))
    return forms.unless(peers.tied().where(differs).any(), _TIE, f"{BREAK_TIES}.", value)
