"""Generated data, proofs, and the comparison of meaning."""
