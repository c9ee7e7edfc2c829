import asyncio
import gc
import threading
import weakref

import pytest
from enforcement import Calls, failing
from server import WAIT_SECONDS, eventually
from xacml.language import Request, RequestError, SessionError
from xacml.pep import Denied, ObligationFailed, Refused, Revoked, UnhandledObligation, limits


def test_a_block_holds_a_session_and_leaving_it_ends_that(world, calls):
    with world.pep().session(world.request("film"), on_revoked=calls) as usage:
        usage.check()
        assert (world.state(usage), usage.revoked, usage.wait(0.01)) == ("active", False, False)
    usage.end()
    assert (world.state(usage), usage.session.state, world.value("ended")) == ("ended", "ended", 1)
    assert (usage.revoked, usage.wait(), calls) == (False, False, [])
    for call in (usage.check, usage.use, usage.__enter__):
        with pytest.raises(Refused, match="has been ended"):
            call()
    with pytest.raises(SessionError, match="started already"):
        usage.start()


@pytest.mark.parametrize("error", [OSError, KeyboardInterrupt])
def test_an_exception_ends_the_session(world, error):
    with pytest.raises(error), world.pep().session(world.request("film")) as usage:
        raise error
    assert world.state(usage) == "ended"


def test_a_handle_that_was_not_started_permits_nothing(embedded):
    usage = embedded.pep().session(embedded.request("film"))
    with pytest.raises(Refused, match="not been started"):
        usage.use()
    usage.end()
    with pytest.raises(Refused, match="has been ended"):
        usage.start()
    assert embedded.value("started") == 0


def test_a_denied_start_raises_and_runs_the_handlers_of_the_deny(world, calls):
    world.set("blocked", 1)
    with pytest.raises(Denied, match="blocked") as caught:
        world.pep(handlers={"alarm": calls}).session(world.request("film"), on_revoked=calls).start()
    assert (caught.value.decision, caught.value.advice[0].id, calls.ids) == ("Deny", "appeal", ["alarm"])


def test_a_request_that_no_session_can_take_is_an_error(world):
    with pytest.raises(RequestError, match="one decision"):
        world.pep().session(Request(resource={"id": "film", "scope": "Children"})).start()


def test_a_refused_use_raises_and_the_session_goes_on(world):
    with world.pep().session(world.request("metered")) as usage:
        assert usage.use(Request(action={"n": 4})).uses == 1
        with pytest.raises(Denied):
            usage.use(Request(action={"n": 2}))
        assert usage.use(Request(action={"n": 1})).uses == 2
    assert world.value("spent") == 5


def test_ordinary_obligations_run_once_for_the_start_and_once_for_each_use(world, calls):
    with world.pep(handlers={"log": failing}).session(world.request("audited"), handlers={"log": calls}) as usage:
        assert calls.ids == ["log"]
        usage.use()
    assert calls.ids == ["log", "log"]


@pytest.mark.parametrize(("resource", "ended"), [("audited", 1), ("licensed", 0), ("bannered", 1), ("lent", 1)])
def test_any_obligation_without_a_handler_refuses_and_ends_the_session(world, calls, resource, ended):
    usage = world.pep(handlers={"accept": calls}).session(world.request(resource), on_revoked=calls)
    with pytest.raises(UnhandledObligation):
        usage.start()
    assert (world.state(usage), world.value("ended"), calls) == ("ended", ended, [])


@pytest.mark.parametrize(
    ("resource", "name", "state"),
    [("audited", "log", "ended"), ("licensed", "pay", "denied"), ("bannered", "banner", "revoked")],
)
def test_a_handler_that_fails_at_the_start_refuses_and_the_pdp_is_told(world, resource, name, state):
    usage = world.pep(handlers={"accept": id, name: failing}).session(world.request(resource))
    with pytest.raises(ObligationFailed, match=name):
        usage.start()
    assert world.state(usage) == state


def test_pre_access_obligations_are_fulfilled_in_rounds(world, calls):
    def accept(obligation):
        calls(obligation)
        world.set("terms", 1)

    with world.pep(handlers=calls.handling("pay", "log") | {"accept": accept}).session(world.request("licensed")):
        assert calls.ids == ["accept", "pay", "accept", "log"]
    assert calls[2].values("terms") == [1]


