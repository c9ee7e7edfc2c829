"""ucon-profile/specification.md in plain Python, for the session manager to be held to.

It shares no code with the engine, and has no index, subscription or forecast: after every change, and every second, it
evaluates every session again. An expression is a function of a View, and may raise Undecidable.
"""

from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

PERMIT, DENY, NOT_APPLICABLE = "Permit", "Deny", "NotApplicable"
MAYBE_PERMIT, MAYBE_DENY, MAYBE_EITHER = "Indeterminate{P}", "Indeterminate{D}", "Indeterminate{DP}"
MAYBE = {PERMIT: MAYBE_PERMIT, DENY: MAYBE_DENY}
UNDECIDED = {MAYBE_PERMIT, MAYBE_DENY, MAYBE_EITHER}


class Undecidable(Exception):
    pass


@dataclass(frozen=True)
class Update:
    phase: str
    operation: str
    name: str
    value: object
    interval: int | None = None
    expires: int | None = None


@dataclass(frozen=True)
class Duty:
    """An obligation of the subject. Without a phase it is an ordinary one."""

    id: str
    phase: str | None
    value: object
    interval: int | None = None


@dataclass(frozen=True)
class Rule:
    id: str
    phase: str | None
    factor: str | None
    effect: str
    condition: object
    static: bool = False
    terms: tuple = ()


@dataclass(frozen=True)
class Policy:
    id: str
    algorithm: str
    target: object
    rules: tuple
    terms: tuple = ()

    @property
    def marked(self):
        return any(rule.phase for rule in self.rules)

    @property
    def phased_terms(self):
        """(rule or None, term) in document order."""
        pairs = [(rule, term) for rule in self.rules for term in rule.terms] + [(None, term) for term in self.terms]
        return [(rule, term) for rule, term in pairs if term.phase]


@dataclass(frozen=True)
class PolicySet:
    id: str
    algorithm: str
    target: object
    children: tuple


def policies_in(node):
    return [node] if isinstance(node, Policy) else [each for child in node.children for each in policies_in(child)]


@dataclass(frozen=True)
class Grant:
    policy: Policy
    rules: frozenset
    """The ids of its rules that have contributed a Permit."""

    def terms(self, kind, phase):
        """Those of the policy itself and of these rules, in document order."""
        held = [term for rule, term in self.policy.phased_terms if rule is None or rule.id in self.rules]
        return [term for term in held if isinstance(term, kind) and term.phase == phase]


@dataclass
class Outcome:
    """A Permit has the rules that contributed, the granting policies, and ordinary obligations as (id, value)."""

    decision: str
    rules: list = field(default_factory=list)
    grants: list = field(default_factory=list)
    notices: list = field(default_factory=list)


@dataclass
class Session:
    id: int
    request: dict
    state: str = "pending"
    decision: str = MAYBE_EITHER
    started: int = 0
    last_use: int = 0
    last_tick: int = 0
    expires: int = 0
    uses: int = 0
    failures: int = 0
    grants: list = field(default_factory=list)
    statics: dict = field(default_factory=dict)
    notices: list = field(default_factory=list)
    owed: list = field(default_factory=list)
    """(duty, value, deadline)."""
    fulfilled: set = field(default_factory=set)
    seen: list | None = None
    """What its last evaluation saw. It only tells in which round a change reaches the session."""

    @property
    def is_live(self):
        return self.state in ("pending", "active")


@dataclass
class View:
    """What one evaluation sees. Its updates change `values`, which is its own copy."""

    values: dict
    written: set
    now: int
    session: Session
    request: dict
    uses: int
    statics: dict
    seen: list = field(default_factory=list)

    def fork(self):
        return replace(self, values=dict(self.values))

    def slot(self, name):
        subject, resource = self.session.request.get("subject.id"), self.session.request.get("resource.id")
        entities = {
            "subject": (subject,),
            "resource": (resource,),
            "usage": (subject, resource),
            "session": (self.session.id,),
            "environment": (),
        }
        entity = entities[name.partition(".")[0]]
        if None in entity:
            raise Undecidable
        return name, entity

    def live(self, slot):
        return [(value, end) for value, end in self.values.get(slot, ()) if end is None or end > self.now]

    def stored(self, name, default=()):
        slot = self.slot(name)
        live, emptied = self.live(slot), self.values.get(slot) == ()
        self.seen.append((self.values.get(slot), live))
        return [value for value, _ in live] if live or emptied else list(default)

    def given(self, name):
        if name in self.written:
            return self.stored(name)
        return [self.request[name]] if name in self.request else []

    def apply(self, *updates):
        for update in updates:
            slot, value = self.slot(update.name), update.value(self)
            held = [] if update.operation == "set" else self.live(slot)
            if update.operation != "remove":
                held.append((value, update.expires and self.now + update.expires))
            elif value in (values := [each for each, _ in held]):
                del held[values.index(value)]
            self.values[slot] = tuple(held)


