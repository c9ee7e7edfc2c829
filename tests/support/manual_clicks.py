"""The manual's steps in the console, clicked in Chromium by the names that the page gives."""

import re

from playwright.sync_api import expect
from suites import CHECKOUT

_MARKED = re.compile(r"(?<!\*)\*\w[^*]*\*(?!\*)|`[^`\n]+`")


class Steps:
    """The prose of a page's section. Calling it with one of its marked terms gives the term without the marks."""

    def __init__(self, page, heading):
        section = (CHECKOUT / page).read_text("utf-8").partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
        self._text = re.sub(r"(?s)```.*?```", "", section)
        self._unused = set(_MARKED.findall(self._text))

    def __call__(self, term):
        assert term in self._text, f"the page no longer says {term}"
        self._unused.discard(term)
        return term.strip("*`")

    def finish(self):
        assert not self._unused, f"the page says more than was done: {self._unused}"


def _follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def _press(page, name):
    page.get_by_role("button", name=name, exact=True).last.click()


def _field(where, label):
    return where.get_by_label(label, exact=True).and_(where.locator("[name]")).last


def lift_the_suspension(page, link):
    """docs/tutorial.md."""
    says = Steps("docs/tutorial.md", "6. The console")
    page.goto(link)
    _follow(page, says("**Sessions**"))
    page.get_by_role("row").filter(has_text="bob").filter(has_text="/films/feature").get_by_role("link").click()
    expect(page.locator("#reason")).to_contain_text('No ongoing-authorization rule of "quota" permits')
    _follow(page, says("**Attributes**"))
    _follow(page, f"Change {says('`suspended`')} of bob")
    _field(page, "Values").fill(says("`false`"))
    _press(page, "Set")
    expect(page.get_by_role("row").filter(has_text="suspended")).to_contain_text("false")
    says.finish()


def write_a_first_policy(page, link):
    """docs/console.md."""
    says = Steps("docs/console.md", "A first policy")

    def ask(playground, button):
        _field(playground, "subject.id").fill(says("`ann`"))
        _field(playground, "resource.id").fill(says("`book`"))
        _press(playground, button)

    page.goto(link)
    _follow(page, says("*Write a policy*"))
    _follow(page, says("*Start from scratch*"))
    _field(page, "Id").fill(says("`lending`"))
    expect(_field(page, "Attribute")).to_have_value(says("`resource.id`"))
    _field(page, "Value").fill(says("`book`"))
    _press(page, "Attribute")
    _field(page, "Name").fill(says("`fines`"))
    _field(page, "Of the").select_option(label="subject")
    _field(page, "Type").select_option(label="integer")
    _field(page, "Starts as").fill(says("`0`"))
    _field(page, "Rule 1").fill(says("`no-fines`"))
    _field(page, "Checked").select_option(label=says("*During use*"))
    _field(page, "Only when").fill(says("`subject.fines == 0`"))
    expect(page.get_by_text("Ready to publish")).to_be_visible()

    with page.context.expect_page() as opening:
        _press(page, says("*Try it*"))
    ask(opening.value, "Decide")
    expect(opening.value.locator("#answer")).to_have_text("Permit")
    opening.value.close()

    _press(page, says("**Publish**"))
    expect(page.get_by_text("Published as version")).to_be_visible()
    _follow(page, says("*Try it as published*"))
    ask(page, says("*Start a session*"))
    expect(page.get_by_role("button", name="Use", exact=True)).to_be_visible()

    other = page.context.new_page()
    other.goto(link.partition("login")[0])
    _follow(other, "Attributes")
    _follow(other, "Set an attribute")
    for label, given in {"Attribute": says("`fines`"), "Whose": "ann", "Values": says("`5`")}.items():
        _field(other, label).fill(given)
    _press(other, "Set")
    expect(page.locator("#reason")).to_contain_text('No ongoing-authorization rule of "lending" permits')

    _follow(other, "Policies")
    _follow(other, "lending")
    _follow(other, says("*History*"))
    _follow(other, "Delete")
    _press(other, "Delete")
    _follow(other, "Policies")
    expect(other.get_by_role("link", name="download", exact=True)).to_be_visible()
    expect(other.get_by_role("link", name="lending", exact=True)).to_have_count(0)
    for link in "Deleted", "lending", "Roll back":
        _follow(other, link)
    _press(other, "Roll back to version 1")
    expect(other.locator(".outline")).to_contain_text("no-fines")
    says.finish()
