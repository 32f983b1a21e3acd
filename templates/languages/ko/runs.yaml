# Korean, model-made: holds, ending events, tolerances on a length, and what results show of strength and capability.
"Hold": "유지 시간"
"{load} held for {hold}": "{load}에서 {hold} 유지"
"Raise the load steadily to {bogey}, hold it for {hold}, and then release it.": "하중을 {bogey}까지 일정하게 올려 {hold} 동안 유지한 뒤 제거한다."
"Ending event": "종료 조건"
"{length} or the ending event": "{length} 또는 종료 조건"
"Tolerance on the length": "시험량 허용차"
"Shorter by": "아래 허용차"
"Longer by": "위 허용차"
"Breaking strength": "파단강도"
"Mean {mean}, standard deviation {deviation}. If strength is normal, 90 % of parts exceed {lower}, with 90 % confidence":
  "평균 {mean}, 표준편차 {deviation}. 강도가 정규분포를 따르면, 신뢰수준 90 %에서 부품의 90 %가 {lower} 이상"
"Enter how long each sample held the load. With less than {hold}, it has not finished; if it broke in that time, it is a failure.":
  "각 시료가 하중을 유지한 시간을 적는다. {hold} 미만이면 완료되지 않은 것이며, 그 시간 안에 파손되면 고장이다."
"You may end a sample's run anywhere from {least} to {most}. A failure at up to {most} counts.":
  "각 시료의 시험은 {least}부터 {most} 사이에서 종료할 수 있다. {most}까지 발생한 고장은 고장으로 집계한다."
"When the ending event comes, stop that sample, inspect it, and say in the test sheet that the event came. It has then finished.":
  "종료 조건에 도달하면 해당 시료를 멈추고 검사한 뒤, 종료 조건에 도달했음을 시험 기록지에 적는다. 이로써 그 시료는 완료된다."
"{count} of the {samples} parts": "부품 {samples}개 중 {count}개"
"Where a run takes only some of the parts, pick them at random. The others skip that run, and go on to the next.":
  "일부 부품만 투입하는 시험에서는 부품을 무작위로 고른다. 나머지는 그 시험을 건너뛰고 다음 시험으로 넘어간다."
"The results do not say how long sample {names} held the load.": "시료 {names}의 하중 유지 시간이 결과에 없다."
"held for only {time}": "유지 시간이 {time}에 불과함"
"Survived to the ending event": "종료 조건까지 이상 없음"
"The Cpk of {name} rests on only {count} readings. With 90 % confidence, it is at least {bound}.":
  "{name}의 Cpk는 측정값 {count}개에만 근거한다. 신뢰수준 90 %에서의 하한은 {bound}이다."
"Sample {names} failed in an earlier step of the same life, and counts here too.":
  "시료 {names}은(는) 같은 수명의 앞 단계에서 고장났으며, 여기에도 집계한다."
"Cpk, 90 % lower bound": "Cpk 하한 (90 %)"
