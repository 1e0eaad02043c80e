"""Pages, workbooks and exports: records in, files out."""