# What policies decide


def combine(algorithm, children, evaluate):
    """XACML 3.0, appendix C."""
    stops = {
        "deny-overrides": {DENY},
        "permit-unless-deny": {DENY},
        "permit-overrides": {PERMIT},
        "deny-unless-permit": {PERMIT},
        "first-applicable": {PERMIT, DENY, *UNDECIDED},
    }[algorithm]
    outcomes = []
    for child in children:
        outcomes.append(evaluate(child))
        if outcomes[-1].decision in stops:
            break
    seen = {outcome.decision for outcome in outcomes}
    winner, loser = (DENY, PERMIT) if DENY in stops else (PERMIT, DENY)
    if winner in seen:
        decision = winner
    elif "unless" in algorithm:
        decision = loser
    elif (
        (algorithm == "first-applicable" and seen & UNDECIDED)
        or MAYBE_EITHER in seen
        or (MAYBE[winner] in seen and seen & {loser, MAYBE[loser]})
    ):
        decision = MAYBE_EITHER
    else:
        decision = next((each for each in (MAYBE[winner], loser, MAYBE[loser]) if each in seen), NOT_APPLICABLE)
    return gathered(decision, outcomes)


def gathered(decision, outcomes):
    result = Outcome(decision)
    for outcome in outcomes:
        if outcome.decision == decision == PERMIT:
            result.rules += outcome.rules
            result.grants += outcome.grants
            result.notices += outcome.notices
    return result


def truth(expression, view):
    """True, False or None."""
    try:
        view.seen.append(expression is None or expression(view))
    except Undecidable:
        view.seen.append(None)
    return view.seen[-1]


def with_notices(outcome, terms, view):
    if outcome.decision != PERMIT:
        return outcome
    try:
        notices = [(term.id, term.value(view)) for term in terms if term.phase is None]
    except Undecidable:
        return Outcome(MAYBE_PERMIT)
    return replace(outcome, notices=outcome.notices + notices)


def decide_rule(policy, rule, view):
    key = policy.id, rule.id, rule.condition
    holds = view.statics[key] if rule.static and key in view.statics else truth(rule.condition, view)
    if holds is None:
        return Outcome(MAYBE[rule.effect])
    if rule.static:
        view.statics[key] = holds
    return with_notices(Outcome(rule.effect if holds else NOT_APPLICABLE, [rule.id]), rule.terms, view)


def decide_groups(policy, phase, view):
    """(whether it is a veto, its outcome) for each group of a phase, but for the vetoes that pass."""
    for factor in "authorization", "obligation", "condition":
        rules = [rule for rule in policy.rules if (rule.phase, rule.factor) == (phase, factor)]
        veto = all(rule.effect == DENY for rule in rules)
        algorithm = "deny-overrides" if veto else policy.algorithm
        outcome = combine(algorithm, rules, lambda rule: decide_rule(policy, rule, view))
        if not veto or outcome.decision != NOT_APPLICABLE:
            yield veto, outcome


def up_to_a_deny(groups, more):
    groups = list(groups)
    while not (groups and groups[-1][1].decision == DENY) and (group := next(more, None)):
        groups.append(group)
    return groups


def all_of(policy, groups):
    seen = {outcome.decision for _, outcome in groups}
    if not groups:
        return combine(policy.algorithm, [], None)
    if DENY in seen:
        return Outcome(DENY)
    if seen & {MAYBE_DENY, MAYBE_EITHER}:
        could_permit = all(veto or each.decision in (PERMIT, MAYBE_PERMIT, MAYBE_EITHER) for veto, each in groups)
        return Outcome(MAYBE_EITHER if could_permit else MAYBE_DENY)
    decision = next(each for each in (MAYBE_PERMIT, NOT_APPLICABLE, PERMIT) if each in seen)
    return gathered(decision, [outcome for _, outcome in groups])


def start_policy(policy, view):
    groups, tentative = up_to_a_deny([], decide_groups(policy, "pre", view)), view.fork()
    failed = False
    if all(outcome.decision == PERMIT for _, outcome in groups):
        rules = frozenset(rule for _, outcome in groups for rule in outcome.rules)
        try:
            tentative.apply(*Grant(policy, rules).terms(Update, "pre"))
        except Undecidable:
            tentative, failed = view, True
    outcome = all_of(policy, up_to_a_deny(groups, decide_groups(policy, "ongoing", tentative)))
    if failed and outcome.decision == PERMIT:
        return Outcome(MAYBE_PERMIT)
    return with_notices(outcome, policy.terms, tentative)


