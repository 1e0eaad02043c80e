"""A statement billed under other filings than the run's. The amounts are worked out by hand."""

import shlex
from pathlib import Path

import pandas as pd

import tariff

MANIFEST = """
title: Made-up fees
time_zone: America/New_York
inputs:
  loads: {key: [party, day], columns: {party: text, day: day, energy: MWh}}
outputs: [bill]
versions:
  - {id: first, status: accepted, effective_from: 2024-01-01, files: [first.tariff]}
  - {id: rise, status: accepted, filed: 2024-10-01, effective_from: 2024-11-02, files: [rise.tariff]}
  - {id: cap, status: filed, filed: 2024-12-01, effective_from: 2024-11-03, files: [cap.tariff]}
"""
FILES = {
    "rulebook.yaml": MANIFEST,
    "first.tariff": """
parameter rate: USD/MWh = 2 USD/MWh
rule charge[(party, day) in loads]: USD = -rate * loads[party, day].energy
rule bill[party in loads.party]: USD = sum(charge[party, day] for day in days)
""",
    "rise.tariff": "replace parameter rate: USD/MWh = 3 USD/MWh",
    "cap.tariff": """
replace rule charge[(party, day) in loads]: USD = -rate * min(loads[party, day].energy, 5 MWh)
""",
}
# 10 MWh on each of three days. The run has 20 + 30 + 15.
BILLED = {
    "=1+1": (-60, "version first"),
    "<script>": (-90, "version rise"),
    "O'Neil & $Co": (-45, "version cap"),
    "-a": (-80, "the rules as known on 2024-11-30, before fees version cap was filed"),
}


def test_each_filing_is_named_and_each_command_works(cli):
    Path("fees").mkdir()
    for name, text in FILES.items():
        Path("fees", name).write_text(text)
    rows = [(party, f"2024-11-0{day}", 10) for party in BILLED for day in (1, 2, 3)]
    loads = {"loads": pd.DataFrame(rows, columns=["party", "day", "energy"])}
    tariff.run("fees", loads, out="-my run")
    statement = pd.DataFrame([(party, each[0]) for party, each in BILLED.items()], columns=["party", "value"])
    lines = tariff.reconcile("-my run", "bill", statement).lines
    assert dict(zip(lines["party"], lines["note"], strict=True)) == {
        party: f"possible cause: it is the result under {rules}" for party, (_, rules) in BILLED.items()
    }
    for party, command in zip(lines["party"], lines["explain"], strict=True):
        assert cli(*shlex.split(command)[1:]).out.startswith(f"bill[party={party}] = -65.00 USD")

    earlier = tariff.run("fees", loads, known_on="2024-11-30")
    notes = tariff.reconcile(earlier, "bill", "-my run/bill.csv").lines["note"]
    assert set(notes) == {"possible cause: it is the result under the versions in force on each day"}
