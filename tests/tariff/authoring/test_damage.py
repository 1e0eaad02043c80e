"""`tariff test` damages made-up data. Every amount here is worked out by hand, at 1 USD for each MWh."""

import shutil
from pathlib import Path

import pytest

import tariff
from tariff.pytest_checks import checks

READINGS = "party,day,mwh\nAlder,2024-11-01,10\nAlder,2024-11-02,20\nOak,2024-11-01,1\nOak,2024-11-02,2\n"
MANIFEST = """\
title: Made up
time_zone: America/New_York
inputs:
  readings:
    key: [party, day]
    dated_by: day
    columns: {{party: text, day: day, mwh: {mwh}}}
    {covers}
  rebates:
    optional: true
    key: ticket
    columns: {{ticket: text, payee: {payee}, amount: USD, spare: MW}}
outputs: {outputs}
versions:
  - {{id: first, status: accepted, files: [rules.tariff]}}
{more}
"""
RULES = """\
set parties[party in readings.party]

rule bill[party in parties]: USD
  assume "Made up."
  = sum(readings[p, d] * 1 USD/MWh for (p, d) in readings where p == party)

rule total: USD
  assume "Made up."
  = sum(bill[party] for party in parties)

rule rebate[ticket in rebates, payee in rebates.payee where payee == ticket.payee]: USD
  assume "Made up."
  = ticket.amount

rule energy: MWh
  assume "Made up."
  = sum(readings[p, d] for (p, d) in readings)
"""
POSITIVE = 'check positive[(p, d) in readings]:\n  assume "Made up."\n  readings[p, d] > {} MWh\n'
OUTPUTS = "{total: {role: supporting}, bill: {role: billed}, rebate: {role: billed, party: payee}}"


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(rules="", readings=READINGS, **changes):
        parts = {"mwh": "MWh", "payee": "text", "covers": "", "outputs": OUTPUTS, "more": ""} | changes
        Path("mine/data").mkdir(parents=True, exist_ok=True)
        Path("mine/rulebook.yaml").write_text(MANIFEST.format(**parts))
        Path("mine/rules.tariff").write_text(f"{RULES}\n{rules}")
        Path("mine/data/readings.csv").write_text(readings)
        Path("mine/data/rebates.csv").write_text("ticket,payee,amount,spare\nR1,Oak,5,1\n")
        return "mine"

    return write


def damages(name):
    return {(each.input, each.damage): each for each in tariff.test(name, only_damage=True).damage.damages}


def test_each_kind_of_damage_is_reported_with_the_billed_money_that_it_moves(book):
    found = damages(book())
    assert [found["readings", kind].text() for kind in ("drop a day", "drop party", "negate mwh")] == [
        "readings, drop a day: without 2024-11-01, bill[Alder] goes from 30.00 USD to 20.00 USD",
        "readings, drop party: without Alder, bill[Alder] goes from 30.00 USD to 0.00 USD",
        "readings, negate mwh: with every mwh negated, bill[Alder] goes from 30.00 USD to -30.00 USD",
    ]
    assert found["readings", "misspell party"].victim == "with Alderr for Alder in all 2 of its rows"
    assert found["readings", "drop the table"].noticed_by == "the output `total` is skipped"
    assert found["rebates", "drop the table"].change.text() == "rebate[Oak] goes from 5.00 USD to 0.00 USD"


def test_only_a_change_of_amount_or_party_is_a_change_of_money(book):
    found = damages(book())
    assert found["rebates", "misspell payee"].verdict == "unnoticed"
    assert found["rebates", "misspell ticket"].verdict == "harmless"
    assert found["rebates", "negate spare"].verdict == "harmless"


def test_victims_are_tried_until_money_moves(book):
    found = damages(book(readings="party,day,mwh\nAlder,2024-11-01,0\nOak,2024-11-02,2\n"))
    assert found["readings", "drop party"].victim == "without Oak"
    assert found["readings", "drop a day"].victim == "without 2024-11-02"


def test_a_name_is_also_misspelt_in_a_single_row(book):
    rules = 'check known:\n  assume "Made up."\n  bill["Alder"] > 0 USD and bill["Oak"] > 0 USD\n'
    victim = damages(book(rules))["readings", "misspell party"].victim
    assert victim.startswith("with Oakk for Oak in ")  # the slip in the longer name draws a warning
    assert victim.endswith("readings.csv:4")


def test_limits_and_references_refuse_damage(book):
    found = damages(book(mwh="{type: MWh, min: 0}", payee="{type: text, references: readings.party}"))
    assert "below its minimum" in found["readings", "negate mwh"].noticed_by
    assert "is not a `party` in `readings`" in found["rebates", "misspell payee"].noticed_by


