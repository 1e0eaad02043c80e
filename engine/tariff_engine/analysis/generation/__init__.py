"""Made-up data that tries to break invariants."""
