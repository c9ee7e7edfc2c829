import random
from collections import Counter, defaultdict
from copy import deepcopy
from functools import cache
from pathlib import Path

import pytest
import xmlschema
from generated_suite import generated_cases
from lxml import etree
from schemas import OFFICIAL, official_3, ours
from suites import SUITES, needs_suites
from xacml.schemas import schema_path

# With collect_ids, the parser itself would refuse a bad xml:id before either schema saw it.
PARSER = etree.XMLParser(collect_ids=False, remove_comments=True, remove_pis=True)
SPECIMENS = [etree.parse(path, PARSER).getroot() for path in sorted(Path(__file__).parent.glob("specimens/*.xml"))]
ELEMENTS = [element for specimen in SPECIMENS for element in specimen.iter()]
EXAMPLES = list({element.tag: element for element in ELEMENTS}.values())
EXAMPLES += [etree.Element(SPECIMENS[0].tag.replace("PolicySet", name)) for name in ("Expression", "Unknown")]
ATTRIBUTES = {name: value for element in ELEMENTS for name, value in element.items()} | {"Unknown": "x"}
VALUES = [
    *("", " ", "two words", "urn:x", "%zz", "http://[", "a:b#c#d", "é"),
    *(
        "true",
        " false ",
        "True",
        "0",
        "2",
        "-7",
        "1.5",
        "1.",
        ".1",
        "1..2",
        " 1.0",
        "1.*.3",
        "1.+",
        "+",
        "+.1",
        "**",
        "٣",
    ),
    *("Permit", "Deny", "permit", " Deny", "NotApplicable", "Indeterminate", " Indeterminate"),
    *("en", " en-GB ", "en-", "ninechars", "default", " preserve "),
]


def changed(element, edit, *arguments):
    copy = deepcopy(element)
    copy.tail = None
    edit(copy, *arguments)
    return copy


def insert(element, place, child):
    element.insert(place, deepcopy(child))


def replace(element, place, child):
    element[place] = deepcopy(child)


def swap(element, place):
    element.insert(place - 1, element[place])


def drop(element, places):
    del element[places]


def drop_attribute(element, name):
    del element.attrib[name]


def rename_attribute(element, name, other):
    element.set(other, element.attrib.pop(name))


def set_attribute(element, name, value):
    element.set(name, value)


def rename(element, tag):
    element.tag = tag


def set_text(element, text):
    element.text = text


def edits(element):
    """Every single change to an element, as (function, arguments...), by kind."""
    places, names = range(len(element)), element.keys()
    return {
        "drop": [(drop, slice(start, end + 1)) for start in places for end in places[start:]],
        "repeat": [(insert, place, element[place]) for place in places],
        "swap": [(swap, place) for place in places[1:]],
        "insert": [(insert, place, example) for place in range(len(element) + 1) for example in EXAMPLES],
        "replace": [(replace, place, example) for place in places for example in EXAMPLES],
        "rename": [(rename, example.tag) for example in EXAMPLES],
        "text": [(set_text, value) for value in VALUES],
        "drop attribute": [(drop_attribute, name) for name in names],
        "add attribute": [(set_attribute, name, value) for name, value in ATTRIBUTES.items()],
        "rename attribute": [(rename_attribute, name, other) for name in names for other in ATTRIBUTES],
        "attribute value": [(set_attribute, name, value) for name in names for value in VALUES],
    }


def agreed_verdict(data):
    # Validating records ids in the tree, so each schema gets a tree of its own.
    theirs = official_3().validate(etree.fromstring(data, PARSER))
    mine = ours().validate(etree.fromstring(data, PARSER))
    assert mine == theirs, f"{official_3().error_log}{ours().error_log}\n{data[:3000]}"
    return mine


@cache
def documents(suite):
    if suite == "generated":
        lines = generated_cases()
        texts = [line["policy"] for line in lines] + [case["request"] for line in lines for case in line["cases"]]
        return [text.encode() for text in texts]
    return [path.read_bytes() for path in sorted((SUITES / suite).rglob("*.xml"))]


@needs_suites
@pytest.mark.parametrize(
    ("suite", "files", "expected"),
    [("oasis-3.0", 1685, {True, False}), ("oasis-2.0", 1122, {False}), ("generated", 2815, {True})],
)
def test_on_every_suite_file(suite, files, expected):
    assert len(documents(suite)) >= files
    assert set(map(agreed_verdict, documents(suite))) == expected


@needs_suites
@pytest.mark.parametrize("suite", ["oasis-3.0", "generated"])
def test_on_random_changes_to_suite_files(suite):
    rng = random.Random(suite)
    verdicts = defaultdict(Counter)
    for _ in range(4000):
        root = etree.fromstring(rng.choice(documents(suite)), PARSER)
        element = rng.choice(list(root.iter()))
        kind, choices = rng.choice([(kind, choices) for kind, choices in edits(element).items() if choices])
        edit, *arguments = rng.choice(choices)
        edit(element, *arguments)
        verdicts[kind][agreed_verdict(etree.tostring(root))] += 1
    total = sum(verdicts.values(), Counter())
    assert min(total[True], total[False]) > 500
    assert {kind for kind, count in verdicts.items() if count[False]} == set(edits(root))


@needs_suites
def test_on_every_single_change_to_every_kind_of_element():
    verdicts = defaultdict(set)
    for element in ELEMENTS:
        for kind, choices in edits(element).items():
            verdicts[kind] |= {agreed_verdict(etree.tostring(changed(element, *choice))) for choice in choices}
    assert verdicts == {kind: {True, False} for kind in edits(ELEMENTS[0])}


@needs_suites
def test_the_specimens_use_every_element_and_attribute():
    declarations = etree.parse(OFFICIAL / "xacml-core-v3-schema-wd-17.xsd").iter("{*}element", "{*}attribute")
    declared = {declaration.get("name") for declaration in declarations} - {None}
    assert declared <= {etree.QName(example).localname for example in EXAMPLES} | set(ATTRIBUTES)


def test_both_validators_load_our_schema_from_its_folder_alone():
    second = xmlschema.XMLSchema(str(schema_path()), allow="sandbox", base_url=str(schema_path().parent))
    assert second.warnings == []
    for specimen in SPECIMENS:
        emptied = changed(specimen, drop, slice(None))
        assert ours().validate(deepcopy(specimen))
        assert second.is_valid(specimen)
        assert not ours().validate(emptied)
        assert not second.is_valid(emptied)
