"""The builder's form in Chromium, from an empty server to a revocation."""

import re

from console import MARKUP, document, mistakes, publish, text
from playwright.sync_api import expect
from server import always
from xacml.language import typed
from xacml.pap.builder.forms.building import build
from xacml.pap.builder.forms.draft import draft_of
from xacml.pap.builder.processes import PROCESSES

USER = "director@example.org"


class Author:
    """Fills the form by its labels and buttons."""

    def __init__(self, page):
        self.page = page

    def section(self, title):
        return self.page.locator("section", has=self.page.get_by_role("heading", name=title, exact=True))

    def fill(self, where, fields):
        for label, given in fields.items():
            control = where.get_by_label(label, exact=True).and_(self.page.locator("[name]")).first
            if not control.is_visible():
                where.get_by_text("More", exact=True).click()
            is_list = control.evaluate("control => control.tagName") == "SELECT"
            control.select_option(label=given) if is_list else control.fill(given)

    def add(self, where, button, **fields):
        """Gives the new row, in which the focus is."""
        adding = where.get_by_role("button", name=button, exact=True).last
        path = adding.get_attribute("data-list")
        number = sum(bool(re.fullmatch(rf"{path}\.\d+", each)) for each in self.rows())
        adding.click()
        row = self.page.locator(f"[data-row='{path}.{number}']")
        expect(row.locator(":focus")).to_have_count(1)
        self.fill(row, {label.replace("_", " "): given for label, given in fields.items()})
        return row

    def rows(self):
        return self.page.locator("[data-row]").evaluate_all("rows => rows.map(row => row.dataset.row)")

    def attribute(self, category, name, datatype, **more):
        self.add(self.section("Attributes"), "Attribute", Of_the=category, Name=name, Type=datatype, **more)

    def target(self, where, attribute, value, comparison="is"):
        self.add(where, "Target row", Attribute=attribute, Comparison=comparison, Value=value)

    def begin(self, policy_id, resource, kind, checked):
        self.fill(self.page, {"Id": policy_id, "Value": resource, "Rule 1": "first", "Kind": kind, "Checked": checked})
        return self.page.get_by_role("group", name="Rule 1")

    def begin_as_the_thesis(self, policy_id, kind, checked):
        """Its three policies have one target: a user by address, a service by URI, and an action."""
        rule = self.begin(policy_id, "webservice", kind, checked)
        self.attribute("subject", "id", "rfc822Name", Class="Immutable")
        self.attribute("resource", "id", "anyURI", Class="Immutable")
        self.target(rule, "subject.id", USER, "matches the name")
        self.target(rule, "action.id", "access")
        self.fill(self.page, {"Among rules of one kind and phase": "Any Permit wins (permit-overrides)"})
        return rule

    def publish(self):
        """It comes back reopened from its XML, with nothing to say about changes."""
        self.page.get_by_role("button", name="Publish", exact=True).click()
        expect(self.page.get_by_text("Published as version")).to_be_visible()
        expect(self.page.get_by_text("If you publish it from here")).to_have_count(0)


def start(server, user=USER, subject=(), resource=(), action="access"):
    subject = {"id": typed("rfc822Name", user), **dict(subject)}
    resource = {"id": typed("anyURI", "webservice"), **dict(resource)}
    return server.ask("/sessions", subject=subject, resource=resource, action=action).json()


def test_the_thesis_pre_authorization(server, visit):
    author = Author(visit(server, "/builder/new"))
    rule = author.begin_as_the_thesis("authorization", "Authorization", "At the start")
    author.attribute("resource", "voucher-limit", "double", Class="Immutable")
    author.target(rule, "subject.role", "Director General")
    author.target(rule, "resource.voucher-limit", "50000")
    expect(author.page.locator("#xml")).to_contain_text(">50000.0</AttributeValue>")
    author.publish()
    assert author.page.locator("#xml").text_content() == server.admin.get("/policies/authorization").text

    director, limit = {"role": "Director General"}, {"voucher-limit": 50_000.0}
    sessions = [
        start(server, USER, director, limit),
        start(server, "someone@example.org", director, limit),
        start(server, USER, {"role": "Clerk"}, limit),
        start(server, USER, director, {"voucher-limit": 60_000.0}),
        start(server, USER, director, limit, "delete"),
    ]
    assert [each["state"] for each in sessions] == ["active"] + ["denied"] * 4


