"""Each rewrite applies where plans.txt says, and keeps the values of the rule as written. Data is made up."""

from pathlib import Path
from random import Random

import pytest

from tariff_engine.compiler.linker import link
from tariff_engine.core import typed
from tariff_engine.planner import plans
from tariff_engine.planner.stages import Pin, introduced
from tariff_engine.support.problems import TariffError
from tests.engine.programs import agreed, columnar_rows, make_book, make_context, symbolic_rows

INPUTS = """
inputs:
  groups: {key: group, columns: {group: text}}
  items: {key: item, columns: {item: text, group: text, color: text, x: number,
                               note: {type: text, optional: true}}}
  flows: {key: [item, zone], columns: {item: text, zone: text, v: number}}
"""
LISTS = {name: getattr(plans, name) for name in ("PROGRAM_REWRITES", "COLUMNAR_REWRITES")}
REWRITES = [rewrite for listed in LISTS.values() for rewrite in listed]
FIXTURES = [
    lines
    for block in Path(__file__).with_name("plans.txt").read_text(encoding="utf-8").split("\n\n")
    if (lines := [line.strip() for line in block.splitlines() if not line.startswith("#")])
]


def stage_text(stage):
    if isinstance(stage, Pin):
        return f"pin {stage.variable.label} = {stage.value.label}"
    if isinstance(stage, typed.Filter):
        return f"keep {stage.condition.span.text}"
    [rows] = stage.sources
    columns = getattr(rows, "columns", range(len(stage.slots)))
    slots = (f"{name} = {slot.span.text}" for name, slot in zip(columns, stage.slots, strict=True) if slot)
    return f"{rows.target}({', '.join(slots)})"


def plan_lines(node, bound=frozenset()):
    if clauses := getattr(node, "clauses", ()):
        label = f"{node.operator}: " if isinstance(node, typed.Aggregate) else ""
        yield label + "; ".join(map(stage_text, plans.plan_stages(clauses, bound)))
        bound = bound.union(*(introduced(clause, bound) for clause in clauses))
    for child in node.children:
        yield from plan_lines(child, bound)


def plan_of(program, name):
    return list(plan_lines(program.rules[name].parts[0]))


@pytest.mark.parametrize("lines", FIXTURES, ids=lambda lines: lines[0])
def test_a_rule_gets_its_plan(lines):
    assert plan_of(link(make_book(lines[0], INPUTS)), "r") == lines[1:]


def random_rules(random):
    """Filters that cannot fail, over the rows of a table, a set and a rule."""

    def where(own, known):
        sides = [(random.choice(own), random.choice([*known * 4, own[0], own[-1], '"a"'])) for _ in range(3)]
        tests = [random.choice([" == "] * 5 + [" != "]).join(random.sample(pair, 2)) for pair in sides]
        return "where " + random.choice([" and "] * 5 + [" or "]).join(tests[: random.randint(1, 3)])

    item = ["j", *["j.group", "j.color"] * 2]
    shapes = [
        lambda: f"[g in groups]: number = sum(j.x for j in items {where(item, ['g'])})",
        lambda: f"[i in items, j in items {where(item, ['i', 'i.color'])}]: number = i.x - j.x",
        lambda: f"[(i, y) in flows, (j, z) in flows {where('jz', 'iy')}]: number = flows[j, z]",
        lambda: f"[g in groups]: number = sum(flows[j, z] for (j, z) in large {where('jz', 'g')})",
        lambda: f"[g in groups]: number = sum(r1[i, j] for (i, j) in r1 {where('ij', 'g')})",
        lambda: f"[(i, j) in flows]: number = sum(r1[h, k] for (h, k) in r1 {where('k', 'ij')})",
        lambda: f"[g in groups]: number = sum(flows[g, z] for (same g, z) in flows {where('z', 'g')})",
        lambda: f"[g in groups]: number = sum(1 for (j, _) in flows {where('j', 'g')})",
    ]
    rules = {f"r{number}": shape() for number, shape in enumerate(shapes * 2 + shapes[:2] * 3)}
    text = "".join(f"rule {name}{rest}\n" for name, rest in rules.items())
    return list(rules), text + "set large[(i, z) in flows where flows[i, z] > 3]\n"


def random_tables(random):
    pick = random.choice
    return {
        "groups": "group\na\nb\nc",
        "items": "item,group,color,x,note\n"
        + "\n".join(f"{item},{pick('abc')},{pick('abd')},{2**at}," for at, item in enumerate("abcde")),
        "flows": "item,zone,v\n"
        + "\n".join(f"{i},{z},{random.randint(1, 9)}" for i in "abd" for z in random.sample("abce", 2)),
    }


def use_only(monkeypatch, rewrites):
    for name, listed in LISTS.items():
        monkeypatch.setattr(plans, name, [rewrite for rewrite in listed if rewrite in rewrites])


@pytest.mark.parametrize("seed", range(4))
def test_each_rewrite_and_all_together_give_the_values_of_the_rule_as_written(seed, monkeypatch):
    random = Random(seed)
    (names, rules), tables = random_rules(random), random_tables(random)
    use_only(monkeypatch, [])
    written = make_context(rules, INPUTS, **tables)
    expected = {name: symbolic_rows(written, name) for name in names}
    unplanned = {name: plan_of(written.program, name) for name in names}
    for rewrites in [*([rewrite] for rewrite in REWRITES), REWRITES]:
        use_only(monkeypatch, rewrites)
        context = make_context(rules, INPUTS, **tables)
        assert any(plan_of(context.program, name) != unplanned[name] for name in names), rewrites
        for rows in (columnar_rows, symbolic_rows):
            assert {name: rows(context, name) for name in names} == expected, (rewrites, rules)


def test_a_filter_does_not_fail_on_a_row_that_a_search_leaves_out(monkeypatch):
    rule = 'rule r: number = sum(i.x for i in items where 1 / i.x > 0 and i.color == "red")'
    items = "item,group,color,x,note\na,a,red,4,\nb,a,blue,0,"
    assert agreed(make_context(rule, INPUTS, items=items), "r") == 4
    use_only(monkeypatch, [])
    with pytest.raises(TariffError, match="zero"):
        symbolic_rows(make_context(rule, INPUTS, items=items), "r")
