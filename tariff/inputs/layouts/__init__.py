"""Files as NYISO publishes them: nyiso.yaml, and the algorithms that it names."""
