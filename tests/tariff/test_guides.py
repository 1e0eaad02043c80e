"""Each guide works as printed, in an empty folder, and its figures agree with a separate calculation."""

import csv
import re
import shlex
import shutil
from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow
GUIDES = Path(__file__).parents[2] / "docs" / "guides"
NEEDS_A_STATEMENT = "## A statement as ISO-NE issues it"


def guide(name):
    return (GUIDES / f"{name}.md").read_text(encoding="utf-8")


def follow(cli, text):
    """Save the files, make the edits and type the commands. Gives the commands' exit statuses."""
    statuses = []
    for kind, file, block in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if kind == "console":
            statuses += type_in(cli, block)
        elif kind == "diff":
            edit(Path(file), block)
        elif file:
            Path(file).write_text(block, encoding="utf-8")
        elif kind == "tariff":
            assert any(block in path.read_text(encoding="utf-8") for path in Path().glob("*/*.tariff"))
    return statuses


def type_in(cli, block):
    for command, shown in re.findall(r"^\$ tariff (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        words = (sorted(Path().glob(word)) if "*" in word else [word] for word in shlex.split(command))
        said = cli(*(each for expanded in words for each in expanded))
        lines = (r"(?:.*\n)*?" if line == "..." else re.escape(line) + r"\n" for line in shown.splitlines())
        assert re.fullmatch("".join(lines), said.out.replace("\\", "/")), said.out + said.err
        yield said.status


def edit(path, block):
    lines, text = block.splitlines(keepends=True), path.read_text(encoding="utf-8")
    old, new = ("".join(line[1:] for line in lines if line[0] != other) for other in "+-")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


def rows(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def billed_without_the_engine(contracts="mine/data/tccs.csv"):
    totals = defaultdict(Decimal)
    for path in Path("mine/data").glob("*damlbmp*"):
        prices, day = rows(path), re.sub(r".*(\d{4})(\d\d)(\d\d).*", r"\1-\2-\3", path.name)
        for tcc in (tcc for tcc in rows(contracts) if tcc["start"] <= day <= tcc["end"]):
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


def the_totals_are_the_contracts(text):
    assert all(f" {amount:,} USD" in text for amount in billed_without_the_engine().values())


def the_fee_is_the_difference(text):
    impact = {row["tcc"]: Decimal(row["difference"]) for row in rows("impact.csv") if row["tcc"]}
    assert impact == {"T001": -120, "T002": -30, "T003": 0}  # MW x 24 h x $0.10
    billed = billed_without_the_engine()
    a, b = billed["Made-up Holder A"], billed["Made-up Holder B"]
    for amount in (a, a - 120, b, b - 30, a + b, a + b - 150):
        assert f" {amount:,} " in text


def the_principal_is_the_correction(text):
    old, new = billed_without_the_engine(), billed_without_the_engine("tccs.csv")
    assert f"  {new['Made-up Holder B'] - old['Made-up Holder B']:,}  " in text


# A comparison that finds a difference exits with 1. The other guides work their figures by hand on the page.
WALKS = {
    "settle": ([0, 0, 0, 0, 0], the_totals_are_the_contracts),
    "audit-a-bill": ([0, 0, 1], None),
    "apply-a-filing": ([0, 0, 0, 1, 0, 0], the_fee_is_the_difference),
    "refund": ([0, 0, 0, 0, 0], the_principal_is_the_correction),
    "write-a-rulebook": ([0, 0, 0, 0], None),
    "add-a-market": ([0, 0, 0, 0], None),
}


@pytest.mark.parametrize("name", sorted(path.stem for path in GUIDES.glob("*.md")))
def test_a_guide_works_as_printed(cli, name):
    text = guide(name).partition(NEEDS_A_STATEMENT)[0]
    statuses, check_figures = WALKS[name]
    assert follow(cli, text) == statuses
    if check_figures:
        check_figures(text)


def test_the_audit_guide_finds_a_wrong_price_in_a_real_statement(cli, shared):
    text = guide("audit-a-bill").partition(NEEDS_A_STATEMENT)[2]
    shutil.copy(next((shared / "other-markets/isone").glob("sr_dalocsum*")), "sr_dalocsum.csv")
    old, new = re.search(r"change `(.+?)` to\s`(.+?)`", text).groups()
    Path("planted.csv").write_text(Path("sr_dalocsum.csv").read_text().replace(old, new, 1))
    assert follow(cli, text) == [0, 0, 1]
