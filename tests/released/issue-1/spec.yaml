# Synthetic.
format: 1
id: S
revision: A
title: Example
part: {number: P-1}
references: [{id: ISO 9227, title: Salt spray tests}]
tests:
  t:
    life: {cycles: 100000}
    target: B10
    confidence: 90%
    weibull_shape: 2
    samples: 4
    stage: DV
    conditions: {air: {value: 23 °C, tolerance: 2 K, harsher: higher}}
    inspections: [50%]
    measurements: {gap: {max: 1 mm, label: Free play}}
    steps: [{en: Mount the part., ko: 시료를 장착한다.}]
    failure_criteria: [It sticks.]
