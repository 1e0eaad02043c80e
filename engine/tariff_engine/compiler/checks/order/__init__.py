"""Functions of rows in order: ranks, running totals and curves. Each is lowered to sums, extremes and cases."""
