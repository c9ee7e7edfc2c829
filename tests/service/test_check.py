import json
import re

import pytest
import xacml_text as x
from suites import CHECKOUT
from typer.testing import CliRunner
from xacml.pap.checks import Code
from xacml.service.cli import app

SHADOWING = x.policy("\n", x.rule("Permit", x.match("action.id", "read"), id="read"), "\n", x.rule("Deny", id="rest"))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command in a folder that holds the keywords as files."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.xml").write_text(text)
        return CliRunner().invoke(app, ["check", *arguments], catch_exceptions=False)

    return invoke


def test_a_clean_set(run):
    done = run(".", a=x.policy(x.rule()), request=x.request())
    assert (done.exit_code, done.output) == (0, "0 errors, 0 warnings\n")


@pytest.mark.parametrize("options", [(), ("--strict",)])
def test_a_warning_exits_with_0(run, options):
    done = run("a.xml", *options, a=SHADOWING)
    assert done.exit_code == 0
    assert done.stdout.splitlines() == [
        'a.xml:2: warning: the rule "read" is shadowed by the rule "rest" on line 3, whose Deny wins whenever it '
        "applies; narrow that one, or use another algorithm than deny-overrides",
        "0 errors, 1 warning",
    ]


def test_an_error_exits_with_1_and_findings_are_sorted(run):
    done = run("b.xml", "a.xml", a=SHADOWING, b=x.policy(x.rule("Allow")))
    assert done.exit_code == 1
    assert [line.partition(": ")[0] for line in done.stdout.splitlines()] == [
        "a.xml:2",
        "b.xml:1",
        "1 error, 1 warning",
    ]


def test_strict(run):
    assert run("a.xml", a=x.policy()).exit_code == 0
    assert run("a.xml", "--strict").exit_code == 1


def test_json(run):
    done = run("a.xml", "--format", "json", a=x.policy(x.rule("Allow")))
    finding = {"file": "a.xml", "line": 1, "severity": "error", "code": "load-error"}
    finding |= {"message": 'Effect is "Allow"', "remedy": 'write "Permit" or "Deny"'}
    assert (done.exit_code, json.loads(done.stdout)) == (1, {"findings": [finding], "errors": 1, "warnings": 0})


def test_root_and_combine(run):
    def codes(*options):
        done = run(".", "--format=json", *options, a=x.policy(x.rule(), id="a"), b=x.policy(x.rule("Deny"), id="b"))
        return [(each["file"], each["code"]) for each in json.loads(done.stdout)["findings"]]

    assert codes() == [("a.xml", "shadowed")]
    assert codes("--combine", "permit-overrides") == [("b.xml", "shadowed")]
    assert codes("--root", "a") == [("b.xml", "unreached")]


@pytest.mark.parametrize(("path", "cause"), [(".", "there is no policy here"), ("absent.xml", "cannot be read")])
def test_no_policy_exits_with_2(run, path, cause):
    done = run(path, "--format", "json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert done.stderr.startswith(f"{path}: {cause}")


@pytest.mark.parametrize("output", ["text", "json"])
def test_names_cannot_command_the_terminal(run, output):
    done = run(".", "--format", output, **{"\x1b[2J": SHADOWING.replace("rest", "\u202e\x9b2J")})
    assert "shadowed" in done.stdout
    assert done.stdout.replace("\n", "").isprintable()


def test_the_manual_lists_every_code():
    listed = re.findall(r"^\| `([a-z][a-z-]+)` \|", (CHECKOUT / "docs" / "checking.md").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(Code)
