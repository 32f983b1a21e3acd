# Korean, model-made: the confidence of a life test, tests to failure, and fits.
"Lives follow a lognormal distribution whose σ, the deviation of ln life, is taken as known. Φ is the standard normal distribution.":
  "수명은 대수정규분포를 따르며, ln 수명의 표준편차 σ는 알려진 값으로 본다. Φ는 표준정규분포이다."
"Lives follow a Weibull distribution whose shape is taken as known.":
  "수명은 와이블 분포를 따르며, 형상모수는 알려진 값으로 본다."
"C is the confidence, n the number of samples, c the number of allowed failures, and p the share that may fail within the required life.":
  "C는 신뢰수준, n은 시료 수, c는 허용 고장 수, p는 요구수명 내에 고장이 허용되는 비율이다."
"The formula for the length takes its inputs and its method as exact. The effective confidence does not: it is the chance that a part which only just reaches the required life fails this test.":
  "시험시간의 식은 입력값과 계산 방법이 정확하다고 본다. 실효 신뢰수준은 그렇게 보지 않으며, 요구수명을 겨우 만족하는 부품이 이 시험에 불합격할 확률이다."
"The test is lengthened until that is the stated confidence.": "이 값이 명시된 신뢰수준이 될 때까지 시험을 연장하였다."
"A predecessor's samples, which all survived, count as part of the evidence. Their weight says how far they speak for this part. They count only while no sample of this test has failed.":
  "모두 고장 없이 시험을 마친 선행 제품의 시료를 근거의 일부로 반영한다. 가중치는 그 결과가 이 부품을 대표하는 정도이다. 이 시험의 시료에 고장이 없을 때에만 반영한다."
"Probability plot at the test load. The requirement is met where the solid line lies to the right.":
  "시험 부하에서의 확률지. 실선이 오른쪽에 있으면 요구사항을 만족한다."
"Accepting a failed test on its running time is a second chance, which the plan did not count on. Such a pass gives as little as {extended} confidence, where the requirement states {stated}.":
  "불합격한 시험을 누적 시험량으로 인정하는 것은 계획에 없던 두 번째 기회이다. 요구 신뢰수준은 {stated}이지만, 이러한 합격의 신뢰수준은 {extended}까지 낮아진다."
"{claim}, if the fitted values are exact": "{claim} (추정값이 정확하다고 볼 때)"
"{claim}; {chance} allowing for their uncertainty": "{claim}; 추정의 불확실성을 반영하면 {chance}"
"The least that the producer's risk allows": "생산자 위험이 허용하는 최솟값"
"{claim}. This counts a predecessor's results; the test alone gives {alone}":
  "{claim}. 선행 제품의 결과를 포함한 값이며, 이 시험만으로는 {alone}"
"The exact binomial, averaged over the values that the fitted data allow":
  "정확한 이항분포를, 수명 데이터가 허용하는 값들에 대해 평균"
"{claim} as calculated. The true confidence may be far lower: a fit rests on too few failures to tell":
  "{claim} (계산값). 추정에 쓰인 고장이 너무 적어, 실제 신뢰수준은 훨씬 낮을 수 있음"
"the χ² formula is only an approximation": "χ² 식은 근사식임"
"Effective confidence": "실효 신뢰수준"
"Confidence without the prior": "사전 정보를 제외한 신뢰수준"
"This test's samples alone": "이 시험의 시료만 반영"
"the Weibull shape and the exponent are only estimates from earlier tests":
  "형상모수와 지수가 이전 시험에서 얻은 추정값임"
"the exponent is only an estimate from earlier tests": "지수가 이전 시험에서 얻은 추정값임"
"the Weibull shape is only an estimate from earlier tests": "형상모수가 이전 시험에서 얻은 추정값임"
"{claim} as calculated. A pass in fact gives {effective} confidence, because {doubts}":
  "{claim} (계산값). 합격 시 실제 신뢰수준은 {effective} (사유: {doubts})"
