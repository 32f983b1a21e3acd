# The first release built the blank sheet beside this spec.
format: 1
id: S
title: Example
tests:
  t:
    life: {period: 2 years, cycles_per_day: 160}
    target: B10
    confidence: 90%
    weibull_shape: 2
    samples: 2
    acceleration:
      torque: {model: inverse_power, exponent: 5, field: 1000 Nm, test: 2000 Nm}
      heat: {model: arrhenius, activation_energy: 0.5 eV, field: 40 °C, test: 60 °C}
