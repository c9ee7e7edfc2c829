"""Both scenarios of roles, over HTTP on a real server."""

import re

import pytest
from manual import take
from server import xacml


@pytest.mark.parametrize(
    ("command", "outcomes", "shown"),
    [
        (
            take("xacml demo university"),
            13,
            r"On campus, ShowActivities on Course is held\n.*a registration under way is revoked",
        ),
        (
            take("xacml demo health-centre"),
            14,
            r"as well is refused .*dynamic-separation.*session is refused .*static-separation",
        ),
    ],
)
def test_the_scenario_runs_and_leaves_nothing_behind(tmp_path, command, outcomes, shown):
    done = xacml(*command.split()[1:], cwd=tmp_path, env={"TMPDIR": str(tmp_path)})
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert f"All {outcomes} outcomes were as expected" in done.stdout
    assert re.search(shown, done.stdout, re.DOTALL)
    assert list(tmp_path.iterdir()) == []