"effective confidence unknown": "실효 신뢰수준 알 수 없음"
"{chance} by this test alone": "이 시험만으로는 {chance}"
"in fact {chance}": "실제 {chance}"
"Length before calibration": "보정 전 시험시간"
"Chance that a part with {multiple} × the required life fails": "수명이 요구수명의 {multiple}배인 부품이 불합격할 확률"
"At most {most} is allowed": "허용 한도 {most}"
"Lognormal distribution": "대수정규분포"
"Prior: samples that survived": "사전 정보: 무고장 시료 수"
"Prior: length at field stress": "사전 정보: 필드 스트레스에서의 길이"
"Prior: weight": "사전 정보: 가중치"
"Prior: cumulative hazard credited": "사전 정보: 인정되는 누적 고장률"
"Beyer and Lauster": "Beyer-Lauster 방법"
"Solved so that a pass gives the stated confidence": "합격 시 명시된 신뢰수준이 되도록 수치적으로 구함"
"Calibration factor": "보정 계수"
"Calibration": "신뢰수준 보정"
"Solved from the test and the prior together, and rounded down": "시험과 사전 정보를 합하여 수치적으로 구하고 내림"
"Prior: this test's portion of that": "사전 정보: 그중 이 시험의 분담분"
"The test supplies at least 1 % of the evidence": "시험이 근거의 1 % 이상을 담당"
"A part with {multiple} × the required life fails this test {risk} of the time, where {most} is allowed.":
  "수명이 요구수명의 {multiple}배인 부품이 이 시험에 불합격할 확률은 {risk}이며, 허용 한도는 {most}이다."
"Lognormal σ": "대수정규 σ"
"Producer's risk": "생산자 위험"
"Prior": "사전 정보"
"Life multiple": "수명 배수"
"Run each sample to {bogey}. Stop it as soon as it fails, and note the exact length.":
  "각 시료를 {bogey}까지 시험한다. 고장 나면 즉시 멈추고 그때의 시험량을 정확히 기록한다."
"Check each sample before it starts. Then watch it against the failure criteria, so that its life is known exactly.":
  "시작 전에 각 시료를 점검한다. 이후 고장 판정 기준에 따라 감시하여 수명을 정확히 파악한다."
"Lives are taken to follow a Weibull distribution. No shape is assumed: it is fitted to the samples of this test.":
  "수명은 와이블 분포를 따른다고 가정한다. 형상모수는 가정하지 않고 이 시험의 시료로부터 추정한다."
"Not all {samples} samples have finished, or too few have failed.":
  "시료 {samples}개가 모두 끝나지 않았거나 고장 수가 부족하다."
"The lower confidence bound on the life, from a Weibull fit to all samples, reaches the required life.":
  "전체 시료의 와이블 추정으로 구한 수명의 신뢰하한이 요구수명 이상이다."
"That bound is short of the required life.": "그 신뢰하한이 요구수명에 미치지 못한다."
"At least {failures} of the {samples} samples fail, and the lives on the rig show: {claim}":
  "시료 {samples}개 중 {failures}개 이상이 고장 나고, 시험 부하에서의 수명이 다음을 입증: {claim}"
"Accelerated test to failure": "가속 고장수명 시험"
"Test to failure": "고장수명 시험"
"failure, or {length} at most": "고장 시(최대 {length})"
"failure": "고장 시"
"Failures needed": "필요 고장수"
"Required life on the rig": "시험 부하에서의 요구수명"
"Survivors stop here": "미고장 시료의 시험 종료 시점"
"The demonstrated life is the one-sided lower bound from a Weibull fit to these samples, by Lawless's conditional method, in field units. It allows for the uncertain shape, and it decides the verdict.":
  "입증 수명은 이 시료들의 와이블 추정에서 Lawless의 조건부 방법으로 구한 단측 신뢰하한을 필드 단위로 나타낸 것이다. 형상모수의 불확실성을 반영하며, 이 값으로 판정한다."
