"""What `tariff run` prints."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import Any

from tariff.cli.terminal import indented, table
from tariff.runs.cautions import finding_counts
from tariff.runs.folder import Run
from tariff.runs.roles import HEADINGS, in_role_order
from tariff.runs.stored_rows import stored_rows
from tariff_engine.support.phrases import PROPOSAL, counted, status_text
from tariff_engine.values.text import decimal_text

_MOST_FINDINGS = 20
_MOST_OF_ONE_CONDITION = 3  # where they cannot all be shown
_MOST_UNCHECKED_LINES = 3
_MOST_PARTIES = 12
_MOST_ROWS_BY_PARTY = 50_000


def summary(run: Run) -> list[str]:
    record = run.record
    parts = (_heading(record), _outputs(run), _coverage(record), _findings(record))
    return [line for part in map(list, parts) if part for line in (*part, "")]


def _heading(record: Mapping[str, Any]) -> Iterator[str]:
    yield f"{record['rulebook']}: {record['title']}"
    if record["proposal"]:
        yield PROPOSAL
    period = record["period"]
    rows = [("Period", _days(period) if period else "none: the data has no dates")]
    if record["known_on"]:
        rows.append(("Known on", record["known_on"]))
    for version in record["versions"]:
        facts = [status_text(version), *([f"docket {version['docket']}"] if version["docket"] else [])]
        days = "" if version["days"] in ([], [period]) else ", " + ", ".join(map(_days, version["days"]))
        if period and not version["days"]:
            days = ", for any value that is dated outside the period"
        rows.append(("Version", f"{version['rulebook']} {version['id']} ({', '.join(facts)}){days}"))
    rows += [("Set", f"{name} = {value}") for name, value in record["settings"].items()]
    rows += [("Read", f"{name} = {value}") for name, value in record.get("read", {}).items()]
    if record["assumptions"]:
        rows.append(("Assumptions", f"{len(record['assumptions'])}, listed in run.json"))
    yield from table(rows, indent="")


def _days(days: Mapping[str, str]) -> str:
    return f"{days['from']} to {days['to']}"


def _outputs(run: Run) -> Iterator[str]:
    record, rows = run.record, []
    outputs = in_role_order(record["outputs"].values(), lambda output: output.get("role"))
    has_roles = any(output.get("role") for output in outputs)
    for role, alike in groupby(outputs, lambda output: output.get("role")):
        rows.append((HEADINGS[role] if has_roles else "Output", "Rows", "Total", ""))
        for output in alike:
            rows.append((output["file"], f"{output['rows']:,}", _total(output), output.get("title", "")))
            rows += [(f"- {party}", "", total, "") for party, total in _by_party(run, output)]
    yield from table(rows, right=(1, 2), indent="")
    yield from _lacking("Skipped", record["skipped"])


def _lacking(verb: str, needs: Mapping[str, list[str]]) -> Iterator[str]:
    names: dict[str, list[str]] = {}
    for name, inputs in needs.items():
        names.setdefault(", ".join(inputs), []).append(name)
    for lacked, alike in names.items():
        yield f"{verb} {', '.join(alike)}: {'it needs' if len(alike) == 1 else 'they need'} {lacked}"


def _total(output: Mapping[str, Any]) -> str:
    if output["total"] is None:
        return ""
    return f"{Decimal(output['total']):,f}{'...' if output['exact_total'] else ''} {output['unit']}"


def _by_party(run: Run, output: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Billed dollars, where the parties are few enough to list."""
    if output.get("role") != "billed" or not output.get("party") or output["total"] is None:
        return []
    if output["rows"] > _MOST_ROWS_BY_PARTY:
        return []
    totals: dict[str, Fraction] = defaultdict(Fraction)
    name = output["file"].removesuffix(".csv")
    for row in stored_rows(run, name, [output["party"]]):
        totals[row.key[0]] += Fraction(row.whole)
        if len(totals) > _MOST_PARTIES:
            return []
    return [
        (party, f"{decimal_text(sum_, 2, grouped=True)} {output['unit']}") for party, sum_ in totals.items()
    ]


def _coverage(record: Mapping[str, Any]) -> Iterator[str]:
    accepted = [gap["table"] for gap in record["accepted_gaps"]]
    rows = [
        (
            name,
            f"{record['tables'][name]['rows']:,}",
            _days_held(entry),
            _verdict(entry, accepted.count(name)),
        )
        for name, entry in record["coverage"].items()
    ]
    if rows:
        yield from table([("Input", "Rows", "Days with rows", "Coverage"), *rows], right=(1,), indent="")
    if record["not_given"]:
        yield f"Optional inputs not given: {', '.join(record['not_given'])}"
    for name, ignored in groupby(record["ignored_columns"], lambda each: each["table"]):
        yield f"Columns ignored in {name}: {', '.join(each['column'] for each in ignored)}"
    yield from (f"Accepted gap {gap['name']}" for gap in record["accepted_gaps"])


def _days_held(coverage: Mapping[str, Any]) -> str:
    if not (held := [each for each in coverage["days"] if each["rows"]]):
        return "none" if coverage["per"] else ""
    days = sum((date.fromisoformat(each["to"]) - date.fromisoformat(each["from"])).days + 1 for each in held)
    first, last = held[0]["from"], held[-1]["to"]
    return first if days == 1 else f"{days:,}, from {first} to {last}"


def _verdict(coverage: Mapping[str, Any], accepted: int) -> str:
    gaps = [counted(n, noun) for n, noun in ((coverage["gaps"], "gap"), (accepted, "accepted gap")) if n]
    if gaps:
        return ", ".join(gaps)
    if coverage["tested"]:
        return "no required row is missing" if coverage["sparse"] else "complete"
    if coverage["needs"]:
        return f"not tested: it needs {', '.join(coverage['needs'])}"
    return "taken as given: no row is required" if coverage["sparse"] else "not tested"


def _unchecked(needs: Mapping[str, list[str]]) -> list[str]:
    if len(lines := list(_lacking("Not checked", needs))) <= _MOST_UNCHECKED_LINES:
        return lines
    lacked = ", ".join(sorted({name for inputs in needs.values() for name in inputs}))
    return [f"Not checked: {counted(len(needs), 'condition')}, for want of {lacked}; run.json lists them"]


def _findings(record: Mapping[str, Any]) -> Iterator[str]:
    findings, checked, counts = record["findings"], record["checked"], finding_counts(record)
    total = counts.broken + counts.gaps
    yield from _unchecked(record["unchecked"])
    if checked:
        cases = counted(sum(checked.values()), "row")
        yield f"Checked {counted(len(checked), 'condition')} on {cases}: {counted(total, 'finding')}"
    elif total:
        yield f"Checked the {'run' if counts.broken else 'inputs for gaps'}: {counted(total, 'finding')}"
    by_rule = [list(alike) for _, alike in groupby(findings, lambda finding: finding["rule"])]
    # One condition with many rows must not hide the others.
    room = max(_MOST_OF_ONE_CONDITION, _MOST_FINDINGS // max(len(by_rule), 1))
    shown = findings if total <= _MOST_FINDINGS else [each for alike in by_rule for each in alike[:room]]
    yield from (indented(finding["text"]) for finding in shown)
    if total > len(shown):
        yield f"  and {total - len(shown):,} more; run.json lists {len(findings):,}"
