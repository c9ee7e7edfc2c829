"""Where a handler sends work that would hold up the event loop."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from .. import limits
from .exchange import HttpError

T = TypeVar("T")


class Threads:
    def __init__(self) -> None:
        self._executor = ThreadPoolExecutor(limits.THREADS, thread_name_prefix="decide")
        self._jobs = 0

    async def run(self, job: Callable[..., T], *arguments: object) -> T:
        """Raises HttpError if too many jobs are waiting already."""
        if self._jobs >= limits.JOBS:
            raise HttpError(503, "too many requests are waiting; try again shortly", [(b"retry-after", b"1")])
        self._jobs += 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._executor, job, *arguments)
        finally:
            self._jobs -= 1

    def close(self) -> None:
        self._executor.shutdown(wait=False, cancel_futures=True)
