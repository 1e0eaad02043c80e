"""The filing guide works as printed."""

import csv
import re
import shlex
from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest

GUIDE = (Path(__file__).parents[3] / "docs" / "filing-guide.md").read_text(encoding="utf-8")


def follow(cli, block):
    for command, shown in re.findall(r"^\$ tariff (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        said = cli(*shlex.split(command))
        assert said.status == (1 if command.startswith("diff") else 0), said
        lines = (r"(?:.*\n)*?" if line == "..." else re.escape(line) + r"\n" for line in shown.splitlines())
        assert re.fullmatch("".join(lines), said.out.replace("\\", "/")), said.out


def edit(path, block):
    lines = block.splitlines(keepends=True)
    old, text = "".join(line[1:] for line in lines if line[0] != "+"), path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, "".join(line[1:] for line in lines)), encoding="utf-8")


def rows(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def billed_without_the_engine():
    totals = defaultdict(Decimal)
    for path in Path("mine/data").glob("*damlbmp*"):
        prices, day = rows(path), re.sub(r".*(\d{4})(\d\d)(\d\d).*", r"\1-\2-\3", path.name)
        for tcc in (tcc for tcc in rows("mine/data/tccs.csv") if tcc["start"] <= day <= tcc["end"]):
            poi, pow_ = (
                [
                    Decimal(row["Marginal Cost Congestion ($/MWHr)"])
                    for row in prices
                    if tcc[end] in (row["Name"], row["PTID"])
                ]
                for end in ("poi", "pow")
            )
            for source, sink in zip(poi, pow_, strict=True):  # posted with the opposite sign
                totals[tcc["holder"]] += (Decimal(tcc["mw"]) * (source - sink)).quantize(
                    Decimal("0.01"), ROUND_HALF_UP
                )
    return totals


@pytest.mark.slow
def test_the_guide_leads_from_a_filing_to_its_dollar_impact(cli):
    for kind, file, block in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", GUIDE, re.MULTILINE | re.DOTALL):
        if kind == "console":
            follow(cli, block)
        elif kind == "diff":
            edit(Path(file), block)
        else:
            Path(file).write_text(block, encoding="utf-8")

    impact = {row["tcc"]: Decimal(row["difference"]) for row in rows("impact.csv") if row["tcc"]}
    assert impact == {"T001": -120, "T002": -30, "T003": 0}  # MW x 24 h x $0.10
    billed = billed_without_the_engine()
    a, b = billed["Made-up Holder A"], billed["Made-up Holder B"]
    for amount in (a, a - 120, b, b - 30, a + b, a + b - 150):
        assert f" {amount:,} " in GUIDE
