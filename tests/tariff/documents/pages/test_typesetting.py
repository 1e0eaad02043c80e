import random
import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from tariff.documents.pages.typesetting import typeset
from tariff.storage.library import open_book
from tariff_engine.compiler.linker import link
from tariff_engine.core import typed
from tariff_engine.support.limits import DEEPEST_FORMULA
from tariff_engine.support.problems import Source
from tariff_engine.syntax.parser import parse_rules


def declared(text):
    [declaration], problems = parse_rules(Source("made-up.tariff", text))
    assert not problems
    return declaration


def read(element):
    """What a reader sees, with braces where position alone groups things."""
    parts = [read(child) for child in element]
    shapes = {"mfrac": "{{{{{}}}/{{{}}}}}", "msup": "{}^{}", "msub": "{}_{{{}}}", "munder": "{}_{{{}}}"}
    if element.tag in shapes:
        return shapes[element.tag].format(*parts)
    text = (element.text or "").replace("\N{MINUS SIGN}", "-").replace("\N{MULTIPLICATION SIGN}", "*")
    return f" {text} " if element.tag in ("mtext", "span") else text + "".join(parts)


def seen(text, **options):
    return " ".join(read(ElementTree.fromstring(typeset(declared(text), **options))).split())


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a - (b - c)", "a-(b-c)"),
        ("(a + b) / (c * d)", "{{a+b}/{c*d}}"),
        ("a / b * c", "{{a}/{b}}*c"),
        ("a / b / c", "{{({{a}/{b}})}/{c}}"),
        ("a / (b / c)", "{{a}/{({{b}/{c}})}}"),
        ("(a / b) ^ 2", "({{a}/{b}})^2"),
        ("3 MW ^ 2", "(3 MW )^2"),
        ("-(a + b)", "-(a+b)"),
        ("abs(a - b)", "|a-b|"),
        ("sum(a + b for p in t)", "∑_{p in t}(a+b)"),
        ("sum(a for p in t) + b", "(∑_{p in t}a)+b"),
        ("sum(a * b for p in t)", "∑_{p in t}a*b"),
        ("sum(a for p in t) * b", "(∑_{p in t}a)*b"),
        ("c * -sum(a for p in t) * b", "c*(-∑_{p in t}a)*b"),
        ("c * sum(a for p in t) - b", "(c*∑_{p in t}a)-b"),
        ("sum(a for p in t) - sum(b for p in t)", "∑_{p in t}a-∑_{p in t}b"),
        ("sum(a for p in t) ^ 2", "(∑_{p in t}a)^2"),
        (
            "max(a for (same p, _) in t where a < b, d in x to y)",
            "max_{( same p,_) in t where a<b,d in x to y}(a)",
        ),
        ("a or b and c", "a or (b and c)"),
        ("(a or b) and c", "(a or b) and c"),
        ("not a and b", "( not a) and b"),
        ("not a <> b", "not (a≠b)"),
        ('t[p, 2024-11-01].zone not in ["<b>", "&"]', 't_{p,2024-11-01}.zone not in ["<b>","&"]'),
        ("when a then 1 when b then 2 otherwise 3", "{1 if a2 else if b3 otherwise"),
        ("min(if a then 1 else 2, 3)", "min(({1 if a2 otherwise ),3)"),
        ("allocate(a among p by w rounded to 0.01 USD)", "allocate(a among p by w rounded to 0.01 USD )"),
    ],
)
def test_notation(formula, expected):
    assert seen(f"invariant x: {formula}") == expected


def test_a_rule_gives_its_indices_steps_and_range():
    text = "rule r[(p, _) in t where p.on]: USD let a = 1 let b = a dated d = b"
    assert seen(text) == "r_{p}=b with a=1 b=a for each (p,_) in t where p.on dated d"


def test_no_bracket_is_lost_however_lines_break():
    chance = random.Random(1)
    values = {f"quantity_{n}": Fraction(n * n + 1, n + 2) for n in range(1, 9)}

    def formula(depth):
        if not depth:
            return chance.choice(list(values))
        shape = chance.choice(["{} + {}", "{} - {}", "{} * {}", "{} / {}", "-({})", "1 * ({}) ^ 2"])
        parts = [chance.choice(["{}", "({})"]).format(formula(depth - 1)) for _ in range(2)]
        return shape.format(*parts)

    def value(text):
        python = text.replace("^", "**").replace("{", "(").replace("}", ")")
        try:
            return eval(re.sub(r"\b1\b", "one", python), {"one": Fraction(1), **values})
        except ZeroDivisionError:
            return None

    for _ in range(60):
        text = formula(4)
        assert value(seen(f"invariant x: {text}", room=chance.choice([40, 110]))) == value(text), text


def test_the_deepest_formula_can_be_set():
    depth = DEEPEST_FORMULA - 10
    assert typeset(declared(f"rule r: number = {'min(1, ' * depth}1{')' * depth}")).count(">min<") == depth


def test_long_cases_give_each_condition_above_its_value():
    name = "a_long_name" * 5
    text = seen(f"invariant x: when {name} then {name} otherwise 0")
    assert text == f"{{ if {name} then {name} otherwise 0"


def test_a_rulebooks_formulas_keep_every_name_and_number():
    words = re.compile(r"[A-Za-z]\w*|\d+").findall
    [declarations] = open_book("nyiso/critical-days").declarations.values()
    for each in (each for each in declarations if each.body):
        shown = " ".join(ElementTree.fromstring(typeset(each)).itertext())
        written = re.sub(r"#.*", "", each.body.span.text)
        assert set(words(written)) - set(words(shown)) <= {"sum", "for", "abs", "when", "then", "else"}


def test_a_lookup_is_marked_with_the_span_of_its_typed_node():
    [part] = link(open_book("nyiso/tcc")).rules["hourly_payment"].parts
    spans = {f"{n.span.start}-{n.span.end}" for n in typed.walk(part.body) if isinstance(n, typed.Lookup)}
    assert len(spans) == 5  # the MW, two locations and two prices
    assert spans <= set(re.findall(r'data-ref="(.*?)"', typeset(part.declaration)))
