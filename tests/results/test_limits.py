"""Limits when new, one-way drift, the larger of two allowances, and change from the previous reading."""

from pathlib import Path

import pytest

import bogey
from bogey.results.charts import measurement_charts
from kit import Lab, built_sheet, spec, text_of, write

RUN = {"type": "exposure", "samples": 1, "test_length": 1000}
LARGER = {"larger_of": ["10%", "5 mΩ"]}
NEW = {"max": "50 mΩ", "initial": {"max": "40 mΩ"}}


def measuring(limits, name="spec.yaml"):
    return spec(RUN, name, measurements={"r": limits})


def from_table(path, readings):
    """`readings` has the first and the last of each test."""
    tests = "".join(f"{key},1,1000,survived\n" for key in readings)
    rows = [
        f"{key},1,{at},{value}"
        for key, pair in readings.items()
        for at, value in zip(("start", "end"), pair, strict=True)
        if value
    ]
    write("m.csv", "test,sample,cycles,r\n" + "\n".join(rows))
    return bogey.evaluate(path, write("r.csv", "test,sample,cycles,status\n" + tests), measurements="m.csv")


def from_sheet(path, readings):
    lab = Lab(built_sheet(path))
    for key, pair in readings.items():
        lab.sample(key, 1, 1000).inspect(key, 1, 1, pair[0]).inspect(key, 1, 2, pair[1])
    return bogey.evaluate(path, lab.save())


@pytest.mark.parametrize("evaluated", [from_table, from_sheet])
@pytest.mark.parametrize(
    ("limits", "verdicts"),
    [
        (
            NEW,
            {(40, 50): "pass", (41, 42): "fail", (39, 51): "fail", (None, 30): "incomplete", ("<45", 9): "incomplete"},
        ),
        ({"min": 10, "max": "50 mΩ", "initial": {"max": "0.06 Ω"}}, {(60, 50): "pass", (9, 20): "fail"}),
        ({"unit": "mΩ", "max_increase": "400%"}, {(2, 10): "pass", (2, 10.1): "fail", (30, 1): "pass"}),
        ({"max_decrease": "1 mΩ"}, {(5, 4): "pass", (5, 3.9): "fail", (5, 99): "pass"}),
        ({"max_change": "3 mΩ", "max_decrease": "1 mΩ"}, {(5, 8): "pass", (5, 3.9): "fail", (5, 8.1): "fail"}),
        ({"max_change": LARGER}, {(20, 25): "pass", (20, 14.9): "fail", (80, 88): "pass", (80, 88.1): "fail"}),
    ],
)
def test_a_reading_against_its_limits(evaluated, limits, verdicts):
    path = measuring(limits)
    assert {pair: evaluated(path, {"t": pair}).verdict for pair in verdicts} == verdicts


@pytest.mark.parametrize("evaluated", [from_table, from_sheet])
def test_each_step_of_a_sequence_counts_from_the_one_before(evaluated):
    def verdicts(readings, **limits):
        step = RUN | {"measurements": {"r": {"unit": "g", "max_decrease": "0.1%"} | limits}}
        path = spec(None, top={"tests": {"a": step, "b": step}, "sequences": {"s": {"tests": ["a", "b"]}}})
        return [judged.verdict for judged in evaluated(path, dict(zip("ab", readings, strict=True))).tests.values()]

    slow = ((100, 99.94), (99.94, 99.88))
    assert verdicts(slow) == ["pass", "fail"]
    assert verdicts(slow, change_from="previous") == ["pass", "pass"]
    assert verdicts(((100, 99.94), (99.88, 99.82)), change_from="previous") == ["pass", "fail"]
    assert verdicts(((40, 45), (45, 50)), max=50, initial={"max": 40}) == ["pass", "pass"]


def test_the_largest_change_is_of_the_way_that_has_a_limit():
    evaluation = from_table(measuring({"unit": "mΩ", "max_increase": "20%"}), {"t": (30, 12)})
    assert evaluation.to_json()["tests"]["t"]["measurements"]["r"]["largest_change"] == 0


@pytest.mark.parametrize(
    ("limits", "code", "line"),
    [
        ({"max": "5 V", "initial": {}}, "missing-key", "initial"),
        ({"max": "5 V", "initial": {"max": "4 A"}}, "wrong-unit", "max: 4 A"),
        ({"max": "5 V", "initial": {"min": "4 V", "max": "3 V"}}, "out-of-range", "initial"),
        ({"min": "5 V", "initial": {"max": "4 V"}}, "out-of-range", "initial"),
        ({"max": "5 V", "max_decrease": "1 V", "initial": {"min": 7, "max": 8}}, "conflicting-keys", "initial"),
        ({"max_change": "10%", "max_increase": "20%"}, "conflicting-keys", "max_increase"),
        ({"max_increase": "±5%"}, "conflicting-keys", "max_increase"),
        ({"max_change": "5% or 0.5 pF"}, "ambiguous-number", "max_change"),
        ({"max_decrease": "10 % of initial"}, "ambiguous-number", "max_decrease"),
        ({"max_decrease": "-1 V"}, "out-of-range", "max_decrease"),
        ({"max_change": {"larger_of": ["10%", "20%"]}}, "missing-key", "max_change"),
        ({"max_change": {"larger_of": []}}, "missing-key", "max_change"),
        ({"max": "5 V", "max_change": LARGER}, "wrong-unit", "max_change"),
        ({"max_change": {"smaller_of": ["10%", "1 V"]}}, "unknown-key", "smaller_of"),
        ({"max": "5 V", "change_from": "previous"}, "missing-key", "change_from"),
    ],
)
def test_limits_that_cannot_hold_are_an_error_at_their_line(limits, code, line):
    path = measuring(limits)
    (error,) = [each for each in bogey.check(path).diagnostics if each.code == code]
    at = error.place.line - 1
    assert any(line in text for text in path.read_text("utf-8").splitlines()[at - 1 : at + 1])


