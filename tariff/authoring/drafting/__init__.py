"""Starting a rulebook from nothing, or from the headings and cells of the files that it will read."""
