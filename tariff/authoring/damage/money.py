"""Who gets how much from an output, and how that changes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.rulebooks.book import Book
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.table import Dataset

Key = tuple[str | int, ...]  # text is spelled out, since damage changes its codes
Amounts = Mapping[Key, Fraction | int | str]


@dataclass(frozen=True)
class Change:
    """The row of an output that moved most."""

    output: str
    billed: bool
    at: dict[str, str]
    before: str
    after: str

    def text(self) -> str:
        name = f"{self.output}[{', '.join(self.at.values())}]" if self.at else self.output
        return f"{name} goes from {self.before} to {self.after}"


@dataclass(frozen=True)
class MoneyOutput:
    rule: Rule
    billed: bool
    places: tuple[int, ...]  # of the indices that say who gets the money, and when

    def amounts(self, evaluator: Columnar, dataset: Dataset) -> Amounts:
        keys, values = evaluator.table(self.rule)
        columns = [spelled(keys[at].tolist(), self.rule, at, dataset) for at in self.places]
        if not isinstance(values, Exact):
            plain = values.tolist()
            if self.rule.type.kind == "text":
                plain = [dataset.words.spellings[code] for code in plain]
            return {tuple(column[row] for column in columns): value for row, value in enumerate(plain)}
        totals: dict[Key, Fraction] = defaultdict(Fraction)
        for row, value in enumerate(values.tolist()):
            if value:
                totals[tuple(column[row] for column in columns)] += value
        return {key: total for key, total in totals.items() if total}

    def change(self, before: Amounts, after: Amounts, dataset: Dataset) -> Change | None:
        if before == after:
            return None
        indices = [self.rule.indices[at] for at in self.places]
        absent = Fraction(0) if self.rule.type.kind == "number" else "no row"

        def moved(key: Key) -> Fraction | int:
            old, new = before.get(key, absent), after.get(key, absent)
            if isinstance(old, str) or isinstance(new, str):
                return old != new
            return abs(Fraction(new) - Fraction(old))

        key = max({**before, **after}, key=moved)
        at = {
            index.label: part if isinstance(part, str) else dataset.show(part, index.type)
            for index, part in zip(indices, key, strict=True)
        }
        values = (side.get(key, absent) for side in (before, after))
        was, now = (each if isinstance(each, str) else dataset.show(each, self.rule.type) for each in values)
        return Change(self.rule.name, self.billed, at, was, now)


def spelled(codes: list[int], rule: Rule, place: int, dataset: Dataset) -> list[str] | list[int]:
    if rule.indices[place].type.kind == "text":
        return [dataset.words.spellings[code] for code in codes]
    return codes


def money_outputs(book: Book, program: Program) -> list[MoneyOutput]:
    """Billed ones first. A rulebook that gives no dollars is judged by its prices, or else its results."""
    rules = [program.rules[name] for name in program.outputs]
    priced = [rule for rule in rules if ("USD", 1) in rule.type.unit.dimension]
    results = [rule for rule in rules if book.manifest.outputs[rule.name].role != "diagnostic"]
    outputs = []
    for rule in [rule for rule in priced if rule.type.unit.is_money] or priced or results:
        entry = book.manifest.outputs[rule.name]
        # Where the party is known, renaming anything else, such as an outage, takes money from nobody.
        places = tuple(
            place
            for place, index in enumerate(rule.indices)
            if entry.party in (None, index.label) or index.type.kind != "text" or not priced
        )
        outputs.append(MoneyOutput(rule, entry.role == "billed", places))
    return sorted(outputs, key=lambda output: not output.billed)
