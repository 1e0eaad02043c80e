"""What a manifest says of its outputs must fit the rules that they name."""

from __future__ import annotations

from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.mistakes import Collector, refuse
from tariff_engine.support.problems import Span, listing, suggest


def check_outputs(book: Book, collector: Collector) -> None:
    declared = (each for member in book.family for each in member.declared)
    kinds = {each.name.name: each.kind for each in declared if each.kind != "repeal"}
    rules = [name for name, kind in kinds.items() if kind not in ("table", "function")]
    for name in book.manifest.outputs:
        with collector.step():
            if name not in rules:
                remedy = suggest(
                    name, rules, "An output is a rule, parameter or set; declare one, or remove this."
                )
                refuse(_span(book, name), f"the output `{name}` is not a rule", remedy)
    # `name:` alone is read as absent, which would leave the output out of every run.
    for written in (path[1] for path in book.document.spans if len(path) == 2 and path[0] == "outputs"):
        with collector.step():
            if isinstance(written, str) and written not in book.manifest.outputs:
                remedy = f"Add its role, as in `{written}: supporting`."
                refuse(_span(book, written), f"nothing follows the output `{written}`", remedy)


def check_roles(book: Book, program: Program) -> None:
    collector = Collector()
    for name, entry in book.manifest.outputs.items():
        if (rule := program.rules.get(name)) is None:
            continue
        with collector.step():
            if entry.role == "billed" and not rule.type.unit.is_money:
                what = f"in {rule.type}" if rule.type.kind == "number" else f"of type {rule.type}"
                cause = f"the output `{name}` is billed, but it is {what}, not money"
                refuse(_span(book, name, "role"), cause, "Give it the role `supporting` or `diagnostic`.")
        with collector.step():
            if entry.positive and not rule.type.unit.is_money:
                cause = f"the output `{name}` is not money, so it is neither paid nor charged"
                refuse(_span(book, name, "positive"), cause, "Remove `positive`.")
        with collector.step():
            parties = [index.label for index in rule.indices if not index.type.is_time]
            if entry.party is not None and entry.party not in parties:
                cause = f"`{entry.party}` is not an index of `{name}` that can name a party"
                remedy = "Remove `party`."
                if parties:
                    remedy = f"Write {listing((f'`{each}`' for each in parties), 'or')}, or remove `party`."
                refuse(_span(book, name, "party"), cause, remedy)
    collector.finish()


def _span(book: Book, name: str, *field: str) -> Span:
    written = book.document.data.get("outputs")
    for position, item in enumerate(written if isinstance(written, list) else ()):
        if item == name or (isinstance(item, dict) and name in item):
            return book.document.span("outputs", position, name, *field)
    return book.document.span("outputs", name, *field)
