"""Times the engine beside its peers and against its targets. docs/benchmarks.md gives the method."""

import argparse
import os
import platform
import shutil
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from lxml import etree

from .calls import BenchmarkError, Job, seconds_per_call
from .chart import chart
from .cold import cold_figures
from .engines import engines
from .hard_workloads import HARD_WORKLOADS, write_hard
from .over_http import http_figures
from .report import Figures, report
from .starting import starting_figures
from .workloads import WORKLOADS, lines, write

WRITERS = dict.fromkeys(WORKLOADS, write) | dict.fromkeys(HARD_WORKLOADS, write_hard)
SLOW_ROUND = 5
"""Rounds of decisions for each round of loading, which takes seconds."""


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=WRITERS, default=list(WRITERS), help="workloads (all)")
    parser.add_argument("--seed", type=int, default=1, help="picks the rules and requests (%(default)s)")
    parser.add_argument("--requests", type=count, default=2000, help="requests in a workload (%(default)s)")
    parser.add_argument("--rounds", type=count, default=15, help="passes over them (%(default)s)")
    parser.add_argument("--markdown", action="store_true", help="print the table as Markdown")
    parser.add_argument("--chart", type=Path, metavar="FILE", help="also draw the times of a decision, as SVG")
    options = parser.parse_args(arguments)
    if options.chart and (options.chart.is_dir() or not options.chart.parent.is_dir()):
        parser.error(f"the chart cannot be written to {options.chart}; name a file in a folder that exists")

    with TemporaryDirectory(prefix="xacml-bench-") as scratch:
        folders = [Path(scratch, name) for name in WRITERS if name in options.only]
        for folder in folders:
            WRITERS[folder.name](folder.name, folder, options.seed, options.requests)
        try:
            figures = measure(folders, options.rounds)
        except BenchmarkError as error:
            sys.exit(str(error))

    libraries = ", ".join(f"{name} {version(name)}" for name in ("lxml", "cedarpy", "pycasbin"))
    print(f"{platform.machine()}, {os.cpu_count()} cores; Python {platform.python_version()}, {libraries}.")
    print(f"Seed {options.seed}, {options.requests} requests, best of {options.rounds} rounds.\n")
    print(report(figures, options.markdown))
    if options.chart:
        options.chart.write_text(chart(figures), encoding="utf-8")


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is too few; give 1 or more")
    return int(text)


def measure(folders: Sequence[Path], rounds: int) -> Figures:
    """Raises BenchmarkError."""
    figures: dict[str, dict[str, float]] = {folder.name: {} for folder in folders}
    for (workload, name), seconds in warm_figures(folders, rounds).items():
        figures[workload][name] = seconds

    slow_rounds = -(-rounds // SLOW_ROUND)
    for folder in folders:
        progress(f"{folder.name}: loading in new processes")
        figures[folder.name] |= cold_figures(folder, slow_rounds)
        if folder.name == "small":
            figures[folder.name] |= starting_figures(folder, rounds)
    if shutil.which("wrk") is None:
        progress("POST /pdp is skipped: wrk is not installed")
        return figures
    for folder in (folder for folder in folders if folder.name in WORKLOADS):
        progress(f"{folder.name}: POST /pdp under wrk")
        figures[folder.name] |= http_figures(folder, rounds)
    return figures


def warm_figures(folders: Sequence[Path], rounds: int) -> dict[tuple[str, str], float]:
    jobs: dict[tuple[str, str], Job] = {}
    for folder in folders:
        progress(f"{folder.name}: checking every engine's answers")
        jobs[folder.name, "L"] = etree.fromstring, lines(folder / "requests.txt")
        for name, calls in engines(folder).items():
            calls.check(name, folder)
            jobs[folder.name, name] = calls.function, calls.inputs
    progress("timing decisions")
    return seconds_per_call(jobs, rounds)


def progress(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that the servers are stopped too
    main()
