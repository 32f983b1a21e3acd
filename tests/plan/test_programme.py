"""Phases, profiles, load cycles, lots and sequences."""

import math

import numpy as np
import pytest

import bogey
from kit import BRAKE, STATIC, codes, planned, refused, spec, text_of, write

LIFE = BRAKE | {"life": {"cycles": 100_000}, "samples": 3}
NEEDED = 100_000 * math.sqrt(math.log(0.1) / 3 / math.log(0.9))
HOURS = {"type": "exposure", "samples": 6, "test_length": "8 h"}
COUNTED = {"type": "exposure", "samples": 6, "life": {"cycles": 10_000_000}}
LOAD = {"model": "inverse_power", "exponent": 5, "field": "300 Nm", "test": "350 Nm"}
NAVMAT = {"psd": [[20, 0.01], [80, 0.04], [350, 0.04], [2000, 0.007]], "unit": "g²/Hz", "axes": ["X", "Y", "Z"]}
CHAMBER = {"low": "-40 °C", "high": "105 °C", "ramp": "4 K/min", "dwell": "35 min"}
PULSE = {"peak": "100 g", "duration": "6 ms", "directions": ["+X", "-X"]}
CHECK = {"type": "inspection", "samples": 6, "measurements": {"r": {"max": "20 mOhm"}}}


def shares(*values):
    return [{"name": f"p{index}", "share": share} for index, share in enumerate(values)]


def test_each_phase_is_divided_by_the_passes_and_rounded_up():
    test = planned(LIFE, repeat=10, phases=shares("70%", "15%", "15%"))
    lengths = [math.ceil(share * NEEDED / 10) for share in (0.7, 0.15, 0.15)]
    assert ([phase["length"] for phase in test["phases"]], test["test_length"]) == (lengths, 10 * sum(lengths))


def test_lengths_of_phases_fix_the_test():
    phases = [{"name": "room", "length": "16000 strokes"}, {"name": "hot", "length": 69_000}]
    test = planned(HOURS, test_length=None, phases=phases, rig={"frequency": "1000 /h"})
    assert (test["test_length"], test["rig_hours"]) == (85_000, 85)
    assert planned(LIFE, samples=None, phases=phases, repeat=2)["samples"] == math.ceil(3 * (NEEDED / 170_000) ** 2)


def test_a_block_programme_does_the_damage_that_the_life_needs():
    blocks = [(0.1, 500), (0.3, 420), (0.6, 250)]
    phases = [{"name": str(load), "share": share, "stresses": {"x": f"{load / 1000} kNm"}} for share, load in blocks]
    path = spec(LIFE, repeat=20, phases=phases, acceleration={"x": LOAD | {"knee": "280 Nm"}})
    test = bogey.plan(path).specs["S"].tests["t"]
    rates = [(500 / 300) ** 5, (420 / 300) ** 5, (250 / 280) ** 9 * (280 / 300) ** 5]
    assert test.acceleration_factor == pytest.approx(np.dot([0.1, 0.3, 0.6], rates))
    done = 20 * np.dot([phase.length for phase in test.phases], rates)
    assert NEEDED <= done < NEEDED + 21 * sum(rates)
    # A sample that stops in the first block has seen the highest load alone.
    assert (test.field_length(100), test.field_length(test.test_length)) == pytest.approx((100 * rates[0], done))


def test_haibachs_example():
    """Haibach, Betriebsfestigkeit, 2006, page 292, as pyLife quotes it: the spectrum lasts 142.7 times its peak."""
    rows = zip(
        (300, 285, 255, 217.5, 172.5, 127.5, 82.5, 37.5), (2, 16, 280, 2720, 20000, 92000, 280000, 605000), strict=True
    )
    write("s.csv", "Stress (MPa),Cycles\n" + "".join(f"{load},{count}\n" for load, count in rows))
    stress = {
        "model": "inverse_power",
        "exponent": 4,
        "knee": "100 MPa",
        "field": {"spectrum": "s.csv"},
        "test": "300 MPa",
    }
    assert planned(COUNTED, acceleration={"x": stress})["acceleration_factor"] == pytest.approx(142.707, rel=1e-5)


