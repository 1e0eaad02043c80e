"""The typed tree, the built-in functions and the program."""
