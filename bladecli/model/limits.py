"""The largest input that is accepted."""

FILE_BYTES = 16 * 1024 * 1024
REPORT_BYTES = 1024 * 1024 * 1024
NESTING = 32
VALUES = 5_000_000
STATIONS = 20_000
MODES = 200
CASES = 100_000
CHART_POINTS = 4_000_000
AERO_STATIONS = 2000
POLARS = 500
AIR_SECTIONS = 10_000_000  # cases times radii
MAGNITUDE = 1e30
EQUAL_ELEMENTS = 200
STEEPEST_AXIS = 5.7  # the slope of prebend or sweep: the tangent of 80 degrees
