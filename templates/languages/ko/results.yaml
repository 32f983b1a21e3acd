# Korean, model-made: verdicts and reports.
"a failure criterion is met": "고장 판정 기준에 해당"
"{chance} that the required life is met": "요구수명을 만족할 신뢰수준 {chance}"
"Confidence achieved": "달성 신뢰수준"
"Demonstrated": "입증 수준"
"FAIL": "불합격"
"{file} could not be judged.": "판정하지 못한 파일: {file}"
"Find the cause of each failure. If the design changes, test again with new samples.":
  "각 고장의 원인을 규명한다. 설계를 변경하면 새 시료로 다시 시험한다."
"INCOMPLETE": "미완료"
"{name} is out of limits at {value}": "{name} 한계 초과 ({value})"
"No sample has been entered yet.": "아직 입력된 시료가 없다."
"PASS": "합격"
"Reliability engineer": "신뢰성 담당"
"Required": "요구 수준"
"Reservations": "유의 사항"
"Survived; at {at}, {finding}": "무고장. {at}에서 {finding}"
"Survived; failed later": "무고장 (도달 후 고장)"
"Survivors, on the base line": "미고장 시료 (기준선에 표시)"
"Test report": "시험 보고서"
"The assumed shape of {assumed} is credible: these failures give {fitted} (likelihood ratio, p = {p}).":
  "가정한 형상모수({assumed})는 타당하다. 이번 고장 자료의 추정값은 {fitted}이다 (우도비 검정, p = {p})."
"The assumed shape of {assumed} is doubtful: these failures give {fitted} (likelihood ratio, p = {p}). Review the plan.":
  "가정한 형상모수({assumed})는 의심스럽다. 이번 고장 자료의 추정값은 {fitted}이다 (우도비 검정, p = {p}). 시험 계획을 다시 검토한다."
"The demonstrated life is the lower Weibayes bound over all running time and all failures, at the assumed shape, in field units. It informs, and never changes the verdict.":
  "입증 수명은 가정한 형상모수에서 전체 시험시간과 전체 고장으로 구한 Weibayes 하한을 사용조건으로 환산한 값이다. 참고용이며 판정을 바꾸지 않는다."
"The running time so far demonstrates the required life. Accepting the part on that needs the customer's agreement.":
  "지금까지의 시험시간은 요구수명을 입증한다. 이를 근거로 승인하려면 고객의 동의가 필요하다."
"To finish as planned, take {count} more {count:sample|samples} to {bogey}.":
  "계획대로 마치려면 시료 {count}개가 더 {bogey}에 도달해야 한다."
"What now": "후속 조치"
"With the customer's agreement: add {count} new {count:sample|samples}, and run each to {bogey} without a failure.":
  "고객 동의 필요: 새 시료 {count}개를 추가하여 각각 고장 없이 {bogey}까지 시험한다."
"With the customer's agreement: run the {count} {count:survivor|survivors} on to {length}, up to {more} more, without another failure.":
  "고객 동의 필요: 남은 시료 {count}개를 추가 고장 없이 {length}까지(최대 {more} 추가) 시험한다."
"{verdict}, with reservations": "{verdict} (유의 사항 있음)"
"Reservation": "유의 사항"
"Overall verdict": "종합 판정"
"{name}: every reading of every sample": "{name}: 전체 시료의 측정값"
"{name}: the change from each sample's first reading": "{name}: 시료별 최초 측정값 대비 변화"
"Limit": "한계값"
"Reading": "측정값"
"Sample, in the order of the table": "시료 (표의 순서)"
"{failures} {failures:failure|failures} up to {bogey}, with {allowed} allowed; {finished} finished, with {samples} needed":
  "{bogey}까지 고장 {failures}개 (허용 {allowed}개), 완료 {finished}개 (필요 {samples}개)"
"Does not count: {reason}": "판정 제외: {reason}"
"{failures} {failures:failure|failures}, with {allowed} allowed; {finished} finished, with {samples} needed":
  "고장 {failures}개 (허용 {allowed}개), 완료 {finished}개 (필요 {samples}개)"
"Unfinished: {reason}": "미완료: {reason}"
"Failed: {finding}": "고장: {finding}"
"Failed by {at}: {finding}": "{at} 이전에 고장: {finding}"
"Failed at {at}": "{at}에서 고장"
"To finish as planned, take {count} more {count:part|parts} through this step and all before it.":
  "계획대로 마치려면 시료 {count}개가 더 이 단계와 앞의 모든 단계를 거쳐야 한다."
