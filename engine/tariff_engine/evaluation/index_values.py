"""Index values as a person types them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from tariff_engine.core.program import Program, Rule
from tariff_engine.core.typed import Variable
from tariff_engine.support.mistakes import map_all
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.table import Dataset


def find_rule(program: Program, name: str) -> Rule:
    names = [known for known in program.rules if "@" not in known]
    if name not in names:
        raise TariffError(
            Problem(f"there is no rule `{name}`", suggest(name, names, f"The rules are {listing(names)}."))
        )
    return program.rules[name]


def parse_key(rule: Rule, given: Mapping[str, str], dataset: Dataset) -> tuple[int, ...]:
    names = [index.name for index in rule.indices]
    usage = "Give " + (" ".join(f"{name}=..." for name in names) or "the rule's name alone") + "."
    problems = [
        Problem(f"`{rule.name}` has no index `{name}`", suggest(name, names, usage))
        for name in given
        if name not in names
    ]
    if not problems and (absent := [f"`{name}`" for name in names if name not in given]):
        problems.append(Problem(f"`{rule.name}` needs a value for {listing(absent)}", usage))
    if problems:
        raise TariffError(*problems)
    return tuple(map_all(lambda index: parse_index(index, given[index.name], dataset), rule.indices))


def _aliased_columns(dataset: Dataset) -> set[str]:
    schemas = [table.schema for table in dataset.tables.values()]
    return {name for schema in schemas for name, column in schema.columns.items() if column.alias}


def parse_index(index: Variable, text: str, dataset: Dataset) -> int:
    try:
        value = parse_value(text, replace(index.type, choices=()), dataset.calendar)
    except CellError as error:
        raise TariffError(Problem(f"{index.name}: {error.cause}", error.remedy)) from None
    if isinstance(value, str) and index.name in _aliased_columns(dataset):
        value = dataset.name_for_alias(value) or value
    code = dataset.words.code(value) if isinstance(value, str) else int(value)
    if code is None:
        remedy = suggest(text, dataset.words.spellings, "Write it as the data does.")
        raise TariffError(Problem(f"there is no {index.name} `{text}` in the data", remedy))
    return code
