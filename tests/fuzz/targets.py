"""What the fuzzer holds the readers to. Each target takes any bytes, and raises only if it has found a fault.

It returns whether the input was accepted.
"""

import re
from datetime import UTC, datetime

import xacml_text as x
from applying import Meter, apply
from paths import path, with_content
from xacml.language import EvaluationError, ManualClock, PolicyError, Request, RequestError, Response
from xacml.language.datatypes import datatype_named
from xacml.language.errors import LimitError
from xacml.language.functions.characters import UNICODE
from xacml.language.functions.patterns import automaton
from xacml.language.identifiers import XPATH_1, XPATH_2
from xacml.language.json.plain import plain_bags
from xacml.language.json.request_reader import read_any_request
from xacml.language.xml.policy_writer import write_policy
from xacml.language.xml.request_reader import parse_request
from xacml.language.xml.request_scanner import scan
from xacml.language.xpath import individual_paths
from xacml.language.xpath.evaluation import nodes_of
from xacml.language.xpath.nodes import document_order
from xacml.pdp import PDP

from . import seeds

# How the engine reports an exception that nobody meant it to have.
UNEXPECTED = re.compile(r"the PDP failed|[\w-]+ failed: ")
CLOCK = ManualClock(datetime(2030, 5, 6, 9, tzinfo=UTC))
REQUESTS = [Request.from_xml(text) for text in seeds.XML_REQUESTS]
DECIDER = PDP.from_xml(
    x.policy_set(seeds.TYPED_POLICY, seeds.XPATH_POLICY, by="permit-overrides"), seeds.LEGACY_POLICY, clock=CLOCK
)


def _decided(pdp, request):
    """The response, once the plain evaluator has agreed with it and it has been written in both forms."""
    response = pdp.decide(request)
    for result in response.results:
        assert not UNEXPECTED.match(result.status.message)
        assert result.status.code.endswith(":ok") == (result.decision != "Indeterminate")
    plain = pdp.explain(request).response
    if "units of work" not in response.status.message + plain.status.message:
        assert response.to_json() == plain.to_json()
    assert Response.from_xml(response.to_xml()).decision == Response.from_json(response.to_json()).decision
    return response


def policy(data):
    """A policy is refused with reasons. Or else both evaluators decide it alike, and so they do once it is written."""

    def load(document):
        pdp = PDP.from_xml(document, seeds.TYPED_POLICY.replace('"1.0"', '"1.1"'), root=root, clock=CLOCK)
        return [_decided(pdp, request).decision for request in REQUESTS]

    try:
        [loaded] = PDP.from_xml(data, allow_unresolved=True).policies
        root = loaded.id
        decisions = load(data)
    except PolicyError as error:
        assert error.problems
        assert all(str(problem).isprintable() for problem in error.problems)
        return False
    assert load(write_policy(loaded)) == decisions
    return True


def _request(data, short_cut, read_in_full):
    bags = short_cut(data)
    try:
        request = read_in_full(data)
    except (RequestError, ValueError) as error:
        assert bags is None
        # The JSON reader's caller turns a ValueError into a RequestError.
        assert isinstance(error, RequestError) or (type(error) is ValueError and read_in_full is read_any_request)
        return False
    if bags is not None:
        assert _everything(Request.of(bags)) == _everything(request)
    _decided(DECIDER, request)
    return True


def _everything(request):
    # By their text, so that 1, 1.0 and true differ, and NaN does not.
    flags = request.return_policy_ids, request.combined_decision, request.selects_content, request.namespace
    return repr(sorted(request.bags.items())), request.parts, request.returned, dict(request.contents), flags


def xml_request(data):
    """Whatever the scanner accepts, the parser reads alike. Whatever that reads is decided."""
    accepted = _request(data, scan, parse_request)
    assert accepted or Response.from_xml(DECIDER.decide_xml(data)).decision == "Indeterminate"
    return accepted


def json_request(data):
    """The same for the JSON short cut."""
    accepted = _request(data, plain_bags, read_any_request)
    assert accepted or Response.from_json(DECIDER.decide_json(data)).decision == "Indeterminate"
    return accepted


def value(data):
    """In each data type, text is refused or gives a value that is written as text of an equal value."""
    text, accepted = data.decode(errors="replace"), 0
    for name in seeds.VALUES:
        datatype = datatype_named(name)
        try:
            first = datatype.parse(text)
        except ValueError as error:
            assert str(error).isprintable()
            continue
        second = datatype.parse(datatype.format(first))
        assert apply(f"{name}-equal", first, second) if name == "double" else len({first, second}) == 1
        accepted += 1
    return accepted > 2  # Any text is a string and an anyURI.


def pattern(data):
    """The first line is a pattern. Its short cuts, and its form that keeps groups, find a match in the same texts."""
    written, _, text = data.decode(errors="replace").partition("\n")
    try:
        found = apply("string-regexp-match", written, text)
        for flags in (None, ""):
            assert bool(automaton(written, UNICODE, Meter().spend, flags).regexp.search(text.encode())) == found
    except (EvaluationError, LimitError):
        return False
    return True


def xpath(data):
    """A path is Indeterminate or selects nodes, and then the path that names each of those selects it alone."""

    def places(expression):
        return [document_order(node) for node in nodes_of(expression, with_content(seeds.CONTENT, CLOCK))]

    accepted = False
    for version in (XPATH_1, XPATH_2):
        expression = path(data.decode(errors="replace"), version)
        try:
            selected = places(expression)[:3]
        except (EvaluationError, LimitError):
            continue
        try:
            singles = individual_paths(expression, with_content(seeds.CONTENT, CLOCK))[:3]
            assert [places(each) for each in singles] == [[place] for place in selected]
        except LimitError:
            continue
        accepted = True
    return accepted


def response(data):
    """A response is refused, or is read as one that can be written and read again."""
    read = Response.from_json if data.lstrip().startswith(b"{") else Response.from_xml
    try:
        first = read(data)
    except ValueError:
        return False
    for second in (Response.from_xml(first.to_xml()), Response.from_json(first.to_json())):
        assert [result.decision for result in second.results] == [result.decision for result in first.results]
    return True


TARGETS = {
    "policy": policy,
    "xml-request": xml_request,
    "json-request": json_request,
    "value": value,
    "pattern": pattern,
    "xpath": xpath,
    "response": response,
}
