"""Parsing is remembered, and never stands in for a file that differs."""

import os

import tariff
from tariff_engine.rulebooks.yaml_text import read_yaml
from tariff_engine.support.problems import Source
from tariff_engine.syntax.parser import parse_rules

RULE = "rule fee: USD = 1 USD"


def test_the_same_text_is_parsed_once_and_keeps_its_own_name():
    first, again, other = (parse_rules(Source(name, RULE))[0][0] for name in "aab")
    assert first is again
    assert (first.span.place, other.span.place) == ("a:1", "b:1")


def test_a_caller_cannot_spoil_what_the_next_is_given():
    parse_rules(Source("a", RULE))[0].clear()
    read_yaml(Source("a", "x: [y]")).data["x"].clear()
    assert len(parse_rules(Source("a", RULE))[0]) == 1
    assert read_yaml(Source("a", "x: [y]")).data == {"x": ["y"]}


def test_an_edit_that_keeps_the_size_and_time_of_a_file_is_seen(tmp_path):
    (tmp_path / "rulebook.yaml").write_text(
        "title: Made up\ntime_zone: UTC\noutputs: [fee]\n"
        "versions: [{id: one, status: accepted, files: [rules.tariff]}]\n"
    )
    for fee in (1, 2):
        (tmp_path / "rules.tariff").write_text(f"rule fee: USD = {fee} USD")
        os.utime(tmp_path / "rules.tariff", (0, 0))
        assert tariff.run(tmp_path).outputs["fee"]["value"].tolist() == [fee]
