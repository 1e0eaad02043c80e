"""Seeded generators of made-up data. Each takes a folder and a scale, at which 1 is the full size."""
