"""`bogey init`: a starter spec, the editor schema, and on request the house style and templates."""

from pathlib import Path

from bogey.arguments import PathName, one_of
from bogey.language import TEMPLATES
from bogey.output.files import write_together
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.examples import starter
from bogey_schema.json_schema import MODELINE, SPEC_SCHEMA, schema_text
from bogey_schema.kinds import KIND
from bogey_schema.project import SETTINGS_NAME, absolute, display_name
from bogey_schema.spec import FORMAT

_HEAD = f"""\
{MODELINE}#
# A starter spec with illustrative values. Write inputs only: Bogey derives the rest.
#   bogey plan .     shows the test and how it was derived
#   bogey build .    writes the procedure and the test sheet to build/
format: {FORMAT}
id: PART-001
revision: A
"""
_SETTINGS = """\
# yaml-language-server: $schema=settings.schema.json
# The house style of every document below this folder.
# company: Your company
# logo: logo.png
# confidentiality: Confidential
colour: "#1F3A5F"
paper: a4
"""


def init(folder: PathName = ".", *, templates: bool = False, kind: str | None = None) -> tuple[Path, ...]:
    """Write a starter spec for a kind of test; with `templates`, also the house style. Only schemas are replaced."""
    folder, kind = absolute(folder), str(KIND.default) if kind is None else kind
    one_of("kind", kind, list(KIND.models))
    files, schemas = {folder / "spec.yaml": (_HEAD + starter(kind)).encode()}, [SPEC_SCHEMA]
    if templates:
        schemas.append("settings.schema.json")
        files[folder / SETTINGS_NAME] = _SETTINGS.encode()
        sources = sorted(path for path in TEMPLATES.rglob("*") if path.suffix in (".j2", ".css", ".js", ".typ"))
        files |= {folder / "templates" / path.relative_to(TEMPLATES): path.read_bytes() for path in sources}
    new = {path: data for path, data in files.items() if not (path.exists() or path.is_symlink())}
    if not new:
        message = "this file exists already, and init never overwrites one"
        raise refusal("cannot-write", message, Place(display_name(folder / "spec.yaml")), "name another folder")
    new |= {folder / name: schema_text(name).encode() for name in schemas}
    write_together(new)
    return tuple(new)
