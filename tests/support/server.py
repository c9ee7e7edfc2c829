"""The real `xacml` command, and a real `xacml serve` on a free port."""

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

import httpx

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

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=WAIT_SECONDS)


@contextmanager
def serving(folder, *arguments, env=None, verify=False, prelude=""):
    """Runs `xacml serve ARGUMENTS` in `folder`. Under TLS, `verify` is the clients' SSLContext."""
    env = environment(**(env or {}))
    with (folder / "server.log").open("wb") as log:
        process = subprocess.Popen(
            command("serve", "--port", 0, *arguments, prelude=prelude),
            cwd=folder,
            env=env,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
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
