"""Random usage-control policies, each as the model's data and as XACML."""

import operator
from dataclasses import dataclass, field, replace
from datetime import timedelta
from random import Random

import xacml_text as x
from profile_model import DENY, PERMIT, Duty, Policy, PolicySet, Rule, Undecidable, Update
from sessions import NOON

COUNTERS = {"subject.credit": 2, "resource.count": 0, "usage.times": 0, "session.total": 0, "environment.load": None}
"""With their defaults."""
BAGS = ["resource.users", "usage.hits"]
MUTABLE = {
    "AttributeClass": " ".join(
        f"urn:oasis:names:tc:xacml:3.0:attribute-class:{phase}-mutable" for phase in ("pre", "ongoing", "post")
    )
}
RELATIONS = {"<": operator.lt, "<=": operator.le, "==": operator.eq, ">=": operator.ge, ">": operator.gt}


@dataclass(frozen=True, repr=False)
class Expression:
    label: str
    xml: str = field(compare=False)
    meaning: object = field(compare=False)

    def __call__(self, view):
        return self.meaning(view)

    def __repr__(self):
        return f"<{self.label}>"


def only(values):
    if len(values) != 1:
        raise Undecidable
    return values[0]


def constant(number):
    return Expression(str(number), x.value(number), lambda view: number)


def counter(name):
    if COUNTERS[name] is None:
        return Expression(name, x.one(name, "integer", **MUTABLE), lambda view: only(view.stored(name)))
    return Expression(name, x.stored(name, COUNTERS[name]), lambda view: only(view.stored(name, [COUNTERS[name]])))


def size(name):
    xml = x.call("integer-bag-size", x.bag(name, "integer", **MUTABLE))
    return Expression(f"size of {name}", xml, lambda view: len(view.stored(name)))


def given(name):
    return Expression(name, x.one(name, "integer"), lambda view: only(view.given(name)))


def plus(left, right):
    xml = x.call("integer-add", left.xml, right.xml)
    return Expression(f"{left.label} + {right.label}", xml, lambda view: left(view) + right(view))


def compared(left, relation, number):
    xml = x.compare(left.xml, relation, number)
    return Expression(f"{left.label} {relation} {number}", xml, lambda view: RELATIONS[relation](left(view), number))


def contains(name, number):
    xml = x.call("integer-is-in", x.value(number), x.bag(name, "integer", **MUTABLE))
    return Expression(f"{number} in {name}", xml, lambda view: number in view.stored(name))


def none_above(name, number):
    xml = x.call("all-of", x.function("integer-greater-than-or-equal"), x.value(number), x.bag(name, "integer"))
    return Expression(f"no {name} > {number}", xml, lambda view: all(each <= number for each in view.given(name)))


def clock(datatype, relation, seconds):
    moment = NOON + timedelta(seconds=seconds)
    text = (moment if datatype == "dateTime" else moment.timetz()).isoformat()
    xml = x.compare(x.one(f"environment.{datatype}", datatype), relation, x.value(text, datatype), datatype)
    return Expression(f"{datatype} {relation} {seconds}", xml, lambda view: RELATIONS[relation](view.now, seconds))


def negated(inner):
    return Expression(f"not {inner.label}", x.call("not", inner.xml), lambda view: not inner(view))


def matching(name, content, must=False):
    def meaning(view):
        if must and not view.given(name):
            raise Undecidable
        return content in view.given(name)

    xml = x.match(name, content, "string" if isinstance(content, str) else "integer", must=must)
    return Expression(f"{name} is {content}{'!' * must}", xml, meaning)


USES = Expression("uses", x.fact("uses"), lambda view: view.uses)
ELAPSED = Expression("elapsed", x.fact("elapsed-seconds"), lambda view: view.now - view.session.started)
IDLE = Expression("idle", x.fact("idle-seconds"), lambda view: view.now - view.session.last_use)
RANK, AMOUNT = given("subject.rank"), given("action.amount")

