"""POST /pdp under wrk, against an empty handler. Both servers are our own processes, on loopback."""

import os
import re
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

from .calls import BenchmarkError, Calls, xml_letter
from .workloads import lines

HERE = Path(__file__).parent
HOST = "127.0.0.1"
CONNECTIONS = 16
BURST_SECONDS = 1
WAIT_SECONDS = 120


def http_figures(folder: Path, rounds: int) -> dict[str, float]:
    """Seconds a request in each server's best slice, with the two taking turns after one each to warm up."""
    token = secrets.token_urlsafe(32)
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/xacml+xml"}
    serve = ["-m", "xacml.service", "serve", str(folder / "policy.xml"), "--host", HOST, "--port", "0"]
    with (
        server([str(HERE / "empty.py")], folder / "empty.log", {}) as (empty, _),
        server(serve, folder / "serve.log", {"XACML_PEP_TOKEN": token}) as (pdp, _),
    ):
        check_server(pdp, headers, folder)
        bursts = [(burst(empty, headers, folder), burst(pdp, headers, folder)) for _ in range(1 + rounds)]
    return dict(zip(("empty", "post"), map(min, zip(*bursts[1:], strict=True)), strict=True))


@contextmanager
def server(arguments: list[str], log: Path, variables: Mapping[str, str]) -> Iterator[tuple[int, int]]:
    """Runs Python with the arguments, beside `log`, and gives the port that it announces and its process id."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            [sys.executable, "-P", *arguments],
            cwd=log.parent,
            env={**os.environ, **variables},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + WAIT_SECONDS
        while not (found := re.search(rb"^Serving .*:(\d+)\s", log.read_bytes(), re.MULTILINE)):
            if process.poll() is not None or time.monotonic() > deadline:
                raise BenchmarkError(f"a server did not start\n{log.read_text(errors='replace')}")
            time.sleep(0.05)
        yield int(found[1]), process.pid
    finally:
        process.kill()
        process.wait()


def check_server(port: int, headers: Mapping[str, str], folder: Path) -> None:
    with closing(HTTPConnection(HOST, port, timeout=WAIT_SECONDS)) as connection:

        def post(body: bytes) -> bytes:
            connection.request("POST", "/pdp", body, headers)
            reply = connection.getresponse()
            if reply.status != 200:
                raise BenchmarkError(f"{folder.name}: POST /pdp answers {reply.status}: {reply.read()!r}")
            return reply.read()

        Calls(post, lines(folder / "requests.txt"), xml_letter).check("POST /pdp", folder)


def burst(port: int, headers: Mapping[str, str], folder: Path) -> float:
    """Seconds a request in the fastest slice, or in the whole burst if it had no room for one."""
    seconds, requests, fastest = load(port, headers, folder, "/pdp")
    if not requests:
        raise BenchmarkError(f"{folder.name}: wrk got no answer")
    return fastest or seconds / requests


def load(port: int, headers: Mapping[str, str], folder: Path, path: str) -> tuple[float, float, float]:
    """Posts the folder's requests for a moment. Gives the seconds that took, and how many were answered.

    Then come the seconds a request in the fastest slice, or 0 if there was no whole slice.
    """
    command = ["wrk", "--threads=1", f"--connections={CONNECTIONS}", f"--duration={BURST_SECONDS}s"]
    command += [f"--header={name}: {value}" for name, value in headers.items()]
    command += [f"--script={HERE / 'post.lua'}", f"http://{HOST}:{port}{path}", "--", str(folder / "requests.txt")]
    done = subprocess.run(command, capture_output=True, text=True, timeout=WAIT_SECONDS)
    if done.returncode:
        raise BenchmarkError(f"wrk failed: {done.stderr.strip()}")
    microseconds, requests, errors, fastest = map(float, done.stdout.split()[-4:])
    if errors:
        raise BenchmarkError(f"{folder.name}: wrk met {errors:.0f} errors in {requests:.0f} requests")
    return microseconds / 1e6, requests, fastest / 1e6
