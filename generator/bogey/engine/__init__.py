"""Reliability mathematics: numbers in, numbers out. No files, specs or text."""
