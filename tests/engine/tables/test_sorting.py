"""Long columns are ordered, and their values found, as numpy's plain functions would."""

import numpy as np
import pytest

from tariff_engine.tables import narrow
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.row_order import mover
from tariff_engine.tables.sorting import order_of


@pytest.mark.parametrize("bits", [0, 1, 8, 16, 17, 24, 25, 32, 33, 48, 49, 62])
@pytest.mark.parametrize("low", [0, -(2**40)])
def test_the_order_is_that_of_a_stable_sort(bits, low):
    draw = np.random.default_rng(bits)
    values = draw.choice(np.append(draw.integers(2**bits, size=900), [0, 2**bits - 1]), 3000) + low
    for each in (values, np.sort(values), np.sort(values)[::-1]):
        assert order_of(each).tolist() == sorted(range(3000), key=each.tolist().__getitem__)


@pytest.mark.parametrize("run", [1, 3, 40])
def test_the_codes_that_occur_are_found_in_every_block(run, monkeypatch):
    monkeypatch.setattr(narrow, "_BLOCK", 64)
    for seed in range(30):
        codes = np.random.default_rng(seed).integers(-5, 3 + 4 * seed, size=60).repeat(run).astype(np.int16)
        assert set(np.flatnonzero(narrow.present(codes, 130, -5)) - 5) == set(codes.tolist())


@pytest.mark.parametrize("damage", ["none", "swap", "drop", "repeat", "backwards"])
@pytest.mark.parametrize(("series", "times"), [(1, 5), (2, 2), (7, 30), (30, 7), (70, 3)])
def test_rows_listed_time_by_time_are_put_in_the_order_of_their_keys(series, times, damage, monkeypatch):
    monkeypatch.setattr(narrow, "_BLOCK", 64)
    names = np.random.default_rng(series).permutation(series).tolist()
    keys = [(name, time) for time in range(times) for name in names]
    keys = {
        "swap": [*keys[:-2], keys[-1], keys[-2]],
        "drop": keys[:-2] + keys[-1:],
        "repeat": keys + keys[:2],
        "backwards": keys[::-1],
    }.get(damage, keys)
    move = mover(KeyIndex(list(np.array(keys).T), len(keys)))
    assert move(np.arange(len(keys))).tolist() == [keys.index(key) for key in sorted(set(keys))]
