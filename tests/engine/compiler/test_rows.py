"""Named rows, matching rows and symbols, on made-up data. The values were worked out by hand."""

import pytest

from tariff_engine.compiler.linker import check_book, link
from tariff_engine.support.problems import TariffError
from tests.engine.programs import agreed, failure, make_book, make_context

MANIFEST = """
inputs:
  plants:
    key: plant
    columns: {plant: text, owner: text, size: {type: MW, symbol: K}}
  homes: {key: owner, columns: {owner: text, plant: plants}}
  output:
    key: [plant, day]
    columns:
      plant: plants
      day: day
      energy: {type: MWh, symbol: E}
      price: {type: USD/MWh, optional: true, symbol: P}
"""
DATA = {
    "plants": "plant,owner,size\nAsh,North,100\nBirch,North,50\nCedar,South,20\n",
    "homes": "owner,plant\nNorth,Birch\n",
    "output": "plant,day,energy,price\nAsh,2024-10-31,7,1\nAsh,2024-11-01,10,2\n"
    "Ash,2024-11-02,20,3\nBirch,2024-11-02,5,\n",
}
RULES = """
parameter fee: USD/MWh symbol "f" = 2 USD/MWh
rule charge[(plant, day) in output]: USD symbol "C" = f * E
set runs[(plant, day) in output as o where o.energy > 5 MWh]
"""
PLANT, ROW = "rule r[plant in plants]: ", "rule r[(plant, day) in output]: "


def context(rule):
    return make_context(RULES + rule, MANIFEST, ("2024-11-01", "2024-11-02"), **DATA)


@pytest.mark.parametrize(
    ("rule", "values"),
    [
        (ROW + "USD let o = output[plant, day] = o.energy * if_missing(o.price, 0)", [20, 60, 0]),
        (ROW + "MWh let o = output[plant, day - 1 day] = if exists(o) then o.energy else 0", [7, 10, 0]),
        (ROW + "MWh let o = output[plant, day] = sum(o.energy for p in plants)", [30, 60, 15]),
        ("rule r[(p, d) in output as o where exists(o.price)]: USD = o.energy * o.price", [20, 60]),
        ("rule r[(p, d) in charge as c]: USD = c.value", [20, 40, 10]),
        ('rule r: MW let h = homes["North"] = h.size + h.plant.size + plants[h].size', 150),
        ("rule r: MWh = sum(o.energy for o in output)", 35),
        ("rule n[day in days]: number = day_number(day)\nrule r: number = sum(e.value for e in n)", 3),
        ("rule n[i in 1 to 3]: number = i * i\nrule r: number = sum(e.value * e.i + e for e in n)", 42),
        ("rule n[p in plants]: MW = 2 * p.size\nrule r: MW = sum(e.value + e.size for e in n)", 510),
        ("rule n[d in days]: number = day_number(d)\nrule r[e in n]: number = rank(e.value)", [2, 1]),
        (
            "table t[k]\n| k | value: MW |\n| a | 1 |\n"
            "rule n[k in t]: MW = 5 MW\nrule r: MW = sum(e.value for e in n)",
            1,
        ),
        ("rule r: MWh = sum(o.energy for o in all_rows(output))", 42),
        ('rule r: MWh = sum(o.energy for o in output where o.plant.owner == "North")', 35),
        ("rule r: number = count(a for a in output, b in output where a.day < b.day)", 2),
        (PLANT + "MWh = sum(o.energy for o in output matching plant)", [30, 5, 0]),
        (PLANT + "MWh = sum(o.energy for o in output where o.plant == plant)", [30, 5, 0]),
        (PLANT + "MWh = sum(o.energy for o in all_rows(output) matching plant)", [37, 5, 0]),
        (PLANT + "USD = sum(c.value for c in charge matching plant where c.day > period_start)", [40, 10, 0]),
        (PLANT + "number = count(x for x in runs matching plant)", [2, 0, 0]),
        (PLANT + "number = count(d for d in output.day matching plant)", [2, 1, 0]),
        (PLANT + "boolean = plant in runs.plant", [True, False, False]),
        ("rule r[day in days]: MWh = sum(o.energy for o in output matching day)", [10, 25]),
        ("rule r[plant in charge.plant]: MW = plant.size", [100, 50]),
        ("rule r[plant in plants, day in runs.day matching plant]: MWh = E", [10, 20]),
        ("rule r[owner in plants.owner]: MW = sum(p.size for p in plants matching owner)", [150, 20]),
        (ROW + "USD = C + E * if_missing(P, 0) + K * f * 1 h", [240, 300, 110]),
        ("rule r[(plant, day) in output where exists(P)]: USD/MWh = P", [2, 3]),
        (ROW + 'MWh let twice symbol "E_2" = 2 * E = sum(E_2 for p in plants)', [60, 120, 30]),
        ("rule r: USD = sum(f * o.energy for o in output)", 70),
    ],
)
def test_values(rule, values):
    found = agreed(context(rule), "r")
    assert (list(found.values()) if isinstance(found, dict) else found) == values


