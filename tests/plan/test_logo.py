import base64
import io
import re
from pathlib import Path

from PIL import ExifTags, Image

import bogey
from kit import spec, write


def test_a_logo_is_turned_as_its_camera_noted():
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6  # A quarter turn.
    Image.new("RGB", (100, 300), "red").save("logo.jpg", exif=exif)
    write("bogey.yaml", "logo: logo.jpg")
    bogey.build(spec(), formats="html")
    html = Path("build/S/S_procedure.html").read_text(encoding="utf-8")
    png = base64.b64decode(re.search(r"data:image/png;base64,([\w+/=]+)", html)[1])
    assert Image.open(io.BytesIO(png)).size == (300, 100)
