import os
import pty
import subprocess
from contextlib import suppress

from case_texts import ALICE_ONLY, case
from server import WAIT_SECONDS, command, environment, xacml


def test_progress_shows_on_a_terminal_and_nowhere_else(tmp_path):
    (tmp_path / "policy.xml").write_text(ALICE_ONLY)
    (tmp_path / "cases.toml").write_text(case("one") + case("[red]two", "bob"))
    piped = xacml("test", ".", cwd=tmp_path)
    assert (piped.returncode, piped.stderr, len(piped.stdout.splitlines())) == (1, "", 3)

    screen, terminal = pty.openpty()
    env = environment(TERM="xterm")
    done = subprocess.run(command("test", "."), cwd=tmp_path, env=env, stdout=terminal, timeout=WAIT_SECONDS)
    os.close(terminal)
    shown = b""
    with os.fdopen(screen, "rb", buffering=0) as stream, suppress(OSError):  # Linux ends a pty with an error
        while chunk := stream.read(4096):
            shown += chunk
    assert done.returncode == 1
    assert b"2/2" in shown
    assert b"FAILED cases.toml: [red]two" in shown
    assert shown.endswith(b"1 passed, 1 failed\r\n")
