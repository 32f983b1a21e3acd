"""The output folder: what to rebuild, and how to write it safely."""
