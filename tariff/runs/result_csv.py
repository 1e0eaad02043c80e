"""Results as CSV: index columns, then `value`, then `exact` if some value has no finite decimal."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tariff.storage.formula_guards import guard_text
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.arrow import arrow_texts, as_arrow
from tariff_engine.tables.distinct import spread
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.raw import Cells
from tariff_engine.tables.table import Dataset, Vector
from tariff_engine.tables.whole import Whole
from tariff_engine.values.text import decimal_places, decimal_text, fraction_text, least_places
from tariff_engine.values.types import Type

_PARTS, _FEWEST_ROWS = 64, 256
_MOST_FAST_PLACES = 18


def result_csv(result: Result, dataset: Dataset) -> bytes:
    rule = result.rule
    header = [index.label for index in rule.indices]
    for name in {"value", "exact"}.intersection(header):
        cause = f"`{rule.name}` has an index `{name}`, which result files use for its values"
        raise TariffError(Problem(cause, "Give the index another name.", rule.declaration.name.span))
    columns = [
        _cells(keys, index.type, dataset) for index, keys in zip(rule.indices, result.keys, strict=True)
    ]
    if isinstance(result.values, Exact):
        values, exact = _number_cells(result.values, rule.type)
        columns += [values] if exact is None else [values, exact]
    else:
        columns.append(_cells(result.values, rule.type, dataset))
    header += ["value", "exact"][: len(columns) - len(header)]
    return b"".join([f"{','.join(header)}\n".encode(), *_lines(columns)])


def _lines(columns: list[Cells]) -> Iterator[memoryview]:
    step = max(len(columns[0]) // _PARTS, _FEWEST_ROWS)  # so that the text is held twice over only at the end
    for start in range(0, len(columns[0]), step):
        cells = (column[start : start + step] for column in columns)
        lines = _joined(_joined(*cells, between=","), _texts(["\n"])[0])
        _, ends, text = lines.buffers()
        yield memoryview(text)[: np.frombuffer(ends, np.int64)[len(lines)]]


def _texts(texts: Sequence[str]) -> Cells:
    return arrow_texts(texts).cast(pa.large_string())


def _joined(*columns: Cells, between: str = "") -> Cells:
    texts = (column.cast(pa.large_string()) for column in columns)
    return pc.binary_join_element_wise(*texts, _texts([between])[0])


def _cells(vector: Vector, of: Type, dataset: Dataset) -> Cells:
    assert not isinstance(vector, Exact)
    if of.kind == "boolean":
        return _each_distinct(vector, lambda value: "true" if value else "false")
    if of.kind == "whole":
        return _each_distinct(vector, str)
    if of.kind == "text":
        return _each_distinct(vector, lambda code: _quoted(guard_text(dataset.words.spellings[code])))
    return _each_distinct(vector, lambda value: _quoted(guard_text(of.grain.iso(dataset.calendar, value))))


def _each_distinct(values: Array, write: Callable[[int], str]) -> Cells:
    index = KeyIndex([values], len(values))
    return spread(_texts([write(value) for value in values[index.first].tolist()]), index.groups)


def _quoted(text: str) -> str:
    needs_quotes = not text or any(mark in text for mark in ',"\r\n')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def _number_cells(base: Exact, of: Type) -> tuple[Cells, Cells | None]:
    numbers, least = base * Exact.constant(1 / of.unit.scale, len(base)), least_places(of)
    if len(numbers) and numbers.denominator.shared:
        needed = decimal_places(Fraction(1, numbers.denominator.values))
        if needed is not None and (places := max(needed, least)) <= _MOST_FAST_PLACES:
            # Not as a product of fractions, which may cancel the factor again.
            scaled = numbers.numerator * Whole.of(10**places // numbers.denominator.values)
            digits = scaled.array(len(numbers))
            if digits.dtype == np.int64:
                return _decimal_cells(digits, places, least), None
    fractions = numbers.tolist()
    exact = ["" if decimal_places(number) is not None else fraction_text(number) for number in fractions]
    values = _texts([decimal_text(number, least) for number in fractions])
    return values, _texts(exact) if any(exact) else None


def _decimal_cells(digits: Array, places: int, least: int) -> Cells:
    """`decimal_text` of each of `digits` over ten to the `places`, for a whole column at once."""
    whole, part = np.divmod(np.abs(digits), 10**places)
    signs = _each_distinct(digits < 0, lambda is_negative: "-" * is_negative)

    def decimals(value: int) -> str:
        kept = f"{value:0{places}d}".rstrip("0").ljust(least, "0")
        return f".{kept}" if kept else ""

    return _joined(signs, as_arrow(whole), _each_distinct(part, decimals))
