"""What the author of a dated filing must know before relying on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tariff_engine.compiler.linker import link
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.manifest import Version
from tariff_engine.rulebooks.timeline import in_filing_order
from tariff_engine.support.problems import listing


def filing_notes(top: Book, book: Book, new: Version, names: Sequence[str]) -> Iterator[str]:
    """`new` is a version of `book`, which is `top` or one of its imports."""
    if new.effective_from is None:
        return
    ordered = in_filing_order(book)
    if ordered[0].status == "proposed":
        yield f"The original, `{ordered[0].id}`, is a proposal with no dates, so results still say PROPOSAL."
    for other in ordered[1:]:
        both = [f"`{each.name.name}`" for each in book.declarations[other.id] if each.name.name in names]
        if other is new or not both or not other.effective_from:
            continue
        change = f"Version {other.id} changes {listing(both)} from {other.effective_from}"
        if ordered.index(other) > ordered.index(new):
            yield f"{change}. It was filed later, so it wins over this one on its days."
        elif other.effective_from > new.effective_from:
            yield (
                f"{change}. This one is filed later, so it undoes that change. To keep it, give this version "
                "`temporary: true` and an `effective_to` of the day before."
            )
    yield from _dating_notes(top, new)


def _dating_notes(top: Book, new: Version) -> Iterator[str]:
    program = link(top)
    by_line: dict[str, list[str]] = {}
    timeless = []
    for name, rule in program.rules.items():
        if len(rule.parts) > 1:
            if dated := next((part.declaration.dated for part in rule.parts if part.declaration.dated), None):
                by_line.setdefault(dated.span.text, []).append(f"`{name}`")
            elif name in program.outputs and rule.parts[-1].dated is None:
                timeless.append(f"`{name}`")
    for line, names in by_line.items():
        yield f"`{line}` now chooses the version of {listing(names)}, so the data must give it for every row."
    if timeless:
        yield (
            f"Nothing dates the rows of {listing(timeless)}, so the period chooses their version. "
            f"Give --from and --to on one side of {new.effective_from}, with only the rows that belong "
            "there; or add a `dated` line to the copy."
        )
