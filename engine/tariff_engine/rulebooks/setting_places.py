"""Where in a YAML file each setting may stand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from tariff_engine.support.problems import listing, suggest

Place = tuple[str | None, ...]  # None stands for any entry of a list or mapping


def unknown_setting(model: type[BaseModel], path: Sequence[str | int]) -> str:
    """The remedy for a name that is no setting where it stands."""
    name, settings = str(path[-1]), list(_settings(model, ()))
    here = [each for place, each in settings if _is_at(place, path[:-1])]
    if home := where_it_belongs(model, name):
        return f"{suggest(name, here)} {home}".strip()
    if near := suggest(name, here):
        return near
    for each in dict.fromkeys(each for _, each in settings):
        if near := suggest(name, [each]):
            return f"{near} {where_it_belongs(model, each)}"
    return f"Remove it, or check its indentation. The settings here are {listing(here)}."


def where_it_belongs(model: type[BaseModel], name: str) -> str:
    homes = [_in_words(place) for place, each in _settings(model, ()) if each == name]
    return f"`{name}` belongs {listing(homes, 'or')}." if homes else ""


def _settings(annotation: Any, place: Place) -> Iterator[tuple[Place, str]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield place, field.alias or name
            yield from _settings(field.annotation, (*place, field.alias or name))
    inner = (*place, None) if get_origin(annotation) in (dict, list, tuple) else place
    for argument in get_args(annotation):
        yield from _settings(argument, inner)


def _is_at(place: Place, path: Sequence[str | int]) -> bool:
    return len(place) == len(path) and all(a in (None, b) for a, b in zip(place, path, strict=True))


def _in_words(place: Place) -> str:
    names = [each for each in place if each]
    if not names:
        return "at the top level, with no indent"
    return f"within an entry of `{names[-1]}`" if place[-1] is None else f"under `{names[-1]}`"
