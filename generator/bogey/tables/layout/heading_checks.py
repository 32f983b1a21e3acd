"""Whether all of a heading is understood. One word, such as "log", can change what a column's numbers mean."""

import re

from bogey.tables.cells.headings import Heading, spelt_out
from bogey.tables.cells.scales import read_scale, unit_named
from bogey.tables.layout.table import Table

# With one of these, the numbers are not the quantity at all.
_TRANSFORMED = re.compile(
    r"\b(log|lg|ln) ?(\d+|e)?(n|nf|t|life|time|cycles|hours)?\b|logarithm\w*|\b(sqrt|squared|square root|cubed"
    r"|reciprocal|inverse|db|normali[sz]ed|standardi[sz]ed|z score)\b|로그|대수 ?(?=수명|횟수|시간)|제곱|역수|정규화"
)
# With one of these, they may be another measure of it.
_OTHER_LENGTH = re.compile(
    r"\b(half|halves|semi|demi|double|twice|reversals?|2 ?nf?|per|remaining|residual|left|to go|since|between|lower"
    r"|upper|start\w*|entry|trunc\w*|ratio|relative|predicted|estimated|expected|equivalent|mean|average|median)\b"
    r"|\b(halb|doppel)\w*|반전|잔여|남은|예상|예측|등가|평균|상한|하한"
)
_OTHER_LOAD = re.compile(
    r"\b(half|halved|doubled?|twice|scaled|rms|variance|deviation|std|per|ratio|relative|rate|gradient|cumul\w*|error"
    r"|limit|offset|tolerance|predicted|estimated|expected|x ?\d+)\b"
    r"|^(mean|average|avg|min|minimum|lower|upper|valley|from|to)\b(?! (arm|link|ball|joint|mount))"
    r"|\b(mean|avg|lower|upper|from|to)$|\b(mittel|unter)(last|spannung)|평균|상한|하한|편차|실효|예상|예측"
)
_INSPECTION = re.compile(r"\b(inspect\w*|read ?(out|point)s?|check(ed)?)\b|점검|검사")
_PLAIN_WORDS = """
    life lives lifetime lifespan lifelength ttf time times duration age period length distance mileage odometer usage
    cycle cycles revolution revolutions revs rev turns count counts number num no nr n nf ni i f t x # of the a in
    operations actuations applications repetitions reps occurrences frequency events starts flights shocks strokes
    fail fails failed failure failures fracture rupture breakdown crack survival survived suspension suspended
    censored censoring event or and state end final last stop exit total cumulative accumulated elapsed
    reached achieved completed actual observed measured recorded logged counted done value reading counter meter
    test tested testing run running operating operation operational service use used field exposure endurance
    fatigue durability load loading stress thermal pressure torque full whole complete driven travelled traveled
    engine motor machine rig bench shaft input output gear bearing wheel vehicle flight unit units part sample specimen
    component device product calendar inspection inspected read check
    hundred hundreds thousand thousands million millions billion lakh kilo mega k m mio tsd
    lebensdauer zeit dauer zyklen zyklus lastwechsel lastspiel lastspiele schwingspiel schwingspiele zahl anzahl
    betriebs stunden lauf leistung ausfall bruch prüf umdrehungen tage der
    nombre de durée vie temps heures ciclos cicli vida tiempo horas durata ore
    수명 시간 횟수 회수 회 사이클 싸이클 거리 주행 내구 시험 고장 파손 작동 동작 반복 회전 수 총 누적
    도달 완료 실제 운전 사용 가동 경과 피로 까지 까지의 시 단위 백 천 만 십만 백만 천만 억
    빈도 도수 기간 최종 종료 측정 점검 검사 시점
    寿命 時間 时间 回数 次数 循环 サイクル 数
""".split()  # noqa: SIM905
_PARTS = sorted((word for word in _PLAIN_WORDS if len(word) > 3 or not word.isascii()), key=len, reverse=True)
_COMPOUND = re.compile(f"(?:{'|'.join(_PARTS)}){{2,4}}|[km](?:cycles?|revs?)")
# What follows one of these says where or how a life ended, as in "Cycles to pitting" or "Hours at 85 °C".
_CLAUSE = re.compile(r"(?<=\S) (to|until|till|before|at|on|under|bis) .*")


