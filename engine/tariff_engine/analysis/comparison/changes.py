"""List what changed between two programs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from tariff_engine.analysis.comparison.meaning import judge
from tariff_engine.analysis.comparison.records import CHANGED, NOTES_ONLY, SAME, Change, Detail, Judgement
from tariff_engine.analysis.comparison.sides import Side, joined_days, paired_sides
from tariff_engine.analysis.comparison.tables import compare_tables, whole_table
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.timeline import Stretch

__all__ = ["Change", "compare"]


def compare(old: Program, new: Program) -> list[Change]:
    """A declaration whose text stands is not listed, though what it uses may have changed."""
    pairs = list(paired_sides(old, new))
    found: dict[Change, list[Stretch]] = {}
    for days, before, after in pairs:
        for change in _declarations(before, after):
            found.setdefault(change, []).append(days)
    return [
        *_calendar(old, new),
        *(c if len(days) == len(pairs) else replace(c, days=joined_days(days)) for c, days in found.items()),
        *(Change(name, "output", "repealed", CHANGED) for name in _lacking(old, new)),
        *(Change(name, "output", "added", CHANGED) for name in _lacking(new, old)),
    ]


def _lacking(one: Program, other: Program) -> list[str]:
    return [name for name in one.outputs if name not in other.outputs]


def _calendar(old: Program, new: Program) -> Iterator[Change]:
    def facts(program: Program) -> dict[str, str | None]:
        seasons = ", ".join(f"{name} from month {month}" for name, month in program.calendar.seasons)
        starts = program.calendar.delivery_year_starts
        return {
            "time zone": program.calendar.time_zone,
            "seasons": seasons or None,
            "delivery years": f"from month {starts}" if starts else None,
            "imports in force": joined_days(program.timeline),
        }

    before, after = facts(old), facts(new)
    if details := tuple(
        Detail(what, fact, after[what]) for what, fact in before.items() if fact != after[what]
    ):
        dated = {name for name, part in new.rules.items() if any(i.type.is_time for i in part.indices)}
        users = tuple(sorted(name for name in dated if "@" not in name))
        outputs = tuple(name for name in users if name in new.outputs)
        yield Change(
            "calendar", "calendar", "changed", CHANGED, details=details, downstream=users, outputs=outputs
        )


def _names(side: Side) -> dict[str, str]:
    inputs = {name: "input" for name, schema in side.edition.schemas.items() if schema.rows is None}
    return inputs | {name: declared.kind for name, declared in side.edition.declarations.items()}


def _declarations(old: Side, new: Side) -> Iterator[Change]:
    before, after = _names(old), _names(new)
    changes: list[Change] = []
    for name in {**before, **after}:
        if name in before and name in after and (name in old.edition.parts) == (name in new.edition.parts):
            changes += _changed(name, after[name], old, new)
            continue
        if name in before:
            changes.append(Change(name, before[name], "repealed", CHANGED, old=_whole(old, name)))
        if name in after:
            changes.append(Change(name, after[name], "added", CHANGED, new=_whole(new, name)))
    reworded = {change.name for change in changes if change.verdict == SAME}
    outputs = {*old.program.outputs, *new.program.outputs}
    for change in changes:
        side = old if change.action == "repealed" else new
        users = sorted(side.downstream(change.name))
        declared = side.edition.declarations.get(change.name)
        if change.action != "changed" and _only_serves(side, change.name, reworded, {*before} & {*after}):
            change = replace(change, verdict=SAME, reason="it only serves rules that keep their meaning")
        yield replace(
            change,
            citations=declared.citations if declared else (),
            downstream=tuple(users),
            outputs=tuple(name for name in users if name in outputs),
        )


def _only_serves(side: Side, name: str, reworded: set[str], shared: set[str]) -> bool:
    """Whether it is a helper that came or went with rewordings, and with nothing else."""
    declared, users = side.edition.declarations.get(name), side.users.get(name)
    if not users or not declared or declared.kind not in ("rule", "parameter", "set", "function"):
        return False
    if name in side.program.outputs or any(name in side.downstream(user) for user in users):
        return False
    return all(
        user in reworded or (user not in shared and _only_serves(side, user, reworded, shared))
        for user in users
    )


def _whole(side: Side, name: str) -> str:
    if name in side.edition.parts:
        return side.formula(name)
    return whole_table(side.edition.schemas[name], side.program.calendar)


def _notes(side: Side, name: str) -> dict[str, str | None]:
    declared = side.edition.declarations.get(name)
    notes = {
        "description": (declared or side.edition.schemas[name]).about,
        "citation": "; ".join(declared.citations) if declared else "",
        "assumption": "; ".join(declared.assumptions) if declared else "",
    }
    return {what: " ".join(note.split()) or None for what, note in notes.items()}


def _changed(name: str, kind: str, old: Side, new: Side) -> Iterator[Change]:
    before, after = _notes(old, name), _notes(new, name)
    notes = [Detail(what, note, after[what]) for what, note in before.items() if note != after[what]]
    details: list[Detail] = []
    judgement, one, other = Judgement(SAME, NOTES_ONLY), None, None
    if name not in new.edition.parts:
        calendars = old.program.calendar, new.program.calendar
        details, judgement = compare_tables(old.edition.schemas[name], new.edition.schemas[name], calendars)
    elif old.wording(name) != new.wording(name):
        judgement, one, other = judge(name, old, new), old.formula(name), new.formula(name)
        if any(side.edition.parts[name].overridden for side in (old, new)):
            how = ("a setting" if s.edition.parts[name].overridden else "the rulebook" for s in (old, new))
            details = [each for each in [Detail("given by", *how)] if each.old != each.new]
    if one or details or notes:
        yield Change(name, kind, "changed", *judgement, old=one, new=other, details=(*details, *notes))
