"""Every bound on an APML file. docs/apml.md gives them to users."""

from typing import Final

FILE_BYTES: Final = 16 * 2**20
RULES: Final = 20_000
MEMBERS: Final = 50_000
"""Members written in all the groups together."""
GROUP_DEPTH: Final = 32
"""Groups inside one another. Each takes two levels of an expression."""
MEMBERSHIPS: Final = 2_000_000
"""Members of all the groups together, once nested groups are written out."""
COMPARISONS: Final = 20_000_000
"""Steps to find out which rules override which."""
OVERRIDES: Final = 100_000
"""Subjects in all the different lists of what overrides a rule."""
