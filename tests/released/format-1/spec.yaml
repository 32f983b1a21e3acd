# A synthetic spec in format 1, with the filled-in sheets beside it. None of these files may change.
format: 1
id: RELEASED-1
revision: A
title: {en: Released format, ko: 배포된 형식}
tests:
  proof:
    type: static
    load: {basis: 1570 kgf, factor: 1.3, shared_by: 2}
    samples: 1
  endurance:
    life: {period: 2 years, cycles_per_day: 160}
    target: B10
    confidence: 90%
    weibull_shape: 2
    samples: 4
    inspections: [50%]
    measurements:
      gap: {min: 1 mm, max: 2 mm}
