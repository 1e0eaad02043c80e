"""Run as a script in an empty folder: goes past each limit, under caps on memory and processor time.

Prints what each case was told. The caps are safety nets, far above what a refusal takes.
"""

import gc
import io
import json
import resource
import struct
import sys
import zipfile
import zlib
from pathlib import Path

import xlsxwriter

import tariff

MANIFEST = """\
title: Made up
time_zone: UTC
inputs: {t: {key: k, columns: {k: text, x: number}}}
outputs: [r]
versions: [{id: one, status: accepted, files: [r.tariff]}]
"""
PLAIN = "parameter p: number = 1\nrule r[a in t]: number = a.x * p\n"
CENTURIES = "hours(1900-01-02, 2199-12-30)"
YEARS = {"from_day": "1900-01-02", "to_day": "2199-12-30"}
UNLIKE = b"k,x\n" + b"".join(b"k%d,%d\n" % (row, row + 1) for row in range(10_000))  # no two share a sum
SHEET = "xl/worksheets/sheet1.xml"


def book(rules=PLAIN, manifest=MANIFEST, name="book"):
    Path(name).mkdir(exist_ok=True)
    Path(name, "rulebook.yaml").write_text(manifest)
    Path(name, "r.tariff").write_text(rules)
    return name


def table(rows=1, x="3"):
    return "k,x\n" + "".join(f"k{row},{x}\n" for row in range(rows))


def run(rules=PLAIN, data=None, file="t.csv", manifest=MANIFEST, rows=1, **options):
    Path(file).write_bytes(data or table(rows).encode())
    return tariff.run(book(rules, manifest), file, **options)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", method, compresslevel=1) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def understated(files, name, size):
    """The directory gives the size and the checksum of only the start of a file."""
    content = bytearray(zipped(files))
    entry = content.rindex(name.encode()) - 46
    struct.pack_into("<I", content, entry + 16, zlib.crc32(files[name][:size]))
    struct.pack_into("<I", content, entry + 24, size)
    return bytes(content)


def workbook(**changes):
    with xlsxwriter.Workbook(content := io.BytesIO()) as made:
        sheet = made.add_worksheet()
        sheet.write_row(0, 0, ["k", "x"])
        sheet.write_row(1, 0, ["k0", 3])
    with zipfile.ZipFile(content) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[SHEET] += b" " * changes.get("padding", 0)
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' if changes.get("far") else b""
    return parts | {SHEET: parts[SHEET].replace(b"</sheetData>", far + b"</sheetData>")}


def many_members():
    """One file, which the directory lists over and over."""
    content = zipped({".a": ""})
    start, end = content.index(b"PK\x01\x02"), content.index(b"PK\x05\x06")
    listed, ending = content[start:end] * 100_001, bytearray(content[end:])
    struct.pack_into("<I", ending, 12, len(listed))
    return content[:start] + listed + ending


def imports():
    for level in range(101):
        below = [f"../b{each}" for each in (level + 1, level + 2) if each <= 100]
        book("", f"title: B\nimports: {below}\n{MANIFEST.splitlines()[-1]}", f"b{level}")
    run(manifest=MANIFEST + "imports: ../b0")


def aliases(first, levels):
    lines = [f"a{level}: &a{level} [{f'*a{level - 1}, ' * 9}]" for level in range(1, levels)]
    run(manifest="\n".join([f"a0: &a0 {first}", *lines]))


def squaring(first, step="last * last"):
    rule = f"rule r[d in days]: number let last = previous(r[d], {first}) = {step}"
    run(rule, from_day="2024-01-01", to_day="2024-12-31")


def explained(rules, rows):
    tariff.explain(run(PLAIN + rules, rows=rows, **YEARS), "s")


def finding():
    rule = "require small: count(a.x > 0 for a in t, b in t) < 5"
    (found,) = run(PLAIN + rule, rows=1001).record["findings"]
    return found["text"]


