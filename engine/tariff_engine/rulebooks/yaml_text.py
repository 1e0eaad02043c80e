"""YAML read as plain text: no value is converted, no key repeats, and each entry keeps its place."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from tariff_engine.rulebooks.setting_places import unknown_setting, where_it_belongs
from tariff_engine.rulebooks.yaml_nodes import compose
from tariff_engine.support.limits import MOST_MISTAKES
from tariff_engine.support.problems import Problem, Source, Span, TariffError, raise_if_any

Path = tuple[str | int, ...]
M = TypeVar("M", bound=BaseModel)

_CURLY_QUOTES = {"“": "”", "\N{LEFT SINGLE QUOTATION MARK}": "\N{RIGHT SINGLE QUOTATION MARK}"}
_EXPECTED = {
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "dict_type": "must be indented lines of `name: value`",
    "model_type": "must be indented lines of `name: value`",
    "int_parsing": "must be a whole number",
    "int_parsing_size": "has too many digits",
    "list_type": "must be a list",
    "tuple_type": "must be a list",
    "string_type": "must be one piece of text; put it in quotes if it holds `: ` or starts with a bracket",
    "too_short": "must list at least one entry",
}


@dataclass(frozen=True, eq=False)
class Document:
    source: Source
    data: Any
    spans: Mapping[Path, Span]

    def span(self, *path: str | int) -> Span:
        """Where an entry stands; or if it is absent, the nearest entry around it."""
        while path not in self.spans:
            path = path[:-1]
        return self.spans[path]

    def validated(self, model: type[M]) -> M:
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            # A list whose entries are all at fault is not also too short.
            details = [each for each in error.errors() if not (each["type"] == "too_short" and each["input"])]
            problems = [self._problem(detail, model) for detail in details[:MOST_MISTAKES]]
        raise TariffError(*sorted(problems, key=lambda problem: problem.location[1] or 0))

    def _problem(self, detail: Mapping[str, Any], model: type[BaseModel]) -> Problem:
        path = detail["loc"]
        name = next((part for part in reversed(path) if isinstance(part, str)), "the file")
        span = self.span(*path)
        if detail["type"] == "extra_forbidden":
            remedy = unknown_setting(model, path)
            return Problem(f"`{name}` is not a setting here", remedy, span)
        if detail["type"] == "missing":
            return Problem(f"`{name}` is missing", f"Add a line `{name}: ...` to this entry.", span)
        if detail["type"] == "model_type" and path[1:] and (home := where_it_belongs(model, str(path[-1]))):
            return Problem(f"`{name}` is not a setting here", home, span)  # it was taken for an entry's name
        said = detail["msg"].removeprefix("Value error, ").replace("Input should", "must")
        return Problem(f"`{name}` {_EXPECTED.get(detail['type'], said)}", "Correct the value.", span)


def read_yaml(source: Source) -> Document:
    spans: dict[Path, Span] = {(): Span(source, 0, 0)}
    problems: list[Problem] = []

    def place(node: yaml.Node) -> Span:
        return Span(source, node.start_mark.index, node.end_mark.index)

    def unquoted(node: yaml.Node) -> str:
        """To YAML, a word processor's quotes are part of the text."""
        text: str = node.value
        if getattr(node, "style", None) or not (closing := _CURLY_QUOTES.get(text[:1])):
            return text
        if closing not in text:
            cause = "a curly quote does not keep a comma or # inside the text"
            problems.append(Problem(cause, 'Use " at both ends.', place(node)))
        return text[1:-1] if text.endswith(closing) and text.count(text[0]) == 1 else text

    def convert(node: yaml.Node, path: Path, key: yaml.Node) -> Any:
        spans[path] = place(key)
        if isinstance(node, yaml.SequenceNode):
            return [convert(item, (*path, at), item) for at, item in enumerate(node.value)]
        if not isinstance(node, yaml.MappingNode):
            return unquoted(node)
        entries: dict[str, Any] = {}
        for name, value in node.value:
            if not isinstance(name, yaml.ScalarNode):
                problems.append(
                    Problem("a name must stand before the colon", "Write `name: value`.", place(name))
                )
            elif len(problems) >= MOST_MISTAKES:
                break
            elif (word := unquoted(name)) in entries:
                first = spans[(*path, word)].line
                remedy = f"Keep either this one or the one on line {first}."
                problems.append(Problem(f"`{name.value}` is given twice", remedy, place(name)))
            elif node.flow_style and value.value == "" and not value.style:  # as from {max: 1,000}
                remedy = "Within { }, a comma ends a value: write 1000, and put text with commas in quotes."
                problems.append(Problem(f"`{name.value}` stands alone, with no value", remedy, place(name)))
            elif value.value != "" or value.style:  # `name:` alone is as good as absent
                entries[word] = convert(value, (*path, word), name)
            else:
                spans[(*path, word)] = place(name)
        return entries

    root = compose(source)
    data = {} if root is None else convert(root, (), root)
    raise_if_any(problems)
    return Document(source, data, spans)