def test_the_thesis_ongoing_obligation(server, visit):
    author = Author(visit(server, "/builder/new"))
    author.begin_as_the_thesis("obligation", "Obligation", "During use")
    term = author.add(author.section("Updates and obligations"), "Obligation", Obligation="watch", When="During use")
    author.add(term, "A value to hand over", Name_of_the_value="check-voucher-limit", Formula="subject.id")
    author.add(term, "A value to hand over", Name_of_the_value="disable-post-voucher-option", Formula="resource.id")
    author.publish()

    assert start(server, "someone@example.org")["state"] == "denied"
    session = start(server)
    [obligation] = session["obligations"]
    assert (session["state"], obligation["phase"]) == ("active", "ongoing-access")
    assert re.search(f"check-voucher-limit.*{USER}.*disable-post-voucher-option.*webservice", str(obligation))
    reports = [{"id": "watch", "fulfilled": each} for each in (True, False)]
    states = [server.pep.post(f"/sessions/{session['id']}/obligations", json=each).json()["state"] for each in reports]
    assert states == ["active", "revoked"]


def test_the_thesis_pre_condition_on_a_narrow_screen(server, visit):
    author = Author(visit(server, "/builder/new", width=390))
    rule = author.begin_as_the_thesis("condition", "Condition", "At the start")
    author.attribute("subject", "user-account", "string", Only_from_the_issuer="admin@example.org")
    author.fill(rule, {"Only when": 'subject.user-account == "bank #657436C"'})
    author.publish()

    claims = [("bank #657436C", "admin@example.org"), ("savings #1", "admin@example.org"), ("bank #657436C", USER)]
    sessions = [start(server, subject={"user-account": typed(None, name, issuer=by)}) for name, by in claims]
    assert [each["decision"] for each in sessions] == ["Permit", "NotApplicable", "Indeterminate"]


def test_the_voucher_policy_and_its_revocation_without_a_reload(server, visit):
    author = Author(visit(server, "/builder/new"))
    author.target(
        author.begin("vouchers", "voucher-entry", "Authorization", "At the start"), "subject.role", "director"
    )
    author.attribute("session", "total", "integer", Class="Changes during use", Starts_as="0")
    author.attribute("resource", "limit", "integer", Starts_as="5000")
    author.attribute("action", "amount", "integer")
    author.attribute("action", "account", "string")
    valid = 'every action.account in ["5748", "6748"] and every action.amount > 0'
    rules = author.section("Rules")
    author.add(rules, "Rule", Rule_2="valid", Kind="Obligation", Checked="During use", Only_when=valid)
    author.add(rules, "Rule", Rule_3="limit", Kind="Condition", Only_when="session.total <= resource.limit")
    updates = author.section("Updates and obligations")
    author.add(updates, "Update", When="During use", Attribute="session.total", Formula="session.total + action.amount")
    author.publish()

    assert server.ask("/sessions", subject={"id": "carl"}, resource="voucher-entry").json()["state"] == "denied"
    watching = author.page.context.new_page()
    watching.goto(author.page.get_by_role("link", name="Try it as published").get_attribute("href"))
    for label, given in {"subject.id": "dana", "subject.role": "director", "resource.id": "voucher-entry"}.items():
        watching.get_by_label(label, exact=True).fill(given)
    watching.get_by_role("button", name="Start a session").click()
    watching.get_by_label("Attributes of this use").fill("action.account = 5748\naction.amount = 2000")
    watching.get_by_role("button", name="Use", exact=True).click()
    expect(watching.get_by_text("Use 1 is permitted.")).to_be_visible()
    session = watching.url.rpartition("/")[2]
    uses = [
        server.ask(f"/sessions/{session}/uses", client=server.admin, action={"account": account, "amount": amount})
        for account, amount in [("9999", 1), ("5748", -1), ("6748", 2000), ("5748", 2000)]
    ]
    assert [each.json()["decision"] == "Permit" for each in uses] == [False, False, True, False]

    expect(watching.get_by_role("button", name="Revoke").first).to_be_visible()
    watching.evaluate("window.kept = true")
    page = author.page
    page.get_by_role("link", name="Attributes").click()
    page.get_by_role("link", name="Set an attribute").first.click()
    page.get_by_label("Category").select_option(label="Resource")
    author.fill(page, {"Attribute": "limit", "Whose": "voucher-entry", "Values": "3000"})
    page.get_by_role("button", name="Set").click()
    expect(watching.locator("#reason")).to_contain_text("ongoing-condition")
    expect(watching.get_by_role("button", name="Use", exact=True)).to_be_hidden()
    assert (watching.evaluate("window.kept"), server.state(session)) == (True, "revoked")


