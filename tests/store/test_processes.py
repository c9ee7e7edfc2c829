import itertools
import shutil
import sqlite3
import sys
import time
from contextlib import closing

import pytest
from xacml.language.mutable import Slot
from xacml.store import Store

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")


def release(children):
    for child in children:
        assert child.stdout.readline() == "ready\n"
    for child in children:
        print(file=child.stdin, flush=True)


def output(child):
    text = child.communicate(timeout=60)[0]
    assert child.returncode == 0
    return text


def counted(location):
    """The count and the events, which the scripts write together."""
    with Store(location) as store, store.read() as s:
        stored = s.attribute(Slot("category", "entity", "count"))
        count, events = int(stored.values[0][0]), s.events(0, 10**6)
        assert [event.id for event in events] == list(range(1, count + 1))
        assert s.event_range() == (0, count)
    if not str(location).startswith("postgres"):
        with closing(sqlite3.connect(location)) as database:
            assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    return count, events


def test_processes_that_create_a_store_at_once_lose_no_update(location, spawn):
    script = """
        import alembic.command
        from concurrent.futures import ThreadPoolExecutor

        def work(_):
            with Store(location) as store:
                for _ in range(30):
                    with store.write() as t:
                        t.add_event("pep", "s", b"", count(t))

        start_together()
        list(ThreadPoolExecutor(2).map(work, range(2)))
    """
    children = [spawn(script, location) for _ in range(3)]
    release(children)
    assert [output(child) for child in children] == [""] * 3
    assert counted(location)[0] == 180


def test_a_busy_process_does_not_starve_another(store, location, spawn):
    script = """
        import os, time
        with Store(location) as store:
            start_together()
            for _ in range(40):
                with store.write() as t:
                    t.add_event(str(os.getpid()), "s", b"", count(t))
                    time.sleep(0.005)
    """
    children = [spawn(script, location) for _ in range(2)]
    release(children)
    assert [output(child) for child in children] == [""] * 2
    turns = itertools.groupby(event.owner for event in counted(location)[1])
    assert len(list(turns)) > 20  # 80 if they alternate all along; SQLite's own lock gives 2 or 3


def test_what_was_acknowledged_survives_kill_9(store, location, spawn):
    store.close()  # so that each process has to recover the log of the last
    script = """
        start_together()
        store = Store(location)
        while True:
            with store.write() as t:
                number = count(t)
                t.add_event("pep", "s", bytes(100_000), 0)
            print(number, flush=True)
    """
    for round, child in enumerate([spawn(script, location) for _ in range(4)]):
        release([child])
        first = child.stdout.readline()
        time.sleep(0.007 * round + 0.002)
        child.kill()
        acknowledged = int((first + child.stdout.read()).split()[-1])
    count, events = counted(location)
    assert count - acknowledged in (0, 1)
    assert {event.body for event in events} == {bytes(100_000)}


def test_a_writer_that_is_killed_lets_go_of_the_lock(store, location, spawn):
    script = """
        with Store(location) as store, store.write() as t:
            t.set_cursor("name", 1)
            start_together()
    """
    child = spawn(script, location)
    assert child.stdout.readline() == "ready\n"
    child.kill()
    with store.write() as t:
        assert t.cursor("name") is None


@posix
def test_a_full_disk_changes_nothing_and_the_store_goes_on_afterwards(tmp_path, spawn):
    Store(tmp_path).close()
    script = """
        import resource
        store = Store(location)

        def write(size):
            try:
                with store.write() as t:
                    t.add_event("pep", "s", bytes(size), count(t))
                print("written")
            except StoreError as error:
                print(error)

        write(10)
        normal = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, normal[1]))
        write(300_000)  # fails at the commit
        write(9_000_000)  # fails before it, when the cache spills
        with store.read() as s:
            print(s.event_range())
        resource.setrlimit(resource.RLIMIT_FSIZE, normal)
        write(300_000)
    """
    first, *refusals, state, last = output(spawn(script, tmp_path)).splitlines()
    assert (first, state, last) == ("written", "(0, 1)", "written")
    assert ["free space" in refusal for refusal in refusals] == [True, True]
    assert counted(tmp_path / "store.sqlite")[0] == 2


@pytest.mark.skipif(not shutil.which("strace"), reason="strace is not installed")
def test_a_commit_is_synced_before_it_returns_and_an_empty_one_is_not(tmp_path, spawn):
    Store(tmp_path).close()
    script = """
        import os
        store = Store(location)
        for writes in (True, True, False, True):
            with store.write() as t:
                count(t) if writes else t.wake_all(1)
            os.chdir(location)
    """
    trace = tmp_path / "trace"
    output(spawn(script, tmp_path, under=["strace", "-o", trace, "-e", "trace=fsync,fdatasync,chdir"]))
    assert [part.count("sync(") for part in trace.read_text().split("chdir(")[1:4]] == [1, 0, 1]


@posix
def test_a_current_store_opens_without_alembic_and_is_refused_after_a_fork(store, location, spawn):
    script = """
        import os
        store = Store(location)
        print("alembic" in sys.modules, flush=True)
        if os.fork() == 0:
            try:
                with store.write():
                    pass
            except StoreError as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
    """
    imported, refusal = output(spawn(script, location)).splitlines()
    assert imported == "False"
    assert refusal.endswith("opened before this process was forked; open it afterwards")