# Most conditions hold at first and fail later, so that sessions start and are then revoked.
LIMITS = [
    *(compared(counter("subject.credit"), ">=", n) for n in (0, 1)),
    *(compared(counter(name), "<=", n) for name in ("resource.count", "usage.times", "session.total") for n in (1, 2)),
    *(compared(size(name), "<=", n) for name in BAGS for n in (1, 2)),
    *(clock(datatype, "<", n) for datatype in ("dateTime", "time") for n in (20, 50)),
    *(compared(seconds, "<", n) for seconds in (ELAPSED, IDLE) for n in (20, 30)),
    compared(USES, "<=", 1),
    negated(contains("resource.users", 2)),
    none_above("action.amount", 1),
    none_above("subject.rank", 2),
    compared(RANK, ">=", 1),
]
ODDITIES = [compared(counter("environment.load"), "<", 2), *(compared(size(name), ">=", 1) for name in BAGS)]
TARGETS = [None] * 6 + [
    matching("resource.id", "film"),
    matching("subject.id", "alice"),
    matching("subject.rank", 1, True),
]
VALUES = [constant(1), constant(2), RANK, USES, counter("subject.credit"), counter("resource.count")]
ALGORITHMS = ["deny-overrides", "permit-overrides"] * 3 + [
    "first-applicable",
    "deny-unless-permit",
    "permit-unless-deny",
]


