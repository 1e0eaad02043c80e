import pytest

from tariff.inputs.loader import load_inputs
from tests.input_programs import program_with

INPUTS = """
prices:
  reader: nyiso/day-ahead-prices
  key: [location, hour]
  columns: {location: text, hour: hour, lbmp: USD/MWh}
zonal_load:
  reader: nyiso/integrated-load
  key: [zone, hour]
  columns: {zone: text, hour: hour, load_mwh: MWh}
ahead:
  reader: nyiso/day-ahead-constraints
  key: [facility, contingency, hour]
  columns: {facility: text, contingency: text, hour: hour, cost: {type: USD/MWh, optional: true}}
dispatched:
  reader: nyiso/real-time-constraints
  key: [facility, contingency, time]
  columns: {facility: text, contingency: text, time: time, cost: USD/MWh}
"""


@pytest.fixture
def read():
    """Loads paths into a made-up rulebook that has an input for every reader."""
    return lambda *paths: load_inputs(program_with(INPUTS), paths)


@pytest.fixture
def read_lines(read, tmp_path):
    def inputs(name, *lines):
        (tmp_path / name).write_text("\n".join(lines))
        return read(tmp_path / name)

    return inputs