@pytest.mark.parametrize(
    ("measure", "ratio", "ends", "amplitude"),
    [
        ("peak", 0, (0, 250), 125),
        ("amplitude", 0, (0, 500), 250),
        ("range", -1, (-125, 125), 125),
        ("peak", 0.2, (50, 250), 100),
    ],
)
def test_a_level_is_a_peak_an_amplitude_or_a_range(measure, ratio, ends, amplitude):
    write("s.csv", "Torque amplitude (Nm),Cycles\n200,1000\n")
    stress = LOAD | {"field": {"spectrum": "s.csv"}, "test": "250 Nm", "load": measure}
    found = planned(LIFE, acceleration={"x": stress}, waveform={"load_ratio": ratio})["stresses"]["x"]
    assert ((found["lowest"], found["highest"]), found["factor"]) == (ends, pytest.approx((amplitude / 200) ** 5))
    bogey.build("spec.yaml", formats="md")
    assert f"250 Nm ({measure}; from {ends[0]} Nm to {ends[1]} Nm)" in text_of("build/S/S_procedure.md")


def test_a_load_cycle_that_is_left_open_is_warned_of():
    write("s.csv", "Torque amplitude (Nm),Cycles\n200,1000\n")
    assert codes(spec(LIFE, acceleration={"x": LOAD})) == []
    assert codes(spec(LIFE, acceleration={"x": LOAD}, waveform={"load_ratio": 0})) == ["load-undefined"]
    assert codes(spec(LIFE, acceleration={"x": LOAD | {"load": "range"}})) == ["load-undefined"]
    assert codes(spec(LIFE, acceleration={"x": LOAD | {"field": {"spectrum": "s.csv"}}})) == ["load-undefined"]


def test_a_thermal_cycle_gives_the_swing_and_the_rig_time():
    swing = {"model": "coffin_manson", "exponent": 2.5, "field": "40 K"}
    test = planned(COUNTED, life={"cycles": 10_950}, acceleration={"x": swing}, thermal_cycle=CHAMBER)
    count = math.ceil(10_950 / (145 / 40) ** 2.5)
    assert (test["test_length"], test["cycle_minutes"], test["rig_hours"]) == (count, 142.5, count * 142.5 / 60)


def test_the_rms_is_the_root_of_the_area_under_the_psd():
    """NAVMAT P-9492 prints 6.06 g. The second PSD has a band of 1/f, where the usual formula divides by 0."""
    test = planned(HOURS, vibration=NAVMAT)
    assert (round(test["vibration"]["rms_g"], 2), test["rig_hours"]) == (6.06, 24)
    psd = np.array([[10, 20], [20, 10], [180, 0.25], [1000, 0.4]])
    hertz = np.geomspace(10, 1000, 200_001)
    area = np.trapezoid(np.exp(np.interp(np.log(hertz), *np.log(psd).T)), hertz)
    found = planned(HOURS, vibration={"psd": psd.tolist(), "unit": "(m/s^2)^2/Hz"})["vibration"]
    assert found["rms_m_s2"] == pytest.approx(math.sqrt(area), rel=1e-6)


def test_vibration_is_compressed_by_its_rms():
    stress = {"model": "inverse_power", "exponent": 7.5, "field": "1 g"}
    flat = {"psd": [[100, 0.01], [500, 0.01]], "unit": "g2/Hz"}
    test = planned(COUNTED, life={"hours": 1000}, acceleration={"x": stress}, vibration=flat)
    assert test["test_length"] == math.ceil(10 * 1000 / 2**7.5) / 10


@pytest.mark.parametrize(("shape", "area"), [("half_sine", 2 / math.pi), ("sawtooth", 0.5), ("square", 1)])
def test_a_shocks_velocity_change_and_time(shape, area):
    test = planned(HOURS, test_length=3, shock=PULSE | {"shape": shape}, rig={"frequency": "6 cycles/h"})
    assert (test["shock"]["velocity_change_m_s"], test["rig_hours"]) == pytest.approx((area * 980.665 * 0.006, 1))


def test_inspections_at_lengths_shares_and_the_ends():
    assert planned(HOURS, inspections=["90 min", "start", "50%"])["inspections"] == [0, 1.5, 4, 8]
    assert planned(HOURS, measurements={"r": {"max_change": "5%"}})["inspections"] == [0, 8]


def test_a_shared_part_counts_once():
    tests = {
        "check": CHECK | {"recovery": "12 h"},
        "heat": HOURS | {"test_length": "240 h", "rig": {"stations": 6}},
        "lots": HOURS | {"test_length": "48 h", "samples": {"lots": 3, "per_lot": 4}},
        "alone": STATIC,
    }
    sequences = {"a": {"tests": ["check", "heat", "lots", "check"]}, "b": {"tests": ["heat"], "samples": 7}}
    found = bogey.plan(spec(None, top={"tests": tests, "sequences": sequences})).to_json()["specs"]["S"]
    assert [(row["samples"], row["calendar_days"]) for row in found["sequences"].values()] == [(12, 23), (7, 20)]
    assert found["total_samples"] == 12 + 7 + 3


