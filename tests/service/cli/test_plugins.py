"""--plugin. The manual's page on moving from another engine runs a good one through each command."""

import pytest
import typer
from server import RECORDS, xacml
from xacml.language import Request
from xacml.pdp import PDP
from xacml.service.cli.plugins import plugged

IMPORTS = "from xacml.language import *\nfrom xacml.language.datatypes import BOOLEAN\n"
AND = "urn:oasis:names:tc:xacml:1.0:function:and"
ROLES = """
class Roles(AttributeSource):
    attributes = [("subject", "urn:oasis:names:tc:xacml:2.0:subject:role")]

    def start(self):
        print("started")

    def stop(self):
        print("stopped")

    def fetch(self, designator, context):
        return []

sources = [Roles()]
"""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "plugin.py: cannot be read: No such file or directory; give --plugin a Python file"),
        ("", "plugin.py: it adds nothing"),
        ("functions = [", "SyntaxError"),
        ("\0", "null bytes"),
        ("\nimport absent_module", "plugin.py:2: ModuleNotFoundError"),
        ("raise SystemExit(0)", "plugin.py:1: SystemExit"),
        ("functions = [len]", "functions is not a list of Function objects"),
        ("sources = None", "sources is not a list of AttributeSource objects"),
        (f"{IMPORTS}functions = [Function('{AND}', [], BOOLEAN.one, bool)]", "is already defined"),
        (f"{IMPORTS}{ROLES}sources.append(Roles())", "role"),
    ],
)
def test_a_bad_plugin_ends_the_command_with_one_line(tmp_path, capsys, text, message):
    if text is not None:
        (tmp_path / "plugin.py").write_text(text)
    with pytest.raises(typer.Exit) as ended:
        plugged(tmp_path / "plugin.py")
    [line] = capsys.readouterr().err.splitlines()
    assert (ended.value.exit_code, message in line) == (2, True), line


def test_a_plugin_may_have_a_byte_order_mark_and_dataclasses(tmp_path):
    text = """from __future__ import annotations
from dataclasses import dataclass
from xacml.pdp import Algorithm

@dataclass
class Always:
    verdict: str

algorithms = [Algorithm("urn:example:never", lambda children: Always("Deny").verdict)]
"""
    (tmp_path / "plugin.py").write_text(text, "utf-8-sig", newline="\r\n")
    policy = (RECORDS / "policy.xml").read_text()
    algorithm = policy.partition('RuleCombiningAlgId="')[2].partition('"')[0]
    pdp = PDP.from_xml(policy.replace(algorithm, "urn:example:never"), **plugged(tmp_path / "plugin.py").extensions)
    assert pdp.decide(Request.from_xml((RECORDS / "request.xml").read_bytes())).decision == "Deny"


@pytest.mark.parametrize(
    "command", [("decide", "-p", RECORDS / "policy.xml", RECORDS / "request.xml"), ("test", RECORDS)]
)
def test_its_sources_are_started_and_stopped_and_overrule_requests(tmp_path, command):
    (tmp_path / "plugin.py").write_text(IMPORTS + ROLES)
    done = xacml(*command, "--plugin", tmp_path / "plugin.py")
    assert (done.returncode, done.stdout.count("started\n"), done.stdout.count("stopped\n")) == (1, 1, 1), done
