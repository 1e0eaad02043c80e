"""A reconciliation as a memo that disputes a statement."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from tariff.audit.reconciliation import exports
from tariff.audit.reconciliation.audit import Audit
from tariff.audit.reconciliation.disputes import Disputes
from tariff.audit.reconciliation.outcome import Line, Outcome, Whole
from tariff.audit.reconciliation.parties import Listed, listed
from tariff.documents.memos.basis import basis, run_cautions
from tariff.documents.memos.model import (
    Block,
    Cell,
    Figure,
    Heading,
    Memo,
    Money,
    Number,
    Section,
    Table,
    amount_in,
    capitalized,
    direction,
    dollars,
    quoted,
)
from tariff.runs.folder import Run
from tariff.runs.signs import signs_text
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import listing
from tariff_engine.values.names import fold

KIND = "Reconciliation"
_MOST_WORKINGS = 10
_AMOUNTS = ("Statement", "Computed", "Difference")
PROBLEMS = {
    "differs": "Amount differs",
    "missing": "Not on the statement",
    "extra": "Only on the statement",
    "duplicate": "Duplicate",
}


def reconciliation_memo(whole: Whole, disputes: Disputes, more: Sequence[tuple[str, Cell]] = ()) -> Memo:
    """`more` are further facts of its basis."""
    runs, charges, source = {"Run": whole.run}, whole.outcomes, whole.outcomes[0].source
    subject = f"{source.name} against {whole.run.record['title']}"
    remarks = [*whole.remarks(), *(f"Warning: {text}" for text in whole.warnings)]
    cautions = [*run_cautions(runs), *_limits(charges[0]), *map(quoted, remarks)]
    amounts: list[Block] = [
        "A computed amount is what the tariff's rules give on the data listed under Basis. A difference is "
        f"the statement less the computed amount. {signs_of(charges)}"
    ]
    disputed: list[Block] = []
    facts: list[tuple[str, Cell]] = [("Statement", source.name), ("Its SHA-256", source.sha256), *more]
    sheets: dict[str, Table] = {}
    lists = [listed(outcome) if _adds_up(outcome) else None for outcome in charges]
    for number, (outcome, names) in enumerate(zip(charges, lists, strict=True), 1):
        heading = Heading(_title(outcome))
        amounts += [heading, *_by_party(outcome, names), _bridge(outcome)]
        if outcome.findings:
            disputed += [heading, _disputed(outcome, disputes), *_by_status(outcome, disputes)]
        facts.append(("Compared", _terms_of_comparison(outcome)))
        ending = f" {number}" if len(charges) > 1 else ""
        sheets[f"Totals{ending}"] = exports.totals_table(outcome)
        sheets[f"Lines{ending}"] = exports.lines_table(outcome, disputes, for_excel=True)
    by_party = all(each and (each.are_parties or each.party) for each in lists)
    sections = [Section("Amounts by party" if by_party else "Amounts", amounts)]
    if disputed:
        workings = list(_workings(whole.run, charges, disputes))
        title = "Lines that differ" if disputes else "Disputed lines"
        sections += [Section(title, disputed), Section("Workings", workings)]
    if others := list(_audit(whole.audit)):
        sections.insert(2, Section("Totals and unchecked amounts", others))
    headline = _headline(whole) + _claim(charges, disputes)
    return Memo(KIND, subject, headline, cautions, [*sections, basis(runs, facts)], sheets)


def signs_of(charges: Sequence[Outcome]) -> str:
    return signs_text(((each.name, each.is_charge) for each in charges), differences=True)


def _output(outcome: Outcome) -> Mapping[str, str | None]:
    output: Mapping[str, str | None] = outcome.run.record["outputs"].get(outcome.rule.name, {})
    return output


def _title(outcome: Outcome) -> str:
    title = _output(outcome).get("title") or outcome.rule.name
    charge = f"{outcome.name}: " * (outcome.name != outcome.rule.name)
    return f"{charge}{title} ({outcome.rule.type.unit.name})"


def _adds_up(outcome: Outcome) -> bool:
    """Prices and carried balances have no total."""
    return outcome.rule.type.unit.name == "USD" and _output(outcome).get("total", "") is not None


def _headline(whole: Whole) -> str:
    charges = whole.outcomes
    findings = sum(outcome.findings for outcome in charges)
    if not findings:
        return whole.verdict
    said = f"The statement differs from the computed amounts in {counted(findings, 'line')}"
    if all(map(_adds_up, charges)):
        nets = ((-1 if e.is_charge else 1) * e.bridge[status][1] for e in charges for status in PROBLEMS)
        said += _net(sum(nets, Fraction()))
    wrong, unchecked = len(whole.audit.wrong_totals), sum(each.count for each in whole.audit.unchecked)
    also = [counted(n, what) for n, what in ((wrong, "wrong total"), (unchecked, "unchecked amount")) if n]
    return f"{said}, and has {listing(also)}." if also else f"{said}."


def _net(net: Fraction) -> str:
    return f", by a net {dollars(net)} {direction(net)}" if net else ", with no net difference"


def _claim(charges: Sequence[Outcome], disputes: Disputes) -> str:
    """What is disputed, apart from what is open or accepted."""
    marked = [
        (_status(line, disputes).casefold(), -line.difference if each.is_charge else line.difference)
        for each in (charges if disputes else ())
        for line in each.each_line(each.findings)
    ]
    if not (claimed := [amount for status, amount in marked if status == "disputed"]):
        return " No line is marked as disputed." * any(status == "accepted" for status, _ in marked)
    net = _net(sum(claimed, Fraction())) if all(map(_adds_up, charges)) else ""
    return f" {counted(len(claimed), 'line')} {'is' if len(claimed) == 1 else 'are'} disputed{net}."


def _status(line: Line, disputes: Disputes) -> str:
    return disputes.get(line.id, {}).get("status") or "open"


def _audit(audit: Audit) -> Iterator[Block]:
    """These amounts have the statement's own sign."""
    totals: list[list[Cell]] = [
        [
            f"{each.file}, line {each.line}",
            quoted(f"{each.label}: {each.column}"),
            Number(each.stated, 2),
            Number(each.summed, 2),
        ]
        for each in audit.wrong_totals
    ]
    if totals:
        yield Heading("Totals that do not add up")
        yield Table(["Where", "Total", "Stated", "Sum of its lines"], totals)
    unchecked: list[list[Cell]] = [
        [
            f"{each.file}, line {each.line}",
            quoted(each.label),
            Number(each.count),
            None if each.amount is None else Number(each.amount, 2),
        ]
        for each in audit.unchecked
    ]
    if unchecked:
        yield Heading("Amounts that no rule covers")
        yield Table(["First at", "What", "Amounts", "Sum"], unchecked)


