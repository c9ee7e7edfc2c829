"""The bounds of the settings file and its sources. docs/sources.md and docs/sensors.md give them to users."""

from typing import Final

CONFIG_BYTES: Final = 2**20
LONGEST_TIMEOUT: Final = 10.0
SHORTEST_LIFETIME: Final = 0.1
LONGEST_LIFETIME: Final = 86_400.0
KEY_LENGTH: Final = 2000
"""Characters in the value of a key."""

CACHE_ENTRIES: Final = 10_000
CACHE_BYTES: Final = 64 * 2**20
"""What one source's cache may hold in one process, by an estimate of its answers' sizes."""
ANSWER_BYTES: Final = 2**20
"""An HTTP reply's body, or the values in a query's rows."""
ROWS: Final = 1000
"""The default for the rows that a query may give."""
FILE_BYTES: Final = 8 * 2**20
TITLE_ROWS: Final = 20
"""Rows of a CSV file in which its header is looked for."""

LINE_BYTES: Final = 1024
"""One line from a sensor board."""
SENSOR_FIELDS: Final = 64
