import pytest

import bogey
from bogey.comparing import strictness
from bogey.review.changes import gravest
from bogey.sheet.stamp import Demand
from kit import spec

BASE = {"type": "exposure", "test_length": "100 h", "samples": 3}


def inputs(keys, name):
    return strictness.inputs_of(bogey.plan(spec(BASE | keys, name=name)).specs["S"], "tests", "t")


def judged(old, new):
    """The same must come of the old side as it is, and as a test sheet keeps it."""
    before, after = inputs(old, "old.yaml"), inputs(new, "new.yaml")
    found = strictness.directions(before, after)
    stamped = [Demand.of(path, given).model_dump_json() for path, given in before.items()]
    restored = {demand.path: demand.as_input() for demand in map(Demand.model_validate_json, stamped)}
    assert strictness.directions(restored, after) == found
    return found


def measured(**keys):
    return {"measurements": {"m": keys}}


def labelled(plug, line):
    return {"measurements": {"plug": {"max": "5 mΩ", "label": plug}, "line": {"max": "500 mΩ", "label": line}}}


def held(value, **keys):
    return {"conditions": {"c": {"value": value, **keys}}}


def equipped(*names):
    return {"equipment": [{"name": name} for name in names]}


def shaken(*psd, unit="g²/Hz", axes="XYZ"):
    return {"vibration": {"psd": [list(point) for point in psd], "unit": unit, "axes": list(axes)}}


FLAT = ((10, 1), (1000, 1))


