"""Evaluates paths in a real decision's context."""

from xacml.language.datatypes import STRING
from xacml.language.datatypes.paths import XPathExpression
from xacml.language.expressions import Selector
from xacml.language.identifiers import RESOURCE
from xacml.language.request import Request
from xacml.language.sources import SystemClock
from xacml.language.xml.parsing import parse
from xacml.language.xpath import select
from xacml.pdp import PDP
from xacml.pdp.context import DecisionContext
from xacml_text import policy, rule

MD = "urn:example:records"
RECORDS = f"""<md:records xmlns:md="{MD}" xml:lang="en-GB"><!--two patients--><md:record xml:id="r1" ward="3">\
<md:name>Bart <md:nick>B</md:nick> Simpson</md:name><md:age>10</md:age><md:born>2014-04-01</md:born></md:record>\
<?audit on?><md:record xml:id="r2" ward="icu"><md:name>Homer</md:name><md:age> 39 </md:age>\
<md:born>1985-05-12</md:born><note md:by="lisa">ok</note></md:record></md:records>"""


def path(text, version=None, category=RESOURCE):
    return XPathExpression(text, category, (("md", MD),), version)


def context_of(request, clock=None):
    return DecisionContext(request, PDP.from_xml(policy(rule()), clock=clock or SystemClock())._setting)


def with_content(content=RECORDS, clock=None, **attributes):
    return context_of(Request(resource=attributes).replace(contents={RESOURCE: parse(content)}), clock)


def texts(text, version=None, content=RECORDS):
    return list(select(Selector(path(text, version), STRING), with_content(content)))


def holds(condition, version):
    return bool(texts(f"/*[boolean({condition})]", version))
