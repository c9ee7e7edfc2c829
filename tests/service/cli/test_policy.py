import json

import pytest
from repositories import about, at_least
from server import serving
from typer.testing import CliRunner
from xacml.service.cli import app


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("policy")) as server:
        yield server


@pytest.fixture
def policy(server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        env = {"XACML_URL": server.url, "XACML_ADMIN_TOKEN": server.tokens["admin"]}
        done = CliRunner().invoke(app, ["policy", *arguments], env=env, catch_exceptions=False)
        assert done.exit_code == status, done.output
        return done

    return run


def test_the_commands_take_a_policy_through_its_life(policy, tmp_path):
    first = about("film", id="a/..").decode().encode("utf-16")
    (tmp_path / "film.xml").write_bytes(first)
    (tmp_path / "rules.apml").write_bytes(b"\xff rules")
    assert "needs a role" in policy("put", "film.xml", status=2).stderr
    assert policy("put", "film.xml", "--role", "root", "--source", "rules.apml").stdout == "a/..: now at version 1\n"
    assert policy("put", "film.xml").stdout == "a/..: unchanged, at version 1\n"
    (tmp_path / "film.xml").write_bytes(about("film", "Deny", id="a/.."))
    policy("put", "film.xml", "--expect", "1", "-m", "Closed\x1b[2J")
    assert "no longer at version 1" in policy("put", "film.xml", "--expect", "1", status=2).stderr
    assert policy("list", "a/").stdout.splitlines()[1].split()[:4] == ["a/..", "root", "2", "admin,"]
    assert '+<Rule RuleId="only" Effect="Deny">' in policy("diff", "a/..").stdout
    assert policy("history", "a/..").stdout.splitlines()[1].endswith(r"admin  Closed\x1b[2J")
    assert [each["id"] for each in json.loads(policy("list", "a/", "--format", "json").stdout)] == ["a/.."]
    assert [each["number"] for each in json.loads(policy("history", "a/..", "--format", "json").stdout)] == [2, 1]
    assert policy("delete", "a/..").stdout == "a/..: deleted, as version 3\n"
    assert "a/.." in policy("list", "--deleted").stdout
    policy("rollback", "a/..", "1", "--expect", "3")
    assert policy("get", "a/..").stdout_bytes == first
    assert policy("get", "a/..", "--source").stdout_bytes == b"\xff rules"


def test_a_dry_run_lists_the_sessions_or_the_problems(policy, server, tmp_path):
    (tmp_path / "level.xml").write_bytes(at_least(0))
    policy("put", "level.xml", "--role", "root")
    session = server.start("lowly", resource="stage")
    (tmp_path / "level.xml").write_bytes(at_least(1))
    assert f"Would revoke {session} (lowly on stage): " in policy("put", "level.xml", "--dry-run").stdout
    assert "Would revoke 1 of 1 active" in policy("delete", "level", "--dry-run").stdout
    (tmp_path / "level.xml").write_bytes(about("level", "Maybe"))
    assert "repository:level:8: " in policy("put", "level.xml", "--dry-run", status=1).stdout
    assert server.state(session) == "active"


def test_a_folder_is_put_whole_or_not_at_all(policy, tmp_path):
    assert "there is no policy here" in policy("put", ".", status=2).stderr
    for name, data in {"a": about("one"), "b": about("one"), "c": b"<Policy", "request": b"<Request/>"}.items():
        (tmp_path / f"{name}.xml").write_bytes(data)
    refused = policy("put", ".", "--role", "library", status=2).stderr.splitlines()
    assert [line.partition(" ")[0] for line in refused] == ["b.xml:", "c.xml:1:"]
    (tmp_path / "b.xml").write_bytes(about("two"))
    (tmp_path / "c.xml").unlink()
    assert "about one policy" in policy("put", ".", "--expect", "0", status=2).stderr
    assert policy("put", ".", "--role", "library").stdout == "one: now at version 1\ntwo: now at version 1\n"