"Weibull plot at the test load. The test passes where the dashed line lies right of the diamond.":
  "시험 부하에서의 와이블 확률지. 점선이 마름모의 오른쪽에 있으면 합격이다."
"{count} failures give a lower bound of {bound}, short of {life}":
  "고장 {count}개로 구한 신뢰하한 {bound}, 요구수명 {life}에 미달"
"{failures} {failures:failure|failures}, with {least} needed; {finished} finished, with {samples} planned":
  "고장 {failures}개(필요 {least}개), 완료 {finished}개(계획 {samples}개)"
"With the customer's agreement: run survivors on, or add samples, until {count} more {count:has|have} failed.":
  "고객 동의 필요: 고장이 {count}개 더 나올 때까지 미고장 시료를 계속 시험하거나 시료를 추가한다."
"The best estimate reaches the required life, and more failures would narrow the bound. Adding samples after a fail needs the customer's agreement, and gives less than the stated confidence.":
  "점추정값은 요구수명 이상이며, 고장 데이터가 늘면 신뢰구간이 좁아진다. 불합격 후의 시료 추가는 고객 동의가 필요하고, 신뢰수준은 명시된 값보다 낮아진다."
"Allowing for the fitted exponent, this pass does not give the stated confidence.":
  "추정한 지수의 불확실성을 반영하면 이 합격은 명시된 신뢰수준에 미치지 못한다."
"Weibull plot at the test load. The test passes where the bound lies right of the requirement.":
  "시험 부하에서의 와이블 확률지. 신뢰하한이 요구수명의 오른쪽에 있으면 합격이다."
"{count} failures give a lower bound of {bound}, which reaches {life}":
  "고장 {count}개로 구한 신뢰하한 {bound}, 요구수명 {life} 충족"
"Sample {names} failed before it was ever seen sound, so no life can be shown":
  "시료 {names}: 정상 상태가 확인되기 전에 고장 나서 수명을 입증할 수 없음"
"Enter the exact length at which each sample failed, or run another sample to failure.":
  "각 시료가 고장 난 정확한 시험량을 기록하거나, 시료 하나를 더 고장 시까지 시험한다."
"To finish as planned, complete {count} more {count:sample|samples}.":
  "계획대로 마치려면 시료 {count}개를 더 완료한다."
"The fitted shape is {shape}, and the best estimate of the life is {life}.":
  "추정한 형상모수는 {shape}이고, 수명의 점추정값은 {life}이다."
"Lower bound, {level}": "{level} 신뢰하한"
"The failures all have the same life, so they give no Weibull shape": "고장 수명이 모두 같아 형상모수를 구할 수 없음"
"Even the best estimate is short of the required life, so more samples are unlikely to help.":
  "점추정값도 요구수명에 미치지 못하므로 시료를 늘려도 합격하기 어렵다."
"Exponential fit, on Weibull paper": "와이블 확률지에 나타낸 지수분포 추정"
"Weibull probability plot of competing failure modes": "경쟁 고장모드의 와이블 확률지"
"Lognormal probability plot": "대수정규 확률지"
"Fit, σ = {sigma}": "추정, σ = {sigma}"
"The whole part": "부품 전체"
"All failures": "전체 고장"
"B10 life in service": "사용 조건의 B10 수명"
"With so few failures, maximum likelihood is biased: σ tends to read low, and the bounds too narrow.":
  "고장 수가 적으면 최대우도법에 편향이 있어, σ는 작게, 신뢰구간은 좁게 나오는 경향이 있다."
