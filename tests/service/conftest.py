import pytest
from server import RECORDS, serving


@pytest.fixture(scope="session")
def records(tmp_path_factory):
    """One server on the sample policy, for the tests that do not disturb it."""
    with serving(tmp_path_factory.mktemp("records"), RECORDS / "policy.xml") as server:
        yield server