def test_the_rounds_are_limited(world, monkeypatch):
    monkeypatch.setattr(limits, "ROUNDS", 3)
    handlers = {"pay": id, "accept": lambda asked: world.set("terms", asked.values("terms")[0] + 1)}
    usage = world.pep(handlers=handlers).session(world.request("licensed"))
    with pytest.raises(ObligationFailed, match="after 3 rounds"):
        usage.start()
    assert (world.state(usage), world.value("terms"), world.value("started")) == ("ended", 3, 0)


def test_a_pre_access_obligation_can_be_handled_by_hand(world, calls):
    pep = world.pep(handlers=calls.handling("pay", "log"))
    usage = pep.session(world.request("licensed"), by_hand=["accept"]).start()
    assert ([each.id for each in usage.due], calls.ids) == (["accept"], ["pay"])
    with pytest.raises(Refused, match="must be fulfilled first"):
        usage.use()
    with pytest.raises(SessionError, match='no obligation "acept"'):
        usage.report("acept")
    with pytest.raises(RequestError, match="True or False"):
        usage.report("accept", "no")
    usage.report("accept")
    with usage:
        assert (usage.due, calls.ids, world.state(usage)) == ((), ["pay", "log"], "active")


def test_a_block_is_never_entered_while_the_session_is_pending(world):
    usage = world.pep().session(world.request("licensed"), by_hand=["accept", "pay"])
    with pytest.raises(Refused, match="must be fulfilled first"), usage:
        pytest.fail("entered")
    assert world.state(usage) == "ended"


def test_declining_by_hand_denies(world, calls):
    usage = world.pep().session(world.request("licensed"), by_hand=["accept", "pay"], on_revoked=calls).start()
    with pytest.raises(Denied, match='"accept" was not fulfilled'):
        usage.report("accept", False)
    assert (world.state(usage), calls) == ("denied", [])


def test_an_ordinary_obligation_cannot_be_left_to_be_done_by_hand(embedded):
    with pytest.raises(UnhandledObligation):
        embedded.pep().session(embedded.request("audited"), by_hand=["log"]).start()


def test_ongoing_and_post_access_obligations_can_be_handled_by_hand(world):
    with world.pep().session(world.request("bannered"), by_hand=["banner"]) as usage:
        usage.report("banner")
        usage.check()
        usage.report("banner", False)
        assert (usage.revoked, world.state(usage)) == (True, "revoked")
    with world.pep().session(world.request("lent"), by_hand=["return"]) as usage:
        assert usage.due == ()
    usage.report(usage.due[0].id)
    assert (world.look(usage).obligations, world.look(usage).failures) == ((), ())


def test_an_ongoing_obligation_is_reported_in_each_interval_until_its_handler_fails(world):
    answers = [False, True, True]
    with world.pep(handlers={"click": lambda _: answers.pop()}).session(world.request("clicked")) as usage:
        first = usage.session.obligations[0].deadline
        eventually(lambda: usage.revoked or usage.session.obligations[0].deadline > first)
        assert not usage.revoked
        assert usage.wait(WAIT_SECONDS)
    assert (answers, world.state(usage)) == ([], "revoked")


@pytest.mark.parametrize("revoke", [False, True])
@pytest.mark.parametrize("works", [False, True])
def test_post_access_obligations_run_and_are_reported_at_the_end(world, calls, revoke, works):
    handlers = {"alarm": calls, "return": lambda obligation: calls(obligation) or works}
    with world.pep(handlers=handlers).session(world.request("lent")) as usage:
        if revoke:
            world.set("blocked", 1)
            assert usage.wait(WAIT_SECONDS)
        assert calls == []
    usage.end()
    assert calls.ids == ["alarm"] * revoke + ["return"]
    session = world.look(usage)
    assert ([each for each in session.obligations if each.phase], len(session.failures)) == ([], 0 if works else 1)


def test_obligations_that_are_gained_later_are_carried_out(world, calls):
    with world.pep(handlers=calls.handling("banner", "return")).session(world.request("promoted")) as usage:
        world.set("level", 1)
        eventually(lambda: calls)
        usage.use()
    assert calls.ids == ["banner", "return"]


