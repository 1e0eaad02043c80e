"""Working out a program's values on data."""
