import json
import re
from pathlib import Path

from lark import Lark
from lark.common import ParserConf
from lark.parsers.lalr_analysis import LALR_Analyzer

from tariff_engine.support.problems import Source
from tariff_engine.syntax.parse_tables import grammar_text
from tariff_engine.syntax.parser import parse_rules

HIGHLIGHTING = Path(__file__).parents[3] / "grammar" / "tariff.tmLanguage.json"


def test_the_grammar_is_lalr_with_no_conflicts():
    # Strict analysis raises on a shift/reduce conflict, which lark otherwise settles silently.
    analyzer = LALR_Analyzer(
        ParserConf(Lark(grammar_text(), parser="lalr").rules, {}, ["start"]), strict=True
    )
    analyzer.compute_lalr()
    assert analyzer.parse_table.states


def test_highlighting_has_the_keywords_of_the_grammar():
    def words(patterns):
        return {word for each in patterns for word in re.findall("[a-z]+", re.sub(r"\\.", " ", each))}

    terminals = Lark(grammar_text(), parser="lalr").terminals
    keywords = words(
        each.pattern.value
        for each in terminals
        if each.pattern.value[0].isalpha() or each.name in ("CHANGE", "CONDITION")
    )
    patterns = json.loads(HIGHLIGHTING.read_text(encoding="utf-8"))["patterns"]
    assert {"rule", "amend", "require", "of"} <= keywords
    assert words(each["match"] for each in patterns if each["name"].startswith("keyword.")) == keywords
    assert all(re.compile(each["match"]) for each in patterns)


def test_prose_goes_on_over_lines_and_comments():
    text = 'invariant x:\n cite "Part #1, ""a""" # not "this"\n “part 2”\n assume "So."\n true'
    [declared], problems = parse_rules(Source("rules.tariff", text))
    assert (declared.citations, declared.assumptions, problems) == (('Part #1, "a" part 2',), ("So.",), [])
