# Korean, model-made: phrases that only house templates copied from an earlier release still use.
"A sample that fails only after reaching {bogey} has survived. A fault found at the final inspection arose before it, and so counts as a failure: record it in the inspection grid.":
  "{bogey}에 도달한 뒤에 고장난 시료는 무고장으로 본다. 최종 점검에서 발견한 결함은 그 전에 생긴 것이므로 고장으로 보며, 점검표에 기록한다."
"Any sample fails before {bogey}. Spares and extra samples count too.":
  "{bogey} 도달 전에 고장난 시료가 있다. 예비 시료와 추가 시료도 포함한다."
"More than {failures} {failures:sample fails|samples fail} before {bogey}. Spares and extra samples count too.":
  "{bogey} 도달 전에 고장난 시료가 {failures}개를 넘는다. 예비 시료와 추가 시료도 포함한다."
"Lives follow a Weibull distribution whose shape is taken as known. C is the confidence, n the number of samples, c the number of allowed failures, and p the share that may fail within the required life.":
  "수명은 형상모수가 알려진 와이블 분포를 따른다고 가정한다. C는 신뢰수준, n은 시료수, c는 허용 고장수, p는 요구수명 이내에 허용되는 고장 비율이다."
"Failures are expected in this test. Enter every sample that ran: one that stopped without failing counts as a suspension. A fault found at an inspection counts as a failure at the last clean one. The customer computes the bound from the returned sheet.":
  "이 시험에서는 고장이 예정되어 있다. 시험한 시료는 모두 기록하며, 고장 없이 멈춘 시료는 관측중단으로 처리한다. 검사에서 발견된 결함은 마지막으로 이상이 없던 검사 시점의 고장으로 본다. 신뢰하한은 회신된 기록지로 고객이 계산한다."
"Any change to the samples, the load or the length needs the customer's written agreement first.":
  "시료, 부하 또는 시험시간을 바꾸려면 먼저 고객의 서면 동의를 받아야 한다."
"Enter the time, the count and the cause in the incident log. Restore the test conditions, and go on from the count already reached. Running outside the tolerances does not count.":
  "시각, 횟수와 원인을 특이사항 기록에 적는다. 시험 조건을 복구한 뒤 이미 도달한 횟수부터 이어서 시험한다. 허용차를 벗어나 가동한 횟수는 산입하지 않는다."
"If the rig overloaded or damaged a sample, stop that sample, set its status to Rig fault, and keep it. It is a suspension, neither a failure nor a survivor. Start a spare from zero, on its own row of the test sheet.":
  "장비가 시료에 과부하나 손상을 주었으면 그 시료를 멈추고 상태를 '장비 이상'으로 기록한 뒤 보관한다. 이 시료는 고장도 무고장도 아닌 관측중단으로 처리한다. 예비 시료를 기록지의 별도 행에 적고 처음부터 시험한다."
"Photographs of the set-up, and of each sample before and after the test.":
  "시험 설치 상태와 각 시료의 시험 전후 사진."
"Records that show the load and the conditions stayed within tolerance.":
  "부하와 시험 조건이 허용차 이내였음을 보이는 기록."
"Set the load and the conditions, and verify them with calibrated instruments.":
  "부하와 시험 조건을 설정하고 교정된 계측기로 확인한다."
"The plan: {tests} tests on {parts} parts, spares not counted":
  "시험 계획: 시험 {tests}건, 시료 {parts}개(예비 시료 제외)"
"Sequence and step": "시퀀스와 순서"
"The same parts go through the tests of a sequence, in its order. Each part keeps its number throughout. A part that fails goes no further, and is not replaced. A spare starts from the first step.":
  "한 시퀀스의 시험은 같은 시료로 정해진 순서대로 실시한다. 시료 번호는 끝까지 유지한다. 고장난 시료는 다음 시험에 투입하지 않으며 교체하지 않는다. 예비 시료는 첫 시험부터 시작한다."
"A reading has moved too far from that sample's first. Enter the readings themselves: the change is computed.":
  "측정값이 그 시료의 첫 측정값에서 허용 범위보다 많이 변했다. 변화량은 자동으로 계산되므로 측정값을 그대로 입력한다."
"A fault found at an inspection arose after the last clean one: it is a failure, unless that one was at or past the end.":
  "점검에서 발견한 결함은 마지막 정상 점검 이후에 생긴 것이므로, 그 정상 점검이 시험 종료 시점 이후가 아니면 고장으로 본다."
"That count is for the smallest sequence. Each sequence needs all of its own parts: {sequences}.":
  "이 수량은 가장 작은 시퀀스 기준이다. 각 시퀀스는 자기 시료 전부를 시험해야 한다: {sequences}."
"All tests in one workbook:": "전체 시험을 정리한 통합 문서:"
"Load: {load}.": "부하: {load}."
"Count or load": "횟수 또는 하중"
