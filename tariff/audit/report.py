"""One HTML file in which every charge of a run can be checked."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tariff.audit.verification.verdict import verify
from tariff.documents.pages.page import PAGE, render, write_page
from tariff.documents.pages.run.addresses import address
from tariff.documents.pages.run.contents import Contents
from tariff.documents.pages.run.coverage import coverage_chart
from tariff.inputs.arguments import as_texts
from tariff.runs.cautions import caution, finding_counts
from tariff.runs.folder import RESTORE, Run, open_run
from tariff.runs.roles import HEADINGS
from tariff.storage.files import require_outside
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError


@dataclass(frozen=True)
class Report:
    """The page names `values`. It lacks the working of `unopened` of them, and `unlisted` rows of results."""

    path: Path
    digest: str
    values: int
    unopened: int
    unlisted: int

    @property
    def whole(self) -> bool:
        return not (self.unopened or self.unlisted)


def report(
    run: Run | PathLike,
    rule: str | None = None,
    key: Mapping[str, object] | None = None,
    *,
    out: PathLike = "report.html",
    overwrite: bool = False,
) -> Report:
    """Write the page of a whole run, or of the one value of `rule` at the index values `key`."""
    if not isinstance(run, Run):
        run = open_run(run)
    elif run.folder:
        run = open_run(run.folder)  # the record shown must be the one that is verified
    if key and rule is None:
        raise TariffError(Problem("a row was named, but no rule", "Name the rule that has it."))
    _require_place(run, Path(out), overwrite)
    hashed = _verified_digest(run)
    contents = Contents(run, rule, as_texts(key))
    data = contents.data()
    text = render(
        "report.html",
        record=run.record,
        counts=finding_counts(run.record),
        caution=caution(run.record, "This run"),
        coverage=coverage_chart(run.record),
        role_headings=HEADINGS,
        digest=hashed,
        contents=contents,
        statements=contents.statements(),
        charge=None if contents.charge is None else contents.values[contents.charge],
        rules=data["rules"],
        packed=_packed(data),
        address=address,
    )
    path = write_page(text, out, overwrite)
    return Report(path, hashed, len(contents.values), contents.unopened, contents.unlisted)


def _require_place(run: Run, out: Path, overwrite: bool) -> None:
    if out.suffix.lower() not in (".html", ".htm"):
        remedy = "End its name with .html for a page, or with .xlsx for a workbook."
        raise TariffError(Problem(f"`{out}` is not the name of a page", remedy))
    require_outside(out, run.folder)
    PAGE.require_free(out, overwrite)


def _verified_digest(run: Run) -> str:
    """No hash covers run.json, so only a replay shows that its findings and status are the run's own."""
    verified = verify(run)
    # A file that was only put into the folder reaches nothing on the page.
    faults = [each for each in verified.record["differences"] if not each["cause"].startswith("added:")]
    if faults:
        notes = tuple(
            ": ".join(filter(None, (each["file"], each["at"], each["cause"]))) for each in faults[:5]
        )
        cause = "this run is not as it was settled, so no report is written"
        raise TariffError(Problem(cause, f"`tariff verify` names all that differs. {RESTORE}", notes=notes))
    return verified.digest


def _packed(data: Mapping[str, Any]) -> str:
    """Base 64 has no `<`, so nothing in the data can end the element that holds it."""
    return base64.b64encode(zlib.compress(json.dumps(data, separators=(",", ":")).encode())).decode()
