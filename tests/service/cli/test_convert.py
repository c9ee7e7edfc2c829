import pytest
from legacy_text import attribute, designator, policy, request, rule, section
from server import xacml
from xacml.language.identifiers import NAMESPACE
from xacml_text import element

POLICY = "<!--old-->" + policy(rule(section("Subject", "zoë", designator("subject.id"))))
REQUEST = request(element("Subject", attribute("subject.id", "zoë")))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "policy.xml").write_text(POLICY, "utf-16")
    (tmp_path / "request.xml").write_text(REQUEST, "utf-8")
    return tmp_path


def test_one_file_goes_to_standard_output_and_warnings_to_standard_error(folder):
    done = xacml("convert", "policy.xml", cwd=folder, env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, NAMESPACE in done.stdout, ">zoë<" in done.stdout) == (0, True, True)
    assert done.stderr.startswith("policy.xml:1: warning: a comment is not carried over")


def test_converted_files_decide_in_3_0(folder):
    assert xacml("convert", "policy.xml", "request.xml", "-o", "new/3", cwd=folder).returncode == 0
    assert sorted(file.name for file in (folder / "new/3").iterdir()) == ["policy.xml", "request.xml"]
    done = xacml("decide", "--strict", "-p", "policy.xml", "request.xml", cwd=folder / "new/3")
    assert (done.returncode, NAMESPACE in done.stdout) == (0, True)


def test_an_input_is_never_overwritten_and_another_file_only_by_force(folder):
    (folder / "same").symlink_to(folder)
    done = xacml("convert", "request.xml", "-o", "same", "--force", cwd=folder)
    assert (done.returncode, "is never overwritten" in done.stderr) == (2, True)
    assert (folder / "request.xml").read_text("utf-8") == REQUEST

    (folder / "new").mkdir()
    (folder / "new/request.xml").write_text("mine")
    done = xacml("convert", "request.xml", "-o", "new", cwd=folder)
    assert (done.returncode, "--force" in done.stderr, (folder / "new/request.xml").read_text()) == (2, True, "mine")
    assert xacml("convert", "request.xml", "-o", "new", "--force", cwd=folder).returncode == 0
    assert NAMESPACE in (folder / "new/request.xml").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "messages"),
    [
        (["policy.xml", "request.xml"], ["name a folder for them with -o"]),
        (
            ["policy.xml", "gone.xml", "b/bad.xml", "-o", "new"],
            ["gone.xml: cannot be read: No such file", "bad.xml:1: not well"],
        ),
        (["request.xml", "b/request.xml", "-o", "new"], ["has the same name"]),
        (["request.xml", "-o", "policy.xml"], ["name a folder that can be written to"]),
        (["request.xml", "-o", "new/request.xml"], ["-o names a folder"]),
        (["b/response.xml"], ["only a policy or a request can be converted"]),
    ],
)
def test_a_failure_says_why_and_writes_nothing(folder, arguments, messages):
    (folder / "b").mkdir()
    (folder / "b/response.xml").write_text(f'<Response xmlns="{NAMESPACE}"/>')
    (folder / "b/bad.xml").write_text("<Policy")
    (folder / "b/request.xml").write_text(REQUEST, "utf-8")
    done = xacml("convert", *arguments, cwd=folder)
    assert (done.returncode, done.stdout, (folder / "new").exists()) == (2, "", False)
    assert all(message in line for message, line in zip(messages, done.stderr.splitlines(), strict=True))