def _limits(outcome: Outcome) -> Iterator[str]:
    source = outcome.source
    if source.only:
        chosen = listing(f"{name} is {value}" for name, value in source.only.items())
        yield f"Only the lines where {chosen} are compared."
    if source.flipped:
        shown = "payment" if outcome.is_charge else "charge"
        yield f"The statement shows a {shown} as positive, so its signs are reversed here."


def _terms_of_comparison(outcome: Outcome) -> str:
    unit = outcome.rule.type.unit
    return f"{outcome.rule.name}, to within {outcome.shown(outcome.tolerance / unit.scale)} {unit.name}"


def _amount(outcome: Outcome, amount: Fraction | None, signed: bool = False) -> Cell:
    return Figure("absent") if amount is None else amount_in(outcome.rule.type.unit.name, amount, signed)


def _by_party(outcome: Outcome, names: Listed | None) -> Iterator[Table]:
    if names is None:
        return
    own = _grouped(outcome, names.index, lambda line: line.shown[names.place])
    if names.party is None:
        yield own
        return
    yield _grouped(outcome, names.party, lambda line: names.party_of(line.shown[names.place]))
    rows = [[name, names.party_of(str(name)), *amounts] for name, *amounts in own.rows]
    yield Table([names.index, names.party, *_AMOUNTS], rows)


