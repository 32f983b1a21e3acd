# A synthetic spec, with a blank test sheet of format 2 beside it. No release writes that format any more.
format: 1
id: S
title: Example
tests:
  t:
    life: {period: 2 years, cycles_per_day: 160}
    target: B10
    confidence: 90%
    weibull_shape: 2
    samples: 4
    inspections: [50%]
    measurements: {gap: {max: 2 mm}}
