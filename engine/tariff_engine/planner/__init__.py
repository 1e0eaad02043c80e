"""Rewrites that spare a rule from trying every pair of rows. `plans` lists them in order."""
