"""The bounds of certificates and CRLs. docs/certificates.md gives them to users."""

from typing import Final

PRESENTED_BYTES: Final = 16 * 1024
"""A request's certificate with its intermediates."""
INTERMEDIATES: Final = 8
PATHS: Final = 8
"""The paths that are tried for one certificate in one domain."""
RSA_BITS: Final = 2048
VERDICTS: Final = 10_000
"""The certificates whose validation one process remembers."""

CHALLENGE_SECONDS: Final = 60
SKEW_SECONDS: Final = 5
"""How far the clock that made a challenge may be ahead of the one that checks it."""

CA_BYTES: Final = 2**20
CRL_BYTES: Final = 32 * 2**20
CRLS: Final = 64
"""At one address."""
FETCH_SECONDS: Final = 30.0
SHORTEST_REFRESH: Final = 0.1
LONGEST_REFRESH: Final = 86_400
RETRY_SECONDS: Final = 5.0
SYNC_SECONDS: Final = 0.25
"""Between looks at the CRLs that other processes have stored."""
SYNC_TRIES: Final = 10
"""To store CRLs while other processes come first. After that it is left to the next look."""
