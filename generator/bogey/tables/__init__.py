"""The one reader of CSV, TSV and Excel data."""
