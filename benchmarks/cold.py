"""What only a new process can show: the time and memory of loading, and the first pass over the requests."""

import multiprocessing
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from time import perf_counter

from lxml import etree
from xacml.pdp import PDP

from .calls import check_answers, xml_letter
from .workloads import lines


def cold_figures(folder: Path, rounds: int) -> dict[str, float]:
    """The best of each figure, with the two kinds of process taking turns."""
    best: dict[str, float] = {}
    for _ in range(rounds):
        for name, figure in (in_new_process(parse, folder) | in_new_process(load, folder)).items():
            best[name] = min(figure, best.get(name, figure))
    return best


def in_new_process(function: Callable[[Path], dict[str, float]], folder: Path) -> dict[str, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, folder).result()


def parse(folder: Path) -> dict[str, float]:
    start = perf_counter()
    tree = etree.parse(folder / "policy.xml")
    elapsed = perf_counter() - start
    del tree  # held until here, since freeing it is no part of parsing
    return {"parse": elapsed}


def load(folder: Path) -> dict[str, float]:
    requests = lines(folder / "requests.txt")
    start = perf_counter()
    pdp = PDP.load(folder / "policy.xml")
    loaded = perf_counter()
    responses = [pdp.decide_xml(request) for request in requests]
    figures = {"load": loaded - start, "first pass": (perf_counter() - loaded) / len(requests)}
    check_answers("the first pass", folder, [xml_letter(response) for response in responses])

    # Not getrusage: its peak starts from that of the parent process.
    status = Path("/proc/self/status")
    if status.exists() and (peak := re.search(r"VmHWM:\s*(\d+) kB", status.read_text())):
        figures["memory"] = int(peak[1]) * 1024
    return figures
