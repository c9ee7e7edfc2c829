"""A real server with a PEP that holds its sessions, and what the benchmarks do to the two."""

import os
import queue
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast
from unittest.mock import patch

import httpx
from xacml.language import Request, Session
from xacml.language.identifiers import RESOURCE, XSD
from xacml.language.mutable import Slot, Stored
from xacml.pdp import PDP
from xacml.pdp.ucon import SessionManager, calls
from xacml.pdp.ucon.uses import as_kept
from xacml.pdp.ucon.work import Work
from xacml.pep import PEP, Usage
from xacml.store.records import Dependency
from xacml.store.transaction import Transaction

from .calls import BenchmarkError
from .over_http import HOST, WAIT_SECONDS, server

STARTED_TOGETHER = 500
LOOK_SECONDS = 0.05
LEASE_SECONDS, SILENCE_SECONDS = 300, 10
_VIEWERS = Slot(RESOURCE, "film", "viewers")


class Site:
    """A server, a PEP that holds its sessions, and an administrator."""

    def __init__(self, folder: Path, pid: int, pep: PEP, admin: httpx.Client) -> None:
        self.folder, self.pid, self.pep, self.admin = folder, pid, pep, admin
        self.revocations: queue.SimpleQueue[tuple[Usage, float]] = queue.SimpleQueue()

    def start(self, subject: str) -> Usage:
        return self.pep.session(request_of(subject), on_revoked=self._on_revoked).start()

    def revoke(self, category: str, entity: str, name: str, expected: Sequence[Usage]) -> float:
        """Seconds from sending a change until the PEP has called back for the last of the sessions."""
        body = {"category": category, "entity": entity, "id": name, "datatype": XSD + "boolean", "values": [True]}
        began = time.perf_counter()
        self.admin.put("/attributes", json=body).raise_for_status()
        try:
            heard = dict(self.revocations.get(timeout=WAIT_SECONDS) for _ in expected)
        except queue.Empty:
            raise BenchmarkError(f"a revocation by {name} never reached the PEP") from None
        if any(usage not in heard or name not in usage.session.reason for usage in expected):
            raise BenchmarkError(f"other sessions were revoked than those that {name} concerns, or for another reason")
        return max(heard.values()) - began

    def viewers(self) -> int:
        [found] = self.admin.get("/attributes", params={"category": RESOURCE, "entity": "film"}).json()
        return int(found["values"][0])

    def processor_seconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def _on_revoked(self, usage: Usage) -> None:
        self.revocations.put((usage, time.perf_counter()))


