"""Files read by a layout that YAML describes. `reading.read_layout` is the way in."""
