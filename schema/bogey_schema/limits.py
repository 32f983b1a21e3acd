"""Sizes past which Bogey refuses its input. All lie well above real use; docs/limits.md lists them."""

MEGABYTE = 1_000_000

SPEC_BYTES = 1 * MEGABYTE
RECORD_BYTES = 20 * MEGABYTE
YAML_DEPTH = 32
YAML_NODES = 50_000  # counted with aliases expanded
YAML_CHARACTERS = 2 * MEGABYTE  # likewise
EXTENDS_DEPTH = 16
EXTENDS_FILES = 64
TESTS = 100
SAMPLES = 10_000
MEASUREMENTS = 50
INSPECTION_CELLS = 500_000
MAGNITUDE = 1e18

TABLE_BYTES = 50 * MEGABYTE
TABLE_ROWS = 1_000_000
TABLE_COLUMNS = 1_000
HISTORY_BYTES = 1_000 * MEGABYTE
HISTORY_ROWS = 30_000_000
WORKBOOK_UNPACKED_BYTES = 100 * MEGABYTE
LOGO_BYTES = 2 * MEGABYTE
LOGO_PIXELS = 25_000_000
FIGURES = 50  # on a spec, and on each test
FIGURE_BYTES = 20 * MEGABYTE
FIGURE_PIXELS = 64_000_000
DRAWING_ELEMENTS = 200_000  # counted with each <use> expanded
DRAWING_ELEMENTS_IN_ALL = 400_000  # in all of a spec's SVG files
DRAWING_BYTES_IN_ALL = 50 * MEGABYTE  # counted each time that one is shown

PHASES = 200
PHASES_IN_ALL = 4_000  # in all runs together
REPEATS = 100_000
PSD_POINTS = 1_000
SWEEP_BANDS = 20
CYCLE_POINTS = 200
CYCLE_QUANTITIES = 6
AXES = 24
LOTS = 100
CLIMATES = 100
COMBINATIONS = 200  # measuring points in one test
FORMS_IN_A_PDF = 200  # Typst takes over 2 MB for each
ROWS_IN_A_PDF = 1_000  # on all forms together
SEQUENCES = 50
SEQUENCE_TESTS = 200  # in all sequences together
