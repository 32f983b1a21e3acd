# yaml-language-server: $schema=../../schema/spec.schema.json
# The paper's whole method: breaking strength, a T-N curve down to the endurance limit, and the test planned from it.
extends: as-published.yaml
id: ISH-004
title: Transmission input shaft, planned from its T-N curve
notes:
  - >-
    The paper does not publish its T-N lives, so the shape, the exponent and the endurance limit are fitted to
    synthetic ones. The static load, torque limit, tolerances, stations, measurement, steps and FMEA ratings are
    illustrative.

tests:
  fatigue:
    weibull_shape: {value: null, fit: synthetic-tn-limit.csv, source: Joint fit to synthetic lives}
    calibrate: true
    acceleration:
      torque:
        exponent:
          value: null
          fit: synthetic-tn-limit.csv
          stress: Torque
          endurance_limit: true
          source: Fit to synthetic lives above the highest run-out
  strength:
    type: static
    title: Torsional breaking strength
    samples: 3
    load: {basis: 1200 Nm, label: Torque}
    stage: DV
    responsible: Supplier
    steps:
      - Mount the shaft between the adaptors, in line and free of bending.
      - Twist it at 5° a minute, past ${required_load} and on until it breaks.
      - Record the highest torque.
