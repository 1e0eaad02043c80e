"""Rule files and manifests as editors and word processors save them."""

import unicodedata
from fractions import Fraction

import pytest

from tariff.authoring.manifest_entries import with_version
from tariff_engine.rulebooks.encodings import decode
from tariff_engine.rulebooks.yaml_text import read_yaml
from tariff_engine.support.problems import Source, TariffError
from tests.engine.programs import formula

APOSTROPHE, DASH = "\N{RIGHT SINGLE QUOTATION MARK}", "\N{EN DASH}"
TEXT = 'rule café: USD\n  cite "§ 4"\n  = 5 USD\n'


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r").encode("utf-8-sig"),
        unicodedata.normalize("NFD", TEXT).encode(),
        TEXT.replace(" ", "\xa0").replace("cite", "\u200bcite").encode(),
    ],
)
def test_a_saved_form_reads_as_the_plain_one(content):
    assert decode(content, "f").text == TEXT


def test_a_code_page_is_taken_only_for_what_all_latin_ones_write_alike():
    for encoding in ("cp1252", "cp1250", "utf-8"):
        assert decode("“Hydro-Québec”".encode(encoding), "f").text == "“Hydro-Québec”"
    assert decode(b"cite \x93\xa7 4\x94", "f").text == "cite “§ 4”"
    with pytest.raises(TariffError, match=r"f:2: error: a character here is not in UTF-8"):
        decode(b"a\rRivi\xe8re", "f")
    with pytest.raises(TariffError, match="not a text file"):
        decode(rb"{\rtf1\ansi rule}", "f")


def test_autocorrected_signs_mean_what_was_typed():
    assert formula(f"7 {DASH} 2 \N{MINUS SIGN} 1") == Fraction(4)
    assert formula(f'“O{APOSTROPHE}Neil {DASH} East” == "O\'Neil - East"', "boolean")


def test_curly_quotes_and_bullets_in_yaml():
    text = f"a: “x y”\nb:\n  {DASH} “p”\n  \N{BULLET} q\nc: “One” or “two”\n"
    assert read_yaml(Source("f", text)).data == {"a": "x y", "b": ["p", "q"], "c": "“One” or “two”"}
    with pytest.raises(TariffError, match="a curly quote does not keep a comma"):
        read_yaml(Source("f", "one_of: [“Smith, Jones”]"))


@pytest.mark.parametrize("added", ["b", "é"])
def test_a_version_can_be_added_to_a_manifest_that_word_saved(added):
    content = with_version(b"versions:\r\n\xa0\xa0\x96 id: \x93a\x94\r\n", {"id": added})
    assert read_yaml(decode(content, "f")).data == {"versions": [{"id": "a"}, {"id": added}]}
