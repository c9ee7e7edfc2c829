"""Short ways to write XACML 1.x and 2.0 in tests."""

from xacml.language.identifiers import XACML_1
from xacml.language.xml.namespaces import LEGACY_CONTEXTS, LEGACY_POLICIES
from xacml_text import element, function_id, names, type_id, value

POLICY_2, _, POLICY_1 = LEGACY_POLICIES
CONTEXT_2, _, CONTEXT_1 = LEGACY_CONTEXTS
MD = "urn:example:records"
RECORD = f'<md:record xmlns:md="{MD}"><md:name>Bart</md:name><md:age unit="years">10</md:age></md:record>'
IN_CONTENT = "c:Resource/c:ResourceContent"


def designator(dotted, datatype="string", **fields):
    kind = dotted.partition(".")[0].title()
    return element(f"{kind}AttributeDesignator", AttributeId=names(dotted)[1], DataType=type_id(datatype), **fields)


def selector(path, datatype="string", **fields):
    return element("AttributeSelector", RequestContextPath=path, DataType=type_id(datatype), **fields)


def section(kind, content, attribute, by="string-equal"):
    match = element(f"{kind}Match", value(content), attribute, MatchId=function_id(by))
    return element(f"{kind}s", element(kind, match))


def old_call(name, *arguments):
    return element("Apply", *arguments, FunctionId=f"{XACML_1}function:{name}")


def rule(*sections, when=None, effect="Permit", inside=""):
    condition = element("Condition", when) if when else ""
    return element("Rule", element("Target", *sections), condition, inside, RuleId=effect, Effect=effect)


def policy(*children, namespace=POLICY_2, before=""):
    prefixes = {"xmlns": namespace, "xmlns:md": MD, "xmlns:c": namespace.replace(":policy", ":context")}
    algorithm = XACML_1 + "rule-combining-algorithm:deny-overrides"
    return element("Policy", before, "<Target/>", *children, **prefixes, PolicyId="old", RuleCombiningAlgId=algorithm)


def attribute(dotted, *texts, datatype="string", **fields):
    values = (element("AttributeValue", text) for text in texts)
    return element("Attribute", *values, AttributeId=names(dotted)[1], DataType=type_id(datatype), **fields)


def resource(name, content=None):
    holder = "" if content is None else element("ResourceContent", content)
    return element("Resource", holder, attribute("resource.id", name))


def request(*parts, namespace=CONTEXT_2):
    """Whichever of the subject, the resource and the action is not among the parts is empty."""
    given = "".join(parts)
    empty = (f"<{name}/>" for name in ("Subject", "Resource", "Action") if f"<{name}" not in given)
    return element("Request", given, *empty, xmlns=namespace)
