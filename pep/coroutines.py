"""Between threads and event loops. An async call does its work in a thread, and its coroutines run on its loop."""

from __future__ import annotations

import asyncio
import contextvars
import inspect
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from . import limits
from .threads import Workers

_Result = TypeVar("_Result")


def in_thread(workers: Workers, action: Callable[[], _Result]) -> asyncio.Future[_Result]:
    """Cancelling the future drops an action that has not begun. One that has begun runs to its end."""
    outcome: Future[_Result] = Future()
    context = contextvars.copy_context()

    def run() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(context.run(action))
            except BaseException as error:
                outcome.set_exception(error)

    workers.submit(run)
    return asyncio.wrap_future(outcome)


def completed(result: object, loop: asyncio.AbstractEventLoop | None) -> object:
    """What the application's function came to. A coroutine has done nothing until it is awaited, so it is."""
    if not inspect.isawaitable(result):
        return result
    if _is_on_a_loop():
        if inspect.iscoroutine(result):
            result.close()
        raise RuntimeError("a coroutine cannot run while a plain call blocks the event loop; use the async form")
    if loop is None or not loop.is_running():
        return asyncio.run(_in_time(result))
    outcome = asyncio.run_coroutine_threadsafe(_in_time(result), loop)
    # The loop keeps the limit, unless it stops first.
    if not wait([outcome], limits.HANDLER_SECONDS + 1).done:
        outcome.cancel()
    return outcome.result()


async def _in_time(result: Awaitable[object]) -> object:
    async with asyncio.timeout(limits.HANDLER_SECONDS):
        return await result


def _is_on_a_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True
