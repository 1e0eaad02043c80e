"""Advice that, if followed, gives what the author meant."""

import pytest

import tariff

MANIFEST = "title: Made up\ntime_zone: UTC\nversions: [{id: a, status: accepted, files: r.tariff}]\n"
TABLE = "inputs:\n  t:\n    key: k\n    columns: {k: text}\n"


def said(folder, rules="", more=""):
    (folder / "rulebook.yaml").write_text(MANIFEST + more)
    (folder / "r.tariff").write_text(rules)
    with pytest.raises(tariff.TariffError) as caught:
        tariff.show(folder)
    return str(caught.value)


@pytest.mark.parametrize(
    "formula",
    ["mode(1, 2)", "weekdays(1)", "maxa(1)", "geomean(d for d in days)", "1 TWh", "1 AUD", "1 MBtu"],
)
def test_a_different_function_or_unit_is_not_offered(formula, tmp_path):
    assert "Did you mean" not in said(tmp_path, f"rule x: number = {formula}")


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        ("workday(2024-11-01, 2)", "add_business_days(day, 5)"),
        ("NETWORKDAYS(2024-11-01, 2024-11-08)", "business_days(first, last)"),
        ("EDATE(2024-11-01, 1)", "day + 1 month"),
        ("WEEKDAY(2024-11-01)", "Monday is 1"),
        ("AVERAGE(1 for d in days)", "mean(x[t]"),
        ("ifmising(1, 2)", "`if_missing`?"),
        ("ruond(1, 2)", "`round`?"),
        ("round(2 MW * 3 USD/MWh, 0.01 USD)", "multiply `2 MW * 3 USD/MWh` by the time"),
        ("2 MW * 3 USD/MWh + 2 * 1 USD", "multiply `2 MW * 3 USD/MWh` by the time"),
    ],
)
def test_the_advice_leads_to_what_was_meant(formula, advice, tmp_path):
    assert advice in said(tmp_path, f"rule x: USD = {formula}")


@pytest.mark.parametrize(
    ("more", "advice"),
    [
        (TABLE + "    time_zone: UTC\n", "fix: `time_zone` belongs at the top level"),
        (TABLE + "  time_zone: UTC\n", "fix: `time_zone` belongs at the top level"),
        (TABLE + "    timezone: UTC\n", "`time_zone`? `time_zone` belongs at the top level"),
        (TABLE + "    min: 0\n", "`min` belongs within an entry of `columns`"),
        (
            "inputs:\n  t:\n    key: d\n    columns:\n      d: day\n      covers: d in days\n",
            "If `covers` is the input's setting, indent it as far as `columns`",
        ),
        ("docket: X\n", "`docket` belongs within an entry of `versions`"),
    ],
)
def test_a_misplaced_setting_is_told_its_place(more, advice, tmp_path):
    assert advice in said(tmp_path, more=more)