def continue_policy(policy, view):
    groups = up_to_a_deny([], decide_groups(policy, "ongoing", view))
    has_pre_rules = any(rule.phase == "pre" for rule in policy.rules)
    is_granting = any(grant.policy.id == policy.id for grant in view.session.grants)
    is_all_vetoes = all(rule.effect == DENY for rule in policy.rules)
    if has_pre_rules and (is_granting or not is_all_vetoes):
        groups.append((False, Outcome(PERMIT)))
    outcome = all_of(policy, groups)
    if outcome.decision == PERMIT and not is_granting and (has_pre_rules or policy.phased_terms):
        return Outcome(NOT_APPLICABLE)
    return with_notices(outcome, policy.terms, view)


def decide(node, view):
    applies = truth(node.target, view)
    if applies is False:
        return Outcome(NOT_APPLICABLE)
    if isinstance(node, PolicySet):
        outcome = combine(node.algorithm, node.children, lambda child: decide(child, view))
    elif node.marked:
        outcome = (continue_policy if view.session.state == "active" else start_policy)(node, view)
        outcome.grants = [(Grant(node, frozenset(outcome.rules)), outcome.notices)]
    else:
        outcome = combine(node.algorithm, node.rules, lambda rule: decide_rule(node, rule, view))
        outcome = with_notices(outcome, node.terms, view) if applies else outcome
    return outcome if applies else Outcome(MAYBE.get(outcome.decision, outcome.decision))


def decide_start(root, view, reached):
    """The decision, the grants and the ordinary obligations. The pre-updates are left in `view`."""
    outcome = decide(root, view)
    if outcome.decision != PERMIT:
        return outcome.decision, [], []
    grants, notices = [], Counter(outcome.notices)
    for grant, brought in outcome.grants:
        view.statics = {key: value for key, value in view.statics.items() if key[0] != grant.policy.id}
        again = decide(grant.policy, view)
        if again.decision != PERMIT:
            reached["a second granting policy refuses"] += 1
            return again.decision if again.decision in UNDECIDED else DENY, [], []
        grants.append(again.grants[0][0])
        notices += Counter(again.notices)
        notices -= Counter(brought)
        view.apply(*grants[-1].terms(Update, "pre"))
    return PERMIT, grants, list(notices.elements())


# What happens to sessions


class Refused(Exception):
    """Its arguments are the decision and the cause."""


@contextmanager
def refusing(cause):
    try:
        yield
    except Undecidable:
        raise Refused(MAYBE_EITHER, cause) from None


def permitted(outcome, cause):
    if outcome.decision != PERMIT:
        raise Refused(outcome.decision, cause)
    return outcome


def shape(policy):
    """What an edit cannot change without revoking the sessions that the policy granted."""
    return [(rule and rule.phase, term) for rule, term in policy.phased_terms] if policy else []


