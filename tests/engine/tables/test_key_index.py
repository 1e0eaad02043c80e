"""KeyIndex against sorted lists of tuples."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tariff_engine.tables.key_index import KeyIndex

CODE = st.integers(-2, 2) | st.sampled_from([5_000, -(2**40), 2**40])  # close together, and far apart
KEYS = st.lists(st.tuples(CODE, CODE, CODE), max_size=12)


def columns(keys, width):
    return [np.array([key[at] for key in keys], dtype=np.int64) for at in range(width)]


@settings(derandomize=True, deadline=None, max_examples=150)
@given(KEYS, KEYS, st.integers(0, 3))
def test_groups_and_searches(held, others, width):
    held, asked = [key[:width] for key in held], [key[:width] for key in held + others]
    index, distinct = KeyIndex(columns(held, width), len(held)), sorted(set(held))
    assert index.groups.tolist() == [distinct.index(key) for key in held]
    assert index.order.tolist() == sorted(range(len(held)), key=held.__getitem__)
    assert index.sizes.tolist() == [*map(held.count, distinct), 0]
    assert index.starts.tolist() == [*map(sorted(held).index, distinct), len(held)]
    rows = index.find_rows(columns(asked, width), len(asked))
    assert rows.tolist() == [held.index(key) if key in held else -1 for key in asked]


def test_a_key_of_known_parts_may_still_be_a_stranger():
    index = KeyIndex(columns([(1, 10), (2, 20)], 2), 2)
    assert index.find(columns([(1, 20), (2, 9), (0, 20), (2, 20)], 2), 4).tolist() == [-1, -1, -1, 1]
