# Korean, model-made: the procedure.
"A fit rests on fewer than three failures": "고장 3개 미만으로 추정함"
"A measurement is outside its limits. A value exactly on a limit is inside.":
  "측정값이 한계를 벗어난다. 한계값과 같은 값은 만족으로 본다."
"A part exactly on target": "목표를 정확히 만족하는 부품"
"A part that only just meets the requirement can well fail the test. A design needs margin to pass:":
  "요구수명을 겨우 만족하는 부품은 시험에 불합격하기 쉽다. 합격하려면 설계에 여유가 있어야 한다:"
"A sample has failed when any of these holds:": "다음 중 하나라도 해당하면 고장으로 본다:"
"A spectrum row's cycles differ from its speed × time": "부하스펙트럼의 사이클이 회전속도 × 시간과 다름"
"Accepted warnings": "검토 후 수용한 경고"
"All in series": "전체 (직렬)"
"All pass": "전수 합격"
"All {samples} samples reach {bogey} without a failure": "시료 {samples}개 모두 고장 없이 {bogey}에 도달"
"An acceleration factor is not above 1": "가속계수가 1 이하임"
"Appendix {letter}. Derivation: {test}": "부록 {letter}. 산출 근거: {test}"
"Assumed": "가정값"
"Assumption": "가정"
"At": "시점"
"at least {low}": "{low} 이상"
"At most {failures} of the {samples} samples {failures:fails|fail} before {bogey}, and the rest reach it":
  "시료 {samples}개 중 {bogey} 도달 전 고장이 {failures}개 이하이고 나머지는 모두 도달"
"at most {high}": "{high} 이하"
"Author": "작성자"
"Both samples reach {bogey} without a failure": "시료 2개 모두 고장 없이 {bogey}에 도달"
"Carries {load} without failure": "고장 없이 {load} 지지"
"Chance of passing": "합격 확률"
"Chance of passing (%)": "합격 확률 (%)"
"Chance of passing against the part's true life": "실제 수명에 따른 합격 확률"
"Check each sample against the failure criteria, and enter the results in the test sheet.":
  "각 시료를 고장 판정 기준에 따라 확인하고 결과를 시험 기록지에 적는다."
"Check every sample against the failure criteria after the load is released, and record the result in the test sheet.":
  "하중을 제거한 뒤 모든 시료를 고장 판정 기준에 따라 점검하고 결과를 시험 기록지에 적는다."
"Check every sample against the failure criteria at these points, and record the result in the test sheet:":
  "다음 시점에 모든 시료를 고장 판정 기준에 따라 점검하고 결과를 시험 기록지에 적는다:"
"Check that each sample is undamaged, and mount it as it is mounted in service.":
  "각 시료에 손상이 없는지 확인하고 실제 사용 상태와 같이 설치한다."
"Condition": "조건"
"cycles": "회"
"cycles/km": "회/km"
"days": "일"
"Cycles and damage by load: {stress}": "부하별 사이클과 손상: {stress}"
"Design analysis": "설계 해석서"
"Each of these plans demonstrates the same requirement. Use one only with the customer's agreement:":
  "다음 계획은 모두 같은 요구사항을 입증한다. 고객이 동의한 경우에만 사용한다:"
"Equivalent plans": "동등한 시험 계획"
"Fail": "불합격"
"Figure {index}. {caption}": "그림 {index}. {caption}"
"Fit of the exponent: {stress}": "가속지수의 추정: {stress}"
"Fit of the Weibull shape": "형상모수의 추정"
"For each failure: where it is, how it looks, and its likely cause.": "각 고장의 위치, 형태와 추정 원인."
"{hours} for each sample; {days} in {batches} batches on {stations} {stations:station|stations}, {daily} a day":
  "시료당 {hours}, 스테이션 {stations}개에서 {batches}회로 나누어 하루 {daily} 가동 시 {days}"
"{hours} for each sample; {days} with all running at once, {daily} a day":
  "시료당 {hours}, 모든 시료를 동시에 하루 {daily} 가동 시 {days}"
"If an assumption is wrong by a fifth, a pass gives this confidence:":
  "가정이 20 % 틀렸을 때 합격이 보증하는 신뢰수준은 다음과 같다:"
