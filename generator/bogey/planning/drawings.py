"""SVG drawings that only draw. One that could run a script or load anything is refused, with the cause.

A sanitiser would cut such parts out, and the lab would get another drawing than the author saw. Only what does not
draw is dropped here: comments, metadata, and an editor's own elements and attributes.
"""

import base64
import re
from typing import Any
from urllib.parse import unquote

from lxml import etree

from bogey.planning import photographs
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, Place, refusal

_SVG = "http://www.w3.org/2000/svg"
_XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
_XML = "{http://www.w3.org/XML/1998/namespace}"
_KEPT_ATTRIBUTES = (_XLINK_HREF, f"{_XML}space", f"{_XML}lang")
_ACTIVE_NAMESPACES = ("http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML")
_DRAWING = re.compile(
    "svg|g|a|defs|symbol|use|switch|style|path|rect|circle|ellipse|line|polyline|polygon|text|tspan|textPath"
    "|image|marker|pattern|clipPath|mask|linearGradient|radialGradient|stop|filter|fe[A-Z][A-Za-z]+"
)
_PLAIN_EXPORT = "export it as plain SVG with its pictures embedded, or as PNG"
# In CSS, an escape such as \75 can spell any of the others.
_LOADING_CSS = re.compile(
    r"""@import[^;]* | (?:url|src)\((?!\s*['"]?\#)[^)]*\)? | image(?:-set)?\( | \\\w*""", re.IGNORECASE | re.VERBOSE
)
_NOT_CSS = re.compile(r"id|class|data-.*|aria-.*|\{.*")
_EMBEDDED = re.compile(r"data:image/(?:png|jpe?g);base64,(.*)", re.DOTALL)
_LENGTH = re.compile(r"\s*(\d*\.?\d+(?:[eE][-+]?\d+)?)\s*(px|pt|pc|mm|cm|in|)\s*")
_PIXELS_IN = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96}


def is_xml(data: bytes) -> bool:
    """Whether a file starts as XML does, in UTF-8 or UTF-16."""
    return data[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def read_drawing(data: bytes, name: str, place: Place) -> tuple[bytes, float, int]:
    """The drawing in one spelling, whatever its encoding and line ends; its width over its height; its elements."""
    reader = _Reader(name, place)
    root = reader.parse(data)
    reader.clean(root)
    elements = reader.count_shapes(root)
    aspect = reader.make_scalable(root)
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="utf-8"), aspect, elements


