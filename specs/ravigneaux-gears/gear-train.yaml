# yaml-language-server: $schema=../../schema/spec.schema.json
extends: ../_document.yaml
id: RGT-001
title: Ravigneaux gear train, pitting life

part:
  name: Ravigneaux set of a four-speed automatic transmission
scope: >-
  This analysis gives the pitting life of each gear and of the train, in each range and over a duty mix.
  It does not cover tooth breakage, scoring or bearings.
references:
  - title: Kim, Kim, Kang and Yang, A Study on the Reliability and Life of the Ravigneaux Planetary Gear Train
notes:
  - >-
    The paper's absolute lives cannot be reproduced from its inputs, and neither can its finding that fourth is
    the weakest range. Its finding that the annulus is oversized can.

analyses:
  train:
    type: gear_train
    title: Pitting life
    source: The gear data are from the paper's Table 4. The duty mix is illustrative.
    layout: ravigneaux
    input_torque: 24.5 kgf·m
    input_speed: 3500 rpm
    planets: 3
    module: 2.5 mm
    pressure_angle: 15 deg
    material_constant: 135 MPa
    load_life_exponent: 4.3
    weibull_shape: 2.5
    gears:
      forward_sun: {teeth: 26, width: 18 mm}
      reverse_sun: {teeth: 34, width: 11.8 mm}
      short_pinion: {teeth: 22, width: 17.6 mm}
      long_pinion: {teeth: 20, width: 31.1 mm}
      annulus: {teeth: 74, width: 27.3 mm}
    duty:
      tyre_radius: 0.3 m
      final_drive: 4
      ranges:
        first: {share: 2%, input_torque: 170 Nm}
        second: {share: 8%, input_torque: 150 Nm}
        third: 25%
        fourth: {share: 64.9%, input_torque: 130 Nm}
        reverse: {share: 0.1%, input_torque: 120 Nm}
