"""The readers for callers that still pass bytes, a name and options in place of a parsed file."""

from typing import Any

from bogey.tables.files.parsing import ParsedFile, parse_file
from bogey.tables.readers import lives, log, spectrum


def read_lives(*source: Any, **keywords: Any) -> lives.Lives:
    """See `readers.lives`."""
    return lives.read_lives(_parsed(*source), **keywords)


def read_log(*source: Any, **keywords: Any) -> log.Log:
    """See `readers.log`."""
    return log.read_log(_parsed(*source), **keywords)


def read_spectrum(*source: Any, **keywords: Any) -> spectrum.Spectrum:
    """See `readers.spectrum`."""
    return spectrum.read_spectrum(_parsed(*source), **keywords)


def _parsed(first: Any, *rest: Any) -> ParsedFile:
    return first if isinstance(first, ParsedFile) else parse_file(first, *rest)