class _Reader:
    def __init__(self, name: str, place: Place) -> None:
        self.name, self.place = name, place

    def parse(self, data: bytes) -> Any:
        """The root element. No DTD is loaded, and no entity is expanded."""
        # Without huge_tree, libxml2 also refuses elements nested more than 256 deep.
        parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True)
        try:
            root = etree.fromstring(data, parser)
        except etree.XMLSyntaxError as error:
            message = f"{self.name} is not well-formed SVG: {error.msg}"
            raise refusal("unreadable", message, self.place, _PLAIN_EXPORT) from None
        if root.tag != f"{{{_SVG}}}svg":
            hint = f'an SVG starts with <svg xmlns="{_SVG}">'
            raise refusal("unreadable", f"{self.name} is not a PNG, JPEG or SVG picture", self.place, hint)
        declarations = root.getroottree().docinfo.internalDTD
        if declarations is not None and declarations.entities():
            raise self._unsafe(root, "declares XML entities")
        for instruction in root.xpath("//processing-instruction('xml-stylesheet')"):
            raise self._unsafe(instruction, "loads a style sheet")
        etree.strip_tags(root, etree.ProcessingInstruction)
        return root

    def clean(self, element: Any) -> None:
        """Check an element and all below it, and drop what does not draw."""
        self._clean_attributes(element)
        for child in list(element):
            if child.tag is etree.Entity:
                raise self._unsafe(element, f"uses the XML entity {child.text}")
            tag = etree.QName(child)
            if tag.localname == "script":
                raise self._unsafe(child, "holds a script")
            if tag.localname == "foreignObject" or tag.namespace in _ACTIVE_NAMESPACES:
                raise self._unsafe(child, f"holds HTML, in <{tag.localname}>")
            if tag.localname in ("metadata", "title", "desc") or tag.namespace not in (_SVG, None):
                child.clear(keep_tail=True)
                child.tag = "dropped"
            elif _DRAWING.fullmatch(tag.localname):
                self.clean(child)
            else:
                raise self._unsafe(child, f"holds <{tag.localname}>, which is no part of a still drawing")
        if any(child.tag == "dropped" for child in element):
            etree.strip_tags(element, "dropped")
        if etree.QName(element).localname == "style":
            self._check_css(element, "".join(element.itertext()))
            if len(element):  # They could hide a part of the text from one reader, and not from another.
                raise self._unsafe(element, "holds elements inside <style>")

    def _clean_attributes(self, element: Any) -> None:
        for key, value in element.items():
            if key.lower().startswith("on"):
                raise self._unsafe(element, f"holds a script, in {key}")
            if key in (f"{_XML}base", "ping"):
                raise self._unsafe(element, f"refers to {value[:60]}")
            if key in ("href", _XLINK_HREF):
                element.set(key, self._target(element, value.strip()))
            elif key == "content" or (key.startswith("{") and key not in _KEPT_ATTRIBUTES):
                del element.attrib[key]  # An editor keeps file names here, or its whole source.
            elif not _NOT_CSS.fullmatch(key):
                self._check_css(element, value)

    def _target(self, element: Any, address: str) -> str:
        """A reference may lead to a part of the drawing, or hold a picture, which is treated as any other."""
        if address.startswith("#"):
            return address
        embedded = _EMBEDDED.fullmatch(address)
        if not embedded or etree.QName(element).localname not in ("image", "feImage"):
            raise self._unsafe(element, f"refers to {address[:60]}")
        name = f"the picture on line {element.sourceline} of {self.name}"
        try:
            data = base64.b64decode(unquote(embedded[1]))
        except ValueError:
            raise refusal("unreadable", f"{name} is damaged or cut short", self.place, _PLAIN_EXPORT) from None
        written, _width = photographs.for_print(data, name, self.place)
        return f"data:image/{photographs.kind_of(data)};base64,{base64.b64encode(written).decode()}"

    def _check_css(self, element: Any, css: str) -> None:
        if found := _LOADING_CSS.search(css):
            raise self._unsafe(element, f"has a style that could load something, {found[0][:60]}")

    def count_shapes(self, root: Any) -> int:
        """A few nested <use> elements can stand for billions of shapes."""
        named = {f"#{element.get('id')}": element for element in root.iter()}
        waiting, count = [root], 0
        while waiting:
            element = waiting.pop()
            waiting.extend(element)
            target = named.get(element.get("href") or element.get(_XLINK_HREF))
            if target is not None and element.tag == f"{{{_SVG}}}use":
                waiting.append(target)
            count += 1
            if count + len(waiting) > limits.DRAWING_ELEMENTS:
                message = f"{self.name} passes the limit of {limits.DRAWING_ELEMENTS:,} elements, with copies counted"
                raise refusal("limit", message, self.place, "export it as PNG")
        return count

    def make_scalable(self, root: Any) -> float:
        """Give the drawing a viewBox and a size in pixels, and return its width over its height."""
        width, height = _pixels(root.get("width", "")), _pixels(root.get("height", ""))
        box = root.get("viewBox", "").replace(",", " ").split()
        if not box:
            box = ["0", "0", f"{width:g}", f"{height:g}"]
        box_width, box_height = map(_pixels, box[2:]) if len(box) == 4 else (0, 0)
        if not (width and height):
            width, height = box_width, box_height
        if not all(1e-6 < side < 1e9 for side in (width, height, box_width, box_height)):
            raise refusal("unreadable", f"{self.name} has no size", self.place, "give <svg> a viewBox")
        root.attrib.update({"viewBox": " ".join(box), "width": f"{width:g}", "height": f"{height:g}"})
        return width / height

    def _unsafe(self, element: Any, cause: str) -> InvalidInput:
        message = f"{self.name} {cause} (its line {element.sourceline}); a drawing may not run or load anything"
        return refusal("unsafe-picture", message, self.place, _PLAIN_EXPORT)


def _pixels(length: str) -> float:
    """0 for a length that is missing, or relative to something else."""
    found = _LENGTH.fullmatch(length)
    return float(found[1]) * _PIXELS_IN[found[2]] if found else 0.0