"What follows holds only if the missing records show no fault.":
  "다음 내용은 누락된 기록에 결함이 없을 때에만 유효하다."
"Ask the lab for what is missing on {count} {count:sample|samples}.":
  "시료 {count}개의 누락된 기록을 시험소에 요청한다."
"spoilt by the rig": "장비 이상으로 무효"
"a phase or an axis is short": "구간 또는 축 미달"
"To finish as planned, inspect {count} more {count:sample|samples}.":
  "계획대로 마치려면 시료 {count}개를 더 점검해야 한다."
"Sample {sample} failed, but does not count: {reason}.": "시료 {sample}의 고장은 판정에서 제외하였다: {reason}."
"{names} and {count} more": "{names} 외 {count}개"
"below {value}": "{value} 미만"
"above {value}": "{value} 초과"
"{name} changed too much, from {first} to {value}": "{name} 변화량 초과 ({first} → {value})"
"OK or NG": "OK/NG 판정"
"missing: {names}": "누락: {names}"
"no final inspection": "최종 점검 없음"
"no readings": "측정값 없음"
"a first reading of {name}": "{name} 최초 측정값"
"a number for {name}, in place of a bound": "{name}의 수치 (부등호 표기 불가)"
"The Cpk of {name} is {cpk}, below {least}.": "{name}의 Cpk는 {cpk}이며, 기준 {least}에 미달한다."
"did not finish every earlier step": "앞 단계 미완료"
"Some planned inspections or readings are missing for sample {names}.":
  "시료 {names}의 계획된 점검 또는 측정값 일부가 없다."
"failed in an earlier step": "앞 단계에서 고장"
"spoilt by the rig in an earlier step": "앞 단계에서 장비 이상으로 무효"
"Samples {first} and {second} have the same serial number, {serial}.":
  "시료 {first}, {second}의 일련번호({serial})가 같다."
"Every final reading of {name} is {value}, so there is no Cpk. The gauge may be too coarse.":
  "{name}의 최종 측정값이 모두 {value}이므로 Cpk를 구할 수 없다. 측정기의 분해능이 부족할 수 있다."
"The levels that were run cannot be turned into a life in the field.":
  "실제 시험한 수준을 사용조건의 수명으로 환산할 수 없다."
"Only {full} of {lots} lots have their {count} samples finished.":
  "{lots}개 로트 중 {full}개만 시료 {count}개를 완료하였다."
"The final readings give no Cpk for {names}.": "최종 측정값으로 {names}의 Cpk를 구할 수 없다."
"no lot": "로트 미기재"
"largest change {change}": "최대 변화 {change}"
"Cpk {cpk}": "Cpk {cpk}"
"The results are a plain table without inspections, so the limits and criteria are not judged.":
  "결과가 점검 기록이 없는 단순 표이므로 한계값과 고장 판정 기준은 판정하지 않았다."
"The inspections have no result column, so the failure criteria rest on each sample's status.":
  "점검 기록에 판정 열이 없으므로 고장 판정 기준은 각 시료의 상태에 근거한다."
"Readings": "측정 범위"
"The sheet does not show how far sample {names} got in each phase or axis.":
  "시료 {names}의 구간별 또는 축별 도달값이 기록지에 없다."
"no status": "상태 미기재"
"The incident log says: “{words}”.": "특이사항 기록: “{words}”."
"The sheet was built for {version}, and what was run covers today's requirement. Since then: {changes}.":
  "이 기록지는 {version} 기준이며, 실시한 시험은 현재 요구사항을 포괄한다. 이후 변경: {changes}."
"Carried over from {version}, for this reason: “{reason}”. Since then: {changes}.":
  "{version}의 결과를 승계하였다. 사유: “{reason}”. 이후 변경: {changes}."
"the version with fingerprint {code}": "식별 코드 {code} 판"
"revision {revision} ({code})": "개정 {revision} ({code})"
"Within every limit and criterion": "모든 한계와 판정 기준 만족"
"The dates of sample {names} leave too little time for the whole test.":
  "시료 {names}에 적힌 날짜로는 전체 시험을 마칠 시간이 부족하다."
"This report covers {count} of the plan's {total} tests.": "이 보고서는 계획된 시험 {total}개 중 {count}개를 다룬다."
"Sample {names} reached many times what is required. Check the unit.":
  "시료 {names}의 도달값이 요구값의 여러 배이다. 단위를 확인한다."
"By its dates, sample {names} was here before it finished an earlier step.":
  "날짜로 보면 시료 {names}은(는) 앞 단계를 마치기 전에 이 시험을 받았다."