"Incomplete": "미완료"
"Interruptions, rig faults and failures": "시험 중단, 장비 이상과 고장 시 조치"
"It breaks, or no longer performs its function.": "파손되었거나 기능을 수행하지 못한다."
"Keep {spares} more as {spares:a spare|spares}, for use only after a rig fault.":
  "장비 이상이 있을 때에만 사용할 예비 시료 {spares}개를 따로 준비한다."
"Limits": "한계값"
"Load ({unit})": "부하 ({unit})"
"Load each sample to": "시료당 인가 하중"
"load ratio R = {ratio}": "하중비 R = {ratio}"
"{low} to {high}": "{low} ~ {high}"
"Mark each sample, and enter its serial number in the test sheet before it starts.":
  "시험 전에 각 시료에 식별 표시를 하고 일련번호를 시험 기록지에 적는다."
"Measure at each inspection:": "점검할 때마다 다음을 측정한다:"
"Measurement": "측정 항목"
"minimum": "이상"
"{name} of at least {life}, with {confidence} confidence": "신뢰수준 {confidence}에서 {name} {life} 이상"
"Neither holds yet.": "아직 어느 쪽에도 해당하지 않는다."
"no": "아니요"
"One cycle: {description}": "1 사이클: {description}"
"Pass": "합격"
"Passes when": "합격 기준"
"(plus {spares} {spares:spare|spares})": "(예비 {spares}개 별도)"
"Raise the load steadily to {bogey}, and then release it.": "하중을 {bogey}까지 서서히 올린 뒤 제거한다."
"record only": "기록만 함"
"record only, in {unit}": "기록만 함 ({unit})"
"Reliability (%)": "신뢰도 (%)"
"Risk": "위험"
"Run each sample to": "시료당 시험시간"
"Run each sample to {bogey}, and stop for each inspection.": "각 시료를 {bogey}까지 시험하고, 점검 시점마다 정지한다."
"Sample level: {level}.": "시료 수준: {level}."
"{shape} wave": "{shape}파"
"Share (%)": "비율 (%)"
"Share of the test": "시험 진행률"
"{share} reliability at {life}, with {confidence} confidence":
  "신뢰수준 {confidence}에서 {life}의 신뢰도 {share}"
"Shortest length": "최소 시험시간"
"Shortest test length against the number of samples": "시료수에 따른 최소 시험시간"
"sine": "정현"
"square": "사각"
"Stop the sample, and record what it reached and how it failed. If the moment is unknown, record the last value at which it was known to be sound. Photograph it, and keep it unrepaired. Do not replace it. Tell the customer within one working day, and let the other samples run on.":
  "시료를 멈추고 도달값과 고장 상태를 기록한다. 고장 시점을 알 수 없으면 정상임을 마지막으로 확인한 값을 기록한다. 사진을 찍고 수리하지 않은 채 보관하며, 다른 시료로 교체하지 않는다. 1 근무일 이내에 고객에게 알리고 나머지 시료는 계속 시험한다."
"{target} life": "{target} 수명"
"Test procedure": "시험 절차서"
"Test {samples} {samples:sample|samples}.": "시료 {samples}개를 시험한다."
"The acceleration factor is above 100": "가속계수가 100을 넘음"
"The equipment used, with its calibration certificates.": "사용한 장비와 교정 성적서."
"The first {shown} of {rows} rows. All of them count in the result.":
  "전체 {rows}행 중 처음 {shown}행이다. 계산에는 모든 행을 사용하였다."
"The load of normal service, without acceleration": "가속하지 않은 사용조건의 부하"
"The sample reaches {bogey} without a failure": "시료가 고장 없이 {bogey}에 도달"
"The shape differs from that of the allocation": "형상모수가 배분에 사용한 값과 다름"
"The signatures confirm that the tests followed this procedure, and that the incident log holds every deviation:":
  "이 절차서에 따라 시험하였으며 모든 변경 사항을 특이사항 기록에 적었음을 서명으로 확인한다:"
"The spectrum's peak is above the test load": "부하스펙트럼의 최대값이 시험 부하보다 큼"
"The test has not failed, and {samples} samples have each reached {bogey} or failed.":
  "불합격이 아니고, 시료 {samples}개가 각각 {bogey}에 도달했거나 고장났다."
