"""The pictures that a spec names. Planning reads them, so `check` and `build` refuse the same files."""

from typing import TypeVar

from bogey.core.context import Context
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, refusal
from bogey_schema.figures import PictureFile
from bogey_schema.kinds.base import Test
from bogey_schema.project import Project, digest
from bogey_schema.spec import Spec
from bogey_schema.words import FileName

_Owner = TypeVar("_Owner", Spec, Test)


def with_pictures(spec: Spec, context: Context) -> Spec:
    """The spec, with each figure's file read. Faults go to the context's diagnostics."""
    pictures = _Pictures(context.project)

    def filled(owner: _Owner) -> _Owner:
        figures = []
        for figure in owner.figures:
            try:
                if not pictures.is_full:
                    figures.append(figure.model_copy(update={"file": pictures.shown(figure.file)}))
            except InvalidInput as fault:
                context.diagnostics.extend(fault.diagnostics)
        return owner.model_copy(update={"figures": figures}) if figures else owner

    return filled(spec).model_copy(update={"tests": {name: filled(test) for name, test in spec.tests.items()}})


class _Pictures:
    """Reads each file once. A document holds all its drawings in memory together, so their totals have limits."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._known: dict[FileName, PictureFile] = {}
        self._elements = self._bytes = 0

    @property
    def is_full(self) -> bool:
        return self._elements > limits.DRAWING_ELEMENTS_IN_ALL or self._bytes > limits.DRAWING_BYTES_IN_ALL

    def shown(self, file: FileName) -> PictureFile:
        if file not in self._known:
            self._known[file] = self._read(file)
        picture = self._known[file]
        if picture.kind == "svg":
            self._bytes += len(picture.data)
        if self.is_full:
            most = f"{limits.DRAWING_ELEMENTS_IN_ALL:,} elements or {limits.DRAWING_BYTES_IN_ALL // limits.MEGABYTE} MB"
            message = f"with {self._project.name(file.path)}, the spec's SVG drawings pass {most} in all"
            raise refusal("limit", message, file.place, "export the largest as PNG")
        return picture

    def _read(self, file: FileName) -> PictureFile:
        """The file's contents decide its format, and not its name."""
        from bogey.planning import drawings, photographs

        data, name = self._project.read(file.path, limits.FIGURE_BYTES, file.place), self._project.name(file.path)
        if drawings.is_xml(data):
            svg, aspect, elements = drawings.read_drawing(data, name, file.place)
            self._elements += elements
            return PictureFile(file.path, file.place, "svg", digest(svg), aspect, svg)
        picture = photographs.read_photograph(data, name, file.place)
        aspect = picture.width / picture.height
        return PictureFile(file.path, file.place, photographs.kind_of(data), digest(data), aspect, data)
