import asyncio
import json
import threading
from types import SimpleNamespace

import pytest
from enforcement import POLICIES, failing
from xacml.language import Request, SessionError, XacmlError
from xacml.pdp import PDP
from xacml.pdp.profile.start import OPEN_SESSION
from xacml.pep import PEP, Denied, ObligationFailed, Refused, Unavailable, UnhandledObligation, limits


def test_a_permit_returns_after_its_obligations_were_carried_out(world, calls):
    pep = world.pep(handlers={"log": calls})
    assert pep.handler("notify")(calls) is calls
    response = pep.enforce(world.request("logged"))
    assert (response.decision, response.advice[0].id) == ("Permit", "hint")
    assert (calls.ids, calls[0].values("user")) == (["log", "notify"], [world.user])


@pytest.mark.parametrize(
    ("resource", "decision", "reason"),
    [
        ("secret", "Deny", "is Deny"),
        ("other", "NotApplicable", "is NotApplicable"),
        ("broken", "Indeterminate", "zero"),
    ],
)
def test_anything_but_permit_raises(world, resource, decision, reason):
    with pytest.raises(Denied, match=reason) as caught:
        world.pep().enforce(world.request(resource))
    assert caught.value.decision == decision
    assert isinstance(caught.value, XacmlError)


def test_the_handlers_of_a_deny_all_run_though_one_is_missing_and_one_fails(world, calls):
    with pytest.raises(Denied) as caught:
        world.pep(handlers={"alarm": failing, "log": calls}).enforce(world.request("secret"))
    assert (calls.ids, [each.id for each in caught.value.advice]) == (["log"], ["appeal"])


def test_of_several_decisions_all_must_permit_and_a_refused_permit_has_no_obligations_run(world, calls):
    resources = [
        {"Attribute": [{"AttributeId": "urn:oasis:names:tc:xacml:1.0:resource:resource-id", "Value": name}]}
        for name in ("logged", "secret")
    ]
    request = Request.from_json(json.dumps({"Request": {"Resource": resources}}))
    with pytest.raises(Denied):
        world.pep(handlers=calls.handling("notify", "alarm")).enforce(request)
    assert calls.ids == ["alarm"]


def test_an_obligation_without_a_handler_refuses_before_any_handler_runs(world, calls):
    with pytest.raises(UnhandledObligation, match='"notify" has no handler; is the handler of "notfy"') as caught:
        world.pep(handlers=calls.handling("log", "notfy")).enforce(world.request("logged"))
    assert (calls, caught.value.decision, caught.value.advice[0].id) == ([], "Deny", "hint")


@pytest.mark.parametrize(("handler", "cause"), [(failing, OSError), (lambda _: False, type(None))])
def test_a_handler_that_fails_refuses(world, calls, handler, cause):
    with pytest.raises(ObligationFailed, match='"log" was not fulfilled') as caught:
        world.pep(handlers={"log": handler, "notify": calls}).enforce(world.request("logged"))
    assert (calls, type(caught.value.__cause__)) == ([], cause)


def test_a_usage_policy_needs_a_session_and_no_handler_can_stand_in_for_one(world, calls):
    pep = world.pep()
    with pytest.raises(UnhandledObligation, match=r"only in a usage session; use pep.session\(\)"):
        pep.enforce(world.request("film"))
    for register in (
        lambda: pep.handler(OPEN_SESSION.id)(calls),
        lambda: world.pep(handlers={OPEN_SESSION.id: calls}),
        lambda: pep.session(world.request("film"), handlers={OPEN_SESSION.id: calls}),
    ):
        with pytest.raises(ValueError, match="cannot have a handler"):
            register()


def test_a_one_shot_use_makes_its_updates_until_it_is_refused(world, calls):
    pep, request = (
        world.pep(handlers={"alarm": calls}),
        Request(subject=world.user, resource="metered", action={"n": 3}),
    )
    assert pep.use_once(request).state == "ended"
    with pytest.raises(Denied):
        pep.use_once(request)
    world.set("blocked", 1)
    with pytest.raises(Denied, match="blocked"):
        pep.use_once(request)
    assert (world.value("spent"), world.value("ended"), calls.ids) == (3, 1, ["alarm"])


@pytest.mark.parametrize(("resource", "name"), [("audited", "log"), ("bannered", "banner"), ("lent", "return")])
def test_a_one_shot_use_needs_and_runs_the_handlers_of_every_phase(world, calls, resource, name):
    with pytest.raises(UnhandledObligation, match=name):
        world.pep().use_once(world.request(resource))
    with pytest.raises(ObligationFailed, match=name):
        world.pep(handlers={name: failing}).use_once(world.request(resource))
    session = world.pep(handlers={name: calls}).use_once(world.request(resource))
    assert calls.ids == [name]
    assert [each for each in world.look(SimpleNamespace(session=session)).obligations if each.phase] == []


def test_a_pdp_out_of_reach_refuses(world):
    pep = world.pep()
    with world.outage():
        with pytest.raises(Refused) as caught:
            pep.enforce(world.request("film"))
        assert caught.value.decision == "Indeterminate"
        for call in (pep.use_once, lambda request: pep.session(request).start()):
            with pytest.raises(Unavailable, match=r"is away|is down"):
                call(world.request("film"))
    assert pep.enforce(world.request("plain")).decision == "Permit"
    pep.close()
    with pytest.raises(Unavailable, match="has been closed"):
        pep.enforce(world.request("plain"))


def test_a_bare_pdp_decides_but_keeps_no_sessions():
    pep = PEP.embedded(PDP.from_xml(*POLICIES))
    assert pep.enforce(Request(resource="plain")).decision == "Permit"
    for call in (pep.use_once, lambda request: pep.session(request).start()):
        with pytest.raises(SessionError, match="SessionManager"):
            call(Request(resource="plain"))


def test_async_forms_leave_the_loop_free_and_run_coroutines_on_it(world):
    async def main():
        loop, loop_went_on, seen = asyncio.get_running_loop(), threading.Event(), []

        def blocking(_):
            loop.call_soon_threadsafe(loop_went_on.set)
            return loop_went_on.wait(10)

        async def coroutine(_):
            seen.append(asyncio.get_running_loop())

        async with world.pep(handlers={"log": blocking, "notify": coroutine}) as pep:
            assert (await pep.enforce_async(world.request("logged"))).decision == "Permit"
            assert (await pep.use_once_async(world.request("audited"))).state == "ended"
            with pytest.raises(Denied):
                await pep.enforce_async(world.request("other"))
            with pytest.raises(ObligationFailed, match="use the async form"):
                world.pep(handlers={"log": id, "notify": coroutine}).enforce(world.request("logged"))
        assert seen == [loop]

    asyncio.run(main())


def test_a_plain_call_awaits_a_coroutine_within_a_limit(embedded, monkeypatch):
    monkeypatch.setattr(limits, "HANDLER_SECONDS", 0.05)
    pep = embedded.pep(handlers={"log": lambda _: asyncio.sleep(0), "notify": lambda _: asyncio.sleep(10)})
    with pytest.raises(ObligationFailed, match=r'"notify".*TimeoutError'):
        pep.enforce(embedded.request("logged"))
