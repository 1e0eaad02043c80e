"""The one way in for data: open a file, recognise its table, apply its layout, and type the rows."""
