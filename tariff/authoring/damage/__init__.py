"""Damaging sample data, to find changes of money that a run would not notice."""