def test_the_calendar_time_has_a_recovery_before_each_inspection_as_the_procedure_does():
    soak = HOURS | {"test_length": "48 h", "recovery": "12 h", "inspections": ["start", "24 h"]}
    top = {"tests": {"soak": soak}, "sequences": {"s": {"tests": ["soak"]}}}
    found = bogey.plan(spec(None, top=top)).to_json()["specs"]["S"]
    assert found["sequences"]["s"]["calendar_days"] == (48 + 3 * 12) / 24


def test_portions_split_a_life_between_tests_on_the_same_parts():
    tests = {name: LIFE | {"life": {"cycles": 100_000, "portion": share}} for name, share in (("a", 0.75), ("b", 0.25))}
    checked = bogey.plan(spec(None, top={"tests": tests, "sequences": {"s": {"tests": ["a", "b"]}}}))
    lengths = [test.test_length for test in checked.specs["S"].tests.values()]
    assert (lengths, checked.diagnostics) == ([math.ceil(0.75 * NEEDED), math.ceil(0.25 * NEEDED)], ())
    assert codes(spec(None, top={"tests": tests})) == ["portion-alone"] * 2


def test_the_order_of_phases_is_in_the_fingerprint_and_that_of_axes_is_not():
    def fingerprint(**keys):
        return bogey.plan(spec(HOURS, **keys)).specs["S"].fingerprint

    assert fingerprint(phases=shares(0.5, 0.5)) != fingerprint(phases=shares(0.5, 0.5)[::-1])
    assert fingerprint(vibration=NAVMAT) == fingerprint(vibration=NAVMAT | {"axes": ["Z", "Y", "X"]})
    assert fingerprint(repeat=1, allowed_failures=0, inspections=["end"], test_length="480 min") == fingerprint()


@pytest.mark.parametrize(
    ("test", "changes", "code", "line"),
    [
        (LIFE, {"phases": shares("70%", "20%")}, "shares-sum", "phases:"),
        (LIFE, {"phases": [*shares(1), {"name": "b", "length": 5}]}, "conflicting-keys", "length: 5"),
        (LIFE, {"phases": shares(0.5) + shares(0.5)}, "repeated-key", "- name: p0"),
        (LIFE, {"repeat": 3}, "missing-key", "repeat: 3"),
        (LIFE, {"phases": shares(1), "repeat": 10**6}, "limit", "repeat: 1000000"),
        (LIFE, {"phases": shares(*[0.001] * 1000)}, "limit", "phases:"),
        (LIFE, {"phases": [{"name": "a", "share": 1, "stresses": {"y": "5 Nm"}}]}, "unknown-name", "y: 5 Nm"),
        (
            LIFE | {"acceleration": {"x": LOAD}},
            {"phases": [{"name": "a", "share": 1, "stresses": {"x": "5 N"}}]},
            "wrong-unit",
            "x: 5 N",
        ),
        (
            LIFE | {"acceleration": {"x": LOAD | {"limit": "400 Nm"}}},
            {"phases": [{"name": "a", "share": 1, "stresses": {"x": "401 Nm"}}]},
            "above-limit",
            "x: 401 Nm",
        ),
        (LIFE, {"phases": shares(0.3, 0.7), "repeat": 1000, "max_test_length": 269_904}, "no-feasible-plan", "phases:"),
        (LIFE, {"vibration": NAVMAT}, "wrong-unit", "vibration:"),
        (LIFE, {"thermal_cycle": CHAMBER, "rig": {"frequency": "1 Hz"}}, "conflicting-keys", "frequency: 1 Hz"),
        (LIFE, {"thermal_cycle": CHAMBER | {"low": "120 °C"}}, "out-of-range", "low: 120 °C"),
        (
            LIFE | {"thermal_cycle": CHAMBER},
            {"acceleration": {"x": {"model": "coffin_manson", "exponent": 2, "field": "40 K", "test": "150 K"}}},
            "conflicting-keys",
            "test: 150 K",
        ),
        (HOURS, {"vibration": NAVMAT | {"psd": [[80, 1], [20, 1]]}}, "out-of-order", "- - 20"),
        (HOURS, {"vibration": NAVMAT | {"psd": [[n, 1] for n in range(1, 1002)]}}, "limit", "psd:"),
        (HOURS, {"vibration": NAVMAT | {"unit": "g"}}, "unknown-unit", "unit: g"),
        (HOURS, {"shock": PULSE}, "wrong-unit", "shock:"),
        (HOURS, {"inspections": ["9 h"]}, "out-of-range", "- 9 h"),
        (HOURS, {"samples": {"lots": 101, "per_lot": 1}}, "limit", "lots: 101"),
        (HOURS, {"samples": {"lots": 3}}, "missing-key", "samples:"),
        (HOURS, {"measurements": {"r": {"max": "5 %", "max_change": "2%"}}}, "ambiguous-number", "max_change: 2%"),
        (HOURS, {"measurements": {"r": {"min_cpk": 1.67}}}, "missing-key", "min_cpk: 1.67"),
        (HOURS, {"measurements": {"r": {"at": {name: list(range(9)) for name in "abc"}}}}, "limit", "at:"),
        (CHECK, {"measurements": {"r": {"max_change": "5%"}}}, "missing-key", "max_change: 5%"),
        (CHECK, {"top": {"sequences": {"s": {"tests": ["t", "tt"]}}}}, "unknown-test", "- tt"),
        (CHECK, {"top": {"sequences": {"s": {"tests": ["t"], "samples": 5}}}}, "too-few-samples", "samples: 5"),
    ],
)
def test_a_fault_is_named_at_its_line(test, changes, code, line):
    (error,) = refused(bogey.plan, spec(test, **changes))
    assert (error.code, error.place.excerpt.strip()) == (code, line)


