import socket
import sqlite3
import sys
import tempfile
import traceback
from contextlib import closing
from pathlib import Path

import pytest
from xacml.language.errors import StoreError
from xacml.language.mutable import Slot
from xacml.store import Store
from xacml.store.records import PolicySet


def execute(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("given", "file"),
    [
        ("a/b", "a/b/store.sqlite"),
        (".xacml", ".xacml/store.sqlite"),
        ("a/my ?#%.db", "a/my ?#%.db"),
        ("existing.d", "existing.d/store.sqlite"),
        ("sqlite:///a/plain", "a/plain"),
        ("sqlite:///{}/a/b.db", "a/b.db"),
    ],
)
def test_a_location_names_a_private_file(tmp_path, monkeypatch, given, file):
    monkeypatch.chdir(tmp_path)
    Path("existing.d").mkdir(0o700)
    with Store(given.format(tmp_path)) as store, store.write() as t:
        t.set_cursor("name", 1)
        modes = {(path.is_dir(), path.stat().st_mode & 0o777) for path in tmp_path.rglob("*")}
    assert modes == {(True, 0o700), (False, 0o600)}
    assert (tmp_path / file).is_file()
    with Store(given.format(tmp_path)) as store, store.read() as s:
        assert s.cursor("name") == 1


def test_a_throw_away_store_is_private_and_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with Store(None) as one, Store(None) as other:
        with one.write() as t:
            t.set_cursor("name", 1)
        with other.read() as s:
            assert s.cursor("name") is None
        assert len(list(tmp_path.iterdir())) == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "make",
    [
        lambda path: path.write_text("\n"),
        lambda path: path.write_text("<Policy/>" * 1000),
        lambda path: execute(path, "CREATE TABLE sessions (id)"),
        lambda path: execute(path, "PRAGMA journal_mode = WAL; CREATE TABLE alembic_version (version_num)"),
    ],
)
def test_another_programs_file_is_refused_and_left_alone(tmp_path, make):
    make(tmp_path / "other.db")
    before = contents(tmp_path)
    with pytest.raises(StoreError, match=r"other\.db: this (file|database) is not a store, and was left as it is"):
        Store(tmp_path / "other.db")
    assert contents(tmp_path) == before


def test_a_later_releases_store_is_refused_and_left_alone(tmp_path):
    message = r'version "9999", from a later release .* upgrade xacml-ucon'
    with Store(tmp_path) as running:
        execute(tmp_path / "store.sqlite", "UPDATE xacml_version SET version_num = '9999'")
        for begin in (running.read, running.write):
            with pytest.raises(StoreError, match=message), begin():
                pass
    before = contents(tmp_path)
    with pytest.raises(StoreError, match=message):
        Store(tmp_path)
    assert contents(tmp_path) == before


def test_a_truncated_store_is_reported(tmp_path):
    Store(tmp_path).close()
    with (tmp_path / "store.sqlite").open("r+b") as file:
        file.truncate(5000)
    with pytest.raises(StoreError, match="malformed; restore a backup"):
        Store(tmp_path)


@pytest.mark.parametrize("damage", ["DELETE FROM documents", "UPDATE documents SET body = x'00'"])
def test_a_policy_set_with_a_damaged_document_is_not_read(tmp_path, damage):
    with Store(tmp_path) as store:
        with store.write() as t:
            t.add_policy_set(PolicySet("digest", "{}", (("deny.xml", b"<Policy/>"),)), 0)
        execute(tmp_path / "store.sqlite", damage)
        with pytest.raises(StoreError, match="revision 1 of the policies is damaged"), store.read() as s:
            s.policy_set(1)


@pytest.mark.parametrize("damage", ["ff", "5b", "35"])
def test_a_damaged_attribute_is_not_read(tmp_path, value, damage):
    with Store(tmp_path) as store:
        with store.write() as t:
            t.put_attribute(Slot("subject", "ann", "credit"), value)
        execute(tmp_path / "store.sqlite", f"UPDATE attributes SET stored = x'{damage}'")
        with pytest.raises(StoreError, match="a value in the store is damaged"), store.read() as s:
            s.attributes("subject", "ann")


def test_a_path_that_cannot_hold_a_store_is_reported(tmp_path):
    (tmp_path / "file").write_text("mine")
    for name in ("file", "file/below.db", "nul\0", "long" * 100):
        with pytest.raises(StoreError, match="the store cannot be created"):
            Store(tmp_path / name)
    assert contents(tmp_path) == {"file": b"mine"}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("", "not understood"),
        (":memory:", "not understood"),
        ("sqlite://", "not understood"),
        ("sqlite:///:memory:", "must name a file"),
        ("sqlite:///a.db?mode=ro", "take no options"),
        ("mysql://ann:{secret}@{server}/x", 'a "mysql" URL, is not understood'),
        ("postgresql:/ann:{secret}@{server}/x", "not understood"),
        ("user=ann password={secret}", "not understood"),
        ("postgresql://ann:{secret}@{server}/x", r"^postgresql://127\.0\.0\.1:\d+/x: connection"),
        ("postgres://{server}/x?password={secret}", "connection"),
        ("postgresql://ann:a@{secret}@{server}/x", "malformed"),
        ("postgresql://ann:{secret}/a@{server}/x", "malformed"),
        ("postgresql://ann:{secret}%zz@{server}/x", "malformed"),
        ("postgresql://{server}/x?password=a&{secret}=b", "malformed"),
    ],
)
def test_a_bad_location_is_refused_without_its_password(tmp_path, monkeypatch, given, message):
    monkeypatch.chdir(tmp_path)
    secret = "hunter2"
    with socket.socket() as deaf, pytest.raises(StoreError, match=message) as caught:
        deaf.bind(("127.0.0.1", 0))
        Store(given.format(secret=secret, server=f"127.0.0.1:{deaf.getsockname()[1]}"))
    assert secret not in "".join(traceback.format_exception(caught.value))
    assert contents(tmp_path) == {}


def test_without_psycopg_the_package_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "xacml.store.postgres", raising=False)
    with pytest.raises(StoreError, match=r"pip install 'psycopg\[binary\]'"):
        Store(f"postgresql:///x?host={tmp_path}")
