"""A test sheet of any format, or a plain table → Records and Remarks. A sheet is read without its spec."""
