import re
import shutil
import socket

import pytest
from server import RECORDS, xacml


def test_the_demo_shows_its_answers_and_leaves_nothing_behind(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{closed.getsockname()[1]}"
        env = {"TMPDIR": str(tmp_path), "http_proxy": proxy, "no_proxy": "", "NO_PROXY": "", "XACML_PEP_TOKEN": ""}
        done = xacml("demo", cwd=tmp_path, env=env)
    assert (done.returncode, done.stderr) == (0, "")
    assert re.findall(r"^  (\w+)  POST /pdp in (\w+): (\d+)$", done.stdout, re.MULTILINE) == [
        ("Permit", "XML", "200"),
        ("Deny", "JSON", "200"),
        ("Indeterminate", "JSON", "200"),
        ("Indeterminate", "XML", "400"),
    ]
    assert "obligation log-access: user = alice, record = record-7" in done.stdout
    assert "advice tell-user: message = Ask the patient" in done.stdout
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", int(re.search(r"127\.0\.0\.1:(\d+)", done.stdout)[1])))


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [("Ask the patient", "Tell the patient", 1, "1 of 4 answers"), ("</Policy>", "", 2, "did not start")],
)
def test_the_demo_fails_on_a_spoilt_sample(tmp_path, old, new, status, message):
    policy = shutil.copytree(RECORDS, tmp_path / "records") / "policy.xml"
    policy.write_text(policy.read_text().replace(old, new))
    prelude = f"import xacml.samples as s; s.__spec__.loader.path = {str(tmp_path / '__init__.py')!r}"
    done = xacml("demo", prelude=prelude)
    assert done.returncode == status
    assert message in done.stdout + done.stderr


def test_the_sample_passes_its_own_cases_and_they_reach_every_rule():
    done = xacml("test", RECORDS, "--coverage")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "4 of 4 rules applied" in done.stdout