def _grouped(outcome: Outcome, index: str, name_of: Callable[[Line], str]) -> Table:
    groups: dict[str, list[Line]] = defaultdict(list)
    for line in outcome.each_line():
        groups[fold(name_of(line))].append(line)

    def cells(name: str, billed: Fraction | int, computed: Fraction | int) -> list[Cell]:
        return [name, Money(billed), Money(computed), Money(billed - computed, signed=True)]

    sums = [
        (name_of(lines[0]), sum(e.statement or 0 for e in lines), sum(e.run or 0 for e in lines))
        for lines in groups.values()
    ]
    rows = [cells(*each) for each in sorted(sums, key=lambda each: (-abs(each[1] - each[2]), each[0]))]
    total = cells("Total", outcome.bridge["statement"][1], outcome.bridge["run"][1])
    return Table([index, *_AMOUNTS], rows, total)


def _bridge(outcome: Outcome) -> Table:
    names = exports.TOTALS | {"run": "Computed"}
    *steps, total = (
        [names[name], Number(count), _amount(outcome, amount, signed=not is_end)]
        for name, (count, amount) in outcome.bridge.items()
        if (is_end := name in ("run", "statement")) or count
    )
    return Table(["From the computed total to the statement's", "Lines", "Amount"], steps, total)


def _amounts(outcome: Outcome, line: Line) -> list[Cell]:
    sides = [_amount(outcome, side) for side in (line.statement, line.run)]
    return [*sides, _amount(outcome, line.difference, signed=True)]


def _by_status(outcome: Outcome, disputes: Disputes) -> Iterator[Table]:
    """So that a reader does not take a difference that was accepted for part of the claim."""
    groups: dict[str, list[Fraction]] = defaultdict(list)
    for line in outcome.each_line(outcome.findings) if disputes else ():
        groups[capitalized(_status(line, disputes))].append(line.difference)
    if groups.keys() - {"Open"} and _adds_up(outcome):
        rows: list[list[Cell]] = [
            [status, Number(len(each)), Money(sum(each), signed=True)]
            for status, each in sorted(groups.items())
        ]
        yield Table(["Status", "Lines", "Difference"], rows)


def _disputed(outcome: Outcome, disputes: Disputes) -> Table:
    rows: list[list[Cell]] = []
    lines = list(outcome.each_line(outcome.findings))
    for line in lines:
        said = [PROBLEMS[line.status] + f" ({line.place})" * bool(line.line), capitalized(quoted(line.note))]
        said += [f"{capitalized(field)}: {text}" for field, text in _said(line, disputes)]
        rows.append([", ".join(line.shown), *_amounts(outcome, line), "\n".join(filter(None, said))])
    net = _amount(outcome, sum((line.difference for line in lines), Fraction(0)), signed=True)
    key = ", ".join(index.label for index in outcome.rule.indices)
    return Table(
        [key, *_AMOUNTS, "Finding"], rows, ["Net", None, None, net, None] if _adds_up(outcome) else None
    )


def _said(line: Line, disputes: Disputes) -> list[tuple[str, str]]:
    said = [("status", _status(line, disputes)), ("note", disputes.get(line.id, {}).get("note", ""))]
    return [(field, text) for field, text in said if text and disputes]


def _workings(run: Run, outcomes: Iterable[Outcome], disputes: Disputes) -> Iterator[Block]:
    """For the largest differences, and for every finding that someone gave a status or note."""
    from tariff.audit.reconciliation.workings import Workings  # which imports sympy

    lines = ((each, line) for each in outcomes for line in each.each_line(each.findings))
    found = [(each, line) for each, line in lines if line.run is not None or line.explain]
    found.sort(key=lambda pair: -abs(pair[1].difference))
    chosen = [pair for at, pair in enumerate(found) if at < _MOST_WORKINGS or pair[1].id in disputes]
    if not chosen:
        yield "The rules give no amount for any disputed line, so there is nothing to work out."
        return
    if left := len(found) - len(chosen):
        yield f"This leaves out the working of {counted(left, 'smaller difference')}."
    workings = Workings(run)
    for outcome, line in chosen:
        yield Heading(", ".join(filter(None, (outcome.source.charge, *line.shown))) or outcome.rule.name)
        yield Table(_AMOUNTS, [_amounts(outcome, line)])
        yield from workings.of(outcome, line)
