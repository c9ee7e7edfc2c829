import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from lxml import etree
from server import RECORDS, problem, serving
from xacml.language.identifiers import SYNTAX_ERROR
from xacml.language.limits import REQUEST_BYTES
from xacml.language.response import Response
from xacml.service.limits import INLINE_BYTES

XML, JSON = "application/xacml+xml", "application/xacml+json"
XML_REQUEST = (RECORDS / "request.xml").read_bytes()
JSON_REQUEST = (RECORDS / "request.json").read_bytes()
RELATION = "http://docs.oasis-open.org/ns/xacml/relation/pdp"


def post(client, body=JSON_REQUEST, content_type=JSON, path="/pdp", **headers):
    return client.post(path, content=body, headers={"Content-Type": content_type, **headers})


def response_of(reply):
    return (Response.from_json if "json" in reply.headers["content-type"] else Response.from_xml)(reply.content)


def test_the_entry_point_links_to_the_pdp_in_xml(records):
    home = etree.fromstring(records.anonymous.get("/").content)
    resource = home.find(f"{{http://ietf.org/ns/home-documents}}resource[@rel='{RELATION}']")
    link = resource.find("{http://www.w3.org/2005/Atom}link").get("href")
    assert post(records.pep, path=link).status_code == 200


@pytest.mark.parametrize("accept", ["application/json-home", "application/json"])
def test_the_entry_point_links_to_the_pdp_in_json(records, accept):
    reply = records.anonymous.get("/", headers={"Accept": accept})
    assert (reply.headers["content-type"], reply.headers["vary"]) == (accept, "accept")
    assert reply.json()["resources"][RELATION]["href"] == "/pdp"


@pytest.mark.parametrize("path", ["/", "/healthz"])
def test_head_gives_the_headers_of_get(records, path):
    head, get = records.anonymous.head(path), records.anonymous.get(path)
    assert (head.status_code, head.content) == (200, b"")
    assert head.headers["content-length"] == str(len(get.content))


@pytest.mark.parametrize("case", sorted((RECORDS / "tests").iterdir()), ids=lambda case: case.name)
@pytest.mark.parametrize("accept", [XML, JSON])
def test_the_status_says_only_whether_the_request_could_be_read(records, case, accept):
    (request,) = case.glob("request.*")
    read = Response.from_xml if request.suffix == ".xml" else Response.from_json
    expected = read(request.with_stem("response").read_bytes())
    reply = post(records.pep, request.read_bytes(), f"application/xacml+{request.suffix[1:]}", Accept=accept)
    assert reply.status_code == (400 if expected.status.code == SYNTAX_ERROR else 200)
    assert reply.headers["content-type"].startswith(accept)
    response = response_of(reply)
    assert (response.decision, response.status.code) == (expected.decision, expected.status.code)


@pytest.mark.parametrize(
    ("body", "content_type"),
    [
        (b"", XML),
        (b"", JSON),
        (b"<Request", XML),
        (XML_REQUEST, JSON),
        (JSON_REQUEST, XML),
        (b"[" * 100_000, JSON),
        (b'<!DOCTYPE r [<!ENTITY e "x">]>' + XML_REQUEST.partition(b"\n")[2], XML),
        (XML_REQUEST.replace(b"carol", b"\xe9"), f"{XML}; charset=utf-8"),
        (JSON_REQUEST.replace(b"carol", b"\xe9"), f"{JSON}; charset=ascii"),
    ],
    ids=range(9),
)
def test_a_bad_request_gets_400_and_an_xacml_response(records, body, content_type):
    reply = post(records.pep, body, content_type)
    response = response_of(reply)
    assert (reply.status_code, response.decision, response.status.code) == (400, "Indeterminate", SYNTAX_ERROR)
    assert response.status.message


@pytest.mark.parametrize(
    ("declared", "encoding", "parameter"),
    [
        ("ISO-8859-1", "latin-1", ""),
        ("ISO-8859-1", "latin-1", "; charset=ISO-8859-1"),
        ("UTF-8", "cp1252", "; charset=windows-1252"),
        ("ISO-8859-1", "utf-8", "; charset=UTF-8; version=3.0"),
        ("UTF-16", "utf-16", "; charset=utf-8"),
    ],
)
def test_a_mark_then_the_charset_then_the_declaration_give_the_encoding(records, declared, encoding, parameter):
    body = XML_REQUEST.decode().replace("UTF-8", declared).replace("alice", "zoé").encode(encoding)
    response = response_of(post(records.pep, body, "application/xml" + parameter))
    assert response.obligations[0].values("urn:example:user") == ["zoé"]


def test_an_xacml_2_request_gets_an_xacml_2_response_even_if_it_is_bad(records):
    namespace = "urn:oasis:names:tc:xacml:2.0:context:schema:os"
    reply = post(records.pep, f'<Request xmlns="{namespace}"><Nonsense/></Request>', XML)
    assert (reply.status_code, etree.fromstring(reply.content).tag) == (400, f"{{{namespace}}}Response")


