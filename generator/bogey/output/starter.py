"""`bogey init`: a starter spec, the editor schema, and on request the house style and templates."""

from pathlib import Path

from bogey.language import TEMPLATES
from bogey.output.files import write_together
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.json_schema import MODELINE, SPEC_SCHEMA, schema_text
from bogey_schema.project import SETTINGS_NAME, display_name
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


def write_starter(folder: Path, starter: str, with_templates: bool) -> tuple[Path, ...]:
    """`starter` is a kind's own. No file that exists is replaced, except the generated schemas."""
    files = {folder / "spec.yaml": (_HEAD + starter).encode()}
    if with_templates:
        files[folder / SETTINGS_NAME] = _SETTINGS.encode()
        sources = sorted(path for path in TEMPLATES.rglob("*") if path.suffix in (".j2", ".css", ".js", ".typ"))
        files |= {folder / "templates" / path.relative_to(TEMPLATES): path.read_bytes() for path in sources}
    new = {path: data for path, data in files.items() if not (path.exists() or path.is_symlink())}
    if not new:
        message = "this file exists already, and init never overwrites one"
        raise refusal("cannot-write", message, Place(display_name(folder / "spec.yaml")), "name another folder")
    schemas = [SPEC_SCHEMA, "settings.schema.json"] if with_templates else [SPEC_SCHEMA]
    new |= {folder / name: schema_text(name).encode() for name in schemas}
    write_together(new)
    return tuple(new)
