"""Sine sweeps, PSDs with slopes or from a table, and cycles over time. The figures are illustrative."""

import math
from pathlib import Path

import numpy as np
import pytest

import bogey
from bogey.comparing.since import runs_to_repeat
from kit import Lab, built_sheet, codes, planned, refused, spec, text_of, write

COUNTED = {"type": "exposure", "samples": 2, "test_length": 12}
TIMED = COUNTED | {"test_length": "8 h"}
BAND = {"from": "10 Hz", "to": "2000 Hz", "rate": "1 oct/min", "acceleration": "5 g", "peak_to_peak": "1.5 mm"}
BANDS = [
    {"from": "7 Hz", "to": "18 Hz", "acceleration": "1 g"},
    {"from": "18 Hz", "to": "200 Hz", "acceleration": "8 g", "peak_to_peak": "1.6 mm"},
]
SLOPES = [[20, "+3 dB/oct"], [80, 0.04], [350, 0.04], [2000, "-3 dB/oct"]]
PSD_TABLE = "Frequency (Hz),PSD (g²/Hz)\n20,0.01\n80,0.04\n2000,0.007\n"


def swept(changes=None, **keys):
    return {"vibration": {"sweep": BAND | (changes or {}), "axes": ["X", "Y", "Z"]} | keys}


def banded(bands=BANDS):
    return {"vibration": {"sweep": [band | {"rate": "1 oct/min"} for band in bands]}}


def random(psd, unit="g²/Hz"):
    return {"vibration": {"psd": psd, "unit": unit}}


def damp(hours=(0, 3, 12, 18, 24), heat=(25, 55, 55, 25, 25), humidity=(80, 95, 95, 80, 80)):
    points = zip(hours, heat, humidity, strict=True)
    return {"cycle": [{"at": f"{at} h", "temperature": f"{hot} °C", "humidity": f"{wet}%"} for at, hot, wet in points]}


def fingerprint(test, **changes):
    return bogey.plan(spec(test, **changes)).specs["S"].fingerprint


@pytest.mark.parametrize(
    ("rate", "minutes"),
    [("1 oct/min", 2 * math.log2(200)), ("0.5 decade/min", 4 * math.log10(200)), ("10 Hz/s", 2 * 1990 / 600)],
)
def test_a_sweep_goes_up_and_back_on_each_axis(rate, minutes):
    test = planned(COUNTED, **swept({"rate": rate}))
    assert (test["vibration"]["sweep_minutes"], test["rig_hours"]) == pytest.approx((minutes, 36 * minutes / 60))
    assert (2 * math.pi * test["vibration"]["crossover_hz"]) ** 2 * 0.00075 == pytest.approx(5 * 9.80665)


def test_bands_share_one_sweep_time():
    test = planned(COUNTED, vibration={"sweep": BANDS, "sweep_time": "15 min", "axes": ["X", "Y", "Z"]})
    assert (test["rig_hours"], round(test["vibration"]["crossover_hz"])) == (9, 50)
    assert planned(TIMED, **swept({"peak_to_peak": None}))["vibration"]["crossover_hz"] is None


def test_a_law_takes_the_highest_peak_of_a_sweep():
    stress = {"model": "inverse_power", "exponent": 4, "field": "4 g"}
    test = planned(COUNTED, test_length=None, life={"hours": 100}, acceleration={"x": stress}, **swept())
    assert test["acceleration_factor"] == pytest.approx(1.25**4)


def test_slopes_hang_from_the_next_point():
    hertz = np.geomspace(20, 2000, 100_001)
    decibels = 3 * np.log2(np.minimum(hertz, 80) / 80) - 3 * np.log2(np.maximum(hertz, 350) / 350)
    expected = math.sqrt(np.trapezoid(0.04 * 10 ** (decibels / 10), hertz))
    assert planned(TIMED, **random(SLOPES))["vibration"]["rms_g"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("table", "unit"),
    [
        (PSD_TABLE, None),
        ("ASD;f (kHz)\n0,01;0,02\n0,04;0,08\n0,007;2\n", "g2/Hz"),
        ("20 .01\n80 .04\n2000 .007\n", "g²/Hz"),
    ],
)
def test_a_table_stands_for_its_points(table, unit):
    write("psd.csv", table)
    inline = fingerprint(TIMED, **random([[20, 0.01], [80, 0.04], [2000, 0.007]]))
    assert fingerprint(TIMED, **random({"file": "psd.csv"}, unit)) == inline


@pytest.mark.parametrize(
    ("table", "unit", "code", "file"),
    [
        (PSD_TABLE.replace("80,", "8,"), None, "out-of-order", "psd.csv"),
        (PSD_TABLE.replace("0.04", "0"), None, "out-of-range", "psd.csv"),
        (PSD_TABLE.replace("g²/Hz", "dB"), "g²/Hz", "unclear-heading", "psd.csv"),
        (PSD_TABLE.replace("g²/Hz", "mg²/Hz"), "g²/Hz", "wrong-unit", "psd.csv"),
        (PSD_TABLE + "".join(f"{3000 + n},1\n" for n in range(998)), None, "limit", "psd.csv"),
        (PSD_TABLE, "(m/s²)²/Hz", "conflicting-keys", "spec.yaml"),
        (PSD_TABLE.replace(" (g²/Hz)", ""), None, "missing-key", "spec.yaml"),
    ],
    ids=range(7),
)
def test_a_table_that_is_no_psd(table, unit, code, file):
    write("psd.csv", table)
    found = refused(planned, TIMED, **random({"file": "psd.csv"}, unit))[0]
    assert (found.code, found.place.file) == (code, file)


