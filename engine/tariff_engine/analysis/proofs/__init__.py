"""Proofs of invariants: for all data (`general`), and for all small data (the rest)."""
