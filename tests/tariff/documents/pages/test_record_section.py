"""What a report's record says of a version that settled no day."""

import pytest

import tariff

MANIFEST = """
title: Made up
time_zone: UTC
outputs: [fee]
versions:
  - {id: first, status: accepted, files: rules.tariff}
  - {id: rise, status: accepted, filed: 2024-12-01, effective_from: 2025-02-01, files: rise.tariff}
"""


@pytest.mark.parametrize(
    ("chosen", "said"),
    [
        ({"from_day": "2025-01-01", "to_day": "2025-01-02"}, "dated outside the period"),
        ({"version": "rise"}, "The run has no period"),
    ],
)
def test_it_says_why_there_are_no_days(chosen, said, tmp_path):
    book = tmp_path / "book"
    book.mkdir()
    (book / "rulebook.yaml").write_text(MANIFEST)
    (book / "rules.tariff").write_text("rule fee: USD\n  dated 2025-03-01\n  = 1 USD\n")
    (book / "rise.tariff").write_text("replace rule fee: USD\n  dated 2025-03-01\n  = 2 USD\n")
    tariff.run(book, out=tmp_path / "run", **chosen)
    tariff.report(tmp_path / "run", out=tmp_path / "report.html")
    assert said in (tmp_path / "report.html").read_text(encoding="utf-8")
