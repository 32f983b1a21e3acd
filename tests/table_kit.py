"""The table readers, from bytes: each parses the file and reads it in one call."""

from bogey import tables
from bogey.tables import DEFAULTS, check_options, parse_file, survey


def read_lives(data, name, options=DEFAULTS, **keywords):
    return tables.read_lives(parse_file(data, name, options), **keywords)


def read_log(data, name, options=DEFAULTS, **keywords):
    return tables.read_log(parse_file(data, name, options), **keywords)


def read_spectrum(data, name, options=DEFAULTS, **keywords):
    return tables.read_spectrum(parse_file(data, name, options), **keywords)


def read_results(data, name, options=DEFAULTS, **keywords):
    found = survey(parse_file(data, name, options))
    check_options(found, None)
    return tables.read_results(found, **keywords)


def read_readings(data, name, options=DEFAULTS, *, columns, **keywords):
    found = survey(parse_file(data, name, options), columns)
    check_options(None, found)
    return tables.read_readings(found, keys=list(columns), **keywords)
