from collections import Counter

import pytest

import tariff

RULES, MANIFEST, EXAMPLES = "rules.tariff", "rulebook.yaml", "examples/days.yaml"


def renamed(editor, before, new, file=RULES):
    return editor.rename(file, editor.text(file).index(before), new)


@pytest.mark.parametrize(
    ("file", "before", "counts"),
    [
        (RULES, "fee * row", {RULES: 2, "rise.tariff": 1, EXAMPLES: 1}),
        (RULES, "charge matching", {RULES: 2, MANIFEST: 1, EXAMPLES: 2}),
        (MANIFEST, "large", {RULES: 1, MANIFEST: 1}),
        ("zones.tariff", "zones", {"zones.tariff": 3, MANIFEST: 2}),
        (RULES, "above(K", {RULES: 2}),
        (RULES, "count:", {RULES: 1}),
        (RULES, "gross", {RULES: 2}),
        (RULES, "row]", {RULES: 2}),
        (RULES, "limit", {RULES: 2}),
        (RULES, "p.capacity", {RULES: 2}),
        (RULES, "charge for", {RULES: 2}),
        (RULES, "sheet", {RULES: 2}),
    ],
)
def test_a_renamed_rulebook_still_passes_its_examples(editor, plants, file, before, counts):
    edits = renamed(editor, before, "other_name", file)
    assert Counter(each.place.file for each in edits) == counts
    for edit in reversed(edits):
        path, place = plants / edit.place.file, edit.place
        path.write_text(path.read_text()[: place.start] + edit.text + path.read_text()[place.end :])
    assert tariff.test(plants, cases=0).passed


@pytest.mark.parametrize(
    ("before", "new", "said"),
    [
        ("fee * row", "paid", "`paid` is already declared"),
        ("fee * row", "gross", "already has a meaning"),
        ("fee * row", "2nd", "cannot be a name"),
        ("fee * row", "if", "cannot be renamed"),
        ("fee applies", "rate", "not a name that this rulebook declares"),
        ("output as", "other", "data files are found by its name"),
        ("energy\n", "other", "is a column"),
        ("plant, day", "unit", "heads a column"),
        ("plant in plants]", "unit", "`matching` finds a column"),
        ("max(x", "most", "not a name that this rulebook declares"),
        ("above(K", "max", "cannot be renamed"),
        ("x - limit", "limit", "cannot be renamed"),
    ],
)
def test_refusals(editor, before, new, said):
    with pytest.raises(tariff.TariffError, match=said):
        renamed(editor, before, new)


@pytest.mark.parametrize(
    ("added", "before", "new", "said"),
    [
        ("function f(price: USD/MWh): USD/MWh = price + fee", "fee * row", "price", "mean something else"),
        ("function f(price: USD/MWh): USD/MWh = price + fee", "price", "fee", "mean something else"),
        ("rule a: boolean = is_nerc_holiday(period_end)", "is_nerc", "off", "belongs to the import"),
        ("rule a: USD = (", "fee * row", "price", "while the rulebook has errors"),
    ],
)
def test_refusals_that_rest_on_another_rule(editor, added, before, new, said):
    editor.edit(RULES, editor.text(RULES) + added)
    with pytest.raises(tariff.TariffError, match=said):
        renamed(editor, before, new)


@pytest.mark.parametrize("outputs", ["charge", "[paid, charge]", "[paid, {charge: billed}]"])
def test_each_way_to_list_an_output(editor, outputs):
    text = editor.text(MANIFEST)
    editor.edit(
        MANIFEST,
        text.replace(text[text.index("outputs:") : text.index("versions:")], f"outputs: {outputs}\n"),
    )
    assert [
        each.place.line for each in renamed(editor, "charge[", "bill") if each.place.file == MANIFEST
    ] == [17]


def test_an_expected_error_follows_the_name_but_keeps_its_own_words(editor):
    text = "examples:\n  - name: a\n    error: [no charge here, the charge `charge` fails]\n"
    editor.edit(EXAMPLES, text)
    starts = [each.place.start for each in renamed(editor, "charge[", "bill") if each.place.file == EXAMPLES]
    assert starts == [text.index("charge`")]


def test_a_shipped_rulebook_is_not_renamed():
    with pytest.raises(tariff.TariffError, match="tariff init"):
        renamed(tariff.editor("nerc/calendar"), "nerc_holiday", "off", "holidays.tariff")