def test_limits_when_new_that_no_reading_would_get_are_an_error():
    tests = {"a": RUN | {"measurements": {"r": {"max": "50 mΩ"}}}, "b": RUN | {"measurements": {"r": NEW}}}
    (error,) = bogey.check(spec(None, top={"tests": tests, "sequences": {"s": {"tests": ["a", "b"]}}})).diagnostics
    assert (error.code, error.hint) == ("conflicting-keys", "give initial in a")


def effect(old, new):
    paths = [
        spec(RUN, name, inspections=["start"], measurements={"r": {"unit": "mΩ"} | limits})
        for name, limits in (("old.yaml", old), ("new.yaml", new))
    ]
    return bogey.diff(*paths).to_json()["specs"]["S"]["tests"]["t"]["effect"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (NEW, NEW | {"initial": {"max": 45}}),
        (NEW, {"max": "50 mΩ"}),
        ({"max": "50 mΩ"}, NEW | {"initial": {"max": "60 mΩ"}}),
        ({"max_increase": "10%"}, {"max_increase": "20%"}),
        ({"max_change": "10%"}, {"max_increase": "10%"}),
        ({"max_change": "10%", "max_decrease": "5%"}, {"max_change": "10%"}),
        ({"max_change": "10%"}, {"max_change": LARGER}),
        ({"max_decrease": "5 mΩ"}, {"max_decrease": LARGER}),
        ({"max_change": LARGER}, {"max_change": {"larger_of": ["0.006 Ω", "10%"]}}),
    ],
)
def test_a_weakening_is_looser_and_its_reverse_stricter(old, new):
    assert (effect(old, new), effect(new, old)) == ("looser", "stricter")


def test_a_change_either_way_may_be_written_with_its_sign():
    pairs = [("±5 mΩ", "5 mΩ"), ("+/- 10 %", "10%"), ({"larger_of": ["±10%", "±5 mΩ"]}, LARGER)]
    for pair in pairs:
        assert len({bogey.plan(measuring({"max_change": each})).specs["S"].fingerprint for each in pair}) == 1


def test_another_starting_point_or_a_trade_is_mixed():
    drift = {"max_change": LARGER}
    assert effect(drift, drift | {"change_from": "previous"}) == "mixed"
    assert effect(drift, {"max_change": {"larger_of": ["5%", "6 mΩ"]}}) == "mixed"
    assert effect({"max_increase": "10%"}, {"max_decrease": "10%"}) == "mixed"
    same = {"max_change": {"larger_of": ["5 mΩ", 0.1]}, "change_from": "first"}
    assert len({bogey.plan(measuring(limits)).specs["S"].fingerprint for limits in (drift, same)}) == 1


@pytest.mark.parametrize(
    ("language", "said"),
    [
        ("en", ["at most 40 mΩ", "at most 10 % or 5 mΩ (whichever is larger) above the sample's last reading before"]),
        ("ko", ["40 mΩ 이하", "이 시험 직전 측정값 대비 증가 10 %와 5 mΩ 중 큰 값 이하"]),
    ],
)
def test_every_output_states_the_limits(language, said):
    path = measuring(NEW | {"max_increase": LARGER, "change_from": "previous"})
    bogey.write_report(from_table(path, {"t": (30, 31)}), "report.md", language=language)
    written = bogey.build(path, formats="md,xlsx", language=language, audience="supplier").written
    outputs = [each for each in written if "S_" in each.name and each.suffix != ".json"]
    for output in ("report.md", *outputs):
        assert all(words in text_of(output) for words in said), output
    bogey.build(path.parent, formats="xlsx", language=language, output="all")
    assert len(outputs) == 2 and all(words in text_of(next(Path("all").glob("DVPR*.xlsx"))) for words in said)


@pytest.mark.parametrize(("first", "drawn"), [(39, [40]), (None, [])])
def test_the_chart_draws_the_limit_when_new_beside_a_first_reading(first, drawn):
    chart = next(measurement_charts(from_table(measuring(NEW), {"t": (first, 45)}).tests["t"]))
    lines = [line.points for line in chart.series if line.kind == "dashed"]
    assert [line[0][1] for line in lines] == [50, *drawn]
    assert all(start == 0 and end < 500 for (start, _), (end, _) in lines[1:])
