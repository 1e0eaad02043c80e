"""Trying every kind of damage on every input of a sample."""

from __future__ import annotations

import os
from dataclasses import replace

from tariff.authoring.damage.kinds import Kind, blind_spots, kinds_of
from tariff.authoring.damage.money import Change, money_outputs
from tariff.authoring.damage.outcomes import Damage, Damaged
from tariff.authoring.damage.settlements import Baseline, Trial
from tariff.authoring.damage.victims import Victim, victims
from tariff.inputs.loader import load_inputs
from tariff.storage.library import PathLike, sample_data
from tariff_engine.core.program import Program
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.book import Book
from tariff_engine.settlement.outputs import choose_period, settle
from tariff_engine.support.problems import TariffError
from tariff_engine.support.progress import one_step


def damage_sample(book: Book, program: Program, data: PathLike | None, *, strict: bool) -> Damaged:
    """Data that was named must settle. If the rulebook's own sample does not, the result says so."""
    spots, outputs = blind_spots(book, program), money_outputs(book, program)
    source = sample_data(book) if data is None else data
    result = Damaged(None if source is None else os.fspath(source), strict)
    if not outputs or not program.inputs:
        return replace(result, not_tried="No output of the rulebook turns data into money.", no_money=True)
    if source is None:
        why = f"There is no sample data. Put some in {book.name}/data, or name it with --data."
        return replace(result, not_tried=why)
    try:
        with one_step("settling the sample data"):
            dataset = load_inputs(program, [source]).dataset
            period = choose_period(dataset, None, None)
            settle(program, dataset, period, doubts=False)  # for its refusals
            baseline = Baseline(Context(program, dataset, period), outputs)
    except TariffError as error:
        if data is not None:
            raise
        why = f"The sample data does not settle: {error.problems[0].cause}. `tariff run` says more."
        return replace(result, not_tried=why)
    absent = tuple(name for name in program.inputs if not len(dataset.tables[name]))
    if not baseline.amounts:
        return replace(result, not_tried="No output in money can be worked out from the sample data.")
    damages = []
    for name, schema in program.inputs.items():
        for kind in kinds_of(schema) if name not in absent else ():
            with one_step(f"damaging {name}: {kind.name}"):
                damage = _try_kind(baseline, name, kind)
            if damage and (spot := spots.get((name, kind.name))):
                damage = replace(damage, reason=spot.reason)
                if damage.verdict == "unnoticed":
                    damage = replace(damage, verdict="explained")
                elif damage.verdict == "noticed" and spot.own:
                    damage = replace(damage, needless_at=spot.span.place)
            damages += [damage] if damage else []
    return replace(result, damages=tuple(damages), absent=absent)


def _try_kind(baseline: Baseline, name: str, kind: Kind) -> Damage | None:
    """The first victim that costs money unnoticed decides. None if the sample offers no victim."""
    found = None
    for victim in victims(baseline.context.dataset, baseline.context.period, name, kind):
        change, noticed_by = _try_victim(baseline, name, victim)
        if change and not noticed_by:
            return Damage(name, kind.name, "unnoticed", victim.text, change)
        if noticed_by and not (found and found.noticed_by):
            found = Damage(name, kind.name, "noticed", victim.text, noticed_by=noticed_by)
        found = found or Damage(name, kind.name, "harmless")
    return found


def _try_victim(baseline: Baseline, name: str, victim: Victim) -> tuple[Change | None, str | None]:
    try:
        trial = Trial(baseline, victim.damaged(), name)
        if skipped := trial.skipped_output():
            return None, skipped
        change = trial.change()
        return change, trial.objection(victim.names) if change else None
    except TariffError as error:
        return None, f"a refusal: {error.problems[0].cause}"
