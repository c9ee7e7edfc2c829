"""The limits on paths. Their work counts towards `limits.WORK`."""

from typing import Final

PATH_LENGTH: Final = 4096
"""Characters in a path; and, apart from those, in the URIs of the prefixes that it uses."""
PATH_DEPTH: Final = 100
"""Levels in a path. Each step, predicate, operator, call and pair of parentheses around a part is one."""
CACHED_PATHS: Final = 1024
"""Compiled paths that are kept for later requests."""

CHARACTERS_A_UNIT: Final = 16
"""Characters that a unit of work reads or writes. This also bounds the memory that a request's strings can take."""
NODES_A_UNIT: Final = 8
"""Nodes that a unit of work passes over."""
