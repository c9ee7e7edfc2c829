import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.service.http.exchange import HttpError
from xacml.service.http.media import FORMATS, negotiate

XML, JSON = "application/xacml+xml", "application/xacml+json"


def answer_type(content_type, accept=""):
    return negotiate(content_type.encode(), accept.encode()).answer_type.decode().partition(";")[0]


@pytest.mark.parametrize("media_type", FORMATS)
@pytest.mark.parametrize("accept", ["", " ", "*/*"])
def test_the_answer_has_the_type_of_the_request(media_type, accept):
    assert answer_type(media_type, accept) == media_type


@pytest.mark.parametrize(
    ("content_type", "accept", "expected"),
    [
        (XML, JSON, JSON),
        (JSON, "text/*", "text/xml"),
        (JSON, "application/*", JSON),
        (XML, f"{XML};q=0.5, {JSON};q=0.9", JSON),
        (XML, f"{JSON}, {XML}", XML),
        (JSON, f"{XML}, application/json", "application/json"),
        (XML, "application/json, text/plain, */*", "application/json"),
        (XML, f"*/*, {XML};q=0", "application/xml"),
        (JSON, "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", JSON),
        (XML, f"{XML};version=4.0, {JSON};version=3.0;q=0.1", JSON),
        (XML, f'text/html;note="a,{XML},b", {JSON}', JSON),
        ("Application/XACML+XML ; Version=3.0", "APPLICATION/JSON;Q=1", "application/json"),
    ],
)
def test_accept_chooses_by_quality_then_by_precision(content_type, accept, expected):
    assert answer_type(content_type, accept) == expected


@pytest.mark.parametrize("accept", ["text/html", "*/*;q=0", f"{XML};q=nan", f"{XML};q=2", f"{XML};version=9"])
def test_an_accept_that_nothing_meets_is_refused(accept):
    with pytest.raises(HttpError) as caught:
        answer_type(XML, accept)
    assert caught.value.status == 406


@pytest.mark.parametrize(
    "content_type",
    [
        "",
        "text/plain",
        "*/*",
        f"{XML};version=4.0",
        f"{XML};charset=klingon",
        f"{XML};charset=utf-7",
        f"{XML};charset=hex",
        f"{XML};a=b, {JSON}",
    ],
)
def test_an_unknown_content_type_is_refused(content_type):
    with pytest.raises(HttpError) as caught:
        answer_type(content_type)
    assert caught.value.status == 415


def test_a_quoted_charset_is_read():
    assert negotiate(b'text/xml; a="x;charset=no"; CHARSET="ISO-8859-1"', b"").content.charset == "ISO-8859-1"


pieces = st.sampled_from([XML, "*/*", ";", ",", '"', "\\", "=", " ", "q=", "0.5", "charset=", "utf-8", "\xff", "\0"])
headers = st.lists(pieces, max_size=8).map("".join)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(headers, headers)
def test_any_headers_get_an_offered_type_or_a_refusal(parameters, accept):
    try:
        assert answer_type(XML + parameters, accept) in FORMATS
    except HttpError as error:
        assert error.status in (406, 415)
