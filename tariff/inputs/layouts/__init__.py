"""Readers for files as NYISO publishes them."""

from tariff.inputs.layouts.catalog import LAYOUTS, check_readers

__all__ = ["LAYOUTS", "check_readers"]
