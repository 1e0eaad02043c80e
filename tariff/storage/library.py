"""Finding rulebooks: the shipped ones by name, and a user's own by path."""

from __future__ import annotations

import os
from importlib.resources import files
from pathlib import Path

from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loader import MANIFEST, load_book
from tariff_engine.support.confinement import from_root, require_allowed
from tariff_engine.support.problems import Problem, TariffError, listing, suggest

PathLike = str | os.PathLike[str]


def shipped() -> dict[str, Path]:
    root = _data_folder("tariff.rules")
    folders = sorted(manifest.parent for manifest in root.glob(f"*/*/{MANIFEST}"))
    return {folder.relative_to(root).as_posix(): folder for folder in folders}


def sample_data(book: Book) -> Path | None:
    """A shipped book's fixtures, or the `data` folder that `init` put in a user's own."""
    if book.name in shipped():
        return shipped_sample(book.name)
    return folder if (folder := book.folder / "data").is_dir() else None


def shipped_sample(name: str) -> Path | None:
    return folder if (folder := _data_folder("tariff.fixtures") / name).is_dir() else None


def locate(name: str, importer: Path) -> Path:
    """The folder of a shipped name, or of a path that starts from `importer`."""
    known, own = shipped(), importer / name
    if name in known:
        if (own / MANIFEST).is_file() and not own.samefile(known[name]):
            cause = f"`{name}` is both a shipped rulebook and a folder of yours"
            remedy = f"Write `./{name}` for yours; to use the shipped one, rename your folder."
            raise TariffError(Problem(cause, remedy))
        return known[name]
    require_allowed(own, name)
    if (own / MANIFEST).is_file():
        return own
    if own.is_file() and own.name == MANIFEST:
        raise TariffError(Problem(f"`{name}` is a file", "Give the folder that holds it."))
    remedy = f"Give a shipped name ({listing(known, 'or')}), or a folder that holds a {MANIFEST}."
    if own.is_dir():
        raise TariffError(Problem(f"the folder `{name}` has no {MANIFEST}", remedy))
    raise TariffError(Problem(f"there is no rulebook `{name}`", suggest(name, known, remedy)))


def open_book(rulebook: PathLike, *, portable: bool = False) -> Book:
    """Messages name a user's book as it was typed, or if `portable` by its folder's name alone."""
    name = os.fspath(rulebook)
    if not isinstance(rulebook, str) and name in shipped():
        name = f"./{name}"  # a path object drops the `./` that says it is no shipped name
    folder = locate(name, Path())
    if name not in shipped():
        name = folder.resolve().name if portable else from_root(name).rstrip("/\\")
        name = f"./{name}" if name in shipped() else name
    return load_book(name, folder, locate)


def _data_folder(package: str) -> Path:
    return Path(str(files(package)))
