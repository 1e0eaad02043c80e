"""Checking a run folder against its hashes, and against a replay."""