@pytest.mark.parametrize(
    ("old", "new", "direction"),
    [
        (measured(max="1.5 bar"), measured(max="15 bar"), "looser"),
        (measured(max="1.5 bar"), measured(max="100 kPa"), "stricter"),
        (measured(max="1000 mΩ"), measured(max="1 Ω"), None),
        (measured(max="1 mΩ"), measured(max="1 MΩ"), "looser"),
        (measured(max="500 g"), measured(max="0.5 kg"), None),
        (measured(min="32 °F"), measured(min="0 °C"), None),
        (measured(max="1 bar"), measured(max="1 mm"), "mixed"),
        (measured(max=2, unit="mm"), measured(max=2, unit="m"), "looser"),
        (measured(max="2 mm"), measured(max="2 mm", unit="m"), "procedure"),
        (measured(min=1, max="2 m"), measured(min=1, max="2000 mm"), "looser"),
        (measured(max="2 mm"), measured(max="2 mm", min="1 mm"), "stricter"),
        (measured(max="2 mm"), measured(unit="mm"), "looser"),
        (measured(max_change="5 K"), measured(max_change="6 °C"), "looser"),
        (measured(max_change="5 °C"), measured(max_change="9 °F"), None),
        (measured(max_change="5%"), measured(max_change=0.05), None),
        (measured(max_change="5%", unit="V"), measured(max_change="1 V", unit="V"), "mixed"),
        (measured(max=1, min_cpk=1.67), measured(max=1, min_cpk=1.33), "looser"),
        (measured(at={"u": ["9 V", "16 V"]}), measured(at={"u": ["16 V"]}), "looser"),
        (measured(at={"u": ["9 V", "16 V"]}), measured(at={"u": ["16 V", "9000 mV"]}), None),
        (measured(at={"u": ["very hot"]}), measured(at={"u": ["hot"]}), "mixed"),
        (measured(max=1), measured(max=1, at={"heat": ["23 °C"]}), "mixed"),
        (measured(), {}, "looser"),
        ({}, measured(max="1 V", method="Wait 5 s", at={"u": ["9 V"]}), "mixed"),
        (held("85 %RH", harsher="higher"), held("95 % RH", harsher="higher"), "stricter"),
        (held("1.0 L/min"), held("1 L/min"), None),
        (held("1 L/min", harsher="higher"), held("30 L/h", harsher="higher"), "looser"),
        (held("-30 °C", harsher="lower"), held("-40 °C", harsher="lower"), "stricter"),
        (held("30 bar"), held("10 bar", harsher="lower"), "mixed"),
        (held("30 bar", harsher="higher"), held("30 bar", harsher="lower"), "mixed"),
        (held("30 bar"), held("30 bar", harsher="higher"), "mixed"),
        (held("30 bar"), held("30 bar", harsher="lower"), "mixed"),
        (held("-40 °C"), held("-40 °C", harsher="lower"), "mixed"),
        (held("233 K"), held("233 K", harsher="lower"), "mixed"),
        (held("5 °C"), held("5 °C", harsher="higher"), "mixed"),
        (held("85 °C"), held("85 °C", harsher="lower"), "mixed"),
        ({}, equipped("Load cell"), "mixed"),
        (equipped("Load cell"), equipped("Load cell", "Micrometer", "온도계"), "mixed"),
        ({}, equipped("Cooling fan"), "mixed"),
        (equipped("Load cell"), equipped("Load cell", "Rubber mounts"), "mixed"),
        (equipped("Load cell"), equipped("Load cell", "Rig that greases the gears"), "mixed"),
        (equipped("Load cell", "Rubber mounts"), equipped("Rubber mounts"), "looser"),
        (measured(), measured(label="Gap after retightening"), "mixed"),
        (measured(label="Leak"), measured(label="Average leak"), "mixed"),
        (measured(label="Leak when hot"), measured(label="Loss when hot"), "mixed"),
        (held("salt water"), held("tap water"), "mixed"),
        (held("salt water"), held({"en": "Salt water", "ko": "염수"}), "mixed"),
        ({}, held("30 bar", harsher="higher"), "mixed"),
        (held("30 bar", tolerance="2 bar"), held("30 bar", tolerance="-5 bar"), "looser"),
        (held("30 bar", tolerance="2 bar"), held("30 bar"), "looser"),
        (held("30 bar"), held("30 bar", tolerance="29 bar"), "mixed"),
        (held("80 °C", tolerance="-2/+0 K"), held("80 °C", tolerance="-9/+0 K"), "mixed"),
        ({"inspections": ["50%"]}, {"inspections": ["50 h"]}, None),
        ({"inspections": ["50%"]}, {"inspections": ["50%"], "test_length": "200 h"}, None),
        ({"inspections": ["50 h"]}, {"inspections": ["50 h"], "test_length": "200 h"}, None),
        ({"inspections": ["50%"]}, {"inspections": ["25 h", "50 h"]}, "stricter"),
        ({"inspections": ["50%"]}, {"inspections": ["1%"]}, "mixed"),
        ({"inspections": ["50%"]}, {"test_length": "50 h"}, "looser"),
        (shaken(*FLAT), shaken((10, 1), (1000, 0.5)), "looser"),
        (shaken(*FLAT), shaken((10, 1), (100, 0.5), (1000, 1)), "looser"),
        (shaken(*FLAT), shaken((10, 1), (500, 1)), "looser"),
        (shaken(*FLAT), shaken((10, 1), (2000, 1)), "stricter"),
        (shaken(*FLAT), shaken((10, 1), (100, 1), (1000, 1)), "procedure"),
        (shaken(*FLAT), shaken(*FLAT, unit="(m/s²)²/Hz"), "looser"),
        (shaken(*FLAT), shaken(*FLAT, axes="ZX"), "looser"),
        (shaken(*FLAT), shaken(*FLAT, axes="ZYX"), None),
        ({}, {"steps": ["Run it"]}, "mixed"),
        ({}, {"failure_criteria": ["It melts"]}, "mixed"),
        ({"steps": ["Fill it", "Run it"]}, {"steps": ["Run it"]}, "mixed"),
        ({"steps": ["Heat the part", "Load the part"]}, {"steps": ["Load the part", "Heat the part"]}, "mixed"),
        ({"steps": ["Fill it.", "Run it."]}, {"steps": ["Fill it. Run it."]}, "mixed"),
        ({"steps": ["Run it"]}, {"steps": ["Run it", "Replace the seal"]}, "mixed"),
        ({}, {"recovery": "24 h"}, "mixed"),
        ({"rig": {"frequency": "10 Hz"}}, {"rig": {"frequency": "1 Hz"}}, "looser"),
        ({"waveform": {"description": "open it"}}, {"waveform": {"description": "open it now"}}, "mixed"),
        ({"monitoring": "Each output, and the bus."}, {"monitoring": "Each output."}, "mixed"),
        (measured(label="Leak at 30 bar"), measured(label="Leak at 3 bar"), "mixed"),
        (measured(label="Leak at 30 bar"), measured(label="Loss at 3 MPa"), "mixed"),
        (measured(label="Leak at 30 bar"), {}, "looser"),
        (measured(label="Leak"), measured(label="Leak at 3 bar"), "mixed"),
        (measured(label="Maximum leak"), measured(label="Minimum leak"), "mixed"),
        (measured(label="Leak"), measured(label="Loss of pressure"), "mixed"),
        (labelled("Contact", "Harness"), labelled("Harness", "Contact"), "mixed"),
        (labelled(None, None), labelled("Line", "Plug"), "mixed"),
        (labelled(None, None), labelled("Plug", "Whole line"), "mixed"),
        (measured(max="100 °C", max_change="10%"), measured(max="373.15 K", max_change="10%"), "mixed"),
        (measured(unit="°C", max_change="10%"), measured(unit="°F", max_change="10%"), "mixed"),
        (measured(max="100 °C", max_change="10%"), measured(max="90 °C", max_change="10%"), "stricter"),
        (measured(max="1 m", max_change="10%"), measured(max="1000 mm", max_change="10%"), None),
        (held("85 °C", tolerance="2%"), held("358.15 K", tolerance="2%"), "mixed"),
        (held("85 °C", tolerance="2 K"), held("358.15 K", tolerance="2 K"), None),
        (held("30 bar", harsher="higher"), held("30 bar"), "mixed"),
        ({}, measured(max="1 V", at={"u": ["9 V"]}), "stricter"),
        ({}, measured(max="1 V", label="Drop after a new seal"), "mixed"),
        (measured(at={"u": ["9 V"]}), measured(at={"u": ["9 V", "when dry"]}), "mixed"),
        ({}, {"measurements": {"torque_after_a_new_seal": {"max": 1}}}, "mixed"),
        ({}, measured(max="1 bar after a new seal"), "mixed"),
        ({}, measured(unit="none, but fit a new seal"), "mixed"),
        (measured(unit="mm", max_change="5%"), measured(unit="kg", max_change="5%"), "mixed"),
        (measured(at={"u": ["9 V"]}), measured(at={"u": ["9 V", "1 reseal"]}), "mixed"),
        (measured(label="M"), measured(), None),
        ({}, {"monitoring": "The current."}, "mixed"),
        ({"steps": ["Spray 5 % salt water."]}, {"steps": ["Spray  5%\nsalt water"]}, None),
        ({}, {"spares": 5}, "procedure"),
    ],
)
def test_direction(old, new, direction):
    found = judged(old, new).values()
    assert (gravest(found) if found else None) == direction


