"""Expected rows against those that a settlement gave."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction

from tariff.examples.expectations import Expectation, ExpectedRow
from tariff.examples.outcomes import Failure
from tariff_engine.keys import parse_key
from tariff_engine.problems import TariffError
from tariff_engine.settlement import Result
from tariff_engine.tables.table import Dataset
from tariff_engine.value_text import decimal_places
from tariff_engine.value_types import Type, Written

_MOST_EXTRA_ROWS = 10


def compare(expectation: Expectation, result: Result, dataset: Dataset) -> Iterator[Failure]:
    rule, block = expectation.rule, expectation.block
    keys = zip(*(column.tolist() for column in result.keys), strict=True) if result.keys else [()]
    actual = dict(zip(keys, result.values.tolist(), strict=False))

    def shown(value: Written) -> str:
        if expectation.findings:
            return "no finding" if value else "a finding"
        return _exactly(value, rule.type, dataset)

    def subject(key: Iterable[str]) -> str:
        return f"{rule.name}[{', '.join(key)}]" if rule.indices else rule.name

    listed = set()
    for row in expectation.rows:
        try:
            key = parse_key(rule, row.key, dataset)
        except TariffError:  # it names something that the data does not
            key = None
        listed.add(key)
        if key not in actual:
            yield Failure(block.file, row.line, subject(row.key.values()), shown(row.value), "no such row")
        elif not _agrees(row, value := actual[key], dataset):
            gap = shown(value - row.value) if isinstance(row.value, Fraction) else None
            yield Failure(
                block.file, row.line, subject(row.key.values()), shown(row.value), shown(value), gap
            )
    if expectation.whole:
        extra = [key for key in actual if key not in listed and not (expectation.findings and actual[key])]
        absent = "no finding" if expectation.findings else "no such row"
        for key in extra[:_MOST_EXTRA_ROWS]:
            labels = (dataset.show(code, index.type) for code, index in zip(key, rule.indices, strict=True))
            yield Failure(block.file, block.line, subject(labels), absent, shown(actual[key]))
        if len(extra) > _MOST_EXTRA_ROWS:
            more = f"{len(extra) - _MOST_EXTRA_ROWS:,} more"
            yield Failure(block.file, block.line, rule.name, "no further rows", more)


def _agrees(row: ExpectedRow, actual: Written, dataset: Dataset) -> bool:
    return actual == (dataset.words.code(row.value) if isinstance(row.value, str) else row.value)


def _exactly(value: Written, of: Type, dataset: Dataset) -> str:
    """With its fraction where the decimal is cut, so that two values that differ never look alike."""
    text = dataset.show(value, of)
    if isinstance(value, Fraction) and decimal_places(value / of.unit.scale) is None:
        return f"{text} (exactly {value / of.unit.scale})"
    return text
