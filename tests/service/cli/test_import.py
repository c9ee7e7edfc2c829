import pytest
from apml_text import apml, apr, asking, context
from server import xacml

RULES = apml(apr("allow", "zoë@", "r", context("network", "10.0.0.0/8", condition="range")))
OPTIONS = ["--home", "A", "--context-type", "network,string-ip-range-match,subject,address"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "rules.xml").write_bytes(RULES)
    return tmp_path


def test_the_xacml_is_printed_or_written_and_decides(folder):
    printed = xacml("import", "apml", "rules.xml", *OPTIONS, cwd=folder, env={"PYTHONIOENCODING": "ascii"})
    written = xacml("import", "apml", "rules.xml", *OPTIONS, "-o", "new/policy.xml", cwd=folder)
    assert (written.returncode, written.stdout, written.stderr) == (0, "", "")
    assert printed.stdout == (folder / "new/policy.xml").read_text("utf-8")
    (folder / "request.json").write_bytes(asking("zoë@A", "r", address="10.1.2.3").to_json())
    assert xacml("decide", "-p", "new", "request.json", cwd=folder).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "starts"),
    [
        (["rules.xml", "-o", "old.xml", "--force"], ["rules.xml:2: the user", "rules.xml:2: the context type"]),
        (["rules.xml", *OPTIONS, "-o", "old.xml"], ["old.xml: the file exists"]),
        (["rules.xml", *OPTIONS, "-o", "./rules.xml", "--force"], ["rules.xml: this is the input"]),
        (["absent.xml"], ["absent.xml: cannot be read: No such file"]),
        (["rules.xml", "--context-type", "a,b"], ['--context-type is "a,b"']),
        (["rules.xml", "--context-type", "a,nothing,c,d"], ['"nothing" is not a built-in function']),
    ],
)
def test_a_failure_says_why_and_changes_no_file(folder, arguments, starts):
    (folder / "old.xml").write_text("kept")
    done = xacml("import", "apml", *arguments, cwd=folder)
    assert (done.returncode, done.stdout) == (2, "")
    assert [line[: len(start)] for line, start in zip(done.stderr.splitlines(), starts, strict=True)] == starts
    assert ((folder / "old.xml").read_text(), (folder / "rules.xml").read_bytes()) == ("kept", RULES)
