"""Word and Excel files are zip archives, which record the time unless told not to."""

import io
import zipfile
from collections.abc import Mapping


def zipped(files: Mapping[str, bytes]) -> bytes:
    """An archive with fixed dates and attributes."""
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return result.getvalue()


def repacked(data: bytes) -> bytes:
    """An archive that a library wrote, with fixed dates and attributes."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped({name: archive.read(name) for name in archive.namelist()})
