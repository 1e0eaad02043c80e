import pytest
from pydantic import ValidationError

from tariff.inputs.layouts.catalog import LAYOUTS
from tariff.inputs.layouts.readers import GIVES
from tariff.inputs.layouts.shipped import SHIPPED, ShippedLayout


def test_each_reader_gives_what_rules_are_checked_against():
    assert {reader: layout.gives for reader, layout in LAYOUTS.items()} == GIVES


def test_each_described_layout_and_name_serves_a_reader():
    readers = SHIPPED.readers.values()
    assert {name for reader in readers for name in reader.layouts} == SHIPPED.layouts.keys()
    assert {name for reader in readers for name in reader.named + reader.not_named} == SHIPPED.names.keys()


def test_a_setting_that_would_be_ignored_is_refused():
    with pytest.raises(ValidationError, match="cannot give `hour` the setting `zone`"):
        ShippedLayout.model_validate({"columns": {"hour": {"beginning": "Time", "zone": "UTC"}}})
