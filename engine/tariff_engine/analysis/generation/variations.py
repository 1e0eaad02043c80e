"""New cases from worked examples, whose rows meet preconditions that drawn rows seldom do."""

from __future__ import annotations

from tariff_engine.analysis.generation.cases import Case, without_orphans
from tariff_engine.analysis.generation.rows import Filler


def varied(example: Case, filler: Filler) -> Case:
    """Draw again some cells in a few columns of numbers or booleans, and sometimes drop a row."""
    random, schemas, case = filler.random, filler.program.schemas, example
    places = [
        (name, column)
        for name, rows in case.tables.items()
        for column in schemas[name].value_columns
        if schemas[name].columns[column].type.kind in ("number", "boolean")
        and any(row[column] for row in rows)
    ]
    for name, column in random.sample(places, min(len(places), random.randint(1, 4))):
        rows, share = list(case.tables[name]), random.choice((0.1, 0.5, 1))
        filled = [at for at, row in enumerate(rows) if row[column]]
        for at in random.sample(filled, max(1, round(share * len(filled)))):
            others = {key: text for key, text in rows[at].items() if key != column}
            rows[at] = filler.row(schemas[name], others, [column])
        case = case.having(name, rows)
    names = [name for name, rows in case.tables.items() if len(rows) > 1]
    if names and (not places or random.random() < 0.2):
        rows = list(case.tables[name := random.choice(names)])
        del rows[random.randrange(len(rows))]
        case = without_orphans(case.having(name, rows), filler.program)
    return case
