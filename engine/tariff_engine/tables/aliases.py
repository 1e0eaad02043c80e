"""Finding a name from its alias, such as an id that a user typed."""

from __future__ import annotations

import numpy as np

from tariff_engine.tables.table import Dataset


def name_for_alias(dataset: Dataset, text: str) -> str | None:
    """The one name that `text` is an alias of, if there is one and `text` is not such a name itself."""
    code = dataset.words.code(text)
    names: set[int] = set()
    for table in dataset.tables.values():
        for column in table.schema.columns.values():
            if code is not None and column.alias and column.type.kind == "text":
                if (table.codes(column.name) == code).any():
                    return None
                rows = table.codes(column.alias) == code
                for blank in (
                    table.blank[name] for name in (column.name, column.alias) if name in table.blank
                ):
                    rows &= ~blank
                names.update(np.unique(table.codes(column.name)[rows]).tolist())
    return dataset.words.spellings[names.pop()] if len(names) == 1 else None
