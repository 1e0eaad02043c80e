import json
import random
import re
from dataclasses import asdict

import pytest

import tariff
from tariff_engine.compiler.checks import edition

RULES = "rules.tariff"


def typed(editor, text):
    """Adds text to the rules, and gives the place of its `@`."""
    whole = editor.text(RULES) + "\n" + text
    editor.edit(RULES, whole.replace("@", ""))
    return whole.index("@")


def text_at(editor, place):
    return editor.text(place.file)[place.start : place.end]


def test_an_unsaved_mistake_is_placed_and_the_file_is_untouched(editor, plants):
    saved = editor.text(RULES)
    assert editor.errors() == []
    editor.edit(RULES, saved.replace("fee * row", "fees * row").replace("\n", "\r\n"))
    (mistake,) = editor.errors()
    assert (mistake.place.file, mistake.place.line, mistake.place.column) == (RULES, 9, 15)
    assert text_at(editor, mistake.place) == "fees"
    assert (mistake.cause, mistake.remedy) == ("`fees` is not defined", "Did you mean `fee`?")
    assert json.loads(json.dumps(asdict(mistake)))["place"]["line"] == 9
    assert (plants / RULES).read_text() == saved
    editor.edit(RULES, None)
    assert editor.errors() == []


def test_changes_on_disk_and_in_the_manifest_are_seen(editor, plants):
    assert editor.errors() == []
    (plants / "stray.tariff").write_text("")
    assert [each.place.file for each in editor.errors()] == ["stray.tariff"]
    editor.edit("rulebook.yaml", "title: [")
    assert [each.place.file for each in editor.errors()] == ["rulebook.yaml"]
    assert editor.hover(RULES, editor.text(RULES).index("fee * row")).heading.startswith("parameter fee")


def test_an_edit_checks_only_its_own_file_again(editor, monkeypatch):
    editor.errors()
    checked, check = set(), edition._EditionChecker._check
    monkeypatch.setattr(
        edition._EditionChecker, "_check", lambda self, d: checked.add(d.name.name) or check(self, d)
    )
    editor.edit("rise.tariff", "replace parameter fee: USD/MWh = 4 USD/MWh")
    assert editor.errors() == []
    assert checked == {"fee", "charge", "output.covers"}


@pytest.mark.slow
def test_after_any_edits_the_errors_are_those_of_a_whole_check(editor, plants):
    files = {name: editor.text(name) for name in (RULES, "zones.tariff", "rise.tariff", "rulebook.yaml")}
    words = sorted({word for text in files.values() for word in re.findall(r"\w+", text)})
    swaps = ["MW", "USD", "MWh", "text", "day", "plants", "zones", "number", "K", "fee", "gross"]
    draw, failed = random.Random(0), 0
    for _ in range(40):
        name = draw.choice([RULES, *files])
        word = draw.choice(
            [m for m in re.finditer(r"\w+", files[name]) if m[0] in swaps or draw.random() < 0.2]
        )
        new = draw.choice(swaps if word[0] in swaps else words)
        for text in (files[name][: word.start()] + new + files[name][word.end() :], files[name]):
            (plants / name).write_text(text)
            try:
                tariff.check(plants)
                expected = []
            except tariff.TariffError as error:
                expected, failed = (
                    [each.cause.replace(str(plants), plants.name) for each in error.problems],
                    failed + 1,
                )
            assert [each.cause for each in editor.errors()] == expected, (name, word, new)
    assert failed > 20


PLANT = ["plant", "zone", "backup", "capacity"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("rule a[p in plants]: MW = p.@", PLANT),
        ("rule a[p in plants where p.ca@", ["capacity"]),
        ("rule a[p in plants]: MW = p.zone.@", ["zone", "share"]),
        ("rule a[(p, d) in output]: MW = p.@", PLANT),
        ("rule a[(p, d) in output]: MW = d.@", []),
        ("rule a[(p, d) in all_rows(output) as r]: MW = r.@", ["plant", "day", "energy"]),
        ('rule a: MW = output[plants["Ash"].plant, period_end].@', ["plant", "day", "energy"]),
        ("rule a: MW = sum(x.energy for x in output) + sum(x.@ for x in plants)", PLANT),
        ("rule a: USD = sum(c.@ for c in charge)", ["plant", "day", "value"]),
        ('rule a: MW\n  let r = plants["Ash"]\n  = r.@', PLANT),
        ("function a(z: zones): % = z.@", ["zone", "share"]),
        ("rule a: USD = home.sh@", ["share"]),
        ("rule a: USD = 3 USD/kW@", ["kW", "kWh"]),
        ("rule a: USD = 3 met@", ["meter"]),
        ("rule a: zon@", ["zones"]),
        ("rule a: USD = spr@", ["spread"]),
        ("rule a: USD = if_m@", ["if_missing"]),
        ("rule a: USD = is_nerc_holiday_@", ["is_nerc_holiday_date"]),
        ("rule a: USD = when true then 1 USD otherw@", ["otherwise"]),
        ("rule a: USD\n  let gro = 1 USD\n  = gro@", ["gro"]),
        ("rule a: USD = gro@", []),
        ("invariant a: spr@", ["spread"]),
        ("rule a: USD\n  cite @", ["sheet"]),
        ('rule a: USD\n  cite "spr@', []),
        ("# spr@", []),
    ],
)
def test_completion(editor, text, expected):
    at = typed(editor, text)
    found = editor.complete(RULES, at)
    assert [each.text for each in found] == expected
    assert all(each.text.startswith(editor.text(RULES)[each.start : at]) for each in found)


