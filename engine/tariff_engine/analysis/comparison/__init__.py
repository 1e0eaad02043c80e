"""What changed between two programs, and whether the meaning did."""
