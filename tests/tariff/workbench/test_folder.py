import io
import shutil
from pathlib import Path

import pytest

import tariff
from tariff.workbench.folder import ChangedOnDisk, Folder
from tariff.workbench.uploads import keep_uploads
from tariff_engine.support.confinement import confined_to

SHARES = Path(__file__).parents[1] / "shares"


@pytest.fixture
def folder(root):
    return Folder(root)


def files_in(root):
    return {
        path.relative_to(root).as_posix(): path.read_bytes() for path in root.rglob("*") if path.is_file()
    }


@pytest.mark.parametrize(
    "name",
    [
        *["", "..", "a/../../b", "/a", "a//b", ".git/config", "a\0", "x" * 256],
        *["..\\a", "C:a", "a.csv:stream", "NUL", "data/com1.csv", "a.", "a "],
    ],
)
def test_only_plain_names_are_paths(folder, name):
    with pytest.raises(tariff.TariffError, match="not a name inside"):
        folder.path(name)


@pytest.mark.parametrize("name", ["data/Nov 2024 (final).xlsx", "console.csv", "énergie/a..b", "./a", "."])
def test_ordinary_names_are_paths(folder, root, name):
    assert folder.path(name) == root / name


@pytest.mark.parametrize("name", ["data/out", "data/out/new.csv", "data", "by-way-of", "."])
def test_a_link_that_leads_out_is_refused(folder, root, name):
    for place in (root / "data", root / "by-way-of", root.parent / "private"):
        place.mkdir()
    (root / "data/out").symlink_to(root.parent / "private")
    (root / "by-way-of/inner").symlink_to(root / "data")
    (root.parent / "private/a.csv").touch()
    with pytest.raises(tariff.TariffError, match=r"outside the workbench's folder|leads out"):
        folder.path(name)
    assert folder.contents().data == []


def test_links_within_the_folder_and_a_hidden_environment_are_fine(folder, root):
    (root / "loop").symlink_to(root)
    (root / ".venv").mkdir()
    (root / ".venv/python").symlink_to(root.parent)
    assert folder.path(".") == root


def importing(root, name):
    (root / "mine").mkdir()
    (root / "mine/rulebook.yaml").write_text((SHARES / "rulebook.yaml").read_text() + f"imports: [{name}]\n")
    for file in SHARES.glob("*.tariff"):
        shutil.copy(file, root / "mine")
    return root / "mine"


@pytest.mark.parametrize("name", ["../../calendar", "../linked", "{outside}"])
def test_an_import_stays_inside_the_folder(root, name):
    outside = tariff.init("nerc/calendar", root.parent / "calendar")
    (root / "linked").symlink_to(outside)
    mine = importing(root, name.format(outside=outside))
    tariff.check(mine)
    with confined_to(root), pytest.raises(tariff.TariffError, match=r"rulebook.yaml:\d+.*lies outside"):
        tariff.check(mine)


@pytest.mark.parametrize("name", ["../calendar", "nerc/calendar"])
def test_a_neighbour_or_a_shipped_rulebook_may_be_imported(root, name):
    tariff.init("nerc/calendar", root / "calendar")
    with confined_to(root):
        assert len(tariff.check(importing(root, name)).imports) == 1


def test_even_a_hidden_rule_file_cannot_be_a_link_that_leads_out(root):
    mine = shutil.copytree(SHARES, root / "mine")
    file = next(mine.glob("*.tariff"))
    manifest = mine / "rulebook.yaml"
    manifest.write_text(manifest.read_text().replace(file.name, f".{file.name}"))
    (mine / f".{file.name}").symlink_to(file.rename(root.parent / file.name))
    tariff.check(mine)
    with confined_to(root), pytest.raises(tariff.TariffError, match="lies outside"):
        tariff.check(mine)


def test_an_amendment_may_copy_an_import_while_confined(root):
    mine = importing(root, "nerc/calendar")
    with confined_to(root):
        tariff.amend(mine, "later", "is_business_day", filed="2030-01-01", effective="2030-02-01")
    assert (mine / "calendar/rulebook.yaml").is_file()