def test_mistakes_follow_the_typing_and_a_refusal_keeps_it(server, visit):
    page = visit(server, "/builder/")
    page.get_by_role("link", name="Prepaid credit").click()
    formula = page.get_by_label("Only when")
    page.get_by_label("Description").first.fill(MARKUP)
    expect(page.locator("#xml")).to_contain_text("&lt;img src=x")
    formula.fill("subject.credt > 0")
    formula.press("Tab")
    expect(formula).to_have_accessible_description(re.compile("did you mean subject.credit"))
    page.get_by_label("Id", exact=True).press("Enter")
    page.get_by_role("button", name="Publish", exact=True).click()
    expect(page.get_by_text("Nothing was changed.")).to_be_visible()
    expect(formula).to_be_focused()
    expect(formula).to_have_value("subject.credt > 0")
    expect(page.get_by_label("Description").first).to_have_value(MARKUP)
    formula.fill("subject.credit > 0")
    expect(page.get_by_text("Ready to publish")).to_be_visible()
    expect(formula).not_to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="Remove update 1").press("Enter")
    expect(page.locator("#xml")).not_to_contain_text("update:set")
    expect(page.locator("[data-list=terms]").first).to_be_focused()


def test_a_field_is_not_marked_for_what_it_held_before_the_server_has_answered(server, visit):
    page = visit(server, "/builder/new")
    page.route("**/preview", lambda route: route.abort())
    page.get_by_label("Id", exact=True).fill("mine")
    page.keyboard.press("Tab")
    page.evaluate("new Promise((resolve) => setTimeout(resolve, 300))")  # After the page's own timer of 250 ms.
    assert page.locator("[aria-invalid]").count() == 0


def test_the_form_outlives_its_login(server, visit):
    page = visit(server, "/builder/new?from=daytime-only")
    page.context.clear_cookies()
    page.get_by_role("button", name="Publish", exact=True).click()
    expect(page.get_by_text("What you typed is still here")).to_be_visible()
    page.context.add_cookies(visit(server).context.cookies())
    page.get_by_role("button", name="Publish", exact=True).click()
    expect(page.get_by_text("Published as version")).to_be_visible()


def test_a_draft_can_be_tried_before_the_server_has_seen_its_last_mistake_mended(server, visit):
    page = visit(server, "/builder/new?from=prepaid-credit")
    page.get_by_label("Only when").fill("subject.credt > 0")
    expect(page.locator("#verdict li")).to_have_count(1)
    page.route("**/preview", lambda route: route.abort())
    page.get_by_label("Only when").fill("subject.credit > 0")
    with page.context.expect_page() as opening:
        page.get_by_role("button", name="Try it").click()
    expect(opening.value.get_by_text("Trying the draft of prepaid-credit")).to_be_visible()


def test_a_draft_is_tried_in_the_playground_while_the_form_stays_open(server, visit):
    page = visit(server, "/builder/new?from=banner-stays-open")
    with page.context.expect_page() as opening:
        page.get_by_role("button", name="Try it").click()
    playground = opening.value
    expect(playground.get_by_text("Trying the draft of banner-stays-open")).to_be_visible()
    playground.locator("input[title$=resource-id]").fill("radio")
    playground.get_by_role("button", name="Decide").click()
    expect(playground.locator("#decision")).to_contain_text("Permit")
    assert server.admin.get("/policies").json()["total"] == 0
    expect(page.get_by_label("Id", exact=True)).to_have_value("banner-stays-open")


