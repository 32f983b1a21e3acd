"""A programme's record, in plain files in git: decisions, issues, attempts and status."""

DECISIONS = "decisions"
"""The folder. It is named here so that a command can look for it without loading its reader."""
