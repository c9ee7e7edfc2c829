"""The conformance suites, which live beside the checkout and are not part of it."""

import os
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
SHARED = CHECKOUT.parent / "shared"
SUITES = SHARED / "suites"

# In CI a missing suite fails the test and does not skip it.
needs_suites = pytest.mark.skipif(
    not SUITES.is_dir() and not os.environ.get("CI"), reason="the conformance suites are not in ../shared/suites"
)
