"""Starting a new filing in a rulebook of one's own."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import takewhile
from pathlib import Path

from tariff.authoring.manifest_entries import line_end, with_version
from tariff.inputs.arguments import as_day
from tariff.storage.folders import write_files
from tariff.storage.library import PathLike, locate, open_book, shipped
from tariff.storage.work_folders import work_folder
from tariff_engine.compiler.amendments import declarations_in_force
from tariff_engine.compiler.linker import check_book, link
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loader import MANIFEST, load_book
from tariff_engine.rulebooks.timeline import in_filing_order
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.syntax.tree import Declaration

_ID = re.compile(r"(?!(?i:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))\w[\w.-]{0,59}")  # a file name on any system
_HEADING = """\
# Version {}: only what it adds, replaces or repeals.
# Edit each copy, and its `cite`, to read as the filing does."""


def amend(
    rulebook: PathLike,
    version: str,
    *rules: str,
    docket: str | None = None,
    filed: date | str | None = None,
    effective: date | str | None = None,
    status: str | None = None,
    repeal: Sequence[str] = (),
) -> Path:
    """Add a version to the manifest, and return its new file, which holds `rules` copied in to edit."""
    book = open_book(rulebook)
    if any(book.folder.samefile(folder) for folder in shipped().values()):
        remedy = f"Make your own copy with `tariff init {book.name} DIR`, and amend that."
        raise TariffError(Problem(f"`{book.name}` is a shipped rulebook, which is never edited", remedy))
    file = _new_file(book, version)
    entry = _entry(version, status, docket, as_day(filed, "--filed"), as_day(effective, "--effective"))
    check_book(book)
    repealed = [repeal] if isinstance(repeal, str) else list(repeal)
    text = "\n\n".join([_HEADING.format(version), *_changes(book, rules, repealed)]) + "\n"
    manifest = book.files[MANIFEST]
    files = {
        file: text.replace("\n", line_end(manifest)).encode(),
        MANIFEST: with_version(manifest, entry | {"files": file}),
    }
    _check_result(book, files, bool(repealed))
    _write(book, files, file)
    return book.folder / file


def _new_file(book: Book, version: str) -> str:
    if version in book.declarations:
        cause = f"{book.name} already has a version `{version}`"
        raise TariffError(Problem(cause, "Choose another id, or edit that version's file."))
    if not _ID.fullmatch(version):
        remedy = "Use up to 60 letters, digits, `-`, `_` and `.`, as in 2025-03-01."
        raise TariffError(Problem(f"`{version}` cannot name a version and its file", remedy))
    file = f"{version}.tariff"
    if any(path.name.casefold() == file.casefold() for path in book.folder.iterdir()):
        raise TariffError(Problem(f"`{book.folder / file}` already exists", "Choose another id."))
    return file


def _entry(
    version: str, status: str | None, docket: str | None, filed: date | None, effective: date | None
) -> dict[str, str]:
    status = status or ("filed" if filed or effective else "proposed")
    if status not in ("proposed", "filed", "accepted"):
        raise TariffError(Problem(f"`{status}` is not a status", "Write proposed, filed or accepted."))
    if status == "proposed" and effective:
        raise TariffError(Problem("a proposal has no effective date", "Leave out --effective, or --status."))
    if status != "proposed" and not (filed and effective):
        remedy = "Give both; or until they are known, give --status proposed and no --effective."
        raise TariffError(Problem("a filing needs --filed and --effective", remedy))
    if docket and not docket.isprintable():
        raise TariffError(Problem("the docket holds a line break or control character", "Type it again."))
    entry = {"id": version, "status": status, "docket": docket, "filed": filed, "effective_from": effective}
    return {name: str(value) for name, value in entry.items() if value}


def _changes(book: Book, rules: Sequence[str], repealed: Sequence[str]) -> Iterator[str]:
    layers = link(book).timeline[-1].layers[-1][1]
    latest = {d.name.name: d for d in declarations_in_force(book, layers, Collector()) if d.kind != "repeal"}
    collector = Collector()
    for name in dict.fromkeys([*rules, *repealed]):
        with collector.step():
            if name not in latest:
                raise TariffError(_not_amendable(book, name, list(latest)))
            if name in rules and name in repealed:
                raise TariffError(Problem(f"`{name}` is both amended and repealed", "Keep one."))
    collector.finish()
    yield from (_copy(latest[name]) for name in dict.fromkeys(rules))
    yield from (f"repeal {name}" for name in dict.fromkeys(repealed))


