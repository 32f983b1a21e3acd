# yaml-language-server: $schema=../../schema/spec.schema.json
# The paper's redesign. To see what it does: bogey diff gear-train.yaml narrow-annulus.yaml
extends: gear-train.yaml
id: RGT-002
title: Ravigneaux gear train with a narrow annulus, pitting life

analyses:
  train:
    gears:
      annulus: {width: 19 mm}
