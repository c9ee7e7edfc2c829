"""The real `xacml` command, and a real `xacml serve` on a free port."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from importlib import resources
from pathlib import Path
from tempfile import NamedTemporaryFile

import httpx
from forked import Forked
from xacml.language import Request
from xacml.language.datatypes import infer
from xacml.language.shorthand import category_named

RECORDS = Path(str(resources.files("xacml.samples"))) / "records"
WAIT_SECONDS = 30


def environment(**variables):
    """This process's variables, without any tokens that the person running the tests has set."""
    return {name: value for name, value in os.environ.items() if not name.startswith("XACML_")} | variables


def command(*arguments, prelude=""):
    """`prelude` is Python that runs first in the new process, to shorten a limit or add an attribute source."""
    start = ["-c", f"{prelude}\nfrom xacml.service.cli import main\nmain()"] if prelude else ["-m", "xacml.service"]
    return [sys.executable, "-P", *start, *map(str, arguments)]


def xacml(*arguments, stdin=b"", cwd=None, env=None, prelude=""):
    """Runs a command to its end. Its output is text."""
    done = subprocess.run(
        command(*arguments, prelude=prelude),
        input=stdin,
        cwd=cwd,
        env=environment(**(env or {})),
        capture_output=True,
        timeout=WAIT_SECONDS,
    )
    return subprocess.CompletedProcess(done.args, done.returncode, done.stdout.decode(), done.stderr.decode())


def xacml_forked(*arguments, cwd, env=None):
    """The same with the imports done already, for the many variants of a command that another test runs afresh."""
    words = ["xacml", *map(str, arguments)]
    with NamedTemporaryFile("r") as output, NamedTemporaryFile("r") as errors:
        process = Forked(words, cwd, environment(**(env or {})), output.name, errors=errors.name)
        try:
            return subprocess.CompletedProcess(words, process.wait(WAIT_SECONDS), output.read(), errors.read())
        finally:
            process.send_signal(signal.SIGKILL)


def eventually(check):
    """The first true value that `check` gives."""
    deadline = time.monotonic() + WAIT_SECONDS
    while not (value := check()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


class Server:
    """`pep`, `admin` and `anonymous` are HTTP clients. `log` is all that the server has printed."""

    def __init__(self, process, folder, env, verify):
        self.process = process
        self.folder = folder
        eventually(lambda: "  curl " in self.log or process.poll() is not None)
        assert process.poll() is None, self.log
        self.url = re.search(r"^Serving .* at (\S+)$", self.log, re.MULTILINE)[1]
        self.port = int(self.url.rpartition(":")[2])
        self.tokens = {}
        for role, place in re.findall(r"^(PEP|Admin) token: +(.*)$", self.log, re.MULTILINE):
            self.tokens[role.lower()] = env[place[1:]] if place.startswith("$") else Path(place).read_text().strip()
        self.anonymous, self.pep, self.admin = (
            httpx.Client(base_url=self.url, headers=headers, verify=verify, timeout=WAIT_SECONDS, trust_env=False)
            for headers in ({}, *({"Authorization": f"Bearer {self.tokens[role]}"} for role in ("pep", "admin")))
        )

    @property
    def log(self):
        return (self.folder / "server.log").read_text()

    def token(self, name, scope="pep", **members):
        """The secret of a new stored token."""
        return (
            self.admin.post("/tokens", json={"name": name, "scope": scope, **members})
            .raise_for_status()
            .json()["token"]
        )

    def client(self, secret):
        """An HTTP client with that token. It makes a new connection for each request, so any worker may answer."""
        headers = {"Authorization": f"Bearer {secret}", "Connection": "close"}
        return httpx.Client(base_url=self.url, headers=headers, verify=False, timeout=WAIT_SECONDS, trust_env=False)

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=WAIT_SECONDS)

    def workers(self, count):
        """The process ids of the first `count` workers ever started."""
        eventually(lambda: self.log.count(" started\n") >= count)
        return [int(pid) for pid in re.findall(r"worker (\d+) started", self.log)][:count]

    def kill(self):
        """kill -9 of all its processes at once."""
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def ask(self, path, key=None, client=None, **attributes):
        """POSTs an XACML request, by default as the PEP."""
        headers = {"Content-Type": "application/xacml+json"} | ({} if key is None else {"Idempotency-Key": key})
        return (client or self.pep).post(path, content=Request(**attributes).to_json(), headers=headers)

    def start(self, subject="alice", client=None, **more):
        """The id of a new active session."""
        session = self.ask("/sessions", client=client, subject=subject, **{"resource": "film"} | more).json()
        assert session["state"] == "active", session
        return session["id"]

    def ended(self, client=None):
        """Causes one event, and gives it as `news` does."""
        session_id = self.start("viewer", client=client)
        self.admin.delete(f"/sessions/{session_id}").raise_for_status()
        return [(session_id, "ended")]

    def state(self, session_id):
        return self.admin.get(f"/sessions/{session_id}").json()["state"]

    def put(self, entity, name, value, category="subject"):
        fields = {"category": category_named(category), "entity": entity, "id": name, "datatype": infer(value).id}
        self.admin.put("/attributes", json=fields | {"values": [value]}).raise_for_status()

    def value(self, entity, name, category="subject"):
        """An attribute's one value, or None if it was never written."""
        found = self.admin.get("/attributes", params={"category": category_named(category), "entity": entity}).json()
        return next((each["values"][0] for each in found if each["id"] == name), None)

    @contextmanager
    def events(self, after=None, client=None):
        headers = {} if after is None else {"Last-Event-ID": str(after)}
        with (client or self.pep).stream("GET", "/events", headers=headers) as reply:
            assert (reply.status_code, reply.headers["content-type"]) == (200, "text/event-stream")
            yield Stream(reply)


