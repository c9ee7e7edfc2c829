"""Every bound on what the server waits for and holds. docs/server.md gives them to users."""

from typing import Final

HEADER_BYTES: Final = 64 * 2**10
REQUEST_SECONDS: Final = 10.0
"""From a request's first byte, or from the opening of its connection, to its last byte."""
IDLE_SECONDS: Final = 75
"""Between requests. Longer than the minute that load balancers keep a connection, so that they close it first."""
PIPELINED: Final = 256
"""Requests that one connection may send ahead of their answers."""

INLINE_BYTES: Final = 16 * 2**10
"""A longer request is decided off the event loop."""
THREADS: Final = 32
JOBS: Final = 1000
"""Requests that may be in a worker's threads, or waiting for one."""

WORKERS: Final = 256
STOP_SECONDS: Final = 2
"""How long requests under way may take once the server is told to stop."""
TOKEN_LENGTH: Final = 1024
