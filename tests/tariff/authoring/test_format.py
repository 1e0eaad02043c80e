import random
import re
import shutil
from pathlib import Path

import pytest

import tariff
from tariff.authoring.formatting import equivalence
from tariff.authoring.formatting.equivalence import formatted
from tariff.storage.library import shipped
from tariff_engine.support.problems import Source
from tests.engine.evaluation.generated_rules import Case

SHIPPED = sorted(path for folder in shipped().values() for path in folder.rglob("*.tariff"))
UNTIDY = """

   # A  note.
parameter  fee :USD/MWh=2.5USD/MWh   #why



    ## Described.
 rule a [ ( p,d )in output
where p . zone=="A  #b" ] :one  of "x" ,"y"
cite "One"
 # between
 "two"
let s=- max ( 1 ,5 % )-x [ d ]
*2
=when s>0
and s<9
then "x"
otherwise "y"
invariant b:
sum(
x[d]
for d in days
)
==f(1,
2)
+3
or true
table t [ k ]
|k|size: MW
|---|
    # a row
|long name|
|b||
"""
TIDY = """# A  note.
parameter fee: USD/MWh = 2.5 USD/MWh  #why

## Described.
rule a[(p, d) in output
    where p.zone == "A  #b"]: one of "x", "y"
  cite "One"
       # between
       "two"
  let s = -max(1, 5%) - x[d]
          * 2
  = when s > 0
      and s < 9
      then "x"
    otherwise "y"
invariant b:
  sum(
    x[d]
    for d in days
  )
    == f(1,
         2)
      + 3
  or true
table t[k]
  | k         | size: MW |
  |-----------|----------|
  # a row
  | long name |
  | b         |          |
"""
KEPT = r'^[ \t]*\|.*|"[^"\n]*"|#.*'


def tidy(text):
    return formatted(Source("a.tariff", text))


def mangled(text, draw, breaks=0.0):
    """Other spaces between the same tokens. With `breaks`, also new lines and comments within brackets."""

    def spaces(least=0):
        return draw.choice([" " * least, "  ", "\t", "     "])

    def change(match):
        if match[0].lstrip().startswith("|"):
            return re.sub(r" *\| *", lambda _: spaces() + "|" + spaces(), match[0])
        if match[0][0] in '"#':
            return match[0]
        if match[0] in "(," and draw.random() < breaks:
            return match[0] + draw.choice(["\n", " # note\n", "\n\n\n# note\n"])
        return spaces(1) if match[0][0] == " " else spaces() + match[0] + spaces(match[0] == ",")

    return re.sub(rf"{KEPT}| +|[][(),\n]", change, text, flags=re.MULTILINE)


def test_the_layout():
    assert tidy(UNTIDY) == TIDY
    assert tidy(TIDY) == TIDY
    assert tidy("\n \n") == ""
    assert tidy("  # alone") == "# alone\n"


@pytest.mark.slow
def test_the_shipped_rules_are_formatted_and_any_spacing_leads_back_to_them():
    assert tariff.format(*shipped().values(), check=True).changed == ()
    draw = random.Random(0)
    for path in draw.sample(SHIPPED, 20):
        text = path.read_text(encoding="utf-8")
        assert tidy(mangled(text, draw)) == text, path


@pytest.mark.slow
def test_generated_rules_keep_every_sign_and_comment_and_settle_at_once():
    for seed in range(15):
        draw = random.Random(seed)
        text = mangled(Case(draw).files["rules.tariff"], draw, breaks=0.15)
        once = tidy(text)
        assert re.sub(r"\s", "", once) == re.sub(r"\s", "", text), seed
        assert tidy(mangled(once, draw)) == once == tidy(once), seed


@pytest.mark.parametrize(
    "wrong",
    [
        "## a\nrule a: kW = 1 MW\n",
        "## a\nrule a: MW = 1 kW\n",
        "rule a: MW = 1 MW\n",
        "## a\n\nrule a: MW = 1 MW\n",
    ],
)
def test_a_layout_that_changes_anything_is_never_written(monkeypatch, tmp_path, wrong):
    (path := tmp_path / "a.tariff").write_text("## a\nrule a:MW=1 MW\n")
    monkeypatch.setattr(equivalence, "laid_out", lambda lines: wrong)
    with pytest.raises(tariff.TariffError, match="would change what this file says"):
        tariff.format(path)
    assert path.read_text() == "## a\nrule a:MW=1 MW\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [("utf-8", ""), ("utf-8", "\ufeff"), ("utf-16-le", "\ufeff"), ("utf-16-be", ""), ("cp1252", "")],
)
def test_a_file_is_saved_as_it_was(tmp_path, encoding, mark, line_end):
    path = tmp_path / "a.tariff"
    path.write_bytes(f"{mark}# § 1{line_end}rule a:text=“Café”".encode(encoding))
    path.chmod(0o640)
    mode = path.stat().st_mode
    assert tariff.format(path).changed == (path,)
    assert path.read_bytes() == f"{mark}# § 1{line_end}rule a: text = “Café”{line_end}".encode(encoding)
    assert path.stat().st_mode == mode and list(tmp_path.iterdir()) == [path]
    assert tariff.format(path).unchanged == (path,)


def test_the_command(cli):
    Path("a.tariff").write_text(UNTIDY)
    said = cli("format", ".", "--check")
    assert (said.status, said.out) == (1, "Would format a.tariff\n")
    Path("b.tariff").write_text("rule b: MW = (")
    said = cli("format", ".")
    assert said.status == 2 and "b.tariff:1" in said.err
    assert Path("a.tariff").read_text() == UNTIDY
    assert cli("format", "a.tariff", "--json").json == {"changed": ["a.tariff"], "unchanged": []}
    assert Path("a.tariff").read_text() == TIDY
    assert cli("format", "a.tariff", "--check").status == 0
    assert "there is no file or folder" in cli("format", "c.tariff").err


def test_the_rules_within_a_run_are_left_alone(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "format_1" / "run", tmp_path / "run")
    (tmp_path / "a.tariff").write_text(TIDY)
    done = tariff.format(tmp_path)
    assert (done.changed, done.unchanged) == ((), (tmp_path / "a.tariff",))
    with pytest.raises(tariff.TariffError, match="part of a run folder"):
        tariff.format(tmp_path / "run" / "rules")
