import subprocess
import sys

import pytest
from paths import MD, RECORDS, context_of, path, texts, with_content
from xacml.language.datatypes import DATE, INTEGER, STRING, XPATH_EXPRESSION
from xacml.language.datatypes.paths import XPathExpression, xpath_version
from xacml.language.errors import EvaluationError, LimitError
from xacml.language.expressions import Selector
from xacml.language.functions import FUNCTIONS
from xacml.language.identifiers import (
    MISSING_ATTRIBUTE,
    PROCESSING_ERROR,
    SUBJECT,
    SYNTAX_ERROR,
    XACML_1,
    XACML_3,
    XPATH_1,
    XPATH_2,
)
from xacml.language.request import Request
from xacml.language.xpath import individual_paths, path_problem, select
from xacml.language.xpath.evaluation import nodes_of
from xacml_text import category, element, request

CHOSEN = "urn:example:chosen"


def code_of(selector, context):
    with pytest.raises(EvaluationError) as raised:
        select(selector, context)
    return raised.value.code


def test_the_text_of_each_node_becomes_a_value_of_the_type():
    assert select(Selector(path("//md:age"), INTEGER), with_content()) == (10, 39)
    assert select(Selector(path("//md:born/text()"), DATE), with_content())[1] == DATE.parse("1985-05-12")
    assert texts("md:records/md:record/md:name") == ["Bart B Simpson", "Homer"]


def test_content_is_a_document_of_its_own():
    content = element("Content", "<!--before--> <a xmlns=''>x<!--c-->y<![CDATA[z]]></a> <?after it?>")
    context = context_of(Request.from_xml(request(category("subject"), category("resource", content))))

    def found(text):
        return select(Selector(path(text), STRING), context)

    assert found("/node()") == ("before", "xyz", "it")
    assert found("/") == found("//*") == ("xyz",)
    assert found("/a/text()") == ("x", "yz")
    assert found("/a/ancestor::* | /a/preceding::* | /.. | /a/following::text()") == ()


def test_markup_beside_a_root_element_is_there_once():
    assert texts("//comment()", content="<!--a--><r><!--b--></r><!--c-->") == ["a", "b", "c"]


def test_prefixes_are_the_paths_and_not_the_documents():
    content = f'<other:a xmlns:other="{MD}" xmlns:md="urn:other"><md:b>1</md:b><b xmlns="{MD}">2</b><b>3</b></other:a>'
    assert (texts("/md:a/md:b", content=content), texts("/md:a/b", content=content)) == (["2"], ["3"])
    assert "'other' is not declared" in path_problem(path("/other:a"))


@pytest.mark.parametrize("selected", [path("//nothing"), path("//md:age", category=SUBJECT)])
def test_no_node_and_no_content_are_an_empty_bag_unless_they_must_be_present(selected):
    context = with_content()
    assert select(Selector(selected, STRING), context) == ()
    assert code_of(Selector(selected, STRING, must_be_present=True), context) == MISSING_ATTRIBUTE


@pytest.mark.parametrize(
    ("selected", "datatype", "code"),
    [
        (path("count(//*)"), INTEGER, SYNTAX_ERROR),
        (path("//md:age/string()"), STRING, SYNTAX_ERROR),
        (path("//md:name"), XPATH_EXPRESSION, SYNTAX_ERROR),
        (path("//@ward"), INTEGER, PROCESSING_ERROR),
        (path("//md:record[?]"), STRING, PROCESSING_ERROR),
        (path("//md:record[?]", category=SUBJECT), STRING, PROCESSING_ERROR),
        (path(""), STRING, PROCESSING_ERROR),
    ],
)
def test_each_error_has_its_status(selected, datatype, code):
    assert code_of(Selector(selected, datatype), with_content()) == code


def test_a_context_selector_gives_the_node_to_start_from():
    context = with_content(**{CHOSEN: path("//md:record[2]")})
    assert select(Selector(path("md:name"), STRING, CHOSEN), context) == ("Homer",)
    assert select(Selector(path("md:name"), STRING), context) == ()
    assert select(Selector(path("/*/*[1]/@ward"), STRING, CHOSEN), context) == ("3",)


