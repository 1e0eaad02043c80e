"""Whether a line is what another version of the rules gives on the run's own data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from tariff.audit.reconciliation.causes import Cause
from tariff.audit.reconciliation.coincidence import Guess, Lines
from tariff.audit.reconciliation.pairs import Side
from tariff.inputs.files.originals import InputFile
from tariff.inputs.loader import read_inputs
from tariff.inputs.read_settings import Reading
from tariff.runs.folder import Run
from tariff.runs.snapshot import restore_book
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import Stretch, timeline, uncovered
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Array, Exact


@dataclass(frozen=True)
class _Choice:
    """Rules that `tariff run` can be asked for."""

    name: str
    id: str | None = None
    held: str | None = None
    known_on: date | None = None


class VersionSearch:
    """`warnings` name the versions that could not be tried."""

    def __init__(self, run: Run, context: Context, rule: Rule, lines: Lines) -> None:
        self._run, self._context, self._rule, self._lines = run, context, rule, lines
        self.warnings: list[str] = []

    def guesses(self, rows: Array, spellings: list[str]) -> Iterator[Guess]:
        pairs, choices = self._lines.pairs, list(self._choices()) if len(rows) else []
        for choice in choices:
            try:
                context = self._settled_under(choice)
                if context is None:
                    continue
                keys, values = Columnar(context).table(rule := context.program.rules[self._rule.name])
            except TariffError as error:
                self.warnings.append(f"{choice.name} could not be tried: {error.problems[0].cause}")
                continue
            assert isinstance(values, Exact)
            known = map(context.dataset.words.code, spellings)
            codes = np.array([-1 if code is None else code for code in known], dtype=np.int64)
            wanted = [
                codes[key[rows]] if index.type.kind == "text" else key[rows]
                for index, key in zip(rule.indices, pairs.keys, strict=True)
            ]
            found = Side(keys, values).find(wanted, len(rows))
            fits = self._lines.fitting(rows[found >= 0], values.take(found[found >= 0]))
            cause = Cause("version", f"it is the result under {choice.name}", version=choice.id)
            yield Guess(cause, *fits, len(choices))

    def _choices(self) -> Iterator[_Choice]:
        """Each version on every day; then the versions by their dates, now and before each filing."""
        book, period = self._book, self._context.period
        choices = [
            _Choice(f"version {each.id}" + (", a proposal" * (each.status == "proposed")), each.id, each.id)
            for each in book.manifest.versions
        ]
        choices.append(_Choice("the versions in force on each day"))
        for member in book.family:
            for each in member.manifest.versions:
                if each.filed:
                    day = each.filed - timedelta(days=1)
                    name = f"the rules as known on {day}, before {member.name} version {each.id} was filed"
                    choices.append(_Choice(name, known_on=day))
        seen = [self._applied(self._context.program.timeline)]
        for choice in choices:
            stretches = timeline(book, choice.known_on, choice.held)
            covers = stretches and not (period and uncovered(stretches, period))
            if covers and (applied := self._applied(stretches)) not in seen:
                seen.append(applied)
                yield choice

    def _applied(self, stretches: tuple[Stretch, ...]) -> list[object]:
        period = self._context.period
        layers = [
            [(book.name, [version.id for version in versions]) for book, versions in stretch.layers]
            for stretch in stretches
            if period is None or stretch.overlaps(period)
        ]
        return [each for at, each in enumerate(layers) if not at or each != layers[at - 1]]

    def _settled_under(self, choice: _Choice) -> Context | None:
        """None if those rules have no such value. The run's settings hold wherever they have a parameter."""
        program = link(self._book, known_on=choice.known_on, version=choice.held)
        if not self._has_rule(program):
            return None
        if settings := {n: text for n, text in self._run.record["settings"].items() if n in program.rules}:
            program = link(self._book, known_on=choice.known_on, version=choice.held, settings=settings)
        inputs = read_inputs(
            program, self._files, Reading.checked(self._run.record.get("read")), lenient=True
        )
        return Context(program, inputs.dataset, self._context.period)

    def _has_rule(self, program: Program) -> bool:
        other = program.rules.get(self._rule.name)
        return (
            other is not None
            and other.type.matches(self._rule.type)
            and [index.type.kind for index in other.indices] == [i.type.kind for i in self._rule.indices]
        )

    @cached_property
    def _book(self) -> Book:
        return restore_book(self._run)

    @cached_property
    def _files(self) -> list[InputFile]:
        return [InputFile(each["name"], self._run.read(each["file"])) for each in self._run.record["inputs"]]
