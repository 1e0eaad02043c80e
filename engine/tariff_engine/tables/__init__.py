"""Typed data that remembers the file and line of each row."""
