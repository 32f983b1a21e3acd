# yaml-language-server: $schema=../../schema/spec.schema.json
extends: _cylinder.yaml
id: CMC-001
title: {en: "Clutch master cylinder durability, Korea", ko: 클러치 마스터 실린더 내구 시험 (국내)}

tests:
  endurance:
    life:
      # Shares from the paper's Table 6; each road's 95th percentile from its Table 3.
      roads:
        city: {label: {en: City, ko: 시내도로}, share: 42.4%, cycles_per_km: 13.4}
        highway: {label: {en: Highway, ko: 고속도로}, share: 16.8%, cycles_per_km: 2}
        mountain: {label: {en: Mountain, ko: 산악도로}, share: 40.8%, cycles_per_km: 9}
