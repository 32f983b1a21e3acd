# Written by bogey accept. To withdraw it, delete this file.
decision_format: 1
id: 709dc515
kind: results
by: Test lead
when: 2026-12-24 22:48:51 +0000
reason: 'Synthetic sample: the seal is the rig''s, not the part''s'
matters:
- id: 77916b76463d
  spec: S
  test: t
  summary: a remark
  facts:
    entered: Dichtung getauscht
