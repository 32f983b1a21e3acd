"""PNG and JPEG pictures: decoded within limits, turned upright, and written again without their metadata."""

import io
import struct
import warnings
from typing import Literal

from PIL import Image, ImageOps, UnidentifiedImageError

from bogey_schema import limits
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.project import Project
from bogey_schema.words import FileName

# About 350 pixels an inch, across a page.
_LONGEST_SIDE = 2400


def kind_of(data: bytes) -> Literal["png", "jpeg"]:
    """Which of the two formats a sound picture has."""
    return "png" if data.startswith(b"\x89PNG") else "jpeg"


def read_photograph(data: bytes, name: str, place: Place, *, is_logo: bool = False) -> Image.Image:
    """The picture, upright. It is decoded to the end, as a file that was cut short still has a sound header."""
    most_pixels = limits.LOGO_PIXELS if is_logo else limits.FIGURE_PIXELS
    too_large = refusal("limit", f"{name} passes the limit of {most_pixels:,} pixels", place, "scale it down")
    try:
        # Pillow warns of large pictures, which are refused here, and of damaged metadata, which are dropped.
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > most_pixels:
                raise too_large
            image.load()
            return ImageOps.exif_transpose(image)
    except Image.DecompressionBombError:
        raise too_large from None
    except UnidentifiedImageError:
        hint = "export or save it in one of those formats"
        formats = "PNG or JPEG" if is_logo else "PNG, JPEG or SVG"
        raise refusal("unreadable", f"{name} is not a {formats} picture", place, hint) from None
    except (OSError, ValueError, SyntaxError, TypeError, struct.error):
        raise refusal("unreadable", f"{name} is damaged or cut short", place, "export or copy it again") from None


def read_logo(project: Project, file: FileName) -> Image.Image:
    """The logo that a settings file names, in RGBA. `check` and `build` read it alike, and refuse the same files."""
    data = project.read(file.path, limits.LOGO_BYTES, file.place)
    return read_photograph(data, "the logo", file.place, is_logo=True).convert("RGBA")


def for_print(data: bytes, name: str, place: Place) -> tuple[bytes, int]:
    """The picture in its own format, and its width in pixels. Only pixels are kept: no place, date or camera."""
    picture = read_photograph(data, name, place)
    if picture.mode.startswith("I"):  # Converting would clip 16 bits of grey, and not scale them.
        picture = picture.convert("I").point(lambda level: level * (1 / 257))
    picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE), Image.Resampling.LANCZOS)
    picture.info.clear()
    written = io.BytesIO()
    picture.save(written, kind_of(data), quality=90)
    return written.getvalue(), picture.width
