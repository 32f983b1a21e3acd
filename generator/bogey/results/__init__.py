"""Returned results → verdict."""
