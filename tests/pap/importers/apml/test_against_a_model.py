"""Random rule sets decide as the four steps of docs/apml.md do when they are followed to the letter."""

import random
from itertools import product

import pytest
from apml_text import apml, apr, asking, context, resources, subjects
from xacml.pap.checks import check
from xacml.pap.importers.apml import import_apml, listing, membership
from xacml.pdp import PDP

USERS = ["a@A", "b@A", "c@A", "a@B", "d@B"]
DOMAINS = ["@A", "@B"]
RESOURCES = ["p", "q", "r", "s"]
# A context's type, its text, and the values of a request for which it holds.
CONTEXTS = {
    "Early": ("time", "00-11", {"08"}),
    "Day": ("time", "06-17", {"08", "15"}),
    "West": ("location", "0,0-1,1", {"0,0", "1,1"}),
    "East": ("location", "1,1-2,2", {"1,1"}),
}
SITUATIONS = list(product(["08", "15", "22"], ["0,0", "1,1", "5,5", None]))


def random_groups(rng, prefix, singles):
    groups = {}
    for number in range(4):
        groups[f"{prefix}{number}"] = rng.sample([*singles, *groups], rng.choice([0, 1, 2, 2, 3, 3]))
    return groups


def decided(rules, groups, user, resource, hour, location):
    def holds_any(name, wanted):
        return name in wanted or any(holds_any(member, wanted) for member in groups.get(name, ()))

    def height(name):
        return 1 + max(map(height, groups[name]), default=0) if name in groups else 0

    remaining = {}
    for permission, who, what, when in rules:
        if holds_any(who, [user, user[1:]]) and holds_any(what, [resource]):
            rank = (holds_any(who, DOMAINS), height(who), height(what), permission != "deny")
            remaining[when] = min(remaining.get(when, (rank, permission)), (rank, permission))

    denials, by_type = [], {}
    for when, (_, permission) in remaining.items():
        kind, _, values = CONTEXTS.get(when, (None, None, None))
        value = hour if kind == "time" else location
        holds = True if when is None else None if value is None else value in values
        (denials if permission == "deny" else by_type.setdefault(kind, [])).append(holds)
    if True in denials or any(set(each) == {False} for each in by_type.values()):
        return {"Deny"}
    if None in denials or any(None in each for each in by_type.values()):
        return {"Indeterminate", "Deny"}
    return {"Permit"} if by_type else {"Deny"}


@pytest.mark.parametrize("groups", ["in every target", "in shared targets", "in conditions"])
def test_random_rule_sets(groups, monkeypatch, tmp_path):
    """Small sets are written in the forms that only large ones would get."""
    if groups != "in every target":
        monkeypatch.setattr(listing, "_FEW" if groups == "in shared targets" else "_MOST_ROOM", 0)
        monkeypatch.setattr(membership, "_BRANCHES", 2)
    rng, seen = random.Random(groups), set()
    for _ in range(15):
        people, things = random_groups(rng, "People", USERS + DOMAINS), random_groups(rng, "Things", RESOURCES)
        names = rng.sample([None, *CONTEXTS], rng.randint(1, 5))
        choices = (["allow", "allow", "deny"], [*USERS, *DOMAINS * 2, *people], [*RESOURCES, *things], names)
        rules = [tuple(map(rng.choice, choices)) for _ in range(rng.choice([4, 12, 40]))]
        lines = [apr(*rule, context(CONTEXTS[when][0], when)) if when else apr(*rule) for *rule, when in rules]
        lines += [subjects(name, *members) for name, members in people.items()]
        lines += [resources(name, *members) for name, members in things.items()]
        for name, (kind, text, _) in CONTEXTS.items():
            lines.append(context(kind, text, id=name, format="HH" if kind == "time" else None))
        rng.shuffle(lines)
        (tmp_path / "policy.xml").write_bytes(import_apml(apml(*lines), "random.xml").xml)
        assert check(tmp_path, strict=True).findings == (), lines
        pdp = PDP.load(tmp_path)
        for user, resource, (hour, location) in product([*USERS, "z@A", "a@C"], RESOURCES, SITUATIONS):
            decision = pdp.decide(asking(user, resource, f"2011-01-06T{hour}:00:00Z", location)).decision
            assert decision in decided(rules, people | things, user, resource, hour, location), (user, resource, lines)
            seen.add(decision)
    assert seen == {"Permit", "Deny", "Indeterminate"}