class LocalSite(Site):
    """One whose server is ours to restart, and whose store this process has open too.

    `slack` multiplies the default lease, and the PEP's default silence.
    """

    def __init__(self, folder: Path, policy: Path, slack: int, stack: ExitStack) -> None:
        folder.mkdir()
        self.folder, self._policy = folder, Path(shutil.copy(policy, folder))
        self._lease = LEASE_SECONDS * slack
        self._tokens = {name: secrets.token_hex(16) for name in ("XACML_PEP_TOKEN", "XACML_ADMIN_TOKEN")}
        self._server = stack.enter_context(ExitStack())
        self._port, pid = self._serve(0)
        url, headers = f"http://{HOST}:{self._port}", {"Authorization": f"Bearer {self._tokens['XACML_ADMIN_TOKEN']}"}
        pep = stack.enter_context(PEP.remote(url, self._tokens["XACML_PEP_TOKEN"], silence=SILENCE_SECONDS * slack))
        admin = httpx.Client(base_url=url, headers=headers, timeout=WAIT_SECONDS, trust_env=False)
        super().__init__(folder, pid, pep, stack.enter_context(admin))
        manager = SessionManager(PDP.load(policy), folder, lease=self._lease, background=False, publish=False)
        self.manager = stack.enter_context(manager)
        self.held: list[Usage] = []
        # After a failure the server goes first, or the PEP would end its sessions one by one.
        stack.push(lambda failure, *_: self._server.close() if failure else None)

    def store_sessions(self, sessions: int) -> dict[str, bytes]:
        """Writes them straight to the store, since calls would take most of the run. Gives each subject's answer."""
        answers: dict[str, bytes] = {}
        for first in range(0, sessions, STARTED_TOGETHER):
            subjects = [f"user-{n:09}" for n in range(first, min(first + STARTED_TOGETHER, sessions))]
            answers.update(zip(subjects, self.manager._transactions.run(partial(start_alike, subjects)), strict=True))
        return answers

    def take_up(self, answers: Mapping[str, bytes]) -> None:
        """Hands the PEP those answers, as if the server had given them."""
        with patch.object(self.pep._keeper.backend, "start", partial(_next_answer, iter(answers.values()))):
            self.held += map(self.start, answers)

    def renew(self) -> None:
        with self.confirming():
            self.pep._keeper.leases.doubt(WAIT_SECONDS)

    def change_policy(self) -> float:
        """Seconds from the commit of a new version until the server has evaluated every session under it."""

        def revision() -> int:
            with self.manager.store.read() as snapshot:
                return snapshot.head().revision

        before = revision()
        self._policy.write_text(self._policy.read_text().replace('Version="1.0"', 'Version="1.1"'))
        self.wait_for(lambda: revision() != before)
        began = time.perf_counter()
        self.wait_for(lambda: self.manager.lag() == 0)
        return time.perf_counter() - began

    def restart(self) -> None:
        """Kills the server, and starts it again."""
        self._server.close()
        _, self.pid = self._serve(self._port)
        self.wait_for(self.is_healthy)

    def is_healthy(self) -> bool:
        with suppress(httpx.TransportError):
            return self.admin.get("/healthz").is_success
        return False

    @contextmanager
    def confirming(self) -> Iterator[None]:
        """Leaving waits until the server has told the PEP anew of every session."""
        known = [(usage, usage.session) for usage in self.held]
        yield

        def is_done() -> bool:
            while known and known[-1][0].session is not known[-1][1]:
                known.pop()
            return not known

        self.wait_for(is_done)

    def wait_for(self, condition: Callable[[], bool]) -> None:
        """No session may stop meanwhile."""
        deadline = time.monotonic() + WAIT_SECONDS * (1 + len(self.held) / 10_000)
        while self.revocations.empty():
            if condition():
                return
            if time.monotonic() > deadline:
                raise BenchmarkError(f"the server with {len(self.held):,} sessions did not catch up")
            time.sleep(LOOK_SECONDS)
        raise BenchmarkError(f"the PEP dropped a session: {self.revocations.get()[0]._holding.refusal}")

    def _serve(self, port: int) -> tuple[int, int]:
        options = ["--host", HOST, "--port", str(port), "--data", str(self.folder), "--lease", str(self._lease)]
        arguments = ["-m", "xacml.service", "serve", str(self._policy), *options]
        return self._server.enter_context(server(arguments, self.folder / "serve.log", self._tokens))


def request_of(subject: str) -> Request:
    return Request(subject=subject, resource="film")


def megabytes(pid: int, field: str) -> float:
    """VmRSS is what a process has in memory now, and VmHWM the most that it has had."""
    [kilobytes] = re.findall(rf"{field}:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return int(kilobytes) * 1024 / 1e6


def start_alike(subjects: Sequence[str], work: Work) -> list[bytes]:
    """Starts a session for the first subject, and copies what that wrote for each of the others."""
    transaction, first = work.transaction, subjects[0]
    with patch.object(Transaction, "set_dependencies", autospec=True, side_effect=Transaction.set_dependencies) as told:
        session = calls.start(work, secrets.token_hex(16), "pep", as_kept(request_of(first)))
    row, read, answer = work.find(session.id, None), told.call_args.args[-1], session.to_json()
    answers = [answer]
    for subject in subjects[1:]:
        request = row.request.replace(first.encode(), subject.encode())
        copy = replace(row, id=secrets.token_hex(16), subject=subject, request=request)
        own = {first: subject, row.id: copy.id}
        slots = [Dependency(slot._replace(entity=own.get(slot.entity, slot.entity)), stated) for slot, stated in read]
        transaction.add_session(copy)
        transaction.set_dependencies(copy.number, slots)
        answers.append(answer.replace(row.id.encode(), copy.id.encode()))
    counted = cast("Stored", work.read(_VIEWERS))
    work.write({_VIEWERS: counted._replace(values=((str(int(counted.values[0][0]) + len(subjects) - 1), None),))})
    return answers


def _next_answer(answers: Iterator[bytes], request: Request, key: str) -> Session:
    return Session.from_json(next(answers))