class Author:
    """Much of what one author writes is about one attribute, so that policies and sessions contend for it."""

    def __init__(self, seed):
        self.pick = Random(seed).choice
        self.favourite = self.pick(["subject.credit", "resource.count", *COUNTERS, *BAGS])
        self.limits = [each for each in LIMITS + ODDITIES if self.favourite in each.label]
        self.conditions = LIMITS + ODDITIES + self.limits * self.pick([0, 5, 30])
        self.names = [*COUNTERS, *BAGS] + [self.favourite] * self.pick([0, 7, 30])
        self.kinds = [self.anything] * 6 + [self.tiers, self.meter] * 2 + [self.fee, self.ticket]
        self.kinds += self.pick([[], [], [], [], [self.meter], [self.meter], [self.fee]]) * 20

    def one_in(self, number):
        return self.pick(range(number)) == 0

    def terms(self, phases):
        return tuple(self.term(self.pick(phases)) for _ in range(self.pick([0, 1, 2, 2, 3])))

    def term(self, phase):
        pick = self.pick
        if phase is None:
            return Duty("log", None, pick(VALUES))
        if self.one_in(4):
            interval = None if phase == "pre" else pick([None, 20, 30])
            return Duty(f"{phase}-{pick('ab')}", phase, pick(VALUES), interval)
        return self.update(phase, pick(self.names))

    def update(self, phase, name):
        pick = self.pick
        interval = pick([None, None, 10, 20]) if phase == "ongoing" else None
        if name in BAGS:
            operation = pick(["add", "add", "remove", "set"])
            expires = None if operation == "remove" else pick([None, 10, 10, 30])
            return Update(phase, operation, name, pick(VALUES), interval, expires)
        towards_its_limit = (-1 if name == "subject.credit" else 1) * (-1 if phase == "post" else 1)
        step = pick([constant(towards_its_limit)] * 6 + [constant(-towards_its_limit), AMOUNT, ELAPSED])
        value = pick(VALUES) if name == "environment.load" else plus(counter(name), step)
        return Update(phase, "set", name, value, interval, 20 if self.one_in(8) else None)

    def rule(self, id, marked):
        pick = self.pick
        effect, condition = DENY if self.one_in(4) else PERMIT, pick(self.conditions)
        condition = negated(condition) if effect == DENY else None if self.one_in(6) else condition
        if not marked:
            return Rule(id, None, None, effect, condition)
        phase, factor = pick(["ongoing", "ongoing", "pre"]), pick(["authorization"] * 3 + ["obligation", "condition"])
        phases = ["ongoing", "ongoing", "post", "pre", None]
        terms = self.terms(phases) if effect == PERMIT and self.one_in(2) else ()
        terms = (each for each in terms if not (isinstance(each, Update) and (each.phase, phase) == ("pre", "ongoing")))
        return Rule(id, phase, factor, effect, condition, condition is not None and self.one_in(5), tuple(terms))

    def tiers(self, id):
        """One rule takes over from another, and brings its own terms."""
        first, second = (
            Rule(name, "ongoing", "authorization", PERMIT, condition, terms=self.terms(["ongoing", "ongoing", "post"]))
            for name, condition in (("r0", self.pick(self.conditions)), ("r1", None))
        )
        phase = self.pick(["pre", "ongoing", "ongoing", "post", None])
        second = replace(second, terms=(*second.terms, Duty("tier", phase, self.pick(VALUES))))
        return Policy(id, "first-applicable", None, (first, second), self.terms(["pre", "ongoing", "post"]))

    def meter(self, id):
        """It uses up what its own rule limits."""
        phase, limit = self.pick(["pre", "ongoing", "ongoing"]), self.pick(self.limits)
        effect, condition = (DENY, negated(limit)) if self.one_in(4) else (PERMIT, limit)
        rules = [Rule("r0", phase, "condition", effect, condition, self.one_in(2 if phase == "pre" else 8))]
        rules += [Rule("r1", "pre", "authorization", PERMIT, None)] * (effect == DENY)
        phases = self.pick([["pre"], ["ongoing"], ["pre", "post"], ["ongoing", "post"], ["pre", "ongoing", "post"]])
        receipt = Duty("receipt", None, (size if self.favourite in BAGS else counter)(self.favourite))
        terms = [self.update(each, self.favourite) for each in phases] + [receipt] * self.one_in(2)
        return Policy(id, "deny-overrides", None, tuple(rules), tuple(terms))

    def fee(self, id):
        credit = counter("subject.credit")
        rule = Rule("r0", "pre", "authorization", PERMIT, compared(credit, ">=", 1), self.one_in(2))
        terms = Update("pre", "set", "subject.credit", plus(credit, constant(-1))), Duty("receipt", None, credit)
        return Policy(id, "deny-overrides", None, (rule,), (*terms, self.term("post")))

    def ticket(self, id):
        """It holds until a value lapses."""
        name = self.pick(BAGS)
        rule = Rule("r0", "ongoing", "condition", PERMIT, compared(size(name), ">=", 1))
        buy = Update("pre", "add", name, self.pick(VALUES), None, self.pick([10, 30]))
        return Policy(id, "deny-overrides", None, (rule,), (buy, self.term("ongoing")))

    def policy(self, id):
        return self.pick(self.kinds)(id)

    def anything(self, id):
        marked = not self.one_in(5)
        rules = tuple(self.rule(f"r{number}", marked) for number in range(self.pick([1, 2, 2, 3])))
        phases = ["pre", "ongoing", "post"] * 2 + [None] if marked else [None]
        return Policy(id, self.pick(ALGORITHMS), self.pick(TARGETS), rules, self.terms(phases))

    def tree(self):
        children = [self.policy(id) for id in "ABC"[: self.pick([1, 2, 2, 3])]]
        if self.one_in(4):
            children[:2] = [PolicySet("inner", self.pick(ALGORITHMS), self.pick(TARGETS), tuple(children[:2]))]
        return PolicySet("root", self.pick(["deny-overrides"] * 4 + ALGORITHMS), None, tuple(children))

    def edited(self, node):
        """With one change, so that most of what a session depends on stays."""
        pick = self.pick
        parts = node.rules if isinstance(node, Policy) else node.children
        place = pick(range(len(parts)))
        before, part, after = parts[:place], parts[place], parts[place + 1 :]
        if isinstance(node, Policy):
            changes = [
                {"rules": (*before, replace(part, condition=pick(LIMITS)), *after)},
                {"rules": (*before, self.rule(part.id, node.marked), *after)},
                {"terms": node.terms[1:]},
                {"target": pick(TARGETS)},
                {"algorithm": pick(ALGORITHMS)},
            ]
            return replace(node, **pick(changes))
        new = self.policy(f"{node.id}-new")
        added = (*(each for each in parts if each.id != new.id), new)
        edited = (*before, self.edited(part), *after)
        return replace(node, children=pick([edited] * 4 + [added, before + after or added, parts[::-1]]))


def as_xml(node):
    def duration(seconds):
        return seconds and f"PT{seconds}S"

    match node:
        case Update():
            timing = {"interval": duration(node.interval), "expires": duration(node.expires)}
            return x.update(node.phase, node.name, node.value.xml, node.operation, **timing)
        case Duty(phase=None):
            return x.obligation(node.id, x.assign("value", node.value.xml))
        case Duty():
            return x.phased(node.id, node.phase, x.assign("value", node.value.xml), interval=duration(node.interval))
        case Rule():
            id = f"urn:oasis:names:tc:xacml:3.0:{node.phase}-{node.factor}:{node.id}" if node.phase else node.id
            when = node.condition and node.condition.xml
            xml = x.rule(node.effect, when=when, id=id, notices=[as_xml(term) for term in node.terms])
            return xml.replace("<Condition>", '<Condition Condition-type="static">') if node.static else xml
    common = {"id": node.id, "by": node.algorithm, "on": [node.target.xml] if node.target else []}
    if isinstance(node, Policy):
        return x.policy(*map(as_xml, node.rules), notices=[as_xml(term) for term in node.terms], **common)
    return x.policy_set(*map(as_xml, node.children), **common)
