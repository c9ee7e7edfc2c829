"""The manual's fenced blocks, and a reader who types its commands in a scratch folder."""

import ast
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path

from forked import Forked
from server import environment, eventually
from suites import CHECKOUT

PAGES = sorted(
    page.relative_to(CHECKOUT).as_posix()
    for pattern in ("*.md", "docs/*.md", "ucon-profile/*.md", "sample-policies/**/*.md")
    for page in CHECKOUT.glob(pattern)
)
FENCED = re.compile(r'^( *)```(\w*)(?: title="([^"]+)")?(.*)\n((?s:.*?))^\1```$', re.MULTILINE)
_STAYS_UP = {
    "xacml serve": "  curl ",
    "xacml gateway": "Serving the gateway",
    "xacml board": "The board is at",
    "flask": "Running on",
}
"""Commands that take a terminal of their own, and what each prints when it is ready."""
_PLAIN_XACML = re.compile(r"xacml (?:'[^']*'|[^'<>|$*;&`])*(?: #.*)?")
"""A command that needs nothing of a shell."""


@dataclass(frozen=True)
class Block:
    page: str
    line: int
    language: str
    title: str | None
    """The file that the page says to save it as."""
    text: str


def blocks(page):
    text = (CHECKOUT / page).read_text("utf-8")
    return [
        Block(page, text.count("\n", 0, found.start()) + 1, found[2] + found[4], found[3], found[5])
        for found in FENCED.finditer(text)
    ]


def examples(page, language):
    """The text of a page's blocks in one language."""
    return [block.text for block in blocks(page) if block.language == language]


def commands(block):
    """Each command, with the output that a `console` block shows for it. In an `sh` block that is None."""
    lines = iter(block.text.splitlines(keepends=True))
    found = []
    for line in lines:
        if block.language == "console" and not line.startswith("$ "):
            found[-1][1] += line
            continue
        while not _is_whole(line):
            line += next(lines)
        found.append([line.removeprefix("$ ").strip(), "" if block.language == "console" else None])
    return found


def _is_whole(command):
    with suppress(ValueError):
        shlex.split(command, comments=True)
        return not command.endswith("\\\n")
    return False


def uncommented(command):
    return re.sub(r" +# .*", "", command)


@cache
def _every_example():
    every = [block for page in PAGES for block in blocks(page)]
    typed = [command for block in every if block.language in ("sh", "console") for command, _ in commands(block)]
    return {uncommented(command) for command in typed}, {block.text for block in every}


def take(start, whole=False):
    """The manual's one command that is `start`, or else starts so. With `whole`, its one block that does.

    The test that takes it must run it, since test_manual.py then leaves it out. The arguments must be literals.
    """
    every = _every_example()[whole]
    found = {start} & every or {each for each in every if each.startswith(start)}
    assert len(found) == 1, f"one example of the manual must start with {start!r}, but these do: {sorted(found)}"
    return found.pop()


@cache
def taken():
    """The examples that any test file takes."""
    sources = [file.read_text("utf-8") for file in (CHECKOUT / "tests").rglob("test_*.py")]
    trees = [ast.parse(source) for source in sources if re.search(r"(?m)^from manual import .*\btake\b", source)]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    return {eval(ast.unparse(call), {"take": take}) for call in calls if ast.unparse(call.func) == "take"}


def shows(shown, output):
    """Whether `output` is what a page shows, where `...` stands for anything. A tree's depth is not compared."""
    shown, output = (re.sub(r"(?m)^[ │]+", "", text).strip() for text in (shown, output))
    return re.fullmatch(".*".join(map(re.escape, shown.split("..."))), output, re.DOTALL) is not None


def _free_ports(number):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(number)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


class Reader:
    """`swaps` replace text in what is typed or saved, so that everything stays on free ports of loopback.

    `names` are the globals of the page's Python, which each block leaves to the next.
    """

    def __init__(self, folder, monkeypatch):
        self.folder, self.names, self._monkeypatch = folder, {}, monkeypatch
        server, application, gateway = _free_ports(3)
        self.url = f"http://127.0.0.1:{server}"
        self.swaps = {
            "http://127.0.0.1:8080": self.url,
            "127.0.0.1:5000": f"127.0.0.1:{application}",
            "--port 5000": f"--port {application}",
            "--host 0.0.0.0": "--host 127.0.0.1",
            "xacml serve": f"xacml serve --port {server}",
            "xacml gateway": f"xacml gateway --port {gateway} --pdp {self.url}",
        }
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        variables = environment(PATH=path, PWD=folder, XACML_URL=self.url, no_proxy="*")
        self._state = folder.parent / "shell-state"
        self._state.write_text("".join(f"{name}={value}\0" for name, value in variables.items()))
        self._logs = (folder.parent / f"{number}.log" for number in count())
        self._running = {}

    def swapped(self, text):
        for shown, real in self.swaps.items():
            text = text.replace(shown, real)
        return text

    def save(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, "utf-8")

    def setenv(self, **variables):
        """For the page's Python."""
        for name, value in variables.items():
            self._monkeypatch.setenv(name, value)

    def execute(self, block):
        exec(compile("\n" * block.line + self.swapped(block.text), CHECKOUT / block.page, "exec"), self.names)

    def token(self, name):
        return (self.folder / ".xacml" / f"{name}.token").read_text().strip()

    def type(self, command, shown=None):
        """Gives the output. If none is `shown` the command must succeed, and otherwise it must print that."""
        if program := next((each for each in _STAYS_UP if command.startswith(each)), None):
            return self._leave_running(program, command, _STAYS_UP[program])
        if command.endswith(" &"):
            return self._leave_running("job", command.removesuffix("&"), shown.splitlines()[0])
        process, log = self._running.pop("job") if command == "wait" else self._start(command, shown is None)
        try:
            status, output = process.wait(timeout=120), log.read_text("utf-8")
        finally:
            _end(process)
        assert status == 0 if shown is None else shows(self.swapped(shown), output), f"$ {command}\n{output}"
        return output

    def stop(self, program):
        if program in self._running:
            _end(self._running.pop(program)[0])

    def close(self):
        for program in list(self._running):
            self.stop(program)

    def _leave_running(self, program, command, ready):
        self.stop(program)
        process, log = self._running[program] = self._start(command, False)
        eventually(lambda: ready in log.read_text("utf-8") or process.poll() is not None)
        assert process.poll() is None, f"$ {command}\n{log.read_text('utf-8')}"
        return log.read_text("utf-8")

    def _start(self, command, fail_on_http_errors):
        """Each command takes the folder and the variables that the shell before it has left."""
        command, log = self.swapped(command), next(self._logs)
        variables = dict(each.split("=", 1) for each in self._state.read_text().split("\0") if each)
        log.touch()
        if _PLAIN_XACML.fullmatch(command):
            words = shlex.split(command.replace("\\\n", ""), comments=True)
            return Forked(words, variables["PWD"], variables, log), log
        script = f"""
            curl() {{ command curl --disable --no-progress-meter {"--fail-with-body" * fail_on_http_errors} "$@"; }}
            trap exit TERM  # A trap waits for the running command.
            {command}
            env -0 > {shlex.quote(str(self._state))}
        """
        with log.open("wb") as output:
            process = subprocess.Popen(
                ["bash", "-eo", "pipefail", "-c", script],
                cwd=variables["PWD"],
                env=variables,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        return process, log


def _end(process):
    """Gives a server the time to let go of its port and its store."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGTERM)
        try:
            process.wait(timeout=20)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise
