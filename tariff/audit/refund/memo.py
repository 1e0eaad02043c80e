"""A refund as a memo."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction

from tariff.audit.refund.amounts import Amount, Amounts, values
from tariff.documents.memos.basis import basis, period_text, run_cautions
from tariff.documents.memos.model import (
    Cell,
    Facts,
    Heading,
    Memo,
    Money,
    Number,
    Section,
    Table,
    capitalized,
)
from tariff.runs.folder import Run
from tariff_engine.support.problems import listing

SIGNS = "A positive amount is refunded to the party, and a negative one is a surcharge that it owes."
_SAID_ELSEWHERE = ("positive_is", "due_dates_required", "parties_may_differ")
_MOST_NAMED = 10
_Rows = list[list[Cell]]
_FIGURES = ["Principal ($)", "Interest ($)", "Total ($)"]


def refund_memo(run: Run, compared: Mapping[str, Run]) -> Memo:
    amounts, new = Amounts(run), compared["new"].record
    runs = {"Old run": compared["old"], "New run": compared["new"], "Refund run": run}
    cautions = [*_doubts(run), *run_cautions(runs), *_data_changes(compared["old"], compared["new"])]
    if values(run, "assumed_due_day"):
        cautions.append("The due dates are assumed, and are not taken from the bills or the tariff.")
    subject = ", ".join(filter(None, [new["title"], new["period"] and period_text(new["period"])]))
    sections = [_by_party(amounts), _by_month(amounts)] if amounts.lines else []
    sheets = {"Interest by month": _accruals(run)} if amounts.lines else {}
    return Memo("Refund", subject, amounts.headline, cautions, [*sections, _method(run), basis(runs)], sheets)


def _doubts(run: Run) -> Iterator[str]:
    if values(run, "swapped_run"):
        yield "The new run knows fewer filings than the old. If they are swapped, every sign is reversed."
    keys = [each["key"] for each in run.record["findings"] if each["rule"] == "party_is_in_both_runs"]
    if lacking := [f"{key['party']} ({key['month']})" for key in keys]:
        yield f"Only one run has a bill for {_some(lacking)}, so all of it counts. Check the other's data."
    if bills := [f"{party} ({month})" for party, month in values(run, "billed_in_one_run")]:
        yield f"Only one run has a bill for {_some(bills)}, so all of it counts. That was stated to be meant."


def _data_changes(old: Run, new: Run) -> Iterator[str]:
    was, now = ({(each["name"], each["sha256"]) for each in run.record["inputs"]} for run in (old, new))
    shared = {sha for _, sha in was} & {sha for _, sha in now}
    gone, come = ({name for name, sha in files if sha not in shared} for files in (was, now))
    kinds = {"Changed": gone & come, "Only in the old run": gone - come, "Only in the new run": come - gone}
    said = [f"{kind}: {_some(sorted(names))}." for kind, names in kinds.items() if names]
    before, after = (run.record.get("tables", {}) for run in (old, new))
    for name in before:
        if name in after and (rows := before[name]["rows"]) != after[name]["rows"]:
            said.append(f"Rows of {name}: {rows:,} in the old run, and {after[name]['rows']:,} in the new.")
    if said:
        yield " ".join(["The two runs were settled on different data.", *said])


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return listing([*names[:_MOST_NAMED], *[f"{more:,} more"] * (more > 0)])


def _money(amount: Amount) -> list[Money]:
    return [Money(each) for each in amount.figures.values()]


def _by_party(amounts: Amounts) -> Section:
    rows: _Rows = [[party, *_money(each)] for party, each in amounts.parties.items()]
    table = Table(["Party", *_FIGURES], rows, ["Net", *_money(amounts.net)])
    return Section("Amounts by party", [SIGNS, table, amounts.balance])


def _by_month(amounts: Amounts) -> Section:
    old, new = (values(amounts.run, name) for name in ("old_bill", "new_bill"))
    rows: _Rows = [
        [party, month, *(Money(Fraction(side[party, month])) for side in (old, new)), *_money(each)]
        for party, month, each in amounts.lines
    ]
    headings = ["Party", "Month", "Old bill ($)", "New bill ($)", *_FIGURES]
    total = ["Net", None, None, None, *_money(amounts.net)]
    signs = f"A positive bill is {_terms(amounts.run)['positive_is']} to the party."
    return Section("Amounts by month", [signs, Table(headings, rows, total)])


def _terms(run: Run) -> dict[str, str]:
    return {each["rule"]: each["value"].strip('"') for each in run.record["parameters"]}


def _method(run: Run) -> Section:
    annual, monthly = values(run, "applied_annual_rate"), values(run, "applied_monthly_rate")
    rates: _Rows = [
        [key[0], Number(Fraction(annual[key]), 2), Number(Fraction(monthly[key]), 4)] for key in annual
    ]
    terms = {name: value for name, value in _terms(run).items() if name not in _SAID_ELSEWHERE}
    return Section(
        "Interest",
        [
            "Interest runs from the due date to the day of payment, and compounds each calendar quarter.",
            Table(["Month billed", "Due"], [[*key, day] for key, day in values(run, "due_day").items()]),
            *([Table(["Month", "Annual rate (%)", "Monthly rate"], rates)] if rates else []),
            Heading("Terms"),
            Facts([(capitalized(name.replace("_", " ")), value) for name, value in terms.items()]),
        ],
    )


def _accruals(run: Run) -> Table:
    base, days, rates = (
        values(run, name) for name in ("interest_base", "interest_days", "applied_monthly_rate")
    )
    rows: _Rows = [
        [
            *(key[0], f"{key[1][:4]}-{key[1][4:]}", key[2], Money(Fraction(base[key]))),
            *(Number(Fraction(rates[key[2:]]), 4), Number(Fraction(days[key])), Money(Fraction(accrued))),
        ]
        for key, accrued in values(run, "accrued").items()
    ]
    headings = [
        "Party",
        "Month billed",
        "Month",
        "Bearing interest ($)",
        "Monthly rate",
        "Days",
        "Interest ($)",
    ]
    return Table(headings, rows)
