"""What the commands that call a running server share: their options, and a client with an administrator's token."""

from __future__ import annotations

import inspect
import os
import secrets
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from .common import DEFAULT_DATA, fail

if TYPE_CHECKING:
    import httpx

_DEFAULT_URL = "http://127.0.0.1:8080"
_VARIABLE = "XACML_ADMIN_TOKEN"
_SECONDS = 60
"""For connecting, and for each silence. A change may wait for its turn, and then for the revocations that follow."""

Url = Annotated[str, typer.Option("--url", envvar="XACML_URL", metavar="URL", help="The server's address.")]
Data = Annotated[
    Path,
    typer.Option("--data", metavar="DIR", help=f"The server's data folder, for its token if {_VARIABLE} is unset."),
]
TlsCa = Annotated[
    Path | None,
    typer.Option("--tls-ca", envvar="XACML_TLS_CA", metavar="FILE", help="The CA of the server's certificate, in PEM."),
]


def segment(text: str) -> str:
    """A name or an id as one segment of a path. Dots are encoded too, or clients would resolve "." and ".." away."""
    return quote(text, safe="", errors="surrogateescape").replace(".", "%2E")


def when(text: str) -> str:
    """A moment in a server's reply, for a person to read."""
    from ...language.mutable import timestamp

    return timestamp(datetime.fromisoformat(text), brief=True)


class Admin:
    """Whatever goes wrong ends the command, with a line that says why."""

    def __init__(self, url: Url = _DEFAULT_URL, data: Data = DEFAULT_DATA, tls_ca: TlsCa = None) -> None:
        from ...pep.connection import Address

        token, self._place = _token(data)
        try:
            self._address = Address(url, token, tls_ca)
        except ValueError as error:
            fail(error)
        self.url = self._address.url

    def call(
        self,
        method: str,
        path: str,
        *,
        json: object = None,
        content: bytes | None = None,
        params: Mapping[str, str | int] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> httpx.Response:
        """The reply, which is a success."""
        import httpx

        url = self.url
        sent = {"Authorization": f"Bearer {self._address.token}", **(headers or {})}
        if method == "POST":
            sent.setdefault("Idempotency-Key", secrets.token_hex(16))  # A proxy on the way may send it again.
        try:
            with httpx.Client(verify=self._address.context, trust_env=False, timeout=_SECONDS) as client:
                reply = client.request(method, url + path, json=json, content=content, params=params, headers=sent)
        except UnicodeError:
            fail("an argument is not valid UTF-8; check the terminal's encoding")
        except (httpx.ConnectError, httpx.ConnectTimeout) as error:
            remedy = "name its CA with --tls-ca" if "CERTIFICATE" in str(error) else "start it, or name it with --url"
            fail(f"the server at {url} cannot be reached: {error}; {remedy}")
        except httpx.HTTPError as error:
            fail(f"the server at {url} did not answer ({type(error).__name__}); see whether the call took effect")
        if not reply.is_success:
            fail(*self._refusal(reply).splitlines())
        return reply

    def listed(self, path: str, name: str, **query: str | int) -> list[dict[str, Any]]:
        """The member `name` of every page of a list."""
        items: list[dict[str, Any]] = []
        cursor = ""
        while cursor is not None:
            page = self.call("GET", path, params={**query, "cursor": cursor}).json()
            items += page[name]
            cursor = page["next"]
        return items

    def _refusal(self, reply: httpx.Response) -> str:
        try:
            detail = str(reply.json()["detail"])
        except (ValueError, KeyError, TypeError):
            return f"{self.url} answered {reply.status_code}, and not as `xacml serve` does; check --url"
        return f"{self._place}: {detail}" if reply.status_code in (401, 403) else detail


def as_admin(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the parameters of `Admin` as options, in place of its first parameter, which gets the client."""
    _, *own = inspect.signature(command, eval_str=True).parameters.values()
    shared = inspect.signature(Admin, eval_str=True).parameters
    parameters = [*own, *shared.values()]

    @wraps(command)
    def run(**given: Any) -> None:
        admin = Admin(**{name: given.pop(name) for name in shared})
        command(admin, **given)

    # typer reads both.
    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


def _token(data: Path) -> tuple[str, str]:
    """The secret, and where it is from."""
    if _VARIABLE in os.environ:
        return os.environ[_VARIABLE].strip(), f"${_VARIABLE}"
    file = data / "admin.token"
    try:
        return file.read_text("latin-1").strip(), str(file)
    except OSError as error:
        fail(f"{file}: cannot be read: {error.strerror}; set {_VARIABLE}, or name the server's data folder with --data")
