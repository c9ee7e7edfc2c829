from importlib.metadata import version

import pytest
from server import RECORDS, xacml
from typer.testing import CliRunner
from xacml.service.cli import app

HEAVY = {"asyncio", "cryptography", "elementpath", "flask", "httpx", "pydantic", "re2", "rich", "sqlalchemy", "uvicorn"}
HEAVY |= {"xmlschema", "importlib.metadata", "xacml.pap", "xacml.pep", "xacml.store"}
SCOPES = "pep, admin, device, proxy, monitor"
DECIDE = ["decide", "-p", RECORDS / "policy.xml", RECORDS / "request.xml"]


def test_version():
    assert xacml("--version").stdout == f"xacml {version('xacml-ucon')}\n"


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], HEAVY | {"lxml", "xacml.language"}),
        (DECIDE, HEAVY | {"xacml.service.cli.policy", "xacml.service.cli.serve"}),
    ],
)
def test_a_command_imports_only_what_it_uses(arguments, unwanted):
    done = xacml(
        *arguments, prelude="import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    )
    imported = set(done.stderr.split())
    assert (done.returncode, "typer" in imported, imported & unwanted) == (0, True, set())


def test_a_mistyped_option_exits_with_2_and_is_shown_as_plain_text():
    done = xacml("decide", "--[red]\x1b]0;x\x07")
    assert done.returncode == 2
    assert "--[red]" in done.stderr
    assert done.stderr.replace("\n", "").isprintable()


def test_a_fault_of_ours_exits_with_2_and_no_traceback():
    done = xacml(*DECIDE, prelude="from xacml.pdp import PDP; PDP.decide = None")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "internal error" in done.stderr


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("decid", 'xacml: there is no command "decid"; did you mean decide?'),
        ("import x", 'xacml import: there is no command "x"; use one of apml, roles, oloa'),
        ("import --", "xacml import: the command is missing; use one of apml, roles, oloa"),
        ("--versoin", 'xacml: there is no option "--versoin"; did you mean --version?'),
        ("decide --polcy a b", 'xacml decide: there is no option "--polcy"; did you mean --policy?'),
        ("policy list -z", 'xacml policy list: there is no option "-z"; see `xacml policy list --help`'),
        ("decide a", "xacml decide: --policy is missing; see `xacml decide --help`"),
        ("policy get", "xacml policy get: ID is missing; see `xacml policy get --help`"),
        ("token create a", f"xacml token create: --scope is missing; give one of {SCOPES}"),
        ("token create a --scope x", f"xacml token create: --scope cannot have that value; give one of {SCOPES}"),
        ("demo consol", 'xacml demo: there is no demo "consol"; did you mean console?'),
        ("serve --port 65536", "xacml serve: --port cannot have that value; give a whole number from 0 to 65535"),
        ("board --interval x", "xacml board: --interval cannot have that value; give a number from 0.01 to 3600"),
        ("policy diff a x", "xacml policy diff: FROM cannot have that value; give a whole number from 0"),
        ("policy get a --version", "xacml policy get: --version has no value; give a whole number from 1"),
        ("decide a -p", "xacml decide: -p has no value; see `xacml decide --help`"),
        ("check --strict=yes a", "xacml check: --strict takes no value; give it alone"),
        ("login a b", 'xacml login: there are too many arguments: "a b"; see `xacml login --help`'),
    ],
)
def test_a_mistyped_line_is_told_where_what_and_how_to_mend_it(typed, said):
    done = CliRunner().invoke(app, typed.split())
    assert (done.exit_code, done.stdout, done.stderr) == (2, "", said + "\n")


@pytest.mark.parametrize("group", [[], ["policy"]])
def test_a_group_named_alone_shows_its_help(group):
    done = CliRunner().invoke(app, group)
    assert (done.exit_code, "\nCommands:\n" in done.stderr) == (2, True)


def test_other_commands_collect_garbage_as_usual():
    prelude = (
        "import atexit, gc; usual = gc.get_threshold(); atexit.register(lambda: print(gc.get_threshold() == usual))"
    )
    assert xacml("serve", "--help", prelude=prelude).stdout.endswith("True\n")


@pytest.mark.parametrize("group", [[], ["policy"], ["token"], ["ca"], ["import"]])
def test_no_summary_of_a_command_is_cut_short(group):
    listed = CliRunner().invoke(app, [*group, "--help"], env={"COLUMNS": "80"}).output.partition("Commands:\n")[2]
    assert listed
    assert [line for line in listed.splitlines() if line.endswith("...")] == []
