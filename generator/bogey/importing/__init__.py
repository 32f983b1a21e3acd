"""`bogey import`: an existing DVP&R → draft specs. No cell's text is dropped, and no number is guessed.

Sheet ─ boxes ─▶ Form ─ header, roles, layout ─▶ FormLayout ─ title_block, row_keys, drafts ─▶ YAML
"""
