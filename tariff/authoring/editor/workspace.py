"""The files that a language client has open, and the rulebooks that they belong to."""

from __future__ import annotations

from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path

from tariff.authoring.editor.positions import Positions
from tariff.authoring.editor.results import Mistake, Place
from tariff.authoring.editor.services import Editor, editor
from tariff_engine.rulebooks.encodings import encoding_of
from tariff_engine.rulebooks.loader import MANIFEST


class Workspace:
    def __init__(self) -> None:
        self._texts: dict[Path, str] = {}
        self._uris: dict[Path, str] = {}  # as the client spells them
        self._editors: dict[Path, Editor] = {}

    def edit(self, uri: str, text: str | None) -> None:
        """Every rulebook is told, since any may import the file."""
        if not (path := _path(uri)):
            return
        self._uris[path] = uri
        if text is None:
            self._texts.pop(path, None)
        else:
            self._texts[path] = text
        for each in self._editors.values():
            each.edit(path, text)

    def find(self, uri: str) -> tuple[Editor, Path] | None:
        path = _path(uri)
        folder = path and _rulebook_of(path)
        return (self._editor(folder), path) if path and folder else None

    def offset(self, path: Path, position: types.Position) -> int:
        return self.positions(path).offset(position)

    def location(self, asked: Path, place: Place) -> types.Location:
        """`place` came from the rulebook of the file `asked`."""
        path = (_rulebook_of(asked) or asked) / place.file
        span = self.positions(path).range(place.start, place.end)
        if place.end == 0:  # the problem has only a line
            span = types.Range(types.Position(place.line - 1, 0), types.Position(place.line, 0))
        return types.Location(self._uris.get(path, path.as_uri()), span)

    def diagnostics(self) -> dict[str, list[types.Diagnostic]]:
        """By file, for each rulebook that has one open."""
        found: dict[str, list[types.Diagnostic]] = {self._uris[path]: [] for path in self._texts}
        folders = {_rulebook_of(path): path for path in self._texts}
        self._editors = {folder: self._editor(folder) for folder in folders if folder}
        for folder, each in self._editors.items():
            for mistake in each.errors():
                at = self.location(folders[folder], mistake.place)
                if (told := _diagnostic(at.range, mistake)) not in found.setdefault(at.uri, []):
                    found[at.uri].append(told)
        for path in self._texts:
            if path.suffix == ".tariff" and not _rulebook_of(path):
                message = f"This file is not checked, as no folder around it has a {MANIFEST}."
                start, severity = self.positions(path).range(0, 0), types.DiagnosticSeverity.Warning
                found[self._uris[path]].append(types.Diagnostic(start, message, severity, source="tariff"))
        return found

    def positions(self, path: Path) -> Positions:
        if path in self._texts:
            return Positions(self._texts[path])
        try:
            content = path.read_bytes()
        except OSError:
            content = b""
        text = content.decode(encoding_of(content), "replace")
        return Positions(text.removeprefix("\N{ZERO WIDTH NO-BREAK SPACE}"))

    def _editor(self, folder: Path) -> Editor:
        if folder not in self._editors:
            self._editors[folder] = editor(folder)
            for path, text in self._texts.items():
                self._editors[folder].edit(path, text)
        return self._editors[folder]


def _path(uri: str) -> Path | None:
    name = to_fs_path(uri) if uri.startswith("file:") else None
    return Path(name).resolve() if name else None


def _rulebook_of(path: Path) -> Path | None:
    return next((folder for folder in path.parents if (folder / MANIFEST).is_file()), None)


def _diagnostic(span: types.Range, mistake: Mistake) -> types.Diagnostic:
    message = "\n".join(filter(None, (mistake.cause, *mistake.notes, mistake.remedy)))
    return types.Diagnostic(span, message, types.DiagnosticSeverity.Error, source="tariff")