@pytest.mark.parametrize(("has", "lacks"), [("banner", "return"), ("return", "banner")])
def test_one_that_is_gained_later_and_has_no_handler_stops_and_ends_the_session(world, calls, has, lacks):
    usage = world.pep(handlers={has: id}).session(world.request("promoted"), on_revoked=calls).start()
    world.set("level", 1)
    eventually(lambda: calls and world.state(usage) == "ended")
    with pytest.raises(Revoked, match=f'"{lacks}" has no handler'):
        usage.check()


def test_a_revocation_is_seen_every_way_and_calls_back_once(world, calls):
    with world.pep().session(world.request("film"), on_revoked=calls) as usage:
        world.set("blocked", 1)
        with pytest.raises(Revoked, match="blocked") as caught:
            usage.use()
        assert (usage.wait(), usage.revoked) == (True, True)
        assert (caught.value.decision, caught.value.advice[0].id) == ("Deny", "appeal")
    assert eventually(lambda: calls) == [usage]
    assert calls.thread.name == "xacml-pep-callbacks"


def test_a_session_that_an_administrator_ends_counts_as_revoked(world):
    with world.pep().session(world.request("film")) as usage:
        world.end(usage)
        assert usage.wait(WAIT_SECONDS)
        with pytest.raises(Revoked) as caught:
            usage.check()
    assert caught.value.decision == "Deny"


def test_slow_and_failing_callbacks_delay_no_other_session(world, calls, caplog):
    pep, release = world.pep(), threading.Event()
    for callback in [lambda _: release.wait(2 * WAIT_SECONDS)] * 20 + [failing, calls]:
        pep.session(world.request("film"), on_revoked=callback).start()
    world.set("blocked", 1)
    eventually(lambda: calls and "the log is full" in caplog.text)
    release.set()


def test_closing_the_pep_revokes_and_ends_its_sessions(world, calls):
    pep, returned = world.pep(), Calls()
    usage = pep.session(world.request("lent"), on_revoked=calls, handlers={"return": returned}).start()
    pep.close()
    assert (usage.revoked, world.state(usage), returned.ids) == (True, "ended", ["return"])
    assert eventually(lambda: calls) == [usage]


def test_nothing_is_kept_of_a_session_that_has_ended(embedded):
    pep = embedded.pep(handlers={"click": id})
    with pep.session(embedded.request("clicked"), on_revoked=id) as usage:
        kept = weakref.ref(usage._holding)
    del usage
    # The stream's thread may still be passing on the event of its end.
    assert eventually(lambda: (gc.collect(), kept())[1] is None)


def test_the_async_forms(world):
    async def main():
        seen = asyncio.Queue()
        pep = world.pep(handlers=dict.fromkeys(["pay", "log", "alarm"], seen.put))
        usage = await pep.session(world.request("licensed"), by_hand=["accept"], on_revoked=seen.put).start_async()
        await usage.report_async("accept")
        async with usage:
            assert (await usage.use_async()).uses == 1
            assert not await usage.wait_async(0.01)
            assert [seen.get_nowait().id for _ in range(3)] == ["pay", "log", "log"]
            _, revoked = await asyncio.gather(asyncio.to_thread(world.set, "blocked", 1), usage.wait_async())
            assert (revoked, await seen.get()) == (True, usage)
        assert seen.get_nowait().id == "alarm"

    asyncio.run(asyncio.wait_for(main(), WAIT_SECONDS))


@pytest.mark.parametrize("moment", ["in the start", "in the block", "in the end"])
def test_cancelling_ends_the_session(world, moment):
    reached, go_on = threading.Event(), threading.Event()

    def pause(_):
        reached.set()
        go_on.wait(WAIT_SECONDS)

    handlers = {"log": pause if moment == "in the start" else id, "return": pause}
    usage = world.pep(handlers=handlers).session(world.request("lent" if moment == "in the end" else "audited"))

    async def hold():
        async with usage:
            if moment == "in the block":
                reached.set()
                await asyncio.sleep(WAIT_SECONDS)

    async def main():
        task = asyncio.create_task(hold())
        await asyncio.to_thread(reached.wait, WAIT_SECONDS)
        task.cancel()
        with pytest.raises(asyncio.CancelledError):
            await task

    asyncio.run(main())
    go_on.set()
    eventually(lambda: (world.state(usage), world.look(usage).obligations) == ("ended", ()))
