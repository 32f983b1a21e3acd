# yaml-language-server: $schema=../../schema/spec.schema.json
extends: ../_document.yaml
id: CELL-001
title: Cylindrical lithium-ion cell, transport and storage
part: {name: Cylindrical cell, number: EX-2170, revision: A, supplier: Example supplier}
ratings: {charge_voltage: 4.2 V}
scope: The transport and storage tests of a cell for a back-up battery.
notes:
  - This plan is synthetic. It follows the manner of UN 38.3, but no figure in it may be cited as that standard's.

sequences:
  transport:
    title: Transport leg
    tests: [altitude, thermal, vibration, {test: short_circuit, samples: 5}]

tests:
  altitude:
    <<: &transport
      type: exposure
      stage: DV
      sample_level: B-sample
      samples: 10
      # Each test may take this much. Counted from the first reading, their losses would add up.
      measurements:
        mass: {unit: gram, max_decrease: 0.1%, change_from: previous}
        voltage: {label: Open-circuit voltage, unit: V, max_decrease: 10%, change_from: previous}
      failure_criteria: ["The cell leaks, vents, bursts or burns."]
    title: Low pressure
    requirement: CELL-R-01
    test_length: 6 h
    conditions:
      pressure: {value: 11 kPa, tolerance: 0.6 kPa, harsher: lower}
      temperature: {value: 20 °C, tolerance: 5 K}

  thermal:
    <<: *transport
    title: Temperature cycling
    requirement: CELL-R-02
    test_length: 10
    recovery: 24 h
    cycle:
      - {at: 0 h, temperature: 72 °C}
      - {at: 6 h, temperature: 72 °C}
      - {at: 6.5 h, temperature: -40 °C}
      - {at: 12.5 h, temperature: -40 °C}
      - {at: 13 h, temperature: 72 °C}

  vibration:
    <<: *transport
    title: Sine sweep
    requirement: CELL-R-03
    test_length: 12
    vibration:
      sweep: {from: 7 Hz, to: 200 Hz, peak_to_peak: 1.6 mm, acceleration: 8 g}
      sweep_time: 15 min
      axes: [X, Y, Z]

  short_circuit:
    <<: *transport
    title: External short circuit
    requirement: CELL-R-04
    samples: 5
    test_length: 6 h
    until: The case has been back at the chamber's temperature for 1 h.
    conditions:
      temperature: {value: 57 °C, tolerance: 4 K, harsher: higher}
      circuit_resistance: {value: 80 mΩ, tolerance: 20 mΩ, harsher: lower}
    measurements:
      case_temperature: {label: Highest case temperature, max: 170 °C}
    failure_criteria: [The cell bursts or burns.]

  float_life:
    type: exposure
    stage: DV
    sample_level: B-sample
    title: Storage on charge
    requirement: CELL-R-10
    samples: 6
    test_length: 1000 h
    length_tolerance: 12 h
    conditions:
      temperature: {value: 45 °C, tolerance: 2 K, harsher: higher}
      voltage: {value: {times: 1, of: charge_voltage}, tolerance: 0.02 V, harsher: higher}
    measurements:
      resistance:
        label: Internal resistance
        initial: {max: 30 mΩ}
        max: 40 mΩ
        max_increase: {larger_of: [20%, 5 mΩ]}
        method: Four-wire at 1 kHz

  tab_pull:
    type: static
    stage: DV
    sample_level: B-sample
    title: Tab strength
    requirement: CELL-R-11
    samples: 5
    load: {basis: 50 N, label: Pull on the tab}
    hold: 10 s
    failure_criteria: [A weld lifts.]
