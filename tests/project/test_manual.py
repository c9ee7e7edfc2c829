"""Every example in the manual is run or loaded, and every link leads somewhere.

A page's blocks are tried in order, in one scratch folder. CONTRIBUTING.md says what is done with each language.
"""

import json
import re
import shutil
import tomllib
from contextlib import closing, nullcontext
from pathlib import Path

import manual
import pytest
import xacml_text as x
from manual import FENCED, PAGES, Block, Reader, blocks, commands, taken, uncommented
from manual_pages import BY_HAND, SCENES
from suites import CHECKOUT
from xacml.language import ConfigError, Request
from xacml.pap.checks import check
from xacml.pap.importers.apml import import_apml
from xacml.pap.testing import Grade, Runner, find_cases, read_errata
from xacml.pep.gateway.catalogue import Catalogue
from xacml.pip.config import Config
from xacml.pip.config_reader import read_table


def shell(reader, block):
    for command, shown in commands(block):
        if uncommented(command) == "make test":  # It is what runs this test.
            assert "\nmake test\n" in (CHECKOUT / ".ci/run").read_text()
        elif uncommented(command) not in taken():
            assert not command.startswith("pip "), "it would change this environment; take it in test_installing.py"
            reader.type(command, shown)


def python(reader, block):
    if block.title:
        used = re.compile(rf"\b{re.escape(Path(block.title).stem)}\b")
        assert any(used.search(each.text) for each in blocks(block.page) if each.language in ("sh", "console"))
    else:
        reader.execute(block)


def has_no_findings(file):
    assert check(file, strict=True).findings == ()


def xml(reader, block):
    text = block.text
    if text.startswith("<apml"):
        text = import_apml(text.encode(), "example.apml").xml.decode()
    elif text.startswith("<AttributeSelector"):
        text = x.policy(x.rule(when=x.call("string-is-in", x.value("ann"), text)))
    reader.save("example.xml", text)
    has_no_findings("example.xml")


def roles(reader, block):
    reader.save("example.roles", block.text)
    has_no_findings("example.roles")


def toml(reader, block):
    file, tables = Path(block.title or "example.toml"), tomllib.loads(block.text)
    reader.save(file, block.text)
    if "case" in tables:
        assert {Runner().run(case).grade for case in find_cases([file])} == {Grade.PASSED}
    elif "erratum" in tables:
        assert read_errata(file)
    elif "resource" in tables:
        assert read_table(file, Catalogue).resources
    else:
        assert Config.load(file).sources


def csv(reader, block):
    """The settings file that names it reads it as it loads."""
    assert any(f'"{block.title}"' in each.text for each in blocks(block.page) if each.language == "toml")


def request(reader, block):
    assert "Request" in json.loads(block.text), "JSON that is not a request needs an entry in BY_HAND"
    Request.from_json(block.text)


LANGUAGES = {"sh": shell, "console": shell, "python": python, "json": request}
LANGUAGES |= {"xml": xml, "toml": toml, "roles": roles, "csv": csv}


def check_of(block):
    for (page, start), special in BY_HAND.items():
        if page == block.page and block.text.lstrip().startswith(start):
            return special
    return LANGUAGES.get(block.language)


def left_to_us(page):
    return [block for block in blocks(page) if block.text not in taken()]


@pytest.mark.parametrize("page", [page for page in PAGES if left_to_us(page)])
def test_the_examples_work(page, tmp_path, monkeypatch):
    folder = tmp_path / "reader"
    shutil.copytree(CHECKOUT / "sample-policies", folder / "sample-policies")
    shutil.copytree(CHECKOUT / "sample-policies/records", folder / "policies")
    monkeypatch.chdir(folder)
    with closing(Reader(folder, monkeypatch)) as reader:
        for block in blocks(page):
            if block.title:
                reader.save(block.title, reader.swapped(block.text))
        with SCENES.get(page, nullcontext)(reader):
            for block in left_to_us(page):
                print(f"{page}:{block.line}")
                check_of(block)(reader, block)


def test_every_block_has_a_language_and_a_check():
    every = [block for page in PAGES for block in left_to_us(page)]
    assert [f"{each.page}:{each.line}" for each in every if not (each.language and check_of(each))] == []


@pytest.mark.parametrize("page", PAGES)
def test_no_example_escapes_the_fences(page):
    prose = FENCED.sub("", (CHECKOUT / page).read_text("utf-8"))
    assert re.findall(r"\n\n(?: {4}|\t).*|\n *(?:```|~~~).*", prose) == []


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("sh", "xacml check --no-such-flag .\n"),
        ("sh", "false | cat\n"),
        ("sh", "make no-such-target\n"),
        ("sh", "xacml demo no-such-demo\n"),
        ("sh", "make soak ARGS=--no-test-takes-this\n"),
        ("sh", "pip install no-test-takes-this\n"),
        ("console", "$ echo one\ntwo\n"),
        ("xml", x.policy(x.rule("Allow"))),
        ("toml", '[[source]]\nkind = "none"\n'),
        ("json", '{"Response": []}'),
    ],
)
def test_a_wrong_example_fails(language, text, tmp_path, monkeypatch):
    (tmp_path / "reader").mkdir()
    monkeypatch.chdir(tmp_path / "reader")
    with pytest.raises((AssertionError, ConfigError)):
        LANGUAGES[language](Reader(Path.cwd(), monkeypatch), Block("page.md", 1, language, None, text))


@pytest.mark.parametrize("start", ["make no-such-target", "xacml demo"])
def test_a_test_cannot_take_an_example_that_is_absent_or_one_of_several(start):
    with pytest.raises(AssertionError, match="one example of the manual must start with"):
        manual.take(start)


def test_every_exception_is_still_needed():
    for page, start in BY_HAND:
        assert sum(block.text.lstrip().startswith(start) for block in blocks(page)) == 1, (page, start)
    assert SCENES.keys() <= set(PAGES)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    broken = []
    for page in (CHECKOUT / name for name in PAGES):
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = (CHECKOUT / "README.md").read_text("utf-8")
    assert [page for page in PAGES if page.startswith("docs/") and f"]({page})" not in readme] == []
