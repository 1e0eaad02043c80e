from tariff.inputs.layouts.catalog import LAYOUTS
from tariff.inputs.layouts.readers import GIVES


def test_each_reader_gives_what_rules_are_checked_against():
    assert {reader: layout.gives for reader, layout in LAYOUTS.items()} == GIVES
