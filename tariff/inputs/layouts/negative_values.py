"""A warning for values below zero where NYISO posts them only now and then."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tariff.inputs.layouts.shipped import SHIPPED
from tariff_engine.support.phrases import counted
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.table import Dataset


def negative_value_warnings(dataset: Dataset) -> Iterator[str]:
    """Taken from the finished tables, so that a table in its own columns has the warning too."""
    for table in dataset.tables.values():
        for name in SHIPPED.readers[table.schema.reader].seldom_negative if table.schema.reader else ():
            values = table.columns.get(name)
            if isinstance(values, Exact) and len(rows := np.flatnonzero(values.signs() < 0)):
                file, line = table.origin(int(rows[0]))
                more = f" and in {counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
                yield (
                    f"{file}:{line}: `{name}` is negative here{more}. NYISO has posted such values, "
                    "so they are used as they stand."
                )