"The test has not failed, and {samples} {samples:sample has|samples have} reached {bogey}.":
  "불합격이 아니고, 시료 {samples}개가 {bogey}에 도달했다."
"The test sheet, filled in, as the original Excel file. List every sample that was started, spares included.":
  "작성한 시험 기록지의 Excel 원본. 예비 시료를 포함하여 시험을 시작한 모든 시료를 적는다."
"This procedure": "이 절차서"
"trapezoid": "사다리꼴"
"triangle": "삼각"
"True": "실제값"
"True life as a multiple of the required life": "요구수명에 대한 실제 수명의 배수"
"Value": "값"
"W is the basis load, k the factor on it, and n the number of parts that share it.":
  "W는 기준 하중, k는 하중 계수, n은 하중을 분담하는 부품 수이다."
"Warning": "경고"
"What to do": "조치"
"What to do: {test}": "시험 요약: {test}"
"What to report": "보고 사항"
"When": "조건"
"yes": "예"
"Rules for all tests": "모든 시험의 공통 규칙"
"Each test has a box that says what to do. These rules hold for every test, unless its own section says otherwise.":
  "시험마다 할 일을 적은 시험 요약표가 있다. 해당 시험의 절에서 달리 정하지 않는 한 이 규칙을 모든 시험에 적용한다."
"Stage: {stage}.": "단계: {stage}."
"Enter the part number and revision that you test.": "시험하는 부품의 품번과 개정 번호를 적는다."
"Keep the spares, and use one only after a rig fault.":
  "예비 시료는 따로 보관하고 장비 이상이 있을 때에만 사용한다."
"General steps": "공통 시험 순서"
"Follow these where a test has no numbered steps of its own:":
  "번호를 매긴 시험 순서가 따로 없는 시험은 다음을 따른다:"
"Check that each sample is undamaged. Where it goes on a rig or into a chamber, mount it as it is mounted in service.":
  "각 시료에 손상이 없는지 확인한다. 시험기나 챔버에 넣을 때에는 실제 사용 상태와 같이 설치한다."
"Set the test conditions, and verify them with calibrated instruments.":
  "시험 조건을 설정하고 교정된 계측기로 확인한다."
"Take each sample to the length or load in the box, if there is one. Stop for each inspection.":
  "요약표에 시험시간이나 하중이 있으면 각 시료를 그 값까지 시험한다. 점검 시점마다 정지한다."
"Inspections and failures": "점검과 고장 판정"
"Inspect every sample at the end of each test, and at any other point that the test lists. Record each inspection in the test sheet.":
  "각 시험이 끝날 때와 그 시험에서 정한 시점마다 모든 시료를 점검한다. 점검 결과는 매번 시험 기록지에 적는다."
"It shows one of the test's failure criteria.": "그 시험의 고장 판정 기준 중 하나에 해당한다."
"In a test that lists no failure criteria: it breaks, or no longer performs its function.":
  "고장 판정 기준이 따로 없는 시험에서 파손되었거나 기능을 수행하지 못한다."
"A reading has changed by more than its limit. Enter the readings themselves: the change is computed.":
  "측정값의 변화량이 한계를 넘는다. 변화량은 자동으로 계산되므로 측정값을 그대로 적는다."
"More samples fail than the test's box allows. Spares and extra samples count too.":
  "고장난 시료가 요약표의 허용 수를 넘는다. 예비 시료와 추가 시료도 포함한다."
"The test has not failed, and all the samples that its box asks for have finished or failed.":
  "불합격이 아니고, 요약표에서 정한 수의 시료가 각각 완료되었거나 고장났다."
"Any sample fails. Spares and extra samples count too.":
  "고장난 시료가 하나라도 있다. 예비 시료와 추가 시료도 포함한다."
"The test has not failed, and all the samples that its box asks for have finished.":
  "불합격이 아니고, 요약표에서 정한 수의 시료가 모두 완료되었다."
"A sample has finished when it has reached the length or load, and you have entered its whole final inspection.":
  "시험시간이나 하중에 도달하고 최종 점검을 빠짐없이 기록한 시료를 완료로 본다."
