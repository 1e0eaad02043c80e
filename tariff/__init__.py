"""Settle and audit electricity tariffs from rule files."""
