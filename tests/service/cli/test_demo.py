import re
import shutil
import socket

import pytest
from manual import take
from manual_checkout import left_in, run
from server import RECORDS, xacml


def test_the_demo_shows_its_answers_and_leaves_nothing_behind(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{closed.getsockname()[1]}"
        (temporary := tmp_path / "temporary").mkdir()
        env = {"TMPDIR": str(temporary), "http_proxy": proxy, "no_proxy": "", "NO_PROXY": "", "XACML_PEP_TOKEN": ""}
        absent = "import sys; sys.modules |= dict.fromkeys(['flask', 'cryptography', 'websockets'])"
        done = run(take("make demo"), tmp_path, prelude=absent, **env)
    assert done.stderr == ""
    assert "Bob? Permit, with the obligation log-access (user = alice, record = record-7)" in done.stdout
    assert "sealed it? Deny, with the advice tell-user (message = Ask the patient" in done.stdout
    assert re.findall(r"voucher for +(\d+) is accepted", done.stdout) == ["2000", "2000", "1000"]
    assert re.search(r"download is cut off .*\n  Her session is revoked .*suspended.*\n.*again: 403", done.stdout)
    assert (list(temporary.iterdir()), left_in(tmp_path)) == ([], set())
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", int(re.search(r"127\.0\.0\.1:(\d+)", done.stdout)[1])))


@pytest.mark.parametrize(
    ("edits", "status", "messages"),
    [
        (
            {
                "records": ("Ask the patient", "Tell the patient"),
                "vouchers-by-amount": (">5000<", ">5001<"),
                "download": ("urn:example:suspended", "urn:example:banned"),
            },
            1,
            ["Tell the patient", "store is 5001", "download is complete", "again: 200", "6 of 13 outcomes"],
        ),
        ({"vouchers-by-amount": (">director general<", ">clerk<")}, 1, ["session was refused", "1 of 3 outcomes"]),
        ({"records": ("</Policy>", "")}, 2, ["did not start"]),
    ],
)
def test_the_demo_fails_on_spoilt_samples(tmp_path, edits, status, messages):
    shutil.copytree(RECORDS.parent, tmp_path, dirs_exist_ok=True)
    for sample, (old, new) in edits.items():
        policy = tmp_path / sample / "policy.xml"
        policy.write_text(policy.read_text().replace(old, new))
    prelude = f"import xacml.samples as s; s.__spec__.loader.path = {str(tmp_path / '__init__.py')!r}"
    done = xacml("demo", prelude=prelude + "\nimport xacml.service.demos.servers as d; d._PIECE_SECONDS = 0")
    assert done.returncode == status
    assert [message for message in messages if message not in done.stdout + done.stderr] == []


def test_the_sample_passes_its_own_cases_and_they_reach_every_rule():
    done = xacml("test", RECORDS, "--coverage")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "4 of 4 rules applied" in done.stdout
