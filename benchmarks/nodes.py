"""Times revocation from one node to another, and the work of one node and of two, on a PostgreSQL of its own."""

import argparse
import shutil
import signal
import statistics
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
from xacml.language import Request, Response
from xacml.language.identifiers import ENVIRONMENT, SUBJECT
from xacml.pep import PEP

from soak import postgres
from soak.nodes import SECRETS, Node, Stuck, headers_of, two_nodes

from .__main__ import count, progress
from .calls import BenchmarkError
from .over_http import WAIT_SECONDS, load
from .sessions import POLICY, Figure, figures_table, percentile
from .sites import Site

RECORDS = Path(str(resources.files("xacml.samples"))) / "records"


def rates(
    label: str, nodes: Sequence[Node], path: str, request: Request, folder: Path, rounds: int
) -> tuple[list[Figure], float]:
    """Requests a second through the first node and through both, in turns; and how many were answered in all."""
    body, headers = request.to_json(), headers_of("PEP")
    for node in nodes:
        answer = httpx.post(node.url + path, content=body, headers=headers, trust_env=False).raise_for_status()
        decision = answer.json()["decision"] if path == "/uses" else Response.from_json(answer.content).decision
        if decision != "Permit":
            raise BenchmarkError(f"{label}: the request is answered {decision}, not Permit")
    (folder / "requests.txt").write_bytes(body + b"\n")
    progress(label.lower())
    taken: dict[str, list[float]] = {"one node": [], "two nodes": []}
    answered = 0.0
    with ThreadPoolExecutor(len(nodes)) as pool:
        for _ in range(rounds):
            for number, found in enumerate(taken.values(), 1):
                bursts = list(pool.map(lambda node: load(node.port, headers, folder, path), nodes[:number]))
                found.append(sum(requests / seconds for seconds, requests, _ in bursts))
                answered += sum(requests for _, requests, _ in bursts)
    return [(f"{label}, {name}", "a second", statistics.median(found), None) for name, found in taken.items()], answered


def revocations(site: Site, many: int, trials: int) -> list[Figure]:
    progress(f"starting {many} sessions")
    with ThreadPoolExecutor(4) as pool:
        held = list(pool.map(site.start, (f"user-{n}" for n in range(many))))
    progress("revoking through the other node")
    times = [site.revoke(SUBJECT, f"victim-{n}", "suspended", [site.start(f"victim-{n}")]) for n in range(trials)]
    everyone = site.revoke(ENVIRONMENT, "", "closed", held)
    if site.viewers() != 0:
        raise BenchmarkError("not every post-update ran exactly once")
    return [
        ("A change through one node reaches a PEP on the other, median", "ms", statistics.median(times) * 1e3, None),
        ("The same, p99", "ms", percentile(times, 0.99) * 1e3, 100),
        (f"A change reaches all {many:,}", "s", everyone, None),
    ]


def with_sessions(folder: Path, url: str, many: int, trials: int, rounds: int) -> list[Figure]:
    request, headers = Request(subject="crowd", resource="film"), headers_of("ADMIN")
    with (
        two_nodes(folder, str(POLICY), "--store", url) as nodes,
        PEP.remote(nodes[1].url, SECRETS["XACML_PEP_TOKEN"]) as pep,
        httpx.Client(base_url=nodes[0].url, headers=headers, timeout=WAIT_SECONDS, trust_env=False) as admin,
    ):
        decisions, _ = rates("Decisions on stored attributes", nodes, "/pdp", request, folder, rounds)
        uses, answered = rates("Durable uses", nodes, "/uses", request, folder, rounds)
        [used] = admin.get("/attributes", params={"category": SUBJECT, "entity": "crowd"}).json()
        if used["values"][0] < answered:
            raise BenchmarkError("fewer uses were committed than were answered")
        return [*revocations(Site(folder, nodes[1].process.pid, pep, admin), many, trials), *decisions, *uses]


def without_sessions(folder: Path, url: str, rounds: int) -> list[Figure]:
    request = Request.from_json((RECORDS / "request.json").read_bytes())
    with two_nodes(folder, str(RECORDS / "policy.xml"), "--store", url) as nodes:
        return rates("Decisions on the request alone", nodes, "/pdp", request, folder, rounds)[0]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.nodes", description=__doc__)
    parser.add_argument("--sessions", type=count, default=10_000, help="active meanwhile (%(default)s)")
    parser.add_argument("--trials", type=count, default=500, help="revocations timed (%(default)s)")
    parser.add_argument("--rounds", type=count, default=5, help="bursts for each rate (%(default)s)")
    parser.add_argument("--markdown", action="store_true", help="print the table as Markdown")
    options = parser.parse_args(arguments)
    if postgres.INITDB is None or not shutil.which("wrk"):
        print("The figures for nodes are left out: they need PostgreSQL and wrk.")
        return
    try:
        with TemporaryDirectory(prefix="xacml-bench-") as folder, postgres.running() as server:
            figures = with_sessions(Path(folder), server.url, options.sessions, options.trials, options.rounds)
        with TemporaryDirectory(prefix="xacml-bench-") as folder, postgres.running() as server:
            figures += without_sessions(Path(folder), server.url, options.rounds)
    except (BenchmarkError, Stuck) as error:
        sys.exit(str(error))
    print(figures_table(figures, options.markdown))


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that the servers are stopped too
    main()
