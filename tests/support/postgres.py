"""A real PostgreSQL of the test's own, on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from server import eventually

# Debian keeps the server's programs off the path.
INITDB = shutil.which("initdb") or max(map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")), default=None)

needs_postgres = pytest.mark.skipif(not INITDB and not os.environ.get("CI"), reason="PostgreSQL is not installed")


@contextmanager
def postgres():
    """Gives its URL."""
    programs = Path(INITDB).resolve().parent
    user = "nobody" if os.geteuid() == 0 else None  # It refuses to run as root.
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)
        options = {"user": user, "cwd": folder, "stdout": subprocess.DEVNULL}
        create = [programs / "initdb", folder, "--no-sync", "--auth=trust", "--username=test", "-EUTF8", "--no-locale"]
        subprocess.run(create, check=True, timeout=120, **options)
        address = ["-h", "127.0.0.1", "-p", port]
        with subprocess.Popen([programs / "postgres", "-D", folder, "-k", folder, *address], **options) as server:
            try:
                eventually(lambda: subprocess.run([programs / "pg_isready", "-q", "-Utest", *address]).returncode == 0)
                yield f"postgresql://test@127.0.0.1:{port}/postgres"
            finally:
                server.send_signal(signal.SIGINT)
