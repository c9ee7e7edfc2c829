"""Short ways to write APML in tests, and to ask what it decides."""

from xml.sax.saxutils import escape

from xacml.language import Request, typed
from xacml.pap.importers.apml import import_apml
from xacml.pdp import PDP
from xacml_text import element

DOMAIN, LOCATION = "urn:xacml-ucon:subject:domain", "urn:xacml-ucon:subject:location"


def subject(name, tag="subject"):
    """ "ann@A" is a user, "@A" a domain, and any other name a group."""
    user, at, domain = name.partition("@")
    if user and at:
        return element(tag, escape(user), type="user_certificate", provider=domain or None)
    return element(tag, escape(domain or user), type="certificate_provider" if at else "group")


def resource(name, tag="resource"):
    """A group's name starts with a capital."""
    return element(tag, escape(name), type="group" if name[0].isupper() else "resource")


def subjects(name, *members):
    return element("subject-group", *(subject(member, "member") for member in members), id=name)


def resources(name, *members):
    return element("resource-group", *(resource(member, "member") for member in members), id=name)


def context(kind, text, **fields):
    return element("context", escape(text), type=kind, **fields)


def apr(permission, who, what, when=""):
    return element("apr", subject(who), resource(what), when, element("permission", permission))


def apml(*lines, timezone="UTC", **fields):
    """The first of the lines is line 2."""
    return element("apml", *("\n" + line for line in lines), timezone=timezone, **fields).encode()


def loaded(data, sources=(), **options):
    return PDP.from_xml(import_apml(data, "rules.apml.xml", **options).xml, strict=True, sources=sources)


def asking(who, what, time="2011-01-06T12:00:00Z", location=None, **more):
    user, _, domain = who.partition("@")
    about = {"id": user, DOMAIN: domain, LOCATION: location, **more}
    return Request(
        subject={name: value for name, value in about.items() if value},
        resource=what,
        environment={"dateTime": typed("dateTime", time)},
    )
