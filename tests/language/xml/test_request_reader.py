import random
from concurrent.futures import ThreadPoolExecutor

import pytest
import xacml_text as x
from xacml.language import Request, RequestError, Response
from xacml.language.identifiers import NAMESPACE, SUBJECT, SYNTAX_ERROR
from xacml.language.xml import request_scanner
from xacml.language.xml.request_reader import parse_request
from xacml.language.xml.request_scanner import scan
from xacml.pdp import PDP

PERMIT_ALL = PDP.from_xml(x.policy(x.rule()))
GOOD = x.request(
    x.category(
        "subject", x.attribute("name", x.value("Zoë"), x.value(" b ")), x.attribute("age", x.value(7), Issuer="hr")
    ),
    x.category("resource"),
    x.category("action", x.attribute("ok", x.value(True)), x.attribute("ok", x.value(False))),
)
PREFIXED = GOOD.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns=", "xmlns:x=")
INDENTED = '<?xml version="1.0" encoding="UTF-8"?>\r\n' + GOOD.replace("><", ">\r\n\t<") + "\n"


def declarations(count):
    return "".join(f" xmlns:n{number}='u'" for number in range(count))


def test_values_are_typed_and_filed_by_issuer_too():
    bags = Request.from_xml(GOOD).bags
    assert bags[SUBJECT, "name", x.type_id("string")] == ("Zoë", " b ")
    assert bags[SUBJECT, "age", x.type_id("integer")] == bags[SUBJECT, "age", x.type_id("integer"), "hr"] == (7,)
    assert len(bags) == 4


@pytest.mark.parametrize(
    "data",
    [
        PREFIXED,
        INDENTED,
        "\n" + INDENTED,
        GOOD.encode("utf-8-sig"),
        INDENTED.replace("UTF-8", "UTF-16").encode("utf-16"),
        INDENTED.replace("UTF-8", "UTF-16"),
        INDENTED.replace("UTF-8", "windows-1252").encode("cp1252"),
        GOOD.encode("utf-16-be"),
        ("\ufeff" + INDENTED).encode("utf-8-sig"),
        GOOD.replace("<Request", "<Request" + declarations(252) + f" xmlns:a='{'u' * 1024}'"),
        "<!-- <!DOCTYPE x> --><?style a?>" + GOOD,
        GOOD.replace("Zoë", "Z<!-- c -->o<![CDATA[ë]]>").replace("<Attribute ", "<!-- c --><Attribute "),
        GOOD.replace("Zoë", "Zo&#235;").replace(">7<", ">\n 7\n<"),
    ],
)
def test_the_ways_to_write_a_request_read_alike(data):
    assert Request.from_xml(data).bags == parse_request(GOOD).bags


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "the document is empty"),
        ("{}", "not well-formed XML"),
        (GOOD[:-3], "not well-formed XML"),
        (GOOD.encode("latin-1"), "the bytes are not UTF-8"),
        ("\ud800", "surrogate"),
        (b'<?xml version="1.0" encoding="utf-7"?><a/>', 'the encoding "utf-7" is not supported'),
        ('<!DOCTYPE r [<!ENTITY e SYSTEM "file:///etc/hostname">]>' + GOOD, "a DOCTYPE is not allowed"),
        (("<!-- -->\n<!DOCTYPE r>" + GOOD).encode("utf-16"), "line 2: a DOCTYPE is not allowed"),
        (("\ufeff\ufeff<!DOCTYPE r>" + GOOD).encode(), "a DOCTYPE is not allowed"),
        ("<Request><depth><encoding></x></Request>", "tag mismatch"),
        (GOOD.replace("<Request", "<Request" + declarations(254)), "more than 256 XML attributes"),
        (GOOD.replace("<Attribute ", f"<Attribute xmlns:a='{'u' * 1025}' "), "longer than 1024 bytes"),
        (GOOD.replace(f' xmlns="{NAMESPACE}"', ""), f'has no namespace; write xmlns="{NAMESPACE}"'),
        (x.policy(), "the root element is <Policy>"),
        (x.request(), "has no <Attributes>"),
        (GOOD.replace(">7<", ">seven<"), '"seven"'),
        (GOOD.replace(">7<", "><b>7</b><"), "<AttributeValue> holds an element"),
        (GOOD.replace("Issuer=", "Isuer="), "write Issuer"),
        (GOOD.replace(' AttributeId="age"', ""), "<Attribute> lacks its AttributeId"),
        (GOOD.replace('CombinedDecision="false"', 'CombinedDecision="no"'), 'CombinedDecision is "no"'),
        (GOOD.replace("</Attribute>", "admin</Attribute>"), 'holds the text "admin"'),
        (GOOD.replace("</Request>", "<Extra/></Request>"), "<Extra> is not allowed in <Request>"),
        (x.request(x.category("subject", x.attribute("a"))), "has no <AttributeValue>"),
        (x.request(x.category("subject", "<Content/>")), "<Content> holds 0 elements"),
    ],
)
def test_a_bad_request_is_a_syntax_error_that_says_why(data, message):
    response = Response.from_xml(PERMIT_ALL.decide_xml(data))
    assert (response.decision, response.status.code) == ("Indeterminate", SYNTAX_ERROR)
    assert message in response.status.message


