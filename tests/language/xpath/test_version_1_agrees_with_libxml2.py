"""lxml's own XPath is the reference, although the engine cannot use it: it has no limit on work."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from paths import MD, RECORDS, holds, path, texts, with_content
from xacml.language.identifiers import XPATH_1, XPATH_2
from xacml.language.xpath.evaluation import evaluate

TREE = etree.fromstring(RECORDS).getroottree()
AXES = "child descendant descendant-or-self self parent ancestor ancestor-or-self following-sibling preceding-sibling"
NAMES = ["*", "*", "md:*", "md:record", "md:age", "note"]
TESTS = st.sampled_from([*NAMES, "node()", "node()", "text()", "comment()", "processing-instruction()"])
FIRST_STEPS = st.builds("{}::{}".format, st.sampled_from([*AXES.split(), "following", "preceding"]), TESTS) | TESTS
POSITIONS = st.sampled_from(["", "", "[1]", "[2]", "[last()]", "[position() > 1]", "[*][1]", "[not(md:age)]"])
STEPS = st.builds("{}{}".format, FIRST_STEPS, POSITIONS) | st.sampled_from([".", ".."])
JOINED = st.lists(st.builds("{}{}".format, st.sampled_from(["/", "//"]), STEPS), min_size=1, max_size=3).map("".join)
PATHS = st.builds("{}{}".format, JOINED, st.sampled_from(["", "", "/@*", "//@ward", "/@*/..", "/@*/ancestor::*[2]"]))
NODES = PATHS | st.builds(
    "({} | {}){}".format, PATHS, PATHS, st.sampled_from(["", "[2]", "/*", "[position() = last()]/.."])
)

ATOMS = st.sampled_from(
    [
        *("0", "1", "2.5", "10", "39", "(-1.5)", "(0 div 0)", "(1 div 0)", "true()", "false()"),
        *("''", "'10'", "' 39 '", "'Homer'", "'o'", "'a  b'", "'icu'"),
        *("//md:age", "//@ward", "//md:name", "//nothing", "//md:record[2]/md:age", "(.)", "count(//*)"),
    ]
)
UNARY = ["not", "boolean", "number", "string", "string-length", "normalize-space", "floor", "ceiling", "round"]
BINARY = ["concat", "contains", "starts-with", "substring-before", "substring-after", "substring"]
OPERATORS = ["=", "!=", "<", "<=", ">", ">=", "+", "-", "*", "div", "mod", "and", "or"]


def compounds(parts):
    return (
        st.builds("{}({})".format, st.sampled_from(UNARY), parts)
        | st.builds("{}({}, {})".format, st.sampled_from(BINARY), parts, parts)
        | st.builds("{}({}, {}, {})".format, st.sampled_from(["substring", "translate"]), parts, parts, parts)
        # libxml2 prints only 15 digits of a number, where the standard asks for all that it has.
        | st.builds("({} {} {})".format, parts, st.sampled_from([o for o in OPERATORS if o != "div"]), parts)
        | st.builds("floor({} div {})".format, parts, parts)
    )


def reference(text):
    return TREE.xpath(text, namespaces={"md": MD})


@settings(derandomize=True, max_examples=200, deadline=None)
@given(NODES)
def test_paths_select_the_same_nodes_in_the_same_order(text):
    # lxml cannot return the document node, so each is told by its name and text. libxml2's short cut for (a | b)[1]
    # can pick the wrong node, so positions are spelt out.
    expected = [
        (reference(f"local-name(({text})[position() = {n}])"), reference(f"string(({text})[position() = {n}])"))
        for n in range(1, int(reference(f"count({text})")) + 1)
    ]
    for version in XPATH_1, XPATH_2:
        assert [(node.local_name, node.text()) for node in evaluate(path(text, version), with_content())] == expected


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.recursive(ATOMS, compounds, max_leaves=5))
def test_operators_and_functions_give_the_same_values(text):
    assert holds(f'string({text}) = "{reference(f"string({text})")}"', XPATH_1)


@pytest.mark.parametrize(
    "condition",
    [
        "//md:age = 39",
        "//@ward = 3",
        "//@ward > 2",
        "not(//nothing = //nothing) and not(//nothing != 1) and //nothing = false()",
        "sum(//md:age) = 49",
        "string(sum(//@ward)) = 'NaN'",
        "name(*) = 'md:record' and local-name() = 'records' and namespace-uri(//note) = ''",
        "name(//note/@*) = 'md:by' and name(@*) = 'xml:lang' and name(//processing-instruction()) = 'audit'",
        "id('r2 r9')/md:name = 'Homer' and count(id(//@xml:id)) = 2",
        "//note[lang('EN')] and //@ward[lang('en-gb')] and not(lang('e'))",
        f"namespace::md = '{MD}' and count(//note/namespace::*) = 2",
        "//processing-instruction('audit') = 'on' and comment() = 'two patients'",
        "substring('12345', 1.5, 2.6) = '234' and substring('12345', -42, 1 div 0) = '12345'",
        "translate('--aaa--', 'aba-', 'ABC') = 'AAA'",
        "5 mod -2 = 1 and -5 mod 2 = -1 and round(-2.5) = -2 and round(2.5) = 3",
    ],
)
def test_the_standards_examples_hold_in_both(condition):
    assert reference(f"boolean(/*[{condition}])")
    assert holds(condition, XPATH_1)
    assert not holds(f"not({condition})", XPATH_1)


def test_what_follows_an_attribute_starts_with_its_elements_children():
    assert texts("//md:record[2]/@ward/following::*[1]") == ["Homer"]
    assert texts("//md:record[2]/@ward/preceding::*[1]") == ["2014-04-01"]
    assert texts("//@ward/following-sibling::node()") == []


def test_numbers_are_written_in_full_and_read_without_an_exponent():
    assert holds("string(1000000 * 1000000 * 1000000000) = '1000000000000000000000'", XPATH_1)
    assert holds("string(1 div 3) = '0.3333333333333333' and string(number('1e3')) = 'NaN'", XPATH_1)
