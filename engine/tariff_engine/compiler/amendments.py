"""Lay a rulebook's versions over one another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from tariff_engine.compiler.checks.reference_tables import table_headings
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.manifest import Version
from tariff_engine.support.mistakes import Collector, refuse
from tariff_engine.support.problems import Span, suggest
from tariff_engine.syntax.tree import Declaration
from tariff_engine.values.names import fold


def declarations_in_force(book: Book, layers: Sequence[Version], collector: Collector) -> list[Declaration]:
    """Each name's last word, which may be a repeal."""
    current: dict[str, Declaration] = {}
    for version in layers:
        touched: dict[str, Declaration] = {}
        for declared in book.declarations[version.id]:
            name = declared.name.name
            with collector.step():
                if first := touched.get(name):
                    remedy = "Rename one of the two."
                    refuse(declared.name.span, f"`{name}` is already declared, at {first.span.place}", remedy)
                touched[name] = declared
                current[name] = _apply(declared, current)
    return list(current.values())


@lru_cache(maxsize=256)  # as for `_amended`
def dated_like(declared: Declaration, other: Declaration) -> Declaration:
    """A wording with no time takes the `dated` line of another, so a filing need not edit the original."""
    return replace(declared, dated=other.dated)


def _apply(new: Declaration, current: dict[str, Declaration]) -> Declaration:
    name, span = new.name.name, new.name.span
    old = current.get(name)
    if new.kind == "unreadable" or (old and old.kind == "unreadable"):
        return new
    if new.change == "add" and new.kind != "repeal":
        if old and old.kind != "repeal":
            cause = f"`{name}` is already declared by version {old.version}, at {old.span.place}"
            refuse(
                span,
                cause,
                f"To change it, write `replace {new.kind} {name}`; otherwise choose another name.",
            )
        return new
    if old is None or old.kind == "repeal":
        verb = "repeal" if new.kind == "repeal" else new.change
        live = [key for key, each in current.items() if each.kind != "repeal"]
        remedy = (
            "Check that an earlier version of this rulebook declares it and is in force on the same days."
        )
        refuse(span, f"version {new.version} has no `{name}` to {verb}", suggest(name, live, remedy))
    if new.kind != "repeal" and (old.kind == "table") != (new.kind == "table"):
        refuse(
            span,
            f"`{name}` is a {old.kind}, not a {new.kind}",
            "Repeal it, and add the new one under another name.",
        )
    return _amended(old, new) if new.change == "amend" else new


@lru_cache(maxsize=256)  # the same amendment must give the same object, which is how editions are told apart
def _amended(old: Declaration, new: Declaration) -> Declaration:
    """The old table, with each new row in place of the one that has its key, or at the end."""
    headings, key = table_headings(old), [name.name for name in old.key]
    if list(table_headings(new).items()) != list(headings.items()) or [name.name for name in new.key] != key:
        cause = f"the key and heading differ from those of `{old.name.name}` at {old.span.place}"
        refuse(new.name.span, cause, "Copy them exactly; to change the columns, write `replace table`.")

    def key_of(row: tuple[Span, ...]) -> tuple[str, ...]:
        return tuple(fold(cell.text) for cell, name in zip(row, headings, strict=False) if name in key)

    changed: dict[tuple[str, ...], list[tuple[Span, ...]]] = {}
    for row in new.rows[1:]:
        changed.setdefault(key_of(row), []).append(row)
    rows = [kept for row in old.rows[1:] for kept in changed.pop(key_of(row), [row])]
    return replace(
        new,
        rows=(*new.rows[:1], *rows, *(row for added in changed.values() for row in added)),
        about=old.about or new.about,
        citations=tuple(dict.fromkeys(old.citations + new.citations)),
        assumptions=tuple(dict.fromkeys(old.assumptions + new.assumptions)),
    )
