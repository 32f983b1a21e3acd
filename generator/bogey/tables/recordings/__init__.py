"""Long signals, which are read in pieces."""
