"""Times decisions on imported APML as the rules grow in number: `python -m benchmarks.apml`."""

from __future__ import annotations

import argparse
import time
import timeit
from collections.abc import Callable
from functools import partial

from xacml.language import Request, typed
from xacml.language.identifiers import LOCATION
from xacml.language.mutable import DOMAIN
from xacml.pap.importers.apml import import_apml
from xacml.pdp import PDP

_SIZES = 10, 200, 2000
_CONTEXTS = (
    '<context id="Weekdays" type="time" format="EEEE">Monday-Friday</context>'
    '<context id="Campus" type="location">40:20:10N35:10:00E-40:25:10N35:20:00E</context>'
)
_TIME, _PLACE = '<context type="time">Weekdays</context>', '<context type="location">Campus</context>'
_DOMAIN = 'type="certificate_provider">A'


def _rule(permission: str, subject: str, resource: str, context: str) -> str:
    parts = f"<subject {subject}</subject><resource {resource}</resource>{context}"
    return f"<apr>{parts}<permission>{permission}</permission></apr>\n"


def _group(kind: str, name: str, members: list[str]) -> str:
    return f'<{kind}-group id="{name}">{"".join(f"<member {each}</member>" for each in members)}</{kind}-group>\n'


def _user(name: object) -> str:
    return f'type="user_certificate">u{name}'


def _resource(name: object) -> str:
    return f'type="resource">r{name}'


def _users(n: int) -> str:
    return "".join(_rule("allow", _user(n), _resource(n), context) for context in (_TIME, _PLACE))


def _groups(n: int) -> str:
    """A department of two teams, and its three resources."""
    text = "".join(_group("subject", f"{team}{n}", [_user(n), _user(f"{team}{n}")]) for team in "ab")
    text += _group("subject", f"d{n}", [f'type="group">{team}{n}' for team in "ab"])
    text += _group("resource", f"d{n}", [_resource(f"{prefix}{n}") for prefix in ("", "a", "b")])
    department = f'type="group">d{n}'
    return text + "".join(_rule("allow", department, department, context) for context in (_TIME, _PLACE))


def _exceptions(n: int) -> str:
    """A resource is closed to the domain, and one user is an exception."""
    return _rule("deny", _DOMAIN, _resource(n), _TIME) + _rule("allow", _user(n), _resource(n), _TIME)


SHAPES: dict[str, Callable[[int], str]] = {"users": _users, "nested groups": _groups, "exceptions": _exceptions}
"""Each writes two rules."""


def rule_set(shape: str, rules: int) -> bytes:
    body = "".join(map(SHAPES[shape], range(rules // 2)))
    return f'<apml home="A" timezone="Europe/Istanbul">{_CONTEXTS}\n{body}</apml>'.encode()


def request(rules: int) -> Request:
    """One that the last two rules permit."""
    last = rules // 2 - 1
    return Request(
        subject={"id": f"u{last}", DOMAIN: "A", LOCATION: "40:22:10N35:13:43E"},
        resource=f"r{last}",
        environment={"dateTime": typed("dateTime", "2011-01-06T14:45:43Z")},
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.apml", description=__doc__)
    parser.add_argument("--rules", type=int, nargs="+", choices=_SIZES, default=_SIZES, help="in a file (all)")
    sizes = parser.parse_args().rules
    print("| Shape | Rules | Decision, µs | Import, s | APML, kB | XACML, kB |\n" + "| --- " * 6 + "|")
    for shape in SHAPES:
        for rules in sizes:
            data, started = rule_set(shape, rules), time.process_time()
            xml = import_apml(data, "rules.xml").xml
            seconds = time.process_time() - started
            decide = partial(PDP.from_xml(xml).decide, request(rules))
            if decide().decision != "Permit":
                raise SystemExit(f"{shape} with {rules} rules does not permit")
            each = min(timeit.repeat(decide, number=200, repeat=25)) / 200 * 1e6
            print(f"| {shape} | {rules} | {each:.0f} | {seconds:.2f} | {len(data) // 1000} | {len(xml) // 1000} |")


if __name__ == "__main__":
    main()
