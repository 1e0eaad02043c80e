"""Reconciling a statement with a run: which lines differ, by how much, and what may explain it."""
