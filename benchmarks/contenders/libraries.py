"""Load the libraries that every `tariff run` needs, and nothing else."""

import gc
import os
from importlib import import_module

gc.disable()
os.environ["OPENBLAS_THREAD_TIMEOUT"] = "4"  # as the command does

for name in (
    *("typer", "pydantic.main", "lark", "yaml"),
    *("numpy", "pyarrow.compute", "pyarrow.csv", "pyarrow.parquet"),
):
    import_module(name)
