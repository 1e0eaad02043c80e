"""YAML read as plain text: no value is converted, no key repeats, and each entry keeps its place."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ValidationError

from tariff_engine.problems import Problem, Source, Span, TariffError, raise_if_any, suggest

Path = tuple[str | int, ...]
M = TypeVar("M", bound=BaseModel)

MOST_ENTRIES = 100_000  # counting an alias as all that it stands for
DEEPEST = 30

_EXPECTED = {
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "dict_type": "must be indented lines of `name: value`",
    "model_type": "must be indented lines of `name: value`",
    "int_parsing": "must be a whole number",
    "list_type": "must be a list",
    "tuple_type": "must be a list",
    "string_type": "must be one piece of text; put it in quotes if it holds `: ` or starts with a bracket",
    "too_short": "must list at least one entry",
}
_YAML_CAUSES = {
    "mapping values are not allowed": "a `: ` cannot stand here",
    "'\\t' that cannot start": "it holds a tab",
    "that cannot start any token": "a value cannot start with this character",
    "expected <block end>": "this does not line up with the entries above it",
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
            problems = [self._problem(detail, model) for detail in details]
        raise TariffError(*sorted(problems, key=lambda problem: problem.location[1] or 0))

    def _problem(self, detail: Mapping[str, Any], model: type[BaseModel]) -> Problem:
        path = detail["loc"]
        name = next((part for part in reversed(path) if isinstance(part, str)), "the file")
        span = self.span(*path)
        if detail["type"] == "extra_forbidden":
            remedy = suggest(name, _field_names(model), "Remove it, or check its indentation.")
            return Problem(f"`{name}` is not a setting here", remedy, span)
        if detail["type"] == "missing":
            return Problem(f"`{name}` is missing", f"Add a line `{name}: ...` to this entry.", span)
        said = detail["msg"].removeprefix("Value error, ").replace("Input should", "must")
        return Problem(f"`{name}` {_EXPECTED.get(detail['type'], said)}", "Correct the value.", span)


def _field_names(annotation: Any) -> Iterator[str]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield field.alias or name
            yield from _field_names(field.annotation)
    for argument in get_args(annotation):
        yield from _field_names(argument)


def read_yaml(source: Source) -> Document:
    spans: dict[Path, Span] = {(): Span(source, 0, 0)}
    problems: list[Problem] = []

    def place(node: yaml.Node) -> Span:
        return Span(source, node.start_mark.index, node.end_mark.index)

    def convert(node: yaml.Node, path: Path, key: yaml.Node) -> Any:
        if len(spans) > MOST_ENTRIES or len(path) > DEEPEST:
            raise _too_large(place(node))
        spans[path] = place(key)
        if isinstance(node, yaml.SequenceNode):
            return [convert(item, (*path, at), item) for at, item in enumerate(node.value)]
        if not isinstance(node, yaml.MappingNode):
            return node.value
        entries: dict[str, Any] = {}
        for name, value in node.value:
            if not isinstance(name, yaml.ScalarNode):
                problems.append(
                    Problem("a name must stand before the colon", "Write `name: value`.", place(name))
                )
            elif name.value in entries:
                first = spans[(*path, name.value)].line
                remedy = f"Keep either this one or the one on line {first}."
                problems.append(Problem(f"`{name.value}` is given twice", remedy, place(name)))
            elif node.flow_style and value.value == "" and not value.style:  # as from {max: 1,000}
                remedy = "Within { }, a comma ends a value: write 1000, and put text with commas in quotes."
                problems.append(Problem(f"`{name.value}` stands alone, with no value", remedy, place(name)))
            elif value.value != "" or value.style:  # `name:` alone is as good as absent
                entries[name.value] = convert(value, (*path, name.value), name)
        return entries

    root = _compose(source)
    data = {} if root is None else convert(root, (), root)
    raise_if_any(problems)
    return Document(source, data, spans)


def _too_large(span: Span) -> TariffError:
    cause = f"this file has over {MOST_ENTRIES:,} entries or {DEEPEST} levels, counting what aliases repeat"
    return TariffError(Problem(cause, "Write the entries out plainly, or move data to CSV files.", span))


def _compose(source: Source) -> yaml.Node | None:
    try:
        root: yaml.Node | None = yaml.compose(source.text, Loader=yaml.BaseLoader)
    except RecursionError:
        raise _too_large(Span(source, 0, 0)) from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        at = mark.index if mark else getattr(error, "position", 0)
        cause = getattr(error, "problem", None) or "it holds a control character"
        for jargon, plain in _YAML_CAUSES.items():
            cause = plain if jargon in cause else cause
        remedy = (
            "Indent with spaces, not tabs, line entries up, and put text that holds `: ` or `%` in quotes."
        )
        raise TariffError(
            Problem(f"this is not valid YAML: {cause}", remedy, Span(source, at, at + 1))
        ) from None
    return root
