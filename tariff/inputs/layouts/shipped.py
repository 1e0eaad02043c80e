"""The layouts and readers that nyiso.yaml describes. Its opening comment gives the meaning."""

from __future__ import annotations

from collections.abc import Iterable
from importlib.resources import files
from typing import Self

from pydantic import Field, model_validator

from tariff_engine.rulebooks.yaml_text import read_yaml
from tariff_engine.support.entries import Entry, Names
from tariff_engine.support.problems import Source
from tariff_engine.tables.layouts import Filling

_FILE = "nyiso.yaml"
# The part of a rulebook's form that the catalog acts on.
_SETTINGS = {"heading", "optional", "beginning", "ending", "zone_column", "reverse_sign", "unit"}


class ShippedLayout(Entry):
    like: str = ""
    columns: dict[str, Filling] = Field(default_factory=dict)
    ids: Names = ()
    marks: Names = ()
    market: str = ""
    any_name: bool = False
    short_rows_lack: str = ""
    has_titles: bool = False
    check: str = ""
    claims: str = ""
    steps: Names = ()

    @model_validator(mode="after")
    def _has_known_settings(self) -> Self:
        for name, filling in self.columns.items():
            if unknown := filling.model_fields_set - _SETTINGS:
                raise ValueError(f"cannot give `{name}` the setting `{min(unknown)}`")
        return self


class Reader(Entry):
    gives: dict[str, str]
    layouts: Names
    named: Names = ()
    not_named: Names = ()
    others_are: str = ""
    seldom_negative: Names = ()
    copies: str = ""
    complete: str = ""


class Shipped(Entry):
    layouts: dict[str, ShippedLayout]
    names: dict[str, str]
    readers: dict[str, Reader]

    def layout(self, name: str) -> ShippedLayout:
        """With what it takes from the one that it is `like`. Its own time replaces that one's."""
        own = self.layouts[name]
        if not own.like:
            return own
        base = self.layout(own.like)
        has_time = any(filling.clock for filling in own.columns.values())
        columns = {key: each for key, each in base.columns.items() if not (has_time and each.clock)}
        changes = {setting: getattr(own, setting) for setting in own.model_fields_set}
        return base.model_copy(update=changes | {"columns": columns | own.columns})

    def pattern(self, names: Iterable[str]) -> str:
        return "|".join(self.names[name] for name in names)


SHIPPED = read_yaml(Source(_FILE, (files(__package__) / _FILE).read_text("utf-8"))).validated(Shipped)
