"""What release 0.1.0 wrote must work in every later one. Mend the product, never these files or figures."""

import json
from decimal import Decimal
from fractions import Fraction
from hashlib import sha256
from pathlib import Path

import pytest

import tariff

KEPT = Path(__file__).parent / "format_1"
DIGEST = "17eead490143b802771c258e02cf8a40e05038a27668eebf4945b9466819a186"


def test_the_run_opens():
    run = tariff.open_run(KEPT / "run")
    # 10.01 x 2.5 to the even cent; 20 x 3; 10 x 3; 8 x 2 x 0.5; 8 x 2 x 0.25
    assert run.outputs["charge"]["value"].tolist() == [Decimal("-25.02"), -60, -30, -8, -4]
    assert run.outputs["mean_energy"]["value"].tolist() == [Fraction(40_010, 3), 8_000]
    assert run.outputs["owner_bill"]["owner"].tolist() == ["<script>", "=1+1", "North"]
    assert run.findings["party"].tolist() == ["=1+1"]


def test_the_run_is_explained():
    text = tariff.explain(KEPT / "run", "charge", {"plant": "Ash", "hour": "2024-11-03 01:00 EST"}).text
    for part in ("-30.00 USD", "Made-up filing, section 1", "output.csv:4"):
        assert part in text


def test_the_run_verifies(monkeypatch):
    monkeypatch.setattr("tariff.audit.verification.verdict.__version__", "later")
    assert tariff.verify(KEPT / "run", digest=DIGEST).record["differences"] == []


def test_the_digest_follows_its_documented_recipe():
    files = sorted(
        (path.relative_to(KEPT / "run").as_posix(), sha256(path.read_bytes()).hexdigest())
        for path in (KEPT / "run").rglob("*")
        if path.suffix in (".csv", ".tariff", ".yaml")
    )
    text = (
        '{"format":1,"imports":{"rules/fees":{"../grid":"rules/grid"},"rules/grid":{}},"known_on":null,'
        '"period":{"from":"2024-11-02","to":"2024-11-03"},"rulebook":"fees","settings":{"rebate":"10 USD"},'
        f'"sha256":{json.dumps(dict(files), separators=(",", ":"))},"version":null}}'
    )
    assert sha256(text.encode()).hexdigest() == DIGEST


def test_the_rulebook_gives_the_same_bytes_in_any_order_and_from_any_folder(cli):
    data = ["data/plants.csv", "data/output.csv"]  # the kept run read them the other way round
    options = (
        "--from",
        "2024-11-02",
        "--to",
        "2024-11-03",
        "--set",
        "rebate=10 USD",
        "--output",
        "mean_energy",
    )
    said = cli("run", KEPT / "fees", *(KEPT / each for each in data), "--out", "out", *options)
    assert said.out.endswith(f"Digest {DIGEST}\n")
    results = [
        {path.name: path.read_bytes() for path in run.glob("*.csv")} for run in (Path("out"), KEPT / "run")
    ]
    assert results[0] == results[1] and len(results[0]) == 7


@pytest.mark.parametrize(
    ("options", "total"),
    [
        ({"version": "idea"}, "-168.04"),  # 40.01 x 4 + 16 x 2 x 0.25
        ({"known_on": "2024-09-30"}, "-116.02"),  # 25.02 + 30 x 2.5 + 16 x 2 x 0.5
    ],
)
def test_its_other_versions_settle_and_verify(options, total):
    run = tariff.run(KEPT / "fees", KEPT / "data", **options)
    assert run.record["outputs"]["charge"]["total"] == total
    assert tariff.verify(run).passed
