"""Expected rows against those that a settlement gave."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from tariff.authoring.examples.expectations import Expectation, ExpectedRow
from tariff.authoring.examples.outcomes import Failure
from tariff.authoring.examples.tolerances import Slack, values_by_key
from tariff_engine.evaluation.index_values import parse_key
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.phrases import indexed
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.table import Dataset
from tariff_engine.values.text import decimal_places
from tariff_engine.values.types import Type, Written

_MOST_EXTRA_ROWS = 10


def compare(expectation: Expectation, result: Result, dataset: Dataset, slack: Slack) -> Iterator[Failure]:
    rule, block = expectation.rule, expectation.block
    actual = values_by_key(result)

    def shown(value: Written) -> str:
        if expectation.findings:
            return "no finding" if value else "a finding"
        return _exactly(value, rule.type, dataset)

    listed = set()
    for row in expectation.rows:
        name = indexed(rule.name, row.key.values())
        try:
            key = parse_key(rule, row.key, dataset)
        except TariffError:  # it names something that the data does not
            key = None
        listed.add(key)
        if key is None or key not in actual:
            yield Failure(block.file, row.line, name, shown(row.value), "no such row")
        elif isinstance(value := actual[key], Fraction) and row.half_digit is not None:
            down, up = slack.get((rule, key), (Fraction(0), Fraction(0)))
            figure = Fraction(row.value)
            if not value - down - row.half_digit <= figure <= value + up + row.half_digit:
                allowed = shown((up if figure > value else down) + row.half_digit)
                gap = f"{shown(value - figure)}; rounding explains at most {allowed}"
                yield Failure(block.file, row.line, name, shown(figure), shown(value), gap)
            elif (
                row.misprint
                and value - down - row.misprint[1] <= row.misprint[0] <= value + up + row.misprint[1]
            ):
                expected = f"a misprint, but rounding explains the printed {shown(row.misprint[0])}"
                yield Failure(block.file, row.line, name, expected, shown(value))
        elif not _agrees(row, value, dataset):
            gap = shown(value - row.value) if isinstance(row.value, Fraction) else ""
            yield Failure(block.file, row.line, name, shown(row.value), shown(value), gap or None)
    if expectation.whole:
        extra = [key for key in actual if key not in listed and not (expectation.findings and actual[key])]
        absent = "no finding" if expectation.findings else "no such row"
        for key in extra[:_MOST_EXTRA_ROWS]:
            labels = (dataset.show(code, index.type) for code, index in zip(key, rule.indices, strict=True))
            yield Failure(block.file, block.line, indexed(rule.name, labels), absent, shown(actual[key]))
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
