"""Times revocation, idleness, durable uses, renewals, a change of policy and a restart, with few sessions and many."""

import argparse
import math
import os
import signal
import sqlite3
import statistics
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from xacml.language.identifiers import ENVIRONMENT, SUBJECT

from .__main__ import count, progress
from .calls import BenchmarkError
from .report import MISS, table
from .sites import LocalSite, megabytes, request_of

POLICY = Path(__file__).with_name("sessions.xml")
FEW = 100
HEALTH_SECONDS = 0.5

Figure = tuple[str, str, float, float | None]
"""A label, a unit, what was measured, and its target."""


def timed(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def percentile(times: Sequence[float], share: float) -> float:
    return sorted(times)[math.ceil(share * len(times)) - 1]


def one_revocation(small: LocalSite, large: LocalSite, trials: int) -> Iterator[Figure]:
    times: dict[LocalSite, list[float]] = {small: [], large: []}
    for trial in range(trials):
        subject = f"victim-{len(large.held)}-{trial}"
        for each, taken in times.items():
            taken.append(each.revoke(SUBJECT, subject, "suspended", [each.start(subject)]))
    few_median, median = map(statistics.median, times.values())
    yield "A change reaches one session's PEP, median", "ms", median * 1e3, None
    yield "The same, p99", "ms", percentile(times[large], 0.99) * 1e3, 50
    yield f"That median against a server with {FEW}", "times", median / few_median, 2


def durable_uses(site: LocalSite, trials: int) -> Iterator[Figure]:
    """Medians of a bare commit, of a use in this process on the server's store, and of one over HTTP."""
    manager = site.manager
    with (
        closing(sqlite3.connect(site.folder / "bare.sqlite", isolation_level=None)) as bare,
        site.start("remote") as remote,
    ):
        bare.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE t AS SELECT 0 AS n")
        local = manager.start(request_of("local"))
        actions: dict[str, Callable[[], object]] = {
            "bare": lambda: bare.execute("UPDATE t SET n = n + 1"),
            "local": lambda: manager.use(local.id),
            "remote": remote.use,
        }
        rounds = [{name: timed(action) for name, action in actions.items()} for _ in range(trials)]
        manager.end(local.id)
        for name in ("local", "remote"):
            if [each.values for each in manager.attributes(SUBJECT, name)] != [(trials,)]:
                raise BenchmarkError(f"the {name} uses were not all committed")
    commit, use, over_http = (statistics.median(each[name] for each in rounds) * 1e3 for name in actions)
    yield "A bare SQLite commit", "ms", commit, None
    yield "A durable use", "ms", use, round(max(5 * commit, 2), 2)
    yield "A durable use", "times bare", use / commit, None
    yield "A durable use through the PEP, over HTTP", "ms", over_http, None


def on_all(site: LocalSite, label: str, action: Callable[[], float], target: float | None = None) -> Iterator[Figure]:
    """For work on every session. `action` gives the seconds that it took."""
    before = site.processor_seconds()
    yield label, "s", action(), target
    yield label, "s of the server's CPU", site.processor_seconds() - before, None


@contextmanager
def failed_health_checks(site: LocalSite) -> Iterator[list[float]]:
    failed: list[float] = []
    done = threading.Event()

    def check() -> None:
        while not done.wait(HEALTH_SECONDS):
            if not site.is_healthy():
                failed.append(time.monotonic())

    thread = threading.Thread(target=check)
    thread.start()
    try:
        yield failed
    finally:
        done.set()
        thread.join()


def site_figures(small: LocalSite, site: LocalSite, many: int, trials: int, idle_seconds: float) -> Iterator[Figure]:
    progress(f"starting {many:,} sessions")
    answers = site.store_sessions(many)
    before = megabytes(os.getpid(), "VmRSS")
    site.take_up(answers)
    yield "Memory that the PEP holds for them", "MB", megabytes(os.getpid(), "VmRSS") - before, None
    # This comes first, so that no renewal falls due in what follows.
    yield from on_all(site, "Renewing every lease", lambda: timed(site.renew))
    before = site.processor_seconds()
    time.sleep(idle_seconds)
    yield "An idle server", "% of a core", (site.processor_seconds() - before) / idle_seconds * 100, 2
    yield from one_revocation(small, site, trials)
    yield from durable_uses(site, trials)

    peak, began = megabytes(site.pid, "VmHWM"), time.perf_counter()
    with site.confirming():
        site.restart()
        yield "After kill -9, the server is healthy", "s", time.perf_counter() - began, None
    yield "After kill -9, the PEP has confirmed all", "s", time.perf_counter() - began, None

    with failed_health_checks(site) as failed:
        yield from on_all(site, "A new policy is applied to all", site.change_policy)
        if site.viewers() != many:
            raise BenchmarkError(f"{site.viewers()} sessions are active, not {many}")
        target = 5 * max(1, many / 10_000)
        yield from on_all(
            site, "A change revokes all", lambda: site.revoke(ENVIRONMENT, "", "closed", site.held), target
        )
    if site.viewers() != 0:
        raise BenchmarkError("not every post-update ran exactly once")
    yield "Failed health checks during those two", "checks", len(failed), 0
    yield "The server's peak memory", "MB", max(peak, megabytes(site.pid, "VmHWM")), None


def measure(
    scratch: Path, sizes: Sequence[int], trials: int, idle_seconds: float, slack: int
) -> dict[int, list[Figure]]:
    figures: dict[int, list[Figure]] = {size: [] for size in sorted(sizes)}
    sites = []  # They are kept, or the next PEP would seem to need less memory by taking what these had.
    with ExitStack() as outer:
        small = LocalSite(scratch / "few", POLICY, slack, outer)
        small.take_up(small.store_sessions(FEW))
        for size, found in figures.items():
            with ExitStack() as stack:
                sites.append(LocalSite(scratch / str(size), POLICY, slack, stack))
                for figure in site_figures(small, sites[-1], size, trials, idle_seconds):
                    progress(f"  {figure[0]}: {figure[2]:.2f} {figure[1]}")
                    found.append(figure)
    return figures


def figures_table(figures: Sequence[Figure], markdown: bool) -> str:
    rows = [[figure[0], figure[1], _cell(figure), _target(figure)] for figure in figures]
    return table([["Figure", "Unit", "Measured", "Target"], *rows], ["Measured"], markdown)


def sizes_table(figures: Mapping[int, Sequence[Figure]], markdown: bool) -> str:
    """A column for each number of sessions, and by how many times each figure grew from the first to the last."""
    columns = [*(f"{size:,}" for size in figures), "Growth"]
    rows = []
    for alike in zip(*figures.values(), strict=True):
        (label, unit, first, _), last = alike[0], alike[-1][2]
        growth = f"{last / first:.1f}" if first > 0 and len(alike) > 1 else "-"
        rows.append([label, unit, *map(_cell, alike), growth, ", ".join(dict.fromkeys(map(_target, alike)))])
    return table([["Figure", "Unit", *columns, "Target"], *rows], columns, markdown)


def _cell(figure: Figure) -> str:
    _, _, value, bound = figure
    return f"{MISS} " * (bound is not None and value > bound) + f"{value:.2f}"


def _target(figure: Figure) -> str:
    return "" if figure[3] is None else f"{figure[3]:g}"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sessions", description=__doc__)
    parser.add_argument(
        "--sessions", type=count, nargs="+", default=[10_000, 100_000], help="numbers active, to compare (%(default)s)"
    )
    parser.add_argument("--trials", type=count, default=500, help="revocations and uses timed (%(default)s)")
    parser.add_argument("--idle", type=count, default=15, help="seconds of idleness (%(default)s)")
    parser.add_argument("--slack", type=count, default=1, help="on a busy machine, multiplies leases and silence")
    parser.add_argument("--markdown", action="store_true", help="print the table as Markdown")
    options = parser.parse_args(arguments)
    with TemporaryDirectory(prefix="xacml-bench-") as scratch:
        try:
            figures = measure(Path(scratch), options.sessions, options.trials, options.idle, options.slack)
        except BenchmarkError as error:
            sys.exit(str(error))
    print(sizes_table(figures, options.markdown))


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that the servers are stopped too
    main()
