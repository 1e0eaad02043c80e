"""The second stage: which table a sheet is for, and in which form."""
