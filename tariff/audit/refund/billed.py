"""The billed rows of two runs, as the tables that the rulebook of refunds reads."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

from tariff.runs.cautions import finding_counts
from tariff.runs.digest import digest
from tariff.runs.folder import Run
from tariff.runs.stored_rows import stored_rows
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.values import grains
from tariff_engine.values.text import decimal_places, decimal_text
from tariff_engine.values.units import BUILT_IN

Runs = Mapping[str, Run]  # "old" and "new"
Rows = list[list[object]]  # the first holds the headings
UNNAMED = "Unnamed party"
_BILLED = ["run", "output", "line", "row", "party", "month", "amount", "divided_by"]
_RUNS = ["run", "rulebook", "digest", "billed_rows", "findings", "accepted_gaps", "proposal"]
_FILINGS = ["known_on", "last_filed", "versions"]


@dataclass(frozen=True)
class Choice:
    """What the user says where the runs do not."""

    outputs: Sequence[str]
    party: str | None
    month: str | None


def billed_tables(runs: Runs, choice: Choice) -> dict[str, Rows]:
    _require_alike(runs)
    if choice.month is not None and not re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", choice.month):
        _refuse(f"the month `{choice.month}` is not a month", "Write it as 2024-11.")
    names = _outputs(runs, choice.outputs)
    billed: Rows = []
    compared: Rows = []
    for side, run in runs.items():
        held = (name for name in names if name in run.outputs)
        rows = [row for name in held for row in _rows(side, runs, name, choice)]
        broken, gaps, accepted = finding_counts(run.record)
        facts = [len(rows), broken + gaps, accepted, str(run.record["proposal"]).lower()]
        compared.append([side, run.record["rulebook"], digest(run), *facts, *_filings(run)])
        billed += rows
    if not billed:
        _refuse(f"neither run has a row of {listing(names)}", "Check the runs' periods and data.")
    return {"billed_amounts": [[*_BILLED], *billed], "compared_runs": [[*_RUNS, *_FILINGS], *compared]}


def _filings(run: Run) -> list[object]:
    versions = run.record["versions"]
    last = max((each.get("filed") or "" for each in versions), default="")
    return [run.record["known_on"], last, len(versions)]


def sign_setting(runs: Runs, choice: Choice, given: object) -> dict[str, str]:
    """`positive_is`, if the runs state it. The user's, `given`, speaks for outputs that do not."""
    ways: dict[str | None, str] = {}
    for name in _outputs(runs, choice.outputs):
        for side, run in runs.items():
            if name in run.outputs:
                ways.setdefault(run.record["outputs"][name].get("positive"), f"`{name}` in the {side} run")
    stated = [way for way in ways if way]
    if not stated:
        return {}
    way, said = stated[0], f"a positive amount is {stated[0]} to the party under {ways[stated[0]]}"
    apart = "Settle both runs with one sign, and refund outputs of opposite signs apart, with --output."
    if len(stated) > 1:
        _refuse(f"{said}, but {stated[1]} under {ways[stated[1]]}", apart)
    if given is not None and str(given).strip("\"' ").casefold() != way:
        _refuse(f"{said}, but `positive_is` is set to {given}", "Leave that setting out.")
    if given is None and way == "charged" and None in ways:
        remedy = (
            f"If that is a charge too, add --set positive_is=charged. If not: {apart[0].lower()}{apart[1:]}"
        )
        _refuse(f"{said}, but {ways[None]} does not say so", remedy)
    return {"positive_is": way}


def _refuse(cause: str, remedy: str) -> NoReturn:
    raise TariffError(Problem(cause, remedy))


def _require_alike(runs: Runs) -> None:
    """A day that only one run settled would be refunded in full."""

    def days(run: Run) -> str:
        period = run.record["period"]
        return f"{period['from']} to {period['to']} ({run.record['time_zone']})" if period else "no period"

    old, new = map(days, runs.values())
    if old != new:
        cause = f"the runs settle different days: the old has {old}, and the new has {new}"
        _refuse(cause, "Settle both with the same --from and --to.")


def _outputs(runs: Runs, named: Sequence[str]) -> list[str]:
    entries = [each for run in runs.values() for each in run.record["outputs"].items()]
    known = list(dict.fromkeys(name for name, _ in entries))
    names = list(dict.fromkeys(named or (name for name, entry in entries if entry.get("role") == "billed")))
    if not names:
        remedy = f"Name each that changes hands with --output. The runs have {listing(known)}."
        _refuse("neither run says which of its outputs are billed", remedy)
    for name in names:
        if name not in known:
            _refuse(
                f"neither run has the output `{name}`", suggest(name, known, f"They have {listing(known)}.")
            )
        for side, run in runs.items():
            if needs := run.record["skipped"].get(name):
                cause = f"the {side} run skipped `{name}`, for want of {listing(needs)}"
                _refuse(cause, "Settle it again with that data, or name the other outputs with --output.")
            if name not in run.outputs and not named:
                remedy = (
                    "Name every billed output with --output. One that a run lacks then counts as zero there."
                )
                _refuse(f"the {side} run has no `{name}`, which the other bills", remedy)
    return names


def _rows(side: str, runs: Runs, name: str, choice: Choice) -> Iterator[list[object]]:
    run = runs[side]
    output = run.record["outputs"][name]
    if output["total"] is None or output["unit"] not in BUILT_IN:
        _refuse(f"`{name}` is not an amount of money that adds up", "Name the billed outputs with --output.")
    scale = BUILT_IN[output["unit"]].scale / BUILT_IN["USD"].scale
    stated = [each.record["outputs"].get(name, {}).get("party") for each in (run, *runs.values())]
    party, time = _party_index(name, output, stated, choice.party), _time_index(output)
    month = None if time else choice.month or _only_month(name, run)
    for row in stored_rows(run, name):
        key, amount = dict(zip(output["indices"], row.key, strict=True)), Fraction(row.whole) * scale
        ends = decimal_places(amount) is not None
        yield [
            *(side, name, row.line, ", ".join(row.key)),
            key[party] if party else UNNAMED,
            key[time][:7] if time else month,  # times are written by the rulebook's clock
            *((decimal_text(amount, 2), "") if ends else amount.as_integer_ratio()),
        ]


def _party_index(
    name: str, output: Mapping[str, Any], stated: list[str | None], chosen: str | None
) -> str | None:
    indices: dict[str, str] = output["indices"]
    for index in (chosen, *stated):
        if index in indices and (chosen is None or index == chosen):
            return index
    texts = [index for index, kind in indices.items() if kind == "text"]
    if chosen:
        _refuse(f"`{name}` has no index `{chosen}`", f"Its indices are {listing(indices) or 'none'}.")
    if len(texts) > 1:
        _refuse(f"`{name}` does not say who is billed", f"Name one of {listing(texts)} with --party.")
    return texts[0] if texts else None


def _time_index(output: Mapping[str, Any]) -> str | None:
    """The one index that puts a row in a month, if there is just one."""
    kinds: dict[str, str] = output["indices"]
    months = [index for index, kind in kinds.items() if kind == "month"]
    found = months or [index for index, kind in kinds.items() if kind == "day" or grains.has_clock(kind)]
    return found[0] if len(found) == 1 else None


def _only_month(name: str, run: Run) -> str:
    months = {day[:7] for day in (run.record["period"] or {}).values()}
    if len(months) != 1:
        remedy = "Give that month with --month, or settle one month in each pair of runs."
        _refuse(f"`{name}` does not say in which month it was billed", remedy)
    return str(months.pop())