@pytest.mark.parametrize(
    ("chosen", "code"),
    [
        ([path("//md:record")], SYNTAX_ERROR),
        ([path("//nothing")], SYNTAX_ERROR),
        ([path("/*"), path("/*")], SYNTAX_ERROR),
        ([path("/*", category=SUBJECT)], SYNTAX_ERROR),
        ([], MISSING_ATTRIBUTE),
    ],
)
def test_a_context_selector_must_give_one_node_of_the_same_content(chosen, code):
    assert code_of(Selector(path("."), STRING, CHOSEN), with_content(**{CHOSEN: chosen})) == code


@pytest.mark.parametrize(
    ("text", "second"),
    [
        ("//md:records/md:record", "//md:records/md:record[2]"),
        (" /*/*[@ward] ", "/*/*[@ward][2]"),
        ("//md:name", "(//md:name)[2]"),
        ("//note | //md:record[2]/md:age", "(//note | //md:record[2]/md:age)[2]"),
        ("//note/preceding-sibling::*", "(//note/preceding-sibling::*)[2]"),
        ("//@ward", "(//@ward)[2]"),
        ("reverse(/*/*)", "(reverse(/*/*))[2]"),
    ],
)
def test_each_individual_path_selects_its_node_alone(text, second):
    context = with_content()
    each = individual_paths(path(text), context)
    assert each[1] == path(second)
    assert [nodes_of(one, context) for one in each] == [[node] for node in nodes_of(path(text), context)]


def test_there_cannot_be_more_individual_paths_than_decisions():
    with pytest.raises(LimitError, match="1001 nodes"):
        individual_paths(path("/*/*"), with_content(f"<a>{'<b/>' * 1001}</a>"))


@pytest.mark.parametrize(
    ("function", "paths", "expected"),
    [
        ("count", ["//md:record/*"], 7),
        ("count", [path("//*", category=SUBJECT)], 0),
        ("equal", ["//md:age", "/*/*[2]/*"], True),
        ("equal", ["//md:record", "//md:age"], False),
        ("equal", ["/*", path("/*", category=SUBJECT)], False),
        ("match", ["//md:record", "//md:nick"], True),
        ("match", ["//note", "//note/@*"], True),
        ("match", ["//note", "//note"], True),
        ("match", ["//note", "//note/text()"], True),
        ("match", ["//md:nick", "//md:record"], False),
    ],
)
def test_the_node_functions_go_by_identity(function, paths, expected):
    context = with_content()
    arguments = [each if isinstance(each, XPathExpression) else path(each) for each in paths]
    assert FUNCTIONS[f"{XACML_3}function:xpath-node-{function}"].call(context, *arguments) == expected


def test_for_the_old_match_only_elements_and_attributes_are_below_a_node():
    match = FUNCTIONS[XACML_1 + "function:xpath-node-match"].call
    assert match(with_content(), path("//note"), path("//note/@*"))
    assert not match(with_content(), path("//note"), path("//note/text()"))


@pytest.mark.parametrize(
    ("uri", "version"),
    [
        ("http://www.w3.org/TR/1999/Rec-xpath-19991116", XPATH_1),
        (" https://www.w3.org/TR/1999/REC-xpath-19991116/\n", XPATH_1),
        ("http://www.w3.org/TR/xpath20/", XPATH_2),
        ("http://www.w3.org/TR/2010/REC-xpath20-20101214", XPATH_2),
        (XPATH_2, XPATH_2),
    ],
)
def test_versions_are_known_by_their_usual_spellings(uri, version):
    assert xpath_version(uri) == version


@pytest.mark.parametrize("uri", ["", "2.0", "http://www.w3.org/TR/xpath-31/", XPATH_1 + "x"])
def test_another_version_is_refused_with_the_right_ones(uri):
    with pytest.raises(ValueError, match=XPATH_2):
        xpath_version(uri)


def test_text_alone_is_not_an_xpath_expression():
    with pytest.raises(ValueError, match="XPathCategory"):
        XPATH_EXPRESSION.parse(RECORDS)


def test_elementpath_is_not_imported_until_a_path_is_used():
    code = "import sys, xacml.pdp, xacml.language.xpath, xacml.pap.convert; print('elementpath' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-P", "-c", code], text=True) == "False\n"
