"""Text files and workbooks → sheets of cells. Nothing here knows what a column means."""
