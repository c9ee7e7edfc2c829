"""Usage policies for the tests of the server, one for each resource."""

from xacml_text import TRUE, assign, change, compare, marked, match, one, phased, policy, policy_set, stored


def _about(resource, *rules):
    return policy(*rules, id=resource, on=[match("resource.id", resource)])


def _is_zero(name):
    return compare(stored(name), "==", 0)


CINEMA = policy_set(
    # Holds until the subject is banned or the cinema closes.
    _about(
        "film",
        marked("ongoing-authorization", when=_is_zero("subject.banned")),
        marked("ongoing-condition", when=_is_zero("environment.closed")),
    ),
    # Each start costs one credit.
    _about(
        "ticket",
        marked(
            "pre-authorization",
            when=compare(stored("subject.credit"), ">=", 1),
            notices=[change("pre", "subject.credit", -1)],
        ),
    ),
    # Counts starts, uses and ends.
    _about(
        "turnstile",
        marked(
            "pre-authorization",
            when=TRUE,
            notices=[
                change("pre", "subject.starts", 1),
                change("ongoing", "subject.uses", 1),
                change("post", "subject.ends", 1),
            ],
        ),
    ),
    _about("meter", marked("pre-authorization", notices=[change("ongoing", "subject.ticks", 1, interval="PT0.3S")])),
    _about("preview", marked("pre-obligation", notices=[phased("accept", "pre")])),
    # When the subject is banned, the event repeats the note that the session started with.
    _about(
        "notes",
        marked(
            "ongoing-authorization",
            when=_is_zero("subject.banned"),
            notices=[phased("file", "post", assign("note", one("action.note")))],
        ),
    ),
)


def cinema(folder):
    (folder / "cinema.xml").write_text(CINEMA)
    return folder / "cinema.xml"
