"""What each page of the manual takes for granted, and the blocks that their language alone cannot check."""

import asyncio
import json
import re
import shutil
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import httpx
import pytest
import xacml_text as x
from browser import chromium, watch
from flask import abort, g
from lxml import etree
from manual import commands, shows
from manual_clicks import lift_the_suspension
from postgres import needs_postgres, postgres
from suites import CHECKOUT, SUITES, needs_suites
from tls_files import certify
from xacml.language import ConfigError, Request, RequestError
from xacml.language.identifiers import ROLE
from xacml.pap.importers.apml import import_apml
from xacml.pap.importers.roles import import_roles
from xacml.pep import PEP
from xacml.pip.config import Config
from xacml.pip.sensors.board import line_of

SCENES = {}
"""For a page, what is set up before its first block, and what must be true after its last."""

BY_HAND = {}
"""For a page and the first characters of a block, the check that takes the place of its language's."""


def scene(*pages):
    return lambda function: SCENES.update(dict.fromkeys(pages, contextmanager(function)))


def by_hand(page, start):
    return lambda function: BY_HAND.setdefault((page, start), function)


def sample(name, target="."):
    shutil.copytree(Path("sample-policies", name), target, dirs_exist_ok=True)


def call(reader, method, path, token, **more):
    headers = {"Authorization": f"Bearer {token}"} | more.pop("headers", {})
    return httpx.request(method, reader.url + path, headers=headers, trust_env=False, timeout=30, **more)


def tls_files():
    for made, name in zip(certify(Path("tls")), ("chain.pem", "key.pem"), strict=True):
        shutil.copy(made, name)


@contextmanager
def database(reader):
    if needs_postgres.args[0]:
        pytest.skip(needs_postgres.kwargs["reason"])
    with postgres() as url:
        reader.swaps["postgresql://xacml@db.example/xacml"] = f"'{url}'"
        yield
        reader.close()


@scene("docs/tokens.md", "docs/context.md", "docs/repository.md")
def _a_server(reader):
    reader.type("xacml serve")
    yield


@scene("docs/apml.md")
def _apml(reader):
    reader.save("office.apml", Path("campus.apml").read_text())
    yield


@scene("docs/assurance.md")
def _assurance(reader):
    sample("printer")
    reader.save(
        "request.json",
        Request(subject={"id": "bob", "role": "staff"}, action="CancelCurrentTask", resource="Printer")
        .to_json()
        .decode(),
    )
    yield


@scene("docs/authzen.md")
def _authzen(reader):
    reader.type("xacml serve sample-policies/todo --config sample-policies/todo/xacml.toml")
    yield


@scene("docs/backups.md")
def _backups(reader):
    reader.type("xacml serve policies/")
    with database(reader):
        yield


@scene("docs/checking.md")
def _checking(reader):
    shutil.rmtree("policies")
    rules = x.rule("Permit", x.match("action.id", "read"), id="read"), x.rule("Deny", id="rest")
    reader.save("policies/records.xml", x.policy("\n" * 11, rules[0], "\n" * 19, rules[1]))
    reader.save("policies/wards.xml", x.policy("\n" * 7, x.rule("Allow"), id="wards"))
    yield


@scene("docs/deployment.md")
def _deployment(reader):
    tls_files()
    reader.swaps["PEP_TOKEN=..."] = "PEP_TOKEN=another"
    with database(reader):
        yield


@scene("docs/device-proxy.md")
def _device_proxy(reader):
    roles = "device location, battery\nrole guest\n  everyone\n  can enter on hall when battery > 20\n"
    reader.save("roles.xml", import_roles(roles.encode(), "guests.roles").xml.decode())
    reader.type("xacml serve roles.xml")
    token = reader.type("xacml token create ann-watch --scope device --subject ann > watch.token; cat watch.token")
    reader.setenv(SERVER=reader.url, DEVICE_TOKEN=token.splitlines()[-1])
    printed = reader.names["print"] = Mock()
    with PEP.remote(reader.url, reader.token("pep"), silence=60) as pep, pep.role_session(Request(subject="ann")):
        yield
    told = [each.args for each in printed.call_args_list]
    assert told == [("may", "enter", "hall"), (True,), ("may no longer", "enter", "hall")]


@by_hand("docs/device-proxy.md", '{"version"')
def _device_view(reader, block):
    token = Path("watch.token").read_text().strip()
    view = call(reader, "PUT", "/device/context", token, json={"context": {"battery": 80}}).json()
    assert view | {"version": 41} == json.loads(block.text)


