"""The manual's commands that are typed in a checkout: `make`, and whatever names `.venv`."""

import os
import shlex
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

from server import environment
from suites import CHECKOUT

_SECONDS = 300
_LINKED = "Makefile", "pyproject.toml", "benchmarks", "soak", "tests"
_STAMPS = "has-engine", "has-tools"


def lay_out(folder):
    """Links to the checkout's files, with this environment as a `.venv` that make finds up to date."""
    (folder / ".venv").mkdir(parents=True)
    for name in _LINKED:
        (folder / name).symlink_to(CHECKOUT / name)
    for each in Path(sys.prefix).iterdir():
        if each.name not in _STAMPS:
            (folder / ".venv" / each.name).symlink_to(each)
    for name in _STAMPS:
        (folder / ".venv" / name).touch()


def left_in(folder):
    """The names of what commands have made in the checkout."""
    names = {each.name for each in (folder / "checkout").iterdir()}
    return names - {*_LINKED, ".venv", "sitecustomize.py", "__pycache__"}


def with_flags(command, flags):
    """The last of two flags counts, so these overrule the page's."""
    if not command.startswith("make ") or not flags:
        return f"{command} {flags}"
    words = shlex.split(command)
    own = next((word for word in words if word.startswith("ARGS=")), "ARGS=")
    return shlex.join([*(word for word in words if word != own), f"{own} {flags}"])


@contextmanager
def started(command, folder, flags="", prelude="", **variables):
    """The process, in `folder/checkout`. `prelude` is Python that the command's first interpreter runs first."""
    if not (checkout := folder / "checkout").exists():
        lay_out(checkout)
    if prelude:
        (checkout / "sitecustomize.py").write_text(f"import os\ndel os.environ['PYTHONPATH']\n{prelude}")
        variables["PYTHONPATH"] = str(checkout)
    # `make test ARGS=...` hands its own down.
    inherited = {name: value for name, value in environment().items() if not name.startswith(("MAKE", "ARGS"))}
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    line = ["bash", "-c", with_flags(command, flags)]
    with subprocess.Popen(
        line, cwd=checkout, env=inherited | variables, text=True, start_new_session=True, **streams
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
            if not process.stdout.closed:  # Its end comes when all that make has started have gone.
                process.communicate(timeout=_SECONDS)


def run(command, folder, flags="", prelude="", **variables):
    """It must succeed."""
    with started(command, folder, flags, prelude, **variables) as process:
        printed, complaints = process.communicate(timeout=_SECONDS)
    assert process.returncode == 0, f"$ {command}\n{printed}{complaints}"
    return subprocess.CompletedProcess(command, 0, printed, complaints)
