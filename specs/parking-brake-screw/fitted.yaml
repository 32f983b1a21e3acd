# yaml-language-server: $schema=../../schema/spec.schema.json
extends: as-published.yaml
id: EPB-002
title: Parking-brake screw, planned from test data

tests:
  endurance:
    weibull_shape: {value: null, fit: lives.csv, source: "Fit to the paper's Table 4"}
    waive:
      few-failures: One failure is all that the paper has, and the paper plans its own test from it.
    notes:
      - The paper rounds the fitted shape to 2.0. This procedure keeps it unrounded, so it is a little shorter.
