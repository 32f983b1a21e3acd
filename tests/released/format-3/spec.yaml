# A synthetic spec, with filled-in test sheets of format 3 beside it. None of these files may change.
format: 1
id: RELEASED-3
revision: A
title: {en: Released format, ko: 배포된 형식}
part: {number: P-1, revision: B}
suppliers: [North]
tests:
  read:
    type: inspection
    stage: DV
    sample_level: B-sample
    samples: {lots: 2, per_lot: 2}
    measurements:
      gap: {min: 1 mm, max: 2 mm, initial: {max: 1.6 mm}, max_increase: {larger_of: [10%, 0.2 mm]}}
  heat:
    type: exposure
    samples: 4
    phases:
      - {name: hot, length: 3 h, conditions: {temperature: {value: 85 °C, tolerance: 2 K}}}
      - {name: cold, length: 2 h, conditions: {temperature: -40 °C}}
    repeat: 2
    failure_criteria: [{en: It cracks., ko: 균열이 생긴다.}]
  proof: {type: static, samples: 2, load: 200 bar, hold: 2 min}
  short: {type: exposure, samples: 2, test_length: 6 h, until: The case has cooled.}
  endurance:
    type: exposure
    samples: 3
    test_length: 9000 cycles
    inspections: [50%]
    measurements:
      wear: {max: 5 %, at: {load: [1 N, 2 N, 3 N, 4 N, 5 N], speed: [1 rpm, 2 rpm]}}
sequences:
  leg: {tests: [read, heat, read, {test: proof, samples: 2}]}
