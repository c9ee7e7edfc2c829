"""Clients that are slow, send too much, or speak HTTP in a less usual way."""

import inspect
import json
import re
import select
from contextlib import suppress

import pytest
from server import RECORDS, serving
from xacml.service.http import whole
from xacml.service.http.connection import Connection, uvicorn_config
from xacml.service.limits import HEADER_BYTES, PIPELINED
from xacml.service.worker import _Server

BODY = (RECORDS / "request.json").read_bytes()
LENGTH = f"Content-Length: {len(BODY)}"
HEALTH = b"GET /healthz HTTP/1.1\r\nHost: pdp\r\n\r\n"
LAST_HEALTH = b"GET /healthz HTTP/1.1\r\nHost: pdp\r\nConnection: close\r\n\r\n"


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    prelude = "from xacml.service import limits; limits.REQUEST_SECONDS = limits.IDLE_SECONDS = 0.8"
    with serving(tmp_path_factory.mktemp("impatient"), RECORDS / "policy.xml", prelude=prelude) as server:
        yield server


def head(server, *fields):
    lines = ["POST /pdp HTTP/1.1", "Host: pdp", "Content-Type: application/json", *fields]
    return "\r\n".join([*lines, f"Authorization: Bearer {server.tokens['pep']}", "", ""]).encode()


def until_closed(connection):
    received = b""
    with suppress(ConnectionResetError):
        while data := connection.recv(65536):
            received += data
    return received


def talk(server, data):
    with server.connect() as connection:
        connection.sendall(data)
        return until_closed(connection)


def statuses(received):
    return [int(status) for status in re.findall(rb"HTTP/1\.1 (\d{3}) ", received)]


def test_a_silent_client_is_dropped(impatient):
    assert talk(impatient, b"") == b""


def test_an_idle_client_is_dropped(impatient):
    assert statuses(talk(impatient, HEALTH)) == [200]


def test_a_body_that_stops_gets_408(impatient):
    received = talk(impatient, head(impatient, LENGTH) + BODY[:10])
    assert statuses(received) == [408]
    assert "0.8 seconds" in json.loads(received.partition(b"\r\n\r\n")[2])["detail"]


def test_dripping_headers_do_not_extend_the_wait(impatient):
    with impatient.connect() as connection:
        connection.sendall(b"GET / HTTP/1.1\r\n")
        for _ in range(400):
            if select.select([connection], [], [], 0.05)[0]:
                break
            connection.sendall(b"A: b\r\n")
        else:
            pytest.fail("the server is still listening")
        assert statuses(until_closed(connection)) == [408]


def test_a_refused_request_whose_body_never_ends_gets_one_answer_and_is_dropped(impatient):
    assert statuses(talk(impatient, b"POST /pdp HTTP/1.1\r\nHost: pdp\r\nContent-Length: 9\r\n\r\n{")) == [401]


def test_a_body_declared_too_long_is_refused_before_it_is_sent(impatient):
    assert statuses(talk(impatient, head(impatient, "Content-Length: 999999999", "Expect: 100-continue"))) == [413]


def test_a_header_without_end_gets_431(records):
    assert statuses(talk(records, b"GET / HTTP/1.1\r\nA: ".ljust(HEADER_BYTES + 1, b"a"))) == [431]


def test_a_trailer_without_end_is_cut_off(records):
    with records.connect() as connection, pytest.raises(ConnectionError):
        connection.sendall(head(records, "Transfer-Encoding: chunked") + b"1\r\n{\r\n0\r\nA: ")
        for _ in range(1000):
            connection.sendall(b"a" * HEADER_BYTES)


@pytest.mark.parametrize(
    "data",
    [
        b"\x16\x03\x01\x02\x00",
        b"CONNECT pdp:80 HTTP/1.1\r\n\r\n",
        b"GET /\xff HTTP/1.1\r\n\r\n",
        b"POST /pdp HTTP/1.1\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n",
    ],
)
def test_what_is_not_http_gets_400(records, data):
    received = talk(records, data)
    assert statuses(received) == [400]
    assert b"application/problem+json" in received


def test_a_length_may_have_any_number_of_leading_zeros(records):
    received = talk(records, head(records, f"Content-Length: {len(BODY):05000}", "Connection: close") + BODY)
    assert b'"Permit"' in received