@pytest.mark.parametrize(
    ("new", "direction"),
    [
        (["A part cracks.", "Fluid leaks."], "procedure"),
        (["Any leakage of fluid.", "A sample shows a crack."], "mixed"),
        (["The sample fails if fluid leaks.", "A crack appears in any one part."], "mixed"),
        (["Fluid leaks."], "looser"),
        (["Fluid leaks.", "Fluid leaks."], "mixed"),
        (["Fluid leaks.", "A part melts."], "mixed"),
        (["Fluid leaks heavily.", "A part cracks."], "mixed"),
        (["Fluid leaks.", "Every part cracks."], "mixed"),
        (["Fluid leaks and a part cracks."], "mixed"),
        (["Fluid leaks.", "A part cracks over 5 mm."], "mixed"),
        (["Fluid leaks.", "A part cracks.", "It does not open within 2 s."], "mixed"),
        (["Fluid leaks.", "A part cracks.", "A small crack is not a failure."], "mixed"),
    ],
)
def test_criteria(new, direction):
    old = {"failure_criteria": ["Fluid leaks.", "A part cracks."]}
    assert judged(old, {"failure_criteria": new}) == {("failure_criteria",): direction}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Hold for 30 s.", "Hold for 3 s."),
        ("Hold for 30 s.", "Hold for 30 ms."),
        ("Hold for 30 s.", "Hold."),
        ("Soak at -40 °C.", "Soak at 40 °C."),
        ("Soak at 85 °C.", "Soak at 85 °F."),
        ("Dose 10 ppm.", "Dose 10 ppb."),
        ("Dose 1,5 g.", "Dose 1,2 g."),
        ("Run 10⁶ turns.", "Run 106 turns."),
        ("Press it fıve times.", "Press it five times."),
        ("Press twice.", "Press once."),
        ("Drop it three times.", "Drop it two times."),
        ("Wait one hour.", "Wait one minute."),
        ("Check it daily.", "Check it weekly."),
        ("Apply at least 5 bar.", "Apply at most 5 bar."),
        ("Apply > 5 bar.", "Apply < 5 bar."),
        ("Apply 5 bar, then 30 bar.", "Apply 30 bar, then 5 bar."),
        ("Run to ${test_length}.", "Run to ${samples}."),
        ("Do not lubricate it.", "Lubricate it."),
        ("Keep the part powered.", "Keep the part unpowered."),
        ("Measure before cleaning.", "Measure after cleaning."),
        ("Mount the part.", "Mount a new part at each inspection."),
        ("Hold the pressure.", "Release the pressure."),
        ("Push it against the load.", "Push it."),
        ("Take the samples at random.", "Take the samples by hand."),
        ("Spray the part.", "Spray the part if possible."),
        ("It must meet class A.", "It must meet class C."),
        ("Immerse the sample in salt water.", "Wipe the sample."),
        ("Hold for 10 s.", "Hold for 1 0 s."),
        ("Hold for 1.5 s.", "Hold for 1. 5 s."),
        ("Dose 1 mg.", "Dose 1 Mg."),
        ("Hold the pressure for 30 s.", "Maintain the pressure for 30 s."),
        ({"en": "Hold 30 s.", "ko": "30초 동안 유지한다."}, {"en": "Hold 30 s.", "ko": "3초 동안 유지한다."}),
        ("Hold 30 s.", {"en": "Hold 30 s.", "ko": "3초 동안 유지한다."}),
        ("Spray the part.", {"en": "Spray the part.", "ko": "가능하면 시료에 분무한다."}),
        ("Inspect the seal.", {"en": "Inspect the seal.", "ko": "씰을 교체한다."}),
        ("두 번 누른다.", "한 번 누른다."),
        ("5 bar 이상을 가한다.", "5 bar 이하를 가한다."),
        ("윤활을 하지 않는다.", "윤활을 한다."),
    ],
)
def test_other_words_are_mixed(old, new):
    assert judged({"steps": [old]}, {"steps": [new]}) == {("steps",): "mixed"}


