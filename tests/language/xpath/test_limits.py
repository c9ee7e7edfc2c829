"""Paths and content that would take hours or gigabytes. They are decided in a process that has neither."""

import json
import subprocess
import sys
from xml.sax.saxutils import escape

import pytest
from paths import path, texts
from xacml.language.errors import LimitError
from xacml.language.identifiers import MULTIPLE_SELECTORS, RESOURCE
from xacml.language.limits import PATH_DEPTH, PATH_LENGTH
from xacml.language.xpath import path_problem
from xacml_text import attribute, category, element, policy, request, rule, type_id

CAPPED = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (45, 45))
from xacml.language import Request, limits
from xacml.pdp import PDP
from xacml.pdp.context import DecisionContext

# A tenth of the usual limit stops the same loops sooner.
DecisionContext.work_left = limits.WORK // 10
policy, requests = json.load(sys.stdin)
pdp = PDP.from_xml(policy)
for name, text in requests.items():
    response = pdp.decide(Request.from_xml(text))
    print(json.dumps([name, response.decision, response.status.message]), flush=True)
"""

WIDE = f"<a xmlns=''>{'<b>x</b>' * 2000}</a>"
LONG = f"<a xmlns=''>{'a' * 100_000}</a>"
WORK, STRING, DIGITS = "units of work", "a string of more than", "more than 1000 digits"


def doubling(start, step):
    """A value that is worked out from the one before, 40 times over."""
    names = ", ".join(f"$v{n + 1} in {step.format(f'$v{n}')}" for n in range(40))
    return f"/*[for $v0 in {start}, {names} return false()]"


HOSTILE = {
    "range": ("/*[count(1 to 100000000)]", WIDE, WORK),
    "constant range": ("1 to 100000000000", WIDE, WORK),
    "nested predicates": ("//*[//*[//*[//*[//*]]]]", WIDE, WORK),
    "axes": ("//b/following::*/preceding::*/following::*", WIDE, WORK),
    "siblings": ("//b[following-sibling::z or preceding-sibling::z]", WIDE, WORK),
    "loops": ("/*[some $a in //b, $b in //b, $c in //b satisfies false()]", WIDE, WORK),
    "comparisons": ("//b[//b != //b]", WIDE, WORK),
    "typed comparisons": ("/*[(1 to 9000) = (10000 to 19000)]", WIDE, WORK),
    "string values": ("//b[string(/) = 'y']", WIDE, WORK),
    "distinct values": ("/*[count(distinct-values(1 to 20000))]", WIDE, WORK),
    "deep equality": ("//b[deep-equal(/, /)]", WIDE, WORK),
    "doubled strings": (doubling("'ab'", "concat({0}, {0})"), WIDE, WORK),
    "one long string": (f"/*[for $s in string(.) return concat({'$s, ' * 50}$s)]", LONG, STRING),
    "joined strings": ("/*[string-join(for $n in 1 to 1000 return 'a', string(.))]", LONG, STRING),
    "kept strings": ("/*[count(for $n in 1 to 20000 return upper-case(.))]", LONG, WORK),
    "replacements": ("/*[replace(., 'a', .)]", LONG, WORK),
    "squared numbers": (doubling("99", "{0} * {0}"), WIDE, DIGITS),
    "rounding": ("/*[round-half-to-even(1, -999999999)]", WIDE, "rounds to more than"),
    "normalising": ("/*[normalize-unicode(.)]", "<a>" + "\u0301\u0316" * 200_000 + "</a>", WORK),
    "rescanning": ("/*[tokenize(., 'a*b|a')]", LONG, WORK),
    "many patterns": ("/*[(1 to 9000)[matches('a', concat('b+', string(.)))]]", WIDE, WORK),
    "counted patterns": ("/*[matches(., '((a{999}){999}){999}')]", LONG, "too large"),
    "back-references": (r"/*[matches(., '(a*)*\1b')]", LONG, "back-reference"),
    "backtracking in matches": ("/*[matches(substring(., 1, 5000), '^(a+)+b')]", LONG, "selects no node"),
    "backtracking in replace": ("/*[not(replace(substring(., 1, 5000), '(a|aa)+b', ''))]", LONG, "selects no node"),
    "backtracking in tokenize": ("/*[tokenize(substring(., 1, 5000), '(a*)*b')[2]]", LONG, "selects no node"),
    "long path": ("/*" * 1_000_000, WIDE, "longer than"),
    "parentheses": ("(" * 2000 + "/*" + ")" * 2000, WIDE, "nested more than"),
    "comments": ("(:" * 1000 + "/*" + ":)" * 1000, WIDE, "is not valid"),
    "many nodes": ("/*", f"<a xmlns=''>{'<b/>' * 100_000}</a>", WORK),
    "many attributes": ("//@*", "<a>" + ("<b" + "".join(f" a{n}=''" for n in range(250)) + "/>") * 1000 + "</a>", WORK),
    "long namespace": ("/*", f"<a xmlns='urn:{'n' * 1000}'>{'<b/>' * 20_000}</a>", WORK),
    "many namespaces": (
        "//namespace::*",
        "<a" + "".join(f" xmlns:n{n}='urn:n'" for n in range(250)) + f">{'<b/>' * 20_000}</a>",
        WORK,
    ),
}


def selecting(text, content):
    value = element("AttributeValue", escape(text), DataType=type_id("xpathExpression"), XPathCategory=RESOURCE)
    return request(category("resource", element("Content", content), attribute(MULTIPLE_SELECTORS[0], value)))


@pytest.fixture(scope="module")
def answers():
    requests = {name: selecting(text, content) for name, (text, content, _) in HOSTILE.items()}
    given = json.dumps([policy(rule()), requests])
    done = subprocess.run(
        [sys.executable, "-P", "-c", CAPPED], input=given, capture_output=True, text=True, timeout=300
    )
    return {name: answer for name, *answer in map(json.loads, done.stdout.splitlines())}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_path_is_stopped_and_told_why(answers, name):
    decision, message = answers[name]
    assert decision == "Indeterminate"
    assert HOSTILE[name][2] in message


def test_paths_up_to_the_limits_work():
    longest = "//note[. != '']".replace("''", repr("a" * (PATH_LENGTH - 15)))
    deepest = "//note" + "/." * (PATH_DEPTH - 2)
    assert (len(longest), texts(longest), texts(deepest)) == (PATH_LENGTH, ["ok"], ["ok"])
    assert "longer than" in path_problem(path(longest + "[1]"))
    with pytest.raises(LimitError, match="nested more than"):
        texts(deepest + "/.")


def test_a_large_document_can_be_searched():
    content = "<a>" + "".join(f"<r id='{n}'><name>n{n}</name><age>{n % 90}</age></r>" for n in range(20_000)) + "</a>"
    assert texts("//r[@id = 12345]/name", content=content) == ["n12345"]
