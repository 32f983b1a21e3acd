"""A sheet → a table: its header, its rows of data, and the role of each column."""
