"""Every bound on what the gateway takes and waits for. docs/gateway.md gives them to users."""

from typing import Final

RESOURCES: Final = 100
NAME_CHARACTERS: Final = 100
"""Of the title, and of a resource's id, name and unit."""
BODY_BYTES: Final = 65_536
CALLS: Final = 32
"""Calls to the PDP at one time. More are refused, so that nobody waits in a queue."""
PDP_SECONDS: Final = 5.0
REASON_CHARACTERS: Final = 300
TOKEN_BYTES: Final = 2**20
