"""Two revisions of a test, side by side: what the diff, the stale-sheet check and the record all rest on."""
