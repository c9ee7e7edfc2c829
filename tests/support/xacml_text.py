"""Short ways to write XACML in tests."""

from xml.sax.saxutils import escape, quoteattr

from xacml.language.datatypes import datatype_named
from xacml.language.functions import FUNCTIONS
from xacml.language.identifiers import NAMESPACE, short
from xacml.language.shorthand import attribute_named, category_named
from xacml.pdp.combining import POLICY_ALGORITHMS, RULE_ALGORITHMS

_FUNCTIONS = {short(uri): uri for uri in sorted(FUNCTIONS)}


def _fields(fields):
    return "".join(f" {name}={quoteattr(str(text))}" for name, text in fields.items() if text is not None)


def element(name, *inside, **fields):
    return f"<{name}{_fields(fields)}>{''.join(inside)}</{name}>"


def type_id(name):
    return known.id if (known := datatype_named(name)) else name


def function_id(name):
    return _FUNCTIONS.get(name, name)


def value(content, datatype=None):
    datatype = datatype or {bool: "boolean", int: "integer", float: "double", str: "string"}[type(content)]
    text = str(content).lower() if isinstance(content, bool) else str(content)
    return element("AttributeValue", escape(text), DataType=type_id(datatype))


def names(dotted):
    """The category and the attribute id for a name such as "subject.role"."""
    category, _, name = dotted.partition(".")
    return category_named(category), attribute_named(category_named(category), name)


def bag(dotted, datatype="string", must=False, **fields):
    category, name = names(dotted)
    usual = {"Category": category, "AttributeId": name, "DataType": type_id(datatype)}
    return element("AttributeDesignator", **usual, MustBePresent=str(must).lower(), **fields)


def call(function, *arguments):
    return element("Apply", *arguments, FunctionId=function_id(function))


def function(name):
    return element("Function", FunctionId=function_id(name))


def one(dotted, datatype="string", must=True, **fields):
    return call(f"{datatype}-one-and-only", bag(dotted, datatype, must, **fields))


def variable(name, expression=None):
    """A definition, or without an expression a reference."""
    if expression is None:
        return element("VariableReference", VariableId=name)
    return element("VariableDefinition", expression, VariableId=name)


def match(dotted, content, datatype="string", by=None, must=False, **fields):
    parts = value(content, datatype), bag(dotted, datatype, must, **fields)
    return element("Match", *parts, MatchId=function_id(by or f"{datatype}-equal"))


def any_of(*alternatives):
    return element("AnyOf", *(element("AllOf", alternative) for alternative in alternatives))


def target(*parts):
    """Each part is an AnyOf, or a Match that stands alone in one."""
    return element("Target", *(part if part.startswith("<AnyOf") else any_of(part) for part in parts))


def assign(name, expression, **fields):
    return element("AttributeAssignmentExpression", expression, AttributeId=name, **fields)


def obligation(name, *assignments, on="Permit", **fields):
    return element("ObligationExpression", *assignments, ObligationId=name, FulfillOn=on, **fields)


def advice(name, *assignments, on="Permit"):
    return element("AdviceExpression", *assignments, AdviceId=name, AppliesTo=on)


def _notices(notices):
    kinds = {kind: [n for n in notices if n.startswith(f"<{kind}")] for kind in ("Obligation", "Advice")}
    return "".join(element(f"{kind}Expressions", *found) for kind, found in kinds.items() if found)


def rule(effect="Permit", *matches, when=None, id=None, notices=()):
    parts = [target(*matches) if matches else "", element("Condition", when) if when else "", _notices(notices)]
    return element("Rule", *parts, RuleId=id or f"rule-{abs(hash((effect, *parts)))}", Effect=effect)


def _algorithm(name, table):
    return next((uri for uri in table if short(uri) == name), name)


def policy(*children, id="policy", by="deny-overrides", on=(), notices=(), version="1.0", **fields):
    usual = {"PolicyId": id, "Version": version, "RuleCombiningAlgId": _algorithm(by, RULE_ALGORITHMS)}
    return element("Policy", target(*on), *children, _notices(notices), xmlns=NAMESPACE, **usual, **fields)


def policy_set(*children, id="set", by="deny-overrides", on=(), notices=(), version="1.0"):
    usual = {"PolicySetId": id, "Version": version, "PolicyCombiningAlgId": _algorithm(by, POLICY_ALGORITHMS)}
    return element("PolicySet", target(*on), *children, _notices(notices), xmlns=NAMESPACE, **usual)


def reference(name, is_set=False, **versions):
    return element("PolicySetIdReference" if is_set else "PolicyIdReference", name, **versions)


def attribute(name, *values, returned=False, **fields):
    return element("Attribute", *values, AttributeId=name, IncludeInResult=str(returned).lower(), **fields)


def category(name, *inside, **fields):
    return element("Attributes", *inside, Category=category_named(name), **fields)


def request(*inside, policy_ids=False, combined=False):
    flags = {"ReturnPolicyIdList": str(policy_ids).lower(), "CombinedDecision": str(combined).lower()}
    return element("Request", *inside, xmlns=NAMESPACE, **flags)


TRUE, FALSE = value(True), value(False)
FAILS = call("integer-equal", call("integer-divide", value(1), value(0)), value(1))

UCON = {"xmlns:ucon": "urn:xacml-ucon:1.0"}


def marked(mark, *matches, effect="Permit", name="rule", **more):
    """A rule with a mark such as "pre-authorization"."""
    return rule(effect, *matches, id=f"urn:oasis:names:tc:xacml:3.0:{mark}:{name}", **more)


def stored(dotted, default=0, datatype="integer"):
    """The one value of a mutable attribute."""
    return one(dotted, datatype, **UCON, **{"ucon:Default": default})


def fact(name, datatype="integer"):
    return one(f"session.urn:xacml-ucon:session:{name}", datatype)


def phased(name, phase, *assignments, interval=None, expires=None):
    marks = {"Fulfill-phase": f"{phase}-access", "ucon:Interval": interval, "ucon:Expires": expires}
    return obligation(name, *assignments, **UCON, **marks)


def update(phase, dotted, expression, operation="set", **timing):
    category, name = names(dotted)
    return phased(f"urn:xacml-ucon:update:{operation}", phase, assign(name, expression, Category=category), **timing)


def change(phase, dotted, by, default=0, **timing):
    return update(phase, dotted, call("integer-add", stored(dotted, default), value(by)), **timing)


def compare(left, relation, right, datatype="integer"):
    name = {
        "<": "less-than",
        "<=": "less-than-or-equal",
        "==": "equal",
        ">=": "greater-than-or-equal",
        ">": "greater-than",
    }
    return call(
        f"{datatype}-{name[relation]}", *(side if isinstance(side, str) else value(side) for side in (left, right))
    )
