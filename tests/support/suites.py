"""The conformance suites, which live beside the checkout and are not part of it."""

import os
from functools import cache
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
SHARED = CHECKOUT.parent / "shared"
SUITES = SHARED / "suites"

# In CI a missing suite fails the test and does not skip it.
needs_suites = pytest.mark.skipif(
    not SUITES.is_dir() and not os.environ.get("CI"), reason="the conformance suites are not in ../shared/suites"
)

_names_in = cache(os.listdir)


def policies_of(request):
    """The policy files of an OASIS case. A glob for each case would read the large folder hundreds of times."""
    start = request.name.removesuffix("Request.xml") + "Policy"
    names = (name for name in _names_in(request.parent) if name.startswith(start) and name.endswith(".xml"))
    return [request.parent / name for name in sorted(names)]
