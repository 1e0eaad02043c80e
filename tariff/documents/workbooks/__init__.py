"""A workbook that re-performs one charge with live Excel formulas."""