def test_a_cycle_gives_the_rig_time_and_a_law_its_swing():
    assert planned(COUNTED, **damp())["rig_hours"] == 12 * 24
    stress = {"model": "coffin_manson", "exponent": 2, "field": "15 K"}
    test = planned(COUNTED, test_length=None, life={"cycles": 400}, acceleration={"x": stress}, **damp())
    assert (test["test_length"], test["cycle_minutes"]) == (100, 1440)


def test_heat_that_cycles_earns_no_steady_credit():
    stress = {"model": "arrhenius", "activation_energy": "0.5 eV", "field": "30 °C", "test": "55 °C"}
    assert codes(spec(COUNTED, test_length=None, life={"hours": 1000}, acceleration={"x": stress}, **damp())) == [
        "level-conflict"
    ]


def test_spelling_changes_no_fingerprint():
    assert fingerprint(COUNTED, **swept()) == fingerprint(
        COUNTED, **swept(sweep=[BAND | {"to": "2 kHz", "rate": "60 oct/h"}])
    )
    other = damp()
    other["cycle"][0] = {"humidity": "80 %", "temperature": "77 °F", "at": "0 min"}
    assert fingerprint(COUNTED, **damp()) == fingerprint(COUNTED, **other)


@pytest.mark.parametrize(
    ("test", "changes", "code", "line"),
    [
        (COUNTED, swept({"from": "3000 Hz"}), "out-of-order", "from: 3000"),
        (COUNTED, swept({"rate": "20 min"}), "wrong-unit", "rate:"),
        (COUNTED, swept({"rate": None}), "missing-key", "sweep:"),
        (COUNTED, swept(sweep_time="20 min"), "conflicting-keys", "rate:"),
        (COUNTED, swept({"acceleration": None, "peak_to_peak": None}), "missing-key", "sweep:"),
        (COUNTED, swept({"amplitude": "1 mm"}), "unknown-key", "amplitude:"),
        (COUNTED, swept(psd=SLOPES), "conflicting-keys", "sweep:"),
        (COUNTED, banded([BANDS[0], BAND]), "out-of-order", "from: 10"),
        (COUNTED, banded([BAND] * 21), "limit", "sweep:"),
        (COUNTED, swept() | damp(), "wrong-unit", "vibration:"),
        (COUNTED, swept() | {"rig": {"frequency": "1 Hz"}}, "conflicting-keys", "frequency:"),
        (TIMED, swept({"rate": "0.01 oct/min"}), "out-of-range", "vibration:"),
        (TIMED, random([SLOPES[0], SLOPES[3]]), "missing-key", "+3 dB/oct"),
        (TIMED, random([[10, 1], SLOPES[0], [80, 1]]), "missing-key", "+3 dB/oct"),
        (TIMED, random([[80, 1], [2000, "3 dB/oct"]]), "ambiguous-number", "3 dB/oct"),
        (TIMED, random([[1e-9, "-100 dB/oct"], [80, 1]]), "limit", "-100 dB/oct"),
        (TIMED, damp(), "out-of-range", "cycle:"),
        (COUNTED, damp(hours=(0, 3, 2, 18, 24)), "out-of-order", "at: 2 h"),
        (COUNTED, damp(hours=(1, 3, 12, 18, 24)), "out-of-range", "at: 1 h"),
        (COUNTED, damp(heat=(25, -300, 55, 25, 25)), "out-of-range", "-300"),
        (COUNTED, {"cycle": [{"at": 0, "p": "1 bar"}, {"at": "1 s"}]}, "missing-key", "at: 1 s"),
        (COUNTED, {"cycle": [{"at": 0, "p": "1 bar"}, {"at": "1 s", "p": "2 V"}]}, "wrong-unit", "p: 2 V"),
        (COUNTED, {"cycle": [{"at": 0, "p": "1 bar"}, {"at": "1 m", "p": 0}]}, "wrong-unit", "at: 1 m"),
        (COUNTED, {"cycle": [{"at": 0, "p": "1 bar"}, {"at": "1 s", "p": 2}]}, "missing-unit", "p: 2"),
        (COUNTED, {"cycle": [{"at": f"{n} s", "p": "1 bar"} for n in range(201)]}, "limit", "cycle:"),
        (COUNTED, damp() | {"conditions": {"humidity": "50%"}}, "conflicting-keys", "humidity: 50"),
    ],
)
def test_a_fault_is_named_at_its_line(test, changes, code, line):
    (found,) = refused(planned, test, **changes)
    assert (found.code, line in Path("spec.yaml").read_text("utf-8").splitlines()[found.place.line - 1]) == (code, True)


