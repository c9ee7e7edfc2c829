"""Policies, requests and responses for the tests of `xacml test`."""

import json

from xacml.language.identifiers import NAMESPACE, SUBJECT_ID, XACML_1
from xacml_text import attribute, category, element, match, policy, request, rule, value

ALICE_ONLY = policy(
    rule("Permit", match("subject.id", "alice"), id="alice"), rule("Deny", id="rest"), by="first-applicable"
)
NOBODY = policy(rule("Deny"), id="nobody")
INVALID = policy(rule(when=value(1)), id="invalid")


def asking(subject):
    return request(category("subject", attribute(SUBJECT_ID, value(subject))))


def asking_in_json(subject):
    return json.dumps({"Request": {"AccessSubject": {"Attribute": [{"AttributeId": SUBJECT_ID, "Value": subject}]}}})


def result(decision, *inside, status=None, **fields):
    code = element("Status", element("StatusCode", Value=f"{XACML_1}status:{status}")) if status else ""
    return element("Result", element("Decision", decision), code, *inside, **fields)


def response(*results):
    return element("Response", *results, xmlns=NAMESPACE)


def answer(decision, status=None):
    return response(result(decision, status=status))


def answer_in_json(decision):
    return json.dumps({"Response": [{"Decision": decision}]})


def case(name, subject="alice", decision="Permit", more=""):
    return f'[[case]]\nname = "{name}"\nsubject = "{subject}"\ndecision = "{decision}"\n{more}\n'


def script(*steps, name="script", more=""):
    """A case that begins at noon, in which alice asks for a film. Each step is what goes inside its braces."""
    listed = ", ".join(f"{{ {step} }}" for step in steps)
    usual = 'subject = "alice"\nresource = "film"\ntime = 2030-05-06T12:00:00Z'
    return f'[[case]]\nname = "{name}"\n{usual}\n{more}\nstep = [{listed}]\n'
