"""`make serve`."""

import re
from contextlib import contextmanager
from types import SimpleNamespace

from browser import watch
from console import Visitor, document, logged_in
from manual import take
from manual_checkout import started
from manual_clicks import write_a_first_policy
from server import eventually, xacml


@contextmanager
def demo(folder):
    """A logged-in visitor, and the link that it printed."""
    with started(take("make serve"), folder, "--port 0") as process:
        link, url = re.fullmatch(r"Open ((\S+)/console/login#\S+)\n", process.stdout.readline()).groups()
        token = (folder / "checkout/.xacml/samples/admin.token").read_text().strip()
        with logged_in(SimpleNamespace(url=url), token) as visitor:
            yield visitor, link


def counts(visitor):
    """Of policies, and of active, pending, revoked and denied sessions."""
    return document(visitor.get("/")).xpath("//*[@class='tiles']//strong/text()")


def test_the_samples_work_together_outlast_a_restart_and_take_the_manuals_first_policy(tmp_path, request):
    """One test, since each start costs seconds."""
    checkout = tmp_path / "checkout"
    with demo(tmp_path) as (visitor, _):
        assert counts(visitor) == ["8", "7", "1", "1", "1"]
        assert 'The rule "ongoing-authorization:suspended" denies.' in visitor.read("/")
        assert "hard-token" in visitor.read("/assurance/subject", id="dana")
        assert "temperature 21.5" in visitor.read("/sensors")
        assert "Researchers" in visitor.read("/apml/rules", id="visitors")
        assert "ITU" in visitor.read("/domains")
        assert xacml("ca", "revoke", ".xacml/samples/ITU", "ayse", cwd=checkout).returncode == 0
        eventually(lambda: "Certificate revoked" in visitor.read("/"))
        visitor.submit("/attributes/set", category="subject", entity="erin", id="suspended", values="true")
        second = xacml("demo", "console", "--port", 0, cwd=checkout)
        assert (second.returncode, "another demo is using" in second.stderr) == (2, True)
    with demo(tmp_path) as (visitor, link):
        assert counts(visitor) == ["8", "5", "1", "3", "1"]
        with request.getfixturevalue("browser").new_context() as context:  # Without Chromium, only this is skipped.
            errors = watch(page := context.new_page())
            write_a_first_policy(page, link)
        assert errors == []


def test_a_folder_that_holds_something_else_is_left_alone(tmp_path):
    (tmp_path / "notes.txt").touch()
    done = xacml("demo", "console", "--port", 0, "--data", tmp_path)
    assert (done.returncode, "holds something else" in done.stderr) == (2, True)
    assert [each.name for each in tmp_path.iterdir()] == ["notes.txt"]


def test_xacml_login_prints_a_link(venue):
    done = xacml("login", "--url", venue.url, cwd=venue.folder)
    page, _, link = done.stdout.strip().partition("#")
    with Visitor(venue) as visitor:
        assert (page, visitor.submit("/login", link=link).status_code) == (f"{venue.url}/console/login", 303)
