import pytest

from tariff_engine.support.shell import windows_word


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        (r"runs\november", r"runs\november"),
        ("party=O&R", '"party=O&R"'),
        ("party=<script>", '"party=<script>"'),
        ('party=A "B"', '"party=A ""B"""'),
        ("my runs\\", '"my runs\\\\"'),
    ],
)
def test_windows_quotes_what_its_shell_would_act_on(word, quoted):
    assert windows_word(word) == quoted