def test_matching_a_blank_cell_is_an_error():
    rule = PLANT + "MWh let price = 3 USD/MWh = sum(o.energy for o in output matching (plant, price))"
    assert "has no `price` for plant=Birch" in failure(context(rule), "r")


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("rule r[o in output]: MWh = o.energy", "Write `(plant, day) in output as o`"),
        ("rule r: MWh = sum(o for o in output)", "`o` is a whole row of `output`"),
        ("rule r: MWh = sum(o.energi for o in output)", "Did you mean `energy`"),
        ("rule r: MWh = sum(x.value for x in runs)", "`runs` has no column `value`"),
        ("rule r: MWh = sum(o.energy for (p, _) in output as o)", "would stand for several rows"),
        ("rule r: number = count(x for x in union(runs, charge))", "no row here for `x`"),
        ("rule r: MWh = sum(o.energy for o in output matching plant)", "no index or step `plant` here"),
        ("rule r[p in plants]: MWh = sum(o.energy for o in output matching p)", "has no column `p`"),
        (PLANT + "MWh = sum(1 MWh for (p, d) in output matching plant)", "needs one name before `in`"),
        (PLANT + "MWh = sum(plant.energy for plant in output)", "`plant` already has a value"),
        (ROW + "MWh = sum(o.energy for o in output matching (plant, day))", "Look the row up"),
        (
            "rule r[d in days]: MWh let day = d - 1 day = sum(o.energy for o in output matching day)",
            "look back",
        ),
        (ROW + "MWh = sum(E for d in days)", "does not say which row"),
        (ROW + "MWh = sum(E for o in output matching plant)", "does not say which row"),
        (PLANT + "MWh = E", "this rule has no index `day`"),
        (ROW + "USD = C[plant, day]", "Write `charge` here"),
        ('parameter other: USD/MWh symbol "f" = 0', "could stand for `fee` or `other`"),
        ("parameter f: USD/MWh = 0", "could stand for `fee` or `f`"),
    ],
)
def test_what_is_refused(rule, message):
    with pytest.raises(TariffError) as caught:
        context(rule)
    assert message in str(caught.value)


def test_a_symbol_is_not_changed_by_a_name_in_an_importing_rulebook():
    files = {
        "inner/rulebook.yaml": "{title: Inner, time_zone: America/New_York, "
        "versions: [{id: a, status: accepted, files: r.tariff}]}",
        "inner/r.tariff": 'parameter weight: number symbol "W" = 2\nrule inner: number = W',
        "rules.tariff": "parameter W: number = 30\nrule r: number = inner + W",
    }
    assert agreed(make_context(files, "imports: inner"), "r") == 32


def test_a_filing_cannot_move_a_symbol():
    files = {
        "rules.tariff": 'parameter a: number symbol "W" = 2\nrule r: number = W',
        "b.tariff": 'replace parameter a: number = 2\nparameter b: number symbol "W" = 3',
    }
    versions = "versions: [{id: a, status: accepted, files: rules.tariff}, "
    versions += "{id: b, status: proposed, files: b.tariff}]"
    with pytest.raises(TariffError, match="could stand for `a` or `b`"):
        check_book(make_book(files, versions))


@pytest.mark.parametrize("word", ["function", "source", "symbol", "as", "at", "capped", "matching"])
def test_a_new_word_is_still_a_name(word):
    uses = [
        "parameter W: number = 2\nrule r: number =\n W * (if\n W > 0 and true then\n W else\n W) / 2",
        "rule r: number\n let W = 2\n let x =\n W let y = x\n = y",
        'invariant i: cite "x" W == 2\nrule W: number = 2\nrule r: number = sum(\n W for x in ["a"])',
        'rule r: number = count(W for\n W in ["a", "b"] where\n W in ["a", "b"])',
        "table t[k]\n | k | W: number |\n | a | 2 |\nrule r: number = sum(x.W for x in t)",
        "table W[k]\n | k |\n | a |\n | b |\nrule r: number = count(x for x in\n W where true)",
        'rule s[x in ["a"]]: W = allocate(2 W among x by 1 W rounded to 1 W)\nrule r: number = s["a"] / 1 W',
    ]
    for rules in uses:
        assert agreed(make_context(rules.replace("W", word), f"units: {word}"), "r") == 2


def test_a_source_gives_the_full_citation():
    rules = """
        rule r: number cite sheet "Formula 1" cite sheet cite "Another" = 1
        source sheet = "Made-up tariff,"
                       "Sheet 2"
        invariant i: cite sheet
          r == 1
    """
    program = link(make_book(rules))
    title = "Made-up tariff, Sheet 2"
    assert program.rules["r"].declaration.citations == (f"{title}, Formula 1", title, "Another")
    assert program.rules["i"].declaration.citations == (title,)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ('source sheet = "A"\nrule r: number cite shet "1" = 1', "Did you mean `sheet`"),
        ('rule r: number cite sheet "1" = 1', "this file has no source `sheet`"),
        ('source a = "A"\nsource a = "B"', "already named"),
        ('source a = ""', "no title"),
        ('source a "A"', "Write `=` here"),
        ('rule r: number symbol "a b" = 1', "no spaces"),
        ('invariant i: symbol "a" true', "cannot have `symbol`"),
        ("rule r: number = 2 ^ 3 ^ 2", "Add brackets"),
        ("function f(x) = x", "needs a unit or type for each argument"),
    ],
)
def test_mistakes_of_syntax(rules, message):
    with pytest.raises(TariffError) as caught:
        check_book(make_book(rules))
    assert message in str(caught.value)
