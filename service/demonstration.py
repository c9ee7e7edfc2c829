"""The demo: some of the sample's own test cases, put to a real server."""

from __future__ import annotations

import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

import httpx
from rich.console import Console
from rich.text import Text

from ..language.errors import printable
from ..language.identifiers import OK, short
from ..language.response import Notice, Response
from . import limits
from .formats import JSON, XML, Format
from .settings import ServerError
from .tokens import Role

WAIT_SECONDS: Final = 30


@dataclass(frozen=True)
class Scene:
    """`case` is a folder under the sample's tests."""

    question: str
    case: str
    format: Format
    http_status: int = 200


SCENES: Final = (
    Scene("May Dr Alice write in the record of her patient Bob?", "doctor-on-the-care-team", XML),
    Scene("May she read it once Bob has sealed it?", "sealed-record", JSON),
    Scene("And if the request does not say whether it is sealed?", "seal-not-stated", JSON),
    Scene('And if it says "maybe"?', "seal-not-a-boolean", XML, 400),
)
_COLOURS: Final = {"Permit": "bold green", "Deny": "bold red"}


def demonstrate() -> bool:
    """Whether every answer was the expected one. Raises ServerError."""
    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    with resources.as_file(resources.files("xacml.samples")) as samples:
        sample = samples / "records"
        with _server(sample / "policy.xml") as client:
            console.print(f"A server at {client.base_url} guards a clinic's medical records.")
            wrong = sum(not _play(scene, sample, client, console) for scene in SCENES)
    if wrong:
        console.print(f"\n{wrong} of {len(SCENES)} answers were not as expected.", style="bold red")
    else:
        console.print(f"\nAll {len(SCENES)} answers were as expected.", style="bold")
        console.print(printable(f"To start on a policy of your own, copy {sample}"))
    return not wrong


def _play(scene: Scene, sample: Path, client: httpx.Client, console: Console) -> bool:
    folder, suffix = sample / "tests" / scene.case, scene.format.name.lower()
    read = Response.from_xml if scene.format is XML else Response.from_json
    expected = read((folder / f"response.{suffix}").read_bytes())
    headers = {"Content-Type": f"application/xacml+{suffix}"}
    try:
        reply = client.post("/pdp", content=(folder / f"request.{suffix}").read_bytes(), headers=headers)
        response = read(reply.content)
    except (httpx.HTTPError, ValueError) as error:
        raise ServerError(f"the demo's server gave no XACML response: {error}") from None

    console.print(f"\n{scene.question}", style="bold")
    decision = Text(response.decision, _COLOURS.get(response.decision, "bold yellow"))
    console.print(Text.assemble("  ", decision, (f"  POST /pdp in {scene.format.name}: {reply.status_code}", "dim")))
    for line in _notices(response):
        console.print(printable(f"  {line}"))
    if response.status.code != OK:
        console.print(printable(f"  {short(response.status.code)}: {response.status.message}"))
    as_expected = reply.status_code == scene.http_status and _gist(response) == _gist(expected)
    if not as_expected:
        console.print(printable(f"  expected {scene.http_status}, {', '.join(_gist(expected))}"), style="red")
    return as_expected


def _gist(response: Response) -> list[str]:
    return [response.decision, short(response.status.code), *_notices(response)]


def _notices(response: Response) -> list[str]:
    def line(kind: str, notice: Notice) -> str:
        values = ", ".join(f"{short(assignment.id)} = {assignment.value}" for assignment in notice.assignments)
        return f"{kind} {short(notice.id)}: {values}"

    return [line("obligation", one) for one in response.obligations] + [line("advice", one) for one in response.advice]


@contextmanager
def _server(policy: Path) -> Iterator[httpx.Client]:
    """A client of `xacml serve`, which runs for as long as the block does."""
    variables = {role.variable for role in Role}
    environment = {name: value for name, value in os.environ.items() if name not in variables}
    with TemporaryDirectory(prefix="xacml-demo-") as folder:
        log = Path(folder, "log")
        command = [sys.executable, "-P", "-m", "xacml.service", "serve", str(policy), "--port", "0", "--data", folder]
        with log.open("wb") as output:
            process = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        try:
            url = _url(process, log)
            headers = {"Authorization": "Bearer " + Path(folder, "pep.token").read_text().strip()}
            with httpx.Client(base_url=url, headers=headers, timeout=WAIT_SECONDS, trust_env=False) as client:
                yield client
        finally:
            process.terminate()
            try:
                process.wait(limits.STOP_SECONDS + 1)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _url(process: subprocess.Popen[bytes], log: Path) -> str:
    deadline = time.monotonic() + WAIT_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        if found := re.search(rb"^Serving .* at (\S+)\s", log.read_bytes(), re.MULTILINE):
            return found[1].decode()
        time.sleep(0.02)
    raise ServerError(f"the demo's server did not start\n{log.read_text(errors='replace')}")
