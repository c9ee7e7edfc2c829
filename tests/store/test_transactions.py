import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from xacml.language.errors import StoreError
from xacml.language.mutable import Slot
from xacml.store import Store, bell, limits
from xacml.store.records import Dependency, Head

SLOT = Slot("subject", "ann", "credit")


def add_event(store, owner="pep"):
    with store.write() as t:
        return t.add_event(owner, "s", b"", 0)


def until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.001)


@pytest.fixture
def threads():
    with ThreadPoolExecutor(8) as pool:
        yield pool


@pytest.mark.parametrize("fault", [ValueError, KeyboardInterrupt])
def test_any_exception_rolls_back(store, value, fault):
    with pytest.raises(fault), store.write() as t:
        t.put_attribute(SLOT, value)
        t.add_event("pep", "s", b"", 0)
        raise fault
    with store.write() as t:
        assert (t.attribute(SLOT), t.head(), t.event_range()) == (None, Head(0, 0), (0, 0))


def test_a_failure_that_the_caller_swallows_still_commits_nothing(store, value):
    with pytest.raises(StoreError, match=r"too large|out of range"), store.write() as t:
        t.put_attribute(SLOT, value)
        with pytest.raises(StoreError):
            t.set_cursor("name", 2**63)
        with pytest.raises(StoreError):
            t.set_cursor("name", 1)
    with store.read() as s:
        assert (s.attribute(SLOT), s.cursor("name")) == (None, None)


@pytest.mark.parametrize("throw_away", [False, True])
def test_a_snapshot_stays_as_it_began_and_does_not_wait_for_a_writer(location, value, throw_away):
    with Store(None if throw_away else location) as store, store.read() as before:
        with store.write() as t:
            t.put_attribute(SLOT, value)
            with store.read() as during:
                assert (during.attribute(SLOT), t.attribute(SLOT)) == (None, value)
        with store.read() as after:
            assert (before.attribute(SLOT), after.attribute(SLOT)) == (None, value)


def test_misuse_is_refused(store):
    with store.write() as t, pytest.raises(StoreError, match="already writing"), store.write():
        pass
    with pytest.raises(StoreError, match="after its `with` block"):
        t.set_cursor("name", 1)
    store.close()
    with pytest.raises(StoreError, match="has been closed"), store.read():
        pass


def test_a_transaction_that_is_open_at_closing_may_finish(store, location):
    with store.write() as t:
        store.close()
        t.set_cursor("name", 1)
    with Store(location) as again, again.write() as t:
        assert t.cursor("name") == 1


def test_threads_write_in_the_order_in_which_they_asked(store, threads):
    with store.write():
        writes = []
        for _ in range(4):
            writes.append(threads.submit(add_event, store))
            until(lambda: len(store._turns._line) == len(writes) + 1)
    assert add_event(store) == 5
    assert [write.result() for write in writes] == [1, 2, 3, 4]


def test_the_wait_for_the_lock_has_a_limit(store, location, threads, monkeypatch):
    with Store(location) as other:
        monkeypatch.setattr(limits, "LOCK_SECONDS", 0.1)
        with store.write():
            for waiter in (store, other):
                with pytest.raises(StoreError, match=r"locked for 0\.1 s; try again"):
                    threads.submit(add_event, waiter).result()
        monkeypatch.undo()
        assert [add_event(other), add_event(store)] == [1, 2]


@pytest.mark.parametrize("pool", ["_readers", "_writers"])
def test_a_broken_connection_is_replaced(store, pool):
    begin = store.read if pool == "_readers" else store.write
    idle = getattr(store, pool)._idle
    with pytest.raises(StoreError, match="closed"), begin() as s:
        s._run._cursor.connection.close()
        s.cursor("name")
    assert add_event(store) == 1
    with begin():
        pass
    for connection, _ in list(idle):
        connection.driver.close()
    with begin() as s:
        assert s.event_range() == (0, 1)


