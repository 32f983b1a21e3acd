# Every word that a status or a heading is known by. Entries are parted by a comma and a space, or by a new line.
# Each is a regular expression for lower-case text without punctuation. <name> is another list, and … any letters.

# Statuses
damage: |
  fail(s|ed|ures?)?, broken?, break(age)?, fractured?, crack(s|ed)?, ruptured?, leak(s|ed|age)?, seized, worn out, burst
  dead, died, death, ausfall, ausgefallen, bruch, gebrochen, defekt, 파손, 고장, 파단, 파괴, 절손, 균열, 크랙, 누유, 누설
  고착, 故障, 破損, 破损, 破断, 破壊, 失效, 断裂
rig: rig, bench, equipment, fixture, machine, chamber, tester, facility, power, prüfstand, 장비, 설비, 시험기, 지그, 치구
failed: |
  <damage>, (un|not |non ?)censored, not (ok|passed), n ?o ?k, n ?g, stopped working, nicht (bestanden|ok|in ordnung)
  n ?i ?o, durchgefallen, 불합격, 불량, 실패, [不未](合格|通过), 不良, 失[败敗]
undamaged: |
  (no|not|non|never|without|did not|didn t|not yet|keine?|nicht|ohne|un) ?(<damage>|damage|defects?), <damage> free
  (<damage>|이상) ?(없음|없이|무|안 ?됨|되지 ?않음|미발생|아님|なし), [미무비无未無]<damage>
sound: |
  <undamaged>, surviv(e|ed), ok(ay)?, good, pass(ed)?, held, intact, sound, bestanden, i ?o, in ordnung, 합격, 정상, 양호
  통과, 合格, 正常, 通过
censored: |
  <undamaged>, (right )?censor(ed|ing)?, suspen(d|ded|sions?), susp, surviv(e|ed|or|al|ing), run ?outs?, ran out, alive
  durchläufer, zensiert, (관측|중도) ?(중단|절단), 생존, 打ち?切り?, 删失, 截尾
survived: <sound>, <censored>, in service, working
# These say only how far the test has got, so they yield to a failure beside them.
progress: |
  <running>, <completed>, stopped, removed, aborted, withdrawn, terminated, interrupted, eot, test end(ed)?
  end of (the )?(test|study), beendet, abgebrochen, 중단, 중지, 종료, 中止
completed: completed, finished, abgeschlossen, 완료, 완주, 完了, 完成
running: (still )?running, in progress, ongoing, läuft, 진행 ?중, 시험 ?중
doubtful_in_a_name: <failed>, replaced, swapped, best, selected, sorted, rework…, 교체, 선별, 재작업
unused: not (used|needed|required), unused, 미사용
rig_fault: <rig> ?(fault|error|problem|trouble|stop(ped)?|breakdown|outage|s?(fehler|störung)|이상|오류|문제|정지|<damage>), 정전
failed_before: left censor(ed|ing)?, 좌측 ?(관측 ?)?중단
failed_between: interval censor(ed|ing)?, 구간 ?(관측 ?)?중단
filler: ^(test|unit|part|sample|specimen|시험|평가|내구|시료|목표), (?<= )(test|early|load)$
# Beside a word of damage or censoring, these leave it open whether the part failed.
hedge: |
  no, not, non, never, none, nil, without, t, x, n, \b0\b, false, free, almost, near(ly)?, maybe, possibl[ey], suspected, if
  nicht, kein…, ohne, sans, pas, sin, senza, 없, 않, 아님, 아니, 안 ?됨, 의심, 우려, 직전, \b[미무비불]\b, [无無未没不], な[しい], <rig>
"yes": 1, yes, y, true, t, ja, wahr, 예, 유, 있음
"no": 0, no, n, false, nein, falsch, 아니오, 아니요, 무, 없음
tick: x, o, \*, \+, -, -1, ✓, ✔, ○, ●, ×, >, →, oui, non, s[ií]
nothing: (), [-–—], 0, n/?a, none, 없음
open_bound: (), [-–*.], [+-]?(inf|infinity|∞), n/?a, nan, null, none
ditto: |
  ", '', 〃, ”, ″, ′′, ↑, ditto, do\., dto\., 상동, 同上
struck_out: |
  ^bad(?! \w), (?<!not )(?<!no )(?<!not an )(invalid|excluded?|outlier|ignored?|discard(ed)?|void|ungültig|do not (use|count))
  무효, 제외, 이상치
at_start: start, initial, before, 시작, 초기, 시험 전
at_end: end, final, after, 종료, 최종, 시험 후

