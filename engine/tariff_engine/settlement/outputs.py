"""Settle a period: work out a program's outputs, and test its conditions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from datetime import date

from tariff_engine.core import typed
from tariff_engine.core.needs import inputs_needed, reach
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.index_values import find_rule
from tariff_engine.rulebooks.timeline import Stretch, uncovered
from tariff_engine.settlement.conditions import try_condition
from tariff_engine.settlement.coverage.measurement import Coverage, measure, unmatched
from tariff_engine.settlement.edges.cut_values import cut_values
from tariff_engine.settlement.findings import MOST_FINDINGS, Finding, describe_findings, describe_untested
from tariff_engine.settlement.open_dates import open_date_findings
from tariff_engine.support.problems import Problem, Span, TariffError, listing, raise_if_any
from tariff_engine.support.progress import announce
from tariff_engine.syntax.tree import CONDITION_KINDS, FINDING_KINDS, Declaration
from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Dataset, Vector
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR, Period, day_date, day_number

_MOST_BAD_ROWS = 10
_MOST_GAPS_NAMED = 3


@dataclass(frozen=True, eq=False)
class Result:
    rule: Rule
    keys: tuple[Array, ...]  # one for each index; rows are sorted by them
    values: Vector  # in base units


@dataclass(frozen=True, eq=False)
class Settlement:
    results: dict[str, Result]
    skipped: dict[str, tuple[str, ...]]  # outputs, and the inputs that each lacks
    findings: tuple[Finding, ...]  # gaps first, as they often cause the others
    checked: dict[str, int]  # rows tested, by condition
    broken: dict[str, int]  # rows that failed, by condition; those that could not be worked out count as one
    unchecked: dict[str, tuple[str, ...]]  # conditions, and the inputs that each lacks
    stretches: tuple[Stretch, ...]
    used: tuple[Declaration, ...]
    warnings: tuple[str, ...]  # of rules that are not in force on every day, and gaps accepted in vain
    coverage: dict[str, Coverage] = field(default_factory=dict)  # for each input that was given


def choose_period(dataset: Dataset, first: date | None, last: date | None) -> Period | None:
    """An end that is not given comes from the dated data."""
    span = dataset.span()
    for day in (first, last):
        if day and not FIRST_YEAR <= day.year <= LAST_YEAR:
            raise TariffError(
                Problem(f"{day} is outside the years {FIRST_YEAR} to {LAST_YEAR}", "Correct it.")
            )
    if first and last:
        period = Period(day_number(first), day_number(last))
    elif span:
        period = Period(day_number(first) if first else span.first, day_number(last) if last else span.last)
    elif first or last:
        raise TariffError(
            Problem("the period has only one end, and no data has dates", "Give both --from and --to.")
        )
    else:
        return None
    if period.last < period.first:
        cause = (
            f"the period would end on {day_date(period.last)}, before it starts on {day_date(period.first)}"
        )
        raise TariffError(
            Problem(cause, "Correct --from and --to." + (f" The data covers {span}." if span else ""))
        )
    return period


def settle(
    program: Program,
    dataset: Dataset,
    period: Period | None,
    outputs: Sequence[str] | None = None,
    taken: set[tuple[Span, int]] | None = None,
    *,
    accept_gaps: Sequence[str] = (),
    doubts: bool = True,
) -> Settlement:
    """The branches of cases that are taken are added to `taken`.

    Without `doubts` the data is taken on trust, as made-up cases are: no gap is sought and no check tested.
    """
    context = Context(program, dataset, period)
    evaluator = Columnar(context, taken)
    stretches = _stretches(program, period)
    wanted = [
        find_rule(program, name) for name in dict.fromkeys(program.outputs if outputs is None else outputs)
    ]
    conditions = [rule for rule in program.of_kind(*FINDING_KINDS) if doubts or rule.kind != "check"]
    guards = program.of_kind("precondition")
    lacking = {
        rule: tuple(
            name
            for name in inputs_needed(program, rule.name, evaluator.holds)
            if not dataset.tables[name].given
        )
        for rule in (*wanted, *conditions, *guards)
    }
    skipped = {rule.name: lacking[rule] for rule in wanted if lacking[rule]}
    possible = [rule for rule in (*wanted, *conditions) if not lacking[rule]]
    _require_work(program, wanted, [r for r in possible if r in wanted or r.kind != "check"], skipped)
    with _naming_gaps(context) if doubts else nullcontext():
        for rule in (rule for rule in guards if not lacking[rule]):
            bad_rows = try_condition(evaluator, rule, _MOST_BAD_ROWS).keys
            is_dated = any(index.type.is_time for index in rule.indices)
            raise_if_any(
                finding.problem(is_dated) for finding in describe_findings(context, evaluator, rule, bad_rows)
            )
        results = {}
        for rule in (rule for rule in wanted if not lacking[rule]):
            announce(f"working out {rule.name}")
            results[rule.name] = Result(rule, *evaluator.table(rule))
    coverage = measure(context, evaluator, accept_gaps) if doubts else {}
    findings: list[Finding] = [gap for each in coverage.values() for gap in each.gaps]
    checked, broken = {}, {}
    for rule in (rule for rule in conditions if not lacking[rule]):
        tested = try_condition(evaluator, rule, MOST_FINDINGS)
        checked[rule.name] = tested.rows
        if tested.failed or tested.error:
            broken[rule.name] = tested.failed + bool(tested.error)
        if tested.error:
            findings.append(describe_untested(rule, tested.untested, tested.error))
        findings += describe_findings(context, evaluator, rule, tested.keys)
    if doubts:
        known = {result.rule: (result.keys, result.values) for result in results.values()}
        valued = [rule for rule in dict.fromkeys(possible) if rule in known or rule.kind == "require"]
        findings += cut_values(context, evaluator, valued, lambda r: known.get(r) or evaluator.table(r))
    unchecked = {rule.name: lacking[rule] for rule in conditions if lacking[rule]}
    reached = [name for rule in possible for name in reach(program, rule.name, evaluator.holds)]
    if doubts:
        findings += open_date_findings(context, evaluator, reached, stretches)
    used = _used(program, reached, stretches)
    warnings = tuple(_not_in_force(program, list(results), reached, stretches, period))
    warnings += tuple(unmatched(accept_gaps, list(coverage.values())))
    return Settlement(
        results, skipped, tuple(findings), checked, broken, unchecked, stretches, used, warnings, coverage
    )


@contextmanager
def _naming_gaps(context: Context) -> Iterator[None]:
    """A missing file stops a run at some single row, which says little about the cause."""
    try:
        yield
    except TariffError as error:
        coverage = measure(context, Columnar(context), ())
        names = [gap.name for each in coverage.values() for gap in each.gaps if gap.name]
        if not names:
            raise
        notes = [f"a gap in the data may be the cause: {name}" for name in names[:_MOST_GAPS_NAMED]]
        first, *rest = error.problems
        raise TariffError(replace(first, notes=(*first.notes, *notes)), *rest) from None


def _stretches(program: Program, period: Period | None) -> tuple[Stretch, ...]:
    if period is None:
        return program.timeline
    if gap := uncovered(program.timeline, period):
        book = program.timeline[0].layers[-1][0]
        notes = [
            f"version {stretch.versions[-1][1].id} applies {stretch.days}" for stretch in program.timeline
        ]
        remedy = "Keep to days that a version covers, with --from and --to; or choose one with --version."
        span = book.document.span("versions")
        raise TariffError(Problem(f"no version is in force from {gap}", remedy, span, notes=tuple(notes)))
    return tuple(stretch for stretch in program.timeline if stretch.overlaps(period))


def _require_work(
    program: Program, wanted: Sequence[Rule], possible: Sequence[Rule], skipped: Mapping[str, tuple[str, ...]]
) -> None:
    """Some output must be possible; or else a requirement, which is a result in its own right."""
    if any(
        rule in wanted or (rule.kind == "require" and inputs_needed(program, rule.name)) for rule in possible
    ):
        return
    if possible and not wanted:
        return
    if not wanted and (absent := _absent_outputs(program)):
        cause = f"no output is in force: no version that was applied has {listing(absent, 'or')}"
        raise TariffError(Problem(cause, "Choose one that does, with --version or a later --known-on day."))
    if not wanted:
        raise TariffError(
            Problem("there is no output to compute", "List one under `outputs`, or give --output.")
        )
    notes = [f"`{name}` needs {listing(inputs)}" for name, inputs in skipped.items()]
    remedy = "Add files for those inputs; `tariff show` lists their columns."
    raise TariffError(Problem("no output can be computed from the data given", remedy, notes=tuple(notes)))


def _used(program: Program, names: Iterable[str], stretches: Sequence[Stretch]) -> tuple[Declaration, ...]:
    declared: list[Declaration] = []
    reads_other_days = False
    for name in dict.fromkeys(names):
        if name in program.rules:
            declared += [part.declaration for part in program.rules[name].parts]
            declared += typed.inlined_in(*program.rules[name].parts)
            reads_other_days |= any(part.reads_other_days for part in program.rules[name].parts)
        elif name in program.tables:
            declared.append(program.tables[name])
    if reads_other_days or any(each.dated for each in declared):  # either may reach outside the period
        stretches = program.timeline
    in_force = {wording for stretch in stretches for wording in stretch.wordings.items()}
    return tuple(d for d in dict.fromkeys(declared) if (d.name.name, (d.book, d.version)) in in_force)


def _absent_outputs(program: Program) -> list[str]:
    """Those that only a proposal, or a filing that is not yet known, declares."""
    book = program.timeline[0].layers[-1][0]
    return [name for name in dict.fromkeys(book.manifest.outputs) if name not in program.rules]


def _not_in_force(
    program: Program,
    outputs: Sequence[str],
    reached: Sequence[str],
    stretches: Sequence[Stretch],
    period: Period | None,
) -> Iterator[str]:
    for name in _absent_outputs(program):
        yield f"the output `{name}` is in force in no version that was applied, so it is not written"
    if period is None:
        return
    wordings = [(stretch, stretch.wordings) for stretch in stretches]
    for name in dict.fromkeys(reached):
        rule = program.rules.get(name)
        if rule is None or (name not in outputs and (rule.kind in CONDITION_KINDS or "@" in name)):
            continue
        having = [stretch for stretch, names in wordings if name in names]
        if not having and name in outputs:
            yield f"the output `{name}` is in force on no day of the period"
        elif having and (gap := uncovered(having, period)):
            yield f"`{name}` is not in force from {gap}, so its rows and any sum of them leave those days out"
