"""A pack for a supplier says what to run and how it is judged, and nothing of the field."""

import re
import zipfile
from pathlib import Path

import pytest

import bogey
from bogey_schema.model import Model, keys_of
from kit import BRAKE, SPECS, STATIC, refused, spec, text_of, write
from phrases import models
from synthetic_lab import run_whole_plan

# Each private value has digits or a word of its own.
SECRETS = re.compile(r"7\.?319|6\.?143|2\.?718|8231|4177|9463|5381|173000|1266187|SECRET|cycles.{0,5}km|exponent", re.I)
FATIGUE = BRAKE | {
    "purpose": "SECRET purpose",
    "life": {"mileage": "173000 km", "cycles_per_km": 7.319, "source": "SECRET trial"},
    "weibull_shape": 2.718,
    "acceleration": {
        "torque": {
            "model": "inverse_power",
            "exponent": {"value": 6.143, "source": "SECRET tests"},
            "field": {"spectrum": "SECRET.csv"},
            "test": "9000 Nm",
            "limit": "9463 Nm",
            "tolerance": "2%",
        }
    },
    "waive": {"high-acceleration": "SECRET reason"},
    "conditions": {"heat": {"value": "23 °C", "source": "SECRET source"}},
    "measurements": {"gap": {"max": "2 mm", "source": "SECRET source"}},
    "steps": ["Run at ${stresses.torque.test} for ${test_length}."],
    "notes": ["SECRET ${stresses.torque.field}"],
}
TOP = {
    "scope": "SECRET scope of ${t.mileage}",
    "failure_modes": [{"mode": "SECRET mode", "severity": 7, "occurrence": 3, "detection": 2, "test": "t"}],
    "analyses": {"a": {"type": "system", "title": "SECRET", "parts": {"p": {"b10": 5381, "weibull_shape": 2}}}},
}


def marked(**changes):
    write("specs/SECRET.csv", "Torque (Nm),Cycles\n8231,10\n4177,100000\n")
    tests = {"t": FATIGUE | changes, "proof": STATIC | {"load": {"basis": "5381 N", "factor": 2}}}
    spec(None, name="specs/analysis.yaml", top={"id": "A", "title": "SECRET", "analyses": TOP["analyses"]})
    return spec(None, name="specs/spec.yaml", top=TOP | {"tests": tests})


def leaks(folder):
    """The files that hold a secret anywhere, whether or not a reader sees it."""
    found = []
    for path in Path(folder).rglob("*.*"):
        if path.suffix in (".xlsx", ".docx"):
            archive = zipfile.ZipFile(path)
            texts = [archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml")]
            text = re.sub("<[^>]*>", " ", " ".join(texts))
        elif path.suffix == ".json":  # The build's own record has each input file's name and digest.
            text = re.sub(r'"[^"]*": "[0-9a-f]{64}"', "", path.read_text(encoding="utf-8"))
        elif path.is_file():
            text = re.sub("<[^>]*>", " ", text_of(path))
        if path.is_file() and SECRETS.search(text.replace(",", "")):
            found.append(path.name)
    return found


def test_no_file_holds_a_private_value_and_the_sheet_is_judged_as_ever():
    plan = bogey.plan(marked()).specs["S"]
    bogey.build("specs")
    assert len(leaks("build")) > 10
    bogey.build("specs", audience="supplier")  # Into the same folder: what is left of the first build must go.
    Path("results").mkdir()
    returned = run_whole_plan(plan, "build/S/S_test-sheet.xlsx").save("results/a.xlsx")
    assert bogey.build("specs", audience="supplier", results="results").diagnostics == ()
    assert leaks("build") == []
    text, length = text_of("build/S/S_procedure.pdf"), f"{plan.tests['t'].test_length:,.0f}"
    assert all(said in text for said in (f"Run at 9,000 Nm for {length} cycles.", "± 2 %", "at most 2 mm", "10,762 N"))
    assert plan.fingerprint in text and text_of("build/DVPR.pdf").count("PASS") == 3  # with the overall verdict
    evaluation = bogey.evaluate("specs/spec.yaml", returned)
    assert (evaluation.verdict, evaluation.warnings) == ("pass", ())
    (error,) = refused(bogey.evaluate, marked(conditions={"heat": "80 °C"}), returned)
    assert error.code == "stale-sheet"


def test_the_settings_can_ask_for_it_and_the_change_notice_follows(run):
    write("bogey.yaml", "audience: supplier")
    marked()
    assert run("build", "specs", "--formats", "md").code == 0 and leaks("build") == []
    Path("specs").rename("old")
    marked(life=FATIGUE["life"] | {"cycles_per_km": 8.231}, measurements={"gap": {"max": "1 mm"}})
    assert run("diff", "old", "specs", "--format", "html", "-o", "notice/n.html").code == 0
    assert leaks("notice") == [] and "1 mm" in text_of("notice/n.html")
    assert run("build", "specs", "--formats", "md", "--for", "internal").code == 0 and leaks("build") != []


def test_a_step_that_cites_a_private_value_is_refused():
    path = marked(steps=["The field load is ${stresses.torque.field}."])
    (error,) = refused(bogey.build, path, audience="supplier")
    assert (error.code, "field load" in error.place.excerpt, Path("build").exists()) == ("private-value", True, False)


def test_the_lab_is_told_all_that_it_acts_on():
    """A new procedure key is private too, until it is declared shared. This says so before a supplier finds out."""
    private = {
        name
        for model in models(Model)
        for name, key in keys_of(model).items()
        if key.role == "procedure" and not key.shared
    }
    assert private == {"scope", "waive"}


@pytest.mark.parametrize("language", ["en", "ko"])
def test_every_example_has_a_pack_for_a_supplier(language):
    bogey.build(SPECS, audience="supplier", formats="md", language=language)
    texts = [path.read_text(encoding="utf-8") for path in Path("build").glob("*/*.md")]
    assert len(texts) > 9 and not any(re.search(r"Weibull shape|형상모수|\$\{|Appendix|부록", text) for text in texts)
