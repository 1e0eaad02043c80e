"""Starting a new filing in a rulebook of one's own."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date
from itertools import takewhile
from pathlib import Path

from tariff.authoring.copies import import_copies, inner_folder
from tariff.authoring.example_pins import pinned_examples
from tariff.authoring.filing_notes import filing_notes
from tariff.authoring.filing_sources import FilingSources, quoted
from tariff.authoring.formatting.layout import table_lines
from tariff.authoring.manifest_entries import line_end, with_version
from tariff.inputs.arguments import as_day, as_names
from tariff.inputs.extraction.dates import lone_day
from tariff.storage.folders import failing_as, write_files
from tariff.storage.library import PathLike, locate, open_book, shipped
from tariff.storage.work_folders import work_folder
from tariff_engine.compiler.amendments import declarations_in_force
from tariff_engine.compiler.linker import check_book
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loader import MANIFEST, load_book
from tariff_engine.rulebooks.timeline import in_filing_order, in_force_on, timeline
from tariff_engine.support.file_names import is_reserved
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.syntax.tree import Declaration

_ID = re.compile(r"\w[\w.-]{0,59}")  # a file name on any system
_HEADING = """\
# Version {}: only what it adds, replaces or repeals.
# Edit each copy, and its `cite`, to read as the filing does."""
_NOTE = "# Note: "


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
    """Add a version to the manifest, and return its new file, which holds `rules` copied in to edit.

    A filing on a shipped import's rules goes into a copy of that import, inside the rulebook's folder.
    """
    book = open_book(rulebook)
    if any(book.folder.samefile(folder) for folder in shipped().values()):
        remedy = f"Make your own copy with `tariff init {book.name} DIR`, and amend that."
        raise TariffError(Problem(f"`{book.name}` is a shipped rulebook, which is never edited", remedy))
    filed, effective = _day(filed, "--filed"), _day(effective, "--effective")
    entry = _entry(version, status, docket, filed, effective)
    check_book(book)
    repealed = as_names(repeal)
    owner = _owner(book, [*rules, *repealed])
    files, inside = {}, ""
    if owner is not book:
        files, inside = import_copies(book, owner), f"{inner_folder(owner)}/"
    file = _new_file(owner, version)
    if effective and (original := in_filing_order(owner)[0]).status == "proposed":
        entry["amends"] = original.id
    changes = list(_changes(owner, rules, repealed, filed, effective))
    manifest = owner.files[MANIFEST]

    def text(notes: Iterable[str]) -> bytes:
        heading = "\n".join([_HEADING.format(version), *(_NOTE + note for note in notes)])
        return ("\n\n".join([heading, *changes]) + "\n").replace("\n", line_end(manifest)).encode()

    files |= {inside + file: text(()), inside + MANIFEST: with_version(manifest, entry | {"files": file})}
    notes = []
    if inside:
        notes.append(
            f"The filing belongs to {owner.name}, so the rulebook now imports its own copy, in {inside}. "
            "To price it, compare a run from before with one from now, using `tariff diff`."
        )
    if filed and effective:
        pinned = pinned_examples(book, filed)
        for member in (each for each in book.family[:-1] if owner in each.family):
            pinned |= {f"{inner_folder(member)}/{n}": c for n, c in pinned_examples(member, filed).items()}
        if pinned:
            notes.append("The worked examples were pinned to the rules as they stood before this filing.")
        files |= pinned
    with _trial(book, files, bool(repealed)) as result:
        amended = result.family[book.family.index(owner)]
        _require_same_original(owner, amended)
        check_book(result)
        notes += filing_notes(result, amended, amended.manifest.versions[-1], [*rules, *repealed])
    _write(book, files | {inside + file: text(notes)})
    return book.folder / inside / file


def notes_in(file: Path) -> list[str]:
    """What `amend` noted at the top of a filing's file."""
    lines = file.read_text(encoding="utf-8").splitlines()
    return [line.removeprefix(_NOTE) for line in lines if line.startswith(_NOTE)]


def _day(value: date | str | None, what: str) -> date | None:
    return lone_day(value, what) if isinstance(value, str) else as_day(value, what)


def _owner(book: Book, names: Sequence[str]) -> Book:
    """The rulebook that the filing belongs to: `book`, or the shipped import that declares the names."""
    declaring = {each.name.name: member for member in book.family for each in member.declared}
    for name in names:
        if any(name in member.manifest.inputs for member in book.family):
            remedy = f"Edit it in its {MANIFEST}."
            raise TariffError(Problem(f"`{name}` is an input, which has no versions", remedy))
    owners = {declaring[name]: name for name in names if name in declaring}
    if len(owners) > 1:
        cause = listing(f"`{name}` belongs to {each.name}" for each, name in owners.items())
        raise TariffError(Problem(cause, "Run `tariff amend` once for each rulebook's rules."))
    owner = next(iter(owners), book)
    if owner is not book and owner.name not in shipped():
        cause = f"`{owners[owner]}` is imported from {owner.name}, and can change only there"
        raise TariffError(
            Problem(cause, f"Give `{owner.folder}` to `tariff amend`, in place of `{book.name}`.")
        )
    return owner


