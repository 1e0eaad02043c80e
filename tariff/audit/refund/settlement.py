"""`tariff.refund`."""

from __future__ import annotations

import csv
import re
from calendar import monthrange
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from tariff.audit.refund.billed import Choice, Rows, billed_tables, sign_setting
from tariff.audit.refund.memo import refund_memo
from tariff.documents.memos.files import MemoFiles, Out, paths
from tariff.inputs.arguments import as_day, as_names
from tariff.runs import settlement
from tariff.runs.folder import Run, open_run
from tariff.storage.files import require_outside
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError

RULEBOOK = "ferc/interest"


def refund(
    old: Run | PathLike,
    new: Run | PathLike,
    rates: PathLike,
    *,
    paid_on: date | str,
    due_dates: PathLike | None = None,
    outputs: Sequence[str] = (),
    party: str | None = None,
    month: str | None = None,
    settings: Mapping[str, object] | None = None,
    read: Mapping[str, str] | None = None,
    rulebook: PathLike = RULEBOOK,
    out: Out = None,
    overwrite: bool = False,
) -> Run:
    """Settle each party's principal and interest, by month, on the change from `old` to `new`.

    `out` is a run folder, a .docx, .xlsx or .html file, or a list of them. `outputs`, `party` and `month` say
    what is billed, to whom and when, where the runs do not.
    """
    day = as_day(paid_on, "the day of payment")
    if day is None:
        raise TariffError(Problem("a refund needs its day of payment", "Give it as 2024-11-30."))
    runs = {
        side: run if isinstance(run, Run) else open_run(run) for side, run in (("old", old), ("new", new))
    }
    sources = [run.folder for run in runs.values()]
    folder, documents = _places(out, sources)
    files = MemoFiles("Refund", documents, overwrite, runs=[*sources, folder], inputs=[rates, due_dates])
    choice = Choice(as_names(outputs), party, month)
    tables, given = billed_tables(runs, choice), dict(settings or {})
    given |= sign_setting(runs, choice, given.get("positive_is"))
    tables["payment"] = [["paid_on"], [day]]
    first, last = _whole_months(tables["billed_amounts"], day)
    with TemporaryDirectory() as made:
        for name, rows in tables.items():
            with Path(made, f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(rows)
        settled = settlement.run(
            rulebook,
            made,
            rates,
            *([due_dates] if due_dates else []),
            out=folder,
            from_day=first,
            to_day=last,
            settings={**given, **({"due_dates_required": True} if due_dates else {})},
            read=read,
            extra_outputs=["amount_due"],  # so that it is an error to lack the rates, and no mere skip
            overwrite=overwrite,
        )
    files.write(lambda: refund_memo(settled, runs))
    return settled


def _places(out: Out, sources: Sequence[Path | None]) -> tuple[Path | None, list[Path]]:
    """The run folder, and the documents. A name with a file's ending is never taken for a new folder."""
    folders = [
        each for each in paths(out) if each.is_dir() or not re.fullmatch(r"\.[A-Za-z]{2,4}", each.suffix)
    ]
    if len(folders) > 1:
        cause = f"`{folders[0]}` and `{folders[1]}` are both run folders"
        raise TariffError(Problem(cause, "Name one folder, and end the others with .docx, .xlsx or .html."))
    for folder in folders:
        for source in sources:
            require_outside(folder, source)
    return next(iter(folders), None), [each for each in paths(out) if each not in folders]


def _whole_months(billed: Rows, paid_on: date) -> tuple[date, date]:
    """From the first bill to the payment, so that the run lists the rates between."""
    at = billed[0].index("month")
    days = [paid_on, *(date.fromisoformat(f"{month}-01") for month in {row[at] for row in billed[1:]})]
    last = max(days)
    return min(days).replace(day=1), last.replace(day=monthrange(last.year, last.month)[1])
