"""Every bound on what a PEP waits for and holds. docs/enforcement.md gives them to users."""

from typing import Final

SHORTEST_SILENCE: Final = 3.0
"""Seconds. The server gives a sign of life every two."""
STREAM_READ_SECONDS: Final = 5.0
"""A stream that brings nothing for this long is opened anew, in time to end a silence that only it had caused."""
FIRST_PAUSE: Final = 0.1
LONGEST_PAUSE: Final = 2.0
"""Seconds between two attempts at anything."""

ERRAND_SECONDS: Final = 3600.0
"""How long an end or a report is retried in the background."""
LOST_START_SECONDS: Final = 300.0
"""How long a start without an answer is followed up. By then the default lease has ended whatever it began."""
EARLY_EVENTS: Final = 20_000
"""Events of unknown sessions that are kept while starts await their answers."""

ROUNDS: Final = 10
"""Times that fulfilling a session's pre-access obligations may bring new ones."""
HANDLER_SECONDS: Final = 60.0
"""The wait for a handler or a callback that is a coroutine, or that another thread is running."""
THREADS: Final = 256
"""Threads for each of: async calls, revocation callbacks, and handlers in the background."""
IDLE_SECONDS: Final = 5.0
"""After this long without work a thread ends."""

UNREAD_MESSAGES: Final = 16
"""ASGI messages that are read ahead of the application, to notice that the client has left."""
LEAVING_SECONDS: Final = 1.0
"""How long an ASGI application may go on after its client has left."""
