import pytest

from benchmarks.__main__ import main
from benchmarks.comparing import require_equal
from benchmarks.measuring import Failed


def test_a_tiny_case_is_generated_measured_and_checked(tmp_path, capsys):
    no_peers = ["--peer-python", "false"]
    assert main(["charge", "--scale", "0.0002", "--repeat", "1", "--data", str(tmp_path), *no_peers]) == 0
    printed = capsys.readouterr().out
    assert "all 200 values are equal" in printed
    assert "| OpenFisca | not installed |" in printed


def test_a_wrong_cent_or_a_lost_row_fails(tmp_path):
    for side, rows in {"ours": "A,1.00\nB,2.5\nC,3\n", "theirs": "A,1.01\nB,2.50\n"}.items():
        (tmp_path / side).mkdir()
        (tmp_path / side / "paid.csv").write_text(f"party,value\n{rows}")
    with pytest.raises(Failed, match=r"2 of 3 values differ .* up to \$3.00, and their total by \$2.99"):
        require_equal(tmp_path / "ours", tmp_path / "theirs", "them", "paid")
