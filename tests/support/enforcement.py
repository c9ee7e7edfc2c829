"""The policies of the PEP's tests, and one way to drive an embedded PDP and a real server."""

import secrets
import threading
from contextlib import ExitStack, contextmanager

import httpx
import xacml_text as x
from server import serving
from xacml.language import Request, Session, StoreError
from xacml.pdp import PDP
from xacml.pdp.ucon import SessionManager
from xacml.pep import PEP

QUICK_HEARTBEAT = "from xacml.service import limits; limits.HEARTBEAT_SECONDS = 0.1"


def _about(resource, *rules, notices=()):
    return x.policy(*rules, id=resource, on=[x.match("resource.id", resource)], notices=notices)


def _usage(resource, *rules, notices=()):
    """Holds until the subject's `blocked` is set, and counts the subject's sessions in `started` and `ended`."""
    why = [x.obligation("alarm", on="Deny"), x.advice("appeal", on="Deny")]
    blocked = x.compare(x.stored("subject.blocked"), ">", 0)
    veto = x.marked("ongoing-condition", effect="Deny", name="blocked", when=blocked, notices=why)
    counting = [x.change("pre", "subject.started", 1), x.change("post", "subject.ended", 1)]
    return _about(resource, x.marked("pre-authorization"), veto, *rules, notices=[*counting, *notices])


def _promoted(*notices):
    """Rules that bring more obligations once the subject's `level` is raised."""
    is_raised = x.compare(x.stored("subject.level"), ">", 0)
    return x.marked("ongoing-obligation", name="any"), x.marked("ongoing-obligation", when=is_raised, notices=notices)


LOG = x.obligation("log", x.assign("user", x.bag("subject.id")))
_SPEND = x.update(
    "ongoing", "subject.spent", x.call("integer-add", x.stored("subject.spent"), x.one("action.n", "integer"))
)
POLICIES = [
    _about("plain", x.rule()),
    _about("logged", x.rule(notices=[LOG, x.obligation("notify"), x.advice("hint")])),
    _about(
        "secret",
        x.rule("Deny", notices=[x.obligation(name, on="Deny") for name in ("unknown", "alarm", "log")]),
        notices=[x.advice("appeal", on="Deny")],
    ),
    _about("broken", x.rule(when=x.FAILS)),
    _usage("film"),
    _usage("audited", notices=[LOG]),
    _usage(
        "metered",
        x.marked("ongoing-authorization", when=x.compare(x.stored("subject.spent"), "<=", 5)),
        notices=[_SPEND],
    ),
    _usage(
        "licensed",
        notices=[LOG, x.phased("accept", "pre", x.assign("terms", x.stored("subject.terms"))), x.phased("pay", "pre")],
    ),
    _usage("bannered", notices=[x.phased("banner", "ongoing")]),
    _usage("clicked", notices=[x.phased("click", "ongoing", interval="PT1.5S")]),
    _usage("lent", notices=[x.phased("return", "post")]),
    _usage("promoted", *_promoted(x.phased("banner", "ongoing"), x.phased("return", "post"))),
]


class Wire(httpx.HTTPTransport):
    """The real network. `meddle(request, send)` may change what a call comes to, and `cut` ends the streams."""

    def __init__(self):
        super().__init__(verify=False)
        self.requests, self.meddle, self.is_down, self.cuts = [], None, False, 0

    def handle_request(self, request):
        if self.is_down:
            raise httpx.ConnectError("the wire is down")
        self.requests.append(request)
        return self.meddle(request, self._send) if self.meddle else self._send(request)

    def cut(self):
        self.cuts += 1

    def sent(self, path):
        return [request for request in self.requests if request.url.path == path]

    def _send(self, request):
        response = super().handle_request(request)
        if request.url.path != "/events":
            response.read()
            return response
        return httpx.Response(response.status_code, headers=response.headers, content=self._pieces(response, self.cuts))

    def _pieces(self, response, cuts):
        try:
            for piece in response.iter_raw():
                if self.is_down or self.cuts != cuts:
                    raise httpx.ReadError("the wire was cut")
                yield piece
        finally:
            response.close()


class World(ExitStack):
    """A PDP, and a subject that no other test has."""

    def __init__(self):
        super().__init__()
        self.user = secrets.token_hex(8)

    def request(self, resource):
        return Request(subject=self.user, resource=resource)

    def state(self, usage):
        return self.look(usage).state


class Embedded(World):
    def __init__(self, manager):
        super().__init__()
        self.manager = manager

    def pep(self, **options):
        return self.enter_context(PEP.embedded(self.manager, **options))

    def set(self, name, value):
        self.manager.set_attribute("subject", self.user, name, value)

    def value(self, name):
        return next((each.values[0] for each in self.manager.attributes("subject", self.user) if each.id == name), 0)

    def look(self, usage):
        return self.manager.get(usage.session.id, renew=False)

    def end(self, usage):
        self.manager.end(usage.session.id)

    @contextmanager
    def outage(self):
        def fail(*_):
            raise StoreError("the disk is away")

        self.manager.store._begin = fail
        try:
            yield
        finally:
            del self.manager.store._begin


class Remote(World):
    def __init__(self, server):
        super().__init__()
        self.server, self.wire = server, self.enter_context(Wire())

    def pep(self, **options):
        options = {"transport": self.wire} | options
        return self.enter_context(PEP.remote(self.server.url, self.server.tokens["pep"], **options))

    def set(self, name, value):
        fields = {"category": "subject", "entity": self.user, "id": name, "datatype": "integer", "values": [value]}
        self.server.admin.put("/attributes", json=fields).raise_for_status()

    def value(self, name):
        found = self.server.admin.get("/attributes", params={"category": "subject", "entity": self.user}).json()
        return next((each["values"][0] for each in found if each["id"] == name), 0)

    def look(self, usage):
        return Session.from_json(self.server.admin.get(f"/sessions/{usage.session.id}").content)

    def end(self, usage):
        self.server.admin.delete(f"/sessions/{usage.session.id}").raise_for_status()

    @contextmanager
    def outage(self):
        self.wire.is_down = True
        try:
            yield
        finally:
            self.wire.is_down = False


def managing_the_policies(clock=None, **options):
    return SessionManager(PDP.from_xml(*POLICIES, clock=clock), **options)


def serving_the_policies(folder, *arguments, **options):
    for number, policy in enumerate(POLICIES):
        (folder / f"{number}.xml").write_text(policy)
    return serving(folder, *sorted(folder.glob("*.xml")), *arguments, prelude=QUICK_HEARTBEAT, **options)


class Calls(list):
    """A handler or a callback that notes what it is given, and in which thread."""

    def __call__(self, given):
        self.thread = threading.current_thread()
        self.append(given)

    @property
    def ids(self):
        return [each.id for each in self]

    def handling(self, *ids):
        return dict.fromkeys(ids, self)


def failing(_):
    raise OSError("the log is full")
