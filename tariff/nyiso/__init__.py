"""Readers for files as NYISO publishes them."""

from tariff.nyiso.layouts import LAYOUTS, check_readers

__all__ = ["LAYOUTS", "check_readers"]