@pytest.mark.parametrize(("hours", "repeat", "first"), [(100, 1000, 0.9), (1, 60, 0.5), (24, 24, 0.75)])
def test_short_passes_keep_a_fixed_length_and_its_shares(hours, repeat, first):
    test = planned(HOURS, test_length=f"{hours} h", repeat=repeat, phases=shares(first, round(1 - first, 2)))
    assert test["test_length"] == pytest.approx(hours, rel=1e-12)
    assert test["phases"][0]["length"] == pytest.approx(first * hours / repeat, rel=1e-12)


HEAT = {"model": "arrhenius", "activation_energy": "0.4 eV", "field": "60 °C", "test": "125 °C"}
HOT = {"type": "exposure", "samples": 6, "life": {"hours": 8000}, "acceleration": {"heat": HEAT}}
COLD = {"name": "cold", "share": "50%", "conditions": {"temperature": "-40 °C"}}


@pytest.mark.parametrize(
    ("test", "found"),
    [
        (HOT | {"conditions": {"temperature": "125 °C", "coolant": "20 °C"}}, []),
        (HOT | {"conditions": {"Temperature": "85 °C"}}, ["level-conflict"]),
        (HOT | {"thermal_cycle": CHAMBER}, ["level-conflict"]),
        (HOT | {"phases": [*shares("50%"), COLD]}, ["level-conflict"]),
        (HOT | {"phases": [*shares("50%"), COLD | {"stresses": {"heat": "-40 °C"}}]}, []),
        (HOT | {"thermal_cycle": CHAMBER, "waive": {"level-conflict": "It heats itself."}}, []),
        (HOURS | {"test_length": 100, "repeat": 100, "phases": shares("90%", "10%")}, ["phases-rounded"]),
        (HOURS | {"test_length": "1 h", "thermal_cycle": CHAMBER}, ["out-of-range"]),
        (HOURS | {"vibration": NAVMAT | {"axes": ["X Y Z"]}}, ["ambiguous-number"]),
        (HOURS | {"vibration": NAVMAT | {"axes": [3]}}, ["ambiguous-number"]),
        (HOURS | {"vibration": NAVMAT | {"axes": [1, 2, 3]}}, []),
        (HOURS | {"test_length": 3, "shock": PULSE | {"duration": "11 s"}}, ["out-of-range"]),
        (HOURS | {"test_length": "3 pulses", "shock": PULSE | {"shape": "half-sine", "duration": "6 msec"}}, []),
        (LIFE | {"target": "L10", "conditions": {"hipot": {"value": "1500 VAC", "tolerance": "50 VAC"}}}, []),
    ],
)
def test_slips_in_a_programme(test, found):
    assert [diagnostic.code for diagnostic in bogey.check(spec(test)).diagnostics] == found