def send(visitor, reply, do="publish", **typed):
    """The form of a page, as a browser without scripts would send it."""
    fields = dict(document(reply).get_element_by_id("builder").form_values())
    return visitor.post("/builder/form", data=fields | typed | {"do": do}, follow_redirects=True)


def offered(reply):
    return document(reply).xpath("string(//*[contains(@class, 'offer')]/button/@value)")


def test_a_concurrent_edit_and_a_taken_id_are_refused_until_the_author_insists(server, visitor):
    fresh = visitor.get("/builder/new?from=accept-once")
    opened = send(visitor, fresh)
    assert "is the id of another policy" in mistakes(send(visitor, fresh))["id"]
    send(visitor, opened, description="Theirs")
    refused = send(visitor, opened, description="Mine")
    assert "changed while you were editing" in mistakes(refused)["id"]
    assert "Theirs" in server.admin.get("/policies/accept-once").text
    assert "Published as version" in text(send(visitor, refused, offered(refused)))
    assert "Mine" in server.admin.get("/policies/accept-once").text


def test_publishing_asks_before_it_revokes(server, visitor):
    opened = send(visitor, visitor.get("/builder/new?from=banner-stays-open"))
    session = server.start(resource="radio")
    asked = send(visitor, opened, **{"target.0.value": "television"})
    assert (f"{session[:8]} alice radio" in text(asked), server.state(session)) == (True, "active")
    again = send(visitor, asked, offered(asked), **{"target.0.value": "cinema"})
    assert server.state(session) == "active", "the answer was about another draft"
    send(visitor, again, offered(again))
    assert server.state(session) == "revoked"


def test_replacing_a_library_asks_before_it_becomes_a_root_or_loses_its_source(server, visitor):
    theirs = {"xml": always("Deny", "clearance"), "role": "library", "source": "notes"}
    server.admin.post("/policies", json={"put": {"clearance": theirs}}).raise_for_status()
    taken = send(visitor, visitor.get("/builder/new?from=clearance"))
    asked = send(visitor, taken, offered(taken))
    assert ("from a library to a root" in text(asked), "The new one will have none" in text(asked)) == (True, True)
    assert server.admin.get("/policies").json()["policies"][0]["role"] == "library"
    send(visitor, asked, offered(asked))
    assert server.admin.get("/policies").json()["policies"][0]["role"] == "root"


def test_the_page_of_each_process_sends_back_the_policy_that_it_shows(visitor):
    for process in PROCESSES:
        opened = visitor.get(f"/builder/new?from={process.name}")
        fields = dict(document(opened).get_element_by_id("builder").form_values())
        assert build(draft_of(fields)).xml.decode() == document(opened).get_element_by_id("xml").text_content()


def test_a_policy_from_elsewhere_opens_whole_or_goes_to_the_editor(server, visitor):
    legacy = "urn:oasis:names:tc:xacml:1.0:rule-combining-algorithm:deny-overrides"
    publish(
        server,
        always("Deny", "old").replace("3.0:rule", "1.0:rule").replace("<Target/>", "<!-- Why --><Target/>"),
    )
    opened = visitor.get("/builder/open?id=old")
    assert "Its XML comments are left out." in text(opened)
    send(visitor, opened)
    assert legacy in server.admin.get("/policies/old").text

    publish(server, always("Deny", "deep").replace('Version="1"', 'Version="1" MaxDelegationDepth="2"'))
    refused = visitor.get("/builder/open?id=deep")
    assert "The form cannot hold this policy It has combiner parameters or a delegation depth." in text(refused)
    [editor] = document(refused).xpath("//a[.='Open it in the XML editor']/@href")
    assert "MaxDelegationDepth" in text(visitor.get(editor.removeprefix("/console")))
    assert visitor.get("/builder/open?id=none").status_code == 404
