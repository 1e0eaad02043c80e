"""Whether the inputs have the rows that their rulebook says they must."""
