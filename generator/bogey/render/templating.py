"""Jinja, sandboxed, with the user's templates in front of Bogey's own."""

import functools
import pickle
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.environment import TemplateModule
from jinja2.runtime import BlockReference, Context, LoopContext, Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from bogey.language import TEMPLATES, Language
from bogey.wording import Amount, Exhibit, _
from bogey_schema import limits
from bogey_schema.decoding import decode
from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.project import Project, absolute, digest, display_name

_BUILT_IN = "bogey/"
_OPEN_TYPES = (Exhibit, Amount, LoopContext, Macro, BlockReference, str, dict, list, tuple)

# What a template read: a view's id and a field, a template's name and a macro, or "omit" and a name.
Lookup = tuple[int | str, str]
_readings: ContextVar[set[Lookup]] = ContextVar("readings")


class View(SimpleNamespace):
    """What a template may see. docs/house-style.md lists it, and it is public: add to it, and never rename."""


@contextmanager
def noting_readings() -> Iterator[set[Lookup]]:
    """Gather what the templates read while this lasts."""
    read: set[Lookup] = set()
    token = _readings.set(read)
    try:
        yield read
    finally:
        _readings.reset(token)


def _omit(*names: str) -> str:
    """A template's word that it leaves these out on purpose."""
    _readings.get(set()).update(("omit", name) for name in names)
    return ""


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        read = _readings.get(set())
        if isinstance(obj, View):
            read.add((id(obj), attr))
            return not attr.startswith("_")
        if isinstance(obj, TemplateModule):
            read.add((str(obj.__name__).removeprefix(_BUILT_IN), attr))
        is_open = isinstance(obj, _OPEN_TYPES) or (isinstance(obj, TemplateModule) and isinstance(value, Macro))
        return is_open and super().is_safe_attribute(obj, attr, value)


def load(overrides: Path | None, template: str) -> tuple[str, str, None]:
    """A template's text and path. `bogey/NAME` is always the built-in one, so that an override can extend it."""
    name, folder = template.removeprefix(_BUILT_IN), TEMPLATES
    if overrides and name == template and (overrides / name).exists():
        folder = overrides
    path = absolute(folder / name)
    if not path.is_relative_to(folder) or not path.is_file():
        raise jinja2.TemplateNotFound(template)
    return decode(Project(folder).read(path, limits.SPEC_BYTES), display_name(path)), str(path), None


_load_built_in = functools.cache(functools.partial(load, None))


def source(name: str, overrides: Path | None) -> str:
    """The text of a file that is used as it stands, such as a style sheet."""
    return load(overrides, name)[0] if overrides else _load_built_in(name)[0]


class _Compiled(jinja2.FileSystemBytecodeCache):
    """Bogey's own templates, compiled, kept as Python keeps its modules. Compiling them is a tenth of a build."""

    def __init__(self) -> None:
        # Jinja checks each template's source. The code also depends on Jinja itself, and on the options in this file.
        recipe = digest(Path(__file__).read_bytes() + Path(jinja2.__file__).read_bytes())[:12]
        super().__init__(str(TEMPLATES / "__pycache__"), f"%s.{recipe}.jinja")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):  # An installation may be read-only.
            if not sys.dont_write_bytecode:
                super().dump_bytecode(bucket)


@jinja2.pass_context
def _finish(context: Context, value: Any) -> Any:
    """Every `{{ … }}` passes through here, so no template has to remember to translate or escape."""
    if isinstance(value, jinja2.Undefined | Markup):
        return value
    return context["_say"](tuple(value) if isinstance(value, list) else value)


@functools.lru_cache(maxsize=4)
def _environment(overrides: Path | None, _contents: object) -> jinja2.Environment:
    """Compiled templates are kept for as long as the user's own stay the same. Bogey's alone need no sandbox."""
    kind = _Sandbox if overrides else jinja2.Environment
    made = kind(
        loader=jinja2.FunctionLoader(functools.partial(load, overrides)),
        bytecode_cache=None if overrides else _Compiled(),
        undefined=jinja2.StrictUndefined,
        finalize=_finish,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    made.globals.update(_=_, omit=_omit)
    return made


def fill(name: str, overrides: Path | None, say: Language, variables: Mapping[str, Any]) -> str:
    """Render a template. `say` turns each value into text, and escapes it."""
    try:
        files = sorted(overrides.rglob("*")) if overrides else []
        contents = tuple((path, digest(path.read_bytes())) for path in files if path.is_file())
        return _environment(overrides, contents).get_template(name).render(variables, _say=say)
    except InvalidInput:
        raise
    except Exception as error:
        if overrides is None:
            raise  # With only our own templates, this is a bug and not bad input.
        raise _template_error(error, overrides) from None


def _template_error(error: Exception, overrides: Path) -> InvalidInput:
    frames = [(frame.filename, frame.lineno or 0) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, jinja2.TemplateSyntaxError):
        frames.append((error.filename or "", error.lineno))
    own = [frame for frame in frames if Path(frame[0]).is_relative_to(overrides)]
    file, line = own[-1] if own else (str(overrides), 0)
    lines = decode(Path(file).read_bytes(), file).split("\n") if line else []
    place = Place(display_name(Path(file)), line, excerpt=lines[line - 1] if 0 < line <= len(lines) else "")
    cause, hint = getattr(error, "message", None) or error, "docs/house-style.md lists what a template can see"
    if isinstance(error, RecursionError):
        cause, hint = "the template includes itself", f'to extend the original, name "{_BUILT_IN}…"'
    elif isinstance(error, jinja2.TemplateNotFound):
        cause = f"there is no template {error}"
    return refusal("template", str(cause), place, hint)
