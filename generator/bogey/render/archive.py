"""Word and Excel files are zip archives, which record the time unless told not to."""

import io
import zipfile
from collections.abc import Mapping


def repacked(data: bytes, replacing: Mapping[str, bytes] | None = None) -> bytes:
    """The same archive with fixed dates and attributes, and with some members replaced."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            target.writestr(member, (replacing or {}).get(name) or source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
