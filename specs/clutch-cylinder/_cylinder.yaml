# yaml-language-server: $schema=../../schema/spec.schema.json
# The clutch master cylinder in any market. Each market's spec adds its id, title and roads.
extends: ../_document.yaml

part:
  name: {en: Clutch master cylinder, ko: 클러치 마스터 실린더}
scope:
  en: >-
    This procedure shows that the master cylinder of a passenger car's hydraulic clutch lasts
    ${endurance.mileage} in the hands of a demanding driver. It covers wear and fatigue from pedal strokes,
    and not corrosion or heat ageing.
  ko: >-
    이 절차서는 승용차 유압식 클러치의 마스터 실린더가 가혹한 운전자 조건에서 ${endurance.mileage}의 수명을
    만족하는지 확인한다. 페달 작동에 의한 마모와 피로를 다루며, 부식과 열노화는 다루지 않는다.
references:
  - id: doi:10.3795/KSME-A.2009.33.5.521
    title:
      en: >-
        Lee, Hur and others (2009), A Study on Mission Profile and Determination of Durability Test Parameters
        in the Hydraulic Clutch System
      ko: 이상천, 허만대 외 (2009), Hydraulic Clutch System의 Mission Profile 및 내구시험모수 결정에 관한 연구
notes:
  - en: >-
      The mileage, target, risk, shape, sample limit and Korean road data come from the paper. Everything else
      is illustrative: the rig, conditions, limits, steps, dates and FMEA ratings.
    ko: >-
      주행거리, 목표, 위험수준, 형상모수, 시료수 한도와 국내 도로 자료는 논문의 값이다. 그 밖의 시험 장비, 조건,
      한계값, 순서, 일정과 FMEA 평점은 예시이다.
failure_modes:
  - mode: {en: Primary seal wears through, ko: 1차 씰 마모}
    cause: {en: Sliding over the port, ko: 포트부 반복 습동}
    effect: {en: The clutch does not release, ko: 클러치 차단 불량}
    severity: 7
    occurrence: 4
    detection: 5
    test: endurance
  - mode: {en: Body cracks, ko: 몸체 균열}
    cause: {en: Pressure fatigue, ko: 압력 피로}
    effect: {en: Sudden loss of fluid, ko: 급격한 누유}
    severity: 8
    occurrence: 2
    detection: 6
    test: endurance

tests:
  endurance:
    title: {en: Stroke endurance, ko: 작동 내구 시험}
    purpose:
      en: A zero-failure test at service load. One stroke on the rig stands for one pedal stroke on the road.
      ko: 사용 부하에서 실시하는 무고장 시험이다. 시험기의 1회 작동은 실차의 페달 1회 작동에 해당한다.
    life:
      mileage: 200000 km
      source: {en: "Paper, section 4.2", ko: 논문 4.2절}
    target: B10
    consumer_risk: 40%
    weibull_shape:
      value: 3.27
      source: {en: "Field failures; paper, Table 7", ko: "필드 고장 자료, 논문 표 7"}
    samples: {max: 6}
    rig: {stations: 6, frequency: 1 Hz}
    cost: {per_sample: 85, per_rig_hour: 12.5, currency: EUR}

    stage: DV
    responsible: {en: Supplier, ko: 협력사}
    sample_level: {en: Off-tool, ko: 양산 금형품}
    planned: {start: 2027-02-01, end: 2027-03-05}
    preparation:
      en: Take the samples at random from one production lot. Do not rework them, or add grease.
      ko: 시료는 하나의 생산 로트에서 무작위로 채취한다. 재작업하거나 그리스를 추가하지 않는다.
    equipment:
      - name: {en: Stroke rig, ko: 작동 내구 시험기}
        requirement:
          en: One counter for each station, which stops when that station loses pressure
          ko: 스테이션마다 카운터를 갖추고, 압력이 떨어지면 해당 카운터가 정지할 것
      - name: {en: Pressure transducer, ko: 압력 센서}
        requirement: {en: "0 to 60 bar, accurate to 0.5 %", ko: "0~60 bar, 정확도 0.5 %"}
      - name: {en: Displacement gauge, ko: 변위계}
        requirement: {en: Reads to 0.01 mm, ko: 분해능 0.01 mm}
    waveform:
      description:
        en: push the rod through the full stroke against the clutch load, and let it return fully.
        ko: 클러치 부하를 건 상태에서 로드를 전 행정 밀었다가 완전히 복귀시킨다.
    conditions:
      pressure: {label: {en: Peak pressure, ko: 최대 압력}, value: 30 bar, tolerance: 2 bar}
      stroke: {label: {en: Stroke, ko: 행정}, value: 30 mm, tolerance: 0.5 mm}
      temperature: {label: {en: Temperature, ko: 온도}, value: 23 °C, tolerance: 5 °C}
    steps:
      - en: Mount each sample at its installed angle. Fill the circuit with new DOT 4 fluid, and bleed it.
        ko: 각 시료를 실차 장착 각도로 설치한다. 회로에 새 DOT 4 브레이크액을 채우고 공기를 뺀다.
      - en: Make the first inspection before any cycling.
        ko: 작동을 시작하기 전에 첫 번째 점검을 실시한다.
      - en: Set the load so that a full stroke gives ${conditions.pressure}.
        ko: 전 행정에서 압력이 ${conditions.pressure}가 되도록 부하를 설정한다.
      - en: Cycle each sample at ${frequency} for ${test_length}, and stop for each inspection.
        ko: 각 시료를 ${frequency}로 ${test_length} 작동시키고, 점검 시점마다 정지한다.
      - en: Check the fluid level and the peak pressure every working day. Log any top-up as an incident.
        ko: 근무일마다 액량과 최대 압력을 확인한다. 액을 보충하면 특이사항 기록에 적는다.
      - en: After the final measurements, take each sample apart, and photograph the seals and the bore.
        ko: 최종 측정 후 각 시료를 분해하여 씰과 내경을 촬영한다.
    inspections: [0%, 25%, 50%, 75%, 100%]
    measurements:
      pressure_drop:
        label: {en: Pressure drop, ko: 압력 강하}
        max: 1.5 bar
        method: {en: Hold the peak pressure for 30 s, ko: 최대 압력에서 30초 유지}
      free_travel:
        label: {en: Free travel, ko: 무효 행정}
        min: 0.5 mm
        max: 2.5 mm
        method: {en: Rod travel until the pressure reaches 1 bar, ko: 압력이 1 bar가 될 때까지의 로드 행정}
    failure_criteria:
      - {en: Fluid leaks to the outside., ko: 외부 누유가 있다.}
      - {en: The piston sticks or does not return fully., ko: 피스톤이 고착되거나 완전히 복귀하지 않는다.}
      - {en: Any part is cracked., ko: 부품에 균열이 있다.}
