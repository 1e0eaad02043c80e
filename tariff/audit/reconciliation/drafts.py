"""A map drafted from answers to plain questions. What is not answered is guessed."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any

from tariff.audit.reconciliation import guesses
from tariff.audit.reconciliation.maps import RUN_DAY, RUN_MONTH, run_times
from tariff.audit.reconciliation.tables import preview_bill
from tariff.runs.folder import Run, open_run
from tariff.runs.signs import charges_of
from tariff.runs.snapshot import restore
from tariff.runs.stored_rows import stored_rows
from tariff.storage.library import PathLike
from tariff_engine.evaluation.context import Context
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.values import grains
from tariff_engine.values.names import fold

_MOST_ROWS, _MOST_CODES = 200_000, 100
SUMMED = "(summed)"
_SIGNS = {
    "paid": "A positive amount is paid to the party",
    "charged": "A positive amount is charged to the party",
    "CR": "CR is paid to the party, DR charged",
    "DR": "DR is paid to the party, CR charged",
}
_CLOCKS = {
    "beginning": "The date and time at which it begins",
    "ending": "The date and time at which it ends",
    "hour_ending": "The hour ending, with the date in another column",
    "hour_beginning": "The hour beginning, with the date in another column",
    "day": "A day: each line is that day's sum",
    "month": "A month: each line is that month's sum",
}
_KINDS = {"restated": "Replaces the earlier amount", "increments": "Adds to the earlier amount"}


@dataclass(frozen=True)
class Question:
    """`part` is `charges`, `lines`, `amounts` or `versions`. With no `choices`, the answer is free text."""

    part: str
    label: str
    choices: Mapping[str, str]
    answer: str


@dataclass(frozen=True)
class Target:
    """A rule that a bill can be compared with."""

    title: str
    indices: Mapping[str, str]
    sizes: set[Decimal] = field(default_factory=set)  # of its values, if the run wrote them


class MapDrafter:
    """`tables` and `draft` are public."""

    def __init__(self, run: Run, bill: PathLike) -> None:
        self.tables = [each for each in preview_bill(bill, rows=_MOST_ROWS) if each["row_count"]]
        if not self.tables:
            remedy = "Give a bill with a row of headings, and its lines below them."
            raise TariffError(Problem("no table was found in this file", remedy, file=str(bill)))
        context = Context(*restore(run))
        self.times = {name: f"None: every line is for {name[1:-1]}" for name in run_times(context.period)}
        self.names: dict[str, set[str]] = defaultdict(set)  # those that each index has in the run
        outputs, self.charged = run.record["outputs"], charges_of(run.record)
        self.targets = {
            name: self._output(run, name) for name in outputs if outputs[name]["kind"] == "number"
        }
        for name, rule in context.program.rules.items():
            if name not in outputs and rule.type.kind == "number" and rule.type.unit.is_money:
                self.targets[name] = Target(name, {index.label: index.type.kind for index in rule.indices})

    def draft(self, answers: Mapping[str, str] | None = None) -> Draft:
        return Draft(self, answers or {})

    def _output(self, run: Run, name: str) -> Target:
        output = run.record["outputs"][name]
        rows = list(islice(stored_rows(run, name), _MOST_ROWS))
        for at, (index, kind) in enumerate(output["indices"].items()):
            if kind == "text":
                self.names[index] |= set(map(fold, {row.key[at] for row in rows}))
        title = f"{name}: {output['title']}" if output.get("title") else name
        return Target(title, output["indices"], guesses.sizes(row.value for row in rows))


class Draft:
    """`questions` by name, the chosen `table`, the questions that are `unanswered`, and `settings`."""

    def __init__(self, drafter: MapDrafter, answers: Mapping[str, str]) -> None:
        self._drafter, self._answers = drafter, answers
        self.questions: dict[str, Question] = {}
        self.unanswered: list[str] = []
        self.table = table = self._choose_table()
        self._cells = {
            heading: [row[at].strip() for row in table["rows"]]
            for at, heading in enumerate(table["headings"])
            if heading
        }
        self._settings = guesses.layout(table, drafter.tables)
        self._charged = drafter.charged
        self._charges = self._choose_charges()
        for charge in self._charges.values():
            for index, kind in drafter.targets[charge["rule"]].indices.items():
                if columns := self._index(index, kind):
                    charge["columns"] = columns | charge["columns"]
                else:
                    charge.setdefault("summed_over", []).append(index)
        self._choose_amounts()
        self._choose_versions()

    @property
    def settings(self) -> dict[str, Any]:
        """As `write_map` and `reconcile_bill` take them."""
        if not self._charges:
            remedy = "Choose a rule for at least one of them."
            raise TariffError(Problem("none of the bill's charges is compared with a rule", remedy))
        if self.unanswered:
            label = self.questions[self.unanswered[0]].label
            raise TariffError(
                Problem(f"nothing is chosen for “{label}”", "Choose one of the bill's columns.")
            )
        return self._settings | {"charges": self._charges}

    def _ask(self, name: str, part: str, label: str, choices: Mapping[str, str], guess: str = "") -> str:
        answer = self._answers.get(name, guess)
        answer = answer if not choices or answer in choices else guess
        self.questions[name] = Question(part, label, choices, answer)
        return answer

    def _column(self, name: str, part: str, label: str, guess: str, more: Mapping[str, str] = {}) -> str:
        """It needs an answer, unless `more` says what none means."""
        choices = {"": "Choose a column"} | {heading: heading for heading in self._cells} | dict(more)
        if not (answer := self._ask(name, part, label, choices, guess)) and "" not in more:
            self.unanswered.append(name)
        return answer

    def _choose_table(self) -> dict[str, Any]:
        tables = self._drafter.tables
        if len(tables) == 1:
            return tables[0]
        choices = {
            str(at): f"{each['sheet'] or 'The table'}, from line {each['line']}"
            for at, each in enumerate(tables)
        }
        longest = max(choices, key=lambda at: tables[int(at)]["row_count"])
        return tables[int(self._ask("table", "charges", "Table to read", choices, longest))]

    def _choose_charges(self) -> dict[str, dict[str, Any]]:
        numbers = [heading for heading, cells in self._cells.items() if guesses.are_numbers(cells)]
        likely = [heading for heading in numbers if not re.search(guesses.NO_AMOUNT, heading, re.I)]
        units = dict(zip(self.table["headings"], self.table["units"] or (), strict=False))
        likely = [each for each in likely if not re.search(r"(?i)[mk]w|%", units.get(each, ""))]
        amount = guesses.named(likely, guesses.AMOUNT) or next(reversed(likely), "")
        few = [
            each for each, cells in self._cells.items() if len(set(cells)) <= _MOST_CODES and each != amount
        ]
        choices = {"": "None: each charge has its own column"} | {each: each for each in few}
        code = self._ask(
            "code", "charges", "Column of charge codes", choices, guesses.named(few, guesses.CODE)
        )
        charges: dict[str, dict[str, Any]] = {}
        if not code:
            for heading in numbers:
                cells = self._cells[heading] if heading in likely else []
                if rule := self._rule(f"column:{heading}", f"Column “{heading}”", cells, heading == amount):
                    name = heading if rule in charges else rule
                    charges[name] = {"rule": rule, "columns": {"value": {"heading": heading}}}
            return charges
        amount = self._column("amount", "charges", "Column of amounts", amount)
        groups = defaultdict(list)
        for each, cell in zip(self._cells[code], self._cells.get(amount, self._cells[code]), strict=True):
            groups[each].append(cell)
        codes = [each for each in groups if each and not re.search(r"(?i)\b(sub)?total\b", each)]
        for each in codes:
            if rule := self._rule(f"code:{each}", f"Code “{each}”", groups[each], len(codes) == 1):
                new = {"rule": rule, "only": {code: []}, "columns": {"value": {"heading": amount}}}
                charges.setdefault(rule, new)["only"][code].append(each)
        return charges

    def _rule(self, name: str, label: str, cells: Sequence[str], is_main: bool) -> str:
        """A bill's main charge gets an output whose indices it has. Then equal amounts count, then a name."""
        targets, sizes = self._drafter.targets, guesses.sizes(cells)

        def evidence(rule: str) -> tuple[bool, int, bool, int]:
            target = targets[rule]
            placed = is_main and all(self._guess(index, kind) for index, kind in target.indices.items())
            is_named = bool(cells) and guesses.words(label) >= guesses.words(rule) > set()
            shared = len(sizes & target.sizes)
            shared *= 3 * shared >= len(sizes)  # a few may be equal by chance
            return placed and bool(target.sizes), shared, is_named, len(target.indices) * placed

        best = max(targets, key=evidence, default="")
        choices = {"": "Not compared"} | {rule: target.title for rule, target in targets.items()}
        return self._ask(name, "charges", label, choices, best if best and any(evidence(best)) else "")

    def _guess(self, index: str, kind: str) -> str:
        own = guesses.named(self._cells, f"^{index.replace('_', '.')}$")
        if kind not in grains.GRAINS:
            like = guesses.named(self._cells, index.replace("_", "."))
            return own or guesses.holding(self._cells, self._drafter.names[index]) or like
        dated = {each: cells for each, cells in self._cells.items() if guesses.mostly(cells, r".*\d.*")}
        found = own or guesses.named(
            dated, guesses.TIMES.get("hour" if grains.has_clock(kind) else kind, kind)
        )
        return found or next(iter(self._whole_run(kind)), "")

    def _whole_run(self, kind: str) -> dict[str, str]:
        name = {"month": RUN_MONTH, "day": RUN_DAY}.get(kind)
        return {each: text for each, text in self._drafter.times.items() if each == name}

    def _index(self, index: str, kind: str) -> dict[str, Any]:
        """The index's entry under `columns`; none if the bill's lines are sums over it."""
        more = {SUMMED: "None: each line adds them all up"} | self._whole_run(kind)
        heading = self._column(
            f"index:{index}", "lines", f"Column of the {index}", self._guess(index, kind), more
        )
        if heading in more:
            return {} if heading == SUMMED else {index: {"value": heading}}
        if not heading or kind not in grains.GRAINS:
            return {index: heading}
        cells = self._cells[heading]
        if any(re.match(r"\d\d?[-/.]\d\d?[-/.]\d", each) for each in self.table["rows"][0]):
            orders = {"": "Tell from the dates", "month-first": "Month first", "day-first": "Day first"}
            if order := self._ask("dates", "lines", "Order of a date", orders):
                self._settings["dates"] = order
        if not grains.has_clock(kind):
            return {"day" if kind == "month" and self._by_day(index, cells) else index: heading}
        return self._clock(index, heading, cells)

    def _by_day(self, index: str, cells: Sequence[str]) -> bool:
        if not guesses.are_days(cells):
            return False
        choices = {"month": "A month, by its first day", "day": "A day: the month's lines are added up"}
        are_firsts = all(re.search(r"(^|[-/.])0?1($|[-/.])", cell) for cell in set(cells) if cell)
        guess = "month" if are_firsts else "day"
        return self._ask(f"clock:{index}", "lines", "That column gives", choices, guess) == "day"

    def _clock(self, index: str, heading: str, cells: Sequence[str]) -> dict[str, Any]:
        side = "ending" if re.search(r"(?i)end|^he$|trading interval", heading) else "beginning"
        is_bare = guesses.mostly(cells, r"(?i)(HE ?)?\d\d?(:00)?\D?")
        guess = "day" if guesses.are_days(cells) else f"hour_{side}" if is_bare else side
        clock = self._ask(f"clock:{index}", "lines", "That column gives", _CLOCKS, guess)
        if clock in grains.GRAINS:
            return {clock: heading}
        filling: dict[str, Any] = {clock: heading}
        if clock.startswith("hour_"):
            days = next((each for each, found in self._cells.items() if guesses.are_days(found)), "")
            more = self._whole_run("day")
            day = self._column(
                f"date:{index}", "lines", "Column of the date", days or next(iter(more), ""), more
            )
            filling["date"] = {"value": day} if day in more else day
        label, likely = "Column that marks the repeated hour", guesses.named(self._cells, guesses.REPEATED)
        if mark := self._column(f"repeated:{index}", "lines", label, likely, {"": "None"}):
            is_flag = guesses.mostly(self._cells[mark], r"(?i)[yn01]|yes|no|true|false")
            filling["repeated" if is_flag else "zone_column"] = mark
        return {index: filling}

    def _choose_amounts(self) -> None:
        """The sign is never guessed from the run's amounts: that would hide a bill with the wrong one."""
        values = [charge["columns"]["value"] for charge in self._charges.values()]
        sides = next((each for each, cells in self._cells.items() if guesses.mostly(cells, "(?i)[CD]R")), "")
        is_marked = sides or any(guesses.has_marks(self._cells.get(each["heading"], ())) for each in values)
        ways = ["charged" if each["rule"] in self._charged else "paid" for each in self._charges.values()]
        likely = "CR" if is_marked else "charged" if set(ways) == {"charged"} else "paid"
        signs = self._ask("signs", "amounts", "Signs", _SIGNS, likely)
        how: dict[str, Any] = {}
        if signs in ("CR", "DR"):
            beside = {"": "None: it is beside the amount"}
            if column := self._column("sides", "amounts", "Column of CR or DR", sides, beside):
                how["sign_column"] = column
        for value, way in zip(values, ways, strict=True):
            if signs in ("CR", "DR"):
                up, down = ("CR", "DR") if (signs == "CR") == (way == "paid") else ("DR", "CR")
                value |= {"positive": up, "negative": down, **how}
            elif signs != way:
                value["reverse_sign"] = True
        repeats = {"": "Are duplicates", "add": "Are added up"}
        if self._ask("repeats", "amounts", "Several lines for the same thing", repeats):
            for charge in self._charges.values():
                charge["add_lines"] = True

    def _choose_versions(self) -> None:
        likely, none = guesses.named(self._cells, guesses.VERSION), {"": "None: the bill has one version"}
        if not (heading := self._column("version", "versions", "Column of the version", likely, none)):
            return
        kind = self._ask("kind", "versions", "A later version", _KINDS, "restated")
        self._settings["versions"] = versions = {"heading": heading, "kind": kind}
        seen = [each for each in dict.fromkeys(self._cells[heading]) if each]
        if not all(re.search(r"\d", each) for each in seen):
            label = "Versions, earliest first, with commas"
            order = self._ask(f"order:{heading}", "versions", label, {}, ", ".join(seen[:_MOST_CODES]))
            self._settings["versions"] = versions | {
                "order": [e.strip() for e in order.split(",") if e.strip()]
            }


def draft_map(run: Run | PathLike, bill: PathLike) -> MapDrafter:
    """Read a run's rules and a bill once, for any number of drafts."""
    return MapDrafter(run if isinstance(run, Run) else open_run(run), bill)
