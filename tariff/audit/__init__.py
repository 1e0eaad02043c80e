"""Explaining, verifying, reconciling and comparing runs."""
