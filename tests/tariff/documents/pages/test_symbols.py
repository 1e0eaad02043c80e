"""Symbols, their "where" list, and the forms that name or match rows."""

import re
from xml.etree import ElementTree

from tariff.documents.pages.symbols import symbols_in
from tariff.documents.pages.typesetting import typeset
from tariff.storage.library import open_book
from tariff_engine.compiler.linker import link
from tests.tariff.documents.pages.test_typesetting import declared, read
from tests.tariff.test_readable_forms import MANIFEST, RULES, TOTALS, write

MORE = """
## A <b>half</b>.
parameter half: ratio symbol "H" = 0.5
parameter other: ratio symbol "H" = 0.25
rule clear[(round, line) in flows as f]: MW
  let gap symbol "ΔF" = if_missing(flows[round, line].actual, 0) - f.limit
  = half * gap
rule unclear: ratio = half * other
"""


def seen(markup):
    root = ElementTree.fromstring(markup)
    for entry in root.findall(".//dd"):
        entry.text, entry[:] = "".join(entry.itertext()), []
    return re.sub(r"\s+", "", read(root))


def test_symbols_stand_for_their_values(tmp_path):
    for name, text in {
        "rulebook.yaml": MANIFEST,
        "rules.tariff": RULES + MORE,
        "totals.tariff": TOTALS,
    }.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    program = link(open_book(tmp_path))

    def shown(name):
        declaration = program.rules[name].declaration
        return seen(typeset(declaration, symbols=symbols_in(program, declaration)))

    assert shown("residual").startswith("ACR_{round,line}=SP*(F_{actual}-F_{RL})*W")
    assert "whereACRresidual(USD)SPflows.price(USD/MW)F_{actual}flows.actual(MW)" in shown("residual")
    assert "=H*ΔFwithΔF=if_missing(F_{actual,round,line},0)-F_{RL,f}" in shown("clear")
    assert "Hhalf(ratio):A<b>half</b>." in shown("clear")
    assert shown("unclear") == "unclear=half*other"


def test_no_new_form_loses_a_word():
    for text, expected in {
        "rule x[(a, b) in t as r]: MW = sum(c for c in u matching (a, b))": (
            "∑_{cinumatching(a,b)}cforeach(a,b)intasr"
        ),
        "function above(x: MW, y: MW): MW = x - y": "above(x,y)=x-y",
        "rule x: number = product(i for i in 1 to 3) * 1.05 ^ (n - 1)": "(∏_{iin1to3}(i))*1.05^n-1",
        "rule x[p in t]: USD = allocate(a among p by w capped at c rounded down to s)": (
            "cappedatcroundeddowntos"
        ),
    }.items():
        assert expected in seen(typeset(declared(text)))


def test_a_diff_page_typesets_a_rule_that_cites_a_named_source(monkeypatch, tmp_path, cli):
    monkeypatch.chdir(tmp_path)
    old, new = write("old", RULES), write("new", RULES.replace("= SP *", "= 2 * SP *"))
    cli("diff", old, new, "--html", "diff.html")
    page = (tmp_path / "diff.html").read_text(encoding="utf-8")
    assert page.count('<msub><mi class="defined">ACR</mi>') == 2