@scene("docs/enforcement.md")
def _enforcement(reader):
    """The later blocks are fragments of the first one's application."""
    reader.save("open.xml", x.policy(x.rule("Permit", x.match("action.id", "download")), id="films"))
    licence = x.phased("urn:example:accept-licence", "pre")
    rule = x.marked("pre-obligation", notices=[licence])
    reader.save("licence.xml", x.policy(rule, id="licence", on=[x.match("action.id", "play")]))
    reader.save("ledger.xml", x.policy(x.rule("Permit", x.match("resource.id", "voucher-entry")), id="ledger"))
    reader.type("xacml serve open.xml licence.xml ledger.xml")
    reader.setenv(XACML_PEP_TOKEN=reader.token("pep"))
    reader.save("films/short", "The end")
    given = {name: Mock() for name in ("audit", "book", "close_window", "ask_the_user", "play")}
    given["ask_the_user"].return_value = True
    voucher = SimpleNamespace(account="5748", amount=10)
    reader.names |= given | {"user": "ann", "vouchers": [voucher], "url": reader.url, "token": reader.token("pep")}
    reader.names |= {"__name__": "application", "secret": "a key of at least 24 bytes", "abort": abort}
    yield
    given["book"].assert_called_once_with(voucher)
    given["ask_the_user"].assert_called_once()
    given["play"].assert_called_once()


@by_hand("docs/enforcement.md", "from xacml.pep.asgi")
def _both_guards(reader, block):
    """It would replace the Flask application, so that is tried first."""
    names = reader.names
    names["app"].before_request(lambda: setattr(g, "user", "ann"))
    with names["guard"]._pep, names["pep"]:
        client = names["app"].test_client()
        with client.get("/films/short") as film:
            assert film.text == "The end"
        assert client.post("/xacml-events", data="forged").status_code == 400

        async def application(scope, receive, send):
            await send({"type": "http.response.start", "status": 200})
            await send({"type": "http.response.body"})

        async def status():
            transport = httpx.ASGITransport(lambda scope, *rest: names["app"](scope | {"user": "ann"}, *rest))
            return (await transport.handle_async_request(httpx.Request("GET", "http://shop/film"))).status_code

        names["app"] = application
        reader.execute(block)
        assert asyncio.run(status()) == 200


@scene("docs/gateway.md")
def _gateway(reader):
    reader.save("xacml.toml", Path("sample-policies/sensors/board.toml").read_text())
    yield


@scene("docs/legacy.md")
def _legacy(reader):
    shutil.copytree(CHECKOUT / "tests/project/moved/answers", "old")
    reader.save("old.xml", Path("old/typo-request.xml").read_text())
    Path("old/typo-response.xml").unlink()
    yield


@scene("docs/migrating.md")
def _migrating(reader):
    shutil.rmtree("policies")
    shutil.copytree(CHECKOUT / "tests/project/moved", ".", dirs_exist_ok=True)
    yield


@by_hand("docs/requests.md", "Request.Action")
def _misspelt_member(reader, block):
    with pytest.raises(RequestError) as raised:
        Request.from_json('{"Request": {"Action": {"Attribute": [{"AttributeId": "a", "Datatype": "", "Value": 1}]}}}')
    assert str(raised.value) == block.text.strip()


@by_hand("docs/sensors.md", "temperature=")
def _board_lines(reader, block):
    readings = {"temperature": "21.5", "light": "600"}
    assert block.text.splitlines() == [line_of(readings, form).decode().strip() for form in ("pairs", "json", "bare")]


@scene("docs/server.md")
def _server(reader):
    tls_files()
    reader.swaps |= dict.fromkeys(["https://pep.example", "https://shop.example"], reader.url)
    yield


@by_hand("docs/server.md", "id: 41")
def _event_stream(reader, block):
    token, asked = reader.token("pep"), Path("policies/request.json").read_text()
    session = call(reader, "POST", "/sessions", token, json=json.loads(asked)).json()["id"]
    call(reader, "POST", f"/sessions/{session}/revocation", reader.token("admin"), json={"reason": "a test"})
    headers = {"Authorization": f"Bearer {token}"}
    with httpx.stream("GET", reader.url + "/events", headers=headers, trust_env=False, timeout=30) as reply:
        lines = [line for _, line in zip(block.text.splitlines(), reply.iter_lines(), strict=False)]
    for shown, line in zip(block.text.splitlines(), lines, strict=True):
        assert shows(re.sub(r"\b[0-9a-f]{2,}\b", "...", shown), line)


@by_hand("docs/server.md", '{"response"')
def _explanation(reader, block):
    reader.type("xacml serve policies/")
    asked = Request.from_xml(Path("policies/tests/doctor-outside-the-care-team/request.xml").read_bytes())
    reply = call(reader, "POST", "/explain", reader.token("admin"), json=json.loads(asked.to_json())).json()
    shown = json.loads(block.text)
    assert reply["trees"][0] | {"steps": [], "file": Path(reply["trees"][0]["file"]).name} == shown["trees"][0]
    assert reply["response"]["Response"][0].items() >= shown["response"]["Response"][0].items()


