"""Worked examples: reading them, settling them, and comparing what comes out."""
