"""Documents that people send: one model, written as a Word memo, a workbook or a page."""
