"""Numbers, headings and status words, one at a time."""

import datetime
import math

import pytest

from bogey.tables import Status, is_rig_fault, parse_cell_number, parse_status, split_status
from bogey.tables.cells.headings import read_heading

NUMBERS = {
    "1200": 1200, " 12.5 ": 12.5, "12,5": 12.5, "0,125": 0.125, "1234.567": 1234.567, "1,200,000": 1.2e6,
    "1.200.000": 1.2e6, "1.234,5": 1234.5, "1,234.5": 1234.5, "1\u00a0200": 1200, "1\u202f200,5": 1200.5,
    "1'200": 1200, "1’200.5": 1200.5, "1_200": 1200, "2,00,000": 2e5, "１２３": 123, "−5": -5, "+5": 5, ".5": 0.5,
    "1.200E+03": 1200, "1,2e3": 1200, "1.2×10^6": 1.2e6, "'200": 200,
}  # fmt: skip
NOT_NUMBERS = [
    "1,200", "1.200", "", "-", "abc", "nan", "inf", "1e999", "1e19", "1,2,3", "12 34", "1,20,0", "200²", "5%", "5 Nm",
    "0x10", "2024-01-02", "1:30", "(5)", "5-", "1,200 000", "9" * 5000, None, True, math.nan, math.inf, 10**400,
    datetime.date(2024, 1, 2),
]  # fmt: skip


@pytest.mark.parametrize(("text", "value"), NUMBERS.items())
def test_a_number_that_reads_one_way(text, value):
    assert parse_cell_number(text) == value


def test_anything_else_is_no_number():
    assert [value for value in NOT_NUMBERS if parse_cell_number(value) is not None] == []


HEADINGS = {
    ("Nm", 1): ["Torque (Nm)", "TORQUE [N·m]", "torque_nm", "TorqueNm", "Torque, N-m", "Torque / Nm", "Torque in Nm",
                "토크（Nm）", "Torque (max) (Nm)", "Torque N m"],
    ("kNm", 1): ["Torque kN m", "torque_kNm"],
    ("cycles", 1): ["cycles", "Cycles to failure", "Cycles (N)", "내구 횟수", "Life (cycles)", "Cycles at 1000 rpm"],
    ("cycles", 1e3): ["Thousands of Cycles", "Cycles (x1000)", "Cycles ×1,000", "kcycles", "Life (천 회)", "Cycles (k)",
                      "Cycles ('000)", "Cycles/1000", "1000 cycles", "Cycles in thousands", "Cycles (1000s)",
                      "Life (10³ cycles)", "횟수(단위: 천회)", "life_kcycles", "Cycles (in 1000)", "kilocycles"],
    ("cycles", 1e4): ["수명 (만 회)"],
    ("cycles", 1e6): ["Cycles (10^6)", "Cycles (×10⁶)", "Mcycles", "Life (million revolutions)", "Cycles (1e6)",
                      "Cycles (M)", "Cycles 10^6", "횟수 (백만 회)"],
    ("h", 1): ["Hours", "Time (h)", "life_h", "Hours to failure", "수명 (시간)", "Operating hours"],
    ("min", 1): ["minutes", "Time (min)"],
    ("km", 1e3): ["Mileage (1000 km)", "Mileage (thousand km)"],
    ("rpm", 1): ["RPM", "Speed (1/min)", "Speed (min⁻¹)", "speed_rpm", "Cycles per minute"],
    ("km/h", 1): ["Vehicle speed (km/h)", "speed km/h"],
    ("°C", 1): ["Temp C", "temp_c", "Temperature (℃)", "Temp (deg C)", "T (C)"],
    ("K", 1): ["Temperature (K)", "temp_K"],
    ("kV", 1): ["kV", "Voltage (KV)"],
    ("N", 1): ["Load (N)", "Force N"],
    (None, 1): ["Load", "Load A", "N", "Torque (min)", "Torque min", "presses/km", "Cycles per km", "Time", "시간"],
}  # fmt: skip


@pytest.mark.parametrize(("expected", "texts"), HEADINGS.items())
def test_unit_and_multiplier_of_a_heading(expected, texts):
    headings = {text: read_heading(text) for text in texts}
    found = {text: (heading.unit and heading.unit.symbol, heading.multiplier) for text, heading in headings.items()}
    assert found == dict.fromkeys(texts, expected)


STATUSES = {
    True: ["F", "f", "Fail", "FAILED", "failure", "broken", "cracked", "NG", "not OK", "uncensored", "Left", "Interval",
           "left-censored", "failed (leak)", "不合格", "nicht bestanden", "n.i.O.", "stopped, cracked",
           "파손", "고착 (파손)", "고장", "불합격", "stopped working"],
    False: ["S", "C", "Right", "right censored", "censored", "Suspended", "survived", "run-out", "runout", "no failure",
            "not failed", "did not fail", "unfailed", "failure-free", "OK", "passed", "held", "running", "completed",
            "Test completed, no leak", "rig fault", "Rig failure", "suspended (power failure)", "Suspend", "合格",
            "bestanden", "i.O.", "故障なし", "stopped early", "passed test", "목표 완료",
            "관측중단", "파손 없음 (관측중단)", "미파손", "장비 고장", "합격", "이상 없음"],
    None: ["", "1", "0", "yes", "x", "see note", "failed?", "almost failed", "not completed", "completed, shaft in two",
           "suspended (cracked)", "pass/fail", "no leak, cracked", "failure not confirmed", "fixture bolt failed",
           "비정상", "미완료", "파손 의심", "파손 X", "complete", "0 failures", "failure: none"],
}  # fmt: skip


@pytest.mark.parametrize(("expected", "texts"), STATUSES.items())
def test_status_words(expected, texts):
    assert {text: parse_status(text) for text in texts} == dict.fromkeys(texts, expected)


FURTHER_WORDS = {
    Status.FAILED: ["failed (seal leak)", "seal cracked", "failed at 500 h", "샤프트 파손", "stopped: housing broke"],
    Status.SUSPENDED: ["survived, shaft in two", "suspended (holiday)", "passed, no visible cracks", "OK after 90 h",
                       "Type I censored", "No failure observed", "suspended due to rig fault"],
    None: ["brake chamber cracked", "shaft in two, test completed", "OK until it broke", "leak test passed",
           "not yet suspended", "no leak but cracked",
           "failure: none", "almost failed", "failed?", "fast bestanden", "未见故障"],
}  # fmt: skip


@pytest.mark.parametrize(("status", "texts"), FURTHER_WORDS.items())
def test_a_status_with_further_words_is_never_wholly_known(status, texts):
    assert {text: split_status(text) for text in texts} == dict.fromkeys(texts, (status, status is not None))
    assert {parse_status(text) for text in texts} == {None}


def test_a_rig_fault_is_the_whole_cell():
    assert all(map(is_rig_fault, ("Rig fault", "suspended (power failure)", "장비 고장", "Prüfstandsfehler")))
    assert not any(map(is_rig_fault, ("brake chamber cracked", "rig fault, shaft in two", "survived", "chamber")))