def test_a_save_keeps_line_ends_and_leaves_nothing_behind(folder, root):
    (root / "a.tariff").write_bytes(b"one\r\n")
    text, stamp = folder.read("a.tariff")
    assert text == "one\n"
    folder.save("a.tariff", "three\n", folder.save("a.tariff", "two\n", stamp))
    assert files_in(root) == {"a.tariff": b"three\r\n"}


@pytest.mark.parametrize("is_new", [False, True])
def test_a_save_never_overwrites_somebody_elses_edit(folder, root, is_new):
    stamp = None if is_new else folder.save("a.tariff", "one", None)
    (root / "a.tariff").write_text("two")
    with pytest.raises(ChangedOnDisk):
        folder.save("a.tariff", "mine", stamp)
    assert files_in(root) == {"a.tariff": b"two"}


def test_a_failed_save_leaves_the_file_as_it_was(folder, root, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    stamp = folder.save("a.tariff", "one", None)
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match="No space"):
        folder.save("a.tariff", "two", stamp)
    assert files_in(root) == {"a.tariff": b"one"}


def test_nothing_is_saved_inside_a_run(folder):
    folder.save("runs/a/run.json", "{}", None)
    with pytest.raises(tariff.TariffError, match="inside the run `runs/a`"):
        folder.save("runs/a/notes/mine.txt", "", None)


def test_contents_are_found_wherever_they_lie(folder):
    for name in [
        *["nyiso/tcc/rulebook.yaml", "nyiso/tcc/examples/rows.csv", "nyiso/tcc/data/a.csv", "b.XLSX"],
        *["old/paid.csv", "old/rules/x/rulebook.yaml", "old/run.json", "documents/m.xlsx", "~$b.xlsx"],
    ]:
        folder.save(name, "", None)
    assert vars(folder.contents()) == {
        "rulebooks": ["./nyiso/tcc"],
        "runs": ["old"],
        "data": ["b.XLSX", "nyiso/tcc/data/a.csv"],
        "documents": ["documents/m.xlsx"],
    }
    assert folder.free_name("documents/m", ".xlsx") == "documents/m-2.xlsx"


@pytest.fixture
def upload(app, client):
    app.add_url_rule("/kept", "kept", lambda: {"names": keep_uploads("data")}, methods=["POST"])
    return lambda files: client.post(
        "/kept", data={"files": [(io.BytesIO(content), name) for name, content in files.items()]}
    )


def test_an_upload_is_kept_whole_or_not_at_all(upload, root):
    assert upload({"a.csv": b"1"}).json == {"names": ["data/a.csv"]}
    assert upload({"a.csv": b"1", "b.csv": b"2"}).status_code == 200
    assert "differs" in upload({"c.csv": b"3", "a.csv": b"9"}).json["errors"][0]["cause"]
    assert upload({"d.csv": b"4", "../../e.csv": b"5"}).status_code == 400
    assert upload({"f.csv": b"6", "F.csv": b"7"}).status_code == 400
    assert files_in(root.parent) == {"work/data/a.csv": b"1", "work/data/b.csv": b"2"}


def test_an_upload_past_its_limits_is_refused(app, upload, root):
    many = upload({f"{number}.csv": b"1" for number in range(1001)})
    app.config["MAX_CONTENT_LENGTH"] = 1000
    large = upload({"a.csv": b"1" * 1001})
    assert large.status_code == 413
    for answer in (many, large):
        assert answer.json["errors"][0]["cause"] == "one upload may hold up to 1,000 files and 2 GB"
    assert files_in(root) == {}


def test_an_upload_is_exact_wherever_a_block_of_it_ends(app, upload, client, root, monkeypatch):
    content = b"a,b\r\n--"
    part = b'--edge\r\nContent-Disposition: form-data; name="files"; filename="%s"\r\n\r\n%s\r\n'
    body = part % (b"empty.csv", b"") + part % (b"a.csv", content) + b"--edge--\r\n"
    kind = "multipart/form-data; boundary=edge"
    assert client.post("/kept", data=body[:-12], content_type=kind).status_code == 400  # cut short
    assert files_in(root) == {}
    for size in range(len(body) - 20, len(body)):
        monkeypatch.setattr("tariff.workbench.form_data.BLOCK", size)
        assert client.post("/kept", data=body, content_type=kind).status_code == 200
    assert files_in(root) == {"data/empty.csv": b"", "data/a.csv": content}
