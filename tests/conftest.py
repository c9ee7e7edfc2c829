import gc
from contextlib import ExitStack

import pytest
from postgres import DATABASES, empty_store, postgres
from sessions import Office

pytest.register_assert_rewrite("manual", "manual_pages")

# Folders with long files and many waits start first. The rest are short, and keep every core busy to the end.
FIRST = ["project", "service", "samples", "pep", "store", "pdp", "conformance", "schemas"]


def pytest_sessionstart():
    """At the usual threshold, the collector goes through the same live objects over and over."""
    gc.set_threshold(20_000)


def pytest_collection_modifyitems(items):
    ranks = {folder: rank for rank, folder in enumerate(FIRST)}
    items.sort(key=lambda item: ranks.get(item.nodeid.removeprefix("tests/").partition("/")[0], len(ranks)))


def pytest_collection_finish():
    """Every module of the suite is now loaded, and each full collection would go through them all again."""
    gc.freeze()


@pytest.fixture(params=DATABASES)
def database(request, monkeypatch):
    """Runs a test on each database. An Office that is given no store makes its own there."""
    with ExitStack() as stores:
        if request.param == "postgres":
            monkeypatch.setattr(Office, "new_store", staticmethod(lambda: stores.enter_context(empty_store())))
        yield request.param


@pytest.fixture
def location(database, tmp_path):
    """Where there is no store yet."""
    if database == "sqlite":
        yield str(tmp_path / "store.sqlite")
    else:
        with postgres() as url:
            yield url