"Weibull": "와이블"
"Lognormal": "대수정규"
"Exponential": "지수"
"In each mode, the other modes' failures count as suspensions. The modes are taken to be independent. The whole part has likelihood bounds, which are too narrow on few failures.":
  "각 모드에서 다른 모드의 고장은 관측중단으로 처리하며, 모드들은 서로 독립이라고 가정한다. 부품 전체의 신뢰구간은 우도비 구간으로, 고장 수가 적으면 실제보다 좁다."
"These data are too few to compare all the distributions.": "데이터가 너무 적어 모든 분포를 비교할 수 없다."
"Comparison": "분포 비교"
"With so few failures, the shape is uncertain and may be biased. The conditional bounds allow for that.":
  "고장 수가 적어 형상모수가 불확실하고 편향될 수 있다. 조건부 신뢰구간은 이를 반영한다."
"Reliability at {length}": "{length}에서의 신뢰도"
"Lives and reliability": "수명과 신뢰도"
"The bounds allow for the error in the fit, but not for a law or a failure mode that changes on the way.":
  "신뢰구간은 추정 오차를 반영하지만, 사용 조건까지 가는 동안 모형이나 고장모드가 달라지는 것은 반영하지 않는다."
"A lower AICc is better. The data cannot tell these apart: {names}.":
  "AICc는 낮을수록 좋다. 이 데이터로는 다음 분포를 구별할 수 없다: {names}."
"A lower AICc is better. The best fit is: {names}.": "AICc는 낮을수록 좋다. 가장 잘 맞는 분포: {names}."
"Distribution": "분포"
"Log-likelihood": "대수우도"
"B10 life, conditional bound": "B10 수명, 조건부 신뢰하한"
"μ, the mean of ln life": "μ (ln 수명의 평균)"
"Mode {name}": "모드 {name}"
"In service, at {level}": "사용 조건 {level}에서"
"Stress limits": "스트레스 한계"
"A higher level on the rig saves time. Past the design limit, parts fail in ways that the field never sees.":
  "시험 수준을 높이면 시간이 단축된다. 설계한계를 넘으면 필드에서는 없는 고장모드가 나타난다."
"Field, test and design limits: {stress}": "필드 수준, 시험 수준 및 설계한계: {stress}"
"Joint fit to lives at several stresses": "여러 스트레스 수준의 수명에 대한 결합 추정"
"assumes that the part itself reaches the chamber's temperatures": "부품 자체가 챔버 온도에 도달한다고 가정"
"assumes that the field's PSD has the shape of the test's": "필드의 PSD 형상이 시험과 같다고 가정"
"The test assumes that the part itself reaches the chamber's temperature in each dwell.":
  "이 시험은 각 유지 구간에서 부품 자체가 챔버 온도에 도달한다고 가정한다."
"{stress}: knee ({unit})": "{stress}: 절점 ({unit})"
"{stress}: endurance limit": "{stress}: 피로한도"
"Median strength, from the same lives": "같은 수명 데이터로 구한 강도의 중앙값"
"{rule}. Failures in earlier steps that cover the same life count too": "{rule}. 같은 수명을 나누어 맡은 앞 단계의 고장도 합산한다"
"Each road's rate is percentile {p} of the single kilometres in its log, and not a percentile of drivers.":
  "각 도로의 작동 빈도는 주행 기록의 1 km 구간별 값의 {p} 백분위수이며, 운전자의 백분위수가 아니다."
"approximate": "근사값"
"{claim}. That is as calculated: where survivors stop at a length, the true confidence is lower, and 90 % can be nearer 80 %":
  "{claim}. 이는 계산값이다. 미고장 시료를 정해진 시험량에서 중단하면 실제 신뢰수준은 더 낮으며, 90 %가 80 % 가까이 떨어질 수 있다"
"One straight line does not fit the lives at several loads": "여러 부하의 수명이 하나의 직선에 맞지 않음"
"Two laws rest on the same kind of stress": "두 가속모델이 같은 종류의 스트레스에 근거함"
"A percentile of a road lies below its mean": "도로의 백분위수가 평균보다 낮음"
