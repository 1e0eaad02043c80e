"""Put a mutant through the checks of `tariff test`, repeating none of the work that it cannot affect."""

import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import tariff
from benchmarks.mutation.mutants import Mutant
from tariff.authoring.examples.example_files import Example, read_examples
from tariff.authoring.examples.expectations import read_expectations
from tariff.authoring.examples.suite import example_failures
from tariff.authoring.examples.tolerances import values_by_key
from tariff_engine.compiler.checks.edition import Edition, _EditionChecker
from tariff_engine.compiler.linker import _Linker, _with_settings, check_book
from tariff_engine.compiler.weaver import weave
from tariff_engine.core.needs import inputs_needed, reach
from tariff_engine.core.program import Program
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import timeline
from tariff_engine.settlement.outputs import Result, choose_period
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import TariffError
from tariff_engine.syntax.tree import CONDITION_KINDS, Declaration
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import raw_from_csv


@dataclass(eq=False)
class _Case:
    example: Example
    context: Context
    reached: set[str]
    seconds: float
    values: dict[str, object] = field(default_factory=dict)  # of the rules before any change


class Trial:
    def __init__(self, book: Book) -> None:
        check_book(book)
        self._book = book
        self._linker = _Linker(book)
        self._checkers: dict[Edition, _EditionChecker] = {}
        self._changed: dict[Edition, Edition] = {}
        self._programs: dict[object, Program] = {}
        self._cases = [case for example in read_examples(book) if (case := self._case(example))]
        self._cases.sort(key=lambda case: case.seconds)
        self._catchers: dict[str, _Case] = {}

    def apply(self, mutant: Mutant) -> str | None:
        """Make it the one change in force, and give its text; None if `tariff check` would refuse it."""
        self._programs = {}
        for text in mutant.texts:
            with suppress(TariffError):
                if declared := mutant.declared(text):
                    self._changed = self._recheck(mutant.declaration, declared)
                    return text
        return None

    def fails_an_example(self, name: str) -> bool:
        """`name` is the changed rule. The example that caught its last mutant goes first."""
        cases = [case for case in self._cases if name in case.reached]
        for case in sorted(cases, key=lambda case: case is not self._catchers.get(name)):
            program = self._example_program(case.example)
            if name not in case.values:
                case.values[name] = _values(case.context, name)
            before = case.values[name]
            if before is not None and before == _values(replace(case.context, program=program), name):
                continue  # the rule gives what it gave, so all that uses it does too
            if next(example_failures(program, case.example, set()), None):
                self._catchers[name] = case
                return True
        return False

    def program(self, known_on=None, version=None, settings=()) -> Program:
        """As `link` gives it, with the change."""
        key = known_on, version, settings
        if key not in self._programs:
            stretches, calendar = timeline(self._book, known_on, version), self._linker.calendar
            editions = [self._changed.get(each, each) for each in self._linker.editions(stretches)]
            editions = _with_settings(editions, dict(settings), calendar)
            self._programs[key] = weave(stretches, editions, self._book.manifest.outputs, calendar)
        return self._programs[key]

    def _example_program(self, example: Example) -> Program:
        entry = example.entry
        return self.program(entry.known_on, entry.version, tuple(entry.settings.items()))

    def _recheck(self, old: Declaration, new: Declaration) -> dict[Edition, Edition]:
        """No change alters a rule's indices or type, so the other rules need no second check."""
        changed, name = {}, old.name.name
        self._linker.editions(timeline(self._book, version=old.version))
        for edition in self._linker._editions.values():
            if edition.declarations.get(name) is old:
                if edition not in self._checkers:
                    self._checkers[edition] = _EditionChecker(
                        self._book.family,
                        [*edition.declarations.values()],
                        self._linker.calendar,
                        Collector(),
                    )
                part, _ = self._checkers[edition]._check(new)
                changed[edition] = replace(edition, parts={**edition.parts, name: part})
        return changed

    def _case(self, example: Example) -> _Case | None:
        """None for an example of an error that comes before any formula is worked out."""
        entry = example.entry
        try:
            program = self._example_program(example)
            raws = [
                raw_from_csv(name, each.text, each.file, each.line) for name, each in example.inputs.items()
            ]
            dataset = build_dataset(program, raws)
            context = Context(program, dataset, choose_period(dataset, entry.first, entry.last))
        except TariffError:
            if entry.error:
                return None
            raise
        start = time.process_time()
        if failures := list(example_failures(program, example, set())):
            raise SystemExit(f"An example fails with no change made:\n{failures[0].text()}")
        seconds = time.process_time() - start
        roots = [each.rule.name for each in read_expectations(example, program)] or [*program.outputs]
        roots += [name for name, rule in program.rules.items() if rule.kind in CONDITION_KINDS]
        holds = Columnar(context).holds
        reached = {
            used.partition("@")[0]
            for root in roots
            if all(dataset.tables[name].given for name in inputs_needed(program, root, holds))
            for used in reach(program, root, holds)
        }
        return _Case(example, context, reached, seconds)


def fails_whole_test(book: Book, mutant: Mutant, text: str, cases: int) -> bool:
    """The slow way, with no short cut: `tariff test` on a changed copy of the rulebook."""
    span = mutant.span
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(book.folder, Path(scratch, "rulebook")))
        changed = span.source.text[: span.start] + text + span.source.text[span.end :]
        (copy / span.source.name.removeprefix(f"{book.name}/")).write_text(changed, encoding="utf-8")
        return not tariff.test(copy, cases=cases, damage=False, out=Path(scratch, "out")).passed


def _values(context: Context, name: str) -> object:
    """Every value of every wording of a rule; None if one cannot be worked out."""
    evaluator = Columnar(context)
    rules = [rule for held, rule in context.program.rules.items() if held.partition("@")[0] == name]
    try:
        return [values_by_key(Result(rule, *evaluator.table(rule))) for rule in rules]
    except TariffError:
        return None
