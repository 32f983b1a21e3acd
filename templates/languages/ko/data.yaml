# Korean, model-made: fits, profiles and spectra.
"Estimate": "추정값"
"Failed (%)": "누적고장확률 (%)"
"Fit by {method}: {failures} {failures:failure|failures}, {suspensions} {suspensions:suspension|suspensions}":
  "{method}: 고장 {failures}개, 관측중단 {suspensions}개"
"Fit, β = {shape}": "추정선, β = {shape}"
"Fitted life at each stress": "스트레스별 추정 수명"
"Group": "그룹"
"Level": "수준"
"{level} bounds": "{level} 신뢰구간"
"Life against stress (T-N curve)": "스트레스에 따른 수명 (T-N 선도)"
"Lower": "하한"
"Lower, {level} two-sided": "하한 (양측 {level})"
"Main effects": "주효과"
"maximum likelihood": "최우추정법"
"Mean of {value}": "{value} 평균"
"Median life": "중앙 수명"
"No sample failed. The estimates assume that one was about to, so they are 63 % lower bounds.":
  "고장난 시료가 없다. 곧 1개가 고장난다고 가정한 추정값이므로 63 % 하한에 해당한다."
"open": "없음"
"Overall mean": "전체 평균"
"rank regression on X": "X에 대한 순위회귀"
"rank regression on Y": "Y에 대한 순위회귀"
"Run-outs": "관측중단"
"The groups fit one shape of {shape} (likelihood ratio, p = {p}): no sign of another failure mode.":
  "모든 그룹이 공통 형상모수({shape})에 부합한다 (우도비 검정, p = {p}). 고장모드가 달라진 징후는 없다."
"The shapes differ (likelihood ratio, p = {p}): the failure mode may have changed.":
  "형상모수가 서로 다르다 (우도비 검정, p = {p}). 고장모드가 달라졌을 수 있다."
"Upper": "상한"
"Weibayes, with the shape given": "Weibayes (형상모수 지정)"
"Weibull probability plot": "와이블 확률지"
"With so few failures, maximum likelihood is biased: the shape tends to read high, and the bounds too narrow.":
  "고장수가 적으면 최우추정값은 편향된다. 형상모수는 크게, 신뢰구간은 좁게 나오는 경향이 있다."
"With so few failures, the shape is uncertain and may be biased. The bounds come from the likelihood.":
  "고장수가 적어 형상모수가 불확실하고 편향될 수 있다. 신뢰구간은 우도로 구하였다."
"Endurance limit": "피로한도"
"Median strength": "강도 중앙값"
"Lognormal σ of strength": "강도의 대수정규 σ"
"There is no exponent: it needs lives that fall with the load, at two levels above every run-out.":
  "지수는 구하지 못하였다. 모든 미파단 시료보다 높은 두 수준에서 부하에 따라 줄어드는 수명이 필요하다."
"Half of all parts run out at this load. It comes from every level, and the line from those above {load}, the highest with a run-out.":
  "이 부하에서 부품의 절반이 파단되지 않는다. 피로한도는 모든 수준에서, 직선은 미파단 시료가 있는 최고 수준({load})보다 높은 수준에서 구하였다."
