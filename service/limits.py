"""Every bound on what the server waits for and holds. docs/server.md gives them to users."""

from typing import Final

HEADER_BYTES: Final = 64 * 2**10
REQUEST_SECONDS: Final = 10.0
"""From a request's first byte, or from the opening of its connection, to its last byte."""
IDLE_SECONDS: Final = 75
"""Between requests. Longer than the minute that load balancers keep a connection, so that they close it first."""
PIPELINED: Final = 256
"""Requests that one connection may send ahead of their answers."""
CONNECTIONS: Final = 4096
"""That one worker serves. It is fewer if the system allows it too few files."""
SURPLUS_CONNECTIONS: Final = 128
"""Further ones, which are kept just long enough to be told so."""
OWN_FILES: Final = 256
"""Descriptors that connections leave for the store, sources and logs."""
BODIES_BYTES: Final = 64 * 2**20
"""The bodies longer than INLINE_BYTES that one worker holds, from their first byte until they are answered."""

INLINE_BYTES: Final = 16 * 2**10
"""A longer request is decided off the event loop."""
THREADS: Final = 32
"""For calls that read, and as many again for calls that write."""
JOBS: Final = 1000
"""Requests of either kind that may be in a worker's threads, or waiting for one."""
QUEUE_SECONDS: Final = 20.0
"""A request that has waited longer for a thread is not begun."""

LISTED: Final = 100
"""Items on a page of a JSON list, unless the caller asks for up to MOST_LISTED."""
MOST_LISTED: Final = 1000

PROPERTY_DEPTH: Final = 16
"""Objects and arrays inside one another, in the properties of an AuthZEN request."""
PROPERTY_NAME_LENGTH: Final = 512
"""Characters in a property's name, with the names of the objects around it."""
FORWARDED_PATH_BYTES: Final = 8 * 2**10

WORKERS: Final = 256
STOP_SECONDS: Final = 2
"""How long requests under way may take once the server is told to stop."""
EXIT_SECONDS: Final = 2
"""How much longer a worker waits for its threads, which may be stuck on the store or a source."""
TOKEN_LENGTH: Final = 1024
TOKENS: Final = 100_000
"""In the store, with those that have ended and are not yet pruned."""
TOKEN_SECONDS: Final = 1.0
"""How long a worker takes the store's word for a token, if it hears of no commit."""
OVERLAP_SECONDS: Final = 30 * 86_400
"""How long a secret that has been replaced may go on working."""
REPORTS: Final = 100
REPORT_LENGTH: Final = 1024

LAG_SECONDS: Final = 5.0
"""A worker is unhealthy while a session has been due for longer, or the store has not answered for longer."""
CATCH_UP_SESSIONS: Final = 2500
"""Sessions may be due for longer while their number falls by this many in every LAG_SECONDS."""
HEARTBEAT_SECONDS: Final = 1.0
STREAMS: Final = 1000
"""Event streams that one worker holds open for PEPs. It holds as many again for devices."""
BATCH_EVENTS: Final = 1000
"""Events that are read, and written to a stream, together."""
RECENT_BYTES: Final = 4 * 2**20
"""Events that a worker keeps in memory. A reader that is further behind gets its events from the store."""
CURSOR_SECONDS: Final = 1.0
"""Between saves of how far events have been delivered."""

FIGURES_SECONDS: Final = 1.0
"""Between a worker's postings of its metrics for the others."""
FIGURES_BYTES: Final = 2**20
SCRAPE_SECONDS: Final = 3.0
"""After which the metrics are given without the store's."""
SCRAPED_SESSIONS: Final = 1_000_000
"""Of each state, that the metrics count."""
LOG_SECONDS: Final = 0.1
"""Between looks at an empty queue of decisions."""
LOG_QUEUE_BYTES: Final = 32 * 2**20
"""Of the decisions that wait to be logged. Each counts as its request and 1 KiB."""
LOG_STOP_SECONDS: Final = 1.0
LOGGED_ATTRIBUTES: Final = 100
LOGGED_VALUES: Final = 20
LOGGED_TEXT: Final = 512

CLAIM_SECONDS: Final = 6.0
"""How long a receiver's webhooks wait for a server that has died, before another sends them."""
WEBHOOKS: Final = 16
WEBHOOK_SECONDS: Final = 10.0
"""For one attempt, from connecting to the end of the answer."""
WEBHOOK_ANSWER_BYTES: Final = 64 * 2**10
FIRST_RETRY_SECONDS: Final = 0.25
LONGEST_RETRY_SECONDS: Final = 30.0

CONSOLE_PATH: Final = "/console"
CONSOLE_THREADS: Final = 4
CONSOLE_JOBS: Final = 64
"""Requests to the console that may be in a worker's threads, or waiting for one."""
FORM_PARTS: Final = 10_000
LOGIN_SECONDS: Final = 12 * 3600
LINK_SECONDS: Final = 600
FAILED_LOGINS: Final = 10
LOGIN_PAUSE_SECONDS: Final = 300
"""From an address's first failed login. Once it has FAILED_LOGINS, it waits for the end of this time."""

PAGE_ROWS: Final = 50
SEARCH_LENGTH: Final = 200
COUNTED_SESSIONS: Final = 100_000
"""In one state. The overview says only that there are more."""
TIMELINE_EVENTS: Final = 100
