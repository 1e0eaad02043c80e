"""The public `diff`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from tariff.audit.comparison.exports import IMPACT_FILE, impact_csv
from tariff.audit.comparison.outcome import Diff
from tariff.audit.comparison.records import Fact, run_facts
from tariff.audit.comparison.redline import Redline
from tariff.audit.comparison.sides import Side, settle_both
from tariff.inputs.arguments import as_day, as_texts
from tariff.inputs.read_settings import Reading
from tariff.runs.folder import RECORD, Run, open_run
from tariff.runs.snapshot import restore_book
from tariff.storage.files import require_outside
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
) -> Diff:
    """Compare two rulebooks, or two runs. With `data`, or a period, both rulebooks are settled too.

    To compare two `versions` of one rulebook, or to price `settings`, give that rulebook as both sides.
    A gap whose name is among `accept_gaps` is no finding on either side.
    """
    first, last = as_day(from_day, "the first day"), as_day(to_day, "the last day")
    known, texts = as_day(known_on, "the known-on day"), as_texts(settings)
    extra = [extra_outputs] if isinstance(extra_outputs, str) else list(extra_outputs)
    accepted = sorted({accept_gaps} if isinstance(accept_gaps, str) else set(map(str, accept_gaps)))
    settles = bool(data or first or last)
    _require_free(csv, html, overwrite, (old, new))
    if isinstance(old, Run) or isinstance(new, Run) or is_run(old) or is_run(new):
        if settles or versions or known or texts or read or every_day or extra or accepted:
            cause = "runs are compared as they were settled, so data, dates and settings do not apply"
            raise TariffError(Problem(cause, "Give the two run folders alone, or compare rulebooks."))
        outcome = _of_runs(*(side if isinstance(side, Run) else open_run(side) for side in (old, new)))
        standing = [run.record["versions"] for run in outcome.runs]
    else:
        if not settles and (csv is not None or every_day or extra):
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
    if html is not None:
        from tariff.documents.pages.diff import diff_page
        from tariff.documents.pages.page import write_page

        write_page(diff_page(outcome, standing), html, overwrite)
    if csv is not None:
        IMPACT_FILE.write(Path(csv), impact_csv(outcome.impacts, outcome.cautions), overwrite)
    return outcome


def _require_free(
    csv: PathLike | None, html: PathLike | None, overwrite: bool, sides: Sequence[PathLike | Run]
) -> None:
    for folder in (side.folder if isinstance(side, Run) else side for side in sides):
        if folder and is_run(folder):
            for file in filter(None, (csv, html)):
                require_outside(Path(file), Path(folder))
    if csv is not None:
        IMPACT_FILE.require_free(Path(csv), overwrite)
    if html is None:
        return
    from tariff.documents.pages.page import PAGE

    PAGE.require_free(Path(html), overwrite)
    if csv is not None and Path(csv).resolve() == Path(html).resolve():
        raise TariffError(Problem(f"`{html}` is named for both --csv and --html", "Name two files."))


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
