"""Drawings and photographs: in every format, and only what is safe to send."""

import base64
import io
import zipfile
from pathlib import Path

import docx
import pypdf
import pytest
from PIL import Image

import bogey
from bogey_schema import limits
from kit import refused, spec, text_of, write

GPS, ORIENTATION, MAKE = 0x8825, 0x0112, 0x010F


def svg(body="<rect width='9' height='9'/>", root="viewBox='0 0 400 100'"):
    return f"<svg xmlns='http://www.w3.org/2000/svg' xmlns:l='http://www.w3.org/1999/xlink' {root}>\n{body}\n</svg>"


def photograph():
    """400 × 200 as stored, red on the left. The camera was held upright, so the red belongs at the top."""
    picture, exif, data = Image.new("RGB", (400, 200), "blue"), Image.Exif(), io.BytesIO()
    picture.paste("red", (0, 0, 100, 200))
    exif[ORIENTATION], exif[MAKE] = 6, "SecretCamera"
    exif.get_ifd(GPS)[1] = "N"
    picture.save(data, "JPEG", exif=exif, comment="SecretRemark")
    return data.getvalue()


def showing(file, content, name="spec.yaml"):
    write(Path(name).parent / file, content)
    return spec(name=name, figures=[{"file": file, "caption": "The rig"}])


def copy_beside_markdown(path):
    bogey.build(path, formats="md")
    return next(Path("build/S/figures").glob("*_1.*"))


def test_figures_are_numbered_with_the_charts_in_every_format():
    write("part.svg", svg("<text y='20'>Datum A</text>"))
    write("rig.jpg", photograph())
    top = {"figures": [{"file": "part.svg", "caption": "The *part*"}]}
    bogey.build(spec(top=top, figures=[{"file": "rig.jpg", "caption": "${samples} rigs"}]), formats="md,html,pdf,docx")
    for suffix in (".html", ".pdf", ".docx"):
        text = text_of(f"build/S/S_procedure{suffix}")
        assert "Figure 1. The *part*" in text and "Figure 2. 6 rigs" in text and "Figure 4. " in text
    assert "(figures/S_procedure_2.jpg)" in Path("build/S/S_procedure.md").read_text(encoding="utf-8")
    assert Path("build/S/S_procedure.html").read_text(encoding="utf-8").count('<img src="data:image/') == 2
    assert "Datum A" in text_of("build/S/S_procedure.pdf")
    assert sum(len(page.images) for page in pypdf.PdfReader("build/S/S_procedure.pdf").pages) == 1
    drawing, photo, *_charts = docx.Document("build/S/S_procedure.docx").inline_shapes
    assert (drawing.width.mm, drawing.height.mm) == pytest.approx((170, 42.5), abs=0.2)
    assert (photo.width.mm, photo.height.mm) == pytest.approx((52.5, 105), abs=0.2)
    word = zipfile.ZipFile("build/S/S_procedure.docx")
    sent = [*map(word.read, word.namelist()), *(path.read_bytes() for path in Path("build/S").rglob("*.*"))]
    assert not any(b"Secret" in data for data in sent)


def test_a_photograph_is_turned_upright_and_loses_its_metadata():
    with Image.open(copy_beside_markdown(showing("a.jpg", photograph()))) as sent:
        assert (sent.size, dict(sent.getexif())) == ((200, 400), {})
        assert sent.getpixel((100, 10))[0] > 200 > sent.getpixel((100, 390))[0]


def test_sixteen_bits_of_grey_keep_their_shade():
    data = io.BytesIO()
    Image.new("I;16", (8, 8), 100 * 257).save(data, "PNG")
    with Image.open(copy_beside_markdown(showing("a.png", data.getvalue()))) as sent:
        assert sent.getpixel((0, 0)) == pytest.approx((100, 100, 100), abs=1)


def test_a_drawing_keeps_what_draws_and_loses_what_an_editor_left():
    embedded = base64.b64encode(photograph()).decode()
    body = (
        "<!-- Secret --><metadata>Secret</metadata><e:view xmlns:e='urn:e'>Secret</e:view><?editor Secret?>"
        "<style>.a { fill: url( '#b' ) }</style><text xmlns:e='urn:e' e:path='C:\\Secret' id='b'>A<!-- x -->B</text>"
        f"<use l:href='#b'/><image href='data:image/jpeg;base64,{embedded}'/>"
    )
    doctype = '<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">'
    sent = copy_beside_markdown(showing("a.svg", doctype + svg(body, "width='1in' height='72pt'"))).read_text()
    assert all(part in sent for part in (">AB<", 'viewBox="0 0 96 96"', "#b", "fill: url"))
    assert "Secret" not in sent and "DOCTYPE" not in sent
    assert b"Secret" not in base64.b64decode(sent.split("base64,")[1].split('"')[0])


