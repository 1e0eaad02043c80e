"""Units, types, calendars and rounding."""