class Model:
    """`reached` counts what has happened, so that a test can tell that its runs were not trivial."""

    def __init__(self, root, lease, reached):
        self.root, self.lease, self.now = root, lease, 0
        self.values, self.written, self.sessions, self.events = {}, set(), [], []
        self.reached = reached

    def decide(self, request):
        """The decision and the obligations of a plain request."""
        view = self.view(Session(-1, request, started=self.now, last_use=self.now))
        decision, grants, notices = decide_start(self.root, view, Counter())
        policies = [grant.policy for grant in grants]
        if any(each.phased_terms or any(rule.phase == "ongoing" for rule in each.rules) for each in policies):
            notices.append(("urn:xacml-ucon:obligation:open-session",))
        return decision, notices

    def start(self, request):
        session = self.new(request)
        self.settle()
        return session

    def use_once(self, request):
        values, events = self.values, list(self.events)
        session = self.new(request)
        try:
            if session.state == "pending":
                raise Refused(DENY, "a pre-obligation")
            if session.state == "active":
                self.hold(session)
                self.charge(session, {})
                self.finish(session, "ended", PERMIT)
        except Refused as refusal:
            self.reached["one-shot use undone"] += self.values != values
            self.values, session.state, session.decision, session.owed = values, "denied", refusal.args[0], []
        self.events = events
        self.settle()
        return session

    def use(self, session, extra):
        """Its decision and ordinary obligations."""
        if session.is_live:
            self.renew(session)
        if session.state != "active":
            return DENY if session.decision == PERMIT else session.decision, []
        try:
            answer = PERMIT, self.charge(session, extra)
        except Refused as refusal:
            self.reached[f"use refused by {refusal.args[1]}"] += 1
            answer = refusal.args[0], []
        self.settle()
        return answer

    def report(self, session, duty_id, fulfilled):
        """False if that is an error."""
        named = [each for each in session.owed if each[0].id == duty_id]
        if not named and session.is_live and not (fulfilled and duty_id in {id for id, _ in session.fulfilled}):
            return False
        self.renew(session)
        if not named:
            return True
        self.reached[f"{named[0][0].phase}-obligation {'fulfilled' if fulfilled else 'unfulfilled'}"] += 1
        if session.is_live and not fulfilled:
            self.finish(session, "revoked" if session.state == "active" else "denied", DENY)
        elif session.state == "active":
            session.owed = [self.owing(*each[:2]) if each in named else each for each in session.owed]
        else:
            session.owed = [each for each in session.owed if each not in named]
            session.failures += not fulfilled
            session.fulfilled.update((duty.id, value) for duty, value, _ in named)
            if session.state == "pending" and not session.owed:
                self.admit(session)
                self.announce(session)
        self.settle()
        return True

    def end(self, session):
        if session.is_live:
            self.finish(session, "ended", session.decision)
        self.settle()

    def renew(self, session):
        session.expires = self.now + self.lease

    def write(self, name, entity, values):
        self.values = self.values | {(name, entity): tuple((value, None) for value in values)}
        self.written.add(name)
        self.settle()

    def edit(self, root):
        self.root = root
        for session in self.sessions:
            session.seen = None
        self.settle()

    def advance(self, seconds):
        for _ in range(seconds):
            self.now += 1
            self.settle()

    def view(self, session, extra=None):
        """With `extra`, that of a use."""
        request, uses = (extra or {}) | session.request, session.uses + (extra is not None)
        return View(dict(self.values), self.written, self.now, session, request, uses, dict(session.statics))

    def commit(self, view):
        self.values, view.session.statics = view.values, view.statics

    def announce(self, session):
        self.events.append((session.id, session.state))

    def owing(self, duty, value):
        return duty, value, duty.interval and self.now + duty.interval

    def duties(self, grants, phase, view):
        return [self.owing(duty, duty.value(view)) for grant in grants for duty in grant.terms(Duty, phase)]

    def new(self, request):
        self.sessions.append(session := Session(len(self.sessions), request))
        self.renew(session)
        self.admit(session)
        return session

    def admit(self, session):
        session.started = session.last_use = session.last_tick = self.now
        view = self.view(session)
        decision, grants, notices = decide_start(self.root, view, self.reached)
        try:
            due = self.duties(grants, "pre", self.view(session))
            session.owed = [each for each in due if (each[0].id, each[1]) not in session.fulfilled]
            if session.owed:
                return
            session.owed = self.duties(grants, "ongoing", view)
        except Undecidable:
            decision = MAYBE_EITHER
        session.state, session.decision = "active" if decision == PERMIT else "denied", decision
        self.reached[f"start {session.state}"] += 1
        if decision == PERMIT:
            self.reached["several granting policies"] += len(grants) > 1
            self.reached["pre-update"] += view.values != self.values
            self.commit(view)
            session.grants, session.notices = grants, notices

    def running(self, grant, view):
        """Its ongoing updates: the policy's, those of the pre rules that permitted, and of rules that permit now."""
        rules = {rule.id for rule in grant.policy.rules if rule.phase == "pre"} & grant.rules
        if any(rule and rule.phase == "ongoing" for rule, _ in grant.policy.phased_terms):
            rules |= {rule for _, outcome in decide_groups(grant.policy, "ongoing", view) for rule in outcome.rules}
        return Grant(grant.policy, rules).terms(Update, "ongoing")

    def charge(self, session, extra):
        """Decide a use and commit it, or raise Refused."""
        if any(session.request.get(name, value) != value for name, value in extra.items() if name not in self.written):
            raise Refused(DENY, "a contradiction")
        view = self.view(session, extra)
        due = [(grant, [u for u in self.running(grant, view) if not u.interval]) for grant in session.grants]
        with refusing("an update that fails"):
            view.apply(*(update for _, updates in due for update in updates))
        outcome = permitted(decide(self.root, view), "the root")
        paid = [permitted(decide(grant.policy, view), "a policy that it pays") for grant, updates in due if updates]
        self.adopt(session, gathered(PERMIT, [outcome, *paid]), view)
        self.reached["update by a use"] += view.values != self.values
        self.commit(view)
        session.uses, session.last_use, session.seen = session.uses + 1, self.now, None
        return outcome.notices

    def adopt(self, session, outcome, view):
        """A rule of a granting policy that contributes for the first time brings its terms."""
        permitting = {grant.policy.id: grant.rules for grant, _ in outcome.grants}
        grants = [replace(each, rules=each.rules | permitting.get(each.policy.id, set())) for each in session.grants]
        gained = [
            term
            for old, new in zip(session.grants, grants, strict=True)
            for rule, term in new.policy.phased_terms
            if rule and rule.id in new.rules - old.rules and isinstance(term, Duty)
        ]
        if any(duty.phase == "pre" for duty in gained):
            raise Refused(DENY, "a pre-obligation that comes too late")
        with refusing("an obligation that fails"):
            session.owed += [self.owing(duty, duty.value(view)) for duty in gained if duty.phase == "ongoing"]
        session.grants = grants
        if gained:
            self.reached["obligation gained"] += 1
            self.announce(session)

    def hold(self, session):
        view = self.view(session)
        self.adopt(session, permitted(decide(self.root, view), "the policies"), view)
        self.commit(view)
        session.seen = self.sees(session)

    def sees(self, session):
        view = self.view(session)
        return [decide(self.root, view).decision, *view.seen]

    def follow_policies(self, session):
        current, grants = {policy.id: policy for policy in policies_in(self.root)}, []
        for grant in session.grants:
            policy = current.get(grant.policy.id)
            if shape(policy) != shape(grant.policy):
                raise Refused(DENY, "an edit of terms")
            # It keeps the terms that it had, whichever rules they are now on.
            pairs = zip(grant.policy.phased_terms, policy.phased_terms if policy else [], strict=True)
            rules = frozenset(new.id for (old, _), (new, _) in pairs if old and old.id in grant.rules)
            grants.append(Grant(policy or grant.policy, rules))
        session.grants = grants

    def finish(self, session, state, decision):
        view = self.view(session)
        terms = [term for grant in session.grants for term in grant.terms(object, "post")]
        session.state, session.decision, session.owed, session.notices = state, decision, [], []
        for term in terms:
            try:
                if isinstance(term, Update):
                    view.apply(term)
                    self.reached["post-update"] += 1
                else:
                    session.owed.append(self.owing(term, term.value(view)))
            except Undecidable:
                self.reached["post term fails"] += 1
                session.failures += 1
        self.commit(view)
        self.announce(session)

    def settle(self):
        """In rounds: the sessions that a change has reached, oldest first, and then those that their updates reach."""
        while due := [session for session in self.sessions if self.is_due(session)]:
            for session in due:
                self.step(session)

    def is_due(self, session):
        if self.late(session) or (session.is_live and session.expires <= self.now):
            return True
        return session.state == "active" and (self.ticks(session) or self.sees(session) != session.seen)

    def late(self, session):
        return [each for each in session.owed if each[2] and each[2] <= self.now]

    def ticks(self, session):
        terms = [term for grant in session.grants for _, term in grant.policy.phased_terms]
        return session.last_tick < self.now and any(self.falls_now(term, session) for term in terms)

    def falls_now(self, term, session):
        return isinstance(term, Update) and term.interval and (self.now - session.started) % term.interval == 0

    def step(self, session):
        late = self.late(session)
        if not session.is_live:
            session.owed = [each for each in session.owed if each not in late]
            session.failures += len(late)
            self.reached["post-obligation missed"] += 1
            self.announce(session)
            return
        try:
            self.follow_policies(session)
            ticked = self.ticks(session) and self.tick(session)
            if session.expires <= self.now:
                self.reached["expired"] += 1
                self.finish(session, "expired", DENY)
            elif late:
                raise Refused(DENY, "a late report")
            elif ticked:
                session.seen = None
            else:
                self.hold(session)
        except Refused as refusal:
            decision, cause = refusal.args
            self.reached[f"revoked by {cause}"] += 1
            self.reached[f"revoked as {decision.partition('{')[0]}"] += 1
            self.finish(session, "revoked", decision)

    def tick(self, session):
        view, session.last_tick = self.view(session), self.now
        due = [each for grant in session.grants for each in self.running(grant, view) if self.falls_now(each, session)]
        with refusing("a tick that fails"):
            view.apply(*due)
        self.commit(view)
        self.reached["tick"] += bool(due)
        return bool(due)
