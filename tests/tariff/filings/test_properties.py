"""Each property on a few seeds, with the least number of times that each of its cases must be reached."""

from collections import Counter
from random import Random

import pytest

from tests.tariff.filings import properties


def reached(check, seeds, folder):
    counts = Counter()
    for seed in seeds:
        try:
            counts.update(check(Random(seed), folder / str(seed)))
        except Exception as error:
            error.add_note(f"The rulebook and data of seed {seed} are in {folder / str(seed)}.")
            raise
    return counts


@pytest.mark.slow
def test_a_value_is_the_same_in_a_long_run_and_a_short_one_or_the_run_says_what_it_cut_off(tmp_path):
    counts = reached(properties.long_and_short_runs_agree, range(13), tmp_path)
    assert counts >= Counter({"agrees": 8, "says what it cut off": 8, "a filing starts in the short run": 5})
    assert {"running cap", "balance", "loan", "look-back", "hours", "fee by day"} <= counts.keys()


def test_allocations_add_up(tmp_path):
    counts = reached(properties.allocations_add_up, range(16), tmp_path)
    assert counts >= Counter({"adds up": 5, "adds up, though reworded": 3, "spans two versions": 3})


def test_a_filing_that_changes_nothing_changes_no_value(tmp_path):
    counts = reached(properties.an_idle_filing_changes_nothing, range(4, 12), tmp_path)
    assert counts >= Counter({"a share is restated": 5, "temporary": 2, "lasting": 2})


@pytest.mark.slow
def test_nothing_that_was_proved_is_broken_by_a_test_or_a_run(tmp_path):
    assert reached(properties.proofs_hold, [3], tmp_path) >= Counter(proved=1, broken=2)


@pytest.mark.slow
def test_nothing_that_diff_calls_the_same_differs_on_data(tmp_path):
    counts = reached(properties.what_diff_calls_the_same_is, [1, 2, 3, 4, 7, 9, 13, 15, 16], tmp_path)
    assert counts["called the same"] >= 5
    assert {"restated, and differs", "moved, and differs", "reworded, and differs"} <= counts.keys()
