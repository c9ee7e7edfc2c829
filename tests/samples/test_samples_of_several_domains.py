import re
import shutil
import signal
import subprocess
from pathlib import Path

import httpx
import pytest
from manual import take
from server import WAIT_SECONDS, command, environment, eventually, xacml
from suites import CHECKOUT
from xacml.pap.importers.apml import import_apml

SAMPLES = CHECKOUT / "sample-policies"


@pytest.mark.parametrize("name", ["campus", "mall", "sensors"])
def test_the_policy_is_what_its_rules_import_to(name):
    rules = SAMPLES / name / f"{name}.apml"
    assert import_apml(rules.read_bytes(), rules.name).xml == (SAMPLES / name / "policy.xml").read_bytes()


def test_the_campus_demo_shows_its_answers_and_leaves_nothing_behind(tmp_path):
    done = xacml(*take("xacml demo campus").split()[1:], cwd=tmp_path, env={"TMPDIR": str(tmp_path)})
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert re.search(r"aysek of ITU .* refused \(certificate revoked\)\n.*cemilt .*certificate expired", done.stdout)
    assert "All 11 outcomes were as expected" in done.stdout
    assert list(tmp_path.iterdir()) == []


def test_the_mall_demo_finds_the_one_outcome_that_a_spoilt_rule_changes(tmp_path):
    policy = shutil.copytree(SAMPLES / "mall", tmp_path / "mall") / "policy.xml"
    policy.write_text(policy.read_text().replace(">Wednesday<", ">Friday<"))
    prelude = f"import xacml.samples as s; s.__spec__.loader.path = {str(tmp_path / '__init__.py')!r}"
    done = xacml("demo", "mall", prelude=prelude)
    assert done.returncode == 1
    assert "discount_50: refused (Deny)\n    expected: permitted" in done.stdout
    assert "1 of 10 outcomes were not as expected" in done.stdout


def test_the_sensors_demo_stays_up_until_it_is_interrupted(tmp_path):
    log = tmp_path / "log"
    with log.open("wb") as output:
        env = environment(TMPDIR=str(tmp_path))
        # A test run in the background would hand down SIGINT as ignored.
        prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
        words = take("xacml demo sensors --stay").split()[1:]
        demo = subprocess.Popen(command(*words, prelude=prelude), env=env, stdout=output)
    try:
        eventually(lambda: "serhat is revoked" in log.read_text() or demo.poll() is not None)
        url, folder = re.search(r"Open (\S+) .*\n.* from (.*)", log.read_text()).groups()
        assert "Get the reading" in httpx.get(url, trust_env=False).text
        assert "BEGIN PRIVATE KEY" in Path(folder, "davut.key").read_text()
        demo.send_signal(signal.SIGINT)
        assert demo.wait(WAIT_SECONDS) == 0
    finally:
        demo.terminate()
        demo.wait()
    assert "All 9 outcomes were as expected" in log.read_text()
    assert list(tmp_path.iterdir()) == [log]


@pytest.mark.parametrize(("arguments", "words"), [(["mall", "--stay"], "only the sample sensors"), (["zoo"], "campus")])
def test_a_demo_that_does_not_exist_is_refused(arguments, words):
    done = xacml("demo", *arguments)
    assert done.returncode == 2
    assert words in done.stderr