def _not_amendable(book: Book, name: str, known: Sequence[str]) -> Problem:
    for member in book.family:
        if name in member.manifest.inputs:
            return Problem(f"`{name}` is an input, which has no versions", f"Edit it in its {MANIFEST}.")
        declared = (each.name.name for version in member.declarations.values() for each in version)
        if member is not book and name in declared:
            remedy = f"Amend the rulebook in `{member.folder}`."
            if member.name in shipped():
                remedy = f"Copy that with `tariff init {member.name} DIR`, amend the copy, and put its path"
                remedy += f" in place of {member.name} under `imports`, wherever that is imported."
            return Problem(f"`{name}` is imported from {member.name}, and can change only there", remedy)
    remedy = suggest(name, known, f"Its rules are {listing(sorted(known))}.")
    return Problem(f"the latest rules of {book.name} have no `{name}`", remedy)


def _copy(declared: Declaration) -> str:
    """A table is copied whole, so that a clerk sees every row, and can strike one out."""
    if declared.change == "amend":
        return "\n".join(_merged_table(declared))
    span = declared.span
    above = reversed(span.source.text[: span.start].split("\n")[:-1])
    about = [line.strip() for line in takewhile(lambda line: line.lstrip().startswith("##"), above)]
    comment = span.source.text[span.end :].partition("\n")[0].rstrip()
    text = span.text if declared.change == "replace" else f"replace {span.text}"
    return "\n".join([*reversed(about), text + comment])


def _merged_table(table: Declaration) -> Iterator[str]:
    """One whose rows come from several versions."""
    if table.about:
        yield f"## {table.about}"
    yield f"replace table {table.name.name}[{', '.join(key.name for key in table.key)}]"
    for word, texts in (("cite", table.citations), ("assume", table.assumptions)):
        yield from ('  {} "{}"'.format(word, text.replace('"', '""')) for text in texts)
    widths = [max(len(cell.text) for cell in column) for column in zip(*table.rows, strict=True)]
    for row in table.rows:
        yield f"  | {' | '.join(cell.text.ljust(width) for cell, width in zip(row, widths, strict=True))} |"


def _check_result(book: Book, files: Mapping[str, bytes], repeals: bool) -> None:
    with tempfile.TemporaryDirectory() as name:
        trial = Path(name)
        write_files(trial, {**book.files, **files})
        try:
            result = load_book(
                book.name, trial, lambda each, at: locate(each, book.folder if at == trial else at)
            )
            if (original := in_filing_order(book)[0]).id != in_filing_order(result)[0].id:
                cause = f"this filing would come before `{original.id}`, the version that holds all the rules"
                remedy = (
                    f"Give a later --filed day; if `{original.id}` is a proposal, correct its status first."
                )
                raise TariffError(Problem(cause, remedy))
            check_book(result)
        except TariffError as error:
            notes = ["nothing was changed, as the rulebook would have had this error"]
            if repeals:
                notes.append(
                    "to repeal what a rule uses, amend that rule, then type the `repeal` line yourself"
                )
            raise TariffError(*(replace(p, notes=(*p.notes, *notes)) for p in error.problems)) from None


def _write(book: Book, files: Mapping[str, bytes], file: str) -> None:
    """The manifest is replaced last, in one step; short of that, the new file is taken away again."""
    manifest, target = (book.folder / MANIFEST).resolve(), book.folder / file
    try:
        with work_folder(manifest) as work:
            staged = work / MANIFEST
            write_files(staged.parent, {MANIFEST: files[MANIFEST]})
            shutil.copymode(manifest, staged)
            with manifest.open("r+b") as current:  # for writing, so that a read-only manifest is refused
                if current.read() != book.files[MANIFEST]:
                    raise TariffError(Problem(f"`{manifest}` was edited just now", "Try again."))
            target.touch(exist_ok=False)
            try:
                target.write_bytes(files[file])
                staged.replace(manifest)
            finally:
                if staged.exists():
                    target.unlink()
    except OSError as error:
        cause = f"`{book.folder}` could not be changed: {error.strerror or error}"
        raise TariffError(
            Problem(cause, f"Check its permissions and free space, and close {MANIFEST}.")
        ) from error
