"""Every bound on what the store waits for and holds."""

from typing import Final

LOCK_SECONDS: Final = 10.0
"""The wait for a turn to write."""
IDLE_CONNECTIONS: Final = 16
"""Connections that are kept open for the next snapshot."""
POLICY_VERSIONS: Final = 1000
"""Versions that are kept of each policy of the repository. Older ones go once no revision has them."""
PROBE_BYTES: Final = 64 * 2**10
"""What is written to see whether writing works again. It is more than most transactions need."""

BELL_PAUSE_SECONDS: Final = 0.003
"""The least time between two looks for other processes' commits, however many there are."""
BELL_SILENCE_SECONDS: Final = 0.25
"""The most. A writer may be killed between committing and ringing the bell."""
SQLITE_POLL_SECONDS: Final = 0.013
"""The time between two looks where the bell cannot be heard."""
WRITER_CACHE_BYTES: Final = 32 * 2**20
"""SQLite's pages that a writer keeps. They hold the indexes of 100,000 sessions."""
LOG_PAGES: Final = 1000
"""A commit that leaves more in SQLite's write-ahead log copies them into the database."""
LONG_LOG_PAGES: Final = 16_000
"""The same for a transaction that has changed LARGE_TRANSACTION_ROWS or more."""
LARGE_TRANSACTION_ROWS: Final = 400
LOG_BYTES: Final = 16 * 2**20
"""The size to which SQLite's write-ahead log is cut back after a large transaction."""

IDLE_SECONDS: Final = 5.0
"""A connection that has lain idle for longer is closed when another is given back."""
QUEUED_ROWS: Final = 1000
"""Rows that a transaction gathers, to write them together."""

PROBE_SECONDS: Final = 1.0
"""Between a listener's questions to PostgreSQL, which show that its silence means that nothing has changed."""
PROBE_ANSWER_SECONDS: Final = 2.0
"""The wait for the answer, and for a connection that has lain idle to begin a snapshot."""
RECONNECT_SECONDS: Final = 0.25
UNCONFIRMED_SECONDS: Final = 5.0
"""How long after PostgreSQL's last answer a process may take what it holds for current."""
DOUBT_SECONDS: Final = 0.05
"""After that, how long it may go by what it has read for itself."""
CLOCK_SECONDS: Final = 2.0
"""How far a node's clock may be from PostgreSQL's."""
FROZEN_SECONDS: Final = 5.0
"""A writer that is silent for longer loses its connection to PostgreSQL, and with it the lock."""
NETWORK_SECONDS: Final = 10
"""The wait for a connection to PostgreSQL, and for a sign of life on one."""
STATEMENT_SECONDS: Final = 60
"""The longest that a statement may run on PostgreSQL, or a snapshot stand idle."""

ALONE_SECONDS: Final = 2.0
"""How long a restore waits for others to close the store."""
BACKUP_LINE_BYTES: Final = 512 * 2**20
"""One row in a backup. The largest policy document takes two thirds of it."""
RESTORE_BATCH_BYTES: Final = 2**18
"""Rows that a restore inserts together, by their length in the backup."""
LARGEST_NUMBER: Final = 2**63 - 1
SEARCHED_SESSIONS: Final = 200_000
"""How many sessions one page of a search looks at."""
