"""What differs between two versions, rulebooks or runs, and what it costs."""
