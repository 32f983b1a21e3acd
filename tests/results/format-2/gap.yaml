# A synthetic spec, with a blank test sheet of format 2 beside it. No release writes that format any more.
format: 1
id: S
title: Example
tests:
  t:
    type: exposure
    samples: 2
    test_length: 1000
    measurements: {gap: {label: {en: End play, ko: 유격}, max: 0.5 mm}}
