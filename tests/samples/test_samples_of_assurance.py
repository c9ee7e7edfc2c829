import shutil

import pytest
from manual import take
from server import xacml
from suites import CHECKOUT
from xacml.pap.testing import CaseError, Grade, Runner, find_cases

PRINTER = CHECKOUT / "sample-policies" / "printer"


@pytest.mark.parametrize(
    ("command", "outcomes"), [(take("xacml demo printer"), 21), (take("xacml demo visiting-scholar"), 9)]
)
def test_the_demo_shows_its_answers_and_leaves_nothing_behind(tmp_path, command, outcomes):
    done = xacml(*command.split()[1:], cwd=tmp_path, env={"TMPDIR": str(tmp_path)})
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert f"All {outcomes} outcomes were as expected" in done.stdout
    assert list(tmp_path.iterdir()) == []


def test_another_settings_file_takes_the_place_of_the_cases_own(tmp_path):
    (tmp_path / "other.toml").write_text("[assurance]")
    results = [Runner().run(case) for case in find_cases([PRINTER / "rloa"], config=tmp_path / "other.toml")]
    failed = [each.case.title for each in results if each.grade is Grade.FAILED]
    assert failed == ["carol is not subscribed to the channel, and prints"]


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("xacml.toml", '"ALoc"', '"Zone"', 'xacml.toml: assurance: subscriptions: "carol": "Zone" is no factor'),
        ("rloa/cases.toml", "../xacml.toml", "gone.toml", "gone.toml: "),
        ("rloa/cases.toml", "readings =", "reading =", 'unknown member "reading"; did you mean "readings"?'),
        ("rloa/cases.toml", "eToken =", "etoken =", '"etoken" is no factor'),
        ("rloa/cases.toml", 'config = "../xacml.toml"', "", 'name that file with config = "xacml.toml"'),
    ],
)
def test_a_slip_in_the_cases_or_the_settings_is_named(tmp_path, file, old, new, words):
    path = shutil.copytree(PRINTER, tmp_path / "printer") / file
    path.write_text(path.read_text().replace(old, new, 1))
    try:
        said = "\n".join(Runner().run(find_cases([tmp_path / "printer" / "rloa"])[0]).lines)
    except CaseError as error:
        said = str(error)
    assert words in said
