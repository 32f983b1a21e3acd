# yaml-language-server: $schema=../../schema/spec.schema.json
extends: ../_document.yaml
id: DSH-001
title: Drive shaft, accelerated torsional life

part:
  name: Double-cardan drive shaft of an all-wheel-drive vehicle
  material: Yokes and crosses of SCM440, tube of STKM13B
scope: >-
  This procedure shows that the drive shaft's mean life is at least ${fatigue.mileage} of mixed road and
  off-road driving. Miner's rule reduces the vehicle's load spectrum to one torque of
  ${fatigue.stresses.torque.field}, and the rig runs at the rated torque. Wear of the joints' bearings needs a
  rotating test, and is not covered.
references:
  - title: >-
      D. S. Kim, Korea Institute of Machinery and Materials, A Study on the Accelerated Life Evaluation of
      Drive Shaft for Independent Suspension type AWD Vehicle
notes:
  - >-
    The spectrum, target, shape, exponent, torques, waveform, frequency and temperature limit come from the
    paper, whose stress analysis gives the torque limit. The tolerance, steps, backlash limit and FMEA ratings
    are illustrative.
failure_modes:
  - {component: Yoke, mode: Breaks, mechanism: Fatigue, cause: Reversing torque, effect: Loss of drive at one wheel,
     severity: 8, occurrence: 4, detection: 6, test: fatigue}
  - {component: Cross, mode: Breaks, mechanism: Fatigue, cause: Stress at the trunnion root,
     effect: Loss of drive and damage nearby, severity: 9, occurrence: 3, detection: 6, test: fatigue}

tests:
  fatigue:
    title: Torsional fatigue at rated torque
    life: {mileage: 38000 km, spectrum: spectrum.csv, source: "Paper, section 3.2"}
    target: mean
    confidence: 80%
    weibull_shape: {value: 3.1, source: "Sixteen like shafts; paper, section 3.3"}
    samples: 2
    spares: 1
    acceleration:
      torque:
        model: inverse_power
        label: Peak torque
        exponent: {value: 5, source: "Sixteen like shafts; paper, section 3.2"}
        field: {spectrum: spectrum.csv}
        test: 4513 Nm
        load: peak
        tolerance: 1%
        limit: 7254 Nm
    round_up_to: 10000
    rig: {stations: 1, frequency: 2 Hz}
    waveform: {shape: sine, load_ratio: 0}
    waive:
      high-acceleration: >-
        The test torque is the vehicle's rated torque, and the paper's test broke the yoke, as service does.
      peak-above-test-load: The spectrum's highest row is less than 1 % above the test torque.
      spectrum-row-mismatch: The paper misprints the hours of rows 24 and 25. Their cycles agree with its total.

    stage: DV
    responsible: Test institute
    sample_level: Prototype
    equipment:
      - {name: Rotary hydraulic actuator, requirement: "Closed-loop torque control, to at least the test torque"}
      - {name: Thermocouples, requirement: One on each cross}
    conditions:
      sample_temperature: at most 85 °C
    steps:
      - Bolt the shaft straight between the actuator and the fixed plate, at its installed length.
      - Make the first inspection.
      - Cycle from zero to ${stresses.torque.test} at ${frequency} for ${test_length}. Cool the joints if needed.
      - Examine the yokes, crosses and welds with dye penetrant.
    inspections: [0%, 50%, 100%]
    measurements:
      backlash: {max: 1.5 deg, method: Twist between 100 Nm in each direction}
    failure_criteria:
      - Any part breaks, or the shaft no longer holds the test torque.
      - Dye penetrant shows a crack.