@pytest.mark.parametrize(
    ("before", "heading", "declared"),
    [
        ("fee * row", "parameter fee: USD/MWh = 2 USD/MWh", [(RULES, 3), ("rise.tariff", 1)]),
        ("charge matching", "rule charge[(plant, day) in output as row]: USD", [(RULES, 6)]),
        ("charge for charge", "index charge in plants", [(RULES, 20)]),
        ("output as", "input output[plant, day]", [("rulebook.yaml", 13)]),
        ("share", "zones.share: %", [("zones.tariff", 2)]),
        ("K,", "plants.capacity: MW", [("rulebook.yaml", 12)]),
        ("gross *", "let gross = fee * row.energy", [(RULES, 9)]),
        ("above(K", "function above(x: MW, limit: MW): MW", [(RULES, 14)]),
        ('sheet "section', 'source sheet = "Made-up tariff"', [(RULES, 1)]),
        ("count(", "count(x[t] for t in table)", []),
    ],
)
def test_hover_and_definition(editor, before, heading, declared):
    at = editor.text(RULES).index(before)
    assert editor.hover(RULES, at).heading == heading
    assert [(each.file, each.line) for each in editor.definition(RULES, at)] == declared


def test_hover_gives_the_description_and_sources_but_nothing_in_prose(editor):
    text = editor.text(RULES)
    found = editor.hover(RULES, text.index("charge matching"))
    assert found.about == "What a plant pays: the fee on a day's energy."
    assert found.citations == ("Made-up tariff, section 1",)
    assert found.assumptions == ("The fee applies to all energy.",)
    assert editor.hover(RULES, text.index("fee applies")) is None


def test_a_definition_in_an_import(editor):
    (place,) = editor.definition(RULES, typed(editor, "rule a: boolean = @is_nerc_holiday(period_end)"))
    assert place.file.endswith("holidays.tariff") and text_at(editor, place) == "is_nerc_holiday"


def test_the_formula_follows_the_text(editor):
    text = editor.text(RULES)
    assert editor.formula(RULES, text.index("What a plant")).name == "charge"
    assert "<mi>gross</mi>" in editor.formula(RULES, text.index("gross *")).html
    assert editor.formula(RULES, 0) is None
    assert "&lt;b&gt;" in editor.formula(RULES, typed(editor, 'rule a: text = @"<b>"')).html
    assert editor.formula(RULES, typed(editor, "rule b: USD = (@")) is None


def test_tokens_of_a_broken_text(editor):
    text = '## A\nrule a[p in t]: USD/MWh # b\n  = max(p.in, 2 kW-month, check) or 2024-11-01 "c\n| d |'
    editor.edit(RULES, text)
    found = [
        (text[each.start : each.end], each.kind) for each in editor.tokens(RULES) if each.kind != "operator"
    ]
    assert " ".join(f"{word}:{kind}" for word, kind in found) == (
        "## A:description rule:keyword a:name p:name in:keyword t:name USD/MWh:type # b:comment max:function "
        'p:name in:column 2:number kW-month:type check:name or:keyword 2024-11-01:date "c:text | d |:row'
    )


def test_every_place_in_a_half_typed_file_has_an_answer(editor):
    text = editor.text(RULES)
    for end in range(0, len(text), 37):
        editor.edit(RULES, text[:end])
        assert all(each.start <= end for each in editor.complete(RULES, end))
        assert all(
            text_at(editor, each).isidentifier() or ":" in text_at(editor, each)
            for each in editor.definition(RULES, end)
        )
