"""`xacml serve`."""

from pathlib import Path
from typing import Annotated

import typer

from ..limits import WORKERS
from .common import (
    DEFAULT_COMBINE,
    DEFAULT_DATA,
    DEFAULT_HOST,
    Combine,
    ConfigFile,
    Host,
    Port,
    Root,
    Strict,
    TlsCert,
    TlsKey,
    configured,
    fail,
)
from .plugins import PluginFile, plugged


def command(
    policies: Annotated[
        list[Path] | None,
        typer.Argument(metavar="PATH", help="Policy files or folders, in force beside the repository."),
    ] = None,
    host: Host = DEFAULT_HOST,
    port: Port = 8080,
    public_url: Annotated[
        str | None, typer.Option(metavar="URL", help="Where callers reach the server, for AuthZEN's metadata.")
    ] = None,
    data: Annotated[Path, typer.Option(metavar="DIR", help="Where the store and tokens are kept.")] = DEFAULT_DATA,
    store: Annotated[
        str | None,
        typer.Option(metavar="URL", help="sqlite:///PATH or postgresql://..., in place of SQLite in --data."),
    ] = None,
    lease: Annotated[float, typer.Option(metavar="SECONDS", help="How long a session lasts without a call.")] = 300,
    retention: Annotated[
        float, typer.Option(metavar="SECONDS", help="How long finished sessions and events are kept.")
    ] = 7 * 86_400,
    webhook: Annotated[
        list[str] | None,
        typer.Option(metavar="[NAME=]URL", help="Where to POST a PEP token's events. May be repeated."),
    ] = None,
    decision_log: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Append a line of JSON for each decision. - is standard output.")
    ] = None,
    log_show: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="An attribute whose values that log shows. May be repeated.")
    ] = None,
    log_mask: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="One that it masks, such as subject-id. May be repeated.")
    ] = None,
    workers: Annotated[int, typer.Option(metavar="N", min=1, max=WORKERS, help="Processes that answer.")] = 1,
    tls_cert: TlsCert = None,
    tls_key: TlsKey = None,
    login_link: Annotated[
        bool, typer.Option("--login-link", help="Print a link that logs in to the console, once.")
    ] = False,
    withdraw_files: Annotated[
        bool, typer.Option("--withdraw-files", help="Take the policy files that the store holds out of force.")
    ] = False,
    root: Root = None,
    strict: Strict = False,
    combine: Combine = DEFAULT_COMBINE,
    config: ConfigFile = None,
    plugin: PluginFile = None,
) -> None:
    """Answer requests and keep usage sessions over HTTP.

    Policy files are reloaded as they change.
    Callers need a bearer token. XACML_PEP_TOKEN and XACML_ADMIN_TOKEN set the two tokens; otherwise they are made once
    and kept in the data folder. So is XACML_WEBHOOK_SECRET, which signs webhooks.
    """
    if policies and withdraw_files:
        fail("--withdraw-files leaves no file in force, but some are named; leave out one or the other")
    if root and not policies:
        fail("--root chooses among policy files, but none is named; a policy of the repository states its own role")

    from ...language.errors import ConfigError, PolicyError, StoreError
    from ..server import serve
    from ..settings import ServerError, Settings

    added = plugged(plugin)
    settings = Settings(
        policies=tuple(policies or ()),
        withdraw_files=withdraw_files,
        root=tuple(root or ()),
        strict=strict,
        combine=combine,
        config=configured(config, added.sources),
        extensions=added.extensions,
        host=host,
        port=port,
        public_url=public_url,
        data=data,
        store=store,
        lease=lease,
        retention=retention,
        webhooks=tuple(webhook or ()),
        decision_log=decision_log,
        log_show=tuple(log_show or ()),
        log_mask=tuple(log_mask or ()),
        workers=workers,
        tls_cert=tls_cert,
        tls_key=tls_key,
        login_link=login_link,
    )
    try:
        serve(settings)
    except PolicyError as error:
        fail(*error.problems)
    except (ConfigError, ServerError, StoreError) as error:
        fail(error)
