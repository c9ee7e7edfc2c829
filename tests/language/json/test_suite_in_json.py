"""The OASIS 3.0 suite's requests, turned into JSON, mean what they do in XML."""

import json

import pytest
from lxml import etree
from response_samples import facts
from suites import SUITES, needs_suites
from xacml.language.errors import PolicyError, RequestError
from xacml.language.request import Request
from xacml.language.response import Response
from xacml.pdp import PDP

pytestmark = needs_suites

SUITE = SUITES / "oasis-3.0"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


def to_json(path):
    root = etree.parse(path, etree.XMLParser(remove_comments=True)).getroot()
    request = {name: root.get(name) == "true" for name in ("ReturnPolicyIdList", "CombinedDecision")}
    request["Category"] = [category(element) for element in root.iterfind("{*}Attributes")]
    if version := root.findtext("{*}RequestDefaults/{*}XPathVersion"):
        request["XPathVersion"] = version
    if references := root.findall("{*}MultiRequests/{*}RequestReference"):
        request["MultiRequests"] = {
            "RequestReference": [{"ReferenceId": [link.get("ReferenceId") for link in one]} for one in references]
        }
    return json.dumps({"Request": request})


def category(element):
    members = {"CategoryId": element.get("Category")}
    members["Attribute"] = [attribute(value) for value in element.iterfind("{*}Attribute/{*}AttributeValue")]
    if XML_ID in element.attrib:
        members["Id"] = element.get(XML_ID)
    for content in element.iterfind("{*}Content/*"):
        members["Content"] = etree.tostring(content, encoding="unicode", with_tail=False)
    return members


def attribute(element):
    members = dict(element.getparent().attrib, DataType=element.get("DataType"), Value=element.text or "")
    members["IncludeInResult"] = members["IncludeInResult"] == "true"
    if "XPathCategory" in element.attrib:
        namespaces = [{"Prefix": prefix, "Namespace": uri} for prefix, uri in element.nsmap.items() if prefix]
        members["Value"] = {"XPath": element.text, "XPathCategory": element.get("XPathCategory")}
        members["Value"]["Namespaces"] = namespaces
    elif members["DataType"].endswith(("#integer", "#boolean")):
        members["Value"] = json.loads(element.text)
    return members


def pdp_for(path):
    """The case's policies, or None where they are wrong on purpose."""
    policies = sorted(path.parent.glob(path.name.replace("Request.xml", "Policy*.xml")))
    try:
        return PDP.load(*policies, allow_unresolved=True)
    except PolicyError:
        return None


def test_every_request_decides_as_its_xml_does():
    paths = sorted(SUITE.rglob("*Request.xml"))
    assert len(paths) == 559
    decided = 0
    for path in paths:
        try:
            request = Request.from_xml(path.read_bytes())
        except RequestError:
            with pytest.raises(RequestError):
                Request.from_json(to_json(path))
            continue
        assert repr(Request.from_json(to_json(path))) == repr(request), path.name
        if pdp := pdp_for(path):
            from_json = Response.from_json(pdp.decide_json(to_json(path)))
            assert facts(from_json) == facts(Response.from_xml(pdp.decide(request).to_xml())), path.name
            decided += 1
    assert decided > 540


@pytest.mark.parametrize("case", ["IIA022", "IIIE303"])
def test_the_suites_json_responses_are_ours(case):
    path = SUITE / f"{case}Request.xml"
    expected = Response.from_json((SUITE / f"{case}Response.json").read_bytes())
    ours = pdp_for(path).decide_json(to_json(path))
    # IIA022's expected response leaves out a prefix that its request declares and its path uses.
    ours = ours.replace(b'{"Prefix":"md","Namespace":"http://www.medico.com/schemas/record"},', b"")
    assert facts(Response.from_json(ours)) == facts(expected)
