"""Files read by a layout that YAML describes. `choice` finds their tables, and `reading` reads them."""
