"""`reconcile_bill`: a whole bill against a run, by a map."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tariff.audit.reconciliation import exports
from tariff.audit.reconciliation.audit import Audit
from tariff.audit.reconciliation.charges import MappedBill
from tariff.audit.reconciliation.choice import Choice, unknown_name
from tariff.audit.reconciliation.comparison import Comparer, Reconciliation, read_tolerance
from tariff.audit.reconciliation.disputes import Disputes, disputes_of
from tariff.audit.reconciliation.maps import Charge, load_map
from tariff.audit.reconciliation.memo import KIND, reconciliation_memo, signs_of
from tariff.audit.reconciliation.outcome import Source
from tariff.audit.reconciliation.shapes import coarser
from tariff.audit.reconciliation.statement import open_statement, statement_sheets
from tariff.documents.memos.files import MemoFiles, Out, as_csv
from tariff.documents.memos.model import Cell, Table
from tariff.inputs.arguments import as_texts
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.forms import squeezed
from tariff.runs.digest import digest
from tariff.runs.folder import Run, open_run
from tariff.runs.signs import charges_of
from tariff.storage.files import FileKind
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError

if TYPE_CHECKING:
    import pandas as pd

_CSV = FileKind("a reconciliation", lambda start: b"charge,status," in start.partition(b"\n")[0])


@dataclass(frozen=True, eq=False, repr=False)
class BillReconciliation:
    """`differs`, `verdict`, `charges`, `lines` and `record` are public."""

    run: Run
    name: str
    sha256: str
    map_name: str
    map_sha256: str
    charges: Mapping[str, Reconciliation]
    audit: Audit
    left_out: int
    warnings: Sequence[str]

    @property
    def outcomes(self) -> list[Reconciliation]:
        return list(self.charges.values())

    @property
    def findings(self) -> int:
        return sum(each.findings for each in self.charges.values())

    @property
    def differs(self) -> bool:
        return bool(self.findings or self.audit.wrong_totals)

    @property
    def verdict(self) -> str:
        return self.audit.verdict(self.findings, self.left_out)

    @property
    def signs(self) -> str:
        return signs_of(self.outcomes)

    def remarks(self) -> Iterator[str]:
        for name, each in self.charges.items():
            yield from (f"{name}: {remark}" for remark in each.remarks())
        yield from self.audit.remarks()

    @property
    def lines(self) -> pd.DataFrame:
        """Every line of every charge. An index that a charge lacks is blank."""
        import pandas as pd

        frames = {name: each.lines for name, each in self.charges.items()}
        lines = pd.concat(frames, names=["charge", None]).reset_index(level=0).reset_index(drop=True)
        return lines[[*(name for name in lines.columns if name not in exports.LAST), *exports.LAST]]

    @property
    def record(self) -> dict[str, Any]:
        return {
            "differs": self.differs,
            "verdict": self.verdict,
            "rulebook": self.run.record["rulebook"],
            "digest": digest(self.run),
            "proposal": self.run.record["proposal"],
            "statement": {"name": self.name, "sha256": self.sha256, "left_out": self.left_out},
            "map": {"name": self.map_name, "sha256": self.map_sha256},
            **self.audit.record,
            "remarks": list(self.remarks()),
            "warnings": list(self.warnings),
            "charges": {name: each.record for name, each in self.charges.items()},
        }

    def __repr__(self) -> str:
        return f"<Reconciliation of {self.name} by {self.map_name}: findings {self.findings:,}>"


def reconcile_bill(
    run: Run | PathLike,
    bill: PathLike | pd.DataFrame,
    map: PathLike | Mapping[str, Any],
    *,
    sheet: str | None = None,
    read: Mapping[str, str] | None = None,
    only: Mapping[str, object] | None = None,
    tolerance: object = 0,
    out: Out = None,
    overwrite: bool = False,
    disputes: Disputes | PathLike | None = None,
) -> BillReconciliation:
    """Compare each charge of a bill with its rule. `map` is a YAML file, or a dict of the same form."""
    run = run if isinstance(run, Run) else open_run(run)
    files = MemoFiles(KIND, out, overwrite, runs=[run.folder], inputs=[bill, map], own={".csv": _CSV})
    comparer, reading, chosen = Comparer(run), Reading.checked(read), as_texts(only)
    context, file = comparer.context, open_statement(bill)
    found = load_map(map, context)
    mapped = MappedBill(
        statement_sheets(file, sheet, reading), found, context.dataset, reading, charges_of(run.record)
    )
    version = next((value for name, value in chosen.items() if mapped.is_version(name)), None)
    wanted = {name: value for name, value in chosen.items() if not mapped.is_version(name)}
    choices = {
        charge: Choice(wanted, coarser(charge.rule, charge.written), context.dataset, _headings(charge))
        for charge in found.charges
    }
    for name in wanted:
        in_run = any(name in choice.in_run for choice in choices.values())
        if not in_run and squeezed(name) not in [squeezed(each) for each in mapped.headings]:
            raise unknown_name(name, [charge.rule for charge in found.charges], mapped.headings)
    charges, left_out, allowed = {}, 0, list[Fraction]()
    versions = found.entry.versions.kind if found.entry.versions else ""
    for charge, choice in choices.items():
        if mapped.is_left_out(charge, {k: v for k, v in choice.by_heading.items() if k not in choice.in_run}):
            left_out += mapped.leave_out(charge)
            continue
        billed, gap = mapped.read(charge, choice, version), read_tolerance(tolerance, charge.rule, context)
        source = Source(billed.lines.name, file.sha256, False, chosen, charge=charge.name)
        outcome = charges[charge.name] = comparer.compare(
            charge.rule, billed, choice, source, gap, charge, versions
        )
        left_out += outcome.source.left_out
        allowed.append(gap / charge.rule.type.unit.scale)
    if chosen and not any(len(each.pairs.status) for each in charges.values()):
        cause = "neither the run nor the statement has a line with those values"
        raise TariffError(Problem(cause, "Correct --only."))
    audit = mapped.audit(min(allowed))
    warnings = [
        *dict.fromkeys([*mapped.notes, *(text for each in charges.values() for text in each.warnings)])
    ]
    whole = BillReconciliation(
        run, file.name, file.sha256, found.name, found.sha256, charges, audit, left_out, warnings
    )
    marks, stale = disputes_of(disputes, whole)
    whole = replace(whole, warnings=[*warnings, *stale])
    of_map = [("Map", f"{Path(found.name).name}\n{found.sha256}")]
    files.write(
        lambda: reconciliation_memo(whole, marks, of_map), {".csv": lambda: as_csv(_table(whole, marks))}
    )
    return whole


def _headings(charge: Charge) -> dict[str, str]:
    return {name: each.heading[0] for name, each in charge.target.fillings.items() if each.heading}


def _table(whole: BillReconciliation, disputes: Disputes) -> Table:
    """The charges' lines under one row of headings, then wrong totals and unchecked amounts."""
    records: list[dict[str, Cell]] = []
    names = dict.fromkeys(["charge", "status"])
    keys = {*names, *(index.label for each in whole.outcomes for index in each.rule.indices)}
    for charge, outcome in whole.charges.items():
        lines = exports.lines_table(outcome, disputes)
        names |= dict.fromkeys(lines.headings)
        records += [{"charge": charge, **dict(zip(lines.headings, row, strict=True))} for row in lines.rows]
    records += exports.audit_rows(whole.audit)
    order = sorted(names, key=lambda name: name not in keys or name in exports.LAST)
    return Table(order, [list(map(record.get, order)) for record in records])
