"""The public `diff`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from tariff.audit.comparison.exports import IMPACT_FILE, impact_csv
from tariff.audit.comparison.memo import KIND, Versions, diff_memo
from tariff.audit.comparison.outcome import Diff
from tariff.audit.comparison.records import Fact, run_facts
from tariff.audit.comparison.redline import Redline
from tariff.audit.comparison.sides import Side, settle_both
from tariff.documents.memos.files import MemoFiles, Out, ending, paths
from tariff.inputs.arguments import as_day, as_names, as_period, as_texts
from tariff.inputs.read_settings import Reading
from tariff.runs.folder import RECORD, Run, open_run
from tariff.runs.snapshot import restore_book
from tariff.storage.library import PathLike, open_book
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Problem, TariffError

if TYPE_CHECKING:
    import pandas as pd


def diff(
    old: PathLike | Run,
    new: PathLike | Run,
    *data: PathLike | Mapping[str, pd.DataFrame],
    versions: tuple[str, str] | None = None,
    from_day: date | str | None = None,
    to_day: date | str | None = None,
    known_on: date | str | None = None,
    settings: Mapping[str, object] | None = None,
    read: Mapping[str, str] | None = None,
    every_day: bool = False,
    extra_outputs: Sequence[str] = (),
    csv: PathLike | None = None,
    html: PathLike | None = None,
    overwrite: bool = False,
    accept_gaps: Sequence[str] = (),
    out: Out = None,
) -> Diff:
    """Compare two rulebooks, or two runs. With `data`, or a period, both rulebooks are settled too.

    To compare two `versions` of one rulebook, or to price `settings`, give that rulebook as both sides.
    A gap whose name is among `accept_gaps` is no finding on either side.
    `out` is a file to write, or several: a .docx memo, an .xlsx workbook, an .html page or a .csv table.
    """
    first, last = as_period(from_day, to_day)
    known, texts = as_day(known_on, "the known-on day"), as_texts(settings)
    extra, accepted = as_names(extra_outputs), sorted(set(as_names(accept_gaps)))
    settles = bool(data or first or last)
    files = _files(out, csv, html, overwrite, (old, new))
    if isinstance(old, Run) or isinstance(new, Run) or is_run(old) or is_run(new):
        if settles or versions or known or texts or read or every_day or extra or accepted:
            cause = "runs are compared as they were settled, so data, dates and settings do not apply"
            raise TariffError(Problem(cause, "Give the two run folders alone, or compare rulebooks."))
        outcome = _of_runs(*(side if isinstance(side, Run) else open_run(side) for side in (old, new)))
        standing = [run.record["versions"] for run in outcome.runs]
        titles = [run.record["title"] for run in outcome.runs]
    else:
        if not settles and ((files and files.wants(".csv")) or every_day or extra):
            cause = "--csv, --every-day and --output are about the impact, and no data was given"
            raise TariffError(Problem(cause, "Add the data to settle."))
        if not settles and accepted:
            cause = "--accept-gap is about the data, and none was given"
            raise TariffError(Problem(cause, "Add the data to settle."))
        old_id, new_id = versions or (None, None)
        before = Side(open_book(old), old_id, known, every_day)
        after = Side(before.book if new == old else open_book(new), new_id, known, every_day, texts)
        redline = _redline(before, after)
        reading = Reading.checked(read)
        runs, notes = (
            settle_both((before, after), data, reading, first, last, extra, accepted) if settles else ([], [])
        )
        outcome = Diff((before.name, after.name), redline, runs, notes, every_day)
        standing = [before.versions(), after.versions()]
        titles = [before.book.manifest.title, after.book.manifest.title]
    if files:
        _write(outcome, standing, titles, files)
    return outcome


def _files(
    out: Out, csv: PathLike | None, html: PathLike | None, overwrite: bool, sides: Sequence[PathLike | Run]
) -> MemoFiles | None:
    named = paths(out)
    for file, wanted in ((csv, ".csv"), (html, ".html")):
        if file is not None:
            if ending(Path(file)) != wanted:
                cause = f"--{wanted[1:]} writes a {wanted} file, and `{file}` does not end so"
                remedy = "Change its ending, or use --out, which writes .docx, .xlsx, .html or .csv."
                raise TariffError(Problem(cause, remedy))
            named.append(Path(file))
    if not named:
        return None
    from tariff.documents.pages.page import PAGE

    runs = [side.folder if isinstance(side, Run) else Path(side) if is_run(side) else None for side in sides]
    return MemoFiles(KIND, named, overwrite, runs=runs, own={".csv": IMPACT_FILE, ".html": PAGE})


def _write(outcome: Diff, versions: Sequence[Versions], titles: Sequence[str], files: MemoFiles) -> None:
    memo = cache(lambda: diff_memo(outcome, versions, titles, every_row=files.wants(".xlsx")))

    def page() -> bytes:
        """The memo's opening and close, around typeset formulas and charts that only a page can have."""
        from tariff.documents.memos.page import section_html
        from tariff.documents.pages.diff import diff_page

        first, *_, last = memo().sections
        return diff_page(outcome, versions, memo().headline, section_html(first), section_html(last)).encode()

    files.write(memo, {".csv": lambda: impact_csv(outcome.impacts, outcome.cautions), ".html": page})


def is_run(folder: PathLike) -> bool:
    return (Path(folder) / RECORD).is_file()


def _redline(old: Side, new: Side) -> Redline:
    redline = Redline(new.known_on, new.every_day)
    if old.version and new.version:
        redline.add_filings("", old.book, old.version, new.book, new.version)
        redline.add_manifests(old.book, new.book)
    else:
        redline.add_books(old.book, new.book)
    if new.settings:
        new.program()  # refuses a setting that no version has
        redline.add_settings(new.book, new.version, new.settings)
    return redline


def _of_runs(old: Run, new: Run) -> Diff:
    before, after = restore_book(old), restore_book(new)
    redline = Redline(facts=run_facts(old, new))
    redline.add_books(before, after)
    applied = [", ".join(_applied(run, book)) for run, book in ((old, before), (new, after))]
    if applied[0] != applied[1]:
        redline.facts.append(Fact("versions applied", applied[0], applied[1]))
        old_id, new_id = _applied(old, before)[-1], _applied(new, after)[-1]
        redline.add_versions(f"Version {old_id} to {new_id}", before, old_id, after, new_id)
    return Diff((str(old.folder or "old run"), str(new.folder or "new run")), redline, [old, new])


def _applied(run: Run, book: Book) -> list[str]:
    in_period = (each for each in run.record["versions"] if each["days"] or not run.record["period"])
    return [version["id"] for version in in_period if version["rulebook"] == book.name]
