"""Random rule text and made-up data. The rules always pass the checker; their values may fail."""

from datetime import timedelta

from tariff_engine.values.rounding import ROUNDING_MODES
from tests.engine.evaluation.generated_formulas import LARGE, STEPS, WORDS, FormulaWriter

MANIFEST = """
inputs:
  items:
    key: item
    columns: {item: text, group: text, x: number, y: number, flag: boolean, start: day,
              extra: {type: number, optional: true}}
  flows: {key: [item, zone], columns: {item: text, zone: text, v: number}}
  readings: {key: [item, day], dated_by: day, columns: {item: text, day: day, v: number}}
  spare: {key: item, optional: true, columns: {item: text, v: number}}
"""
TWO_VERSIONS = """
versions:
  - {{id: one, status: accepted, files: [rules.tariff]}}
  - {{id: two, status: accepted, filed: {day}, effective_from: {day}, files: [change.tariff]}}
"""


class Case(FormulaWriter):
    """`files` declare the rules `names`; `tables` is CSV text by input."""

    def __init__(self, random):
        super().__init__(random)
        self.period = (str(self._days[0]), str(self._days[-1]))
        self.tables = self._tables()
        self.names, self.manifest = [], MANIFEST
        self.files = {"rules.tariff": f"parameter rate: number = {self._literal()}\n\n"}
        if random.random() < 0.25:
            self.manifest += TWO_VERSIONS.format(day=self._days[1])
            self.files["change.tariff"] = f"replace parameter rate: number = {self._literal()}"
        for number in range(5):
            self._pick([self._rule] * 5 + [self._set, self._carry, self._allocation])(f"r{number}")
        self._rarities()

    def _tables(self):
        def some(values):
            return [value for value in values if self._random.random() < share]

        def csv(headings, rows):
            return "\n".join([headings, *self._random.sample(rows, len(rows))])

        share, pick, cell, items = self._pick([1, 1, 0.8, 0.4]), self._pick, self._literal, WORDS["item"]
        days = [self._days[0] - timedelta(days=1), *self._days]
        rows = [
            f"{item},{pick(WORDS['group'])},{cell()},{cell()},{pick(['true', 'false'])},{pick(days)},"
            + pick(["", cell()])
            for item in items
        ]
        flows = [f"{item},{zone},{cell()}" for item in items for zone in some(WORDS["zone"])]
        readings = [f"{item},{day},{cell()}" for item in items for day in some(days)]
        return {
            "items": csv("item,group,x,y,flag,start,extra", rows),
            "flows": csv("item,zone,v", flows),
            "readings": csv("item,day,v", readings),
        } | pick([{}, {"spare": f"item,v\nb,{cell()}"}])

    def _declare(self, name, text):
        self.names.append(name)
        self.files["rules.tariff"] += text + "\n\n"

    def _rule(self, name):
        header, scope = self._generators([], 2, self._pick([0, 1, 1, 1, 2, 2]))
        kinds, steps = [kind for kind, _ in scope], ""
        for _ in range(self._pick([0, 0, 1, 2])):
            step = f"s{next(self._serial)}"
            steps += f"  let {step} = {self._number(scope, 2)}\n"
            scope = [*scope, ("number", step)]
        of = self._pick(["number"] * 8 + ["boolean", "day"])
        body = {"number": self._number, "boolean": self._boolean, "day": self._day}[of](scope, 3)
        self._declare(name, f"rule {name}{f'[{header}]' if header else ''}: {of}\n{steps}  = {body}")
        if of == "number":
            self._rules[name] = kinds

    def _set(self, name):
        header, scope = self._generators([], 2, self._pick([1, 2]))
        self._declare(name, f"set {name}[{header}]")
        self._sets[name] = [kind for kind, _ in scope]

    def _carry(self, name):
        kind = self._pick(["day", "day", "day", "month", "hour"])
        header, key, scope = f"t in {kind}s", "t", [(kind, "t")]
        if kind != "hour" and self._pick([True, False]):
            header, key, scope = f"i in items, {header}", "i, t", [("item", "i"), *scope]
        depth = 0 if kind == "hour" else 1
        source = self._pick([name, f"{name}_twin"])
        before = f"previous({source}[{key}], {self._number(scope, 0)})"
        change = self._number(scope, depth)
        body = self._pick([f"{before} + {change}", f"max({before} / 3, {change})", f"{change} - {before}"])
        self._declare(name, f"rule {name}[{header}]: number\n  = {body}")
        if source != name:
            body = f"{name}[{key}] + {self._number(scope, depth)}"
            self._declare(source, f"rule {source}[{header}]: number\n  = {body}")
        self._rules[name] = [kind for kind, _ in scope]

    def _allocation(self, name):
        header, scope = self._generators([], 1, self._pick([1, 2]))
        among = self._random.sample(scope, self._random.randint(1, len(scope)))
        loop, inner = self._generators(scope, 0, 1) if self._random.random() < 0.3 else ("", scope)
        step, names = self._pick(STEPS), ", ".join(index for _, index in among)
        total = self._number([each for each in inner if each not in among], 1)
        total = self._pick([f"round({total}, {step})"] * 9 + [total])
        weight = self._pick(["1", self._number(inner, 0), self._number(inner, 1), self._number(inner, 1)])
        cap, down = (
            self._pick(["", "", f" capped at abs({self._number(inner, 1)})"]),
            self._pick(["", "", " down"]),
        )
        weight = self._pick([weight] + [f"abs({weight})"] * 4) if cap or down else weight
        body = f"allocate({total} among {names} by {weight}{cap} rounded{down} to {step})"
        self._declare(
            name, f"rule {name}[{header}]: number\n  = {f'sum({body} for {loop})' if loop else body}"
        )
        self._rules[name] = [kind for kind, _ in scope]

    def _rarities(self):
        """What chance alone reaches too seldom for every seed to count on it."""
        self._declare("chosen", "set chosen[i in items where i.flag]")
        terms = [
            f'round(-0.5 - weekday(d), 1 number, "{self._pick(list(ROUNDING_MODES))}") * duration(d) / 1 h',
            f"sum({self._pick(LARGE[3:9])} - weekday(e) for e in days, j in items)",
            "sum(flows[j, z] for j in chosen, (same j, z) in flows)",
            "(if all(j.flag for j in items where j.start > d) then 1 else count(j for j in spare))",
            "sum(if_missing(j.extra, 2) for j in items)",
        ]
        self._declare("rare", f"rule rare[d in days]: number = {' + '.join(self._random.sample(terms, 4))}")
