"""The tariff's own symbols, written in a formula in place of what they stand for."""

from __future__ import annotations

from collections.abc import Iterable

from tariff_engine.compiler.checks.scope import Row, Scope, Symbols
from tariff_engine.core import typed
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.mistakes import already_reported, refuse
from tariff_engine.support.problems import listing
from tariff_engine.syntax import tree


def declared_symbols(books: Iterable[Book]) -> Symbols:
    """Those of every version, so that a filing cannot move a symbol under a formula that it leaves alone."""
    found: dict[tuple[str, str], list[tuple[str, str | None]]] = {}
    for book in books:
        given: list[tuple[str, str, str | None]] = [(d.symbol, d.name.name, None) for d in book.declared]
        for table, entry in book.manifest.inputs.items():
            given += [(column.symbol, table, name) for name, column in entry.columns.items()]
        for symbol, target, column in dict.fromkeys(given):
            if symbol:
                found.setdefault((book.name, symbol), []).append((target, column))
    return found


def spell_out(scope: Scope, node: tree.Name) -> tree.Expr | None:
    """What a symbol stands for at the rule's own indices. It holds only in the rulebook that gives it,
    so that no name in an importing rulebook can change a formula.
    """
    catalog, book, symbol = scope.catalog, scope.declaration.book, node.name
    meanings = list(catalog.symbols.get((book, symbol), ()))
    steps = [name for name, each in scope.declaration.step_symbols if each == symbol and name in scope.local]
    if not steps and meanings in ([], [(symbol, None)]):
        return None
    named = catalog.declarations.get(symbol)
    if named and named.book == book and (symbol, None) not in meanings:
        meanings.append((symbol, None))
    if len(steps) + len(meanings) > 1:
        names = [f"`{name}`" for name in (*steps, *(".".join(filter(None, each)) for each in meanings))]
        remedy = "Write the name of the one that is meant, or give each a symbol of its own."
        refuse(node.span, f"`{symbol}` could stand for {listing(names, 'or')}", remedy)
    return tree.Name(node.span, steps[0]) if steps else _at_own_indices(scope, node, *meanings[0])


def _at_own_indices(scope: Scope, node: tree.Name, target: str, column: str | None) -> tree.Expr:
    catalog, span = scope.catalog, node.span
    name = tree.Name(span, target)
    if target in catalog.broken:
        already_reported()
    if target not in catalog.declarations and target not in catalog.schemas:
        return tree.Subscript(span, name, ())  # out of force, which its lookup will say
    key = catalog.schemas[target].key if column else [each.label for each in catalog.signature(name).indices]
    in_full = f"{target}[{', '.join(key)}]" + (f".{column}" if column else "")
    for index in key:
        meaning = scope.local.get(index)
        if meaning is None and index in scope.local:
            already_reported()
        if not isinstance(meaning, typed.Variable):
            cause = f"`{node.name}` stands for {in_full}, and this rule has no index `{index}`"
            refuse(span, cause, "Write it out in full, with the indices that are meant.")
    if key and _is_in_a_sum(scope):
        cause = f"within a sum, `{node.name}` does not say which row is meant"
        refuse(span, cause, f"Write it out in full, as in {in_full}, or name it with `let` above.")
    value = tree.Subscript(span, name, tuple(tree.Name(span, index) for index in key))
    return tree.Attribute(span, value, tree.Name(span, column)) if column else value


def _is_in_a_sum(scope: Scope) -> bool:
    rows = [each for each in scope.local.values() if isinstance(each, Row)]
    values = [*scope.local.values(), *(part for row in rows for part in row.key)]
    return any(isinstance(each, typed.Variable) and each.name != each.label for each in values)
