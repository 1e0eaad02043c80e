"""A rulebook as it was read from its folder."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from tariff_engine.rulebooks.manifest import Manifest, Version
from tariff_engine.rulebooks.yaml_text import Document
from tariff_engine.support.problems import Problem, Span
from tariff_engine.syntax.tree import Declaration


@dataclass(frozen=True, eq=False)
class Book:
    name: str  # as it was asked for: a shipped name, or a path
    folder: Path
    manifest: Manifest
    document: Document
    files: Mapping[str, bytes]  # rulebook.yaml and the rule files as read, by path within the folder
    declarations: Mapping[str, tuple[Declaration, ...]]  # by version id
    imports: tuple[Book, ...]  # in the order of `manifest.imports`
    problems: tuple[Problem, ...] = ()  # in its rule files; reported with the rest when it is checked
    renamed: Mapping[str, str] = field(default_factory=dict)  # names that gave way to an importer's

    @cached_property
    def family(self) -> list[Book]:
        """Every book imported, directly or not, once each, and last this one."""
        return list(dict.fromkeys([*(book for direct in self.imports for book in direct.family), self]))

    @property
    def declared(self) -> list[Declaration]:
        """In any version."""
        return [each for version in self.declarations.values() for each in version]

    def version_record(self, version: Version) -> dict[str, Any]:
        left_out = {"files", "amends"} if version.status_note else {"files", "amends", "status_note"}
        return {"rulebook": self.name, **version.model_dump(mode="json", exclude=left_out)}

    def version_position(self, version: Version) -> int:
        return next(at for at, each in enumerate(self.manifest.versions) if each is version)

    def version_span(self, version: Version, *path: str) -> Span:
        return self.document.span("versions", self.version_position(version), *path)
