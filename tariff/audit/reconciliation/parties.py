"""Whose a reconciliation's lines are, where they name a contract or the like and not its party."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from tariff.audit.reconciliation.outcome import Outcome
from tariff.runs.snapshot import restore
from tariff_engine.tables.table import Dataset
from tariff_engine.values.names import fold


@dataclass(frozen=True)
class Listed:
    """The index whose names the lines are added up by."""

    index: str
    place: int
    are_parties: bool
    party: str | None = None  # the column of the data that gives each name's party
    owners: Mapping[str, str] = field(default_factory=dict)

    def party_of(self, name: str) -> str:
        return self.owners.get(fold(name), "Not in the data")


def listed(outcome: Outcome) -> Listed | None:
    outputs = outcome.run.record["outputs"]
    texts = {each.label: at for at, each in enumerate(outcome.rule.indices) if each.type.kind == "text"}
    stated = (each.get("party") for each in (outputs.get(outcome.rule.name, {}), *outputs.values()))
    parties = list(dict.fromkeys(filter(None, stated)))
    index = next((name for name in (*parties, *texts) if name in texts), None)
    if index is None:
        return None
    if index in parties or not parties:
        return Listed(index, texts[index], True)
    dataset = restore(outcome.run)[1]
    found = [each for party in parties for each in _owners(dataset, index, party)]
    if len(found) == 1:  # of several, any one could be the wrong party
        return Listed(index, texts[index], False, *found[0])
    return Listed(index, texts[index], False)


def _owners(dataset: Dataset, index: str, party: str) -> Iterator[tuple[str, dict[str, str]]]:
    """From each table that has one row for each name, with a column for its party."""
    words = dataset.words.spellings
    for table in dataset.tables.values():
        columns = table.schema.columns
        are_text = all(name in columns and columns[name].type.kind == "text" for name in (index, party))
        if len(table) and are_text and tuple(table.schema.key) == (index,):
            blank = table.blank.get(party)
            rows = enumerate(zip(table.codes(index).tolist(), table.codes(party).tolist(), strict=True))
            yield party, {fold(words[a]): words[b] for at, (a, b) in rows if blank is None or not blank[at]}
