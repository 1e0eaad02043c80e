"""Read a `Working` back in the words of the rule."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from fractions import Fraction

from tariff_engine.core import typed
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import Site, find_row
from tariff_engine.evaluation.symbolic.direct import Direct
from tariff_engine.evaluation.symbolic.working import Event, Term, Working
from tariff_engine.support.problems import Span, listing
from tariff_engine.values.types import Type

# Any other form is shown as one value, and has no note.
_OPENED = (typed.Constant, typed.Arithmetic, typed.Compare, typed.Logic, typed.Unary, typed.Call)
_NOTED = (typed.Call, typed.Lookup, typed.Cases, typed.Allocate)
_MOST_CAPPED = 10  # that a note names
_EXPECTED = {"==": "", "!=": "other than ", "<": "under ", "<=": "at most ", ">": "over ", ">=": "at least "}


def as_written(span: Span, text: str | None = None) -> str:
    """A formula over several lines, without the indentation of its file."""
    first, _, rest = (span.text if text is None else text).partition("\n")
    return f"{first}\n{textwrap.dedent(rest)}" if rest else first


def _is_function(node: typed.Cases) -> bool:
    """Whether the checker made these cases for a call such as previous(...)."""
    return not node.branches or node.branches[0][0].span == node.span


class Reading:
    def __init__(self, context: Context, symbolic: Direct, working: Working) -> None:
        self._context, self._symbolic, self.working = context, symbolic, working
        self._terms = {event.node: event.term for event in working.events}

    def show(self, term: Term, of: Type) -> str:
        return self._context.dataset.show(self._symbolic.substitute(term), of)

    def is_zero(self, term: Term) -> bool:
        return self._symbolic.substitute(term) == 0

    def value(self, node: typed.Expr) -> str:
        return self.show(self._terms[node], node.type)

    def key(self, indices: Iterable[typed.Variable]) -> dict[str, str]:
        return {index.label: self.show(self.working.value(index), index.type) for index in indices}

    def with_values(self, root: typed.Expr) -> str:
        """The formula with each name replaced by its value. What was not worked out stays as written."""
        pieces, done = [], root.span.start
        for node in sorted(self.leaves(root), key=lambda leaf: leaf.span.start):
            if node.span.start >= done:
                value = self.value(node)
                if node.type.kind == "text":
                    value = f'"{value}"'
                elif value.startswith("-") and node is not root:
                    value = f"({value})"
                pieces += [root.span.source.text[done : node.span.start], value]
                done = node.span.end
        return as_written(root.span, "".join([*pieces, root.span.source.text[done : root.span.end]]))

    def leaves(self, node: typed.Node) -> Iterator[typed.Expr]:
        """The parts of a formula that `with_values` replaces."""
        if not isinstance(node, typed.Expr) or node not in self._terms:
            return
        is_membership = isinstance(node, typed.Unary) and node.operand.span == node.span
        is_cases = isinstance(node, typed.Cases) and not _is_function(node)
        is_argument = isinstance(node, typed.Constant) and node.span.text.isidentifier()
        if not (is_membership or is_argument) and (is_cases or isinstance(node, _OPENED)):
            for child in node.children:
                if not (isinstance(child, typed.Constant) and child.span == node.span):  # nobody wrote it
                    yield from self.leaves(child)
        else:
            yield node

    def false_comparison(self, node: typed.Expr) -> typed.Compare | None:
        """The comparison that makes a false condition false. An `or` has no single one."""
        match node:
            case typed.Compare():
                return node
            case typed.Step():
                return self.false_comparison(node.value)
            case typed.Logic(operator="and"):
                return self.false_comparison(node.right if self._terms[node.left] else node.left)
            case typed.Cases():
                taken = next((then for when, then in node.branches if self._terms[when]), node.otherwise)
                return self.false_comparison(taken) if taken else None
        return None

    def sides(self, node: typed.Compare) -> tuple[str | None, str | None, str | None]:
        """Actual, expected and gap."""
        left, right = (self._symbolic.substitute(self._terms[side]) for side in (node.left, node.right))
        return self.compared(node, left, Fraction(right)) if isinstance(left, Fraction) else (None,) * 3

    def compared(self, node: typed.Compare, left: Fraction, right: Fraction) -> tuple[str, str, str]:
        actual, expected, gap = (
            self._context.dataset.show(each, node.left.type) for each in (left, right, left - right)
        )
        return actual, _EXPECTED[node.operator] + expected, gap

    def source_rows(self) -> list[str]:
        site = Site(self._context, self.working.part, list(self.working.indices.values()))
        places = [table.origin(row) for table, row in site.index_rows()]
        return list(dict.fromkeys(f"{file}:{line}" for file, line in [*places, *self._cells(self.working)]))

    def _cells(self, working: Working) -> Iterator[tuple[str, int]]:
        for event in working.events:
            if isinstance(event.node, typed.Lookup) and event.node.column and event.key is not None:
                table = self._context.table(event.node.target)
                yield table.origin(find_row(table, event.key) or 0)
            for inner, _ in event.terms:
                yield from self._cells(inner)

    def notes(self) -> list[str]:
        """The branches taken, the roundings made and the stand-ins used."""
        notes: list[str | None] = []
        for event in self.working.events:
            if isinstance(event.node, typed.Named | typed.Inlined):
                notes += self._opened(event.node)
            elif isinstance(event.node, _NOTED):
                notes.append(self._note(event))
        return list(dict.fromkeys(filter(None, notes)))

    def _opened(self, node: typed.Named | typed.Inlined) -> Iterator[str]:
        """A function's working with its authority, or the solution of a circle."""
        assert node.otherwise
        if isinstance(node, typed.Solved):
            yield (
                f"solved: `{node.span.one_line}` is {self.value(node)}, the one value that satisfies"
                f" {listing(f'`{each.name.name}`' for each in node.declarations)} as written"
            )
        elif isinstance(node, typed.Called):
            yield f"function: {node.span.one_line} = {self._stages(node.otherwise, node)}"
        elif isinstance(node, typed.Named) and node.step:
            yield f"let: {node.step} = {self._stages(node.otherwise, node)}"
        for declared in node.declarations if isinstance(node, typed.Inlined) else ():
            if declared is not self.working.part.declaration:
                yield from (f"cite: {text} (for `{declared.name.name}`)" for text in declared.citations)
                yield from (f"assume: {text} (in `{declared.name.name}`)" for text in declared.assumptions)

    def _stages(self, formula: typed.Expr, result: typed.Expr) -> str:
        stages = (formula.span.text, self.with_values(formula), self.value(result))
        return " = ".join(dict.fromkeys(" ".join(stage.split()) for stage in stages))

    def _caps_note(self, node: typed.Allocate, event: Event) -> str:
        if not event.capped:
            return "capped: no share reaches its cap"
        own = [self.working.value(index) for index in node.among]
        capped = sorted(event.capped, key=lambda pair: list(map(pair[0].value, node.among)) != own)
        named = [
            ", ".join(f"{index.label}={self.show(peer.value(index), index.type)}" for index in node.among)
            + f" at {self.show(share, node.type)}"
            for peer, share in capped[:_MOST_CAPPED]
        ]
        named += [f"{len(capped) - len(named):,} more"] if len(capped) > len(named) else []
        left = self.show(self._terms[node.total] - sum(share for _, share in capped), node.type)
        weight = event.free_weight()
        rest = f"The other rows share {left}, by weights that add up to {self.show(weight, node.weight.type)}"
        return f"capped: {'; '.join(named)}" + ("" if self.is_zero(weight) else f". {rest}")

    def _note(self, event: Event) -> str | None:
        node = event.node
        if isinstance(node, typed.Allocate):
            return self._caps_note(node, event) if node.cap else None
        if isinstance(node, typed.Call) and node.function.note:
            return node.function.note.format(*map(self.value, node.operands), result=self.value(node))
        if isinstance(node, typed.Lookup) and event.key is None and node.fallback:
            return f"stand-in: `{node.span.one_line}` found no value, so {self.value(node.fallback)} applies"
        if not isinstance(node, typed.Cases) or node.span == self.working.part.declaration.name.span:
            return None
        taken = next((when for when, _ in node.branches if self._terms.get(when)), None)
        if not _is_function(node):
            if taken:
                return f"branch: `{taken.span.one_line}` holds"
            return "branch: the last, as " + ", ".join(
                f"`{when.span.one_line}` is false" for when, _ in node.branches
            )
        if taken and isinstance(total := node.otherwise, typed.Aggregate):
            return f"stand-in: `{total.span.one_line}` has no rows, so {self.value(node)} applies"
        if taken and isinstance(node.otherwise, typed.Lookup):
            return f"opening: this is the period's first, so `{node.span.one_line}` is {self.value(node)}"
        return None