@pytest.mark.parametrize(
    ("test", "old", "new", "effect"),
    [
        (COUNTED, swept(), swept({"to": "500 Hz"}), "looser"),
        (COUNTED, swept(), swept({"from": "20 Hz"}), "looser"),
        (COUNTED, swept(), swept({"rate": "2 oct/min"}), "looser"),
        (TIMED, swept(), swept({"rate": "2 oct/min"}), "looser"),
        (COUNTED, swept(), swept({"peak_to_peak": "1 mm"}), "looser"),
        (COUNTED, swept({"peak_to_peak": None}), swept(), "looser"),
        (COUNTED, swept({"rate": None}, sweep_time="20 min"), swept({"rate": None}, sweep_time="10 min"), "looser"),
        (COUNTED, swept(), swept({"rate": "10 Hz/s"}), "mixed"),
        (COUNTED, swept(), swept({"to": "500 Hz", "acceleration": "9 g"}), "mixed"),
        (TIMED, swept(), swept({"to": "3000 Hz"}), "mixed"),
        (TIMED, random(SLOPES), random([*SLOPES[:3], [2000, "-6 dB/oct"]]), "looser"),
        (TIMED, random(SLOPES), swept(), "mixed"),
        (COUNTED, damp(), damp(heat=(25, 45, 45, 25, 25)), "looser"),
        (COUNTED, damp(), damp(heat=(30, 55, 55, 30, 30)), "looser"),
        (COUNTED, damp(), damp(humidity=(80, 90, 90, 80, 80)), "looser"),
        (COUNTED, damp(), damp(hours=(0, 3, 6, 12, 18)), "looser"),
        (COUNTED, damp(), damp(humidity=(40, 95, 95, 40, 40)), "mixed"),
        (COUNTED, damp(), damp(hours=(0, 6, 15, 21, 27)), "mixed"),
        (COUNTED, damp(), damp(heat=(25, 65, 40, 25, 25)), "mixed"),
        (COUNTED, damp(heat=(-40,) * 5), damp(heat=(-30,) * 5), "mixed"),
    ],
)
def test_the_diff_ranks_a_profile_and_old_results_count_only_for_a_milder_one(test, old, new, effect):
    paths = spec(test, "old.yaml", **old), spec(test, "new.yaml", **new)
    plans = [bogey.plan(path).specs["S"] for path in paths]
    forth, back = (bogey.diff(*pair).specs["S"].effect for pair in (paths, paths[::-1]))
    assert (forth, back) == (effect, "stricter" if effect == "looser" else "mixed")
    assert (bool(runs_to_repeat(*plans)), bool(runs_to_repeat(*plans[::-1]))) == (effect == "mixed", True)


def test_a_sweep_without_its_last_band_is_looser():
    assert (
        bogey.diff(spec(COUNTED, "a.yaml", **banded()), spec(COUNTED, **banded(BANDS[:1]))).specs["S"].effect
        == "looser"
    )


def test_a_higher_cap_buys_no_time_below_the_crossover():
    test = COUNTED | {"test_length": None, "life": {"hours": 100}}
    test["acceleration"] = {"x": {"model": "inverse_power", "exponent": 4, "field": "4 g"}}
    harder = spec(test, **swept({"acceleration": "6 g"}))
    assert bogey.diff(spec(test, "a.yaml", **swept()), harder).specs["S"].effect == "mixed"


@pytest.mark.parametrize(("language", "audience"), [("en", "internal"), ("ko", "supplier")])
def test_profiles_reach_the_procedure_the_sheet_and_the_dvpr(language, audience):
    write("psd.csv", PSD_TABLE)
    tests = {"a": COUNTED | swept(), "b": COUNTED | damp(), "c": TIMED | random({"file": "psd.csv"})}
    spec(None, top={"tests": tests | {"d": TIMED | random(SLOPES)}})
    built = bogey.build(".", formats="md,xlsx", language=language, audience=audience)
    files = [path for path in built.written if path.suffix == ".xlsx" or "procedure.md" in path.name.replace("_ko", "")]
    assert len(files) >= 2
    for path in files:
        text = text_of(path)
        assert [part for part in ("40.69 Hz", "1.5 mm", "15.29", "55 °C", "6.06") if part not in text] == [], path


@pytest.mark.parametrize(
    ("issued", "milder", "harder", "reached"),
    [
        (swept(), swept({"to": "500 Hz"}), swept({"peak_to_peak": None}), {"tracked": (12, 12, 12)}),
        (damp(), damp(heat=(25, 45, 45, 25, 25)), damp(hours=(0, 3, 20, 26, 32)), {}),
    ],
)
def test_a_filled_in_sheet_is_stale_for_a_harder_profile(issued, milder, harder, reached):
    lab = Lab(built_sheet(spec(COUNTED, **issued)))
    returned = lab.sample("t", 1, 12, **reached).sample("t", 2, 12, **reached).save()
    for profile in (issued, milder):
        assert bogey.evaluate(spec(COUNTED, **profile), returned).verdict == "pass"
    assert [found.code for found in refused(bogey.evaluate, spec(COUNTED, **harder), returned)] == ["stale-sheet"]
