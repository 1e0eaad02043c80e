import time
import zipfile
from fractions import Fraction

import docx
import openpyxl
import pytest

from tariff import TariffError
from tariff.documents.memos import word
from tariff.documents.memos.files import MemoFiles
from tariff.documents.memos.model import Facts, Formula, Memo, Money, Redline, Section, Table

ODD = ["=1+1", "<script>alert(1)</script>", "<r>&</r>", "Café {{ 1 }}", "http://example.org", "007"]
ENDINGS = [".docx", ".xlsx", ".html"]


def memo(kind="Refund"):
    rows = [[name, Money(Fraction(-1, 3))] for name in [*ODD, "bell\x07"]]
    table = Table(["Party", "Amount"], rows, ["Total", Money(Fraction(-7, 3))])
    changes = [Formula(Redline("rate = 2 <b>", "rate = 3 <b>")), Facts([("Docket", "made up")])]
    sections = [Section("Amounts", [table]), Section("Redline", changes)]
    return Memo(kind, "A & B", "They owe $2.33.", ["PROPOSAL"], sections)


def written(path, kind="Refund", overwrite=False):
    MemoFiles(kind, path, overwrite).write(lambda: memo(kind))
    return path


@pytest.mark.parametrize(
    ("amount", "shown"),
    [("1234.5", "1,234.50"), ("0.125", "0.13"), ("-0.125", "-0.13"), ("0", "0.00"), ("-0.0004", "-0.0004")],
)
def test_money_is_in_cents_but_never_a_false_zero(amount, shown):
    assert str(Money(Fraction(amount))) == shown


def test_a_word_memo_has_styles_a_repeated_header_page_numbers_and_a_redline(tmp_path):
    document = docx.Document(written(tmp_path / "m.docx"))
    assert [(p.style.name, p.text) for p in document.paragraphs[:5]] == [
        ("Title", "Refund"),
        ("Subtitle", "A & B"),
        ("Result", "They owe $2.33."),
        ("Caution", "PROPOSAL"),
        ("Heading 1", "Amounts"),
    ]
    table = document.tables[0]
    assert [cell.text for cell in table.columns[0].cells] == ["Party", *ODD, "bell\\x07", "Total"]
    assert [cell.text for cell in table.columns[1].cells] == ["Amount", *["-0.33"] * 7, "-2.33"]
    assert "may not add up to the cent" in document.paragraphs[5].text
    assert table.cell(1, 1).paragraphs[0].style.paragraph_format.alignment.name == "RIGHT"
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows[:2]] == [True, False]
    assert document.sections[0].footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]
    runs = next(p for p in document.paragraphs if p.style.name == "Formula").runs
    assert [run.text for run in runs if run.style.font.strike] == ["2"]
    assert [run.text for run in runs if run.style.font.underline] == ["3"]


def test_a_cut_table_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(word, "MOST_ROWS", 2)
    document = docx.Document(written(tmp_path / "m.docx"))
    assert len(document.tables[0].rows) == 4
    assert document.paragraphs[5].text.startswith(
        "This table leaves out 5 more rows, which the total counts."
    )


def test_text_stays_text_in_a_workbook_and_a_page(tmp_path):
    rows = list(openpyxl.load_workbook(written(tmp_path / "m.xlsx"))["Summary"])[6:12]
    assert [(row[0].value, row[0].data_type, row[0].hyperlink) for row in rows] == [
        (n, "s", None) for n in ODD
    ]
    assert (rows[0][1].value, rows[0][1].number_format) == (pytest.approx(-1 / 3), "#,##0.00")
    page = written(tmp_path / "m.html").read_text()
    assert "<script" not in page
    assert "rate = <del>2</del> <ins>3</ins> &lt;b&gt;" in page


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_bytes_repeat_and_only_the_same_kind_is_replaced(tmp_path, monkeypatch, ending):
    path, mine = written(tmp_path / f"m{ending}"), tmp_path / f"mine{ending}"
    first, later = path.read_bytes(), time.time() + 86_400
    monkeypatch.setattr(time, "time", lambda: later)
    assert written(path, overwrite=True).read_bytes() == first
    mine.write_text("mine")
    for file, kind, overwrite in (
        (path, "Refund", False),
        (path, "Comparison", True),
        (mine, "Refund", True),
    ):
        with pytest.raises(TariffError, match="already exists"):
            written(file, kind, overwrite)
    assert (path.read_bytes(), mine.read_text()) == (first, "mine")


def test_a_memo_that_someone_saved_is_not_replaced(tmp_path):
    path = written(tmp_path / "m.docx")
    docx.Document(path).save(path)
    assert zipfile.is_zipfile(path)
    with pytest.raises(TariffError, match="not a refund that can be replaced"):
        written(path, overwrite=True)


def test_no_file_is_written_if_one_cannot_be_made(tmp_path, monkeypatch):
    monkeypatch.setattr("tariff.documents.exports._MOST_ROWS", 5)
    with pytest.raises(TariffError, match="cannot hold"):
        written([tmp_path / "m.html", tmp_path / "m.xlsx"])
    assert not list(tmp_path.iterdir())
