"""The house style that every document and sheet shares."""

import io
from dataclasses import dataclass
from pathlib import Path

from bogey.render.pictures import Illustration
from bogey_schema.discovery import nearest_settings
from bogey_schema.loader import load_settings
from bogey_schema.project import Project
from bogey_schema.spec import Settings
from bogey_schema.words import FileName, Prose

_LOGO_WIDTH, _LOGO_HEIGHT = 45, 9  # The frame at the head of a page, in millimetres.


@dataclass(frozen=True)
class Style:
    """The house style that applies to a spec."""

    company: Prose | None
    logo: Illustration | None
    colour: str
    paper: str
    confidentiality: Prose | None
    templates: Path | None = None
    audience: str = "internal"

    @property
    def tint(self) -> str:
        """A pale form of the colour, to stand behind text."""
        return "".join(f"{255 - (255 - channel) // 12:02X}" for channel in bytes.fromhex(self.colour))

    @property
    def on_colour(self) -> str:
        """Black or white, whichever reads better on the colour."""
        red, green, blue = bytes.fromhex(self.colour)
        return "000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 160 else "FFFFFF"


def load_style(project: Project, path: Path, templates: Path | None = None) -> Style:
    """The style of the settings file nearest above `path`."""
    file = nearest_settings(project, path)
    settings = load_settings(project, file) if file else Settings.model_construct()
    logo = _logo(project, settings.logo) if settings.logo else None
    return Style(
        settings.company, logo, settings.colour, settings.paper, settings.confidentiality, templates, settings.audience
    )


def _logo(project: Project, file: FileName) -> Illustration:
    from bogey.planning.photographs import read_logo

    picture, png = read_logo(project, file), io.BytesIO()
    picture.thumbnail((900, 300))
    picture.save(png, "PNG")
    scale = min(_LOGO_WIDTH / picture.width, _LOGO_HEIGHT / picture.height)
    return Illustration(png.getvalue(), "image/png", "png", scale * picture.width, scale * picture.height)
