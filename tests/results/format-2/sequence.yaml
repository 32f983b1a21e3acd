# A synthetic spec, with a blank test sheet of format 2 beside it. No release writes that format any more.
format: 1
id: S
title: Example
tests:
  a: {type: exposure, samples: 1, test_length: 1000}
  b: {type: exposure, samples: 1, test_length: 1000}
sequences: {s: {tests: [a, b]}}
