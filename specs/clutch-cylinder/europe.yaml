# yaml-language-server: $schema=../../schema/spec.schema.json
extends: _cylinder.yaml
id: CMC-002
title: {en: "Clutch master cylinder durability, Europe", ko: 클러치 마스터 실린더 내구 시험 (유럽)}

tests:
  endurance:
    life:
      # The paper gives 5.40 cycles per km for Europe, but neither its road shares nor its log.
      # These shares are illustrative, and the log is synthetic.
      roads:
        city: {label: {en: City, ko: 시내도로}, share: 25%}
        highway: {label: {en: Highway, ko: 고속도로}, share: 55%}
        mountain: {label: {en: Mountain, ko: 산악도로}, share: 20%}
      field_data: {file: synthetic-road-trial.csv, value: presses, by: road, percentile: 95}
    notes:
      - en: The road shares are illustrative, and the road-trial log is synthetic.
        ko: 도로 비율은 예시이며, 실차 주행 기록은 합성 자료이다.
