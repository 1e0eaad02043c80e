"""The report of a run: its totals, and the working of each value down to source rows."""
