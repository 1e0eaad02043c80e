"""A curve given as rows: its value at a point, and the area under it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tariff_engine.compiler.checks.agreement import expect, expect_number
from tariff_engine.compiler.checks.order.forms import Forms, check_rows, renamed
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core.typed import Expr
from tariff_engine.support.mistakes import refuse
from tariff_engine.syntax import tree

SHAPES = ("line", "steps_up_to", "steps_from")


class _Curve:
    def __init__(self, scope: Scope, node: tree.Call, written: tree.Expr, ends: Sequence[tree.Expr]) -> None:
        if not (isinstance(written, tree.Aggregate) and written.name.name in SHAPES):
            remedy = "Write line((p.x, p.y) for p in points), or steps_up_to or steps_from in place of line."
            refuse(written.span, f"`{node.name.name}` needs a curve here", remedy)
        self.shape, self.forms = written.name.name, Forms(scope, node.span)
        if not (isinstance(written.body, tree.Group) and len(written.body.items) == 2):
            remedy = f"Write {self.shape}((p.x, p.y) for p in points)."
            refuse(written.body.span, "a point of a curve is two numbers in brackets", remedy)
        for end in ends:
            if not (isinstance(end, tree.Text) and end.value == "flat"):
                remedy = 'Write "flat" to carry the end values on. For anything else, use `if`.'
                refuse(end.span, "this does not say what lies beyond the curve", remedy)
        self.is_flat = bool(ends)
        self.rows, inner = check_rows(self.forms, scope, written.generators)
        self.x, self.y = (expect_number(each, "a curve") for each in inner.check_all(written.body.items))
        self.first = self.forms.named("first point", self.rows.total("min", self.x))
        self.last = self.forms.named("last point", self.rows.total("max", self.x))

    def position(self, written: tree.Expr) -> Expr:
        scope = self.forms.scope
        return expect(scope.check(written), self.x.type, scope.catalog.calendar, "a place on this curve")

    def nearest(self, side: str, at: Expr) -> Expr:
        rows = self.rows.where(self.forms.compare(self.x, side, at))
        return rows.total("max" if "<" in side else "min", self.x)

    def height(self, point: Expr) -> Expr:
        rows = self.rows.where(self.forms.compare(self.x, "==", point))
        cause = "two points of this curve have the same x, so it has no one value there"
        remedy = "Remove one, or keep to one curve with `matching` or `where`. For a jump, use steps."
        return self.forms.unless(
            rows.several(), cause, remedy, rows.total("sum", self.y, "the curve at a point")
        )

    def between(self, left: Expr, right: Expr, at: Expr) -> Expr:
        """The value after one point and before the next."""
        if self.shape != "line":
            return self.height(left if self.shape == "steps_from" else right)
        work, start = self.forms.work, self.height(left)
        part = work(work(at, "-", left), "/", work(right, "-", left))
        return work(start, "+", work(work(self.height(right), "-", start), "*", part))

    def covering(self, places: Sequence[Expr], value: Expr) -> Expr:
        """`value`, if the curve reaches these places."""
        forms = self.forms
        if not self.is_flat:
            start = self.first
            if self.shape == "steps_up_to":
                start = forms.extreme("min", start, forms.number(0, start.type))
            outside = [forms.compare(place, "<", start) for place in places]
            if self.shape != "steps_from":
                outside += [forms.compare(place, ">", self.last) for place in places]
            remedy = 'Correct the data, add "flat" to carry the end values on, or say with `if` what applies.'
            value = forms.unless(forms.join("or", outside), "this lies outside the curve", remedy, value)
        return forms.unless(self.rows.none(), "this curve has no points", "Supply its rows.", value)


def interpolate(scope: Scope, node: tree.Call) -> Expr:
    place, written, *ends = node.arguments
    curve = _Curve(scope, node, written, ends)
    forms, wanted = curve.forms, curve.position(place)
    at = forms.named("on the curve", _clamped(forms, wanted, curve.first, curve.last))
    left = forms.named("point before", curve.nearest("<=", at))
    right = forms.named("point after", curve.nearest(">=", at))
    on_point = forms.compare(left, "==", right), curve.height(left)
    return curve.covering([wanted], forms.cases(on_point, otherwise=curve.between(left, right, at)))


def area(scope: Scope, node: tree.Call) -> Expr:
    """Each stretch gives the width that lies between the limits, times its value at the middle of that."""
    lower, upper, written, *ends = node.arguments
    curve = _Curve(scope, node, written, ends)
    forms, limits = curve.forms, [curve.position(lower), curve.position(upper)]
    names = curve.rows.new_names()
    points = replace(
        curve.rows,
        clauses=tuple(renamed(clause, names) for clause in curve.rows.clauses),
        variables=tuple(renamed(variable, names) for variable in curve.rows.variables),
    )

    def strip(start: Expr, end: Expr, height: Expr) -> Expr:
        size = forms.work(height, "*", forms.work(end, "-", start))
        return forms.cases((forms.compare(start, "==", end), forms.number(0, size.type)), otherwise=size)

    def beyond(point: Expr, side: str) -> Expr:
        start, end = (forms.extreme(side, limit, point) for limit in limits)
        return strip(start, end, curve.height(point))

    # A stretch belongs to the point that gives it its value, whose `height` refuses a repeated x.
    own = renamed(curve.x, names)
    if curve.shape == "steps_up_to":
        left, right, has_stretch = curve.nearest("<", own), own, forms.compare(own, ">", curve.first)
    else:
        left, right, has_stretch = own, curve.nearest(">", own), forms.compare(own, "<", curve.last)
    start, end = (_clamped(forms, limit, left, right) for limit in limits)
    middle = forms.work(forms.work(start, "+", end), "/", forms.number(2))
    inside = points.where(has_stretch).total(
        "sum", strip(start, end, curve.between(left, right, middle)), "the area between points"
    )
    total = forms.work(forms.work(inside, "+", beyond(curve.first, "min")), "+", beyond(curve.last, "max"))
    return curve.covering(limits, total)


def _clamped(forms: Forms, value: Expr, least: Expr, most: Expr) -> Expr:
    return forms.extreme("min", forms.extreme("max", value, least), most)
