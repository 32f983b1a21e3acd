# The words on test plans. A phrase is matched without regard to case, spaces and punctuation, and may hold a regular
# expression. Under `columns` and `others`, a caption may join several phrases of one entry, and any of the `fillers`.

fillers: tests?, testing, verification, validation, evaluation, planned, of, and, or, the, 시험, 평가, 검증, 검사, 테스트, 계획, 및

# The role of a column. The first that fits the whole heading is taken.
columns:
  id: >-
    (item|line|request|dvpr?|case|step|seq|serial|sl|s|para|paragraph)? (no|nr|num|number|id|#|code), pos, index, seq, run,
    (항목)? (번호|no), 순번, 연번, 순
  title: tests?, name, title, items?, case, identifier, 항목 명?, 명칭?, 시험
  description: (name)? (and)? descriptions?, details?, contents?, (세부)? (내용|설명)
  purpose: purpose, objectives?, 목적
  type: kind, type, 시험 (종류|유형)
  requirement: (requirement|reqt?) (no|nr|num|number|id|#|code), 요구사항 (번호|id)
  method: methods?, methodology, procedures?, steps, approach, protocol, instructions, how to test, 방법, 절차, 방식
  standard: >-
    (governing|applicable|ref|customer|methods?|procedures?)? (or|and)?
    (standards?|std|specs?|specifications?|norm|regulation|reference)
    (and|or)? (test)? (methods?|procedures?|section|no|nr|number|id|#)?, clause,
    (적용|관련|참조|근거|인용)? (규격|표준|스펙) (번호|및 조항|및 방법)?
  conditions: >-
    (methods?|procedures?|length)? (and)? (conditions?|parameters|profile) (and)? (methods?|procedures?)?,
    (ambient)? (temp|temperature|humidity), voltage, load, pressure, frequency, torque,
    (방법 및?|길이 및)? 조건 (및? 방법)?, 온도, 습도, 전압, 하중, 압력, 주파수, 토크
  criteria: >-
    (acceptance|accept|pass|success) (conditions?|limits?|requirements?|standards?|levels?), acceptance, limits?,
    (accept|pass|success|judge?ment)? (or)? (criteria|criterion), (pass|accept) (or)? (fail|reject) (criteria|criterion),
    (performance)? requirements?, expected (test)? (results?|outcomes?|outputs?|values?|behaviou?r),
    (판정|합격|합부|합부 판정|합격 판정|성공)? 기준, 합격 조건, 요구 (사항|조건|성능), (기대|예상) 결과
  failure_criteria: (fail|failure|reject|rejection) (criteria|criterion|definition), (고장|불량|불합격) (판정)? 기준
  target: >-
    (reliability)? target (requirements?|reliability)?, r c, reliability (and)? confidence,
    (신뢰성|신뢰도)? 목표 (치|값|요구사항)?, 신뢰도 신뢰수준
  reliability: reliability, (목표)? 신뢰도
  confidence: confidence (level)?, 신뢰수준
  samples: >-
    (required|min|minimum)? (test)? (samples|qty|quantity), n,
    (required|min|minimum)? (test)? (samples?|specimens?|parts?|duts?|pieces) (size|qty|quantity|count|required|n),
    (required|min|minimum)? (no|nr|num|number|#|qty|quantity) (of)? (samples?|specimens?|parts?|duts?|pieces),
    (시료|샘플|시편|시험품) (수|수량|개수|크기)?, 수량
  lots: ((no|nr|num|number|#) of)? lots, 로트 수?
  allowed_failures: (allowed|allowable|permitted) failures, failures allowed, 허용 (고장|불량) (수|개수)?
  test_length: >-
    (exposure)? (duration|time|hours|cycles), test length, (no|number) of cycles,
    (내구)? (시간|횟수|회수|사이클 수?|기간), 시험 길이
  stage: (build)? (stage|phase), dv pv, (개발)? 단계
  responsible: >-
    responsible (party|team|person|engineer)? s?, responsibility, resp, owner, lab, laboratory, assigned to,
    담당 (자|부서)?, 책임자?, 주관 (부서)?, 기관, 수행처
  sample_level: (samples?|specimens?|parts?|duts?) (level|type|maturity|phase), (시료|샘플|시편|시험품) (수준|유형|종류|단계|구분|형태)
  start: >-
    (timing|schedule|dates?)? (plan|planned|sched|scheduled|est|estimated|target)? (test)? (start|begin) (date)?,
    (일정)? (계획|예정)? (일정)? (시작|착수) (예정)? (일자?)?
  end: >-
    (timing|schedule|dates?)? (plan|planned|sched|scheduled|est|estimated|target)? (test)?
    (end|finish|comp|compl|complete|completion) (date)?, due date, (일정)? (계획|예정)? (일정)? (종료|완료) (예정)? (일자?)?

# A column of text that no whole heading fits goes by its noun: "Success criteria", "Recommended test".
nouns:
  title: tests?, activity, 시험, 항목
  description: descriptions?, 내용
  purpose: purpose, objectives?, 목적
  method: methods?, methodology, procedures?, 방법, 절차
  standard: standards?, 규격
  conditions: conditions?, 조건
  criteria: criteria, criterion, 기준

# Other captions.
others:
  # These name the tests only where no other column does.
  vague: items?, name, 항목
  # Over what came out, which is no part of a plan.
  results: >-
    results?, report (no|nr|num|number|id|#)?, status, verdict, judge?ment, (actual|demonstrated|measured) .*,
    act (start|end|finish|compl?|qty|dates?) (date)?,
    pass (fail|not pass)?, ok ng, (samples?|specimens?|parts?|duts?|pieces|qty)? (tested|failed|passed), completed,
    reservations, (결과|보고서?|성적서) (번호)?, 판정, 합부, (실적|실제|측정|입증|유보) .*, 완료일, 시험 시료수
  plan: plan, 계획
  notes: >-
    (additional)? (notes?|remarks?|comments?), category, group, stage and timing, timing, schedule, dates?, sample,
    level, min, max, unit, 비고, 구분, 분류, (단계 및)? 일정, 유형, 종류, 수준, 단위

# The keys that a title block may give.
labels:
  id: (dvpr?|dvp and r|doc|document|plan|spec) (no|nr|num|number|id|#|code), document, 문서, (문서|관리|계획서) 번호
  revision: (dvpr?|doc|document|plan)? (rev|revision) (level|no)?, (문서)? 개정 (번호|차수)?
  title: (document)? title, subject, 제목, 문서명
  project: (project|program|programme|vehicle) (name|code|line)?, model year program, 차종, 프로젝트명?, 과제명
  originator: originator, author, (prepared|written|issued) by, 작성자?
  date: (dvpr?|plan|issue|orig|origination|revision)? date, date issued, (작성|발행) 일자?, 일자, 날짜
  part.name: (part|component|product) (name|description)?, 품명, 부품명?, 제품명
  part.number: (part|component) (no|nr|num|number|id|#|code), p n, 품번, 부품 번호
  part.revision: part (rev|revision) (level)?, (engineering)? change level, 부품 개정 (번호)?
  part.drawing: (drawing|dwg) (no|nr|num|number|id|#|code)?, 도번, 도면 (번호)?
  part.material: material, 재질, 재료
  part.supplier: (supplier|vendor|manufacturer) (name)?, (협력|공급|제조) (사|업체|자) 명?, 업체명?

# Whole cells.
cells:
  form_name: dvpr?, design (verification|validation) plan (and)? (report)? (dvpr)?, 설계 검증 계획 (서|및 보고서)
  fingerprint: fingerprint, 식별 코드
  # These head a block of rows that are no tests.
  aside: >-
    (plan|report)? ((approved|checked|reviewed|authori[sz]ed) (by)?|approvals?), .* signatures?, signed, sign off,
    legend, abbreviations, revision history, 승인자?, 검토자?, 결재, 서명, 범례
  other_label: notes?, remarks?, customer, model year, page, overall verdict, 종합 판정, 비고, 고객사?
  total: (sub|grand)? total, sum, 합계, 소계, 총계, 계
  all_pass: all (must)? pass, (no|zero) failures?, pass, 전수 합격, 무고장, 고장 없을 것
  nothing: (n a|none|없음|해당 없음)?
  pieces: ea, pcs?, n, 개
  unit: units?, 단위
  cycles: .* (cycles|횟수|회수|사이클 수?)
  hours: .* hours
