"""The columnar evaluator gives what the symbolic one defines. AGREE_SEED and AGREE_CASES set a longer run."""

import os
from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, given, note, seed, settings
from hypothesis import strategies as st

from tariff_engine.evaluation.columnar import costs, frames, grids, scans, sweeps
from tariff_engine.support.limits import allow_deep_rules
from tests.engine.evaluation.generated_rules import Case
from tests.engine.evaluation.reached import WANTED, WatchedSymbolic, search_always, watch_columnar
from tests.engine.programs import columnar_rows, make_context, outcome


@pytest.mark.slow
def test_both_evaluators_give_the_same_keys_values_and_failures(monkeypatch):
    allow_deep_rules()  # Hypothesis warns if the limit changes under it
    reached, seen = Counter(), set()
    watch_columnar(monkeypatch, seen)

    def symbolic_rows(context, name):
        symbolic, rule = WatchedSymbolic(context, seen), context.program.rules[name]
        return [(key, symbolic.value(rule, key)) for key in symbolic.members(rule)]

    @seed(int(os.environ.get("AGREE_SEED", "1")))
    @settings(
        max_examples=int(os.environ.get("AGREE_CASES", "200")),
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.randoms(use_true_random=True))
    def agree(random):
        case = Case(random)
        chunk, cheap = random.choice([1, 2, 3, 7, 4096, 4096]), random.choice([0, 200])
        monkeypatch.setattr(frames, "CHUNK", chunk)
        monkeypatch.setattr(scans, "CHUNK", chunk)
        monkeypatch.setattr(costs, "_CHEAP", cheap)
        monkeypatch.setattr(grids, "SMALLEST", chunk)
        monkeypatch.setattr(sweeps, "FEWEST_ROWS", chunk)
        note("\n\n".join([*case.files.values(), *case.tables.values(), f"{case.period=} {chunk=} {cheap=}"]))
        context = make_context(case.files, case.manifest, case.period, **case.tables)
        for name in case.names:
            seen.clear()
            expected = outcome(symbolic_rows, context, name)
            for searching in (False, True):
                search_always(monkeypatch, searching)
                assert outcome(columnar_rows, context, name) == expected, (name, searching)
            # A feature counts only where it led to values that were compared.
            reached.update(["fails"] if expected == "fails" else ["succeeds", *seen])

    agree()
    print(dict(reached))
    assert sorted(feature for feature in WANTED if not reached[feature]) == []
    assert reached["succeeds"] > reached["fails"] > 50
