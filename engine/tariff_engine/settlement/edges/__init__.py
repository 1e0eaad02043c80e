"""What the edge of the period cuts off, and whether that changes a value."""
