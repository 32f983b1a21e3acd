"""`bogey lsp`: what `check` and `plan` say, in the editor, while the author types."""
