"""A server on which every example of the OpenAPI description works, and a schemathesis run against it.

For a long run: PYTHONPATH=tests/support .venv/bin/python -P -m described --max-examples 50
"""

import re
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import xacml_text as x
from cinema import cinema
from role_files import xml_of
from server import environment, serving

ROLES = """
device battery
role member
  members ann
  when battery > 10
  can enter on hall
"""
PUBLIC = x.policy(x.rule("Permit", x.match("resource.id", "/public/index.html")), id="public")

CONFIG = """
seed = 1
hooks = "described_hooks"
suppress-health-check = ["all"]
max-stream-events = 1
warnings = false

[auth.openapi.token]
bearer = "${ADMIN_TOKEN}"

[auth.openapi.proxyToken]
api_key = "Bearer ${ADMIN_TOKEN}"

[generation]
database = "none"
no-shrink = true
# A route that takes no query ignores one, and any route ignores headers that it does not know.
allow-extra-parameters = false

[checks]
# No schema can say that a policy must load, or that a value must be of its attribute's type.
positive_data_acceptance.enabled = false
# A session that has ended, and a token that is revoked, can still be read.
use_after_free.enabled = false
negative_data_rejection.expected-statuses = [400, 401, 403, 404, 405, 406, 409, 412, 415, 422]

[[operations]]
include-path-regex = "^/device"
headers = { Authorization = "Bearer ${DEVICE_TOKEN}" }

[phases.stateful]
# The description's own links are followed, and none is guessed.
inference.algorithms = []

# Every boundary of an XACML request, in each category and media type, would be over 10,000 calls for each of these.
[[operations]]
include-operation-id-regex = "^(decide|explain|startSession|useSession|useOnce|openRoleSession)$"
phases.coverage.enabled = false

# These replies have no end. A test of their own reads them.
[[operations]]
include-path-regex = "/events$"
enabled = false
"""


@contextmanager
def described_server(folder):
    (folder / "roles.xml").write_bytes(xml_of(ROLES))
    (folder / "public.xml").write_text(PUBLIC)
    (folder / "xacml.toml").write_text("[assurance]")
    files = cinema(folder), "roles.xml", "public.xml"
    with serving(folder, *files, "--config", "xacml.toml", "--decision-log", "decisions.log") as server:
        server.tokens["device"] = server.token("phone", "device", subject="ann")
        yield server


def run_schemathesis(server, *options):
    (server.folder / "schemathesis.toml").write_text(CONFIG)
    command = [sys.executable, "-P", "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json", *options]
    tokens = {f"{scope.upper()}_TOKEN": secret for scope, secret in server.tokens.items()}
    env = environment(NO_PROXY="*", PYTHONPATH=str(Path(__file__).resolve().parent), **tokens)
    return subprocess.run(command, cwd=server.folder, env=env)


def answered(server):
    """How many calls on each route have succeeded."""
    lines = r'^xacml_requests_total{method="(\w+)",route="(.*)",status="2.."} (.*)$'
    found = re.findall(lines, server.admin.get("/metrics").text, re.MULTILINE)
    return Counter({f"{method} {path}": float(count) for method, path, count in found})


if __name__ == "__main__":
    with TemporaryDirectory() as folder, described_server(Path(folder)) as server:
        before = answered(server)
        status = run_schemathesis(server, *sys.argv[1:]).returncode
        print("Routes on which a call succeeded:", *sorted(answered(server) - before), sep="\n")
    sys.exit(status)
