"""Bogey compiles component test requirements."""