@pytest.mark.parametrize(
    ("old", "new", "is_words_alone"),
    [
        ({"steps": ["Fill it", "Hold 30 s"]}, {"steps": ["Fill it", "Keep 30 s"]}, True),
        ({"steps": ["Hold 30 s"]}, {"steps": [{"en": "Hold 30 s", "ko": "30초간 유지한다"}]}, True),
        ({"failure_criteria": ["It leaks", "It craks"]}, {"failure_criteria": ["It cracks", "It leaks"]}, True),
        (held("salt water"), held("brine"), True),
        (measured(), measured(label="Leak"), True),
        ({"steps": ["Hold 30 s"]}, {"steps": ["Hold 3 s"]}, False),
        ({"steps": ["Hold 30 s"]}, {"steps": ["Hold 30 ms"]}, False),
        ({"steps": ["Soak at -40 °C"]}, {"steps": ["Soak at 40 °C"]}, False),
        ({"steps": ["Run to ${test_length}"]}, {"steps": ["Run to ${samples}"]}, False),
        ({"steps": [{"en": "Hold", "ko": "30초"}]}, {"steps": [{"en": "Hold", "ko": "3초"}]}, False),
        ({"steps": ["Heat it", "Load it"]}, {"steps": ["Load it", "Heat it"]}, False),
        ({"steps": ["Heat it"]}, {"steps": ["Heat it", "Load it"]}, False),
        (held("salt water"), held("5 %"), False),
        ({"waveform": {"shape": "sine"}}, {"waveform": {"shape": "square"}}, False),
    ],
)
def test_words_alone_are_told_from_numbers_and_items(old, new, is_words_alone):
    ((path, direction),) = judged(old, new).items()
    found = strictness.rewordings(path, inputs(old, "old.yaml"), inputs(new, "new.yaml"))
    assert (direction, bool(found)) == ("mixed", is_words_alone)


def test_each_input_is_named_with_its_own_direction():
    old = {"measurements": {"a": {"min": "1 V", "max": "2 V"}, "b": {"max": 1}, "c": {}}}
    new = {"measurements": {"a": {"min": "1.5 V", "max": "3 V"}}}
    assert {".".join(path[1:]): direction for path, direction in judged(old, new).items()} == {
        "a.min": "stricter",
        "a.max": "looser",
        "b.max": "looser",
        "c": "looser",
    }
