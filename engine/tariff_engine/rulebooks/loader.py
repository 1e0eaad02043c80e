"""Read a rulebook's folder, and those of its imports."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.encodings import decode
from tariff_engine.rulebooks.manifest import Manifest
from tariff_engine.rulebooks.name_clashes import RESERVED, Renames, renamed, renames
from tariff_engine.rulebooks.yaml_text import Document, read_yaml
from tariff_engine.support.confinement import require_no_link_out
from tariff_engine.support.file_names import composed, on_disk
from tariff_engine.support.limits import (
    LARGEST_FILE,
    MOST_RULEBOOKS,
    MOST_VERSIONS,
    allow_deep_rules,
    allow_long_numbers,
)
from tariff_engine.support.problems import Problem, Source, Span, TariffError, suggest
from tariff_engine.syntax.parser import parse_rules
from tariff_engine.syntax.tree import Declaration

MANIFEST = "rulebook.yaml"
Locate = Callable[[str, Path], Path]
Read = Callable[[Path, str], bytes]  # a file, and the name that messages give it


def load_book(name: str, folder: Path, locate: Locate, read: Read | None = None) -> Book:
    """`locate(import, importing folder)` finds an import. Mistakes in rule files wait in `Book.problems`."""
    allow_deep_rules()
    allow_long_numbers()
    read = read or read_file
    book = _Loader(locate, read, {}).load(name, folder)
    return _Loader(locate, read, clashes).load(name, folder) if (clashes := renames(book)) else book


def read_source(path: Path, name: str) -> Source:
    return decode(read_file(path, name), name)


def read_file(path: Path, name: str) -> bytes:
    require_no_link_out(path, name)
    try:
        if path.stat().st_size > LARGEST_FILE:
            cause = f"this file is over {LARGEST_FILE:,} bytes"
            raise TariffError(Problem(cause, "Split it, or move its data to an input table.", file=name))
        return path.read_bytes()
    except OSError as error:
        raise TariffError(
            Problem(f"cannot read this file: {error.strerror}", "Check its name.", file=name)
        ) from None


class _Loader:
    def __init__(self, locate: Locate, read: Read, clashes: Mapping[Path, Renames]) -> None:
        self._locate, self._read = locate, read
        self._clashes = clashes
        self._books: dict[Path, Book] = {}
        self._unfinished: dict[Path, str] = {}

    def load(self, name: str, folder: Path) -> Book:
        identity = folder.resolve()
        if identity not in self._books:
            self._unfinished[identity] = name
            self._books[identity] = self._read_book(name, folder)
            del self._unfinished[identity]
        return self._books[identity]

    def _read_book(self, name: str, folder: Path) -> Book:
        def shown(file: str) -> str:
            return f"{name.rstrip('/')}/{file}"

        def source(file: str) -> Source:
            files[file] = self._read(on_disk(folder, file), shown(file))
            return renamed(decode(files[file], shown(file)), names)

        files: dict[str, bytes] = {}
        names = self._clashes.get(folder.resolve(), {})
        document = read_yaml(source(MANIFEST))
        if (folder / RESERVED).is_file():
            files[RESERVED] = self._read(folder / RESERVED, shown(RESERVED))
        manifest = document.validated(Manifest)
        if len(manifest.versions) > MOST_VERSIONS:
            cause = f"this rulebook has more than {MOST_VERSIONS} versions"
            remedy = "Keep the earlier years in a rulebook of their own."
            raise TariffError(Problem(cause, remedy, document.span("versions")))
        imports = [
            self._import(each, folder, document.span("imports", at))
            for at, each in enumerate(manifest.imports)
        ]
        problems = _file_problems(folder, manifest, document)
        declarations: dict[str, tuple[Declaration, ...]] = {}
        if any(problem.span for problem in problems):
            raise TariffError(*problems)
        for version in manifest.versions:
            declared: list[Declaration] = []
            for file in version.files:
                found, mistakes = parse_rules(source(file))
                declared += found
                problems += mistakes
            declarations[version.id] = tuple(
                replace(each, book=name, version=version.id) for each in declared
            )
        problems = [replace(p, file=shown(p.file)) if p.file else p for p in problems]
        return Book(
            name, folder, manifest, document, files, declarations, tuple(imports), tuple(problems), names
        )

    def _import(self, name: str, importer: Path, span: Span) -> Book:
        try:
            folder = self._locate(name, importer)
        except TariffError as error:
            raise TariffError(*(replace(problem, span=span) for problem in error.problems)) from None
        except OSError as error:
            raise TariffError(
                Problem(f"cannot read this import: {error.strerror}", "Check its name.", span)
            ) from None
        if folder.resolve() in self._unfinished:
            path = " -> ".join([*self._unfinished.values(), name])
            raise TariffError(
                Problem(f"circular import: {path}", "Move what both need into a third rulebook.", span)
            )
        if folder.resolve() not in self._books and len(self._books) + len(self._unfinished) >= MOST_RULEBOOKS:
            cause = f"with this import there are more than {MOST_RULEBOOKS} rulebooks"
            raise TariffError(Problem(cause, "Import fewer, or join some into one.", span))
        return self.load(name, folder)


def _file_problems(folder: Path, manifest: Manifest, document: Document) -> list[Problem]:
    # A folder with a manifest of its own is another rulebook, and answers for its own files.
    inner = [path for path in folder.glob("[!.]*/") if not (path / MANIFEST).exists()]
    paths = sorted(path for each in (folder, *inner) for path in each.glob("[!.]*.tariff"))
    paths = [path for path in paths if not path.name.startswith("~$")]  # Word's, while it has a file open
    present = [composed(path.relative_to(folder).as_posix()) for path in paths]
    problems, listed = [], set()
    for number, version in enumerate(manifest.versions):
        for position, file in enumerate(version.files):
            span, path = document.span("versions", number, "files", position), PurePosixPath(file)
            if path.is_absolute() or ".." in path.parts or "\\" in file or ":" in file or str(path) != file:
                remedy = "Write it as `filings/2004.tariff`; for another rulebook's rules, use `imports`."
                problems.append(
                    Problem(f"`{file}` is not a plain path inside the rulebook's folder", remedy, span)
                )
            elif composed(file) in listed:
                problems.append(Problem(f"`{file}` is listed twice", "A file belongs to one version.", span))
            elif not os.path.isfile(on_disk(folder, file)):  # unlike Path's, it takes any length
                problems.append(
                    Problem(f"there is no file `{file}`", suggest(file, present, "Create it."), span)
                )
            listed.add(composed(file))
    remedy = f"List it under a version's `files` in {MANIFEST}, or move it out of the folder."
    return problems + [
        Problem("no version lists this file, so its rules would be ignored", remedy, file=file)
        for file in present
        if file not in listed
    ]
