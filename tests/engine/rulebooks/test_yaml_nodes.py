import random
from pathlib import Path

import pytest
import yaml

from tariff_engine.rulebooks.yaml_nodes import composed_plainly, composed_quickly
from tariff_engine.support.problems import Source

pytestmark = pytest.mark.skipif(not yaml.__with_libyaml__, reason="this PyYAML has no libyaml")

RULES = Path(__file__).parents[3] / "rules"
PIECES = [
    *"ab1é§😀 \n\n\t:-[]{},\"'#|>+?!\\%@`\x7f\x85\ud800\ufeff",
    *["a: ", "k: ", "\n  ", ": ", "- ", ", ", " #", ">-", "|2", "? ", "&a ", "*a", "---", "..."],
    *["\\n", "\\x41", "\\ud83d", "\\/", '"x"', "'y'", "[a]", "{a: b}"],
]


def shape(node):
    if isinstance(node, tuple):
        return [shape(each) for each in node]
    ends = node.start_mark.index, node.end_mark.index
    if isinstance(node, yaml.ScalarNode):
        return ends, node.value, node.style or None
    return ends, node.id, bool(node.flow_style), [shape(each) for each in node.value]


def test_libyaml_reads_the_shipped_manifests_as_pyyaml_does():
    sources = [Source(str(path), path.read_text(encoding="utf-8")) for path in RULES.rglob("rulebook.yaml")]
    quick = {source: node for source in sources if (node := composed_quickly(source))}
    assert len(quick) > len(sources) / 2
    for source, node in quick.items():
        assert shape(node) == shape(composed_plainly(source))


def test_whatever_is_taken_from_libyaml_is_what_pyyaml_reads():
    chance, taken = random.Random(0), 0
    for _ in range(10_000):
        start, end = chance.choice([("", ""), ("a: ", ""), ("a: [", "]"), ("- {", "}")])
        text = start + "".join(chance.choices(PIECES, k=chance.randint(1, 7))) + end + "\n"
        if node := composed_quickly(Source("a.yaml", text)):
            taken += 1
            assert shape(node) == shape(composed_plainly(Source("a.yaml", text))), text
    assert taken > 1_000