@pytest.mark.parametrize(("least", "verdict"), [(0, "noticed"), (5, "noticed"), (100, "unnoticed")])
def test_only_a_new_finding_counts(book, least, verdict):
    assert damages(book(POSITIVE.format(least)))["readings", "negate mwh"].verdict == verdict


def test_a_gap_counts(book):
    found = damages(book(covers="covers: party in parties, day in days"))
    assert found["readings", "drop a day"].noticed_by == "a gap"
    assert found["readings", "drop party"].verdict == "unnoticed"


def test_notes_fail_only_if_strict(book, cli):
    said = cli("test", book())
    assert (said.status, "note    readings, drop a day" in said.out) == (0, True)
    said = cli("test", "mine", "--strict")
    assert (said.status, "FAILED  readings, drop a day" in said.out) == (1, True)
    assert cli("test", "mine", "--strict", "--json").json["damage"]["passed"] is False


def test_the_step_can_be_left_out(book, cli):
    assert tariff.test(book(), cases=0).damage is None
    assert tariff.test("mine", damage=False).damage is None
    assert tariff.test("mine", cases=0, damage=True).damage.damages
    assert cli("test", "mine", "--no-damage", "--strict").status == 2


def test_blind_spots_explain_and_are_inherited(book, cli):
    spots = "blind_spots:\n  readings:\n    drop party, negate mwh: Nothing else says."
    said = cli("test", book(POSITIVE.format(0), more=spots), "--only-damage").out
    assert "  readings: drop party\n" in said
    assert "mine/rulebook.yaml:18: readings, negate mwh: the check `positive`" in said
    shutil.copytree("mine/data", "other/data")
    Path("other/more.tariff").write_text('rule twice: USD\n  assume "Made up."\n  = 2 * total\n')
    Path("other/rulebook.yaml").write_text(
        "title: Made up\nimports: ../mine\noutputs: twice\nblind_spots: {readings: {drop a day: Unknown.}}\n"
        "versions: [{id: first, status: accepted, files: [more.tariff]}]\n"
    )
    found = damages("other")
    assert found["readings", "drop party"].verdict == found["readings", "drop a day"].verdict == "explained"
    assert found["readings", "negate mwh"].needless_at is None


@pytest.mark.parametrize(
    ("spots", "message"),
    [
        ("{reading: {drop a day: Why.}}", "Did you mean `readings`?"),
        ("{readings: {negate party: Why.}}", "`negate party` is not a damage of `readings`"),
        ("{rebates: {drop a day: Why.}}", "`drop a day` is not a damage of `rebates`"),
        ("{readings: {drop a day: ' '}}", "gives no reason"),
        ("{readings: {drop party: A., 'drop party, drop a day': B.}}", "is given two reasons"),
    ],
)
def test_a_wrong_blind_spot_is_refused(book, cli, spots, message):
    for command in ("check", "test"):
        said = cli(command, book(more=f"blind_spots: {spots}"))
        assert (said.status, message in said.err) == (2, True)


def test_data_that_is_absent_or_unsound_is_no_clean_result(book, cli):
    book(readings="party,day,mwh\nAlder,2024-11-01,ten\n")
    said = cli("test", "mine")
    assert (said.status, "The sample data does not settle" in said.out) == (0, True)
    assert cli("test", "mine", "--data", "mine/data").status == 2
    book()
    Path("mine/data").rename("elsewhere")
    said = cli("test", "mine")
    assert (said.status, "There is no sample data" in said.out) == (0, True)
    assert cli("test", "mine", "--strict").status == 1
    said = cli("test", "mine", "--data", "elsewhere/readings.csv")
    assert "readings, drop a day" in said.out
    assert "Not damaged, as the sample has no rows: rebates." in said.out


def test_a_rulebook_without_money_is_judged_by_its_other_results(book, cli):
    said = cli("test", book(outputs="energy"), "--strict")
    assert (said.status, "energy goes from 33 MWh to 22 MWh" in said.out) == (1, True)


def test_a_rulebook_of_diagnostics_has_nothing_to_lose(book, cli):
    said = cli("test", book(outputs="{energy: {role: diagnostic}}"), "--strict")
    assert (said.status, "No output of the rulebook turns data into money" in said.out) == (0, True)


def test_pytest_gets_a_test_of_damage_if_strict(book):
    test = checks(book(), strict=True)
    (damage,) = test.pytestmark[0].args[1]
    with pytest.raises(pytest.fail.Exception, match="readings, drop a day"):
        test(*damage.values)
