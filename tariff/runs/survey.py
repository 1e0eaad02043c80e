"""What data holds and lacks, before it is settled."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any

from tariff.inputs import questions
from tariff.inputs.arguments import as_day, as_names, as_period, as_texts
from tariff.inputs.file_tables import harvest_of
from tariff.inputs.files.originals import InputFile, Unused, gather
from tariff.inputs.layouts.catalog import forms_of
from tariff.inputs.loader import load_inputs
from tariff.inputs.questions import Question
from tariff.inputs.read_settings import Reading
from tariff.runs import record_entries as entries
from tariff.storage.library import PathLike, open_book
from tariff_engine.compiler.linker import link
from tariff_engine.core.needs import inputs_needed
from tariff_engine.core.program import Program
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.coverage.measurement import measure, unmatched
from tariff_engine.settlement.outputs import choose_period
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.progress import announce

if TYPE_CHECKING:
    import pandas as pd


@dataclass
class Survey:
    """`problems` would stop a run, and are those that no question settles. `record` has run.json's forms."""

    record: dict[str, Any] = field(repr=False)
    questions: list[Question] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def ready(self) -> bool:
        """Whether the data can be read, and has the tables for some output. A formula may still fail."""
        is_blocked = self.problems or any(each.blocking for each in self.questions)
        outputs, skipped = self.record["outputs"], self.record["skipped"]
        return not is_blocked and (len(skipped) < len(outputs) or self.record["checks_only"])


def survey(
    rulebook: PathLike,
    *data: PathLike | Mapping[str, pd.DataFrame],
    from_day: date | str | None = None,
    to_day: date | str | None = None,
    known_on: date | str | None = None,
    version: str | None = None,
    settings: Mapping[str, object] | None = None,
    read: Mapping[str, str] | None = None,
    accept_gaps: Sequence[str] = (),
) -> Survey:
    """Read `data` as `run` would, and work out no output. Bad data raises nothing; bad rules or usage do."""
    first, last = as_period(from_day, to_day)
    reading, known = Reading.checked(read), as_day(known_on, "the known-on day")
    book = open_book(rulebook, portable=True)
    program = link(book, known_on=known, version=version, settings=as_texts(settings))
    record: dict[str, Any] = {"period": None, "coverage": {}, "gaps": [], "accepted_gaps": []}
    record |= {"outputs": list(program.outputs), "skipped": {}, "checks_only": not program.outputs}
    problems: Sequence[Problem] = ()
    files = gather(data)
    try:
        inputs = load_inputs(program, data, reading, files, lenient=True)
    except TariffError as error:
        problems = error.problems
        sources, unused, warnings = _file_by_file(program, files, reading)
    else:
        tables = inputs.dataset.tables
        sources = {name: list(table.files) for name, table in tables.items() if table.given}
        unused, warnings = list(inputs.unused), list(inputs.notes)
        record["rows"] = {name: len(table) for name, table in tables.items()}
        try:
            context = Context(program, inputs.dataset, choose_period(inputs.dataset, first, last))
            record |= _measured(context, as_names(accept_gaps), warnings)
        except TariffError as error:
            problems = error.problems
    rows = record.pop("rows", {})
    record["tables"] = {
        name: {
            "optional": schema.optional,
            "files": list(dict.fromkeys(sources.get(name, ()))),
            "rows": rows.get(name),
        }
        for name, schema in program.schemas.items()
        if schema.rows is None
    }
    record["unused"] = [{"file": each.name, "reason": each.reason} for each in unused]
    return _with_questions(record, problems, warnings, unused, program.calendar.time_zone)


def _measured(context: Context, accepted: Sequence[str], warnings: list[str]) -> dict[str, Any]:
    announce("looking for gaps")
    program, tables, evaluator = context.program, context.dataset.tables, Columnar(context)
    coverage = measure(context, evaluator, accepted)
    warnings += unmatched(accepted, list(coverage.values()))

    def lacking(rule: str) -> list[str]:
        return [name for name in inputs_needed(program, rule, evaluator.holds) if not tables[name].given]

    duties = (name for name, rule in program.rules.items() if rule.kind == "require" and "@" not in name)
    return {
        "period": context.period and entries.days(context.period),
        "coverage": {name: entries.coverage(program.schemas[name], each) for name, each in coverage.items()},
        "gaps": [entries.finding(gap) for each in coverage.values() for gap in each.gaps],
        "accepted_gaps": [entries.finding(gap) for each in coverage.values() for gap in each.accepted],
        "skipped": {name: needs for name in program.outputs if (needs := lacking(name))},
        "checks_only": not program.outputs
        or any(inputs_needed(program, name) and not lacking(name) for name in duties),
    }


def _file_by_file(
    program: Program, files: Iterable[InputFile], reading: Reading
) -> tuple[dict[str, list[str]], list[Unused], list[str]]:
    """So that one refused file does not hide what the others hold."""
    forms, unused, warnings = forms_of(program.schemas.values()), [], []
    sources: dict[str, list[str]] = {}
    for file in files:
        announce(f"looking at {file.name}")
        harvest = harvest_of(file, forms, program.calendar, reading)
        for raw in harvest.raws:
            sources.setdefault(raw.table, []).append(raw.file)
        unused += harvest.unused
        warnings += harvest.notes
    return sources, unused, list(dict.fromkeys(warnings))


def _with_questions(
    record: dict[str, Any], problems: Sequence[Problem], warnings: list[str], unused: list[Unused], zone: str
) -> Survey:
    of_problems = {each: questions.from_problem(each, zone) for each in problems}
    of_warnings = {each: questions.from_warning(each, zone) for each in warnings}
    lacking = [name for name, table in record["tables"].items() if not table["files"]]
    asked = [*of_problems.values(), *of_warnings.values()]
    asked += [questions.from_unused(each, lacking) for each in unused]
    return Survey(
        record | {"warnings": [each for each in warnings if not of_warnings[each]]},
        questions.together(each for some in asked for each in some),
        [each for each in problems if not of_problems[each]],
    )