def check_length_heading(table: Table, role: str, *, any_unit: bool = False) -> None:
    """Stop at a heading of lives or cycles with a word that may change its meaning, or that is not known.

    `any_unit` lets an unknown unit in brackets pass, where the result is given in the table's own unit.
    """
    heading = table.taken[role]
    if refuse_transformed(table, heading) or role in table.options.columns:
        return
    text = spelt_out(heading.text)
    if found := _OTHER_LENGTH.search(text.replace("starts", "")):
        _question(table, role, f'"{found[0]}" in {heading.label} may change what its numbers mean')
        return
    excused = spelt_out(heading.stray).split() if any_unit else []
    words = [word for word in _CLAUSE.sub("", text).split() if word not in excused]
    if unknown := [word for word in words if not _is_plain(word, heading)]:
        message = f'"{" ".join(unknown)}" in {heading.label} is not understood, and may change what its numbers mean'
        if any_unit and len(unknown) == len(words):
            message = f"{heading.label} is in no known words, and is taken as the {role} column"
            table.findings.warn("column-assumed", message, table.heading_place(heading), _remedy(table, role))
        else:
            _question(table, role, message)


def check_failures_are_exact(table: Table, role: str) -> None:
    """Stop where a table's failures stand at the inspection that found them, which is later than they arose."""
    heading = table.taken[role]
    if _INSPECTION.search(spelt_out(heading.text)) and role not in table.options.columns:
        message = f"a failure in {heading.label} may have arisen at any time since the inspection before"
        advice = 'give columns "From" and "To"' if role == "life" else "give the last inspection at which it was sound"
        remedy = table.options.column_remedy(role, heading.reference)
        table.doubt("unclear-heading", message, heading, f"{advice}; or, to take the numbers as exact, {remedy}")


def check_load_heading(table: Table, role: str) -> None:
    """Stop at a heading that names a statistic or a function of the load. Other words name the part or the channel."""
    heading = table.taken[role]
    if refuse_transformed(table, heading) or role in table.options.columns:
        return
    bracketed = re.search(r"[(\[] ?(rms|mean|avg|half|lower|upper)\b", heading.text.casefold())
    if found := _OTHER_LOAD.search(heading.name) or bracketed:
        _question(table, role, f'"{found[0].strip("([ ")}" in {heading.label} may change what its numbers mean')


def refuse_transformed(table: Table, heading: Heading) -> bool:
    """Report a column of logarithms or the like, and tell whether it is one."""
    found = _TRANSFORMED.search(spelt_out(heading.text))
    if found:
        message = f'{heading.label} holds a function of the quantity ("{found[0].strip()}"), not the quantity itself'
        hint = "give the plain values, under a heading that says so"
        table.findings.error("unclear-heading", message, table.heading_place(heading), hint)
    return bool(found)


def _is_plain(word: str, heading: Heading) -> bool:
    if word in _PLAIN_WORDS or _COMPOUND.fullmatch(word) or (heading.unit and unit_named(word) == heading.unit):
        return True
    if heading.multiplier == 1:
        return False
    return bool(re.fullmatch(r"x?\d+(e\d+|s)?|s", word) or read_scale(word))


def _question(table: Table, role: str, message: str) -> None:
    table.doubt("unclear-heading", message, table.taken[role], _remedy(table, role))


def _remedy(table: Table, role: str) -> str:
    remedy = table.options.column_remedy(role, table.taken[role].reference)
    return f"convert the numbers and reword the heading; or, if they are right as they stand, {remedy}"
