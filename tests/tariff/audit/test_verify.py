import json
import shutil
import zipfile
from hashlib import sha256
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import tariff
from tariff.runs.digest import digest

OUT = Path("out")
LOADS = "party,mw\n<script>,1\n=1+1,3\nC,16\n"  # 100 USD is shared by these, and C is over the limit


@pytest.fixture(scope="module")
def honest(tmp_path_factory):
    folder = tmp_path_factory.mktemp("honest")
    (folder / "loads.csv").write_text(LOADS)
    return tariff.run(Path(__file__).parents[1] / "shares", folder / "loads.csv", out=folder / OUT).folder


@pytest.fixture(autouse=True)
def run(shares, honest, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)  # for speed
    Path("loads.csv").write_text(LOADS)
    return tariff.open_run(shutil.copytree(honest, OUT))


def edit_record(change):
    record = json.loads((OUT / "run.json").read_text())
    change(record)
    (OUT / "run.json").write_text(json.dumps(record))


def mend(path):
    edit_record(lambda record: record["sha256"].update({path: sha256((OUT / path).read_bytes()).hexdigest()}))


def edit(path, old, new):
    content = (OUT / path).read_bytes()
    assert old.encode() in content
    (OUT / path).write_bytes(content.replace(old.encode(), new.encode()))


def forge_column(path, column, values):
    table = pq.read_table(OUT / path)
    pq.write_table(table.set_column(table.column_names.index(column), column, pa.array(values)), OUT / path)
    mend(path)


def found(*keys):
    verified = tariff.verify(OUT)
    assert not verified.passed
    keys = keys or ("file", "at", "stored", "replayed")
    assert len(verified.frame) == verified.record["count"]
    return [tuple(each[key] for key in keys) for each in verified.record["differences"]]


def test_an_honest_run_verifies_with_its_findings_wherever_it_is_moved(cli):
    kept = cli("run", "shares", "loads.csv", "--out", "again").out.split()[-1]
    shutil.rmtree("shares")
    Path("loads.csv").unlink()
    (OUT.rename("moved") / ".DS_Store").write_text("")
    said = cli("verify", "moved", "--digest", kept.upper())
    assert said.status == 0 and f"Digest {kept}" in said.out and "the one that you gave" in said.out
    assert cli("verify", "moved", "--digest", kept[:12]).status == 2


def test_changed_missing_and_added_files_are_named():
    edit("inputs/loads.csv", "C,16", "C,6")
    (OUT / "tables/fees.parquet").unlink()
    (OUT / "inputs/more.csv").write_text("")
    hashes = [
        (file, cause.split(":")[0])
        for check, file, cause in found("check", "file", "cause")
        if check == "hashes"
    ]
    assert hashes == [
        ("inputs/loads.csv", "changed"),
        ("tables/fees.parquet", "missing"),
        ("inputs/more.csv", "added"),
    ]
    assert ("tables/loads.parquet", "party=C", "mw=16 MW", "mw=6 MW") in found()


@pytest.mark.parametrize("path", ["inputs/loads.csv", "rules/shares/shares.tariff", "charge.csv"])
def test_a_file_removed_with_its_hash_is_missed(path):
    (OUT / path).unlink()
    edit_record(lambda record: record["sha256"].pop(path))
    assert Path(path).name in str(found("file", "cause"))


def test_a_file_added_with_its_hash_is_named():
    (OUT / "refund.csv").write_text("value\n1\n")
    mend("refund.csv")
    assert found("file") == [("refund.csv",)]


def test_a_forged_result_is_named_by_row(cli):
    (OUT / "charge.csv").write_text("p,value\n'=1+1,-51.00\nC,-80.00\nC,-80.00\n\x1b[2J,1\n")
    mend("charge.csv")
    assert found("at", "stored", "replayed") == [
        ("p='=1+1", "-51.00", "-15.00"),
        ("p=C", "-80.00", None),
        ("p=\x1b[2J", "1", None),
        ("p=<script>", None, "-5.00"),
    ]
    said = cli("verify", OUT)
    assert said.status == 1 and "NOT VERIFIED: 4 differences" in said.out and "\x1b" not in said.out


def test_a_result_saved_again_with_the_same_rows_still_differs():
    edit("charge.csv", "\n", "\r\n")
    mend("charge.csv")
    assert found("file", "at") == [("charge.csv", None)]


@pytest.mark.parametrize("release", [tariff.__version__, "0.0.1"])
def test_each_forged_claim_is_named_whatever_release_it_pleads(run, release):
    def forge(record):
        record.update(proposal=0, engine_version=release)
        del record["versions"][0]["status"]
        record["parameters"][0]["value"] = "1 USD"
        del record["assumptions"][0]
        record["outputs"]["charge"]["total"] = "-99.00"
        record["broken"]["other"] = 1
        record["findings"][0]["gap"] = "1 MW"
        record["tables"]["loads"]["sources"] = ["meter.csv"]

    edit_record(forge)
    differences = tariff.verify(run).record["differences"]  # opened before the edit
    assert [(each["at"], each["stored"]) for each in differences] == [
        ("proposal", "0"),
        ("versions[0].status", None),
        ("parameters[0].value", '"1 USD"'),
        ("assumptions[0]", None),
        ("outputs.charge.total", '"-99.00"'),
        ("broken.other", "1"),
        ("findings[0].gap", '"1 MW"'),
        ("tables.loads.sources[0]", '"meter.csv"'),
    ]


