# yaml-language-server: $schema=spec.schema.json
#
# A starter spec with illustrative values. Write inputs only: Bogey derives the rest.
#   bogey plan .     shows the test and how it was derived
#   bogey build .    writes the procedure and the test sheet to build/
format: 1
id: PART-001
revision: A
title: Pedal pivot durability

part:
  name: Pedal pivot
scope: Wear and fatigue of the pedal pivot over the life of the vehicle.

tests:
  endurance:
    # Other forms: {cycles}, {hours}, {period, cycles_per_day}, {mileage, roads}, {mileage, spectrum}
    life:
      mileage: 200000 km
      cycles_per_km: 5
    target: B10           # or B1, R97, mean, characteristic
    confidence: 90%
    weibull_shape: 2      # or {fit: lives.csv}
    samples: {max: 6}     # or a fixed number
    rig:
      stations: 6
      frequency: 2 Hz
    acceleration:
      force:
        model: inverse_power    # or arrhenius, coffin_manson, peck
        exponent: 3
        field: 200 N
        test: 300 N
        tolerance: 2%
        limit: 500 N
    round_up_to: 1000

    conditions:
      temperature: {value: 23 °C, tolerance: 5 °C}
    steps:
      - Mount each sample as it is mounted in the vehicle.
      # Cite a derived value by name, so that nobody types one.
      - Cycle the pedal at ${stresses.force.test} for ${test_length}.
      - Take each sample apart, and look for cracks.
    inspections: [0%, 50%, 100%]
    measurements:
      side_play: {max: 1.5 mm, method: Dial gauge at the pad}
    failure_criteria:
      - Any crack that the naked eye can see.
