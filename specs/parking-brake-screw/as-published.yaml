# yaml-language-server: $schema=../../schema/spec.schema.json
extends: ../_document.yaml
id: EPB-001
title: Parking-brake screw, strength and endurance

part:
  name: Screw and nut of a caliper-type electric parking brake
scope: >-
  The screw turns the actuator's torque into the clamping force. This procedure shows that it carries that
  force, and that it works for ${endurance.period}, the interval between vehicle inspections.
references:
  - title: >-
      Park, Yeo and Lee, A Study on the Reliability Analysis and Characteristic Life of Power Transmission
      Screw for Electronic Parking Brake
notes:
  - >-
    The loads, life, target, shape, endurance conditions and FMEA ratings come from the paper, whose third
    rating is criticality and stands here as detection. The thread's dimensions and friction, the number of
    static samples, the mechanisms, tolerances, limits and steps are illustrative.
failure_modes:
  - &nut {component: Nut assembly, function: The screw drives the nut, mode: Screw does not turn,
     mechanism: Wear, cause: Worn or seized thread, effect: No braking,
     severity: 7, occurrence: 7, detection: 7, test: endurance}
  - {<<: *nut, mechanism: Yielding, cause: Overload, effect: Weak braking,
     severity: 7, occurrence: 5, detection: 7, test: compression}
  - {<<: *nut, mechanism: Interference, cause: Dimensions out of tolerance, effect: Weak braking,
     severity: 5, occurrence: 5, detection: 5, test: null}
  - {<<: *nut, mechanism: Corrosion, cause: Water and road salt, effect: Weak braking,
     severity: 7, occurrence: 1, detection: 5, test: null}

tests:
  compression:
    type: static
    title: Static compression
    load:
      label: Axial force
      basis: 1570 kgf
      factor: 1.3
      shared_by: 2
      source: "Car and driver, over two rear wheels; paper, Table 1"
    samples: 3
    spares: 1
    stage: DV
    responsible: Supplier
    equipment:
      - {name: Universal testing machine, requirement: Records force against travel}
    steps:
      - Screw the nut on to its shortest working engagement, and stop it from turning.
      - Press along the axis at 1 mm a minute, up to ${required_load}. Hold it for 30 s, and release it.
      - Measure the length again, and turn the nut through its travel by hand.
    measurements:
      permanent_set: {max: 0.05 mm, method: Length before less length after}
    failure_criteria:
      - The thread strips, or the screw buckles or cracks.
      - The nut no longer turns by hand.

  endurance:
    title: Apply and release endurance
    life: {period: 2 years, cycles_per_day: 160, source: "Paper, section 2.4.1"}
    target: B10
    confidence: 90%
    weibull_shape: {value: 2.0, source: "Five screws; paper, section 2.4.5"}
    samples: 4
    rig: {frequency: 15 cycles/min}
    stage: DV
    responsible: Supplier
    preparation: Soak each assembled screw and nut in DOT 4 brake fluid, so that the thread never runs dry.
    equipment:
      - {name: Endurance rig, requirement: "Measures torque to 100 Nm and axial force to 10,000 kgf"}
    waveform:
      description: tighten to the apply torque, and then turn back until the axial force is zero.
    conditions:
      apply_torque: {value: 12.5 Nm, tolerance: 0.3 Nm}
      temperature: {value: 23 °C, tolerance: 5 °C}
    steps:
      - Mount the screw and nut against the load cell, with the thread under brake fluid.
      - Make the first inspection.
      - Apply and release ${conditions.apply_torque} at ${frequency} for ${test_length}, and stop for each inspection.
      - Take each sample apart, and photograph both threads.
    inspections: [0%, 50%, 100%]
    measurements:
      clamping_force: {min: 1020.5 kgf, method: Axial force at the apply torque}
    failure_criteria:
      - The screw seizes.
      - The screw turns back by itself when the torque is removed.

analyses:
  thread:
    type: power_screw
    title: Thread efficiency
    source: The torque is the paper's. The dimensions and friction are illustrative.
    lead: 1.25 mm
    pitch_diameter: 8 mm
    torque: 12.5 Nm
    friction: 0.12
