import pytest

import tariff


@pytest.mark.parametrize("name", tariff.list_rulebooks().tables["rulebooks"]["name"])
def test_every_shipped_rulebook_has_examples_that_pass(name):
    outcomes = tariff.test(name).outcomes
    assert outcomes
    assert [failure.text() for outcome in outcomes for failure in outcome.failures] == []
