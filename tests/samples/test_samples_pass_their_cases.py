import re

import pytest
from server import xacml
from suites import CHECKOUT
from xacml.pap.testing import find_cases

SAMPLES = CHECKOUT / "sample-policies"


def test_every_case_passes_and_every_rule_applies():
    done = xacml("test", SAMPLES, "--coverage")
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert re.search(r"\n(\d+) of \1 rules applied\n[1-9]\d* passed, 0 failed\n$", done.stdout), done.stdout


@pytest.mark.parametrize("sample", sorted(folder.name for folder in SAMPLES.glob("[!_.]*") if folder.is_dir()))
def test_every_sample_has_cases(sample):
    assert find_cases([SAMPLES / sample])
