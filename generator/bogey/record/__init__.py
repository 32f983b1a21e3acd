"""A programme's record, in plain files in git: decisions, issues, attempts and status."""
