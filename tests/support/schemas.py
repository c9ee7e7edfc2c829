"""Validators: the official OASIS schemas (mark their tests `needs_suites`) and our own."""

from functools import cache

from lxml import etree
from suites import SUITES
from xacml.schemas import schema_path

OFFICIAL = SUITES / "schemas"


class LocalXmlSchema(etree.Resolver):
    """The official 3.0 schema imports xml.xsd by its URL."""

    def resolve(self, url, public_id, context):
        if url == "http://www.w3.org/2001/xml.xsd":
            return self.resolve_filename(str(OFFICIAL / "xml.xsd"), context)
        return None


def official(name):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(LocalXmlSchema())
    return etree.XMLSchema(etree.parse(OFFICIAL / name, parser))


@cache
def official_3():
    return official("xacml-core-v3-schema-wd-17.xsd")


@cache
def official_2_context():
    return official("access_control-xacml-2.0-context-schema-os.xsd")


@cache
def ours():
    return etree.XMLSchema(file=str(schema_path()))
