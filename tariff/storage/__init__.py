"""Whole-or-nothing writing, and the rulebook library."""
