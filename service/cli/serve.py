"""`xacml serve`."""

from pathlib import Path
from typing import Annotated

import typer

from ..limits import WORKERS
from .common import DEFAULT_COMBINE, Combine, Root, Strict, fail


def command(
    policies: Annotated[
        list[Path] | None, typer.Argument(metavar="POLICY", help="Policy files, or folders of them.")
    ] = None,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="The port. 0 finds a free one.")] = 8080,
    data: Annotated[Path, typer.Option(metavar="DIR", help="Where generated tokens are kept.")] = Path(".xacml"),
    workers: Annotated[int, typer.Option(metavar="N", min=1, max=WORKERS, help="Processes that answer.")] = 1,
    tls_cert: Annotated[Path | None, typer.Option(metavar="FILE", help="A certificate and its chain, in PEM.")] = None,
    tls_key: Annotated[Path | None, typer.Option(metavar="FILE", help="Its private key, in PEM.")] = None,
    root: Root = None,
    strict: Strict = False,
    combine: Combine = DEFAULT_COMBINE,
) -> None:
    """Answer requests over HTTP, reloading policies as they change.

    Callers need a bearer token. XACML_PEP_TOKEN and XACML_ADMIN_TOKEN set the two tokens; otherwise they are made once
    and kept in the data folder.
    """
    if not policies:
        fail("there are no policies to serve; name a file or a folder, as in `xacml serve policies/`")

    from ...language.errors import PolicyError
    from ..server import serve
    from ..settings import ServerError, Settings

    settings = Settings(
        policies=tuple(policies),
        root=tuple(root) if root else None,
        strict=strict,
        combine=combine,
        host=host,
        port=port,
        data=data,
        workers=workers,
        tls_cert=tls_cert,
        tls_key=tls_key,
    )
    try:
        serve(settings)
    except PolicyError as error:
        fail(*error.problems)
    except ServerError as error:
        fail(error)
