import asyncio
import time
from contextlib import closing

from xacml.service import limits
from xacml.service.http.threads import Threads


def test_a_job_that_has_waited_too_long_is_not_begun(monkeypatch):
    monkeypatch.setattr(limits, "THREADS", 1)
    begun = []

    async def queue(threads):
        slow = asyncio.create_task(threads.run(time.sleep, 0.2))
        await asyncio.sleep(0)
        monkeypatch.setattr(limits, "QUEUE_SECONDS", 0.01)
        return await asyncio.gather(slow, threads.run(begun.append, "late"), return_exceptions=True)

    with closing(Threads("test")) as threads:
        served, refused = asyncio.run(queue(threads))
    assert (served, refused.status, begun) == (None, 503, [])
