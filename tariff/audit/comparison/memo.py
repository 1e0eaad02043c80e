"""A comparison as a memo."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from tariff.audit.comparison.impact import Impact, Row
from tariff.audit.comparison.outcome import Diff
from tariff.documents.memos.basis import basis, period_text, run_cautions, versions_table
from tariff.documents.memos.model import (
    Block,
    Cell,
    Facts,
    Formula,
    Heading,
    Memo,
    Money,
    Number,
    Redline,
    Section,
    Table,
    capitalized,
    direction,
    dollars,
)
from tariff.runs.roles import HEADINGS
from tariff.runs.signs import signs_text
from tariff_engine import __version__
from tariff_engine.analysis.comparison.records import CHANGED, SAME, UNKNOWN, Change
from tariff_engine.support.phrases import PROPOSAL, counted
from tariff_engine.support.problems import listing

KIND = "Comparison"
Versions = Sequence[Mapping[str, Any]]
_SIDES = ("Old side", "New side")
_VALUES = ("Old", "New", "Difference")
_NAMED_IN_HEADLINE, _LONGEST_EXAMPLE = 2, 8
_VERDICTS = {CHANGED: "of meaning", UNKNOWN: "that could not be judged", SAME: "of wording alone"}


def diff_memo(outcome: Diff, versions: Sequence[Versions], titles: Sequence[str], every_row: bool) -> Memo:
    """`versions` are those that take part on each side, and `titles` are the two tariffs'."""
    runs = dict(zip(_SIDES, outcome.runs, strict=False))
    cautions = [*run_cautions(runs), *(note for note in outcome.notes if note != PROPOSAL)]
    proposed = {
        f"{v['rulebook']} {v['id']}": 0 for side in versions for v in side if v["status"] == "proposed"
    }
    if proposed and PROPOSAL not in cautions:
        apart = " The amounts do not rest on them." * bool(runs)
        cautions.append(f"PROPOSAL: the rules of {listing(proposed)} are proposed, and not in force.{apart}")
    if outcome.every_day:
        cautions.append("Each side is held at its version on every day, whatever its effective dates.")
    subject = " and ".join(dict.fromkeys(titles))
    if runs:
        sections = [_by_party(outcome), _redline(outcome), _results(outcome), basis(runs)]
    else:
        names = zip(_SIDES, outcome.names, strict=True)
        facts = Facts([("Tariff", subject), *names, ("Prepared with", f"tariff {__version__}")])
        stated = versions_table(dict(zip(_SIDES, versions, strict=True)))
        sections = [_redline(outcome), Section("Basis", [facts, *stated])]
    sheets = {"Rows": _every_row(outcome.impacts)} if every_row and outcome.impacts else {}
    return Memo(KIND, subject, _headline(outcome), cautions, sections, sheets)


def _dollar_outputs(outcome: Diff) -> list[Impact]:
    """Those that are billed; or, of a rulebook that states no roles, all that are money."""
    if any(each.role for each in outcome.impacts):
        return outcome.billed
    return [each for each in outcome.impacts if each.adds_up and each.unit == "USD"]


def _headline(outcome: Diff) -> str:
    """Outputs are never added to one another, as one may be the other side of the next."""
    changes = Counter(each.verdict for changes in outcome.redline.sections.values() for each in changes)
    counts = [f"{counted(changes[v], 'change')} {words}" for v, words in _VERDICTS.items() if changes[v]]
    counts += [counted(len(outcome.redline.facts), "other change")] * bool(outcome.redline.facts)
    verdict = outcome.verdict.removesuffix(".")
    if counts and not outcome.wording_only:
        verdict += f", with {listing(counts)}"
    if not outcome.runs:
        return f"{verdict}; no data was given, so no amounts are compared."
    compared = _dollar_outputs(outcome)
    moved = sorted((each for each in compared if each.changed), key=lambda each: -max(_gross(each)))
    days = period_text(outcome.period) if outcome.period else "the data given"
    if not moved:
        changed = sum(bool(each.changed) for each in outcome.impacts)
        if not changed:
            return f"{verdict}; no result that was compared changes for {days}."
        unbilled = ", but no billed amount does" if compared else ""
        return f"For {days}, the results of {counted(changed, 'output')} change{unbilled}."
    said = [_movement(each) for each in moved[:_NAMED_IN_HEADLINE]]
    if more := len(moved) - len(said):
        said.append(f"changes {counted(more, 'other amount')}")
    return f"For {days}, the new side {'; and '.join(said)}."


def _gross(impact: Impact) -> tuple[Fraction, Fraction]:
    """What the gainers gain, and what the losers lose."""
    net = impact.net_by_party.values()
    return sum((n for n in net if n > 0), Fraction(0)), -sum((n for n in net if n < 0), Fraction(0))


def _movement(impact: Impact) -> str:
    def amount(value: Fraction) -> str:
        return dollars(value) if impact.unit == "USD" else f"{Number(abs(value))} {impact.unit}"

    (gained, lost), name = _gross(impact), f"“{impact.title or impact.name}”"
    if net := gained - lost:
        return f"makes a net difference of {amount(net)} {direction(net)} under {name}"
    if gained:
        return f"moves {amount(gained)} between parties under {name}"
    return f"changes lines of {name}, but no party's total"


