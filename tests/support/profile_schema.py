"""Derives ucon-profile/ucon-policy.xsd from the XACML 3.0 schema. Run this file after changing that one.

XSD 1.0 cannot add attributes to another schema's elements, and no relative path leads from one folder to the other in
both a checkout and a wheel. So the part that describes policies is carried over.
"""

from lxml import etree
from xacml import profile, schemas

XS = "{http://www.w3.org/2001/XMLSchema}"
MARKED = ("Condition", "AttributeDesignator", "ObligationExpression")
HEADER = """<?xml version="1.0" encoding="UTF-8"?>
<!--
  XACML 3.0 policies with the marks of the usage-control profile, which are in marks.xsd.
  Generated from xacml-3.0.xsd by tests/support/profile_schema.py. Do not edit it.
-->
"""


def _needed(schema):
    """The components that a PolicySet can lead to."""
    names, needed = {"x:PolicySet"}, []
    while more := [
        each
        for each in schema
        if each not in needed and {f"x:{each.get('name')}", each.get("substitutionGroup")} & names
    ]:
        needed += more
        names.update(name for each in more for name in each.xpath(".//@ref | .//@type | .//@base"))
    return needed


def derived():
    schema = etree.parse(schemas.schema_path(), etree.XMLParser(remove_comments=True, remove_blank_text=True)).getroot()
    needed = _needed(schema)
    schema[:] = [etree.Element(XS + "include", schemaLocation="marks.xsd"), *filter(needed.__contains__, schema)]
    for name in MARKED:
        content = schema.find(f"{XS}element[@name='{name}']/{XS}complexType")
        etree.SubElement(content, XS + "attributeGroup", ref=f"x:{name}-marks")
    schema.text = "\n  "
    for component in schema:
        component.tail = "\n  " if component.getnext() is not None else "\n"
    return HEADER + etree.tostring(schema, encoding="unicode") + "\n"


if __name__ == "__main__":
    profile.schema_path().write_text(derived())
