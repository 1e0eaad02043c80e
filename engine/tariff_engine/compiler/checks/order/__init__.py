"""Ranks, running totals and curves, each lowered to sums, extremes and cases."""
