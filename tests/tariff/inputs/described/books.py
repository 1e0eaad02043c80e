"""A rulebook of one table with one layout, and what it reads from made-up files."""

import pytest

from tariff.inputs.loader import load_inputs
from tariff.inputs.read_settings import Reading
from tariff.storage.library import open_book
from tariff_engine.compiler.linker import check_book
from tariff_engine.support.problems import TariffError

HOURLY = "key: [hour], columns: {hour: hour, mw: MW}"


def book(folder, layout, table=HOURLY, zone="America/Chicago", more=""):
    folder.mkdir(exist_ok=True)
    (folder / "r.tariff").write_text("rule total: MW = sum(t[h].mw for h in t)\n" * (table == HOURLY))
    layouts = f", layouts: {{\n    Mine: {{{layout}}}}}" if layout else ""
    (folder / "rulebook.yaml").write_text(
        f"title: T\ntime_zone: {zone}\nversions: [{{id: v1, status: accepted, files: [r.tariff]}}]\n"
        f"inputs:\n  t: {{{table}{layouts}}}\n{more}"
    )
    return folder


def loaded(folder, files, read=None):
    (folder / "data").mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / "data" / name).write_text(text)
    program = check_book(open_book(str(folder)))
    return load_inputs(program, [folder / "data"], Reading.checked(read))


def rows(inputs, name="t"):
    table, show = inputs.dataset.tables[name], inputs.dataset.show
    columns = table.schema.columns.values()
    return [
        ", ".join(show(table.columns[each.name].item(row), each.type) for each in columns)
        for row in range(len(table))
    ]


def refusal(folder, files, read=None):
    with pytest.raises(TariffError) as caught:
        loaded(folder, files, read)
    return caught.value.problems[0]
