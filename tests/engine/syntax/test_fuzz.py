"""Damaged rule files and manifests get a TariffError, and nothing else.

For a long search, run this file as a script with a first and a last seed.
"""

import random
import re
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

from tariff.storage.library import locate, shipped
from tariff_engine.compiler.linker import check_book
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.support.problems import TariffError, problem_json

TOKEN = re.compile(r'"[^"\n]*"|\w+|\s+|.')
WORDS = re.findall(
    r"\S+",
    """rule parameter set table invariant require precondition replace amend repeal let dated party cite
    assume if then else when otherwise for in where to same and or not allocate among by rounded sum mean min
    max count any all round previous exists given if_missing square_root hours days months month_of abs one of
    USD MW h % day hour month season text boolean number USD/kW-month MW^9 1/h ( ) [ ] , . : = == <> < + - * /
    ^ | ## " "a" "" _ 0 1 0.0 1e9 -1 99999999999999999999 2024-02-30 0000-00-00 9999-12-31 1900-01-01
    { } &a *a ! !!python/none ? --- ... > |- ' ~ << @ \\ "\\0" "\\ud800" "\\UFFFFFFFF" .. ../.. true
    type key columns references alias dated_by reader optional one_of units seasons imports time_zone""",
)
ODD = "\0\t\r\n\x0b\x0c\x1a\x1b\x1c\x85\xa0\xad\xb2\xbd\xdf\u0130\u0301\u0663\u200b\u2013\u2018\u201c\u201d"
ODD += "\u2028\u202e\u212a\u2167\u2212\u3000\ufeff\uff11\uffff\U0001f600"


def mutated(text, draw):
    tokens = TOKEN.findall(text)
    for _ in range(draw.choice([1, 1, 1, 2, 5])):
        solid = [at for at, token in enumerate(tokens) if token.strip()] or [0]
        at, end = (start := draw.choice(solid)), start + draw.choice([0, 1, 1, 1, 3, 12])
        other, levels = draw.choice(solid), draw.choice([2, 29, 140, 400])
        opening, closing = draw.choice(["()", "[]", "{}", ("-", ""), ("not ", ""), ("abs(", ")")])
        tokens[at:end] = draw.choice(
            [
                [],
                [draw.choice(WORDS)],
                [draw.choice(WORDS)],
                [draw.choice(ODD)],
                tokens[other : other + 1],
                tokens[other : other + 1],
                tokens[other : other + draw.randrange(20)],
                [" ".join(draw.choices(WORDS, k=draw.randrange(12)))],
                [opening * levels, *tokens[at:end], closing * levels],
                tokens[at:end] * levels,
            ]
        )
    return "".join(tokens)


def is_refused(folder, seed):
    draw = random.Random(seed)
    rules = sorted(folder.glob("*.tariff"))
    path = draw.choice(rules) if seed % 3 else folder / "rulebook.yaml"
    content = path.read_bytes()
    path.write_bytes(mutated(content.decode(), draw).encode())
    try:
        check_book(load_book("book", folder, locate))
    except TariffError as error:
        assert str(error)
        assert all(problem_json(problem)["cause"] for problem in error.problems)
        return True
    finally:
        path.write_bytes(content)
    return False


@pytest.mark.parametrize("name", ["nyiso/tcc", "nyiso/notices"])
def test_damaged_files_are_refused_or_read(name, tmp_path):
    folder = shutil.copytree(shipped()[name], tmp_path / "book")
    assert {is_refused(folder, seed) for seed in range(30)} == {True, False}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as root:
        folders = [shutil.copytree(path, Path(root, str(n))) for n, path in enumerate(shipped().values())]
        for seed in range(*map(int, sys.argv[1:])):
            print(seed, end="\r")
            is_refused(random.Random(-seed).choice(folders), seed)