def test_unknown_paths_and_methods(records):
    assert "POST /pdp" in problem(records.anonymous.get("/pdp/x"), 404)
    for reply, allowed in (records.pep.get("/pdp"), "POST"), (records.anonymous.delete("/"), "GET, HEAD"):
        problem(reply, 405)
        assert reply.headers["allow"] == allowed


def test_types_that_cannot_be_read_or_written(records):
    assert XML in problem(post(records.pep, content_type="application/x-www-form-urlencoded"), 415)
    assert "no Content-Type" in problem(records.pep.post("/pdp", content=JSON_REQUEST), 415)
    assert "uncompressed" in problem(post(records.pep, **{"Content-Encoding": "gzip"}), 415)
    assert JSON in problem(post(records.pep, Accept="text/html"), 406)
    problem(records.anonymous.get("/", headers={"Accept": "image/png"}), 406)


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_may_be_as_long_as_the_limit_and_no_longer(records, chunked):
    def sent(length):
        body = JSON_REQUEST.ljust(length)
        return post(records.pep, iter([body[:100], body[100:]]) if chunked else body)

    assert str(REQUEST_BYTES) in problem(sent(REQUEST_BYTES + 1), 413)
    assert response_of(sent(REQUEST_BYTES)).decision == "Permit"


@pytest.mark.parametrize("path", ["/pdp", "/explain"])
def test_a_missing_or_wrong_token_gets_a_challenge(records, path):
    token = records.tokens["admin"]
    for authorization, error in [
        ([], ""),
        ([f"Basic {token}"], ""),
        (["Bearer"], ', error="invalid_token"'),
        ([f"Bearer {token[:-1]}"], ', error="invalid_token"'),
        ([b"Bearer \xff"], ', error="invalid_token"'),
        (["Bearer wrong", f"Bearer {token}"], ', error="invalid_token"'),
    ]:
        headers = [("Content-Type", JSON), *(("Authorization", value) for value in authorization)]
        reply = records.anonymous.post(path, content=JSON_REQUEST, headers=headers)
        problem(reply, 401)
        assert reply.headers["www-authenticate"] == 'Bearer realm="xacml"' + error


def test_the_admin_may_decide_but_a_pep_may_not_explain(records):
    assert response_of(post(records.anonymous, Authorization=f"bearer  {records.tokens['admin']}")).decision == "Permit"
    assert "admin token" in problem(post(records.pep, path="/explain"), 403)


def test_explain_gives_the_response_and_a_tree_as_json(records):
    explained = post(records.admin, XML_REQUEST, XML, "/explain").json()
    assert explained["response"] == post(records.pep).json()

    def decisive_rules(step):
        own = [step["label"]] if step["kind"] == "Rule" and step["decisive"] else []
        return own + [label for child in step["steps"] for label in decisive_rules(child)]

    assert [decisive_rules(tree) for tree in explained["trees"]] == [["care-team-reads-and-writes"]]


def test_explain_gives_text_if_asked(records):
    reply = post(records.admin, path="/explain", Accept="text/plain")
    assert reply.headers["content-type"] == "text/plain; charset=utf-8"
    assert "care-team-reads-and-writes" in reply.text


def test_explain_refuses_a_bad_request_with_a_problem(records):
    assert "JSON" in problem(post(records.admin, b"{", path="/explain"), 400)


WAITING_SOURCE = """
import socket
from xacml.language.sources import AttributeSource
from xacml.pdp import PDP
from xacml.service import limits

class Waiting(AttributeSource):
    attributes = [("resource", "urn:example:record:sealed")]
    timeout = 30

    def fetch(self, designator, context):
        with socket.create_connection(("127.0.0.1", {port})) as connection:
            connection.recv(1)
        return [False]

load = PDP.load
PDP.load = lambda *paths, **options: load(*paths, **options | dict(sources=[Waiting()]))
limits.JOBS = 1
"""


def test_a_source_that_waits_holds_up_neither_the_loop_nor_a_queue_without_end(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as source, ThreadPoolExecutor() as threads:
        source.settimeout(30)
        prelude = WAITING_SOURCE.format(port=source.getsockname()[1])
        with serving(tmp_path, RECORDS / "policy.xml", prelude=prelude) as server:
            waiting = threads.submit(post, server.pep)
            with source.accept()[0]:
                assert server.anonymous.get("/healthz").status_code == 200
                refused = post(server.admin)
                problem(refused, 503)
                assert refused.headers["retry-after"] == "1"
            assert response_of(waiting.result()).decision == "Permit"


def test_only_a_long_body_needs_a_thread(tmp_path):
    with serving(
        tmp_path, RECORDS / "policy.xml", prelude="from xacml.service import limits; limits.JOBS = 0"
    ) as server:
        assert post(server.pep, JSON_REQUEST.ljust(INLINE_BYTES)).status_code == 200
        assert post(server.pep, JSON_REQUEST.ljust(INLINE_BYTES + 1)).status_code == 503
        assert "too many" in problem(post(server.pep, path="/sessions"), 503)