def _cells(impact: Impact, row: Row, in_cents: bool = True) -> list[Cell]:
    form, places = Money if impact.unit == "USD" and in_cents else Number, impact.places
    sides = [form(v, places) if isinstance(v, Fraction) else impact.shown(v) for v in (row.old, row.new)]
    return [*sides, None if row.difference is None else form(row.difference, places, signed=True)]


def _by_party(outcome: Diff) -> Section:
    old, new = outcome.names
    signs = signs_text(((e.title or e.name, e.is_charge) for e in _dollar_outputs(outcome)), differences=True)
    blocks: list[Block] = [
        f"The old side is “{old}”, and the new side is “{new}”. A difference is new less old. {signs}"
    ]
    for impact in _dollar_outputs(outcome):
        blocks += [Heading(f"{impact.title or impact.name} ({impact.unit})"), _parties(impact)]
    if len(blocks) == 1:
        blocks.append("No billed amount was compared.")
    elif not outcome.billed:
        blocks.append("The rulebook does not say which outputs are billed, so one may include another.")
    return Section("Billed amounts by party" if outcome.billed else "Amounts by party", blocks)


def _parties(impact: Impact) -> Block:
    total = impact.total
    assert total and isinstance(total.old, Fraction)
    if not impact.changed:
        return f"No line changes. The total is {_cells(impact, total)[0]} on both sides."
    parties = [row for row in impact.by_party if row.key]
    rows: list[list[Cell]] = [[", ".join(row.key), *_cells(impact, row)] for row in parties]
    rest = total.old - sum(row.old for row in parties if isinstance(row.old, Fraction))
    if parties and rest:
        rows.append(["All others, unchanged", *_cells(impact, Row((), rest, rest, Fraction(0)))])
    named = impact.party or ", ".join(name for name, kind in impact.indices.items() if kind == "text")
    return Table([named, *_VALUES], rows, ["Total", *_cells(impact, total)])


def _redline(outcome: Diff) -> Section:
    blocks: list[Block] = []
    for where, changes in outcome.redline.sections.items():
        for change in changes:
            blocks += _change(where, change)
    if facts := outcome.redline.facts:
        rows: list[list[Cell]] = [[fact.what, Redline(fact.old, fact.new)] for fact in facts]
        blocks += [Heading("Changes outside the formulas"), Table(["What", "Change"], rows)]
    legend = "Deleted text is struck through, and inserted text is underlined."
    return Section("Redline", [legend, *blocks] if blocks else ["No rule differs."])


def _change(where: str, change: Change) -> Iterator[Block]:
    yield Heading(f"{capitalized(change.kind)} {change.name}: {change.action}")
    if change.old or change.new:
        yield Formula(Redline(change.old, change.new))
    judged = change.action == "changed" or change.verdict == SAME
    cites = all(detail.what != "citation" for detail in change.details)
    example = change.witness
    if len(example) > _LONGEST_EXAMPLE:  # it ends with the two results
        example = (
            *example[-2:],
            f"from {counted(len(example) - 2, 'value')}, which the comparison's page lists",
        )
    facts: list[tuple[str, Cell]] = [
        ("Where", where),
        ("Days", change.days),
        (
            "Effect",
            capitalized(change.verdict) + f": {change.reason}" * bool(change.reason) if judged else "",
        ),
        ("Made-up example", "\n".join(example)),
        *((capitalized(each.what), Redline(each.old, each.new)) for each in change.details),
        ("Citation", "\n".join(change.citations) if cites else ""),
        ("Outputs reached", ", ".join(change.outputs)),
    ]
    if stated := [(name, cell) for name, cell in facts if cell]:
        yield Facts(stated)


def _results(outcome: Diff) -> Section:
    rows: list[list[Cell]] = [
        [
            each.title or each.name,
            HEADINGS[each.role].lower(),
            each.unit,
            Number(each.size),
            Number(len(each.changed)),
            each.total and _cells(each, each.total)[2],
        ]
        for each in outcome.impacts
    ]
    headings = ["Output", "Role", "Unit", "Rows", "Changed", "Net difference"]
    blocks: list[Block] = [Table(headings, rows) if rows else "No output was compared."]
    if outcome.changed_findings:
        found = [["New" if f["change"] == "appears" else "Old", f["text"]] for f in outcome.changed_findings]
        blocks += [Heading("Findings on one side only"), Table(["Side", "Finding"], found)]
    return Section("All results", blocks)


def _every_row(impacts: Sequence[Impact]) -> Table:
    indices = list(dict.fromkeys(name for impact in impacts for name in impact.indices))
    rows: list[list[Cell]] = []
    for impact in impacts:
        for row in impact.rows:
            key = dict(zip(impact.indices, row.key, strict=True))
            values = _cells(impact, row, in_cents=False)
            rows.append([impact.name, *map(key.get, indices), *values, impact.unit, row.change])
    return Table(["Output", *indices, *_VALUES, "Unit", "Change"], rows)