# Rows that sum up others
total: totals?, (sub|grand|sum)?total, sum, overall, σ, ∑, summe, (ins)?gesamt, somme, totale, 총?합계?, [총소]?계, 전체, 合[計计]
mean: mean, (grand)?average, avg, mittelwert, 평균
deviation: sd, std(d?ev)?, standarddeviation, 표준편차
median: median, 중앙값
minimum: min, minimum, 최소
maximum: max, maximum, 최대
note: ^(# |//|```|[*※]|(notes?|source|remarks?|comments?|end)\b|비고|주\)|출처)

# What a heading measures, where it has no unit
torque: …torque…, …moment, 토크, 토오크
force: force, thrust, kraft, 추력
pressure: …pressure…, …druck…, 압력
temperature: temp(eratur…)?, 온도
voltage: volt(s|age)?, 전압
cycles: cycles, revolutions, revs, strokes, zyklen, lastwechsel, cycle count…, 횟수, 회수, [사싸]이클
time: time, duration, zeit, dauer, 시간
length: mileage, distance, odometer, 거리

# Roles
identifier: |
  ^(no|nr|num|#|index|row|mode|step|block|bin|run|item|sn|s n|rev|revision|version|unnamed \d+)$, id, serial, sample
  specimen, lot, batch, date, (?<= )(no|number|#)$, 번호, 시편, 시료, 순번
planned: required, requirement, target, planned, spec, limit, bogey, remaining, rated, 목표, 요구, 기준, 계획
cumulative: cum…, kumul…, running, exceed…, 누적
share: …(share|fraction|proportion|probability|anteil)…, 비율, 점유율, 사용률
no_share: <cumulative>, damage, 손상, 기어
share_in_percent: (of )?(|time|usage|use|duty|distance|mileage|cycles|frequency|ratio|weight|시간|빈도)
share_of: (percent(age)?|of)( of)?( time| use| usage| distance)?, weight
load: load, range, amplitude, stress, strain, 하중, 부하, 응력, 진폭
level: level
life: life, lives, lifetime, ttf, (to|at) fail…, failure times?, lebensdauer, 수명
life_symbol: n, nf, n f, t, cycle, age, reached
cycles_count: counts?, occurrences, repetitions, reps, anzahl, (총 ?)?회전 ?수, 반복 ?수
cycles_symbol: n, ni, n i, cycle, frequency, 빈도, 도수
time_symbol: t, time ?stamps?
no_time: <cumulative>, <share>
speed: …speed…, …drehzahl…, 속도
no_shaft_speed: vehicle…, car, road…, 차량
sampling: sampl…
date: date, datum, 날짜, 일자
reached: reached, achieved, completed, actual, (at|to) fail…, 도달
reached_alone: reached, achieved, value
read_at: (test )?length, read at, at, inspection, reached, cycle, load, 하중, (검사|측정|점검) ?시점
status: status, state, result, outcome, censor…, cens, verdict, judge?ment, ergebnis, 결과, 상태, 판정, 여부, 状[态態], [结結]果, 判定
shipped: shipped, shipments?, sold, sales, delivered, geliefert, verkauft, 출하…, 판매…
no_shipped: date, day, week, month, quarter, year, period, on, in, 출하(일|월), 판매(일|월)
month_name: (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)…
frequency: f, freq(uency)?, frequenz, hz, 주파수, 진동수
density: psd, asd, density, level, 밀도
device: unit, part, item, device
reading: reading, value, measurement, messwert, 측정값
no_status: mode, cause, reason, date, time
flag: flag, indicator, observed, y n, yes no
outcome: |
  ((is|has|was) )?(?!leak|good|sound|i ?o\b)(not )?(<failed>|<survived>|<progress>)( <flag>)?, (number of )?failures?
  (event|flag|f (or )?s|s f|pass fail|ok ng)( <flag>)?
result: result, ok n(g|ok), pass fail, 판정, 결과
remarks: remarks?, notes?, comments?, observations?, bemerkung(en)?, 비고, 메모
samples: |
  (unit|sample|part|specimen|item|piece|observation|event|case|device|component|system|bearing|shaft|gear|vehicle|dut)s?, obs
count: |
  (<samples> )?(counts?|quantity|qty), number in (state|group), anzahl, stückzahl, multiplicity
  ((시료|시편|샘플) ?)?(수량|개수), (시료|시편|샘플) ?수, ((number|no|num|#|count|qty|quantity) of |(n|num) ?)<samples>
vague_count: n, number, num, freq(uency)?, weights?, wt, units, samples, pieces, pcs, replicates, stück, häufigkeit, 빈도, 도수
tally_start: ((number|no|num|n|#|count|qty|anzahl)( of)? )?((units|samples|parts) )?
tally_end: ( (count|qty|units|samples|parts|n))?( ?(수|수량|개수))?
failures: <tally_start>(fail(s|ed|ures?|ing)?|broken|deaths|dead|ausfälle|ausgefallen|고장|파손)<tally_end>
not_failed: |
  suspen(ded|sions?), (right )?censored, surviv(ed|ors|ing|als), run ?outs?, (un|not |non )failed, removed, removals
  withdrawn, withdrawals, passed, durchläufer, zensiert, (관측|중도)? ?중단, 생존
suspensions: <tally_start><not_failed><tally_end>
plural: ^(number|no|num|n|#|count|qty|anzahl)(?= ), …(s|count|qty|fälle|수|수량)$
survivors: surviv…, …failed, passed, 생존
failure_mode: |
  (fail(ure|ed)?|fault|fracture) ?(modes?|causes?|types?|mechanism|reason|code|location), mode, cause, defect
  (mode|cause|type|reason) (of|for) (failure|removal), ausfall(art|ursache|modus), (고장|파손) ?(모드|형태|유형|부위|원인)
numbered: ( ?(id|no|nr|number|name|#|번호|명))?
sample: (test )?(sample|specimen|dut|probe|prüfling|시편|시료|샘플)<numbered>
serial: (serial|sn|s n|일련)<numbered>
start_date: (test )?(start(ed)?|begin)( (date|time|on))?, 시작(일|일자|일시)?
end_date: (test )?(end(ed)?|finish(ed)?)( (date|time|on))?, 종료(일|일자|일시)?
hold: (time )?held( for)?, hold(ing)?( time)?, haltezeit, 유지 ?시간
ending_event: until, ending event( came)?, event came, 종료 ?조건( ?도달)?
part_of_test: axis, axes, direction, phase, 축, 방향, 단계
row_name: |
  id, no, nr, #, 번호, 순번, (unit|item) (id|no|#), part id
test: test( id| name)?, 시험( ?항목|명)?
lot: (lot|로트)<numbered>
batch: (batch|charge|배치)<numbered>
unit: units?, 단위
span: |
  \b(of|in|k?cycles?|time|t|x|life|age|seconds|minutes|hours|hrs|days|weeks|months|years|km|kilomet(er|re)s|miles)\b
  \b(mileage|distance|bound|limit|end ?point|interval|failure|inspection|zeit|zyklen)\b, [ ], 시간, 수명, 횟수, 구간
from: <span>*(from|lower|low|left|lb|l|last (inspect(ed|ion)|good|ok)|von|untergrenze|부터|하한)<span>*
to: <span>*((upper|high|right|ub|u|obergrenze|까지|상한)<span>*|to|bis), (to|bis) (?!fail)<span>*
start: <span>*(start|begin|beginn|anfang|시작)<span>*
end: <span>*(end|stop|ende|종료)<span>*

# The channels of a recording
strain: '[uμ]m/m, mm/mm, [uμ](e|ε|strain), microstrain, mv/v, dms…, …dehnung…, 변형률, 스트레인'
surroundings: ambient, baro…, atmos…, air, room, outside, cabin, amb, atm, umgebung…, luftdruck, 대기, 기압, 외기
other_channel: |
  ^(n|v|rpm|pe?|gear|cycles?|count|segments?|samples?|scan|points?)$, <speed>, velocity, …geschwindigkeit, …power…
  …leistung, humidity, latitude, longitude, altitude, 회전수, 출력
channel: (channel|ch|sensor|signal|tag|variable|parameter|kanal|채널|센서)( (name|id|no|number))?
crest: max, maximum, peak, 최대
trough: min, minimum, valley, trough, 최소
cycle_number: cycles?( (no|number|count))?, zyklus, [사싸]이클
supply: mains, line, grid, supply, inverter, vfd, electric…, pwm, netz…, umrichter…, 전원, 인버터
rotation: <speed>, rot…, rev…, rps, shaft, spindle, dreh…, 회전, ^n$

# What a spectrum's loads are. The first of these four lists that a heading matches decides.
half_range: (half|semi)[ -]?range, single amplitude, 편진폭
range: |
  (peak|pk)[ -]?(to|2)?[ -]?(peak|pk|valley), p-?p, double amplitude, doppelamplitude, [양전복]진폭, ranges?
  …schwingbreite, …spanne, delta, δ, 범위
amplitude: …amplitud…, ampl?, alternating, …ausschlag…, [sσ] ?a, ±, 진폭
peak: peak, pk, max, maximum, oberlast, oberspannung, 최대, 피크

# Words that change what a column's numbers mean
transformed: |
  (log|lg|ln) ?(\d+|e)?(n|nf|t|life|time|cycles|hours)?, logarithm…, sqrt, squared, square root, cubed, reciprocal
  inverse, db, normali[sz]ed, standardi[sz]ed, z score, 로그, 대수 ?(?=수명|횟수|시간), 제곱, 역수, 정규화
other_length: |
  half, halves, semi, demi, double, twice, pairs, reversals?, 2 ?nf?, per, remaining, residual, left, to go, since
  between, lower, upper, start(ed|ing)?, entry, trunc…, ratio, relative, weighted, predicted, estimated, expected
  equivalent, mean, average, median, halb…, doppel…, 반전, 잔여, 남은, 예상, 예측, 등가, 평균, 상한, 하한
other_load: |
  half, halved, doubled?, twice, scaled, rms, variance, deviation, std, per, ratio, relative, rate, gradient, cumul…
  error, limit, offset, tolerance, predicted, estimated, expected, x ?\d+, (mean|avg|lower|upper|from|to)$
  ^(mean|average|avg|min|minimum|lower|upper|valley|from|to)(?! (arm|link|ball|joint|mount))
  (mittel|unter)(last|spannung)…, 평균, 상한, 하한, 편차, 실효, 예상, 예측
inspection: inspect…, read ?(out|point)s?, check(ed)?, 점검, 검사
# Words that leave a length as it is. Up to four of `plain_part` may be written as one.
plain_length: <plain_part>{1,4}, [km](cycles?|revs?), ttf, age, rev, num, no, nr, n[fi]?, [iftxakm#], of, the, in, or, and, end, run, use, rig, mio, tsd, der, de, vie, ore
plain_part: |
  life, lives, lifespan, times?, duration, period, length, distance, mileage, odometer, usage, cycles?, revolutions?
  revs, turns, counts?, number, operations?, actuations, applications, repetitions, reps, occurrences, frequency, events?
  starts, flights?, shocks, strokes, fail(s|ed|ures?)?, fracture, rupture, breakdown, crack, surviv(al|ed)
  suspen(sion|ded), censor(ed|ing), state, final, last, stop, exit, total, cumulative, accumulated, elapsed, reached
  achieved, completed, actual, observed, measured, recorded, logged, counted, done, value, read(ing)?, counter, meter
  test(ed|ing)?, running, operati(ng|onal), service, used, field, exposure, endurance, fatigue, durability, load(ing)?
  stress, thermal, pressure, torque, full, whole, complete, driven, travell?ed, engine, motor, machine, bench, shaft
  input, output, gear, bearing, wheel, vehicle, units?, part, sample, specimen, component, device, product, calendar
  inspect(ion|ed), check, hundreds?, thousands?, millions?, billion, lakh, kilo, mega, lebensdauer, zeit, dauer
  zykl(en|us), lastwechsel, (last|schwing)spiele?, (an)?zahl, betriebs, stunden, lauf, leistung, ausfall, bruch, prüf
  umdrehungen, tage, nombre, durée, temps, heures, ciclos, cicli, vida, tiempo, horas, durata, 수명, 시간, 횟수, 회, 수
  [사싸]이클, 거리, 주행, 내구, 시험, 고장, 파손, 작동, 동작, 반복, 회전, 총, 누적, 도달, 완료, 실제, 운전, 사용, 가동, 경과, 피로
  까지의?, 시, 단위, [십백천]?만, [백천억], 빈도, 도수, 기간, 최종, 종료, 측정, 점검, 검사, 시점, 寿命, 時間, 时间, [回次]?数, 循环, サイクル

# Columns that no role took
size: size, length, width, height, depth, diameter, radius, thickness, area, mass
condition: |
  rig, bench, stand, station, chamber, oven, machine, fixture, position, pos, slot, socket, channel, cavity, line, plant
  site, lab, operator, technician, inspector, shift, supplier, vendor, group, subset, type, model, variant, design
  material, grade, class, category, level, phase, stage, gear, side, test, trial, unit, part, dut, case, order, seq
  sequence, rank, code, year, month, week, day, speed, humidity, rh, current, hardness, ratio, r, board, wafer, obs
  vehicle, car, driver, road, route, location, region, customer, cell, tester, prüfstand, charge, probe, gang, stufe
  장비, 설비, 시험기, 위치, 작업자, 로트, 그룹, 단계, 기어, 단수, 모드, <size>, <load>, <planned>
truncation: |
  …trunc…, entry, enter(ed)?, enrol…, delayed, start, begin…, initial, prior, previous, already, install…, burn ?in
  eintritt…, age at, observed (from|since), ^t ?[lr]$, 절단, 진입, 시작, 초기
names_damage: <damage>…, (an)?riss…
names_survival: <not_failed>, censor…, surviv…
counts: |
  ^((number|no|num|#) of|n|num)(?= ), counts?, qty, quantity, repeats?, repetitions, reps, blocks, passes, multiplier
  (sample|group|lot|batch) size, failures, suspensions, survivors, at risk, inspected, tested, …anzahl…, 수량, 개수, 반복
  (고장|파손|중단|생존) ?수$
excludes: (in)?valid, (ex|in)clude…, outlier, ignore…, omit…, discard…, reject…, (un)?gültig, 유효, 무효, 제외
