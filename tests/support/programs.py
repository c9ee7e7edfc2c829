"""Other makers' servers, on loopback."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest
from server import environment, eventually


def needs(program):
    """In CI a missing program fails the test and does not skip it."""
    absent = not shutil.which(program) and not os.environ.get("CI")
    return pytest.mark.skipif(absent, reason=f"{program} is not on the PATH")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def listening(command, folder, port, **variables):
    """Runs `command` with `folder` as its home. What it has printed is shown if the test fails."""
    homes = dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"], str(folder))
    with subprocess.Popen(command, cwd=folder, env=environment(no_proxy="*", **homes, **variables)) as process:
        try:
            eventually(lambda: _listens(port) or process.poll() is not None)
            assert process.poll() is None, f"{command[0]} did not start"
            yield
        finally:
            process.kill()