def test_an_offer_of_http_2_is_declined_and_the_body_is_still_read(records):
    offer = head(records, LENGTH, "Connection: Upgrade, HTTP2-Settings", "Upgrade: h2c", "HTTP2-Settings: AAMAAABk")
    received = talk(records, (offer + BODY) * 2 + LAST_HEALTH)
    assert statuses(received) == [200, 200, 200]
    assert received.count(b'"Permit"') == 2


def test_pipelining_is_bounded(records):
    assert statuses(talk(records, HEALTH * PIPELINED + LAST_HEALTH)) == [200] * (PIPELINED + 1)
    assert len(statuses(talk(records, HEALTH * 2 * PIPELINED + LAST_HEALTH))) < PIPELINED


def test_a_client_that_leaves_in_the_middle_is_not_worth_a_log_line(records):
    before = records.log
    with records.connect() as connection:
        connection.sendall(head(records, LENGTH) + BODY[:10])
    assert statuses(talk(records, LAST_HEALTH)) == [200]
    assert records.log == before


def test_a_reply_arrives_in_one_piece(records):
    with records.connect() as connection:
        for _ in range(20):
            connection.sendall(head(records, LENGTH) + BODY)
            fields, _, body = connection.recv(65536).partition(b"\r\n\r\n")
            assert b"content-length: %d" % len(body) in fields.split(b"\r\n")
            assert b"\r\ndate: " in fields
            assert json.loads(body)["Response"][0]["Decision"] == "Permit"


def test_whole_requests_and_replies_may_be_pipelined_among_others(records):
    asking = head(records, LENGTH) + BODY
    received = talk(records, asking + HEALTH.replace(b"GET", b"HEAD") + asking + LAST_HEALTH)
    assert statuses(received) == [200] * 4
    assert (received.count(b"Permit"), received.count(b'"ok"'), received.count(b"connection: close")) == (2, 1, 1)


@pytest.mark.parametrize("header", [(b"location", b"/\r\nset-cookie: a=b"), (b"a: b", b"c"), (b"etag", b"\0")])
def test_a_header_cannot_break_out_of_its_line(header):
    with pytest.raises(ValueError, match="HTTP does not allow"):
        whole._head(200, header)


def test_a_trailer_is_not_taken_for_a_header(records):
    start = b"POST /pdp HTTP/1.1\r\nHost: pdp\r\nContent-Type: application/json\r\nTransfer-Encoding: chunked\r\n"
    chunks = b"\r\n%x\r\n%s\r\n0\r\n" % (len(BODY), BODY)
    token = f"Authorization: Bearer {records.tokens['pep']}\r\n".encode()
    late, early = start + chunks + token + b"\r\n", start + token + chunks + b"Content-Type: text/csv\r\n\r\n"
    assert statuses(talk(records, late + early + LAST_HEALTH)) == [401, 200, 200]


def test_what_follows_a_last_request_is_ignored_after_an_offer_too(records):
    offer = head(records, LENGTH, "Connection: Upgrade, close", "Upgrade: h2c")
    assert statuses(talk(records, offer + BODY + HEALTH)) == [200]


def test_white_space_after_a_headers_value_is_not_part_of_it(records):
    with records.connect() as connection:
        connection.sendall(head(records, LENGTH, "Expect: 100-continue \t"))
        assert statuses(connection.recv(65536)) == [100]


def test_uvicorns_variables_are_not_read(monkeypatch):
    monkeypatch.setenv("WEB_CONCURRENCY", "auto")
    assert uvicorn_config(print, None, lifespan=False).workers == 1


@pytest.mark.parametrize(
    ("ours", "own"),
    [(Connection, {"_parse", "_answering", "_check_deadline", "_refuse"}), (_Server, set())],
)
def test_uvicorn_still_has_each_method_that_is_overridden(ours, own):
    """If it renamed one, ours would never be called, and a bound would be gone without an error."""
    methods = {name for name, each in vars(ours).items() if inspect.isfunction(each)} - {"__init__"}
    assert {name for name in methods if not hasattr(ours.__base__, name)} == own
    for name in methods - own:
        mine, theirs = (inspect.signature(getattr(each, name)).parameters for each in (ours, ours.__base__))
        assert list(mine) == list(theirs), name
