from importlib.metadata import version

import pytest
from server import RECORDS, xacml

HEAVY = {"elementpath", "httpx", "re2", "rich", "uvicorn", "xmlschema"}
DECIDE = ["decide", "-p", RECORDS / "policy.xml", RECORDS / "request.xml"]


def test_version():
    assert xacml("--version").stdout == f"xacml {version('xacml-ucon')}\n"


@pytest.mark.parametrize(("arguments", "unwanted"), [(["--help"], HEAVY | {"lxml"}), (DECIDE, HEAVY)])
def test_a_command_imports_only_what_it_uses(arguments, unwanted):
    done = xacml(
        *arguments, prelude="import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    )
    imported = set(done.stderr.split())
    assert (done.returncode, "typer" in imported, imported & unwanted) == (0, True, set())


def test_a_mistyped_option_exits_with_2_and_is_shown_as_plain_text():
    done = xacml("decide", "--[red]\x1b]0;x\x07")
    assert done.returncode == 2
    assert "--[red]" in done.stderr
    assert done.stderr.replace("\n", "").isprintable()


def test_a_fault_of_ours_exits_with_2_and_no_traceback():
    done = xacml(*DECIDE, prelude="from xacml.pdp import PDP; PDP.decide = None")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "internal error" in done.stderr
