import pytest
from enforcement import Calls, Embedded, Remote, managing_the_policies, serving_the_policies
from xacml.pep import limits


@pytest.fixture(scope="session")
def pdp_server(tmp_path_factory):
    with serving_the_policies(tmp_path_factory.mktemp("pdp")) as server:
        yield server


@pytest.fixture
def remote(pdp_server):
    with Remote(pdp_server) as world:
        yield world


@pytest.fixture(scope="session")
def pdp_manager():
    with managing_the_policies() as manager:
        yield manager


@pytest.fixture
def embedded(pdp_manager):
    with Embedded(pdp_manager) as world:
        yield world


@pytest.fixture(params=["embedded", "remote"])
def world(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def calls():
    return Calls()


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(limits, "SHORTEST_SILENCE", 0.1)
    monkeypatch.setattr(limits, "LONGEST_PAUSE", 0.05)
    monkeypatch.setattr(limits, "LEAVING_SECONDS", 0.05)


@pytest.fixture(autouse=True)
def nothing_fails_in_the_background(caplog):
    yield
    assert [each for each in caplog.get_records("call") if "in the background failed" in each.message] == []
