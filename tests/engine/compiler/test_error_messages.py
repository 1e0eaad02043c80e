"""One tiny bad rulebook for each error, with its message.

A file in errors/ has sections that start with `--- name`. Each is a file of the rulebook, except:

    --- manifest    the top-level keys of rulebook.yaml that differ from MANIFEST below
    --- run         a rule to work out on DATA below; both evaluators must fail alike
    --- expected    the message. `UPDATE_MESSAGES=1 pytest` rewrites it: read the change before you commit it
"""

import os
import re
from datetime import date
from pathlib import Path

import pytest

from tariff.inputs.loader import load_inputs
from tariff.storage.library import locate
from tariff_engine.compiler.linker import check_book, link
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.evaluator import Symbolic
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.settlement.outputs import choose_period
from tariff_engine.support.problems import TariffError

CASES = sorted((Path(__file__).parent / "errors").glob("*.txt"))
MANIFEST = {
    "title": "Made-up plants",
    "time_zone": "America/New_York",
    "inputs": """
  plants:
    key: plant
    columns:
      plant: text
      fuel: {type: text, one_of: [gas, wind]}
      mw: MW
      cap: {type: USD/MWh, optional: true}
  output:
    key: [plant, day]
    columns: {plant: plants, day: day, energy: MWh}""",
    "versions": "[{id: first, status: accepted, files: rules.tariff}]",
}
DATA = {
    "plants.csv": "plant,fuel,mw,cap\nAsh,gas,100,\nBirch,wind,0,40\n",
    "output.csv": "plant,day,energy\nAsh,2024-11-02,10\nAsh,2024-11-03,20\n",
}


def write_book(sections, folder):
    own = sections.get("manifest", "")
    rest = [f"{key}: {value}\n" for key, value in MANIFEST.items() if not re.search(f"(?m)^{key}:", own)]
    files = {"rulebook.yaml": own + "".join(rest), "rules.tariff": "", **DATA, **sections}
    for name, text in files.items():
        if "." in name:
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")


def message(work):
    with pytest.raises(TariffError) as caught:
        work()
    return f"{caught.value}\n"


def run_message(folder, name):
    program = link(load_book("book", folder, locate))
    dataset = load_inputs(program, [folder / file for file in DATA if (folder / file).stat().st_size]).dataset
    context, rule = Context(program, dataset, choose_period(dataset, None, None)), program.rules[name]
    symbolic = Symbolic(context)
    said = message(lambda: Columnar(context).table(rule))
    assert said == message(lambda: [symbolic.value(rule, key) for key in symbolic.members(rule)])
    return said


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_message(case, tmp_path, monkeypatch):
    text = case.read_text(encoding="utf-8")
    parts = re.split(r"(?m)^--- (.+)\n", text)[1:]
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    write_book(sections, tmp_path)
    monkeypatch.chdir(tmp_path)
    if "run" in sections:
        said = run_message(Path(), sections["run"].strip())
    else:
        said = message(lambda: check_book(load_book("book", Path(), locate)))
    assert "error: " in said
    if os.environ.get("UPDATE_MESSAGES"):
        case.write_text(f"{text.partition('--- expected')[0]}--- expected\n{said}", encoding="utf-8")
    else:
        assert said == sections["expected"]


@pytest.mark.parametrize(
    ("rules", "options", "cause"),
    [
        ("\0", {}, "this is not a text file"),
        ("#" * 2_000_001, {}, "this file is over 2,000,000 bytes"),
        (
            "".join(f"rule r{n}: number = r{n + 1}{' + 1' * 100}\n" for n in range(21))
            + "rule r21: number = 1",
            {},
            "rests on a chain of rules more than 1,000 operations long",
        ),
        ("", {"version": "frist"}, "has no version `frist`\n  fix: Did you mean `first`?"),
        ("parameter fee: USD = 0", {"settings": {"fees": "1"}}, "there is no parameter `fees` to set"),
        ("parameter fee: USD = 0", {"settings": {"fee": "1 MW"}}, "`fee` is in USD, not MW"),
        ("parameter fee: USD = 0", {"settings": {"fee": "one"}}, "cannot set `fee`: `one` is not a number"),
    ],
    ids=["binary", "large", "chain", "version", "setting-name", "setting-unit", "setting-value"],
)
def test_errors_that_no_small_file_can_hold(rules, options, cause, tmp_path):
    write_book({"rules.tariff": rules}, tmp_path)
    assert cause in message(lambda: link(load_book("book", tmp_path, locate), **options))


def test_a_folder_without_a_manifest(tmp_path):
    assert "book/rulebook.yaml: error: cannot read" in message(lambda: load_book("book", tmp_path, locate))


def test_a_code_page_is_not_guessed(tmp_path):
    write_book({}, tmp_path)
    (tmp_path / "rules.tariff").write_bytes("\n# Rivière".encode("cp1252"))
    assert "rules.tariff:2: error: a character" in message(lambda: load_book("book", tmp_path, locate))


def test_a_day_before_any_filing(tmp_path):
    write_book(
        {"manifest": "versions: [{id: a, status: filed, filed: 2024-01-02, files: rules.tariff}]\n"}, tmp_path
    )
    said = message(lambda: link(load_book("book", tmp_path, locate), known_on=date(2024, 1, 1)))
    assert "no version of book is in force on any day, as known on 2024-01-01" in said
