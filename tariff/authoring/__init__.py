"""Starting, amending, checking, testing and proving rulebooks."""
