"""Random formulas. A scope lists the (kind, name) of each index and step that a formula may use."""

from datetime import date, timedelta
from itertools import count

from tariff_engine.values.rounding import ROUNDING_MODES

WORDS = {"item": ["a", "b", "c", "d"], "zone": ["n", "s", "w"], "group": ["g", "k"]}
FIRST_DAYS = [date(2024, 3, 9), date(2024, 11, 2), date(2024, 10, 31), date(2023, 12, 30)]
SMALL = ["0", "1", "1", "2", "3", "7", "0.5", "1.5", "2.5", "0.125", "0.005", "12.345"]
LARGE = [str(2**power + off) for power in (31, 61, 62, 63, 64) for off in (-1, 0, 1)]
LARGE += ["3037000500", "0.000000000000000001", "4.611686018427387903", "0.0000000000000000000007"]
STEPS = ["1.0 number", "1 number", "0.01", "0.25", "2 number", "(1 / 3)"]


class FormulaWriter:
    def __init__(self, random):
        self._random, self._pick, self._serial = random, random.choice, count()
        self._magnitudes = self._pick([SMALL, SMALL, SMALL + LARGE, LARGE])
        self._days = [self._pick(FIRST_DAYS)]
        self._days += [self._days[0] + timedelta(days=later) for later in (1, 2)]
        self._rules, self._sets = {}, {}  # the kinds of their indices, by name

    def _literal(self):
        return self._pick(["", "", "-"]) + self._pick(self._magnitudes)

    def _generators(self, scope, depth, number):
        written = []
        for _ in range(number):
            source, kinds = self._source(scope)
            slots, new, kept = [], [], self._random.randrange(len(kinds))
            for position, kind in enumerate(kinds):
                known = [f"same {name}" for of, name in scope if of == kind]
                slot = None if position == kept else self._pick([None, "_", *known])
                if slot is None:
                    new.append((kind, slot := f"v{next(self._serial)}"))
                slots.append(slot)
            text = f"{slots[0] if len(slots) == 1 else '(' + ', '.join(slots) + ')'} in {source}"
            tests = []
            if source == "items" and self._pick([True, False]):
                tests.append(f"{slots[0]}.group == {self._key('group', scope)}")
            scope = [*scope, *new]
            if depth and self._random.random() < 0.3:
                tests.append(self._boolean(scope, depth - 1))
            written.append(text + (f" where {' and '.join(tests)}" if tests else ""))
        return ", ".join(written), scope

    def _source(self, scope):
        day, hour, item = self._day(scope, 0), self._key("hour", scope), self._key("item", scope)
        declared = [(name, kinds) for name, kinds in (self._rules | self._sets).items() if kinds]
        return self._pick(
            [
                *[("items", ["item"])] * 4,
                *[("flows", ["item", "zone"])] * 2,
                *[(name, kinds) for name, kinds in declared if "hour" not in kinds or not scope] * 2,
                ("readings", ["item", "day"]),
                ("flows.zone", ["zone"]),
                ("items.group", ["group"]),
                ("spare", ["item"]),
                ("union(spare, flows.item)", ["item"]),
                (f'[{item}, "b", "a"]', ["item"]),
                ("days", ["day"]),
                ("months", ["month"]),
                (f"days({day}, period_end)", ["day"]),
                (f"{day} to period_start + 1 day", ["day"]),
                (f"{hour} to {hour} + 3 h", ["hour"]),
            ]
        )

    def _key(self, kind, scope):
        known = [name for of, name in scope if of == kind]
        if known and self._random.random() < 0.9:
            return self._pick(known)
        if kind in WORDS:
            return f'"{self._pick(WORDS[kind])}"'
        day = self._day(scope, 0)
        return {"day": day, "month": f"month_of({day})", "hour": f"first_hour({day})"}[kind]

    def _day(self, scope, depth):
        known = [name if of == "day" else f"day_of({name})" for of, name in scope if of in ("day", "hour")]
        if not depth:
            return self._pick([*known * 4, str(self._pick(self._days)), "period_start", "period_end"])
        day = self._day(scope, depth - 1)
        return self._pick(
            [
                lambda: (
                    f"({day} {self._pick('+-')} {self._pick(['1', '2', self._number(scope, 0)])} * 1 day)"
                ),
                lambda: f"{self._pick(['min', 'max'])}({day}, items[{self._key('item', scope)}].start)",
                lambda: f"{self._pick(['first', 'last'])}_day({self._pick(['month', 'season'])}_of({day}))",
                lambda: f"day_of({self._key('hour', scope)} + 24 h)",
                lambda: self._aggregate(["min", "max"], self._day, scope, depth),
            ]
        )()

    def _lookup(self, scope):
        item = self._key("item", scope)
        choices = [f"items[{item}].{column}" for column in "xyxy"]
        choices += [
            f"flows[{item}, {self._key('zone', scope)}]",
            f"readings[{item}, {self._key('day', scope)}]",
        ]
        for name, kinds in self._rules.items():
            choices.append(
                name + (f"[{', '.join(self._key(kind, scope) for kind in kinds)}]" if kinds else "")
            )
        return self._pick(choices)

    def _doubtful(self, scope):
        item = self._key("item", scope)
        return self._pick(
            [self._lookup(scope), self._lookup(scope), f"items[{item}].extra", f"spare[{item}]"]
        )

    def _aggregate(self, operators, body, scope, depth):
        loop, inner = self._generators(scope, depth - 1, self._pick([1, 1, 1, 2]) if len(scope) < 3 else 1)
        return f"{self._pick(operators)}({body(inner, depth - 1)} for {loop})"

    def _number(self, scope, depth):
        pick = self._pick
        if not depth:
            steps = [name for kind, name in scope if kind == "number"]
            return pick([pick([f"({self._literal()})", "rate"]), *[self._lookup(scope)] * 2, *steps])

        def number():
            return self._number(scope, pick([0, depth - 1, depth - 1]))

        def boolean():
            return self._boolean(scope, depth - 1)

        def guarded():
            divisor, value = self._lookup(scope), self._doubtful(scope)
            return pick(
                [
                    f"(if {divisor} == 0 then {number()} else {number()} / {divisor})",
                    f"(if exists({value}) then {value} else {number()})",
                ]
            )

        def calendar():
            day, hour = self._day(scope, depth - 1), self._key("hour", scope)
            part = pick(["weekday", "day_number", "month_number", "quarter_number", "year_number"])
            clock = f"clock_time({day}, {pick(['0', '1.5', '2.5', '12', '24'])} h)"
            lengths = [f"duration({day}) / 1 h", f"({day} - period_end) / 1 day", f"({clock} - {hour}) / 1 h"]
            parts = f"date(2024, month_number({day}), {pick(['1', '31'])})"
            lengths += [
                f"day_number({parts} - {pick(['1', '9', '0.5'])} months)",
                f"time_of_day(interval_of({clock}, 20 min) + 40 min) / 1 h",
            ]
            return f"({pick([*lengths, lengths[0], f'{part}({day})', f'hour_number({hour} + 2 h)'])})"

        def rounded():
            value = pick(
                [number(), f"({self._lookup(scope)} / 2)", f"(-0.5 - weekday({self._day(scope, 0)}))"]
            )
            return f'round({value}, {pick([*STEPS, f"abs({number()})"])}, "{pick(list(ROUNDING_MODES))}")'

        return pick(
            [
                *[lambda: f"({number()} {pick('+-*/')} {number()})"] * 4,
                *[lambda: self._aggregate(["sum", "sum", "mean", "min", "max"], self._number, scope, depth)]
                * 4,
                *[rounded] * 3,
                guarded,
                calendar,
                lambda: pick(
                    [
                        f"({number()} ^ (weekday({self._day(scope, 0)}) - {pick(['3', '4', '0.5'])}))",
                        self._aggregate(["median", "product"], self._number, scope, depth),
                    ]
                ),
                lambda: self._aggregate(["count"], self._boolean, scope, depth),
                lambda: pick([f"(-{number()})", f"abs({number()})", f"({number()} ^ 2)"]),
                lambda: f"{pick(['min', 'max'])}({number()}, {number()}, {number()})",
                lambda: f"square_root({pick(['abs', 'abs', ''])}({number()}), {pick(STEPS)})",
                lambda: f"if_missing({self._doubtful(scope)}, {number()})",
                lambda: (
                    f"(when {boolean()} then {number()} when {boolean()} then {number()}"
                    + pick([")", *[f" otherwise {number()})"] * 3])
                ),
            ]
        )()

    def _boolean(self, scope, depth):
        pick = self._pick

        def member():
            source, kinds = self._source(scope)
            slots = [pick([self._key(kind, scope)] * 3 + ["_"] * (len(kinds) > 1)) for kind in kinds]
            return f"(({', '.join(slots)}) {pick(['in', 'not in'])} {source})"

        def compare(operand):
            return f"({operand(scope, depth)} {pick(['==', '!=', '<', '<=', '>', '>='])} {operand(scope, 0)})"

        simple = [
            *[lambda: compare(self._number)] * 3,
            member,
            lambda: compare(self._day),
            lambda: f"exists({self._doubtful(scope)})",
            lambda: f"items[{self._key('item', scope)}].flag",
            lambda: pick(["given(spare)", f'(season_name({self._day(scope, 0)}) == "Winter")']),
        ]
        compound = [
            lambda: (
                f"({self._boolean(scope, depth - 1)} {pick(['and', 'or'])} {self._boolean(scope, depth - 1)})"
            ),
            lambda: f"(not {self._boolean(scope, depth - 1)})",
            lambda: self._aggregate(["any", "all"], self._boolean, scope, depth),
        ]
        return pick(simple + compound * 3 if depth else simple)()