@pytest.mark.parametrize("limit", [{"rig": {"max_days": 30}}, {"cost": {"per_sample": 100, "max": 500}}])
def test_a_test_keeps_its_limits_on_all_the_parts_of_its_sequence(limit):
    # Four samples run 233,744 cycles in 27.1 days. Six need a second batch, and cost 600.
    rig = {"frequency": "6 cycles/min", "stations": 4} | limit.get("rig", {})
    tests = {"look": CHECK, "run": LIFE | limit | {"samples": 4, "rig": rig}}
    assert bogey.check(spec(None, top={"tests": tests})).ok
    (error,) = refused(bogey.plan, spec(None, top={"tests": tests, "sequences": {"s": {"tests": list(tests)}}}))
    assert error.code == "no-feasible-plan" and "on the 6 parts" in error.message


def test_the_sheet_and_the_procedure_ask_for_all_the_parts_of_each_sequence():
    sequences = {"a": {"tests": ["t"], "samples": 7}, "b": {"tests": ["t"], "samples": 23}}
    bogey.build(spec(HOURS, top={"sequences": sequences}), formats="md,xlsx")
    sheet = text_of("build/S/S_test-sheet.xlsx")
    assert "All 7 samples" in sheet and "All 23 samples" in sheet and "All 6 samples" not in sheet
    assert "needs all of its own parts: A (7), B (23)" in text_of("build/S/S_procedure.md")


def test_a_short_test_keeps_its_inspections():
    test = planned(HOURS, test_length="5 min", inspections=["30%", "50%"])
    assert [60 * at for at in test["inspections"]] == pytest.approx([1.5, 2.5, 5])


def test_survivors_cannot_stop_before_the_life_that_they_must_show():
    test = {"type": "to_failure", "life": {"cycles": 100_000}, "target": "B10/C90", "samples": 4, "test_length": 5000}
    assert refused(bogey.plan, spec(test))[0].code == "no-feasible-plan"


def test_a_life_test_in_minutes_inspects_at_tenths_of_an_hour_as_released_sheets_do():
    life = LIFE | {"life": {"hours": "1 h"}, "samples": None, "test_length": "100 min"}
    assert planned(life, inspections=["25%", "50%"])["inspections"] == pytest.approx([0.5, 0.9, 100 / 60])


def test_the_last_inspection_is_not_planned_twice():
    assert planned(HOURS, test_length="100 min", inspections=["100%"])["inspections"] == pytest.approx([100 / 60])


@pytest.mark.parametrize(
    ("count", "code", "hint"),
    [(3, "too-few-samples", "write samples: 6"), (7, "out-of-range", "write samples: 6"), (13, "out-of-range", "13")],
)
def test_a_step_takes_whole_lots_and_enough_of_its_sequences_parts(count, code, hint):
    tests = {"lots": HOURS | {"samples": {"lots": 3, "per_lot": 2}}}
    sequences = {"s": {"samples": 12, "tests": [{"test": "lots", "samples": count}]}}
    (error,) = refused(bogey.plan, spec(None, top={"tests": tests, "sequences": sequences}))
    assert error.code == code and hint in error.hint


@pytest.mark.parametrize(
    ("measurements", "message"),
    [
        ({f"m{index}": {"max": "5 mA"} for index in range(51)}, "at most 50 measurements"),
        ({name: {"max": "5 mA", "at": {"u": [f"{n} V" for n in range(101)]}} for name in "ab"}, "at most 200 readings"),
    ],
)
def test_a_test_has_no_more_readings_than_a_sheet_can_hold(measurements, message):
    (error,) = refused(bogey.plan, spec(HOURS, measurements=measurements))
    assert error.code == "limit" and message in error.message


def test_a_test_keeps_to_its_days_on_its_own_parts_and_on_those_of_its_sequence():
    soak = HOURS | {"samples": 2, "test_length": "48 h", "rig": {"stations": 1, "max_days": 3}}
    (error,) = refused(bogey.plan, spec(soak))
    assert (error.message, error.hint) == ("the test takes 4 days", "raise it to 4, or add stations")
    top = {"tests": {"soak": soak | {"samples": 1}}, "sequences": {"s": {"samples": 3, "tests": ["soak"]}}}
    (error,) = refused(bogey.plan, spec(None, top=top))
    assert error.message == "on the 3 parts of the sequence s, the test takes 6 days"