def _new_file(book: Book, version: str) -> str:
    if version in book.declarations:
        cause = f"{book.name} already has a version `{version}`"
        raise TariffError(Problem(cause, "Choose another id, or edit that version's file."))
    if not _ID.fullmatch(version):
        remedy = "Use up to 60 letters, digits, `-`, `_` and `.`, as in 2025-03-01."
        raise TariffError(Problem(f"`{version}` cannot name a version and its file", remedy))
    file = f"{version}.tariff"
    if is_reserved(file):
        raise TariffError(Problem(f"Windows does not allow a file named `{file}`", "Choose another id."))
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


def _changes(
    book: Book, rules: Sequence[str], repealed: Sequence[str], filed: date | None, effective: date | None
) -> Iterator[str]:
    """A proposal starts from the rules that never lapse."""
    layers = in_force_on(book, effective, filed) if effective else timeline(book)[-1].layers[-1][1]
    latest = {d.name.name: d for d in declarations_in_force(book, layers, Collector()) if d.kind != "repeal"}
    collector = Collector()
    for name in dict.fromkeys([*rules, *repealed]):
        with collector.step():
            if name not in latest:
                remedy = suggest(name, latest, f"Its rules are {listing(sorted(latest))}.")
                which = (
                    f"rules of {book.name} on {effective}" if effective else f"latest rules of {book.name}"
                )
                raise TariffError(Problem(f"the {which} have no `{name}`", remedy))
            if name in rules and name in repealed:
                raise TariffError(Problem(f"`{name}` is both amended and repealed", "Keep one."))
    collector.finish()
    sources = FilingSources()
    copies = [_copy(latest[name], sources) for name in dict.fromkeys(rules)]
    yield from filter(None, (sources.lines(), *copies))
    yield from (f"repeal {name}" for name in dict.fromkeys(repealed))


def _copy(declared: Declaration, sources: FilingSources) -> str:
    """A table is copied whole, so that a clerk sees every row, and can strike one out."""
    if declared.change == "amend":
        return "\n".join(_merged_table(declared))
    span = declared.span
    above = reversed(span.source.text[: span.start].split("\n")[:-1])
    about = [line.strip() for line in takewhile(lambda line: line.lstrip().startswith("##"), above)]
    comment = span.source.text[span.end :].partition("\n")[0].rstrip()
    text = span.text if declared.change == "replace" else f"replace {span.text}"
    return "\n".join([*reversed(about), sources.carry(declared, text) + comment])


def _merged_table(table: Declaration) -> Iterator[str]:
    """One whose rows come from several versions."""
    if table.about:
        yield f"## {table.about}"
    yield f"replace table {table.name.name}[{', '.join(key.name for key in table.key)}]"
    for word, texts in (("cite", table.citations), ("assume", table.assumptions)):
        yield from (f"  {word} {quoted(text)}" for text in texts)
    yield from (f"  {line}" for line in table_lines([[cell.text for cell in row] for row in table.rows]))


def _require_same_original(book: Book, amended: Book) -> None:
    if (original := in_filing_order(book)[0]).id != in_filing_order(amended)[0].id:
        cause = f"this filing would come before `{original.id}`, the version that holds all the rules"
        raise TariffError(Problem(cause, f"Give a --filed day of {original.filed} or later."))


@contextmanager
def _trial(book: Book, files: Mapping[str, bytes], repeals: bool) -> Iterator[Book]:
    """The rulebook as it would be, in a folder apart."""
    with tempfile.TemporaryDirectory() as name:
        trial = Path(name)
        write_files(trial, {**book.files, **files})

        def find(each: str, at: Path) -> Path:
            copy = Path(os.path.normpath(at / each / MANIFEST))
            if copy.is_relative_to(trial) and copy.relative_to(trial).as_posix() in files:
                return copy.parent  # which `locate` would refuse, as it lies outside a workbench's folder
            return locate(each, book.folder if at == trial else at)

        try:
            yield load_book(book.name, trial, find)
        except TariffError as error:
            notes = ["nothing was changed, as the rulebook would have had this error"]
            if repeals:
                notes.append(
                    "to repeal what a rule uses, amend that rule, then type the `repeal` line yourself"
                )
            raise TariffError(*(replace(p, notes=(*p.notes, *notes)) for p in error.problems)) from None


def _write(book: Book, files: Mapping[str, bytes]) -> None:
    """The manifest is replaced last, in one step; short of that, every other file is put back as it was."""
    manifest = (book.folder / MANIFEST).resolve()
    cause = f"`{book.folder}` could not be changed"
    remedy = f"Check its permissions and free space, and close {MANIFEST} and the examples."
    with failing_as(cause, remedy), work_folder(manifest) as work, ExitStack() as undo:
        write_files(work, files)
        if manifest.read_bytes() != book.files[MANIFEST]:
            raise TariffError(Problem(f"`{manifest}` was edited just now", "Try again."))
        for name in sorted(files, key=lambda name: name == MANIFEST):
            _put(work / name, (book.folder / name).resolve(), undo)
        undo.pop_all()


def _put(staged: Path, target: Path, undo: ExitStack) -> None:
    for folder in reversed([each for each in target.parents if not each.exists()]):
        folder.mkdir()
        undo.callback(folder.rmdir)
    if not target.exists():
        staged.replace(target)
        undo.callback(target.unlink)
        return
    target.open("r+b").close()  # so that a read-only file is refused
    kept = shutil.copy2(target, f"{staged}.old")
    shutil.copymode(target, staged)
    staged.replace(target)
    undo.callback(os.replace, kept, target)
