"""The Excel workbooks: test sheet and DVP&R."""