class Stream:
    """An open GET /events. `start` is the id in its first block, and `last` the latest id that has been read."""

    def __init__(self, reply):
        self._lines = reply.iter_lines()
        first = self.block()
        assert list(first) == ["id"]
        self.start = self.last = int(first["id"])

    def block(self):
        """The fields up to the next blank line. A comment's name is empty. At the stream's end there are none."""
        lines = iter(lambda: next(self._lines, ""), "")
        return {name: text.strip() for name, _, text in (line.partition(":") for line in lines)}

    def event(self):
        """The next session object, or the name of another kind of event."""
        block = eventually(lambda: "data" in (block := self.block()) and block)
        self.last = int(block.get("id", self.last))
        return block.get("event") or json.loads(block["data"])

    def news(self, count=1):
        return [(session["id"], session["state"]) for session in (self.event() for _ in range(count))]


def problem(reply, status):
    """The detail of a problem document."""
    assert (reply.status_code, reply.headers["content-type"]) == (status, "application/problem+json"), reply.text
    assert reply.json()["status"] == status
    return reply.json()["detail"]


@contextmanager
def paused(pid):
    """While one of two workers is paused, the other takes every connection."""
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


@contextmanager
def serving(folder, *arguments, env=None, verify=False, prelude="", forked=True):
    """Runs `xacml serve ARGUMENTS` in `folder`. Under TLS, `verify` is the clients' SSLContext.

    Tests of starting and stopping turn `forked` off, to have a new interpreter as users do.
    """
    env, words, log = environment(**(env or {})), ["serve", "--port", "0", *map(str, arguments)], folder / "server.log"
    with log.open("wb") as output:
        if forked:
            process = Forked(["xacml", *words], folder, env, log, prelude)
        else:
            streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
            line = command(*words, prelude=prelude)
            process = subprocess.Popen(line, cwd=folder, env=env, start_new_session=True, **streams)
    try:
        server = Server(process, folder, env, verify)
        with server.anonymous, server.pep, server.admin:
            yield server
        assert "Traceback" not in server.log, server.log
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def always(effect, policy_id="only"):
    """The text of a policy that gives one decision to every request."""
    return (
        f'<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="{policy_id}" Version="1" '
        'RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-overrides">'
        f'<Target/><Rule RuleId="rule" Effect="{effect}"/></Policy>'
    )