"Inspect every sample when it gets there. A fault that you find then is a failure. If you run it on after a clean inspection, a later fault does not count.":
  "도달한 시료는 그 시점에서 점검한다. 이때 발견한 결함은 고장이다. 이 점검에서 이상이 없었던 시료를 더 시험하다 생긴 결함은 고장으로 세지 않는다."
"Inspect every sample when it reaches the length. A fault that you find then is a failure. If you run it on after a clean inspection, a later fault does not count.":
  "시험시간에 도달한 시료는 그 시점에서 점검한다. 이때 발견한 결함은 고장이다. 이 점검에서 이상이 없었던 시료를 더 시험하다 생긴 결함은 고장으로 세지 않는다."
"The count of samples is for the smallest sequence. Each sequence needs all of its own parts: {sequences}.":
  "시료수는 가장 작은 시퀀스 기준이다. 각 시퀀스는 자기 시료 전부를 시험해야 한다: {sequences}."
"Notes (they change no requirement)": "비고 (요구사항을 바꾸지 않음)"
"The same parts go through the runs of a sequence, in its order. Each part keeps its number throughout. A part that fails goes no further, and is not replaced. A spare is only for use after a rig fault, and starts from the first run.":
  "한 시퀀스의 시험은 같은 시료로 정해진 순서대로 실시한다. 시료 번호는 끝까지 유지한다. 고장난 시료는 다음 시험에 투입하지 않으며 교체하지 않는다. 예비 시료는 장비 이상이 있을 때에만 사용하며 첫 시험부터 시작한다."
"Spares: {spares}.": "예비 시료: {spares}."
"Date of issue": "발행일"
"The plan: {runs} {runs:run|runs} on {parts} {parts:part|parts}, spares not counted":
  "시험 계획: 시험 {runs}건, 시료 {parts}개(예비 시료 제외)"
"Run": "시험 번호"
"Sequence": "시퀀스"
"If the rig overstressed or damaged a sample, stop that sample, set its status to Rig fault, and keep it. It has neither passed nor failed. Start a spare from zero, on its own row of the test sheet.":
  "장비가 시료에 과도한 스트레스나 손상을 주었으면 그 시료를 멈추고 상태를 '장비 이상'으로 기록한 뒤 보관한다. 이 시료는 합격도 고장도 아니다. 예비 시료를 기록지의 별도 행에 적고 처음부터 시험한다."
"Enter the date, the length reached and the cause in the incident log. Restore the test conditions, and go on from that length. Do not count what ran outside the tolerances.":
  "일자, 도달값과 원인을 특이사항 기록에 적는다. 시험 조건을 복구한 뒤 그 도달값부터 이어서 시험한다. 허용차를 벗어나 가동한 부분은 산입하지 않는다."
"Any change to the samples, the test conditions or the length needs the customer's written agreement first.":
  "시료, 시험 조건 또는 시험시간을 바꾸려면 먼저 고객의 서면 동의를 받아야 한다."
"Records that show that the test conditions stayed within tolerance. Enter their lowest and highest actual values in the test sheet.":
  "시험 조건이 허용차 이내였음을 보이는 기록. 실제 최저값과 최고값은 시험 기록지에 적는다."
"Photographs of the set-up, and of each sample before and after the test. List their file names in the test sheet.":
  "시험 설치 상태와 각 시료의 시험 전후 사진. 파일 이름은 시험 기록지에 적는다."
"Run each sample to {bogey}.": "각 시료를 {bogey}까지 시험한다."
"Follow the general steps.": "공통 시험 순서를 따른다."
"Failures are expected in this test. Enter every sample that ran, also one that you stopped before it failed. Watch the samples closely: if you find a fault only at an inspection, that sample's life counts only up to the inspection before. The customer computes the bound from the returned sheet.":
  "이 시험에서는 고장이 나는 것이 정상이다. 고장 전에 멈춘 시료를 포함하여 시험한 모든 시료를 적는다. 시료를 계속 감시한다. 점검 때에야 결함을 발견하면 그 시료의 수명은 직전 점검까지만 인정된다. 신뢰 하한은 회신된 기록지로 고객이 계산한다."
"{test} ({count:run|runs} {numbers})": "{test} ({count:시험|시험} {numbers})"