@pytest.mark.parametrize(
    "uri",
    [
        "http://www.w3.org/2001/XMLSchema#Integer",
        "https://www.w3.org/2001/XMLSchema#integer",
        "urn:oasis:names:tc:xacml:1.0:data-type:integer",
        "xs:integer",
    ],
)
def test_a_misspelt_standard_data_type_is_refused_where_an_applications_own_is_kept(uri):
    as_json = Request.from_xml(GOOD).to_json().decode()
    for read, text in ((Request.from_xml, GOOD), (Request.from_json, as_json)):
        with pytest.raises(RequestError, match=f"did you mean {x.type_id('integer')}"):
            read(text.replace(x.type_id("integer"), uri))
        own = read(text.replace(x.type_id("integer"), "urn:example:integer"))
        assert own.bags[SUBJECT, "age", "urn:example:integer"] == ("7",)


SPLICES = [
    *"<>&\"'/= \t\r\n\x00\x0b\x85\ufffe:-xé1",
    *["", "", "]]>", "<!--", "-->", "<![CDATA[", "&amp;", "x:", "true", ' Issuer="a"', ' xmlns="b"', ' xmlns:x="b"'],
    *["</Attribute>", "</Attributes>", "</AttributeValue>", "</Request>", x.value("v"), x.attribute("a", x.value(1))],
    *[x.category("resource"), '<Attributes Category="c"/>', '<Attributes Category="c">', "<Attribute>", "</x>"],
]


def test_the_scanner_keeps_the_order_of_large_bags():
    values = [x.value(f"v{n}") for n in range(3000)]
    attributes = [x.attribute("a", *values[:2000], Issuer="hr"), x.attribute("b", *values), x.attribute("a", *values)]
    text = x.request(x.category("subject", *attributes))
    assert scan(text) == parse_request(text).bags


def test_the_scanner_reads_a_request_alike_whatever_came_before_or_is_read_beside_it(monkeypatch):
    rng, texts, expected = random.Random(1), [], []

    def attribute():
        values = [x.value(rng.choice(["a", 7])) for _ in range(rng.randint(1, 3))]
        return x.attribute(rng.choice("ab"), *values, **rng.choice([{}, {"Issuer": "hr"}]))

    for _ in range(1000):
        names = rng.choices(["subject", "resource", "action"], k=rng.randint(1, 3))
        categories = [x.category(name, *(attribute() for _ in range(rng.randint(1, 2)))) for name in names]
        texts.append(x.request(*categories))
        expected.append(parse_request(texts[-1]).bags if len(set(names)) == len(names) else None)
    assert list(map(scan, texts)) == expected

    monkeypatch.setattr(request_scanner, "_REMEMBERED", 30)
    request_scanner._runs.clear()
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda _: list(map(scan, texts)), range(4))) == [expected] * 4


def test_the_scanner_refuses_what_begins_as_the_last_request_did():
    text = x.request(x.category("subject", x.attribute("a", x.value("ann"))))
    cut_short = [text[:end] for end in range(len(text))]
    for wrong in *cut_short, text + "x", text + "<a/>", text.replace("ann", "]]>"), text.replace("ann", "a<b/>"):
        assert scan(text)
        assert scan(wrong) is None, wrong


@pytest.mark.parametrize("first", ["a", "ë"])
def test_the_scanner_takes_no_control_character_in_a_value_of_several_lines(first):
    text = x.request(x.category("subject", x.attribute("a", x.value(f"{first}\n*"))))
    taken = {code for code in range(0xA0) if scan(text.replace("*", chr(code)))}
    assert taken == {0x0A, *range(0x20, 0x7F)} - set(b"<>&")


def test_what_the_scanner_remembers_is_bounded(monkeypatch):
    monkeypatch.setattr(request_scanner, "_REMEMBERED", 20)
    for first in range(0, 300, 50):
        attributes = [x.attribute(f"a{n}", x.value("v")) for n in range(first, first + 50)]
        assert len(scan(x.request(x.category("subject", *attributes)))) == 50
    kept, waiting = set(), [request_scanner._BEGINNING.follower, *request_scanner._runs.values()]
    for run in waiting:
        if run is not None and run not in kept:
            kept.add(run)
            waiting.append(run.follower)
    assert 0 < len(kept) <= 20


def test_whatever_the_scanner_accepts_the_parser_reads_alike():
    rng = random.Random(1)
    assert all(scan(text) for text in (GOOD, PREFIXED, INDENTED))
    assert scan(x.request(x.category("resource", x.attribute("a", x.value("two\nlines")))))
    accepted = 0
    for _ in range(30_000):
        text = rng.choice([GOOD, PREFIXED, INDENTED])
        edges = [at + step for at, character in enumerate(text) if character in '<>"' for step in (0, 1)]
        for start in sorted(rng.choices(edges, k=rng.choice([1, 1, 2])), reverse=True):
            end = rng.choice([start, start, start + 1, text.find(">", start) + 1 or start])
            text = text[:start] + rng.choice(SPLICES) + text[end:]
        if (bags := scan(text.encode())) is not None:
            accepted += 1
            try:
                request = parse_request(text.encode())
            except RequestError as error:
                pytest.fail(f"{error}: {text!r}")
            assert (request.bags, request.parts, request.returned) == (bags, (), ()), text
    assert accepted > 1000