CHAIN = "".join(f"rule c{n + 1}: number = c{n} * c{n}\n" for n in range(40))
STEPS = "".join(f" let s{n + 1} = s{n} + s{n}\n" for n in range(40))
CASES = {
    "brackets": lambda: run(f"rule r: number = {'(' * 200}1{')' * 200}"),
    "steps": lambda: run(f"rule r: number let s0 = 1\n{STEPS} = s40"),
    "tokens": lambda: run("rule r: text = " + "(" * 1_000_000),
    "indices": lambda: run(f"rule r[{', '.join(f'a{n} in t' for n in range(21))}]: number = 1", rows=9),
    "unit": lambda: run(f"rule r: number = 1 {'kW^9-' * 100_000}kW"),
    "declarations": lambda: run("rule r: ?\n" * 5001),
    "mistakes": lambda: run("rule r: ?\n" * 5000),
    "unknown names": lambda: run(PLAIN + "".join(f"rule c{n}: number = zz\n" for n in range(101))),
    "versions": lambda: run(
        manifest=MANIFEST.replace("[{id", "[&v {id").replace("}]", "}" + ", *v" * 200 + "]")
    ),
    "long file name": lambda: run(manifest=MANIFEST.replace("r.tariff", "r" * 5000)),
    "long import": lambda: run(manifest=f"{MANIFEST}imports: {'r' * 5000}"),
    "half a character": lambda: run(manifest=MANIFEST.replace("Made up", r'"\ud800"')),
    "digits in a rule": lambda: run(f"rule r: number = {'9' * 1_000_000}"),
    "exponent in a rule": lambda: run("rule r: number = 1e999999999"),
    "power": lambda: run("rule r: number = 9 ^ 999999999"),
    "exponent in a table": lambda: run(f"{PLAIN}table u[k]\n| k | x: number |\n| a | 1e999999999 |"),
    "exponent in YAML": lambda: run(manifest=MANIFEST.replace("number", "{type: number, max: 1e999999999}")),
    "exponent in a setting": lambda: run(settings={"p": "1e999999999"}),
    "exponent in a cell": lambda: run(data=table(x="1e-999999999").encode()),
    "digits in a cell": lambda: run(data=table(x="9" * 100_000).encode()),
    "squaring": lambda: squaring("2"),
    "squaring a fraction": lambda: squaring("0.5", "last * last * last * last * last"),
    "squaring and rounding": lambda: squaring("2", "round(last * last, 0.01)"),
    "chain of squares": lambda: run(f"rule c0: number = 3\n{CHAIN}rule r: number = c40"),
    "aliases": lambda: aliases("[a]", 20),
    "aliases of text": lambda: aliases("x" * 10_000, 20),
    "alias of itself": lambda: aliases("[*a0]", 1),
    "YAML levels": lambda: run(manifest="a: " + "[" * 100_000),
    "imports": imports,
    "zip size": lambda: run(data=zipped({"t.csv": b"0" * 51_000_000}), file="t.zip"),
    "zip members": lambda: run(data=many_members(), file="t.zip"),
    "zip depth": lambda: run(
        data=zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"t.csv": table()})})})}), file="t.zip"
    ),
    "zip of zips": lambda: run(
        data=zipped(dict.fromkeys([f"{n}.zip" for n in range(60)], zipped({"a.txt": b" " * 10**6}))),
        file="t.zip",
    ),
    "zip of workbooks": lambda: run(
        data=zipped(dict.fromkeys([f"{n}.xlsx" for n in range(6)], zipped(workbook(padding=10**7)))),
        file="t.zip",
    ),
    "zip method": lambda: run(data=zipped({"t.csv": table()}, zipfile.ZIP_BZIP2), file="t.zip"),
    "zip understated": lambda: run(data=understated({"t.csv": table(9).encode()}, "t.csv", 9), file="t.zip"),
    "workbook size": lambda: run(data=zipped(workbook(padding=51_000_000)), file="t.xlsx"),
    "workbook understated": lambda: run(
        data=understated(workbook(padding=9), SHEET, len(workbook()[SHEET])), file="t.xlsx"
    ),
    "sheet understated": lambda: run(data=zipped(workbook(far=True)), file="t.xlsx"),
    "pairs": lambda: run("rule r[a in t, b in t]: number = 1", rows=11_000),
    "set of pairs": lambda: run(
        "set s[a in t, b in t]\nrule r: number = sum(1 for (a, b) in s)", rows=11_000
    ),
    "sum of triples": lambda: run("rule r: number = sum(1 for a in t, b in t, c in t)", rows=10_000),
    "sums in sums": lambda: run(
        "rule r[a in t]: number = if a.x > 0 then sum(sum(max(a.x, b.x, c.x) for c in t) for b in t) else 0",
        UNLIKE,
    ),
    "centuries": lambda: run(
        f"rule r[a in t]: number = median(a.x for hour in {CENTURIES})", rows=10_000, **YEARS
    ),
    "explain": lambda: explained(f"rule s: number = sum(1 for a in t, hour in {CENTURIES})", 1000),
    "finding": finding,
}

if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (3 * 2**30,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
    gc.set_threshold(100_000)  # as the command does
    said = {}
    for name in sys.argv[1:] or CASES:
        try:
            said[name] = str(CASES[name]())
        except tariff.TariffError as error:
            said[name] = str(error)
    print(json.dumps(said))
