"""Wording, page layouts and translations."""