def test_a_hidden_proposal_or_finding_is_shown(cli):
    tariff.run("shares", "loads.csv", out=OUT, version="idea", overwrite=True)
    (OUT / "PROPOSAL.txt").unlink()
    edit_record(lambda record: record["sha256"].pop("PROPOSAL.txt"))
    edit_record(lambda record: record.update(proposal=False, findings=[]))
    assert found("file", "at") == [
        ("PROPOSAL.txt", None),
        ("run.json", "proposal"),
        ("run.json", "findings[0]"),
    ]
    assert cli("verify", OUT).out.startswith("PROPOSAL")


@pytest.mark.parametrize(
    ("path", "column", "values", "expected"),
    [
        ("loads", "mw", [1, 3, 61], ("party=C", "mw=61 MW", "mw=16 MW")),
        ("loads", ":line", [2, 3, 9], ("party=C", "(source)=loads.csv:9", "(source)=loads.csv:4")),
        ("all-words", "spelling", ["<script>", "=1+1", "D"], ("word 2", "D", "C")),
    ],
)
def test_a_forged_table_is_named_by_row(path, column, values, expected):
    forge_column(f"tables/{path}.parquet", column, values)
    assert found()[0] == (f"tables/{path}.parquet", *expected)


def test_only_the_digest_catches_an_input_that_was_edited_and_settled_again(cli, run):
    kept = digest(run)
    Path("loads.csv").write_text("party,mw\nC,6\n")
    tariff.run("shares", "loads.csv", out=OUT, overwrite=True)
    said = cli("verify", OUT, "--digest", kept, "--json")
    assert said.status == 1 and [each["check"] for each in said.json["differences"]] == ["digest"]


def test_another_release_may_write_other_parquet_bytes_wording_and_keys(run):
    kept = digest(run)
    for name in ("loads", "all-words"):
        path = f"tables/{name}.parquet"
        pq.write_table(pq.read_table(OUT / path), OUT / path, compression="none", row_group_size=2)
        mend(path)
    edit_record(lambda record: (record["findings"][0].update(text="Too much."), record.update(new=1)))
    assert found("at") == [("findings[0].text",), ("new",)]
    edit_record(lambda record: record.update(engine_version="0.0.1"))
    verified = tariff.verify(OUT, digest=kept)
    assert verified.passed and [note["stored"] for note in verified.record["notes"]] == ['"Too much."', "1"]


def test_frames_zips_repeated_names_and_options_are_replayed():
    with zipfile.ZipFile("more.zip", "w") as archive:
        archive.writestr("fees.csv", "party,amount\nA,1\n")
        archive.writestr("notes.pdf", "")
    Path(".loads.csv").write_text("party,mw\nH,1\n")
    Path("notes.txt").write_text("Not a table.")
    frame = {"loads": pd.DataFrame({"party": ["Z"], "mw": [2]})}
    data = [frame, "loads.csv", ".loads.csv", "more.zip", "notes.txt"]
    options = {"settings": {"cost": "7 USD"}, "extra_outputs": ["size"], "version": "idea"}
    one, other = tariff.run("shares", *data, **options), tariff.run("shares", *data[::-1], out="b", **options)
    assert "inputs/2/loads.csv" in one.record["sha256"]
    assert tariff.verify(other, digest=tariff.verify(one).digest).passed


def test_rules_unlike_the_shipped_ones_are_told_and_no_failure(monkeypatch, cli):
    monkeypatch.setattr("tariff.audit.verification.verdict.shipped", lambda: {"shares": Path("shares")})
    Path("shares/idea.tariff").write_text("# Withdrawn.\n")
    said = cli("verify", OUT)
    assert said.status == 0 and "NOT the installed rulebook, in idea.tariff" in said.out


def test_a_shipped_rulebook_with_posted_files_verifies():
    verified = tariff.verify(tariff.run("nyiso/tcc", tariff.init("nyiso/tcc", "mine") / "data"))
    assert verified.passed and [book["same_as_shipped"] for book in verified.record["rulebooks"]] == [
        True,
        True,
    ]


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: (OUT / path).write_bytes((OUT / path).read_bytes()[:200]),
        lambda path: shutil.copy(OUT / "tables/fees.parquet", OUT / path),
        lambda path: forge_column(path, "party", [0, 1, 99]),
        lambda path: forge_column(path, "mw:denominator", [0, 0, 0]),
    ],
)
def test_a_damaged_table_is_a_difference_and_is_not_explained(cli, damage):
    damage("tables/loads.parquet")
    mend("tables/loads.parquet")
    assert found("file") == [("tables/loads.parquet",)]
    said = cli("explain", OUT, "charge", "p=C")
    assert said.status == 2 and "tables/loads.parquet" in said.err and "damaged" in said.err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1,', '"format": 1', "JSON at line 3"),
        ('"inputs"', '"imputs"', "`inputs` is missing"),
        ('"known_on": null', '"known_on": 0', "`known_on` is missing or of the wrong form"),
        ('"total": ', '"total": "0", "total": ', "damaged"),
    ],
)
def test_a_damaged_record_is_an_error(cli, old, new, message):
    edit("run.json", old, new)
    said = cli("verify", OUT)
    assert said.status == 2 and "run.json" in said.err and message in said.err
