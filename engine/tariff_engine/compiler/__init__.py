"""From rulebooks to one checked program."""
