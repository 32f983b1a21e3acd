"""The spec language: models, quantities, YAML with positions, and diagnostics."""