def test_the_number_changes_with_each_commit_and_not_without_one(store, session_row):
    with store.write() as t:
        t.add_session(session_row("s", due_at=1))
        t.set_dependencies(1, [Dependency(SLOT, True)])
        t.set_cursor("name", 5)
    time.sleep(0.1)
    seen = store.changes()
    with store.write() as t:
        t.set_dependencies(1, [Dependency(SLOT, True)])
        t.set_cursor("name", 5)
        t.wake(SLOT, 2)
        t.prune(9, 9)
    assert store.wait(seen, 0.1) == store.wait(seen, -1) == seen
    add_event(store)
    assert store.changes() != seen


def test_the_number_is_never_behind_on_sqlite_nor_held_up_by_a_writer(tmp_path):
    with Store(tmp_path) as store, Store(tmp_path) as other:
        for _ in range(3):
            with other.write() as t:
                t.announce(("a", "b"))
                seen = store.changes()
            assert store.changes() != seen


@pytest.mark.parametrize("cause", ["commit", "another's commit", "interrupt", "close"])
def test_every_wait_ends(store, location, threads, cause):
    seen = store.changes()
    waits = [threads.submit(store.wait, seen, 30) for _ in range(5)]
    until(lambda: store._watcher._waiting == 5)
    if cause == "commit":
        add_event(store)
    elif cause == "another's commit":
        with Store(location) as other:
            add_event(other)
    else:
        getattr(store, cause)()
    assert seen not in [wait.result(10) for wait in waits]


@pytest.mark.parametrize(
    ("module", "name", "replacement"),
    [
        pytest.param(
            limits,
            "BELL_SILENCE_SECONDS",
            60,
            id="by the bell alone",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="needs inotify"),
        ),
        pytest.param(bell, "ring", lambda path: None, id="when the writer does not ring"),
        pytest.param(bell, "_watch", lambda path: None, id="where the bell cannot be heard"),
    ],
)
def test_anothers_commit_is_noticed(tmp_path, threads, monkeypatch, module, name, replacement):
    monkeypatch.setattr(module, name, replacement)
    with Store(tmp_path) as store, Store(tmp_path) as other:
        for _ in range(2):
            seen = store.changes()
            wait = threads.submit(store.wait, seen, 30)
            time.sleep(0.03)
            add_event(other)
            assert wait.result(10) != seen


def test_an_interruption_just_before_a_wait_is_not_lost(store, threads):
    seen = store.changes()
    store.interrupt()
    assert threads.submit(store.wait, seen, 30).result(10) != seen


def test_one_thread_looks_for_all_and_ends_with_the_store(location, threads):
    def pollers():
        return {thread for thread in threading.enumerate() if thread.name == "xacml-store"} - others

    others = set(threading.enumerate())
    with Store(location) as store:
        for _ in range(5):
            threads.submit(store.wait, store.changes(), 30)
        until(lambda: store._watcher._waiting == 5)
        assert len(pollers()) == 1
    until(lambda: not pollers())


def test_writes_that_are_gathered_keep_their_order_and_are_seen(store, session_row, monkeypatch):
    monkeypatch.setattr(limits, "QUEUED_ROWS", 3)
    with store.write() as t:
        for name in "ab":
            t.add_session(row := session_row(name))
            t.set_dependencies(row.number, [])
            t.set_dependencies(row.number, [Dependency(SLOT, False)])
        t.set_dependencies(1, [])
        t.wake(SLOT, 5)
        assert [row.id for row in t.due(5, 9)] == ["b"]
        ids = [t.add_event("pep", "a", b"", 0) for _ in range(7)]
        assert [event.id for event in t.events(0, 9)] == ids
        t.add_event("pep", "a", b"last", 0)
    with store.read() as s:
        assert s.events(7, 9)[0].body == b"last"


def test_sqlite_puts_off_its_checkpoint_during_large_transactions_only_and_not_for_ever(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "LOG_PAGES", 10)
    monkeypatch.setattr(limits, "LONG_LOG_PAGES", 500)
    file = tmp_path / "store.sqlite"

    def is_checkpointed(events):
        before = file.stat().st_size
        with store.write() as t:
            for _ in range(events):
                t.add_event("pep", "s", bytes(1500), 0)
        return file.stat().st_size > before

    large = limits.LARGE_TRANSACTION_ROWS  # About 220 pages.
    with Store(tmp_path) as store:
        assert list(map(is_checkpointed, [large, 1, large, large, large])) == [False, True, False, False, True]