"“{first}” and “{second}” count as two lots, and may be one.":
  "“{first}”과(와) “{second}”을(를) 두 로트로 세었으나, 같은 로트일 수 있다."
"A spare was run, and the sheet does not say what became of sample {names}.":
  "예비 시료를 시험했으나, 시료 {names}의 경과가 기록되어 있지 않다."
"Sample {sample} is {own} here, but was {first} in the first step.":
  "시료 {sample}의 일련번호가 여기서는 {own}, 첫 단계에서는 {first}이다."
"The table has no statuses, so each sample is taken to have failed at what it reached.":
  "표에 상태가 없으므로, 각 시료는 도달한 값에서 고장난 것으로 본다."
"Sample {names} ran past the upper end of the tolerance on its length.":
  "시료 {names}이(가) 시험량 허용차의 상한을 넘겨 시험되었다."
"Sample {names} counts as finished, but its status says that it is still running.":
  "시료 {names}은(는) 완료로 집계되지만, 상태는 아직 시험 중으로 되어 있다."
"Sample {names} did not finish, and no rig fault explains it.":
  "시료 {names}이(가) 시험을 마치지 못했으며, 장비 이상으로 설명되지 않는다."
"The column “{title}” has {lowest}, and the test needs {level}.":
  "“{title}” 열에 {lowest}이(가) 있으나, 시험은 {level}을(를) 요구한다."
"The lab notes “{words}”, which may bear on the result.": "시험소의 기록 “{words}”은(는) 결과에 영향을 줄 수 있다."
"By the column “{title}”, a sample may not have run every phase or axis.":
  "“{title}” 열로 보아 일부 단계나 축을 수행하지 않은 시료가 있을 수 있다."
"Sample {names} has two serial numbers, so the part may have been swapped.":
  "시료 {names}에 일련번호가 두 개 적혀 있어 부품이 교체되었을 수 있다."
"A calibration ran out on {day}, before this test ended.": "이 시험이 끝나기 전인 {day}에 교정 유효 기간이 끝난 장비가 있다."
"The sheet was signed on {day}, before this test ended.": "이 시험이 끝나기 전인 {day}에 서명되었다."
"{text} Accepted by {by} on {date}: “{reason}”.": "{text} {date} {by} 승인: “{reason}”."
"“{words}” cannot be read as one date, so the time is not checked.":
  "“{words}”을(를) 하나의 날짜로 읽을 수 없어 시험 기간을 확인하지 못했다."
"Nobody at the laboratory has signed the sheet, with a name and a date.":
  "이름과 일자를 적은 시험소의 서명이 없다."
"The serial number {names} is also in another test, which needs parts of its own.":
  "일련번호 {names}이(가) 별도의 시료가 필요한 다른 시험에도 있다."
"The sheet does not name the laboratory.": "기록지에 시험소 이름이 없다."
"Running: {done} done.": "진행 중: {done} 완료."
"Running: {done} done, and expected to end on {day}.": "진행 중: {done} 완료, {day} 종료 예정."
"Of sample {names}, the lab notes “{words}”.": "시료 {names}에 대한 시험소의 기록: “{words}”."
"The column “{names}” is not judged. It holds “{words}”.":
  "“{names}” 열은 판정에 쓰지 않았다. 내용: “{words}”."
"The sheet “{names}” is not judged. It holds “{words}”.":
  "“{names}” 시트는 판정에 쓰지 않았다. 내용: “{words}”."
"Pictures were added to the sheet “{names}”, and are not judged: {words}.":
  "“{names}” 시트에 추가된 그림 {words}개는 판정에 쓰지 않았다."
"The sheet shows “{words}”, and the verdict counts no failure.":
  "기록지에는 “{words}”(으)로 표시되어 있으나, 판정에 반영된 고장은 없다."
"Sample {names} lacks a date, so its time is not checked.":
  "시료 {names}의 날짜가 빠져 있어 시험 기간을 확인하지 못했다."
"{name} is {value}, far from its only limit. Check the sign, the unit and the decimal mark.":
  "{name} 측정값 {value}은(는) 유일한 한계에서 크게 떨어져 있다. 부호, 단위와 소수점을 확인한다."
"{count} readings all repeat those of the inspection before.": "측정값 {count}개가 모두 직전 점검의 값과 같다."
"The sheet was built for {version}, in other words: {changes}.":
  "기록지는 {version} 기준으로 작성되었으며 문구가 다르다: {changes}."
