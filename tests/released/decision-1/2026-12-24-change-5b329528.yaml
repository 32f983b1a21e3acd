# Written by bogey accept. To withdraw it, delete this file.
decision_format: 1
id: 5b329528
kind: change
by: Design lead
when: 2026-12-24 22:48:51 +0000
reason: 'Synthetic sample: agreed in the design review'
matters:
- id: 28fe1ba2a006
  spec: S
  test: t
  summary: looser
  old:
    test_length: 480 h
  new:
    test_length: 456 h