@scene("docs/sources.md")
def _sources(reader):
    reader.setenv(STAFF_DATABASE="sqlite:///staff.db", HR_TOKEN="secret")
    with closing(sqlite3.connect("staff.db")) as staff:
        staff.execute("CREATE TABLE staff (name, role)")
    yield


@by_hand("docs/sources.md", "xacml.toml: source 1")
def _misspelt_key(reader, block):
    reader.save("xacml.toml", Path("xacml.toml").read_text().replace("path =", "lifetme = 5\npath ="))
    with pytest.raises(ConfigError) as raised:
        Config.load("xacml.toml")
    assert str(raised.value) == block.text.strip()


@scene("docs/testing.md")
def _testing(reader):
    shutil.copy("sample-policies/hierarchy/policy.xml", ".")
    yield


@by_hand("docs/testing.md", "xacml test oasis-")
def _oasis_suites(reader, block):
    if needs_suites.args[0]:
        pytest.skip(needs_suites.kwargs["reason"])
    shutil.copytree(CHECKOUT / "tests/conformance", "tests/conformance", ignore=shutil.ignore_patterns("*.py*"))
    for suite in "oasis-3.0", "oasis-2.0":
        Path(suite).symlink_to(SUITES / suite)
    summaries = [reader.type(command).splitlines()[-1] for command, _ in commands(block)]
    assert [summary.partition(" passed")[0] for summary in summaries] == ["550", "374"]


@by_hand("docs/testing.md", "resource.id = {")
def _typed_values(reader, block):
    rule = x.rule(
        "Permit",
        x.match("resource.id", "https://example.org/7", "anyURI"),
        x.match(f"subject.{ROLE}", "author", Issuer="hr"),
    )
    reader.save("typed/policy.xml", x.policy(rule))
    reader.save("typed/cases.toml", f'[[case]]\nname = "typed"\ndecision = "Permit"\n{block.text}')
    reader.type("xacml test typed")


@by_hand("docs/testing.md", "FAILED")
def _failed_script(reader, block):
    reader.type(
        "cd sample-policies/vouchers-by-amount; sed s/NotApplicable/Permit/ cases.toml > new; mv new cases.toml"
    )
    reader.type("xacml test cases.toml", f"{block.text}0 passed, 1 failed")
    reader.type("cd ../..")


@by_hand("docs/tutorial.md", "$ xacml login")
def _tutorials_console(reader, block):
    def bobs_status():
        url = reader.swapped("http://127.0.0.1:5000/films/trailer")
        return httpx.get(url, headers={"X-User": "bob"}, trust_env=False, timeout=30).status_code

    [(command, shown)] = commands(block)
    link = reader.type(command, shown).strip()
    assert bobs_status() == 403
    with chromium() as browser:
        errors = watch(page := browser.new_page())
        lift_the_suspension(page, link)
    assert (errors, bobs_status()) == ([], 200)


@by_hand("docs/apml.md", "PolicySet campus")
def _outline(reader, block):
    """Every rule of the page's file has a context, so one is added that has none."""
    text = Path("campus.apml").read_text()
    rule = re.search(r"(?s)<apr>.*?</apr>", text)[0]
    rules = text.replace("</apml>", re.sub("<context.*", "", rule) + "</apml>")
    root = etree.fromstring(import_apml(rules.encode(), "campus.apml").xml)
    written = [
        (len(list(each.iterancestors())), etree.QName(each).localname, each.get("PolicyId") or each.get("PolicySetId"))
        for each in root.iter("{*}Policy", "{*}PolicySet")
    ]
    lines = re.findall(r"(?m)^(\W*)(Policy\w*) (\S+) +(.*)", block.text)
    assert written == [(len(indent) // 3, kind, name) for indent, kind, name, _ in lines]
    algorithms = [each.get("PolicyCombiningAlgId").rpartition(":")[2] for each in root.iter("{*}PolicySet")]
    assert algorithms == [remark for _, kind, _, remark in lines if kind == "PolicySet"]


@by_hand("docs/architecture.md", "applications")
def _diagram(reader, block):
    """It cannot run. It must have each folder that is a layer."""
    assert {f"{each.parent.name}/" for each in CHECKOUT.glob("*/py.typed") if "-" not in each.parent.name} <= set(
        block.text.split()
    )


@by_hand("docs/architecture.md", "policy files")
def _flow(reader, block):
    """It cannot run. The page must describe the two paths that it draws."""
    page = (CHECKOUT / block.page).read_text("utf-8").replace(block.text, "")
    assert all(path in block.text and path in page for path in ("compiled policies", "plain evaluator"))
