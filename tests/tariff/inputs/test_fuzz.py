"""Damaged tables are read or refused, and nothing else. TARIFF_FUZZ_CASES sets the number of each kind."""

import io
import os
import random
import zipfile
from datetime import date, datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from tariff.inputs.files.originals import InputFile
from tariff.inputs.loader import read_inputs
from tariff.inputs.read_settings import Reading
from tariff_engine.support.problems import TariffError
from tests.input_programs import program_with

CASES = int(os.environ.get("TARIFF_FUZZ_CASES", 80))
INPUTS = """
plants:
  key: [plant]
  columns: {plant: text, size: MW, share: ratio, built: day, start: hour, active: boolean}
"""
COLUMNS = {
    "plant": ["Café", "Mill", "Weir"],
    "size": [Decimal("1234.5"), Decimal(2), Decimal(3)],
    "share": [0.1, 0.25, 0.65],
    "built": [date(2024, 11, 25), date(2024, 1, 2), date(2023, 7, 4)],
    "start": [datetime(2024, 11, 3, hour) for hour in (0, 2, 3)],
    "active": [True, False, True],
}
TEXT = """plant,size,share,built,start,active
Café,"1,234.5",10%,11/25/2024,11/3/24 0:00,yes
Mill,(2),0.25,1/2/2024,45599.125,no
Total,1232.5,,,,

Source: made up
""".encode()
PIECES = [
    *(bytes([byte]) for byte in b'",;\t\r\n\0\xff\x81 /.-%<>09e'),
    b"Total",
    b"99999",
    b"1e999",
    b"\xff\xfe",
]
SETTINGS = [{}, {}, {"dates": "day-first"}, {"decimal": "comma"}, {"encoding": "cp932"}, {"totals": "skip"}]


def mutated(content, rng, keep_size=False):
    content = bytearray(content)
    for _ in range(rng.choice((1, 1, 2, 5))):
        at, other = rng.randrange(len(content) + 1), rng.randrange(len(content) + 1)
        piece = rng.choice((rng.choice(PIECES), rng.randbytes(1), content[other : other + 12], b""))
        content[at : at + (len(piece) if keep_size else rng.choice((0, 1, 1, 8)))] = piece
    return bytes(content)


def texts(rng):
    while True:
        yield mutated(rng.choice((TEXT, TEXT.replace(b",", b";"), TEXT.decode().encode("utf-16"))), rng)


def workbooks(rng):
    """Mostly one part is damaged and zipped again, as the zip's checksums would catch anything else."""
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"default_date_format": "m/d/yy h:mm", "in_memory": True}) as book:
        book.set_properties({"created": datetime(2024, 1, 1)})
        sheet = book.add_worksheet("plants")
        for place, (name, cells) in enumerate(COLUMNS.items()):
            sheet.write_column(0, place, [name, *cells])
        sheet.write_formula("C2", "=1/10", book.add_format({"num_format": "0%"}), 0.1)
        sheet.merge_range("H1:H2", "note")
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}
    while True:
        chosen, again = rng.choice([*parts, *["xl/worksheets/sheet1.xml"] * 9, None]), io.BytesIO()
        with zipfile.ZipFile(again, "w") as archive:
            for name, part in parts.items():
                archive.writestr(zipfile.ZipInfo(name), mutated(part, rng) if name == chosen else part)
        yield again.getvalue() if chosen else mutated(again.getvalue(), rng, keep_size=True)


def parquets(rng):
    saved = [io.BytesIO(), io.BytesIO()]
    pq.write_table(pa.table(COLUMNS), saved[0], row_group_size=2)
    pq.write_table(pa.table(COLUMNS), saved[1], compression=None, store_schema=False, write_statistics=False)
    while True:
        yield mutated(rng.choice(saved).getvalue(), rng, keep_size=True)


@pytest.mark.parametrize(("suffix", "files"), [("csv", texts), ("xlsx", workbooks), ("parquet", parquets)])
def test_a_damaged_table_is_read_or_refused_by_name(suffix, files):
    rng, refused = random.Random(9), 0
    for _, content in zip(range(CASES), files(rng), strict=False):
        reading = Reading.checked(rng.choice(SETTINGS))
        try:
            read_inputs(program_with(INPUTS), [InputFile(f"plants.{suffix}", content)], reading)
        except TariffError as error:
            assert all(each.remedy and each.file.startswith(f"plants.{suffix}") for each in error.problems)
            refused += 1
    assert 0 < refused < CASES