@pytest.mark.parametrize(
    ("content", "code", "cause"),
    [
        (svg("<script>1</script>"), "unsafe-picture", "holds a script (its line 2)"),
        (svg("<rect onclick='1'/>"), "unsafe-picture", "onclick"),
        (svg(root="viewBox='0 0 1 1' onload='1'").encode("utf-16"), "unsafe-picture", "onload"),
        (svg("<a l:href='javascript:1'/>"), "unsafe-picture", "javascript:1"),
        (svg("<image href='other.png'/>"), "unsafe-picture", "other.png"),
        (svg("<image href='data:image/svg+xml;base64,AA=='/>"), "unsafe-picture", "data:image/svg"),
        (svg("<use l:href='other.svg#a'/>"), "unsafe-picture", "other.svg"),
        (svg("<foreignObject/>"), "unsafe-picture", "HTML"),
        (svg("<img xmlns='http://www.w3.org/1999/xhtml' src='a.png'/>"), "unsafe-picture", "HTML"),
        (svg("<set attributeName='href' to='a.png'/>"), "unsafe-picture", "<set>"),
        (svg("<style>@im<!-- -->port 'a.css';</style>"), "unsafe-picture", "@import"),
        (svg("<rect fill='URL(a.svg#b)'/>"), "unsafe-picture", "a.svg"),
        (svg("<rect style='fill: \\75rl(a.svg)'/>"), "unsafe-picture", "\\75"),
        ("<?xml-stylesheet href='a.css'?>" + svg(), "unsafe-picture", "style sheet"),
        ("<!DOCTYPE svg [<!ENTITY a SYSTEM 'spec.yaml'>]>" + svg("<text>&a;</text>"), "unsafe-picture", "entities"),
        (svg("<g id='a'><use href='#a'/></g>"), "limit", "elements"),
        (svg(root="width='100%'"), "unreadable", "no size"),
        (svg("<g>"), "unreadable", "well-formed"),
        ("<html/>", "unreadable", "not a PNG, JPEG or SVG"),
        ("GIF89a", "unreadable", "not a PNG, JPEG or SVG"),
        (b"", "unreadable", "not a PNG, JPEG or SVG"),
        (photograph()[:-500], "unreadable", "cut short"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_bad_picture_is_refused_at_its_line_with_the_cause(content, code, cause):
    (error,) = bogey.check(showing("a.svg", content)).diagnostics
    assert (error.code, cause in error.message, "a.svg" in error.place.excerpt) == (code, True, True), error


def test_size_and_origin(monkeypatch):
    write("outside.svg", svg())
    write("project/bogey.yaml", "paper: a4")
    write("project/a.jpg", photograph())
    write("project/b.svg", svg() + " " * 9000)
    monkeypatch.setattr(limits, "FIGURE_PIXELS", 400 * 200 - 1)
    monkeypatch.setattr(limits, "FIGURE_BYTES", 9000)
    figures = [{"file": file, "caption": "x"} for file in ("../outside.svg", "missing.png", "a.jpg", "b.svg")]
    errors = refused(bogey.build, spec(name="project/spec.yaml", figures=figures))
    assert [error.code for error in errors] == ["outside-project", "file-not-found", "limit", "limit"]


def test_a_changed_picture_is_for_a_person_to_judge_and_a_renamed_one_is_none():
    old = showing("a.svg", svg(), "old/spec.yaml")
    renamed = showing("b.svg", svg().replace("\n", "\r\n").encode(), "renamed/spec.yaml")
    new = showing("a.svg", svg("<circle r='9'/>"), "new/spec.yaml")
    before, same, after = (bogey.plan(path).specs["S"].fingerprint for path in (old, renamed, new))
    assert before == same != after
    assert bogey.diff("old", "new").specs["S"].effect == "mixed"


def test_a_changed_picture_is_built_again():
    copy_beside_markdown(showing("a.svg", svg()))
    write("a.svg", svg("<circle r='9'/>"))
    assert "circle" in copy_beside_markdown("spec.yaml").read_text()
