"""What an example expects, as typed rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from tariff.authoring.examples.example_files import Block, Example, Misprint
from tariff.authoring.examples.tolerances import half_digit
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.index_values import find_rule
from tariff_engine.support.problems import Problem, Span, TariffError, raise_if_any
from tariff_engine.syntax.tree import FINDING_KINDS
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.values.names import fold
from tariff_engine.values.types import Written


@dataclass(frozen=True)
class ExpectedRow:
    line: int
    key: Mapping[str, str]
    value: Written
    half_digit: Fraction | None = None  # for a figure as a source prints it
    misprint: tuple[Fraction, Fraction] | None = None  # the wrong figure, and half its last digit


@dataclass(frozen=True)
class Expectation:
    """Rows of a rule. If `whole`, it has no others; or, for `findings`, no others that are false."""

    rule: Rule
    block: Block
    rows: tuple[ExpectedRow, ...]
    whole: bool
    findings: bool


def read_expectations(example: Example, program: Program) -> list[Expectation]:
    expectations: list[Expectation] = []
    problems: list[Problem] = []
    for blocks, whole, findings in (
        (example.expect, False, False),
        (example.expect_all, True, False),
        (example.findings, True, True),
        (example.printed, False, False),
    ):
        for name, block in blocks.items():
            try:
                rule = find_rule(program, name)
                if findings and rule.kind not in FINDING_KINDS:
                    cause = f"`{name}` is a {rule.kind}, so it gives no findings"
                    raise TariffError(Problem(cause, "Name a `require`, a `check` or an `invariant`."))
                rows = tuple(_rows(rule, block, program, findings, printed=blocks is example.printed))
                if not rows and not whole:
                    remedy = "Add rows; or, to expect that it has none, put it under `expect_all`."
                    raise TariffError(Problem(f"no value is expected of `{name}`", remedy))
                expectations.append(Expectation(rule, block, rows, whole, findings))
            except TariffError as error:
                problems += (each if each.file else replace(each, span=block.span) for each in error.problems)
    for misprint, span in example.misprints:
        try:
            expectations.append(_misprint(misprint, span, program))
        except TariffError as error:
            problems += (replace(each, span=span) for each in error.problems)
    raise_if_any(problems)
    return expectations


def _misprint(misprint: Misprint, span: Span, program: Program) -> Expectation:
    rule = find_rule(program, misprint.rule)
    names = [index.label for index in rule.indices]
    if rule.type.kind != "number" or sorted(misprint.at) != sorted(names):
        cause = f"this does not name one number of `{rule.name}`"
        raise TariffError(
            Problem(cause, f"Name a rule that gives numbers, with `at` giving [{', '.join(names)}].")
        )
    try:
        wrong, correct = (
            (Fraction(parse_value(text, rule.type, program.calendar)), half_digit(text, rule.type))
            for text in (misprint.printed, misprint.correct)
        )
    except CellError as error:
        raise TariffError(Problem(error.cause, error.remedy)) from None
    row = ExpectedRow(span.line, {name: misprint.at[name] for name in names}, *correct, wrong)
    return Expectation(
        rule, Block("", span.source.name, span.line, span), (row,), whole=False, findings=False
    )


def _rows(rule: Rule, block: Block, program: Program, findings: bool, printed: bool) -> Iterator[ExpectedRow]:
    if findings and not rule.indices:
        if fold(block.text) != "broken":
            raise TariffError(Problem(f"`{rule.name}` has no indices", f"Write `{rule.name}: broken`."))
        yield ExpectedRow(block.line, {}, False)
        return
    types = {index.label: replace(index.type, choices=()) for index in rule.indices}
    types |= {} if findings else {"value": rule.type}
    records = list(block.rows().items())
    line, headings = records[0] if records else (block.line, [])
    if sorted(headings) != sorted(types):
        cause, remedy = f"these are not the columns of `{rule.name}`", f"Write `{', '.join(types)}`."
        raise TariffError(Problem(cause, remedy, file=block.file, line=line))
    problems = []
    for line, cells in records[1:]:
        try:
            if len(cells) != len(headings):
                cause = f"this row has {len(cells)} cells, for {len(headings)} headings"
                raise CellError(cause, "Give it one cell for each heading.")
            row = dict(zip(headings, cells, strict=True))
            values = {name: parse_value(row[name], of, program.calendar) for name, of in types.items()}
        except CellError as error:
            problems.append(Problem(error.cause, error.remedy, file=block.file, line=line))
            continue
        key = {index.label: row[index.label] for index in rule.indices}
        half = half_digit(row["value"], rule.type) if printed else None
        yield ExpectedRow(line, key, False if findings else values["value"], half)
    raise_if_any(problems)
