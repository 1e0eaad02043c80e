"""One module or package for each screen. Its blueprint is named `screen`."""
