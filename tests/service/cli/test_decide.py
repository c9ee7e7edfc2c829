import json
import os
import subprocess
from pathlib import Path

import pytest
from server import RECORDS, always, command, environment, xacml
from xacml.language.identifiers import ACTION_ID, SYNTAX_ERROR
from xacml.language.limits import REQUEST_BYTES
from xacml.language.response import Response
from xacml.service import formats
from xacml.service.cli.common import WARNINGS_SHOWN

POLICY = RECORDS / "policy.xml"
XML, JSON = (RECORDS / "request.xml").read_text(), (RECORDS / "request.json").read_text()


def decide(*arguments, **options):
    return xacml("decide", "-p", POLICY, *arguments, **options)


def test_a_permit_exits_with_0_and_answers_in_the_format_of_the_request():
    for name, read in ("request.xml", Response.from_xml), ("request.json", Response.from_json):
        done = decide(RECORDS / name)
        assert (done.returncode, done.stderr) == (0, "")
        assert read(done.stdout).obligations[0].values("urn:example:user") == ["alice"]


@pytest.mark.parametrize(
    ("case", "decision"),
    [("sealed-record", "Deny"), ("seal-not-stated", "Indeterminate"), ("not-a-medical-record", "NotApplicable")],
)
def test_any_other_decision_exits_with_1(case, decision):
    done = decide(RECORDS / "tests" / case / "request.json")
    assert (done.returncode, Response.from_json(done.stdout).decision) == (1, decision)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_the_format_is_told_in_any_encoding(encoding):
    for text, form in (XML, formats.XML), ("\r\n " + JSON, formats.JSON):
        assert formats.format_of(text.encode(encoding)) is form
        assert formats.format_of(text.encode(encoding)[:-1]) is form


def test_standard_input_is_read_and_the_output_is_utf_8_in_any_locale():
    done = decide("-", stdin=JSON.replace("alice", "zoë").encode("utf-16"), env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, "zoë" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    ("data", "read"),
    [
        (b"", Response.from_xml),
        (b'{"Request": 1}', Response.from_json),
        (JSON.encode().ljust(REQUEST_BYTES + 1), Response.from_json),
    ],
    ids=["empty", "invalid", "too long"],
)
def test_a_bad_request_exits_with_2_and_still_gets_a_response(data, read):
    done = decide("-", stdin=data)
    response = read(done.stdout)
    assert (done.returncode, response.decision, response.status.code) == (2, "Indeterminate", SYNTAX_ERROR)
    assert done.stderr == f"standard input: {response.status.message}\n"


def test_a_request_without_end_is_not_read_to_its_end():
    done = decide("/dev/zero")
    assert done.returncode == 2
    assert str(REQUEST_BYTES) in done.stderr


def test_files_that_cannot_be_read_are_named_as_plain_text(tmp_path):
    name = "[bold]\x1b[2J.xml"
    for arguments in ("-p", POLICY, name), ("-p", name, RECORDS / "request.xml"):
        done = xacml("decide", *arguments, cwd=tmp_path)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
        assert done.stderr.startswith("[bold]\\x1b[2J.xml: cannot ")


def test_root_and_combine_choose_among_policies(tmp_path):
    for effect in "Permit", "Deny":
        (tmp_path / f"{effect}.xml").write_text(always(effect, effect))
    arguments = ("decide", "-p", "Permit.xml", "-p", "Deny.xml", RECORDS / "request.json")
    assert xacml(*arguments, cwd=tmp_path).returncode == 1
    assert xacml(*arguments, "--root", "Permit", cwd=tmp_path).returncode == 0
    assert xacml(*arguments, "--combine", "permit-overrides", cwd=tmp_path).returncode == 0


def test_a_warning_is_printed_and_strict_makes_it_an_error(tmp_path):
    (tmp_path / "lax.xml").write_text(always("Permit").replace("<Target/>", ""))
    arguments = ("decide", "-p", "lax.xml", RECORDS / "request.json")
    lax, strict = xacml(*arguments, cwd=tmp_path), xacml(*arguments, "--strict", cwd=tmp_path)
    assert (lax.returncode, strict.returncode) == (0, 2)
    assert lax.stderr.startswith("lax.xml:1: warning: ")


def test_many_warnings_are_counted(tmp_path):
    for number in range(WARNINGS_SHOWN + 3):
        (tmp_path / f"{number}.xml").write_text(always("Permit", f"p{number}").replace("<Target/>", ""))
    done = xacml("decide", "-p", tmp_path, RECORDS / "request.json")
    assert (done.returncode, done.stderr.splitlines()[WARNINGS_SHOWN:]) == (
        0,
        ["and 3 more; xacml check lists every warning"],
    )


def test_returned_values_cannot_command_the_terminal():
    value = "\x9b2J\u202e"
    attribute = {"AttributeId": ACTION_ID, "Value": value, "IncludeInResult": True}
    for request, read in (
        (json.dumps({"Request": {"Action": {"Attribute": [attribute]}}}), Response.from_json),
        (XML.replace('IncludeInResult="false"', 'IncludeInResult="true"').replace("alice", value), Response.from_xml),
    ):
        shown = decide("-", stdin=request.encode()).stdout
        assert shown.replace("\n", "").isprintable()
        assert read(shown).results[0].attributes[0].value == value


def test_explain_follows_the_response_and_keeps_the_exit_status():
    done = decide(RECORDS / "tests/sealed-record/request.json", "--explain", env={"PYTHONIOENCODING": "ascii"})
    response, _, explanation = done.stdout.partition("\n\n")
    assert (done.returncode, Response.from_json(response).decision) == (1, "Deny")
    assert "Deny comes from Rule sealed-record-is-closed" in explanation


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="there is no /dev/full")
def test_a_response_that_cannot_be_written_is_not_a_permit():
    arguments = command("decide", "-p", POLICY, RECORDS / "request.xml")
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run(arguments, stdout=full, stderr=subprocess.PIPE, env=environment(PYTHONUNBUFFERED=""))
    assert (done.returncode, done.stderr) == (2, b"xacml: [Errno 28] No space left on device\n")
