"""Drawings and photographs in a spec."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from bogey_schema import limits
from bogey_schema.model import Model, about, instruction
from bogey_schema.values import at_most
from bogey_schema.words import File, FileName, Wording


@dataclass(frozen=True)
class PictureFile(FileName):
    """A figure's file once it has been read and found sound. `aspect` is its width over its height, upright."""

    kind: Literal["png", "jpeg", "svg"]
    digest: str
    aspect: float
    data: bytes = field(repr=False)


class Figure(Model):
    """A drawing, or a photograph of the set-up."""

    file: File = about("A PNG, JPEG or SVG file. Its path is relative to the file that names it.", shared=True)
    caption: Wording = about("What it shows. Bogey puts the figure's number before it.", shared=True)


Figures = Annotated[list[Figure], at_most(limits.FIGURES)]


def figures_key(description: str) -> Any:
    """The same key stands on a spec and on a test."""
    return instruction(description, [], stricter="more", is_background=True)
