# Korean, model-made: a programme's status.
"The test failed under its own revision, and passes only under today's.":
  "수행 당시의 개정 기준으로는 불합격이고, 현재 개정 기준으로만 합격이다."
"The sheet cannot tell which verdict it had under its own revision.":
  "이 기록지만으로는 수행 당시 개정 기준의 판정을 알 수 없다."
"An earlier sheet shows that {names} failed, and the latest does not.":
  "이전 기록지에 있던 {names}의 고장이 최신 기록지에는 없다."
"The sheet has no dates, so it cannot be placed among the others on this test.":
  "기록지에 날짜가 없어 이 시험의 다른 기록지와의 선후를 알 수 없다."
"An earlier attempt failed, and the sheets show no new revision of the part.":
  "이전 시도에서 고장이 있었고, 기록지에는 부품의 개정이 바뀐 기록이 없다."
"An earlier sheet on the same parts failed, and the latest does not.":
  "같은 시료의 이전 기록지는 불합격이었으나 최신 기록지는 그렇지 않다."
"Two different sheets on this test are both dated {day}, so neither is the later.":
  "이 시험의 서로 다른 두 기록지의 날짜가 모두 {day}이어서 선후를 알 수 없다."
"The diff cannot tell whether {id} shows this: {change}.":
  "{id}이(가) 이 요구를 입증하는지 비교만으로는 알 수 없다: {change}."
"No test covers the failure mode “{mode}”, of severity {severity}.":
  "심각도 {severity}인 고장모드 “{mode}”을(를) 다루는 시험이 없다."
"The sheet has results for {name}, which is no longer in the spec.":
  "기록지에 현재 규격에 없는 시험 {name}의 결과가 있다."
"The sheet has results for {id}, and the project has no valid spec with that id.":
  "기록지에 {id}의 결과가 있으나, 프로젝트에 그 ID의 유효한 규격이 없다."
"An earlier sheet has {names} on test, and the latest does not say what became of it.":
  "이전 기록지에서 시험하던 {names}이(가) 어떻게 되었는지 최신 기록지에 없다."
"That of the revision that was run": "실시 개정의 요구사항"
"Stale, unless carried over: {changes}.": "이월하지 않으면 인정되지 않는 결과이다: {changes}."
"{text} Accepted by {by} on {date}.": "{text} {date} {by} 승인."
"{file} may hold a failure, and does not count: it is not a test sheet.":
  "{file}에 고장이 기록되어 있을 수 있으나, 시험 기록지가 아니어서 판정에 반영되지 않는다."
"{file} may hold a failure in {name}, and does not count: it is from another supplier, or a weaker test.":
  "{file}에 {name}의 고장이 기록되어 있을 수 있으나, 다른 협력사 또는 더 약한 시험의 결과여서 판정에 반영되지 않는다."
"{file} has the same results as another supplier's sheet.":
  "{file}의 결과가 다른 협력사의 기록지와 같다."
