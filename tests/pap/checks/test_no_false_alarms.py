"""Whatever is reported as never applying or as shadowed decides no request, on random policies."""

import random
from collections import Counter
from itertools import count

import xacml_text as x
from generated_suite import generated_cases
from suites import needs_suites
from xacml.language import Request, typed
from xacml.pap.checks import check
from xacml.pdp import PDP
from xacml.pdp.combining import POLICY_ALGORITHMS, RULE_ALGORITHMS

POOLS = {"string": ["a", "b"], "integer": [1, 2, 3], "double": [1.0, 2.0, float("nan")]}
RELATIONS = ["equal", "equal", "less-than", "less-than-or-equal", "greater-than", "greater-than-or-equal"]
EFFECTS = ["Permit", "Deny"]
NEVER_DECIDING = ("never-applies", "shadowed")


class Random:
    """Policies over one or two attributes and few values, so that their parts often meet. A node starts a line."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.types = self.rng.sample(list(POOLS), self.rng.choice([1, 2]))
        self.names = map(str, count())
        # Rules are made of a few shared pieces, or one would seldom cover another.
        self.any_ofs = [self.any_of() for _ in range(3)]
        self.conditions = [self.boolean(self.rng.randrange(3)) for _ in range(4)]

    def several(self, make, *sizes):
        return [make() for _ in range(self.rng.choice(sizes))]

    def value(self, kind):
        return x.value(str(self.rng.choice(POOLS[kind])).replace("nan", "NaN"), kind)

    def bag(self, kind):
        return x.bag(f"subject.{kind}", kind, self.rng.random() < 0.4, Issuer=self.rng.choice([None] * 9 + ["hr"]))

    def relation(self, kind):
        return f"{kind}-{self.rng.choice(RELATIONS)}"

    def match(self):
        kind = self.rng.choice(self.types)
        return x.element("Match", self.value(kind), self.bag(kind), MatchId=x.function_id(self.relation(kind)))

    def any_of(self):
        return x.any_of(*self.several(lambda: "".join(self.several(self.match, 1, 1, 2)), 1, 1, 2))

    def boolean(self, depth):
        rng, kind = self.rng, self.rng.choice(self.types)
        if depth:
            parts = self.several(lambda: self.boolean(depth - 1), 1, 2, 2)
            return x.call(rng.choice(["and", "or"]) if parts[1:] else "not", *parts)
        value, bag, relation = self.value(kind), self.bag(kind), self.relation(kind)
        one, values = (
            x.call(f"{kind}-one-and-only", bag),
            x.call(f"{kind}-bag", *self.several(lambda: self.value(kind), 0, 1, 2)),
        )
        pair = rng.choice([(value, bag), (one, values)])
        return rng.choice(
            [
                *[x.call(relation, *rng.sample([one, value], 2))] * 4,
                *[x.call(rng.choice(["any-of", "all-of"]), x.function(relation), *rng.sample(pair, 2))] * 4,
                x.call(rng.choice(["any-of-any", "all-of-all", "all-of-any"]), x.function(relation), bag, values),
                x.call(f"{kind}-is-in", *pair),
                x.call(f"{kind}-at-least-one-member-of", bag, values),
                rng.choice([x.TRUE, x.FALSE, x.FAILS]),
            ]
        )

    def notice(self):
        kind = self.rng.choice(self.types)
        often_fails = x.call(f"{kind}-one-and-only", x.bag("resource.logged", kind))
        assigned = x.assign("v", self.rng.choice([self.value(kind), often_fails]))
        return x.obligation(next(self.names), assigned, on=self.rng.choice(EFFECTS))

    def target(self):
        return self.several(lambda: self.rng.choice(self.any_ofs), 0, 0, 1, 1, 2)

    def rule(self):
        parts = self.several(lambda: self.rng.choice(self.conditions), 0, 1, 1, 2)
        when, notices = parts and x.call("and", *parts), self.several(self.notice, 0, 0, 1)
        return "\n" + x.rule(self.rng.choice(EFFECTS), *self.target(), when=when, id=next(self.names), notices=notices)

    def parts(self, depth):
        """The children of a policy, or at some depth of a policy set, and a function that puts it around them."""
        children = self.several(lambda: self.node(self.rng.randrange(depth)) if depth else self.rule(), 1, 1, 2, 3, 4)
        by = self.rng.choice([*(POLICY_ALGORITHMS if depth else RULE_ALGORITHMS), *["first-applicable"] * 2])
        fields = {"id": next(self.names), "by": by, "on": self.target(), "notices": self.several(self.notice, 0, 0, 1)}
        return children, lambda inside: (x.policy_set if depth else x.policy)(*inside, **fields)

    def node(self, depth):
        children, around = self.parts(depth)
        return "\n" + around(children)

    def request(self):
        def values(kind):
            chosen = self.rng.sample(POOLS[kind], self.rng.choice([0, 1, 1, 1, 2]))
            return [typed(kind, value, self.rng.choice([None, "hr"])) for value in chosen]

        return Request(subject={kind: values(kind) for kind in self.types}, resource={"logged": values(self.types[0])})


def reported(text, tmp_path):
    (tmp_path / "policy.xml").write_text(text)
    return check(tmp_path / "policy.xml").findings


def deciders(pdp, request):
    """The lines of the rules and policies whose Permit or Deny became the decision."""
    steps = [step for tree in pdp.explain(request).trees for step in tree.walk()]
    return {step.line for step in steps if step.decisive and step.result in EFFECTS}


def test_what_is_reported_never_decides(tmp_path):
    seen = Counter()
    for seed in range(300):
        make = Random(seed)
        text = make.node(seed % 3)
        idle = [each for each in reported(text, tmp_path) if each.code in NEVER_DECIDING]
        pdp = PDP.from_xml(text)
        deciding = {line for _ in range(15) for line in deciders(pdp, make.request())}
        assert [each for each in idle if each.line in deciding] == [], seed
        seen.update(f"{each.code} {each.message.split()[1]}" for each in idle)
        seen["deciding"] += len(deciding)
    assert len(seen) == 5
    assert min(seen.values()) > 40, seen


def test_removing_what_is_shadowed_or_idle_changes_no_decision(tmp_path):
    """This holds for Indeterminate too, and among rules for the obligations."""
    seen = Counter()
    for seed in range(1000, 1500):
        make, depth = Random(seed), seed % 2 + (seed % 8 == 1)
        children, around = make.parts(depth)
        codes = {each.line: each.code for each in reported(around(children), tmp_path)}
        whole, line = PDP.from_xml(around(children)), 2
        for position, child in enumerate(children):
            code, line = codes.get(line), line + child.count("\n")
            if code not in ("shadowed", "duplicate", "no-effect"):
                continue
            seen[code] += 1
            without = PDP.from_xml(around(children[:position] + children[position + 1 :]))
            for request in [make.request() for _ in range(25)]:
                before, after = whole.decide(request), without.decide(request)
                assert before.decision == after.decision, (seed, position)
                assert depth or code == "duplicate" or notices(before) == notices(after), (seed, position)
    assert len(seen) == 3
    assert min(seen.values()) > 3, seen


def notices(response):
    return [obligation.id for obligation in response.obligations]


@needs_suites
def test_nothing_reported_decides_a_case_of_the_generated_suite(tmp_path):
    total = 0
    for entry in generated_cases()[::3]:
        text = entry["policy"].replace("<Rule ", "\n<Rule ").replace("><Policy", ">\n<Policy")
        findings = reported(text, tmp_path)
        idle = {each.line for each in findings if each.code in NEVER_DECIDING}
        if idle and all(each.severity == "warning" for each in findings):
            pdp, total = PDP.from_xml(text), total + len(idle)
            for case in entry["cases"]:
                assert not idle & deciders(pdp, Request.from_xml(case["request"])), text
    assert total > 50
